//! Racket's `struct` and `define-struct`.

use super::define::integer;
use super::record::{Record, complaint, leading, positions, symbol};
use crate::datum::{Datum, Syntax};
use crate::expander::Expanded;
use crate::expander::context::{Context, compose};
use crate::expander::keywords::Use;

/// What follows the fields.
#[derive(Default)]
struct Options<'a> {
    style: Option<&'static str>,
    is_mutable: bool,
    guard: Option<&'a Syntax>,
    /// What makes its instances procedures.
    procedure: Option<&'a Syntax>,
    /// What prints its instances.
    writer: Option<Syntax>,
    constructors: Vec<&'a Syntax>,
}

impl<'a> Options<'a> {
    fn parse(usage: &Use, mut rest: &'a [Syntax]) -> Expanded<Options<'a>> {
        let mut options = Options::default();
        while let [option, after @ ..] = rest {
            rest = after;
            match (&**option.name().ok_or_else(|| usage.malformed_at(option))?, after) {
                ("#:transparent", _) => options.style = Some("transparent"),
                ("#:prefab", _) => options.style = Some("prefab"),
                ("#:mutable", _) => options.is_mutable = true,
                ("#:authentic" | "#:sealed", _) => {}
                ("#:inspector", [Syntax { datum: Datum::Boolean(false), .. }, after @ ..]) => {
                    (options.style, rest) = (Some("transparent"), after);
                }
                ("#:guard", [guard, after @ ..]) => (options.guard, rest) = (Some(guard), after),
                ("#:constructor-name" | "#:extra-constructor-name", [name, after @ ..]) => {
                    options.constructors.push(name);
                    rest = after;
                }
                ("#:property", [name, value, after @ ..]) if name.is_named("prop:procedure") => {
                    (options.procedure, rest) = (Some(value), after);
                }
                ("#:property", [name, value, after @ ..]) if name.is_named("prop:custom-write") => {
                    (options.writer, rest) = (Some(value.clone()), after);
                }
                ("#:methods", [name, methods, after @ ..]) if name.is_named("gen:custom-write") => {
                    let span = &methods.span;
                    let method = [symbol("write-proc".into(), span)];
                    let parts = [&[Syntax::list(Vec::new(), span)], usage.list(methods)?, &method];
                    (options.writer, rest) = (Some(compose("let", parts.concat(), span)), after);
                }
                ("#:property" | "#:methods", [name, ..]) => {
                    return Err(complaint(
                        name,
                        "is not supported: of the properties and generic interfaces, only prop:procedure and custom-write are",
                    ));
                }
                _ => return Err(complaint(option, "is not supported as an option of a structure")),
            }
        }
        Ok(options)
    }
}

pub fn structure(cx: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let (identifier, parent, specifications, options) = match usage.operands {
        [name, parent, fields, rest @ ..] if parent.name().is_some() => {
            (name, Some(parent), fields, rest)
        }
        [head, fields, rest @ ..] => match head.as_list() {
            Some([name, parent]) => (name, Some(parent), fields, rest),
            _ => (head, None, fields, rest),
        },
        _ => return Err(usage.malformed()),
    };
    let span = usage.span;
    let name = identifier.name().ok_or_else(|| usage.malformed_at(identifier))?;
    let specifications = usage.list(specifications)?;
    let fields: Vec<Syntax> = specifications.iter().map(leading).cloned().collect();
    positions(usage, &fields)?;
    let mut options = Options::parse(usage, options)?;

    let named = |name: String| symbol(name, span);
    let maker = named(format!("make-{name}"));
    options.constructors.extend((usage.keyword.spelling() == "define-struct").then_some(&maker));
    options.constructors.retain(|other| other.name() != Some(name));
    let mut record =
        Record { variable: named(format!("struct:{name}")), procedures: Vec::new(), span };
    for constructor in std::iter::once(identifier).chain(options.constructors) {
        record.add(constructor, "%record-constructor", None);
    }
    record.add(&named(format!("{name}?")), "%record-predicate", None);
    for (index, (field, specification)) in fields.iter().zip(specifications).enumerate() {
        let (field, index) = (field.name().map_or("", |name| name), Some(integer(index, span)));
        let own = specification.as_list().and_then(|list| list.get(1..)).unwrap_or_default();
        if let Some(other) = own.iter().find(|option| !option.is_named("#:mutable")) {
            return Err(complaint(other, "is not supported as an option of a field"));
        }
        record.add(&named(format!("{name}-{field}")), "%record-accessor", index.clone());
        if options.is_mutable || !own.is_empty() {
            record.add(&named(format!("set-{name}-{field}!")), "%record-modifier", index);
        }
    }
    let names = record.procedures.iter().map(|procedure| &procedure.0).chain([&record.variable]);
    cx.unit
        .structures
        .insert(name.clone(), names.filter_map(|name| name.name().cloned()).collect());

    let none = Syntax::new(Datum::Boolean(false), span);
    let more = [parent, options.guard, options.procedure, options.writer.as_ref()];
    cx.expander.has_writers |= options.writer.is_some();
    let given = more.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let more: Vec<Syntax> =
        more[..given].iter().map(|part| part.unwrap_or(&none).clone()).collect();
    Ok(record.definitions(identifier, fields, options.style.unwrap_or("opaque"), &more))
}
