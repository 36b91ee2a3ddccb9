//! The way to a verdict, for a procedure and for a call that the user wrote.

use cinq_machine::code::NodeId;
use cinq_machine::value::Value;
use cinq_syntax::core::{Kind, Variable};

use super::conclude::{doubt, is_telling, measured, obstacle, read, unreached};
use super::definitions::{Definition, Definitions, defined_value};
use super::inputs::{Examples, Maker, Space};
use super::lab::Lab;
use super::reading::{Reading, closure_of};
use super::search::Search;
use super::worst::{self, Case, Worst};
use super::{Obstacle, Verdict};
use crate::measure::trial::Stopped;
use crate::{Error, Location, Trend};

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
