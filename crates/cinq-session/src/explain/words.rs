//! The wording of verdicts.

use cinq::{Basis, ErrorKind, Growth, Obstacle, Problem, Process, Shape, SizeKind, Trend, Verdict};

use super::{Mark, MarkKind, Place, Remark};
use crate::ending::limit_option;
use crate::text::grouped;

/// An order of growth as a table shows it, such as `n²` or `1.62^n`.
pub fn growth_cell(trend: &Trend) -> String {
    match (trend.growth(), trend.degree(), trend.base()) {
        (_, Some(degree), _) => format!("n^{degree}"),
        (_, _, Some(base)) => format!("{}^n", (base * 100.0).round() / 100.0),
        (Growth::Logarithmic, ..) => "log n".into(),
        (Growth::Sqrt, ..) => "√n".into(),
        (Growth::Linear, ..) => "n".into(),
        (Growth::Linearithmic, ..) => "n log n".into(),
        (Growth::Quadratic, ..) => "n²".into(),
        (Growth::Cubic, ..) => "n³".into(),
        (Growth::Factorial, ..) => "n!".into(),
        (growth, ..) => growth.name().into(),
    }
}

pub(super) fn summary(verdict: &Verdict) -> String {
    let mut parts = vec![match verdict.shape() {
        Shape::Unknown => "process unknown".to_owned(),
        shape => shape.name().to_owned(),
    }];
    let measures = [("time", verdict.time()), ("stack", verdict.stack())];
    let is_read = verdict.basis() == Basis::Read;
    for (name, trend) in
        measures.into_iter().filter(|it| !is_read || it.1.growth() != Growth::Unknown)
    {
        parts.push(format!("{name} {}", growth_cell(trend)));
    }
    parts.extend(
        (is_read && verdict.shape() != Shape::Unknown).then(|| "read, not measured".into()),
    );
    parts.join(" · ")
}

pub(super) fn size(verdict: &Verdict) -> Option<String> {
    let phrase = |same: &[cinq::Size]| {
        let names: Vec<&str> = same.iter().map(|size| size.parameter.as_str()).collect();
        let (plain, of) = (names.join(" and "), names.join(" and of "));
        match same[0].kind {
            SizeKind::Length => format!("the length of {of}"),
            SizeKind::Side => format!("the rows and columns of {of}"),
            SizeKind::BalancedNodes => format!("the nodes of {of}, balanced"),
            SizeKind::Levels => format!("the depth of {of}"),
            SizeKind::Contents => format!("the items in {plain}"),
            _ => plain,
        }
    };
    let phrases: Vec<String> =
        verdict.sizes().chunk_by(|a, b| a.kind == b.kind).map(phrase).collect();
    (!phrases.is_empty()).then(|| phrases.join(", and "))
}

pub(super) fn marks(verdict: &Verdict) -> Vec<Mark> {
    let call = |call: &cinq::RecursiveCall| {
        let (kind, label) = match &call.waiting {
            _ if call.is_delayed => {
                (MarkKind::DelayedCall, "put off until its value is needed".into())
            }
            Some(waiting) => {
                (MarkKind::WaitingCall, format!("not a tail call: {waiting} waits for it"))
            }
            None => (MarkKind::TailCall, "a tail call: nothing waits for it".into()),
        };
        Mark { kind, label, place: Place::of(&call.location) }
    };
    let costly = verdict.costly().map(|costly| {
        let effect = match verdict.time().growth() {
            Growth::Unknown => String::new(),
            _ => format!(": that is the {}", growth_cell(verdict.time())),
        };
        let when = if costly.is_repeated { ", on every round" } else { "" };
        let label = format!("{} takes longer as n grows{when}{effect}", costly.operator);
        Mark { kind: MarkKind::Costly, label, place: Place::of(&costly.location) }
    });
    verdict.recursive_calls().iter().map(call).chain(costly).collect()
}

pub(super) fn notes(verdict: &Verdict) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(later) = verdict.replaced_at() {
        notes.push(format!("The definition on line {} replaces this one.", later.line()));
    }
    let waits = verdict.recursive_calls().iter().any(|call| call.waiting.is_some());
    match (verdict.process(), verdict.basis()) {
        (Process::Recursive, _) if !waits => {
            notes.push(
                "The stack grows inside a procedure that it calls, or a value that it forces."
                    .into(),
            );
        }
        (Process::Iterative, Basis::Measured) if waits && verdict.shape() != Shape::NoLoop => {
            notes.push("A call waits, but such calls did not pile up as n grew.".into());
        }
        _ => {}
    }
    if let Some((stream, call)) = verdict.stream().and_then(|it| Some((it, it.call()?))) {
        let (time, stack) = (growth_cell(stream.time()), growth_cell(stream.stack()));
        notes.push(format!("To take n items from its stream, as {call} does, the time is {time} and the stack {stack}."));
    }
    if let Some(deepest) = verdict.deepest_call() {
        notes.push(format!("The stack is deepest on another input: {deepest}."));
    }
    if !matches!(verdict.heap().growth(), Growth::Constant | Growth::Unknown) {
        notes.push(format!("What it holds on the heap grows as {}.", growth_cell(verdict.heap())));
    }
    notes
}

pub(super) fn why_unknown(verdict: &Verdict) -> Option<String> {
    let name = verdict.name();
    let own_call = format!("Give a call in n of your own, with --call '({name} …)'.");
    let reach = verdict.runs().last().map_or(0, cinq::Run::n);
    let depth = "To choose the values of n yourself, use cinq depth with --call and --for.";
    Some(match verdict.obstacle()? {
        Obstacle::Fails(call, error) => format!("{call} fails: {}. {own_call}", error.message().trim_end_matches('.')),
        Obstacle::Endless => format!("No trial came to an end. Look for its base case with cinq step, or give a call that ends, with --call '({name} …)'."),
        Obstacle::Limit(kind) => format!("No trial came to an end before {}. {own_call}", limit_phrase(*kind)),
        Obstacle::NeedsOutside => "It reads input or exits, which a trial cannot do. Name a procedure that it calls, or use --call on one.".into(),
        Obstacle::Missing(helper) => format!("It calls {helper}, which is not defined. Define that or load its file, and run cinq explain again."),
        Obstacle::NothingGrows => format!("No input that was tried made it repeat more as n grew. {own_call}"),
        Obstacle::Unreached(place) => format!("No input reached the call on line {}, which could change the verdict. {own_call}", place.line()),
        Obstacle::TooFewRuns => format!("Only the runs up to n = {} ended within the budget and the limits. {depth}", grouped(reach)),
        Obstacle::Irregular => format!("The runs up to n = {} follow none of the usual orders of growth. {depth}", grouped(reach)),
        _ => format!("It was given nothing that grows with n. {own_call}"),
    })
}

fn limit_phrase(kind: ErrorKind) -> String {
    let option = limit_option(kind).unwrap_or_default();
    match kind {
        ErrorKind::MemoryLimit => {
            format!("the limit on memory ({option}) or on the size of a number")
        }
        _ => format!("the limit of {option}"),
    }
}

pub(super) fn remark(problem: &Problem) -> Remark {
    let (kind, message, location) = match problem {
        Problem::Failed(error) => {
            ("failed", format!("a top-level form fails: {}", error.message()), error.location())
        }
        Problem::Unfinished(place, limit) => {
            let cause = limit.map_or("did not end within its budget".into(), |it| {
                format!("met {}", limit_phrase(it))
            });
            ("unfinished", format!("this form {cause}, so it was given up"), Some(place))
        }
        Problem::ReadsInput(place) => {
            ("reads-input", "this form reads input, so it was given up".into(), Some(place))
        }
        Problem::Redefined(name, places) => {
            let lines: Vec<String> =
                places.iter().take(12).map(|it| it.line().to_string()).collect();
            let more = if places.len() > lines.len() { ", …" } else { "" };
            let (count, lines) = (places.len(), lines.join(", "));
            let message = format!(
                "{name} is defined {count} times (lines {lines}{more}); callers get the last"
            );
            ("redefined", message, places.last())
        }
        _ => ("failed", "a question could not be answered".into(), None),
    };
    Remark { kind, message, place: location.map(Place::of) }
}
