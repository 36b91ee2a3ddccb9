//! Counting the reachable objects and frames that a run has made.

use crate::Machine;
use crate::code::globals::LIBRARY;
use crate::heap::{Heap, Marks};

/// Counts of reachable objects and frames.
#[derive(Clone, Copy, Debug)]
pub struct Census {
    /// All of them.
    pub all: usize,
    /// Those that are neither older than the run nor part of the library.
    pub made: usize,
    /// Those that linking the library has added during the run.
    pub linked: usize,
}

impl Machine {
    /// Counts what is reachable. `earlier` is a copy of this machine's heap from before the run.
    pub fn census(&self, earlier: &Heap) -> Census {
        let mut library = Marks::new(&self.heap, &self.code);
        let slots = self.globals.iter().filter(|(_, slot)| slot.global.namespace == LIBRARY);
        slots.for_each(|(_, slot)| library.value(slot.value));
        library.close(&self.heap, &self.code);
        let marks = self.reachable();
        let all = self.population(&marks);
        let linked = library.objects() - self.heap.survivors(earlier, &library);
        Census { all, made: all - self.heap.survivors(earlier, &marks) - linked, linked }
    }

    /// The size of the reachable data that is not in `earlier`, a copy of this machine's heap.
    pub fn data_made_since(&self, earlier: &Heap) -> usize {
        self.heap.new_data(earlier, &self.reachable())
    }

    /// The objects and frames held, reachable or not: a bound on a census that costs no walk.
    pub fn census_bound(&self) -> usize {
        self.heap.object_count() + self.ctx.frames.len()
    }

    /// The objects in `marks` and the frames, whether in CTX or in a continuation.
    pub(crate) fn population(&self, marks: &Marks) -> usize {
        marks.objects() + marks.frozen_frames() + self.ctx.frames.len()
    }

    /// The most objects and frames that a collection has found reachable since the last call.
    pub fn take_most_reachable(&mut self) -> usize {
        std::mem::take(&mut self.memory.most_reachable)
    }
}
