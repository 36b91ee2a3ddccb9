//! `if` and the forms that choose. Clauses are folded in a loop, so there may be any number.

use crate::core::{ExprId, Kind};
use crate::datum::{Datum, Syntax};
use crate::error::SyntaxError;
use crate::expander::Expanded;
use crate::expander::context::{Context, hidden};
use crate::expander::keywords::Use;
use crate::expander::scope::Place;
use crate::source::Span;

pub fn if_form(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    if !matches!(usage.operands.len(), 2 | 3) {
        return Err(usage.malformed());
    }
    let children = cx.expressions(usage.operands)?;
    Ok(cx.arena.add(Kind::If, children, usage.span))
}

/// `when` and `unless`.
pub fn when(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let [test, body @ ..] = usage.operands else { return Err(usage.malformed()) };
    let mut children = vec![cx.expression(test)?];
    if usage.keyword.name == "unless" {
        children.push(cx.leaf(Kind::Unspecified, usage.span));
    }
    children.push(cx.body(body, usage.span)?);
    Ok(cx.arena.add(Kind::If, children, usage.span))
}

pub fn and(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let mut tests = cx.expressions(usage.operands)?;
    let last = tests.pop().unwrap_or_else(|| cx.literal(Datum::Boolean(true), usage.span));
    Ok(tests.into_iter().rfold(last, |rest, test| {
        let failure = cx.literal(Datum::Boolean(false), usage.span);
        cx.arena.add(Kind::If, vec![test, rest, failure], usage.span)
    }))
}

pub fn or(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let alternatives = cx.expressions(usage.operands)?;
    Ok(match alternatives[..] {
        [] => cx.literal(Datum::Boolean(false), usage.span),
        [only] => only,
        _ => cx.arena.add(Kind::Or, alternatives, usage.span),
    })
}

/// A clause's test, what follows it, and whether it is the `else` clause.
fn clause<'a>(
    cx: &Context,
    usage: &Use<'a>,
    index: usize,
) -> Expanded<(&'a Syntax, &'a [Syntax], bool)> {
    let clause = &usage.operands[index];
    let (test, body) =
        usage.list(clause)?.split_first().ok_or_else(|| usage.malformed_at(clause))?;
    let is_else = cx.is_keyword(test, "else");
    if is_else && index + 1 < usage.operands.len() {
        let message = format!("`else` must be the last clause of `{}`", usage.keyword.name);
        return Err(SyntaxError::new(message, &clause.span).into());
    }
    Ok((test, body, is_else))
}

fn has_arrow(cx: &Context, body: &[Syntax]) -> bool {
    body.first().is_some_and(|first| cx.is_keyword(first, "=>"))
}

/// The call that `=> receiver` makes with the value at `place`.
fn receive(cx: &mut Context, usage: &Use, body: &[Syntax], place: Place) -> Expanded<ExprId> {
    let [_, receiver] = body else { return Err(usage.malformed_at(&body[0])) };
    let children = vec![cx.expression(receiver)?, cx.reference(place, usage.span)];
    Ok(cx.arena.add(Kind::Application, children, usage.span))
}

pub fn cond(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let span = usage.span;
    // Each link lacks its last child, which is the rest of the chain.
    let mut chain: Vec<(Kind, Vec<ExprId>)> = Vec::new();
    let mut rest = None;
    for index in 0..usage.operands.len() {
        let (test, body, is_else) = clause(cx, usage, index)?;
        if is_else {
            rest = Some(cx.body(body, span)?);
            break;
        }
        let test = cx.expression(test)?;
        if body.is_empty() {
            chain.push((Kind::Or, vec![test]));
        } else if has_arrow(cx, body) {
            chain.push((Kind::Let(vec![hidden("test")]), vec![test]));
            let place = cx.scopes.open_hidden();
            chain.push((
                Kind::If,
                vec![cx.reference(place, span), receive(cx, usage, body, place)?],
            ));
        } else {
            chain.push((Kind::If, vec![test, cx.body(body, span)?]));
        }
    }
    for (kind, mut children) in chain.into_iter().rev() {
        match kind {
            Kind::Let(_) => cx.scopes.close(),
            Kind::Or if rest.is_none() => rest = Some(cx.leaf(Kind::Unspecified, span)),
            _ => {}
        }
        children.extend(rest);
        rest = Some(cx.arena.add(kind, children, span));
    }
    Ok(rest.unwrap_or_else(|| cx.leaf(Kind::Unspecified, span)))
}

pub fn case(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let key = cx.expression(usage.operands.first().ok_or_else(|| usage.malformed())?)?;
    let span = usage.span;
    let clauses = (1..usage.operands.len()).map(|index| clause(cx, usage, index));
    let clauses = clauses.collect::<Expanded<Vec<_>>>()?;
    // Racket compares with `equal?`, where `case-ctx` uses `eqv?`.
    let by_contents = cx.dialect().case_by_contents
        && clauses.iter().filter_map(|clause| clause.0.as_list()).flatten().any(has_contents);
    let keeps_key = by_contents || clauses.iter().any(|(_, body, _)| has_arrow(cx, body));
    let kept = keeps_key.then(|| cx.scopes.open_hidden());
    let (mut choices, mut children) = (Vec::new(), Vec::new());
    for (data, body, is_else) in clauses {
        if !is_else {
            let data = usage.list(data)?.iter().map(|datum| cx.quoted(datum));
            choices.push(data.collect::<Expanded<_>>()?);
        }
        children.push(match kept {
            Some(place) if has_arrow(cx, body) => receive(cx, usage, body, place)?,
            _ => cx.body(body, span)?,
        });
    }
    let choice = match kept {
        Some(place) if by_contents => search(cx, place, choices, children, span),
        _ => {
            children.insert(0, kept.map_or(key, |place| cx.reference(place, span)));
            cx.arena.add(Kind::Case(choices), children, span)
        }
    };
    if !keeps_key {
        return Ok(choice);
    }
    cx.scopes.close();
    Ok(cx.arena.add(Kind::Let(vec![hidden("key")]), vec![key, choice], span))
}

fn has_contents(datum: &Syntax) -> bool {
    match datum.datum {
        Datum::String(_) | Datum::Bytes(_) | Datum::Dotted(_) | Datum::Vector(_) => true,
        Datum::Prefixed(..) | Datum::Regexp(_) => true,
        _ => datum.as_list().is_some_and(|items| !items.is_empty()),
    }
}

/// The `if`s that look for the key at `place` in each clause's data. A spare branch is the `else`.
fn search(
    cx: &mut Context,
    place: Place,
    choices: Vec<Vec<Syntax>>,
    mut branches: Vec<ExprId>,
    span: &Span,
) -> ExprId {
    let otherwise = branches.split_off(choices.len()).pop();
    let otherwise = otherwise.unwrap_or_else(|| cx.leaf(Kind::Unspecified, span));
    choices.into_iter().zip(branches).rfold(otherwise, |rest, (data, branch)| {
        let data = Kind::Constant(Syntax::list(data, span));
        let operands = vec![cx.reference(place, span), cx.leaf(data, span)];
        let test = cx.call("member", operands, span);
        cx.arena.add(Kind::If, vec![test, branch, rest], span)
    })
}
