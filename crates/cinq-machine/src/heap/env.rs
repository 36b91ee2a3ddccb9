//! Environment frames.

use super::Ref;
use crate::code::NodeId;
use crate::value::{Parts, Sort, Value};

/// One frame of an environment. [`Ref::NONE`] stands for the global one.
#[derive(Clone)]
pub struct Env {
    /// The enclosing frame.
    pub parent: Ref<Env>,
    /// The `lambda`, `let`, `letrec` or `try` that made it, whose binders name the slots.
    pub scope: NodeId,
    /// The variables' values.
    pub slots: Slots,
}

/// A row of values. It does not know its length: its owner's code does.
#[derive(Clone)]
pub struct Slots(Row);

#[derive(Clone)]
enum Row {
    /// A short row, taken apart so that an environment frame fills one cache line and no more.
    /// Unused slots are unspecified.
    Near([Sort; Slots::NEAR], [u64; Slots::NEAR]),
    Far(Box<[Value]>),
}

impl Default for Slots {
    fn default() -> Slots {
        Slots::new(&[])
    }
}

impl Slots {
    pub(crate) const NEAR: usize = 4;

    /// A copy of `values`.
    #[inline(always)]
    pub fn new(values: &[Value]) -> Slots {
        if values.len() > Slots::NEAR {
            return Slots(Row::Far(values.into()));
        }
        Slots::in_line(|index| values.get(index).copied().unwrap_or_default().parts())
    }

    /// All of `values`.
    #[inline]
    pub(crate) fn collect(mut values: impl ExactSizeIterator<Item = Value>) -> Slots {
        if values.len() > Slots::NEAR {
            return Slots(Row::Far(values.collect()));
        }
        Slots::in_line(|_| values.next().unwrap_or_default().parts())
    }

    #[inline(always)]
    pub(super) fn in_line(mut slot: impl FnMut(usize) -> Parts) -> Slots {
        let (a, b, c, d) = (slot(0), slot(1), slot(2), slot(3));
        Slots(Row::Near([a.sort, b.sort, c.sort, d.sort], [a.word, b.word, c.word, d.word]))
    }

    /// The value in a slot.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Value {
        self.parts(index).expect("a row has the slots that its code names").value()
    }

    #[inline(always)]
    pub(crate) fn parts(&self, index: usize) -> Option<Parts> {
        match &self.0 {
            Row::Near(sorts, words) => Some(Parts { sort: *sorts.get(index)?, word: words[index] }),
            Row::Far(values) => values.get(index).map(|value| value.parts()),
        }
    }

    /// Overwrites a slot, and returns what it held.
    #[inline(always)]
    pub(crate) fn replace(&mut self, index: usize, value: Parts) -> Parts {
        match &mut self.0 {
            Row::Near(sorts, words) => Parts {
                sort: std::mem::replace(&mut sorts[index], value.sort),
                word: std::mem::replace(&mut words[index], value.word),
            },
            Row::Far(values) => std::mem::replace(&mut values[index], value.value()).parts(),
        }
    }

    /// The values, followed by any unused slots.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = Value> {
        (0..self.capacity()).map(|index| self.get(index))
    }

    /// How many slots it has, unused ones included.
    #[inline(always)]
    pub(super) fn capacity(&self) -> usize {
        self.far().len().max(Slots::NEAR)
    }

    /// The values that are kept outside the row's owner.
    #[inline(always)]
    pub(super) fn far(&self) -> &[Value] {
        if let Row::Far(values) = &self.0 { values } else { &[] }
    }
}

const _: () = assert!(size_of::<Value>() == 16 && super::Arena::<Env>::SLOT_BYTES <= 64);
