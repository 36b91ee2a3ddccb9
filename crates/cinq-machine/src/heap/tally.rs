//! The tally of what a primitive has walked, copied, compared or made, which becomes its work.
//!
//! The machine clears the tally before a primitive and reads it afterwards. Whatever is added at
//! any other time, by a view or the collector for example, counts for nothing.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Heap;

/// Walking only borrows the heap. A `Cell` would do, but a machine must stay `Sync`.
#[derive(Default)]
pub(super) struct Tally(AtomicU64);

impl Clone for Tally {
    fn clone(&self) -> Tally {
        Tally::default()
    }
}

impl Heap {
    /// Adds `items` pairs, characters, slots or entries to the work of the running primitive.
    ///
    /// The heap's methods that walk, compare or make many items call this themselves, so a
    /// primitive needs it only for a loop of its own. The amount must depend on the program's data
    /// alone, and never on heap keys or on what has been cached.
    #[inline(always)]
    pub fn add_work(&self, items: usize) {
        self.set_tally(self.tally().wrapping_add(items as u64));
    }

    /// Does `task` at no cost in work.
    #[inline(always)]
    pub(crate) fn without_work<T>(&self, task: impl FnOnce() -> T) -> T {
        let before = self.tally();
        let result = task();
        self.set_tally(before);
        result
    }

    #[inline(always)]
    pub(crate) fn tally(&self) -> u64 {
        self.tally.0.load(Relaxed)
    }

    #[inline(always)]
    pub(crate) fn set_tally(&self, work: u64) {
        self.tally.0.store(work, Relaxed);
    }
}
