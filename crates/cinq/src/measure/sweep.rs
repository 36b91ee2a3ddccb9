//! Runs for several values of n, and the verdict on them.

use super::formula::Point;
use super::meter::{advance, measure};
use crate::task::Fuel;
use crate::{Culprit, Growth, Machine, Measurement, Probe, Status, Task, Trend};

/// The shape of a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Process {
    /// Its depth is bounded.
    Iterative,
    /// Its depth grows with n.
    Recursive,
    /// The runs are too few or too erratic to tell.
    Unknown,
}

impl Process {
    /// Its name in `cinq depth --json`, such as `iterative`.
    pub fn name(self) -> &'static str {
        match self {
            Process::Iterative => "iterative",
            Process::Recursive => "recursive",
            Process::Unknown => "unknown",
        }
    }
}

/// What [`Probe::sweep`] found. The trends rest on the runs that halted.
#[derive(Clone, Debug)]
pub struct Sweep {
    runs: Vec<Measurement>,
    stopped: Option<Measurement>,
    depth: Trend,
    steps: Trend,
    live: Trend,
}

impl Probe {
    /// Measures a run for each of `values`, from the least up, until one does not halt. Then it
    /// makes up to three spare runs between the values, to test the formulas. `progress` is told
    /// the runs finished and the steps of the current one now and then.
    pub fn sweep(&self, values: &[i64], progress: impl FnMut(usize, u64)) -> Sweep {
        Task::complete(async |fuel| self.sweep_on(fuel, values.to_vec(), progress).await)
    }

    /// [`Probe::sweep`], as a task that takes fuel.
    pub fn begin_sweep<'a>(
        &self,
        values: &[i64],
        progress: impl FnMut(usize, u64) + 'a,
    ) -> Task<'a, Sweep> {
        let (probe, values) = (self.fork(), values.to_vec());
        Task::new(async move |fuel| probe.sweep_on(fuel, values, progress).await)
    }

    async fn sweep_on(
        &self,
        fuel: &Fuel,
        mut values: Vec<i64>,
        mut progress: impl FnMut(usize, u64),
    ) -> Sweep {
        values.sort_unstable();
        values.dedup();
        let (mut runs, mut stopped) = (Vec::new(), None);
        for n in values {
            let mut progress = |steps| progress(runs.len(), steps);
            let run = measure(self.start(n), n, None, &mut progress, fuel).await;
            if !matches!(run.status(), Status::Halted) {
                stopped = Some(run);
                break;
            }
            runs.push(run);
        }
        let is_interrupted =
            stopped.as_ref().is_some_and(|run| matches!(run.status(), Status::Interrupted));
        let (depths, steps) =
            if is_interrupted { Default::default() } else { self.spares(&runs, fuel).await };
        let trend = |count: fn(&Measurement) -> u64, spares: &[Point]| {
            let points: Vec<Point> = runs.iter().map(|run| (run.n(), count(run))).collect();
            Trend::of(&points, spares, &self.variable)
        };
        let mut depth = trend(|run| run.max_depth() as u64, &depths);
        if !stack_agrees(&depth, &runs) {
            depth = Trend::UNKNOWN;
        }
        let mut steps = trend(Measurement::steps, &steps);
        if steps.growth() == Growth::Linear && is_narrow(&runs) && !steps_are_in_line(&runs) {
            steps = Trend::UNKNOWN;
        }
        let live = if depth.growth() == Growth::Constant && live_only_wobbles(&runs) {
            Trend::BOUNDED
        } else {
            trend(|run| run.peak_live() as u64, &[]).without_formula()
        };
        Sweep { runs, stopped, depth, steps, live }
    }

    /// The depths and the steps of the spare runs. A program need not accept the values that the
    /// user left out, so a spare run that fails or takes long is dropped.
    async fn spares(&self, runs: &[Measurement], fuel: &Fuel) -> (Vec<Point>, Vec<Point>) {
        let longest = runs.iter().map(Measurement::steps).max().unwrap_or(0);
        let (mut depths, mut steps) = (Vec::new(), Vec::new());
        for n in spare_values(runs) {
            let mut machine = self.start(n);
            let allowed = longest.saturating_mul(2).saturating_add(100_000);
            match advance(&mut machine, allowed, fuel, Machine::run).await {
                Status::Halted => {
                    depths.push((n, machine.max_depth() as u64));
                    steps.push((n, machine.steps()));
                }
                Status::Interrupted => {
                    // It is left pending for whatever the host runs next.
                    machine.core.interrupt_flag().store(true, std::sync::atomic::Ordering::Relaxed);
                    break;
                }
                _ => {}
            }
        }
        (depths, steps)
    }
}

/// Whether the frames of the deepest run bear out what the numbers suggest.
fn stack_agrees(depth: &Trend, runs: &[Measurement]) -> bool {
    let ([first, .., last], Some(deepest)) =
        (runs, runs.iter().rev().max_by_key(|run| run.max_depth()))
    else {
        return true;
    };
    let has_pile = runs.iter().any(|run| run.culprit().is_some());
    match depth.growth() {
        // A pile that grows as a logarithm of n stands still for long stretches.
        Growth::Constant if has_pile => {
            let has_grown = first.max_depth() < deepest.max_depth();
            last.n() / if has_grown { 10 } else { 2 } >= deepest.n()
        }
        Growth::Constant => true,
        // A stack can keep growing only by repeating a frame.
        _ => has_pile || depth.formula().is_some(),
    }
}

/// Whether the runs are so few and so close that n log n would look like a line.
fn is_narrow(runs: &[Measurement]) -> bool {
    matches!(runs, [first, .., last] if runs.len() < 5 && last.n() / 8 < first.n())
}

fn steps_are_in_line(runs: &[Measurement]) -> bool {
    let rise =
        |from: &Measurement, to: &Measurement| i128::from(to.steps()) - i128::from(from.steps());
    let span = |from: &Measurement, to: &Measurement| i128::from(to.n()) - i128::from(from.n());
    runs.array_windows().all(|[a, b, c]| rise(a, b) * span(b, c) == rise(b, c) * span(a, b))
}

/// A number becomes an object when it outgrows a word, which is no trend.
fn live_only_wobbles(runs: &[Measurement]) -> bool {
    let counts = || runs.iter().map(Measurement::peak_live);
    let spread = counts().max().unwrap_or(0) - counts().min().unwrap_or(0);
    spread <= 4 && !counts().is_sorted_by(|earlier, later| earlier < later)
}

/// Values in the first gap and a middle one, where runs are cheap, out of step with the given ones.
fn spare_values(runs: &[Measurement]) -> Vec<i64> {
    let pairs = runs.windows(2).map(|pair| (pair[0].n(), pair[1].n()));
    let gaps: Vec<_> = pairs.filter(|&(low, high)| low + 1 < high && runs.len() >= 3).collect();
    let Some(&(low, high)) = gaps.first() else { return Vec::new() };
    let (middle_low, middle_high) = gaps[gaps.len() / 2];
    let early = middle_low.midpoint(middle_low.midpoint(middle_high)) + 1;
    let mut values = vec![low + 1, low.midpoint(high), early.min(middle_high - 1)];
    values.dedup();
    values.retain(|n| runs.binary_search_by_key(n, Measurement::n).is_err());
    values
}

impl Sweep {
    /// The runs that halted, by increasing n.
    pub fn runs(&self) -> &[Measurement] {
        &self.runs
    }

    /// The run that failed, met a limit or was interrupted, and so ended the sweep.
    pub fn stopped(&self) -> Option<&Measurement> {
        self.stopped.as_ref()
    }

    /// How the greatest depth grows.
    pub fn depth(&self) -> &Trend {
        &self.depth
    }

    /// How the steps grow.
    pub fn steps(&self) -> &Trend {
        &self.steps
    }

    /// How the peak of live objects and frames grows. Being sampled, it has no formula.
    pub fn live(&self) -> &Trend {
        &self.live
    }

    /// Whether the depth is bounded.
    pub fn process(&self) -> Process {
        let deepens = |pair: &[Measurement]| pair[0].max_depth() < pair[1].max_depth();
        match self.depth.growth() {
            Growth::Constant => Process::Iterative,
            // A depth that rises at every n is unbounded, even if its class has no name here.
            Growth::Unknown if self.runs.len() < 6 || !self.runs.windows(2).all(deepens) => {
                Process::Unknown
            }
            _ => Process::Recursive,
        }
    }

    /// The call whose frames pile up in the deepest run. An iterative process has none.
    pub fn culprit(&self) -> Option<&Culprit> {
        let deepest = self.runs.iter().max_by_key(|run| run.max_depth())?;
        deepest.culprit().filter(|_| self.process() != Process::Iterative)
    }
}
