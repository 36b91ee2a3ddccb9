//! Runs for several values of n, and the verdict on them.

use std::sync::atomic::Ordering;

use super::fit::fit;
use super::formula::Point;
use super::meter::advance;
use super::range_fit::{Guess, guess};
use super::study::{Budget, Study, series, study, sum_of, time_of};
use super::trial::{Building, Run, Trials};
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
    work: Trend,
    call_depth: Trend,
    process: Process,
}

/// A run's counts as a whole, and without the building of its operands.
#[derive(Clone, Copy)]
struct Counts {
    whole: Run,
    own: Run,
}

impl Probe {
    /// Measures a run for each of `values`, from the least up, until one does not halt. Then it
    /// makes spare runs, between the values and beyond them, to test the trends. `progress` is told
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
        let (probe, values) = (self.share(), values.to_vec());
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
            let run = self.measure_on(fuel, n, None, &mut progress).await;
            if !matches!(run.status(), Status::Halted) {
                stopped = Some(run);
                break;
            }
            runs.push(run);
        }
        let is_interrupted =
            stopped.as_ref().is_some_and(|run| matches!(run.status(), Status::Interrupted));
        let is_tested = !is_interrupted && runs.len() >= 3;
        let spares = if is_tested { self.spares(&runs, fuel).await } else { Vec::new() };
        let wide = if is_tested { self.study(&runs, fuel).await } else { Study::NONE };
        self.conclude(runs, stopped, &spares, &wide)
    }

    fn conclude(
        &self,
        runs: Vec<Measurement>,
        stopped: Option<Measurement>,
        spares: &[Counts],
        wide: &Study,
    ) -> Sweep {
        let asked: Vec<Counts> = runs.iter().map(Counts::of).collect();
        let guess_at = |count: fn(&Counts) -> u64| {
            let points = |all: &[Counts]| all.iter().map(|it| (it.own.n, count(it))).collect();
            let (asked, spares): (Vec<Point>, Vec<Point>) = (points(&asked), points(spares));
            guess(&asked, &spares, &self.variable)
        };
        let goes_beyond = runs.last().map(Measurement::n) > wide.runs.last().map(Run::n);
        let deepens = runs.array_windows().all(|[a, b]| a.call_depth() < b.call_depth());
        let stack = |guess: Guess, studied: &Trend| {
            let trend = guess.checked(studied, goes_beyond);
            let is_sure = studied.is_known() || stack_agrees(&trend, &runs);
            if is_sure { trend } else { Trend::UNKNOWN }
        };
        let call_depth = stack(guess_at(|it| it.own.max_depth as u64), &wide.stack);
        let whole_depth = |run: &Run| run.max_depth.max(run.building.max_depth) as u64;
        let studied_depth = fit(&series(&wide.deep_runs, whole_depth));
        let depth = stack(guess_at(|it| it.whole.max_depth as u64), &studied_depth);
        // The steps of building are fitted apart from the call's, as extra work is.
        let with_building = |run: &Run| Run { extra_work: run.building.steps, ..*run };
        let studied_steps = time_of(&wide.runs.iter().map(with_building).collect::<Vec<_>>());
        let steps = guess_at(|it| it.whole.steps).checked(&studied_steps, goes_beyond);

        let mut work = guess_at(|it| it.own.work());
        if work.trend.formula().is_none() {
            let (steps, extra) = (guess_at(|it| it.own.steps), guess_at(|it| it.own.extra_work));
            let own: Vec<Run> = asked.iter().map(|counts| counts.own).collect();
            let trend = sum_of(&own, steps.trend, extra.trend).without_formula();
            if trend.is_known() {
                work = Guess { trend, is_firm: steps.is_firm && extra.is_firm };
            }
        }
        let work = work.checked(&wide.time, goes_beyond);

        let live = if depth.growth() == Growth::Constant && live_only_wobbles(&runs) {
            Trend::BOUNDED
        } else {
            let peaks: Vec<Point> = runs.iter().map(|it| (it.n(), it.peak_live() as u64)).collect();
            let trend = guess(&peaks, &[], &self.variable).trend.without_formula();
            // Every live object took work to make.
            let is_possible = trend.is_at_most(steps.growth()) != Some(false)
                || trend.is_at_most(work.growth()) != Some(false);
            let lacks_base = trend.base() == Some(0.0);
            if is_possible && !lacks_base { trend } else { Trend::UNKNOWN }
        };
        let is_unbounded = runs.len() >= 6 || (runs.len() >= 3 && wide.stack.is_known());
        let process = match call_depth.growth() {
            Growth::Constant => Process::Iterative,
            // A depth that rises at every n is unbounded, even if its class has no name here.
            Growth::Unknown if !deepens || !is_unbounded || wide.stack == Trend::BOUNDED => {
                Process::Unknown
            }
            _ => Process::Recursive,
        };
        Sweep { runs, stopped, depth, steps, live, work, call_depth, process }
    }

    /// Runs between the user's values. A program need not accept the values that the user left
    /// out, so a spare run that fails or takes long is dropped.
    async fn spares(&self, runs: &[Measurement], fuel: &Fuel) -> Vec<Counts> {
        let longest = runs.iter().map(Measurement::steps).max().unwrap_or(0);
        let allowed = longest.saturating_mul(2).saturating_add(100_000);
        let mut spares = Vec::new();
        for n in spare_values(runs) {
            match self.spare(n, allowed, fuel).await {
                Ok(counts) => spares.push(counts),
                Err(Status::Interrupted) => {
                    // It is left pending for whatever the host runs next.
                    self.start.core.interrupt_flag().store(true, Ordering::Relaxed);
                    break;
                }
                Err(_) => {}
            }
        }
        spares
    }

    async fn spare(&self, n: i64, allowed: u64, fuel: &Fuel) -> Result<Counts, Status> {
        let mut machine = self.start(n).resume();
        let whole = match advance(&mut machine, allowed, fuel, Machine::run).await {
            Status::Halted => Run::of(&machine, n, Building::default()),
            status => return Err(status),
        };
        drop(machine);
        let is_apart = self.call.has_compound_operand();
        let own = if is_apart { self.own_run(fuel, n, allowed).await? } else { whole };
        Ok(Counts { whole, own })
    }

    /// A study over a range of its own, with a budget that suits the user's runs.
    async fn study(&self, runs: &[Measurement], fuel: &Fuel) -> Study {
        let longest = runs.iter().map(Measurement::work).max().unwrap_or(0);
        let run = (longest / 32).clamp(Budget::USUAL.run, 8 * Budget::USUAL.run);
        let trials = Trials { base: &self.start, call: &self.call, fuel };
        study(trials, Budget { run, ..Budget::USUAL }, true).await
    }
}

impl Counts {
    fn of(run: &Measurement) -> Counts {
        Counts {
            whole: Run { steps: run.steps(), max_depth: run.max_depth(), ..run.own },
            own: run.own,
        }
    }
}

/// Whether the frames of the deepest run bear out what the numbers suggest.
fn stack_agrees(depth: &Trend, runs: &[Measurement]) -> bool {
    let ([first, .., last], Some(deepest)) =
        (runs, runs.iter().rev().max_by_key(|run| run.call_depth()))
    else {
        return true;
    };
    let has_pile = runs.iter().any(|run| run.culprit().is_some());
    match depth.growth() {
        // A pile that grows as a logarithm of n stands still for long stretches.
        Growth::Constant if has_pile => {
            let has_grown = first.call_depth() < deepest.call_depth();
            last.n() / if has_grown { 10 } else { 2 } >= deepest.n()
        }
        Growth::Constant => true,
        // A stack can keep growing only by repeating a frame.
        _ => has_pile || depth.formula().is_some(),
    }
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

    /// How the work grows, and so the time; see [`Measurement::work`].
    pub fn work(&self) -> &Trend {
        &self.work
    }

    /// How the greatest depth grows once a call's operands are built.
    pub fn call_depth(&self) -> &Trend {
        &self.call_depth
    }

    /// Whether building a call's operands takes more work as n grows. The steps, the depth and the
    /// live objects then say something of the operands too.
    pub fn builds_operands(&self) -> bool {
        matches!(&self.runs[..], [first, .., last] if first.own.building.work < last.own.building.work)
    }

    /// Whether that depth is bounded.
    pub fn process(&self) -> Process {
        self.process
    }

    /// The call whose frames pile up in the deepest run. An iterative process has none.
    pub fn culprit(&self) -> Option<&Culprit> {
        let deepest = self.runs.iter().max_by_key(|run| run.call_depth())?;
        deepest.culprit().filter(|_| self.process() != Process::Iterative)
    }
}
