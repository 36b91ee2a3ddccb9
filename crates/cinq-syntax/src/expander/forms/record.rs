//! `define-record-type` and MIT's `define-structure`.

use rustc_hash::FxHashMap;

use super::define::integer;
use crate::datum::{Datum, Syntax};
use crate::error::SyntaxError;
use crate::expander::context::{Context, compose};
use crate::expander::keywords::Use;
use crate::expander::scope::Key;
use crate::expander::{ExpandError, Expanded};
use crate::source::Span;
use crate::spelling::excerpt;

pub const RECORD_SHAPE: &str = "name (constructor field …) predicate (field accessor modifier) …";

/// The definitions that make one record type.
pub(super) struct Record<'a> {
    pub variable: Syntax,
    /// Each procedure's name, the primitive that makes it, and which fields it concerns.
    pub procedures: Vec<(Syntax, &'static str, Option<Syntax>)>,
    pub span: &'a Span,
}

impl Record<'_> {
    pub fn add(&mut self, name: &Syntax, maker: &'static str, fields: Option<Syntax>) {
        self.procedures.push((name.clone(), maker, fields));
    }

    pub fn add_constructor(&mut self, name: &Syntax, fields: impl IntoIterator<Item = usize>) {
        let fields = fields.into_iter().map(|index| integer(index, self.span)).collect();
        self.add(name, "%record-constructor", Some(Syntax::list(fields, self.span)));
    }

    /// `more` holds the further operands of `%record-type`.
    pub fn definitions(
        mut self,
        name: &Syntax,
        fields: Vec<Syntax>,
        style: &str,
        more: &[Syntax],
    ) -> Syntax {
        let span = self.span;
        let quote = |datum: Syntax| compose("quote", [datum], span);
        let description = [name.clone(), Syntax::list(fields, span), symbol(style.into(), span)];
        let descriptor = compose("%record-type", [&description.map(quote), more].concat(), span);
        let mut definitions = vec![compose("define", [self.variable.clone(), descriptor], span)];
        // A procedure that takes the type's own name replaces it, so it comes last.
        self.procedures.sort_by_key(|procedure| procedure.0.name() == self.variable.name());
        for (name, maker, fields) in self.procedures {
            let operands = [self.variable.clone(), quote(name.clone())].into_iter();
            let procedure = compose(maker, operands.chain(fields.map(quote)), span);
            definitions.push(compose("define", [name, procedure], span));
        }
        compose("begin", definitions, span)
    }
}

pub(super) fn symbol(name: String, span: &Span) -> Syntax {
    Syntax::new(Datum::Symbol(name.into()), span)
}

pub(super) fn complaint(syntax: &Syntax, what: &str) -> ExpandError {
    SyntaxError::new(format!("`{}` {what}", excerpt(syntax)), &syntax.span).into()
}

/// The position of each field.
pub(super) fn positions(usage: &Use, fields: &[Syntax]) -> Expanded<FxHashMap<Key, usize>> {
    let mut positions = FxHashMap::default();
    for (index, field) in fields.iter().enumerate() {
        let key = Key::of(field).ok_or_else(|| usage.malformed_at(field))?;
        if positions.insert(key, index).is_some() {
            return Err(complaint(field, "is named twice as a field"));
        }
    }
    Ok(positions)
}

/// The name in a specification that is either a name or a list that starts with one.
pub(super) fn leading(specification: &Syntax) -> &Syntax {
    specification.as_list().and_then(<[Syntax]>::first).unwrap_or(specification)
}

pub fn define_record_type(_: &mut Context, usage: &Use) -> Expanded<Syntax> {
    if super::r6rs::is_r6rs(usage.operands) {
        return super::r6rs::define_record_type(usage);
    }
    let [name, constructor, predicate, specifications @ ..] = usage.operands else {
        return Err(usage.malformed());
    };
    let span = usage.span;
    let spelling = name.name().ok_or_else(|| usage.malformed_at(name))?;
    let bare = spelling.trim_start_matches('<').trim_end_matches('>');
    let fields: Vec<Syntax> = specifications.iter().map(leading).cloned().collect();
    let positions = positions(usage, &fields)?;
    let mut record = Record { variable: name.clone(), procedures: Vec::new(), span };
    match (&constructor.datum, constructor.as_list()) {
        (Datum::Boolean(false), _) => {}
        (Datum::Boolean(true), _) => {
            record.add_constructor(&symbol(format!("make-{bare}"), span), 0..fields.len());
        }
        (_, Some([constructor, parameters @ ..])) => {
            self::positions(usage, parameters)?;
            let position = |parameter| {
                let found = Key::of(parameter).and_then(|key| positions.get(&key).copied());
                found.ok_or_else(|| complaint(parameter, "is not one of this record's fields"))
            };
            let indices = parameters.iter().map(position).collect::<Expanded<Vec<_>>>()?;
            record.add_constructor(constructor, indices);
        }
        _ => record.add_constructor(constructor, 0..fields.len()),
    }
    match predicate.datum {
        Datum::Boolean(false) => {}
        Datum::Boolean(true) => {
            record.add(&symbol(format!("{bare}?"), span), "%record-predicate", None)
        }
        _ => record.add(predicate, "%record-predicate", None),
    }
    for (index, specification) in specifications.iter().enumerate() {
        let names = specification.as_list().and_then(|list| list.get(1..)).unwrap_or_default();
        if names.len() > 2 {
            return Err(usage.malformed_at(specification));
        }
        for (name, maker) in names.iter().zip(["%record-accessor", "%record-modifier"]) {
            record.add(name, maker, Some(integer(index, span)));
        }
    }
    match record.procedures.iter().find(|procedure| procedure.0.name().is_none()) {
        Some((wrong, ..)) => Err(usage.malformed_at(wrong)),
        None => Ok(record.definitions(name, fields, "record", &[])),
    }
}

pub fn define_structure(_: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let [identifier, fields @ ..] = usage.operands else { return Err(usage.malformed()) };
    if let Some(options) = usage.operands.iter().find(|operand| operand.as_list().is_some()) {
        return Err(complaint(options, "has options, which are not supported"));
    }
    let name = identifier.name().ok_or_else(|| usage.malformed_at(identifier))?;
    positions(usage, fields)?;
    let span = usage.span;
    let named = |name: String| symbol(name, span);
    let mut record =
        Record { variable: named(format!("rtd:{name}")), procedures: Vec::new(), span };
    record.add_constructor(&named(format!("make-{name}")), 0..fields.len());
    record.add(&named(format!("{name}?")), "%record-predicate", None);
    for (index, field) in fields.iter().filter_map(Syntax::name).enumerate() {
        let index = Some(integer(index, span));
        record.add(&named(format!("{name}-{field}")), "%record-accessor", index.clone());
        record.add(&named(format!("set-{name}-{field}!")), "%record-modifier", index);
    }
    Ok(record.definitions(identifier, fields.to_vec(), "record", &[]))
}
