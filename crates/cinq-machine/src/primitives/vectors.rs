//! Vectors and bytevectors.

use super::sequences::{
    Element, append, buffer, copy, copy_into, fill, from_list, get, head, length, make, new,
    of_arguments, part, set, to_list,
};
use super::{Definition, Intrinsic, MANY, args};
use crate::Machine;
use crate::heap::{Object, utf8};
use crate::stop::Outcome;
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::pure("vector?", 1, 1, |m, args| {
        Ok(matches!(m.heap.object(args[0]), Some(Object::Vector(_))).into())
    })
    .intrinsic(Intrinsic::IsVector),
    Definition::pure("vector", 0, MANY, vector),
    Definition::pure("vector-immutable", 0, MANY, vector),
    Definition::pure("make-vector", 1, 2, make_vector),
    Definition::pure("vector-length", 1, 1, length::<Value>).intrinsic(Intrinsic::VectorLength),
    Definition::pure("vector-ref", 2, 2, get::<Value>).intrinsic(Intrinsic::VectorRef),
    Definition::pure("vector-first", 1, 1, |m, args| get::<Value>(m, &[args[0], Value::Int(0)])),
    Definition::pure("vector-last", 1, 1, |m, args| {
        let last = args::vector(m, args[0])?.len().saturating_sub(1);
        get::<Value>(m, &[args[0], args::count(last)])
    }),
    Definition::effect("vector-set!", 3, 3, vector_set).intrinsic(Intrinsic::VectorSet),
    Definition::effect("vector-fill!", 2, 4, fill::<Value>),
    Definition::pure("vector->list", 1, 3, to_list::<Value>),
    Definition::pure("subvector->list", 3, 3, to_list::<Value>),
    Definition::pure("list->vector", 1, 1, from_list::<Value>),
    Definition::pure("%reverse->vector", 1, 1, |m, args| {
        let mut items = args::list(m, args[0])?;
        items.reverse();
        new(m, items)
    }),
    Definition::pure("vector-copy", 1, 3, copy::<Value>),
    Definition::pure("subvector", 3, 3, copy::<Value>),
    Definition::pure("vector-head", 2, 2, head::<Value>),
    Definition::pure("vector-take", 2, 2, head::<Value>),
    Definition::pure("vector-tail", 2, 2, copy::<Value>),
    Definition::pure("vector-drop", 2, 2, copy::<Value>),
    Definition::effect("vector-copy!", 3, 5, copy_into::<Value>),
    Definition::pure("vector-append", 0, MANY, append::<Value>),
    Definition::pure("vector-grow", 2, 2, vector_grow),
    Definition::pure("bytevector?", 1, 1, |m, args| {
        Ok(matches!(m.heap.object(args[0]), Some(Object::Bytevector(_))).into())
    }),
    Definition::pure("bytevector", 0, MANY, of_arguments::<u8>),
    Definition::pure("make-bytevector", 1, 2, make::<u8>),
    Definition::pure("bytevector-length", 1, 1, length::<u8>),
    Definition::pure("bytevector-u8-ref", 2, 2, get::<u8>).intrinsic(Intrinsic::ByteRef),
    Definition::effect("bytevector-u8-set!", 3, 3, set::<u8>).intrinsic(Intrinsic::ByteSet),
    Definition::effect("bytevector-fill!", 2, 4, fill::<u8>),
    Definition::pure("bytevector->list", 1, 3, to_list::<u8>),
    Definition::pure("list->bytevector", 1, 1, from_list::<u8>),
    Definition::pure("bytevector-copy", 1, 3, copy::<u8>),
    Definition::effect("bytevector-copy!", 3, 5, copy_into::<u8>),
    Definition::pure("bytevector-append", 0, MANY, append::<u8>),
    Definition::pure("utf8->string", 1, 3, utf8_to_string),
    Definition::pure("string->utf8", 1, 3, |m, args| new(m, utf8::encode(part::<char>(m, args)?))),
];

fn vector(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    m.reserve(size_of_val(args))?;
    let items = m.heap.row(args.iter().copied());
    Ok(m.without_work(|m| Value::Object(m.heap.insert_in_line(Object::Vector(items.into())))))
}

fn make_vector(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let Value::Int(length @ 0..64) = args[0] else { return make::<Value>(m, args) };
    let fill = args.get(1).copied().unwrap_or(Value::BLANK);
    let items = m.heap.row(std::iter::repeat_n(fill, length as usize));
    new::<Value>(m, items.into())
}

fn vector_set(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let index = args::index(m, args[1], args::vector(m, args[0])?.len())?;
    m.heap.set_element(args::reference(args[0])?, index, args[2]);
    Ok(Value::Unspecified)
}

fn vector_grow(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (old, length) = (args::vector(m, args[0])?, args::natural(m, args[1])?);
    if length < old.len() {
        let message = format!("expected a length of at least {}, but got", old.len());
        return args::out_of_range(message, &args[1..]);
    }
    let mut items = buffer(m, length)?;
    items.extend_from_slice(old);
    items.resize(length, Value::False);
    new(m, items)
}

fn utf8_to_string(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let Ok(text) = std::str::from_utf8(part::<u8>(m, args)?) else {
        return args::expected("well-formed UTF-8", args[0]);
    };
    m.reserve(text.chars().count().saturating_mul(size_of::<char>()))?;
    new(m, utf8::decode(text))
}
