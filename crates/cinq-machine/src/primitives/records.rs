//! What `define-record-type` and `struct` expand into.

use super::{Definition, args};
use crate::Machine;
use crate::heap::{Object, RecordProcedure, RecordRole, RecordStyle, RecordType};
use crate::stop::Outcome;
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::pure("%record-type", 3, 3, record_type),
    Definition::pure("%record-constructor", 3, 3, |m, args| {
        let given = args::list(m, args[2])?.into_iter().map(|index| field(m, args[0], index));
        procedure(m, args, RecordRole::Constructor(given.collect::<Outcome<_>>()?))
    }),
    Definition::pure("%record-predicate", 2, 2, |m, args| {
        procedure(m, args, RecordRole::Predicate)
    }),
    Definition::pure("%record-accessor", 3, 3, |m, args| {
        procedure(m, args, RecordRole::Accessor(field(m, args[0], args[2])?))
    }),
    Definition::pure("%record-modifier", 3, 3, |m, args| {
        procedure(m, args, RecordRole::Modifier(field(m, args[0], args[2])?))
    }),
    Definition::pure("record?", 1, 1, |m, args| {
        Ok(matches!(m.heap.object(args[0]), Some(Object::Record { .. })).into())
    }),
];

fn record_type(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let name = args::symbol(m, args[0])?.clone();
    let fields = args::list(m, args[1])?.into_iter().map(|field| args::symbol(m, field).cloned());
    let fields = fields.collect::<Outcome<_>>()?;
    let style = match &**args::symbol(m, args[2])? {
        "record" => RecordStyle::Record,
        "opaque" => RecordStyle::Opaque,
        "transparent" => RecordStyle::Transparent,
        _ => return args::expected("record, opaque or transparent", args[2]),
    };
    Ok(m.heap.allocate(Object::RecordType(Box::new(RecordType { name, fields, style }))))
}

fn field_count(m: &Machine, of: Value) -> Outcome<usize> {
    match m.heap.object(of) {
        Some(Object::RecordType(record_type)) => Ok(record_type.fields.len()),
        _ => args::expected("a record type", of),
    }
}

fn field(m: &Machine, of: Value, index: Value) -> Outcome<usize> {
    args::index(m, index, field_count(m, of)?)
}

/// A procedure on the type in `args[0]`, named by `args[1]`.
fn procedure(m: &mut Machine, args: &[Value], role: RecordRole) -> Outcome<Value> {
    field_count(m, args[0])?;
    let (of, name) = (args::reference(args[0])?, args::symbol(m, args[1])?.clone());
    Ok(m.heap.allocate(Object::RecordProcedure(Box::new(RecordProcedure { name, of, role }))))
}
