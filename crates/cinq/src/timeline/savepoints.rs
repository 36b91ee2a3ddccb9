//! Recent states that share the present's heap, so that a step back does not copy it.
//!
//! Each is a copy of the machine without its heap, and a place in the heap's undo log. They last
//! only until the next major collection, and then the checkpoints take over.

use std::mem;

use cinq_machine::heap::Savepoint;

use super::checkpoints::least_missed;
use super::{Moment, Timeline};

const MOST_KEPT: usize = 24;

#[derive(Default)]
pub(super) struct Savepoints {
    /// In the order of their steps. None is after the present.
    kept: Vec<(Moment, Savepoint)>,
    /// The step at which one was last taken or restored, even if it has been lost since.
    latest: u64,
}

impl Timeline {
    /// The step of the latest savepoint that is not after `step`.
    pub(super) fn savepoint_before(&self, step: u64) -> Option<u64> {
        let (moment, savepoint) =
            self.savepoints.kept.iter().rfind(|kept| kept.0.steps() <= step)?;
        let is_usable = self.machine().core.heap.can_roll_back_to(*savepoint)
            && moment.steps() >= self.first_step();
        is_usable.then(|| moment.steps())
    }

    /// Makes the present the savepoint that [`Timeline::savepoint_before`] has found at `step`.
    pub(super) fn roll_back_to(&mut self, step: u64) {
        self.savepoints.kept.retain(|(moment, _)| moment.steps() <= step);
        let Some((mut moment, savepoint)) = self.savepoints.kept.last().cloned() else { return };
        self.present.machine.core.hand_heap_back(savepoint, &mut moment.machine.core);
        self.replace_present(moment);
        self.savepoints.latest = step;
    }

    /// Makes a checkpoint the present. It has a heap of its own, so the savepoints start afresh.
    pub(super) fn restore_checkpoint_before(&mut self, step: u64) {
        self.savepoints.kept.clear();
        // The present's heap goes first, so that there are never three large ones.
        self.present.machine.core.heap = Default::default();
        self.replace_present(self.checkpoints.before(step).clone());
        self.take_savepoint();
    }

    /// Takes a savepoint if the last was taken `spacing` steps ago.
    pub(super) fn savepoint_every(&mut self, spacing: u64) {
        if self.steps() - self.savepoints.latest >= spacing {
            self.take_savepoint();
        }
    }

    pub(super) fn take_savepoint(&mut self) {
        let (now, share) = (self.steps(), self.savepoint_share());
        self.savepoints.latest = now;
        if self.present.bytes_beside_heap() > share {
            return;
        }
        let Some(savepoint) = self.present.machine.core.savepoint(share) else { return };
        let heap = mem::take(&mut self.present.machine.core.heap);
        let moment = self.present.clone();
        let kept = &mut self.savepoints.kept;
        kept.retain(|&(_, earlier)| heap.can_roll_back_to(earlier));
        kept.push((moment, savepoint));
        self.present.machine.core.heap = heap;
        if let Some((index, loss)) = least_missed(kept.iter().map(|kept| &kept.0), now)
            && loss <= 1.0
        {
            kept.remove(index);
        }
        self.limit_savepoints(share);
        self.keep_to_budget();
    }

    /// The memory that savepoints may take. The undo log may take the same amount.
    pub(super) fn savepoint_share(&self) -> usize {
        self.checkpoints.budget / 8
    }

    pub(super) fn savepoint_bytes(&self) -> usize {
        let moments = self.savepoints.kept.iter().map(|(moment, _)| moment.bytes_beside_heap());
        moments.sum::<usize>() + self.machine().core.heap.undo_bytes()
    }

    /// Drops the earliest savepoints until the rest, with their part of the log, fit in `bytes`.
    pub(super) fn limit_savepoints(&mut self, bytes: usize) {
        loop {
            let first = self.savepoints.kept.first().map(|&(_, savepoint)| savepoint);
            self.present.machine.core.heap.forget_before(first);
            let count = self.savepoints.kept.len();
            if count == 0 || (count <= MOST_KEPT && self.savepoint_bytes() <= bytes) {
                return;
            }
            self.savepoints.kept.remove(0);
        }
    }
}
