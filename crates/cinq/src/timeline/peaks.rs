//! The depth over the steps made so far, thinned without losing a peak.

use super::Timeline;

const MOST_STRETCHES: usize = 1024;

/// The greatest depth in each of some equal stretches of the run.
pub(super) struct Peaks {
    start: u64,
    /// The steps in a stretch.
    width: u64,
    depths: Vec<usize>,
}

impl Peaks {
    pub fn new(start: u64, depth: usize) -> Peaks {
        Peaks { start, width: 1, depths: vec![depth] }
    }

    /// The last step of the stretch that `step` is in.
    pub fn end_of(&self, step: u64) -> u64 {
        step.saturating_add(self.width - 1 - (step - self.start) % self.width)
    }

    /// Notes that the stretch which `step` is in has reached `depth`.
    pub fn record(&mut self, step: u64, depth: usize) {
        if self.index(step) >= MOST_STRETCHES {
            self.depths = self.depths.chunks(2).map(greatest).collect();
            self.width *= 2;
        }
        let index = self.index(step);
        self.depths.resize(index + 1, 0);
        self.depths[index] = self.depths[index].max(depth);
    }

    /// The greatest depth from `first` on, and a step shortly before it is first reached.
    pub fn deepest(&self, first: u64) -> (usize, u64) {
        let skipped = self.index(first);
        let depth = greatest(&self.depths[skipped..]);
        let lower = self.depths[skipped..].iter().take_while(|&&peak| peak < depth).count();
        let start = self.start + (skipped + lower) as u64 * self.width;
        (depth, start.saturating_sub(1).max(first))
    }

    fn index(&self, step: u64) -> usize {
        ((step - self.start) / self.width) as usize
    }
}

fn greatest(depths: &[usize]) -> usize {
    depths.iter().copied().max().unwrap_or(0)
}

impl Timeline {
    /// For a chart: the greatest depth at about these steps, as far as they have been reached. It
    /// is exact in a short run; in a long one the range is widened by up to 0.2% of the run.
    pub fn peak_depth(&self, steps: std::ops::RangeInclusive<u64>) -> Option<usize> {
        let (from, to) = (self.first_step().max(*steps.start()), self.furthest.min(*steps.end()));
        let peaks = &self.peaks;
        (from <= to).then(|| greatest(&peaks.depths[peaks.index(from)..=peaks.index(to)]))
    }
}
