//! When to collect, what the roots are, and the memory limit.

use crate::heap::{Arena, Marks, Pair};
use crate::program::Pending;
use crate::stop::{Limit, Outcome, Stop};
use crate::{Label, Machine};

/// Below this many bytes of allocation a collection is not worth its fixed cost. It is small
/// enough that short-lived objects stay in the processor's cache.
const LEAST_BUDGET: usize = 256 << 10;

/// The collector's bookkeeping.
#[derive(Clone)]
pub(crate) struct Memory {
    /// Collect once this many bytes have been allocated.
    pub budget: usize,
    /// Bytes reachable at the last collection, apart from the stack.
    live: usize,
    /// Collect after every transition that allocates, to expose a missing root.
    stress: bool,
    /// The most objects and frames that a collection has found reachable.
    pub most_reachable: usize,
}

impl Default for Memory {
    fn default() -> Memory {
        Memory { budget: LEAST_BUDGET, live: 0, stress: false, most_reachable: 0 }
    }
}

impl Machine {
    /// Makes the machine collect after every transition that allocates.
    pub fn collect_always(&mut self) {
        self.memory = Memory { budget: 1, stress: true, ..self.memory };
    }

    /// Sets the memory limit, and checks it before the next transition if it may be near.
    pub fn limit_memory(&mut self, bytes: usize) {
        self.limits.memory = bytes;
        self.memory.budget = self.memory.budget.min(bytes.saturating_sub(self.memory.live));
    }

    /// An upper estimate of the bytes in use.
    pub fn bytes_in_use(&self) -> usize {
        self.memory.live + self.heap.allocated() + self.ctx.bytes()
    }

    /// Checks, before a large allocation, that `bytes` more stay within the memory limit.
    ///
    /// # Errors
    /// [`Limit::Memory`], on which the transition is tried once more after a collection.
    pub fn reserve(&self, bytes: usize) -> Outcome<()> {
        let fits = self.bytes_in_use().saturating_add(bytes) <= self.limits.memory;
        if fits { Ok(()) } else { Stop::Limit(Limit::Memory).into() }
    }

    /// Like [`Machine::reserve`], for `count` pairs.
    #[inline]
    pub(crate) fn reserve_pairs(&self, count: usize) -> Outcome<()> {
        self.reserve(count.saturating_mul(Arena::<Pair>::SLOT_BYTES))
    }

    /// Everything that the live registers, the globals and the pending forms reach.
    pub fn reachable(&self) -> Marks {
        let mut marks = Marks::new(&self.heap, &self.code);
        match self.label {
            Label::Interp => marks.env(self.env),
            Label::ApplyClo => {
                self.args.iter().chain([&self.clo]).for_each(|&value| marks.value(value));
                if self.variants.dynamic_scope {
                    marks.env(self.env);
                }
            }
            _ => marks.value(self.val),
        }
        if matches!(self.label, Label::Interp | Label::ApplyClo) {
            marks.node(&self.code, self.exp);
        }
        self.ctx.frames.iter().for_each(|&frame| marks.frame(&self.code, frame));
        self.ctx.held.iter().for_each(|&value| marks.value(value));
        marks.continuation(self.ctx.frozen);
        marks.value(self.extent);
        marks.value(self.library_state);
        self.globals.iter().for_each(|(_, slot)| marks.value(slot.value));
        for form in &self.program.pending {
            if let Pending::Linked(root) = *form {
                marks.node(&self.code, root);
            }
        }
        marks.close(&self.heap, &self.code);
        marks
    }

    #[inline(always)]
    pub(crate) fn collection_is_due(&self) -> bool {
        self.heap.allocated() >= self.memory.budget
    }

    /// Frees what is unreachable.
    ///
    /// # Errors
    /// [`Limit::Memory`] if what is left exceeds the limit.
    #[cold]
    pub fn collect(&mut self) -> Outcome<()> {
        let marks = self.reachable();
        self.memory.most_reachable = self.memory.most_reachable.max(self.population(&marks));
        let swept = self.heap.sweep(&marks);
        if self.code.sweep(&marks.forms) {
            self.fusion.forget();
        }
        self.memory.live = marks.bytes()
            + self.code.bytes()
            + self.globals.bytes()
            + self.heap.symbol_bytes()
            + self.program.pending.len() * size_of::<Pending>();
        let used = self.bytes_in_use();
        // Marking costs what is used and sweeping what was ever used; allocation pays for both.
        let fair = used.max(swept / 2).max(LEAST_BUDGET);
        let room = self.limits.memory.saturating_sub(used).max(used / 8);
        self.memory.budget = if self.memory.stress { 1 } else { fair.min(room).max(1) };
        // A run that goes on without a higher limit must stop again at once.
        self.reserve(0).inspect_err(|_| self.memory.budget = 0)
    }
}
