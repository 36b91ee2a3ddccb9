//! Copies of past states: dense near the present, and exponentially sparser away from it.

use crate::Machine;

const DEFAULT_BUDGET: usize = 256 << 20;

/// What a machine holds apart from its heap and stack: macros, plans and the like.
const FIXED_BYTES: usize = 256 << 10;

/// The state of a run at one step.
#[derive(Clone)]
pub(super) struct Moment {
    pub machine: Machine,
    /// The end of what the run has written by then.
    pub output: String,
}

impl Moment {
    pub fn steps(&self) -> u64 {
        self.machine.steps()
    }

    /// An upper estimate of the size of a copy, and so of the time that copying takes.
    pub fn bytes(&self) -> usize {
        let core = &self.machine.core;
        let texts = core.input_bytes() + self.output.len();
        FIXED_BYTES + core.heap.footprint() + core.bytes_in_use() + texts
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

    /// Copies `present` if the budget, less `reserved` bytes, can be made to hold it.
    pub fn keep(&mut self, present: &Moment, reserved: usize) {
        let needed = present.bytes() + reserved;
        if self.first().bytes() + needed <= self.budget {
            self.thin(present.steps(), needed);
            self.moments.insert(self.position(present.steps()), present.clone());
        }
    }

    /// Drops those that are spare, then those that are missed least until `reserved` bytes fit.
    pub fn thin(&mut self, now: u64, reserved: usize) {
        loop {
            let losses = (1..self.moments.len()).map(|index| (self.loss(index, now), index));
            match losses.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((loss, index)) if loss <= 1.0 || self.bytes() + reserved > self.budget => {
                    self.moments.remove(index);
                }
                _ => return,
            }
        }
    }

    /// Gives up the earliest stretch of the run, unless `now` is in it.
    pub fn drop_first(&mut self, now: u64) -> bool {
        let can = self.moments.get(1).is_some_and(|second| second.steps() < now);
        if can {
            self.moments.remove(0);
        }
        can
    }

    /// The gap that dropping one would leave, relative to that gap's distance from `now`.
    fn loss(&self, index: usize, now: u64) -> f64 {
        let from = self.moments[index - 1].steps();
        let to = self.moments.get(index + 1).map_or(u64::MAX, Moment::steps);
        let distance = now.saturating_sub(to).max(from.saturating_sub(now));
        (to - from) as f64 / (distance as f64 + 1.0)
    }

    fn position(&self, step: u64) -> usize {
        self.moments.partition_point(|moment| moment.steps() <= step)
    }
}
