//! A study of one call: it picks the values of n, within a budget of work, and names the growth.
//!
//! It doubles n while it can afford to. If that ends early, the count is steep, and it goes up in
//! even strides. If the growth is still not clear, it spends more.

use std::collections::BTreeMap;

use super::fit::{exact_degree, fit, is_dominated};
use super::formula::Point;
use super::ladder::Ladder;
use super::trial::{Run, Stopped, Trials, weight};
use super::{Growth, Trend};

/// Past this exponent, n grows only while the runs stay cheap.
const USUAL_REACH: u32 = 11;
/// A count that cannot be afforded beyond this n is steep.
const STEEP: i64 = 64;
/// How many times the usual budget a run gets when the growth is not clear.
const SECOND_TRY: u64 = 16;

/// What a study may spend.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// The work of one run, as a rule.
    pub run: u64,
    /// The work of one run in strides of [`Budget::period`].
    pub periodic_run: u64,
    /// A stride at which the count may be an exact polynomial, as a coin's value is for counting
    /// change. A high degree shows in no other way at sizes that can be afforded.
    pub period: Option<i64>,
}

impl Budget {
    pub const USUAL: Budget = Budget { run: 600_000, periodic_run: 160_000_000, period: None };
}

/// What a study found.
#[derive(Clone)]
pub(crate) struct Study {
    /// The runs that took most work, by increasing n.
    pub runs: Vec<Run>,
    /// The runs that went deepest, which are often the same.
    pub deep_runs: Vec<Run>,
    pub time: Trend,
    pub stack: Trend,
    /// Why the next run did not finish, if one was begun.
    pub stopped: Option<Stopped>,
}

impl Study {
    /// One that made no run.
    pub const NONE: Study = Study {
        runs: Vec::new(),
        deep_runs: Vec::new(),
        time: Trend::UNKNOWN,
        stack: Trend::UNKNOWN,
        stopped: None,
    };
}

/// One count of each of `runs`.
pub(crate) fn series(runs: &[Run], count: impl Fn(&Run) -> u64) -> Vec<Point> {
    runs.iter().map(|run| (run.n, count(run))).collect()
}

/// The growth of work. The extra work is fitted apart from the steps, which would drown it.
pub(super) fn time_of(runs: &[Run]) -> Trend {
    sum_of(runs, fit(&series(runs, Run::steps)), fit(&series(runs, |run| run.extra_work)))
}

/// The growth of the work of `runs`, given that of their steps and that of their extra work.
pub(super) fn sum_of(runs: &[Run], of_steps: Trend, of_extra: Trend) -> Trend {
    let (steps, extra) = (series(runs, Run::steps), series(runs, |run| run.extra_work));
    match (of_steps.is_known(), of_extra.is_known()) {
        (true, true) if of_extra.order() > of_steps.order() => of_extra,
        (true, true) => of_steps,
        (true, false) if is_dominated(&extra, &steps) => of_steps,
        (false, true) if is_dominated(&steps, &extra) => of_extra,
        _ => Trend::UNKNOWN,
    }
}

fn stack_of(runs: &[Run]) -> Trend {
    fit(&series(runs, |run| run.max_depth as u64))
}

/// Studies the call of `trials`. It spends more than the usual budget only if `is_thorough`.
pub(crate) async fn study(trials: Trials<'_>, budget: Budget, is_thorough: bool) -> Study {
    let slowness = weight(trials.base).isqrt();
    let budget = Budget { periodic_run: budget.periodic_run / slowness, ..budget };
    let mut climber = Climber { trials, budget, made: BTreeMap::new(), stopped: None };
    let (slowest, deepest) = climber.choose_ladders().await;
    let mut runs = climber.climb(slowest, budget.run / slowness).await;
    let is_clear = |runs: &[Run]| time_of(runs).is_known() && stack_of(runs).is_known();
    if is_thorough && !is_clear(&runs) {
        runs = match climber.in_periods(&runs).await {
            Some(periodic) => periodic,
            None => climber.climb(slowest, budget.run * SECOND_TRY / slowness).await,
        };
    }
    let (time, mut stack, stopped) = (time_of(&runs), stack_of(&runs), climber.stopped.take());
    let mut deep_runs = runs.clone();
    if deepest != slowest {
        let others = climber.climb(deepest, budget.run / slowness).await;
        let other = stack_of(&others);
        if other.is_known() && stack.is_known() && other.order() > stack.order() {
            (stack, deep_runs) = (other, others);
        }
    }
    // Every frame takes a step to push.
    let is_consistent = !time.is_known() || !stack.is_known() || stack.order() <= time.order();
    let is_steep = stack.growth() == Growth::Exponential && time.growth() == Growth::Exponential;
    let time = if is_consistent || is_steep { time } else { Trend::UNKNOWN };
    Study { runs, deep_runs, time, stack, stopped }
}

struct Climber<'a> {
    trials: Trials<'a>,
    budget: Budget,
    /// The runs that have finished, by n.
    made: BTreeMap<i64, Run>,
    stopped: Option<Stopped>,
}

impl Climber<'_> {
    async fn run(&mut self, n: i64, budget: u64) -> Result<Run, Stopped> {
        if let Some(&run) = self.made.get(&n) {
            return Ok(run);
        }
        let run = self.trials.run(n, budget).await?;
        self.made.insert(n, run);
        Ok(run)
    }

    /// The ladders whose runs take most work and go deepest. Powers of two win a near tie.
    async fn choose_ladders(&mut self) -> (Ladder, Ladder) {
        let mut chosen = (Ladder::Powers, Ladder::Powers);
        for exponent in [4, 6, 8] {
            let mut runs = Vec::new();
            for ladder in Ladder::ALL {
                match self.run(ladder.rung(exponent), self.budget.run / 4).await {
                    Ok(run) => runs.push((ladder, run)),
                    Err(stopped) if stopped.is_too_large() && ladder == chosen.0 => {
                        // Either it is steep, or it never ends on powers of two.
                        if exponent > 4 || self.run(2, self.budget.run / 4).await.is_ok() {
                            return chosen;
                        }
                    }
                    Err(_) => {}
                }
            }
            let best = |count: fn(&Run) -> u64| {
                let beats = |a: &Run, b: &Run| count(a) > count(b) + count(b) / 12;
                runs.iter().reduce(|best, next| if beats(&next.1, &best.1) { next } else { best })
            };
            let depth = |run: &Run| run.max_depth as u64;
            let (Some(slowest), Some(deepest)) = (best(Run::work), best(depth)) else { break };
            let is_deeper = depth(&deepest.1) > depth(&slowest.1) + 1;
            chosen = (slowest.0, if is_deeper { deepest.0 } else { slowest.0 });
            if slowest.1.work() + slowest.1.building.work > 1_500 * u64::from(exponent - 2) / 2 {
                break;
            }
        }
        chosen
    }

    /// The runs up `ladder` that cost at most about `budget` each, with strides if it is steep.
    async fn climb(&mut self, ladder: Ladder, budget: u64) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        self.stopped = None;
        for exponent in Ladder::exponents() {
            let n = ladder.rung(exponent);
            let effort = runs.last().map_or(0, |run| run.work() + run.building.work);
            if (exponent > USUAL_REACH && effort > budget / 40) || next_cost(&runs) > budget {
                break;
            }
            match self.run(n, budget).await {
                Ok(run) => runs.extend(Some(run).filter(|_| runs.last() != Some(&run))),
                // A procedure may well need more than a few items.
                Err(Stopped::Failed(..)) if n < 16 && runs.len() < 3 => runs.clear(),
                Err(stopped) => {
                    self.stopped = Some(stopped);
                    break;
                }
            }
        }
        let top = runs.last().map_or(1, Run::n);
        if top > STEEP {
            return runs;
        }
        let stride = [(8, 1), (32, 2)].iter().find(|row| top <= row.0).map_or(6, |row| row.1);
        let by_strides = self.in_strides(stride, stride, 4 * budget, 4 * STEEP).await;
        let reaches = |runs: &[Run]| runs.last().map_or(0, Run::n);
        let is_better = reaches(&by_strides) >= reaches(&runs) || is_exact(&by_strides);
        if is_better && by_strides.len() >= runs.len() { by_strides } else { runs }
    }

    /// Runs for evenly spaced n, until they show an exact polynomial or cost too much.
    async fn in_strides(&mut self, first: i64, stride: i64, budget: u64, last: i64) -> Vec<Run> {
        let mut runs = Vec::new();
        for n in (first..=last).step_by(stride as usize) {
            if next_cost(&runs) > budget || (n > 16 && is_exact(&runs)) {
                break;
            }
            match self.run(n, budget).await {
                Ok(run) => runs.push(run),
                Err(Stopped::Failed(..)) if n < 8 && runs.len() < 3 => runs.clear(),
                Err(stopped) => {
                    self.stopped = Some(stopped);
                    break;
                }
            }
        }
        runs
    }

    /// Runs in strides of the period, if `runs` rise as a high power and those are exact.
    async fn in_periods(&mut self, runs: &[Run]) -> Option<Vec<Run>> {
        let period = self.budget.period?;
        let last = runs.last()?;
        let half = runs.iter().rev().find(|run| run.n <= last.n / 2)?;
        let exponent = (last.work() as f64 / half.work() as f64).ln()
            / (last.n as f64 / half.n.max(1) as f64).ln();
        if exponent < 1.6 || last.n < period {
            return None;
        }
        let runs = self.in_strides(1, period, self.budget.periodic_run, 11 * period).await;
        is_exact(&runs).then_some(runs)
    }
}

/// Whether both parts of the work follow polynomials exactly, one of them above a line.
fn is_exact(runs: &[Run]) -> bool {
    let degree = |count: fn(&Run) -> u64| {
        let points = series(runs, count);
        let is_level = points.iter().skip(1).all(|point| point.1 == points[1].1);
        if is_level { Some(0) } else { exact_degree(&points) }
    };
    degree(Run::steps).zip(degree(|run| run.extra_work)).is_some_and(|(a, b)| a.max(b) >= 2)
}

/// A guess at the work of the next run, which errs low.
fn next_cost(runs: &[Run]) -> u64 {
    let [.., a, b, c] = runs else { return 0 };
    let ratio = |from: &Run, to: &Run| to.work() as f64 / from.work().max(1) as f64;
    // A ratio that is falling is likely to fall as much again.
    let next = ratio(b, c) * (ratio(b, c) / ratio(a, b)).clamp(0.5, 1.0);
    (c.work() as f64 * next * 0.9) as u64
}
