//! `match`. A clause becomes `(if (and test …) (let (binding …) body …) next-clause)`, so its body
//! is a tail position, and no procedure is made for what comes next.

mod pattern;
mod sequence;

use crate::datum::{Datum, Syntax};
use crate::expander::Expanded;
use crate::expander::context::{Context, compose};
use crate::expander::forms::arguments::is_keyword;
use crate::expander::keywords::Use;
use crate::source::Span;
use pattern::Matcher;

pub const SHAPE: &str = "(value …) ((pattern …) body …) …";

/// `(match value (pattern body …) …)`.
pub fn match_one(cx: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let [value, clauses @ ..] = usage.operands else { return Err(usage.malformed()) };
    let clauses = clauses.iter().map(|clause| match clause.as_list() {
        Some(parts @ [_, _, ..]) => Ok(parts.split_at(1)),
        _ => Err(usage.malformed_at(clause)),
    });
    let (who, clauses) =
        (&usage.form.items_and_tail().0[0], clauses.collect::<Expanded<Vec<_>>>()?);
    choose(cx, usage, who, std::slice::from_ref(value), &clauses)
}

/// `(%match who (value …) ((pattern …) body …) …)`, on which the rest of the family is built.
pub fn clauses(cx: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let [who, values, clauses @ ..] = usage.operands else { return Err(usage.malformed()) };
    // `define/match` hands over its parameters, with their keywords.
    let values: &Vec<Syntax> =
        &usage.list(values)?.iter().filter(|value| !is_keyword(value)).cloned().collect();
    let clauses = clauses.iter().map(|clause| match clause.as_list() {
        Some([patterns, body @ ..]) if usage.list(patterns)?.len() == values.len() => {
            Ok((usage.list(patterns)?, body))
        }
        _ => Err(usage.malformed_at(clause)),
    });
    choose(cx, usage, who, values, &clauses.collect::<Expanded<Vec<_>>>()?)
}

/// `(match-define pattern value)`.
pub fn define(cx: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let [pattern, value] = usage.operands else { return Err(usage.malformed()) };
    let span = usage.span;
    let mut matcher = Matcher::new(cx, span);
    matcher.pattern(pattern, value)?;
    let names: Vec<Syntax> = matcher.bound.into_iter().map(|(name, _)| name).collect();
    let body = [compose("values", names.clone(), span)];
    let (who, clause) = (&usage.form.items_and_tail().0[0], (&usage.operands[..1], &body[..]));
    let values = choose(cx, usage, who, &usage.operands[1..], &[clause])?;
    Ok(compose("define-values", [Syntax::list(names, span), values], span))
}

fn choose(
    cx: &mut Context,
    usage: &Use,
    who: &Syntax,
    values: &[Syntax],
    clauses: &[(&[Syntax], &[Syntax])],
) -> Expanded<Syntax> {
    let span = usage.span;
    let subjects: Vec<Syntax> = values.iter().map(|_| cx.fresh("subject", span)).collect();
    let complaint = [&[quoted(who, span)], &subjects[..]].concat();
    let mut next = compose("racket/match::%no-match", complaint, span);
    for &(patterns, mut body) in clauses.iter().rev() {
        // `(=> name)` names a procedure that goes on with the next clause.
        let mut escape = None;
        if let Some((("=>", [name]), rest)) =
            body.split_first().and_then(|(first, rest)| Some((first.as_tagged()?, rest)))
        {
            let retry = cx.fresh("next", span);
            let rest_of_match =
                std::mem::replace(&mut next, Syntax::list(vec![retry.clone()], span));
            (escape, body) = (Some((name, retry, procedure(&[], rest_of_match, span))), rest);
        }
        let mut matcher = Matcher::new(cx, span);
        for (pattern, subject) in patterns.iter().zip(&subjects) {
            matcher.pattern(pattern, subject)?;
        }
        while let [keyword, test, rest @ ..] = body
            && keyword.is_named("#:when")
        {
            matcher.tests.push(matcher.with_variables(test));
            body = rest;
        }
        if body.is_empty() {
            return Err(usage.malformed_at(patterns.first().unwrap_or(usage.form)));
        }
        matcher
            .bound
            .extend(escape.iter().map(|(name, retry, _)| ((*name).clone(), retry.clone())));
        let success = bind(&matcher.bound, body, span);
        next = matcher.finish(success, next);
        if let Some((_, retry, rest_of_match)) = escape {
            next = bind(&[(retry, rest_of_match)], &[next], span);
        }
        cx.check_size(next.summary().size as usize, span)?;
    }
    let bindings: Vec<_> = subjects.into_iter().zip(values.iter().cloned()).collect();
    Ok(bind(&bindings, &[next], span))
}

fn bind(bindings: &[(Syntax, Syntax)], body: &[Syntax], span: &Span) -> Syntax {
    let pairs =
        bindings.iter().map(|(name, value)| Syntax::list(vec![name.clone(), value.clone()], span));
    compose("let", [&[Syntax::list(pairs.collect(), span)], body].concat(), span)
}

fn procedure(parameters: &[Syntax], body: Syntax, span: &Span) -> Syntax {
    compose("%lambda", [Syntax::list(parameters.to_vec(), span), body], span)
}

fn quoted(datum: &Syntax, span: &Span) -> Syntax {
    compose("quote", [datum.clone()], span)
}

fn falsehood(span: &Span) -> Syntax {
    Syntax::new(Datum::Boolean(false), span)
}
