//! Environment frames.

use std::ops::{Index, IndexMut};

use super::Ref;
use crate::code::NodeId;
use crate::value::Value;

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

/// A row of values that needs no allocation of its own when it is short.
///
/// It does not know its length: its owner's code does. Unused slots are unspecified.
#[derive(Clone, Default)]
pub struct Slots {
    near: [Value; Slots::NEAR],
    /// Boxed twice to be one word wide.
    far: Option<Box<Box<[Value]>>>,
}

impl Slots {
    pub(crate) const NEAR: usize = 4;

    /// A copy of `values`.
    #[inline(always)]
    pub fn new(values: &[Value]) -> Slots {
        let far = (values.len() > Slots::NEAR).then(|| Box::new(values[Slots::NEAR..].into()));
        Slots { far, ..Slots::in_line(|index| values.get(index).copied().unwrap_or_default()) }
    }

    #[inline(always)]
    pub(super) fn in_line(slot: impl Fn(usize) -> Value) -> Slots {
        Slots { near: [slot(0), slot(1), slot(2), slot(3)], far: None }
    }

    /// All of `values`.
    #[inline]
    pub(crate) fn collect(mut values: impl ExactSizeIterator<Item = Value>) -> Slots {
        let near = std::array::from_fn(|_| values.next().unwrap_or_default());
        Slots { near, far: (values.len() > 0).then(|| Box::new(values.collect())) }
    }

    /// The values, followed by the unused slots.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Value> {
        self.near.iter().chain(self.far()).copied()
    }

    #[inline]
    pub(super) fn far(&self) -> &[Value] {
        self.far.as_ref().map_or(&[], |far| far)
    }

    #[inline]
    pub(super) fn near(&self) -> &[Value; Slots::NEAR] {
        &self.near
    }
}

impl Index<usize> for Slots {
    type Output = Value;

    #[inline(always)]
    fn index(&self, index: usize) -> &Value {
        self.near.get(index).unwrap_or_else(|| &self.far()[index - Slots::NEAR])
    }
}

impl IndexMut<usize> for Slots {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut Value {
        match &mut self.far {
            Some(far) if index >= Slots::NEAR => &mut far[index - Slots::NEAR],
            _ => &mut self.near[index],
        }
    }
}
