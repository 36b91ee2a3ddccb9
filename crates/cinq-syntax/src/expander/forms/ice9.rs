//! Guile's `match`, whose patterns are translated into Racket's.

use super::record::symbol;
use crate::datum::{Alias, Datum, Syntax};
use crate::dialect::Prelude;
use crate::expander::Expanded;
use crate::expander::context::{Context, compose};
use crate::expander::keywords::Use;

pub fn match_form(cx: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let (value, clauses) = usage.operands.split_first().ok_or_else(|| usage.malformed())?;
    let mut operands = vec![value.clone()];
    for clause in clauses {
        let (first, body) = usage.list(clause)?.split_first().ok_or_else(|| usage.malformed())?;
        operands.push(Syntax::list([&[pattern(cx, first)?], body].concat(), &clause.span));
    }
    Ok(compose("racket/match::match", operands, usage.span))
}

fn pattern(cx: &mut Context, written: &Syntax) -> Expanded<Syntax> {
    let span = &written.span;
    let (items, tail) = written.items_and_tail();
    let (head, kept, inner): (_, &[Syntax], &[Syntax]) = match (written.as_tagged(), &written.datum)
    {
        (Some(("quote" | "quasiquote", [_])), _) => return Ok(written.clone()),
        (Some((head @ ("and" | "or" | "not"), inner)), _) => (head, &[], inner),
        (Some(("?", [_, inner @ ..])), _) => ("?", &items[1..2], inner),
        (Some(("=", [_, inner @ ..])), _) => ("app", &items[1..2], inner),
        (Some(("$", [of, inner @ ..])), _) if let Some(name) = of.name() => (name, &[], inner),
        (_, Datum::Vector(inner)) => ("vector", &[], inner),
        (_, Datum::Dotted(inner)) if tail.is_some() => ("list-rest", &[], inner),
        (_, Datum::List(inner)) => ("list", &[], inner),
        _ if written.is_named("else") => return Ok(symbol("_".into(), span)),
        _ => return Ok(written.clone()),
    };
    // Of these heads only `app` is known by its binding, which a Guile file does not see.
    let racket = Prelude::named("racket/match").filter(|_| head == "app");
    let head = racket
        .map_or(Datum::Symbol(head.into()), |own| Alias::global(head.into(), 0, own.namespace()));
    let mut parts = [&[Syntax::new(head, span)], kept].concat();
    for part in inner {
        parts.push(cx.nested(span, |cx| pattern(cx, part))?);
    }
    Ok(Syntax::list(parts, span))
}
