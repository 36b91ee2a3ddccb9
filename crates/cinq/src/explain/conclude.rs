//! Putting the reading and the measurements together, and doubting each by the other.

use cinq_machine::code::NodeId;

use super::activations::Summary;
use super::lab::Lab;
use super::library::Cost;
use super::reading::{Manner, Meaning, Reading};
use super::search::Search;
use super::worst::Worst;
use super::{Basis, Costly, Obstacle, Shape, Verdict, heap};
use crate::measure::fit::keeps_rising;
use crate::measure::study::series;
use crate::measure::trial::Stopped;
use crate::view::WIDTH;
use crate::{CallBy, Growth, Process, Run, Trend};

/// The most work of a run that is watched call by call.
const WATCHED: u64 = 40_000;

/// Whether the runs say anything. A loop that never went round more has probably not met the right
/// input, unless the procedure itself bounds it.
pub(super) fn is_telling(worst: &Worst, reading: &Reading, search: &Search) -> bool {
    if worst.slowest.study.time != Trend::BOUNDED || !reading.loops() {
        return true;
    }
    let all_ran = reading.loop_edges().all(|edge| search.reached.contains_key(&edge.site));
    let is_own = reading.loop_edges().any(|edge| reading.is_own(edge.site));
    let is_uniform = search.candidates.iter().all(|it| it.work == search.candidates[0].work);
    all_ran && !search.has_endless && (is_uniform || (!is_own && reading.passes_constant()))
}

/// What the study of the worst input shows.
pub(super) async fn measured(
    lab: &Lab<'_>,
    verdict: &mut Verdict,
    reading: Option<&Reading<'_>>,
    worst: Worst,
) {
    let Worst { slowest, deepest } = worst;
    let (deep, runs) = (deepest.as_ref().unwrap_or(&slowest), &slowest.study.runs);
    let is_rising = keeps_rising(&series(&deep.study.deep_runs, |run| run.max_depth as u64));
    verdict.process = match deep.study.stack.growth() {
        Growth::Constant => Process::Iterative,
        Growth::Unknown if !is_rising && !reading.is_some_and(Reading::piles) => Process::Unknown,
        _ => Process::Recursive,
    };
    (verdict.time, verdict.stack) = (slowest.study.time.clone(), deep.study.stack.clone());
    let is_constant = verdict.time == Trend::BOUNDED;
    let trials = lab.trials(&slowest.call);
    let large = runs[1..].iter().rfind(|run| run.work() <= WATCHED).unwrap_or(&runs[1]);
    let is_far =
        |run: &&Run| run.n < large.n && (run.n <= large.n / 4 || run.work() <= large.work() / 4);
    let small = runs.iter().rfind(is_far).unwrap_or(&runs[0]);
    let (mut small_calls, mut large_calls) = Default::default();
    if !is_constant {
        small_calls = Summary::of(trials, small.n, 25 * WATCHED).await.unwrap_or_default();
        large_calls = Summary::of(trials, large.n, 25 * WATCHED).await.unwrap_or_default();
    }
    let is_own = |site| reading.is_some_and(|reading| reading.is_own(site));
    verdict.costly = large_calls.costly(&small_calls, is_own).map(|(site, is_repeated)| {
        let (call, operator) =
            (lab.machine.expr(site), lab.machine.expr(lab.core().code[site].first));
        let (text, operator) = (call.abbreviated(WIDTH), operator.abbreviated(WIDTH));
        Costly { text, location: call.location(), operator, is_repeated }
    });
    let steps_grow = large.steps > small.steps && !is_constant;
    let forks =
        large_calls.forks_more_than(&small_calls) || reading.is_some_and(|it| it.branches(true));
    verdict.shape = match verdict.process {
        Process::Iterative if steps_grow || reading.is_some_and(Reading::loops) => Shape::Iteration,
        Process::Iterative => Shape::NoLoop,
        Process::Recursive if forks => Shape::TreeRecursion,
        Process::Recursive => Shape::LinearRecursion,
        _ => Shape::Unknown,
    };
    verdict.heap = if is_constant { Trend::BOUNDED } else { heap::growth(trials, runs).await };
    if verdict.heap.is_at_most(verdict.time.growth()) == Some(false) {
        verdict.heap = Trend::UNKNOWN;
    }
    verdict.obstacle = match slowest.study.stopped {
        _ if verdict.time.is_known() && verdict.stack.is_known() => None,
        Some(Stopped::Failed(error, _)) if runs.len() < 8 => {
            Some(Obstacle::Fails(slowest.text.clone(), error))
        }
        _ if runs.len() < 6 => Some(Obstacle::TooFewRuns),
        _ => Some(Obstacle::Irregular),
    };
    (verdict.basis, verdict.deepest_call) = (Basis::Measured, deepest.map(|case| case.text));
    (verdict.call, verdict.runs) = (Some(slowest.text), slowest.study.runs);
    verdict.sizes = if is_constant { Vec::new() } else { slowest.sizes };
}

/// A recursive or costly call in the procedure's definition that no input has reached.
pub(super) fn unreached(reading: &Reading, search: &Search) -> Option<NodeId> {
    let recursive = reading.loop_edges().map(|edge| edge.site).filter(|&it| reading.is_own(it));
    let mut sites = recursive.chain(reading.costly_sites().into_iter().map(|site| site.0));
    sites.find(|site| !search.reached.contains_key(site))
}

/// Takes back what a call that no input reached could overturn.
pub(super) fn doubt(lab: &Lab, verdict: &mut Verdict, reading: &Reading, search: &Search) {
    let is_unreached = |site: &NodeId| !search.reached.contains_key(site);
    let waited = reading.loop_edges().filter(|edge| edge.manner == Manner::Waited);
    let deep =
        waited.map(|edge| edge.site).find(is_unreached).filter(|_| verdict.stack == Trend::BOUNDED);
    let own: Vec<NodeId> =
        reading.loop_edges().map(|it| it.site).filter(|&it| reading.is_own(it)).collect();
    let idle = own.first().copied().filter(|_| own.iter().all(is_unreached));
    let at_most = |bound| verdict.time.is_at_most(bound) == Some(true);
    let could_tell =
        |site: &(NodeId, bool)| at_most(if site.1 { Growth::Linearithmic } else { Growth::Sqrt });
    let costly =
        reading.costly_sites().into_iter().filter(could_tell).map(|it| it.0).find(is_unreached);
    let Some(site) = deep.or(idle).or(costly) else { return };
    if deep.is_some() {
        (verdict.process, verdict.shape, verdict.stack) =
            (Process::Unknown, Shape::Unknown, Trend::UNKNOWN);
    }
    (verdict.time, verdict.heap, verdict.costly) = (Trend::UNKNOWN, Trend::UNKNOWN, None);
    verdict.obstacle = Some(Obstacle::Unreached(lab.machine.expr(site).location()));
}

/// What the code alone shows.
pub(super) fn read(lab: &Lab, verdict: &mut Verdict, reading: &Reading) {
    let is_lazy = matches!(lab.machine.call_by(), CallBy::Name | CallBy::Need);
    let is_open =
        reading.exits().any(|it| !matches!(it.callee, Meaning::Library(_) | Meaning::Parameter));
    let piles = reading.piles() || (reading.loops() && !lab.machine.has_tail_calls());
    (verdict.process, verdict.shape) = match () {
        () if piles && reading.branches(false) => (Process::Recursive, Shape::TreeRecursion),
        () if piles || reading.uses(Cost::Piles) => (Process::Recursive, Shape::LinearRecursion),
        // Delayed operands can pile up where no call does.
        () if reading.uses(Cost::Unknown) || (is_lazy && reading.loops()) => return,
        () if reading.loops() => (Process::Iterative, Shape::Iteration),
        () if is_open => return,
        () => (Process::Iterative, Shape::NoLoop),
    };
    if verdict.process == Process::Iterative && !is_open {
        verdict.stack = Trend::BOUNDED;
    }
    if !reading.is_costly() {
        (verdict.time, verdict.heap) = (Trend::BOUNDED, Trend::BOUNDED);
    }
}

/// Why the search found no input that says anything.
pub(super) fn obstacle(reading: &Reading, search: &Search) -> Obstacle {
    match (reading.missing(), &search.failure) {
        (Some(name), _) => Obstacle::Missing(name.to_owned()),
        _ if search.needs_outside => Obstacle::NeedsOutside,
        _ if search.candidates.iter().any(|candidate| candidate.complexity > 0) => {
            Obstacle::NothingGrows
        }
        _ if search.has_endless && search.candidates.is_empty() => {
            search.limit.map_or(Obstacle::Endless, Obstacle::Limit)
        }
        (_, Some((input, _, error))) if !input.is_empty() || search.candidates.is_empty() => {
            Obstacle::Fails(search.space.text(input), error.clone())
        }
        _ => Obstacle::NoInput,
    }
}
