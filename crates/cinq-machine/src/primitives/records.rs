//! What `define-record-type` and `struct` expand into, and what patterns take records apart with.

use super::{Definition, args};
use crate::Machine;
use crate::heap::{Object, RecordProcedure, RecordRole, RecordStyle, RecordType, Ref};
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::pure("%record-type", 3, 7, new_type),
    Definition::pure("%record-constructor", 2, 3, |m, args| {
        let count = record_type(m, args[0])?.1.fields.len();
        let given = match args.get(2) {
            Some(&given) => {
                args::list(m, given)?.into_iter().map(|at| args::index(m, at, count)).collect()
            }
            None => Ok((0..count).collect()),
        };
        procedure(m, args, RecordRole::Constructor(given?))
    }),
    Definition::pure("%record-predicate", 2, 2, |m, args| {
        procedure(m, args, RecordRole::Predicate)
    }),
    Definition::pure("%record-accessor", 3, 3, |m, args| {
        procedure(m, args, RecordRole::Accessor(own_field(m, args[0], args[2])?))
    }),
    Definition::pure("%record-modifier", 3, 3, |m, args| {
        procedure(m, args, RecordRole::Modifier(own_field(m, args[0], args[2])?))
    }),
    Definition::pure("record?", 1, 1, |m, args| Ok(m.heap.record(args[0]).is_some().into())),
    Definition::pure("%record-of?", 2, 3, is_instance),
    Definition::pure("%record-ref", 2, 2, |m, args| {
        let fields = record(m, args[0])?.1;
        Ok(fields[args::index(m, args[1], fields.len())?])
    }),
    Definition::pure("%field-index", 2, 2, |m, args| {
        let (of, name) = (record_type(m, args[0])?.1, args::symbol(m, args[1])?);
        let index = of.fields.iter().rposition(|field| field == name).map(args::count);
        index.map_or_else(
            || args::out_of_range(format!("{} has no such field:", of.name), &args[1..]),
            Ok,
        )
    }),
    // The name of a record's type, whether its fields can be seen, and their values.
    Definition::pure("%record->list", 1, 1, |m, args| {
        let (of, fields) = record(m, args[0])?;
        let is_open = matches!(of.style, RecordStyle::Transparent | RecordStyle::Prefab);
        let (name, fields) = (of.name.clone(), fields.to_vec());
        let head = [m.heap.symbol(&name), is_open.into()];
        Ok(m.heap.list(&[&head[..], &fields].concat()))
    }),
    // Makes a record of a type from a list, whatever its guards would say.
    Definition::pure("%list->record", 2, 2, |m, args| {
        let ((of, own), fields) = (record_type(m, args[0])?, args::list(m, args[1])?);
        super::Arity::exactly(own.fields.len()).check(fields.len())?;
        Ok(m.heap.allocate(Object::Record { of, fields: fields.into() }))
    }),
];

/// Takes a name, field names and a style, and then perhaps a parent, a guard, what a call calls
/// and a writer.
fn new_type(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let style = match &**args::symbol(m, args[2])? {
        "record" => RecordStyle::Record,
        "opaque" => RecordStyle::Opaque,
        "transparent" => RecordStyle::Transparent,
        "prefab" => RecordStyle::Prefab,
        "set" => RecordStyle::Set,
        _ => return args::expected("a style of record", args[2]),
    };
    let given = |index: usize| args.get(index).copied().filter(|value| value.is_true());
    let mut new = RecordType::new(args::symbol(m, args[0])?.clone(), Vec::new(), style);
    if let Some(parent) = given(3) {
        let (at, parent) = record_type(m, parent)?;
        new = RecordType { name: new.name, style, ..parent.clone() };
        new.ancestors.push(at);
    }
    let inherited = new.fields.len();
    for field in args::list(m, args[1])? {
        new.fields.push(args::symbol(m, field)?.clone());
    }
    match given(5) {
        Some(procedure) if m.heap.is_procedure(procedure) => new.procedure = procedure,
        Some(index) => {
            new.procedure =
                args::count(inherited + args::index(m, index, new.fields.len() - inherited)?);
        }
        None => {}
    }
    new.writer = given(6).unwrap_or(new.writer);
    if let Some(guard) = given(4) {
        let entry = m.heap.cons(args::count(new.fields.len()), guard);
        new.guards = m.heap.cons(entry, new.guards);
    }
    Ok(m.heap.allocate(Object::RecordType(Box::new(new))))
}

/// A record type, given as itself or as one of its constructors. A constructor inside a contract is
/// a record that has the bare one as its last field.
pub(super) fn record_type(m: &Machine, value: Value) -> Outcome<(Ref<Object>, &RecordType)> {
    let wrapper = m.heap.record(value).filter(|(of, _)| of.procedure.is_true());
    let bare = wrapper.and_then(|(_, fields)| fields.last().copied()).unwrap_or(value);
    let of = match (bare, m.heap.object(bare)) {
        (_, Some(Object::RecordProcedure(own)))
            if matches!(own.role, RecordRole::Constructor(_)) =>
        {
            Some(own.of)
        }
        (Value::Object(of), _) => Some(of),
        _ => None,
    };
    let found = of.and_then(|of| Some((of, m.heap.record_type(of)?)));
    found.map_or_else(|| args::expected("the name of a structure type", value), Ok)
}

fn record(m: &Machine, value: Value) -> Outcome<(&RecordType, &[Value])> {
    m.heap.record(value).map_or_else(|| args::expected("a record", value), Ok)
}

/// The place of one of the fields that a type adds to its parent's.
fn own_field(m: &Machine, of: Value, index: Value) -> Outcome<usize> {
    let of = record_type(m, of)?.1;
    let parent = of.ancestors.last().and_then(|&parent| m.heap.record_type(parent));
    let inherited = parent.map_or(0, |parent| parent.fields.len());
    Ok(inherited + args::index(m, index, of.fields.len() - inherited)?)
}

/// Takes a value, a type, and perhaps the number of fields that a pattern gives to the type.
fn is_instance(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (wanted, RecordType { name, fields, .. }) = record_type(m, args[1])?;
    if args.get(2).is_some_and(|&count| count != args::count(fields.len())) {
        let message = format!("a pattern for {name} needs {} fields, but has", fields.len());
        return Fault::new(FaultKind::Syntax, message, &args[2..]).into();
    }
    Ok(matches!(m.heap.object(args[0]), Some(&Object::Record { of, .. }) if m.heap.is_subtype(of, wanted)).into())
}

/// A procedure on the type in `args[0]`, named by `args[1]`.
fn procedure(m: &mut Machine, args: &[Value], role: RecordRole) -> Outcome<Value> {
    let (of, name) = (record_type(m, args[0])?.0, args::symbol(m, args[1])?.clone());
    Ok(m.heap.allocate(Object::RecordProcedure(Box::new(RecordProcedure { name, of, role }))))
}
