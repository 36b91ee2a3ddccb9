//! Checkpoints are whole copies of past states. They are close together near the present, and the
//! gaps between them grow exponentially with the distance from it.

use crate::Machine;

const DEFAULT_BUDGET: usize = 256 << 20;

/// The fixed cost of restoring a machine, counted as bytes to copy. It stands for the machine's
/// small parts, and for the fast path's plans, which must be made again.
const FIXED_BYTES: usize = 256 << 10;

/// The state of a run at one step.
#[derive(Clone)]
pub(super) struct Moment {
    pub machine: Machine,
    /// The last part of the output that the run had written by that step.
    pub output: String,
}

impl Moment {
    pub fn steps(&self) -> u64 {
        self.machine.steps()
    }

    /// An upper estimate of the size of a copy, and so of the time that copying takes.
    pub fn bytes(&self) -> usize {
        self.bytes_beside_heap() + self.machine.core.heap_bytes()
    }

    pub fn bytes_beside_heap(&self) -> usize {
        FIXED_BYTES + self.machine.core.bytes_beside_heap() + self.output.len()
    }
}

pub(super) struct Checkpoints {
    /// In the order of their steps, and never empty.
    moments: Vec<Moment>,
    pub budget: usize,
}

impl Checkpoints {
    pub fn new(first: &Moment) -> Checkpoints {
        Checkpoints { moments: vec![first.clone()], budget: DEFAULT_BUDGET }
    }

    pub fn first(&self) -> &Moment {
        &self.moments[0]
    }

    pub fn bytes(&self) -> usize {
        self.moments.iter().map(Moment::bytes).sum()
    }

    /// The latest one that is not after `step`, or else the first.
    pub fn before(&self, step: u64) -> &Moment {
        &self.moments[self.position(step).saturating_sub(1)]
    }

    /// Keeps a copy of `present`, and drops others to make room, unless it cannot fit at all.
    /// `reserved` bytes of the budget are left for other uses.
    pub fn keep(&mut self, present: &Moment, reserved: usize) {
        let needed = present.bytes() + reserved;
        if self.first().bytes() + needed <= self.budget {
            self.thin(present.steps(), needed);
            self.moments.insert(self.position(present.steps()), present.clone());
        }
    }

    /// Drops the checkpoints that are closer together than they need be. Then drops the least
    /// useful ones, until the budget has `reserved` bytes free.
    pub fn thin(&mut self, now: u64, reserved: usize) {
        while let Some((index, loss)) = least_missed(self.moments.iter(), now)
            && (loss <= 1.0 || self.bytes() + reserved > self.budget)
        {
            self.moments.remove(index);
        }
    }

    /// Drops the first checkpoint, unless it is needed to go back from `now`. Says whether it did.
    pub fn drop_first(&mut self, now: u64) -> bool {
        let can = self.moments.get(1).is_some_and(|second| second.steps() < now);
        if can {
            self.moments.remove(0);
        }
        can
    }

    fn position(&self, step: u64) -> usize {
        self.moments.partition_point(|moment| moment.steps() <= step)
    }
}

/// Finds the least useful of `moments`, never the first, and returns its index and its loss. The
/// *loss* is the gap that dropping it would leave, divided by that gap's distance from `now`.
pub(super) fn least_missed<'a>(
    moments: impl Iterator<Item = &'a Moment>,
    now: u64,
) -> Option<(usize, f64)> {
    let steps: Vec<u64> = moments.map(Moment::steps).chain([u64::MAX]).collect();
    let losses = steps.windows(3).map(|around| {
        let (from, to) = (around[0], around[2]);
        let distance = now.saturating_sub(to).max(from.saturating_sub(now));
        (to - from) as f64 / (distance as f64 + 1.0)
    });
    (1..).zip(losses).min_by(|a, b| a.1.total_cmp(&b.1))
}
