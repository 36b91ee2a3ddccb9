//! Making and walking lists. No walk is endless, even along a circular one.

use super::{Arena, Heap, PackedPair, Ref};
use crate::value::{Parts, Sort, Value};

impl Heap {
    /// Allocates a list.
    pub fn list(&mut self, items: &[Value]) -> Value {
        self.prepend(items, Value::Nil)
    }

    /// Allocates a list of `items` that goes on with `tail`.
    pub fn prepend(&mut self, items: &[Value], tail: Value) -> Value {
        self.add_work(items.len());
        self.cons_each(items.iter().rev().map(|item| item.parts()), tail)
    }

    /// Puts each of `items` in turn in front of `tail`. The caller counts the work.
    #[inline]
    pub(crate) fn cons_each(
        &mut self,
        items: impl ExactSizeIterator<Item = Parts>,
        tail: Value,
    ) -> Value {
        self.charge(items.len() * Arena::<PackedPair>::SLOT_BYTES);
        let make =
            |item, rest: Option<_>| PackedPair::new(item, rest.map_or(tail, Value::Pair).parts());
        self.pairs.insert_chain(items, make).map_or(tail, Value::Pair)
    }

    /// The items of a list, up to its first non-pair. A circular list ends after more items than
    /// the heap has pairs.
    pub fn items(&self, mut list: Value) -> impl Iterator<Item = Value> {
        let items = std::iter::from_fn(move || {
            let pair = self.pair(list)?;
            self.add_work(1);
            list = pair.cdr;
            Some(pair.car)
        });
        items.take(self.pairs.slot_limit())
    }

    /// Calls `visit` on at most `most` items of `list`, and gives what follows the last of them.
    /// The caller counts the work.
    #[inline(always)]
    pub(crate) fn walk(&self, list: Value, most: usize, mut visit: impl FnMut(Parts)) -> Value {
        let mut rest = list.parts();
        for _ in 0..most {
            if rest.sort != Sort::Pair {
                break;
            }
            let pair = &self.pairs[Ref::from_word(rest.word)];
            visit(pair.field(0));
            rest = pair.field(1);
        }
        rest.value()
    }

    /// Calls `visit` on the items of `list`, and says whether it is a proper list. If it is not,
    /// `visit` may have seen only some of them.
    #[inline(always)]
    pub(crate) fn each_item(&self, list: Value, mut visit: impl FnMut(Parts)) -> bool {
        // Only a long list is first checked for a cycle, in which a visitor might fill the memory.
        const SHORT: usize = 4096;
        let mut visited = 0;
        let rest = self.walk(list, SHORT, |item| {
            visited += 1;
            visit(item);
        });
        self.add_work(visited);
        match rest {
            Value::Nil => true,
            rest => self.length(rest).map(|length| self.walk(rest, length, visit)).is_some(),
        }
    }

    /// The length of `list`, unless it is improper or circular.
    pub fn length(&self, list: Value) -> Option<usize> {
        let mut length = 0;
        let end = self.walk(list, self.pairs.slot_limit(), |_| length += 1);
        // How far a circle is walked depends on the size of the heap, which must not show in work.
        if !matches!(end, Value::Pair(_)) {
            self.add_work(length);
        }
        (end == Value::Nil).then_some(length)
    }
}
