//! Types with variants: EOPL's `define-datatype` and `cases`, and PLAI's `define-type` and
//! `type-case`.
//!
//! The type is a record type without fields, and each variant is a subtype with a guard.

use rustc_hash::FxHashSet;

use super::define::integer;
use super::record::{complaint, positions, symbol};
use crate::datum::{Name, Syntax};
use crate::error::SyntaxError;
use crate::expander::Expanded;
use crate::expander::context::{Context, built_in, compose, quoted};
use crate::expander::keywords::Use;
use crate::spelling::excerpt;

pub const EOPL_SHAPE: &str = "name predicate (variant (field predicate) …) …";
pub const PLAI_SHAPE: &str = "name (variant (field contract) …) …";
pub const CASES_SHAPE: &str = "type value (variant (field …) body …) … (else body …)";

/// The topic of the note that lists each variant of a type with its number of fields.
const VARIANTS: &str = "variants";

struct Variant<'a> {
    identifier: &'a Syntax,
    name: &'a Name,
    fields: Vec<Syntax>,
    tests: Vec<Syntax>,
}

fn variants<'a>(usage: &Use, written: &'a [Syntax]) -> Expanded<Vec<Variant<'a>>> {
    let mut seen = FxHashSet::default();
    let variant = |written: &'a Syntax| {
        let malformed = || usage.malformed_at(written);
        let (identifier, fields) = usage.list(written)?.split_first().ok_or_else(malformed)?;
        let name = identifier.name().ok_or_else(malformed)?;
        if !seen.insert(name) {
            return Err(complaint(identifier, "is named twice as a variant"));
        }
        let parts = fields.iter().map(|field| match field.as_list() {
            Some([name, test]) => Ok((name.clone(), test.clone())),
            _ => Err(usage.malformed_at(field)),
        });
        let (fields, tests): (Vec<_>, Vec<_>) = parts.collect::<Expanded<_>>()?;
        positions(usage, &fields)?;
        Ok(Variant { identifier, name, fields, tests })
    };
    written.iter().map(variant).collect()
}

/// Notes the variants of a type, so that a `cases` on it can be checked before it runs.
pub fn note_variants(cx: &mut Context, identifier: &Syntax, variants: &[Syntax]) {
    let entry = |variant: &Syntax| {
        let (name, fields) = variant.as_list()?.split_first()?;
        Some(Syntax::list(vec![name.clone(), integer(fields.len(), &name.span)], &name.span))
    };
    if let (Some(name), 0) = (identifier.name(), cx.scopes.level()) {
        let entries = Syntax::list(variants.iter().filter_map(entry).collect(), &identifier.span);
        cx.note(cx.home_of(identifier), name, VARIANTS, &entries);
    }
}

/// The definitions of a type, its predicate and its constructors. `guard` names the library
/// procedure that makes the check of a variant's fields.
fn definitions(
    cx: &mut Context,
    usage: &Use,
    [datatype, predicate]: [&Syntax; 2],
    written: &[Syntax],
    guard: &str,
) -> Expanded<Vec<Syntax>> {
    let span = usage.span;
    let variants = variants(usage, written)?;
    let name = datatype.name().ok_or_else(|| usage.malformed_at(datatype))?;
    if let Some(variant) = variants.iter().find(|variant| variant.name == name) {
        return Err(complaint(variant.identifier, "cannot name both the type and a variant"));
    }
    note_variants(cx, datatype, written);
    let record_type = |name: &Syntax, fields: &[Syntax], more: Vec<Syntax>| {
        let fields = Syntax::list(fields.to_vec(), span);
        let description = [name.clone(), fields, symbol("transparent".into(), span)].map(quoted);
        compose("%record-type", description.into_iter().chain(more), span)
    };
    let mut all = vec![
        compose("define", [datatype.clone(), record_type(datatype, &[], Vec::new())], span),
        procedure(predicate, "%record-predicate", datatype, None),
    ];
    for Variant { identifier, fields, tests, .. } in variants {
        let mut more = vec![datatype.clone()];
        if !fields.is_empty() {
            // The tests may mention predicates that are defined further down.
            let tests = compose("delay", [compose("list", tests, span)], span);
            more.push(compose(guard, [quoted(Syntax::list(fields.clone(), span)), tests], span));
        }
        let of = record_type(identifier, &fields, more);
        all.push(procedure(identifier, "%record-constructor", &of, None));
    }
    Ok(all)
}

/// The definition of one of a record type's procedures.
fn procedure(name: &Syntax, maker: &str, of: &Syntax, field: Option<usize>) -> Syntax {
    let span = &name.span;
    let field = field.map(|index| integer(index, span));
    let value = compose(maker, [of.clone(), quoted(name.clone())].into_iter().chain(field), span);
    compose("define", [name.clone(), value], span)
}

pub fn define_datatype(cx: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let [datatype, predicate, variants @ ..] = usage.operands else {
        return Err(usage.malformed());
    };
    predicate.name().ok_or_else(|| usage.malformed_at(predicate))?;
    let all = definitions(cx, usage, [datatype, predicate], variants, "eopl::%field-guard")?;
    Ok(compose("begin", all, usage.span))
}

pub fn define_type(cx: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let (datatype, written) = usage.operands.split_first().ok_or_else(|| usage.malformed())?;
    let is_immutable = written.first().is_some_and(|first| first.is_named("#:immutable"));
    let written = &written[usize::from(is_immutable)..];
    let name = datatype.name().ok_or_else(|| usage.malformed_at(datatype))?;
    let predicate = symbol(format!("{name}?"), &datatype.span);
    let mut all = definitions(cx, usage, [datatype, &predicate], written, "plai::%field-guard")?;
    for Variant { identifier, name, fields, .. } in variants(usage, written)? {
        let mut add = |name: String, maker, field| {
            all.push(procedure(&symbol(name, &identifier.span), maker, identifier, field));
        };
        add(format!("make-{name}"), "%record-constructor", None);
        add(format!("{name}?"), "%record-predicate", None);
        for (index, field) in fields.iter().filter_map(Syntax::name).enumerate() {
            add(format!("{name}-{field}"), "%record-accessor", Some(index));
            if !is_immutable {
                add(format!("set-{name}-{field}!"), "%record-modifier", Some(index));
            }
        }
    }
    Ok(compose("begin", all, usage.span))
}

/// One clause of `cases` other than its `else`.
struct Clause<'a> {
    whole: &'a Syntax,
    variant: &'a Syntax,
    fields: &'a [Syntax],
    body: &'a [Syntax],
}

/// `cases` and `type-case`: a `case` on the name of the value's variant.
pub fn cases(cx: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let [datatype, value, written @ ..] = usage.operands else { return Err(usage.malformed()) };
    datatype.name().ok_or_else(|| usage.malformed_at(datatype))?;
    let otherwise = written.last().and_then(Syntax::as_tagged).filter(|(head, _)| *head == "else");
    let written = &written[..written.len() - usize::from(otherwise.is_some())];
    let clauses = written.iter().map(|whole| match usage.list(whole)? {
        [variant, fields, body @ ..] if variant.name().is_some() && !body.is_empty() => {
            Ok(Clause { whole, variant, fields: usage.list(fields)?, body })
        }
        _ => Err(usage.malformed_at(whole)),
    });
    let clauses = clauses.collect::<Expanded<Vec<_>>>()?;
    check_clauses(cx, usage, &clauses, otherwise.is_some())?;

    let span = usage.span;
    let subject = if value.name().is_some() { value.clone() } else { cx.fresh("value", span) };
    let who = quoted(symbol(usage.keyword.spelling().into(), span));
    let operands = [who, subject.clone(), datatype.clone()];
    let mut parts = vec![compose("%variant", operands.clone(), span)];
    for Clause { whole, variant, fields, body } in clauses {
        let span = &whole.span;
        let binding = |(index, field): (usize, &Syntax)| {
            let value =
                compose("%record-ref", [subject.clone(), integer(index, span)], &field.span);
            Syntax::list(vec![field.clone(), value], span)
        };
        let bindings = fields.iter().enumerate().filter(|(_, field)| !field.is_named("_"));
        let bindings = Syntax::list(bindings.map(binding).collect(), span);
        let body = compose("let", std::iter::once(bindings).chain(body.iter().cloned()), span);
        parts.push(Syntax::list(vec![Syntax::list(vec![variant.clone()], span), body], span));
    }
    let missing = [compose("eopl::%no-clause", operands, span)];
    let last = otherwise.map_or(&missing[..], |(_, body)| body);
    parts.push(Syntax::list([&[built_in("else", span)], last].concat(), span));
    let choice = compose("case", parts, span);
    if value.name().is_some() {
        return Ok(choice);
    }
    let bindings = Syntax::list(vec![Syntax::list(vec![subject, value.clone()], span)], span);
    Ok(compose("let", [bindings, choice], span))
}

/// Compares the clauses with the type's variants, if its definition has been seen.
fn check_clauses(cx: &Context, usage: &Use, clauses: &[Clause], has_else: bool) -> Expanded<()> {
    let (who, datatype) = (usage.keyword.spelling(), &usage.operands[0]);
    let refuse = |what: String, part: &Syntax| {
        Err(SyntaxError::new(format!("{who}: {what}"), &part.span).into())
    };
    let noted = cx.noted_of(datatype, VARIANTS);
    let Some(known) = noted.as_ref().and_then(Syntax::as_list) else { return Ok(()) };
    let mut left: Vec<_> = known.iter().filter_map(Syntax::as_tagged).collect();
    let (all, datatype) = (left.clone(), excerpt(datatype));
    for Clause { whole, variant, fields, .. } in clauses {
        let Some(at) = left.iter().position(|(name, _)| variant.is_named(name)) else {
            return match all.iter().any(|(name, _)| variant.is_named(name)) {
                true => refuse("duplicate case".into(), whole),
                false => refuse(format!("not a variant of `{datatype}`"), variant),
            };
        };
        let (name, count) = left.remove(at);
        let (expected, found) = (count.first().map(excerpt).unwrap_or_default(), fields.len());
        if expected != found.to_string() {
            let what = format!(
                "variant case `{name}` for `{datatype}` has wrong field count \
                 (expected {expected}, found {found})"
            );
            return refuse(what, whole);
        }
    }
    if has_else || left.is_empty() {
        return Ok(());
    }
    let names: Vec<&str> = left.iter().map(|(name, _)| *name).collect();
    refuse(format!("missing cases for the following variants: {}", names.join(" ")), usage.form)
}
