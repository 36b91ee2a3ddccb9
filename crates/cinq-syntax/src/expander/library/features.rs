//! `cond-expand`.

use super::{import, standard};
use crate::datum::Syntax;
use crate::error::SyntaxError;
use crate::expander::Expanded;
use crate::expander::context::{Context, compose};
use crate::expander::keywords::Use;

/// The features that `cond-expand` finds. None depends on the host, so a snapshot runs anywhere.
pub fn features() -> &'static [&'static str] {
    &[
        "r7rs",
        "cinq",
        "exact-closed",
        "exact-complex",
        "ieee-float",
        "full-unicode",
        "ratios",
        "srfi-0",
        "srfi-1",
        "srfi-2",
        "srfi-6",
        "srfi-8",
        "srfi-9",
        "srfi-11",
        "srfi-16",
        "srfi-23",
        "srfi-30",
        "srfi-34",
        "srfi-39",
        "srfi-46",
        "srfi-62",
        "srfi-69",
        "srfi-87",
        "srfi-98",
    ]
}

pub fn cond_expand(cx: &mut Context, usage: &Use) -> Expanded<Syntax> {
    Ok(compose("begin", choose(cx, usage.operands)?.to_vec(), usage.span))
}

/// The forms of the first clause whose requirement holds.
pub fn choose<'a>(cx: &mut Context, clauses: &'a [Syntax]) -> Expanded<&'a [Syntax]> {
    for clause in clauses {
        let Some([requirement, forms @ ..]) = clause.as_list() else {
            let message = "malformed `cond-expand`: each clause is (requirement body …)";
            return Err(SyntaxError::new(message, &clause.span).into());
        };
        if requirement.is_named("else") || holds(cx, requirement)? {
            return Ok(forms);
        }
    }
    Ok(&[])
}

fn holds(cx: &mut Context, requirement: &Syntax) -> Expanded<bool> {
    let span = &requirement.span;
    cx.nested(span, |cx| match (requirement.name(), requirement.as_tagged()) {
        (Some(feature), _) => Ok(features().contains(&&**feature)),
        (_, Some((connective @ ("and" | "or"), parts))) => {
            let decisive = connective == "or";
            for part in parts {
                if holds(cx, part)? == decisive {
                    return Ok(decisive);
                }
            }
            Ok(!decisive)
        }
        (_, Some(("not", [part]))) => Ok(!holds(cx, part)?),
        (_, Some(("library", [written]))) => {
            let name = import::library_name(written)?;
            Ok(standard::named(&name).is_some()
                || cx.expander.units.contains_key(&name)
                || import::library_file(cx, written)?.is_ok())
        }
        _ => {
            let message = "a requirement is a feature, (library name), (and …), (or …) or (not …)";
            Err(SyntaxError::new(message, span).into())
        }
    })
}
