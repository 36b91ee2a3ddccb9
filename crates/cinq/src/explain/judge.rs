//! Putting the reading and the measurements together, and doubting each by the other.

use cinq_machine::code::NodeId;
use cinq_machine::value::Value;
use cinq_syntax::core::{Kind, Variable};

use super::activations::Summary;
use super::definitions::{Definition, Definitions, defined_value};
use super::inputs::{Examples, Maker, Space};
use super::lab::Lab;
use super::library::Cost;
use super::reading::{Manner, Meaning, Reading, closure_of};
use super::search::Search;
use super::worst::{self, Case, Worst};
use super::{Basis, Costly, Obstacle, Shape, Verdict, heap};
use crate::measure::fit::keeps_rising;
use crate::measure::study::series;
use crate::measure::trial::Stopped;
use crate::view::WIDTH;
use crate::{CallBy, Error, Growth, Location, Process, Trend};

/// The most work of a run that is watched call by call.
const WATCHED: u64 = 40_000;

/// The verdict on a procedure, for the worst input that can be found.
pub(super) async fn procedure(
    lab: &Lab<'_>,
    definition: &Definition,
    examples: &Examples,
) -> Verdict {
    let value = definition.value_in(&lab.machine).unwrap_or_default();
    let reading = Reading::of(&lab.machine, value, &definition.span);
    let mut maker = Maker::new(lab, definition, value, examples).await;
    let mut words = [vec![definition.name.to_string()], maker.names.clone()].concat();
    if maker.has_rest {
        words.insert(words.len() - 1, ".".into());
    }
    let mut verdict = Verdict::blank(&definition.name, format!("({})", words.join(" ")));
    verdict.location = Some(Location(definition.span.clone()));
    verdict.replaced_at = definition.replaced.as_ref().map(|later| Location(later.0.clone()));
    verdict.recursive_calls = reading.recursive_calls();

    let (mut search, mut found) = investigate(lab, &reading, &maker, value).await;
    if let Some(worst) = &found
        && worst::minds_magnitude(lab, &search, &worst.slowest).await
    {
        maker.has_small_items = true;
        (search, found) = investigate(lab, &reading, &maker, value).await;
    }
    match found.filter(|worst| is_telling(worst, &reading, &search)) {
        Some(worst) => {
            measured(lab, &mut verdict, Some(&reading), worst).await;
            doubt(lab, &mut verdict, &reading, &search);
        }
        None => {
            read(lab, &mut verdict, &reading);
            verdict.obstacle = (!verdict.time.is_known()).then(|| obstacle(&reading, &search));
        }
    }
    if let Some(space) = maker.stream_calls().filter(|_| reading.delays_loop())
        && let (_, Some(worst)) = explore(lab, &reading, space).await
    {
        let mut stream = Verdict::blank(&verdict.name, worst.slowest.text.clone());
        measured(lab, &mut stream, None, worst).await;
        verdict.stream = Some(Box::new(stream));
    }
    verdict
}

/// The verdict on a call that the user wrote.
pub(super) async fn call(
    lab: &Lab<'_>,
    text: &str,
    definitions: &Definitions,
) -> Result<Verdict, Error> {
    let (core, call) = (lab.core(), lab.parse(text)?);
    let operator = call.form().and_then(|form| {
        let operator = |&it: &usize| form.exprs[it].children.first().copied();
        let is_call = |it: &usize| matches!(form.exprs[*it].kind, Kind::Application);
        let mut operators =
            std::iter::successors(Some(form.root), |it| operator(it).filter(|_| is_call(it)));
        match &form.exprs[operators.find(|it| !is_call(it))?].kind {
            Kind::Variable(Variable::Global(global)) => Some(global.name.clone()),
            _ => None,
        }
    });
    let heading = cinq_syntax::reader::one_line(text);
    let mut verdict = Verdict::blank(operator.as_deref().unwrap_or(&heading), heading.clone());
    let definition = operator.and_then(|name| {
        let definition = definitions.named(&lab.machine, &name)?;
        definition.value_in(&lab.machine).map(|value| (definition.span, value))
    });
    let reading = definition.as_ref().map(|(span, value)| Reading::of(&lab.machine, *value, span));
    verdict.location = definition.map(|(span, _)| Location(span));
    verdict.recursive_calls = reading.as_ref().map(Reading::recursive_calls).unwrap_or_default();

    let mut obstacle = Obstacle::NoInput;
    if call.has_variable() {
        let globals =
            call.form().into_iter().flat_map(|form| &form.exprs).filter_map(|it| match &it.kind {
                Kind::Variable(Variable::Global(global)) => defined_value(core, &global.name),
                _ => None,
            });
        let data = reading.iter().flat_map(|reading| reading.data().iter().copied());
        let period = worst::period(core, data.chain(globals), text);
        let mut case = Case::given(lab, text, call.with_operands_first(), period).await;
        if case.study.runs.len() >= 2 {
            measured(lab, &mut verdict, reading.as_ref(), Worst { slowest: case, deepest: None })
                .await;
            return Ok(verdict);
        }
        obstacle = match case.study.stopped.take() {
            Some(Stopped::Failed(error, _)) => Obstacle::Fails(heading, error),
            Some(Stopped::ReadsInput | Stopped::Exits) => Obstacle::NeedsOutside,
            Some(Stopped::Limit(error)) => Obstacle::Limit(error.kind()),
            _ => Obstacle::Endless,
        };
    }
    reading.inspect(|reading| read(lab, &mut verdict, reading));
    (verdict.time, verdict.heap, verdict.obstacle) =
        (Trend::UNKNOWN, Trend::UNKNOWN, Some(obstacle));
    Ok(verdict)
}

/// Searches the calls of a procedure. If its loop is in the procedure that it returns, they go on
/// to call that one.
async fn investigate<'a>(
    lab: &'a Lab<'a>,
    reading: &Reading<'_>,
    maker: &Maker<'_>,
    value: Value,
) -> (Search<'a>, Option<Worst>) {
    let names = |layer, position| inner_name(lab, value, layer, position);
    if reading.delays_loop()
        && !reading.loops()
        && maker.stream_calls().is_none()
        && let Some(space) = maker.curried_calls(names)
        && let (search, Some(worst)) = explore(lab, reading, space).await
        && worst.slowest.study.time != Trend::BOUNDED
    {
        return (search, Some(worst));
    }
    if reading.is_costly() {
        return explore(lab, reading, maker.calls()).await;
    }
    let mut search = Search::new(lab, maker.calls());
    search.find_any().await;
    let found = worst::find(lab, &search, None).await;
    (search, found)
}

async fn explore<'a>(
    lab: &'a Lab<'a>,
    reading: &Reading<'_>,
    space: Space,
) -> (Search<'a>, Option<Worst>) {
    let period = worst::period(lab.core(), reading.data().iter().copied(), "");
    let mut search = Search::new(lab, space);
    search.explore(false).await;
    let is_promising = search.best(|score| score.ratio).is_some() && search.limit.is_none();
    if is_promising && unreached(reading, &search).is_none() {
        let found = worst::find(lab, &search, period).await;
        if found.as_ref().is_some_and(|worst| worst.slowest.study.time != Trend::BOUNDED) {
            return (search, found);
        }
    }
    search.explore(true).await;
    if search.candidates.is_empty() && search.has_endless {
        search.be_patient().await;
    }
    let found = worst::find(lab, &search, period).await;
    (search, found)
}

/// The name of a parameter of the `lambda` that is `layer` deep inside the procedure `value`.
fn inner_name(lab: &Lab, value: Value, layer: usize, position: usize) -> String {
    let code = &lab.core().code;
    let inner = |&lambda: &NodeId| {
        let mut nodes = super::reading::body(code, lambda).into_iter();
        nodes.find(|&node| matches!(code[node].kind, cinq_machine::code::Kind::Lambda(_)))
    };
    let lambda =
        std::iter::successors(closure_of(lab.core(), value).map(|it| it.0), inner).nth(layer);
    let binder = lambda.and_then(|lambda| code.detail(lambda).binders.get(position));
    binder.map_or("its result's argument".into(), |binder| binder.name.to_string())
}

/// Whether the runs say anything. A loop that never went round more has probably not met the right
/// input, unless the procedure itself bounds it.
fn is_telling(worst: &Worst, reading: &Reading, search: &Search) -> bool {
    if worst.slowest.study.time != Trend::BOUNDED || !reading.loops() {
        return true;
    }
    let all_ran = reading.loop_edges().all(|edge| search.reached.contains_key(&edge.site));
    let is_own = reading.loop_edges().any(|edge| reading.is_own(edge.site));
    let is_uniform = search.candidates.iter().all(|it| it.work == search.candidates[0].work);
    all_ran && !search.has_endless && (is_uniform || (!is_own && reading.passes_constant()))
}

async fn measured(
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
    let is_far = |run: &&crate::Run| {
        run.n < large.n && (run.n <= large.n / 4 || run.work() <= large.work() / 4)
    };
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
fn unreached(reading: &Reading, search: &Search) -> Option<NodeId> {
    let recursive = reading.loop_edges().map(|edge| edge.site).filter(|&it| reading.is_own(it));
    let mut sites = recursive.chain(reading.costly_sites().into_iter().map(|site| site.0));
    sites.find(|site| !search.reached.contains_key(site))
}

/// Takes back what a call that no input reached could overturn.
fn doubt(lab: &Lab, verdict: &mut Verdict, reading: &Reading, search: &Search) {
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
fn read(lab: &Lab, verdict: &mut Verdict, reading: &Reading) {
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

fn obstacle(reading: &Reading, search: &Search) -> Obstacle {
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
