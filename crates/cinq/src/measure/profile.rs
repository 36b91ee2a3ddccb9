//! Depth over steps, thinned in one pass without losing a peak or a trough.

use cinq_machine::traps::Traps;

use crate::{Machine, Status};

/// The depth of a whole run in bounded memory: stretches of steps, each with its extremes.
///
/// ```
/// let text = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1))))) (sum 500)";
/// let mut machine = cinq::Machine::load(text)?;
/// let mut profile = cinq::Profile::new(64);
/// profile.run(&mut machine, u64::MAX);
/// assert!(profile.buckets().len() <= 64);
/// assert_eq!(profile.buckets().iter().map(|bucket| bucket.greatest()).max(), Some(502));
/// # Ok::<(), cinq::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Profile {
    buckets: Vec<Bucket>,
    /// Even, so that full buckets merge in pairs.
    capacity: usize,
    /// The steps in every bucket but the last.
    width: u64,
}

/// A stretch of steps in a [`Profile`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bucket {
    first_step: u64,
    last_step: u64,
    least: usize,
    greatest: usize,
}

impl Bucket {
    /// The number of its first step.
    pub fn first_step(&self) -> u64 {
        self.first_step
    }

    /// The number of its last step.
    pub fn last_step(&self) -> u64 {
        self.last_step
    }

    /// The least depth after any of its steps.
    pub fn least(&self) -> usize {
        self.least
    }

    /// The greatest depth after any of its steps.
    pub fn greatest(&self) -> usize {
        self.greatest
    }

    fn join(self, later: Bucket) -> Bucket {
        Bucket {
            last_step: later.last_step,
            least: self.least.min(later.least),
            greatest: self.greatest.max(later.greatest),
            ..self
        }
    }
}

impl Profile {
    /// An empty profile that will hold at most `buckets` buckets (but two at least), and more than
    /// half as many once the run is long enough.
    pub fn new(buckets: usize) -> Profile {
        Profile { buckets: Vec::new(), capacity: buckets.max(2) & !1, width: 1 }
    }

    /// The buckets in order. All but the last hold the same number of steps.
    pub fn buckets(&self) -> &[Bucket] {
        &self.buckets
    }

    /// Like [`Machine::run`], but records the depths. Call it again to go on with the same run.
    pub fn run(&mut self, machine: &mut Machine, fuel: u64) -> Status {
        machine.run_with(fuel, |core, fuel| {
            let (before, room) = (core.counts, self.room());
            // Only a step below the bucket's least depth needs a look; the machine counts peaks.
            let (fuel, shallow) = match self.buckets.last().filter(|_| room > 0) {
                Some(open) => (fuel.min(room), open.least.checked_sub(1)),
                None => (1, None),
            };
            core.counts.max_depth = 0;
            let outcome = core.run_to_trap(fuel, &Traps { shallow, ..Traps::default() });
            let (depth, peak) = (core.ctx.depth(), core.counts.max_depth);
            core.counts.max_depth = before.max_depth.max(peak);
            if core.counts.steps > before.steps {
                let (first_step, last_step) = (before.steps + 1, core.counts.steps);
                self.add(Bucket { first_step, last_step, least: depth, greatest: peak.max(depth) });
            }
            outcome.map(|_| false)
        })
    }

    /// Records the depth after one step, for a caller that makes the steps itself, in order.
    pub fn record(&mut self, step: u64, depth: usize) {
        self.add(Bucket { first_step: step, last_step: step, least: depth, greatest: depth });
    }

    /// Records the steps up to `last_step`, at most [`Profile::stride`] of them, for a caller that
    /// knows only their greatest depth. Their least depth counts as 0.
    pub(crate) fn record_peak(&mut self, last_step: u64, greatest: usize) {
        let first_step = self.buckets.last().map_or(last_step, |last| last.last_step + 1);
        self.add(Bucket { first_step, last_step, least: 0, greatest });
    }

    /// How many more steps are sure to fall into one bucket.
    pub(crate) fn stride(&self) -> u64 {
        if self.room() > 0 { self.room() } else { self.width }
    }

    /// The buckets that hold any of the steps `from..=to`.
    pub(crate) fn covering(&self, from: u64, to: u64) -> impl Iterator<Item = &Bucket> {
        let earlier = self.buckets.partition_point(|bucket| bucket.last_step < from);
        self.buckets[earlier..].iter().take_while(move |bucket| bucket.first_step <= to)
    }

    /// The steps that the last bucket still lacks.
    fn room(&self) -> u64 {
        let held = |last: &Bucket| last.last_step.saturating_sub(last.first_step).saturating_add(1);
        self.buckets.last().map_or(0, |last| self.width.saturating_sub(held(last)))
    }

    fn add(&mut self, stretch: Bucket) {
        if self.room() > 0
            && let Some(open) = self.buckets.last_mut()
        {
            *open = open.join(stretch);
            return;
        }
        if self.buckets.len() == self.capacity {
            self.buckets = self.buckets.chunks_exact(2).map(|pair| pair[0].join(pair[1])).collect();
            self.width = self.width.saturating_mul(2);
        }
        self.buckets.push(stretch);
    }
}
