//! When to collect garbage, and how the memory limit is checked. This module also lists the
//! *roots*: the registers, globals and other places from which the collector starts to mark.

mod census;
mod savepoint;
mod watching;

pub use census::Census;

use cinq_number::Number;

use crate::heap::{Arena, Heap, Marks, PackedPair};
use crate::program::Pending;
use crate::stop::{Limit, Outcome, Stop};
use crate::value::Value;
use crate::{Label, Machine};

/// Below this many bytes of allocation a collection is not worth its fixed cost. It is small
/// enough that short-lived objects stay in the processor's cache.
const NURSERY: usize = 384 << 10;

/// The most minor collections in a row that keep every young object without looking.
const MOST_TRUST: u8 = 15;

/// The collector's bookkeeping.
#[derive(Clone)]
pub(crate) struct Memory {
    /// Collect once this many bytes have been allocated.
    pub budget: usize,
    /// Collect everything once this many bytes are in use.
    major_at: usize,
    /// Bytes that survived the last collection, apart from the stack.
    live: usize,
    /// While nearly all young objects survive, this many minor collections in a row keep them all
    /// without looking.
    trust: u8,
    /// How many of that row are still to come.
    unchecked: u8,
    /// Collect after every transition that allocates, to expose a missing root.
    stress: bool,
    /// Minor collections since the last major one.
    minors: usize,
    /// Whether major collections clear the variables that no code can read; see `heap::prune`.
    prunes: bool,
    /// The most objects and frames that a collection has found reachable.
    pub most_reachable: usize,
}

impl Default for Memory {
    fn default() -> Memory {
        Memory {
            budget: NURSERY,
            major_at: 4 * NURSERY,
            live: 0,
            trust: 0,
            unchecked: 0,
            stress: false,
            minors: 0,
            prunes: false,
            most_reachable: 0,
        }
    }
}

impl Machine {
    /// Makes the machine collect after every transition that allocates.
    pub fn collect_always(&mut self) {
        self.memory = Memory { budget: 1, stress: true, ..self.memory };
    }

    /// Lets collections clear the variables that no code can read any more, or stops them.
    pub fn prune_environments(&mut self, prunes: bool) {
        self.memory.prunes = prunes;
    }

    /// Sets the memory limit, and checks it before the next transition if it may be near.
    pub fn limit_memory(&mut self, bytes: usize) {
        self.limits.memory = bytes;
        self.memory.major_at = self.memory.major_at.min(bytes);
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

    /// A result of arithmetic as a value, unless it is larger than the limits allow.
    #[inline]
    pub(crate) fn keep_number(&mut self, number: Number) -> Outcome<Value> {
        // Reducing a fraction takes far longer than adding integers of its size.
        let weight = if matches!(number, Number::Ratio(_)) { 4 } else { 1 };
        if number.byte_size() * weight > self.limits.number_bytes {
            return Stop::Limit(Limit::Memory).into();
        }
        Ok(self.heap.number(number))
    }

    /// Like [`Machine::reserve`], for `count` pairs.
    #[inline]
    pub(crate) fn reserve_pairs(&self, count: usize) -> Outcome<()> {
        self.reserve(count.saturating_mul(Arena::<PackedPair>::SLOT_BYTES))
    }

    /// Everything that the live registers, the globals and the pending forms reach, apart from
    /// what only a watcher keeps.
    pub fn reachable(&self) -> Marks {
        let mut marks = Marks::new(&self.heap, &self.code);
        marks.skips_spare_envs = self.keeps_variables && !self.variants.keeps_envs();
        self.mark(marks)
    }

    fn mark(&self, mut marks: Marks) -> Marks {
        match self.label {
            Label::Interp => marks.env(self.env),
            Label::ApplyClo => {
                self.args.iter().chain([&self.clo]).for_each(|&value| marks.value(value));
                if !marks.skips_spare_envs {
                    marks.env(self.call_env());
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
        self.heap.pinned.iter().for_each(|&env| marks.env(env));
        self.globals.iter().for_each(|(_, slot)| marks.value(slot.value));
        for form in &self.program.pending {
            if let Pending::Linked(root) = *form {
                marks.node(&self.code, root);
            }
        }
        self.work_by_call().for_each(|(call, _)| marks.node(&self.code, call));
        marks.close(&self.heap, &self.code);
        marks
    }

    #[inline(always)]
    pub(crate) fn collection_is_due(&self) -> bool {
        self.heap.allocated() >= self.memory.budget
    }

    /// Fused calls allocate no environments, so the stack can pass the limit with no collection due.
    pub(crate) fn stack_is_too_large(&self) -> bool {
        self.ctx.bytes() > self.limits.memory
    }

    /// Collects if that is due, or if the stack alone may have passed the limit.
    #[inline]
    pub(crate) fn collect_before_fusing(&mut self) -> Outcome<()> {
        if self.stack_is_too_large() {
            self.collect()
        } else if self.collection_is_due() {
            self.collect_due()
        } else {
            Ok(())
        }
    }

    /// Frees everything that is unreachable.
    ///
    /// # Errors
    /// [`Limit::Memory`] if what is left exceeds the limit.
    #[cold]
    pub fn collect(&mut self) -> Outcome<()> {
        if self.heap.is_log_pinned() {
            return Stop::Limit(Limit::Memory).into();
        }
        let before = self.bytes_in_use();
        let prunes = self.memory.prunes && !self.variants.dynamic_scope;
        let start = if prunes { Marks::for_pruning } else { Marks::new };
        let mut marks = self.mark(start(&self.heap, &self.code));
        self.heap.prune(&mut marks, &self.code);
        self.memory.most_reachable = self.memory.most_reachable.max(self.population(&marks));
        self.fusion.is_stale |= self.code.sweep(&marks.forms);
        self.sweep(marks, true, 0);
        let used = self.bytes_in_use();
        if used > self.limits.memory && self.release_variables() {
            return self.collect();
        }
        // Marking costs what is used and sweeping what was ever used; growth must pay for both. A
        // heap that was mostly live is likely to be so next time, so it may grow more.
        let factor = (used / before.saturating_sub(used).max(1)).clamp(1, 7);
        let growth = used.saturating_mul(factor).min(used + (512 << 20));
        let growth = growth.max(self.heap.sweep_cost() / 2).max(4 * NURSERY);
        let room = self.limits.memory.saturating_sub(used).max(used / 8);
        self.memory.major_at = used + growth.min(room);
        // A run that goes on without a higher limit must stop again at once.
        self.reserve(0).inspect_err(|_| (self.memory.budget, self.memory.major_at) = (0, 0))
    }

    /// The collection that is due: of the young objects, and of all once the old have grown enough.
    #[cold]
    pub(crate) fn collect_due(&mut self) -> Outcome<()> {
        if self.must_see_all() {
            return self.collect();
        }
        self.collect_young(0, |_, _| ());
        if self.bytes_in_use() > self.memory.major_at { self.collect() } else { Ok(()) }
    }

    /// The collection that is due, while the registers and `stack_bytes` of CTX are elsewhere and
    /// `roots` marks what they hold. It does nothing and says so if it needs them in the machine.
    pub(crate) fn collect_apart(
        &mut self,
        stack_bytes: usize,
        roots: impl FnOnce(&Heap, &mut Marks),
    ) -> bool {
        // The roots name no code, and new code may be all that keeps its constants.
        let is_minor = !self.must_see_all()
            && !self.code.has_grown
            && self.bytes_in_use() <= self.memory.major_at
            && self.reserve(stack_bytes).is_ok();
        if is_minor {
            // The machine's own registers are out of date, and must not be followed.
            self.give(Value::Unspecified);
            self.collect_young(stack_bytes, roots);
        }
        is_minor
    }

    /// One primitive's large result is seen whole, since `peak_live` would miss it otherwise.
    fn must_see_all(&self) -> bool {
        let Memory { budget, live, stress, minors, .. } = self.memory;
        self.heap.allocated() / 2 > budget.max(live / 4).max(NURSERY)
            || (stress && minors >= 4)
            || self.heap.is_log_pinned()
    }

    fn collect_young(&mut self, stack_bytes: usize, roots: impl FnOnce(&Heap, &mut Marks)) {
        if self.memory.unchecked > 0 && !self.memory.stress {
            self.memory.unchecked -= 1;
            return self.make_all_old();
        }
        let (allocated, mut marks) = (self.heap.allocated(), self.heap.old_marks(&self.code));
        let (old, known) = (marks.bytes(), marks.extra_bytes);
        roots(&self.heap, &mut marks);
        let marks = self.mark(marks);
        let nearly_all_live = marks.bytes() - old > allocated / 4 * 3;
        let trust = if nearly_all_live { (2 * self.memory.trust + 1).min(MOST_TRUST) } else { 0 };
        (self.memory.trust, self.memory.unchecked) = (trust, trust);
        // Each collection scans the roots and any large object that was overwritten.
        let rescanned = stack_bytes + marks.extra_bytes - known;
        self.sweep(marks, false, rescanned);
    }

    /// Frees what `marks` did not reach, and sets the budget until the next collection.
    fn sweep(&mut self, marks: Marks, major: bool, rescanned: usize) {
        let roots = self.globals.bytes() + self.program.pending.len() * size_of::<Pending>();
        self.memory.live = marks.bytes() + self.code.bytes() + self.heap.symbol_bytes() + roots;
        let rescanned = rescanned + roots + self.ctx.bytes();
        let used = self.memory.live + self.ctx.bytes();
        let room = self.limits.memory.saturating_sub(used).max(rescanned / 8).max(4096);
        self.memory.budget = if self.memory.stress { 1 } else { rescanned.max(NURSERY).min(room) };
        self.memory.minors = if major { 0 } else { self.memory.minors + 1 };
        self.code.has_grown = false;
        self.heap.finish_collection(marks, major);
    }
}
