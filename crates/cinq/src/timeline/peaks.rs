//! The greatest depths over the steps made so far.

use std::cmp::Reverse;

use super::Timeline;
use crate::{Bucket, Machine, Profile};

const MOST_STRETCHES: usize = 1024;

/// A profile that starts with the present state of `machine`.
pub(super) fn starting_at(machine: &Machine) -> Profile {
    let mut peaks = Profile::new(MOST_STRETCHES);
    peaks.record_peak(machine.steps(), machine.depth());
    peaks
}

impl Timeline {
    /// For a chart: the greatest depth at about these steps, as far as they have been reached. It
    /// is exact in a short run; in a long one the range is widened by up to 0.2% of the run.
    pub fn peak_depth(&self, steps: std::ops::RangeInclusive<u64>) -> Option<usize> {
        let (from, to) = (self.first_step().max(*steps.start()), self.furthest.min(*steps.end()));
        self.peaks.covering(from, to).map(Bucket::greatest).max().filter(|_| from <= to)
    }

    /// The greatest depth in the history, and a step shortly before it is first reached.
    pub(super) fn highest_peak(&self) -> (usize, u64) {
        let first = self.first_step();
        let stretches = self.peaks.covering(first, self.furthest);
        stretches.min_by_key(|stretch| Reverse(stretch.greatest())).map_or((0, first), |stretch| {
            (stretch.greatest(), stretch.first_step().saturating_sub(1).max(first))
        })
    }
}
