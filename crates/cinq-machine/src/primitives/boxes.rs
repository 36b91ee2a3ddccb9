//! Racket's boxes and mutable pairs.

use super::{Definition, Intrinsic, MANY, args};
use crate::Machine;
use crate::heap::Object;
use crate::stop::Outcome;
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::pure("box", 1, 1, |m, args| Ok(m.heap.allocate(Object::Box(args[0]))))
        .intrinsic(Intrinsic::Box),
    Definition::pure("box?", 1, 1, |m, args| {
        Ok(matches!(m.heap.object(args[0]), Some(Object::Box(_))).into())
    }),
    Definition::pure("unbox", 1, 1, |m, args| contents(m, args[0])).intrinsic(Intrinsic::Unbox),
    Definition::effect("set-box!", 2, 2, |m, args| {
        contents(m, args[0])?;
        store(m, args, 0)
    })
    .intrinsic(Intrinsic::SetBox),
    Definition::pure("mcons", 2, 2, |m, args| Ok(mcons(m, args[0], args[1]))),
    Definition::pure("mlist", 0, MANY, |m, args| {
        Ok(args.iter().rev().fold(Value::Nil, |rest, &item| mcons(m, item, rest)))
    }),
    Definition::pure("mpair?", 1, 1, |m, args| {
        Ok(matches!(m.heap.object(args[0]), Some(Object::MutablePair(_))).into())
    }),
    Definition::pure("mcar", 1, 1, |m, args| Ok(fields(m, args[0])?[0])),
    Definition::pure("mcdr", 1, 1, |m, args| Ok(fields(m, args[0])?[1])),
    Definition::effect("set-mcar!", 2, 2, |m, args| set_field(m, args, 0)),
    Definition::effect("set-mcdr!", 2, 2, |m, args| set_field(m, args, 1)),
];

fn contents(m: &Machine, value: Value) -> Outcome<Value> {
    match m.heap.object(value) {
        Some(&Object::Box(contents)) => Ok(contents),
        _ => args::expected("a box", value),
    }
}

fn mcons(m: &mut Machine, car: Value, cdr: Value) -> Value {
    let fields = m.heap.row([car, cdr].into_iter());
    m.heap.allocate(Object::MutablePair(fields.into()))
}

fn fields(m: &Machine, value: Value) -> Outcome<&[Value]> {
    match m.heap.object(value) {
        Some(Object::MutablePair(fields)) => Ok(fields),
        _ => args::expected("a mutable pair", value),
    }
}

fn set_field(m: &mut Machine, args: &[Value], index: usize) -> Outcome<Value> {
    fields(m, args[0])?;
    store(m, args, index)
}

fn store(m: &mut Machine, args: &[Value], index: usize) -> Outcome<Value> {
    m.heap.set_element(args::reference(args[0])?, index, args[1]);
    Ok(Value::Unspecified)
}
