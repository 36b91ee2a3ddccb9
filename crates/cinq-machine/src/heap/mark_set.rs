//! The marks of one arena.

use std::marker::PhantomData;

use super::{Arena, Ref};

/// A set of objects of one arena.
#[derive(Clone)]
pub(super) struct MarkSet<T> {
    marked: Vec<bool>,
    pub count: usize,
    of: PhantomData<fn() -> T>,
}

impl<T> Default for MarkSet<T> {
    fn default() -> Self {
        MarkSet { marked: Vec::new(), count: 0, of: PhantomData }
    }
}

impl<T> MarkSet<T> {
    pub fn cover(&mut self, arena: &Arena<T>) {
        self.marked.resize(arena.slot_limit(), false);
    }

    /// Whether `reference` was in the set.
    #[inline(always)]
    pub fn remove(&mut self, reference: Ref<T>) -> bool {
        match self.marked.get_mut(reference.slot()) {
            Some(marked @ true) => {
                (*marked, self.count) = (false, self.count - 1);
                true
            }
            _ => false,
        }
    }

    #[inline]
    pub fn contains(&self, reference: Ref<T>) -> bool {
        self.marked.get(reference.slot()).is_some_and(|&marked| marked)
    }

    /// Whether `reference` is an object that was not yet in the set.
    #[inline(always)]
    pub fn insert(&mut self, reference: Ref<T>) -> bool {
        let fresh = reference != Ref::NONE && !self.marked[reference.slot()];
        if fresh {
            (self.marked[reference.slot()], self.count) = (true, self.count + 1);
        }
        fresh
    }

    pub fn insert_all(&mut self, references: &[Ref<T>]) {
        let marked = &mut self.marked[..];
        let is_fresh =
            |reference: &&Ref<T>| !std::mem::replace(&mut marked[reference.slot()], true);
        self.count += references.iter().filter(is_fresh).count();
    }

    /// Adds `reference`, and if it is new also puts it on the work list `grey`.
    #[inline(always)]
    pub fn reach(&mut self, reference: Ref<T>, grey: &mut Vec<Ref<T>>) {
        if self.insert(reference) {
            grey.push(reference);
        }
    }

    pub fn bytes(&self) -> usize {
        self.count * Arena::<T>::SLOT_BYTES
    }
}
