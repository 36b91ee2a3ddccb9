//! Pairs, their compositions, and the predicates that tell kinds of list apart.

use super::Spine;
use crate::Machine;
use crate::heap::{PackedPair, Pair};
use crate::primitives::{Definition, Intrinsic, Selectors, args};
use crate::stop::Outcome;
use crate::value::Value;

/// Declares the composition of `car` and `cdr` that the name spells.
macro_rules! cxr {
    ($name:literal) => {
        Definition::pure($name, 1, 1, |m, args| follow(m, args[0], $name))
            .intrinsic(Intrinsic::Select(Selectors::spelt($name)))
    };
}

#[rustfmt::skip]
pub(in crate::primitives) const COMPOSITIONS: &[Definition] = &[
    cxr!("caar"), cxr!("cadr"), cxr!("cdar"), cxr!("cddr"),
    cxr!("caaar"), cxr!("caadr"), cxr!("cadar"), cxr!("caddr"),
    cxr!("cdaar"), cxr!("cdadr"), cxr!("cddar"), cxr!("cdddr"),
    cxr!("caaaar"), cxr!("caaadr"), cxr!("caadar"), cxr!("caaddr"),
    cxr!("cadaar"), cxr!("cadadr"), cxr!("caddar"), cxr!("cadddr"),
    cxr!("cdaaar"), cxr!("cdaadr"), cxr!("cdadar"), cxr!("cdaddr"),
    cxr!("cddaar"), cxr!("cddadr"), cxr!("cdddar"), cxr!("cddddr"),
];

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::constant("nil", || Value::Nil),
    Definition::constant("null", || Value::Nil),
    Definition::constant("empty", || Value::Nil),
    Definition::constant("the-empty-stream", || Value::Nil),
    Definition::constant("empty-stream", || Value::Nil),
    Definition::constant("stream-nil", || Value::Nil),
    Definition::pure("cons", 2, 2, |m, args| Ok(m.heap.cons(args[0], args[1])))
        .intrinsic(Intrinsic::Cons),
    Definition::pure("xcons", 2, 2, |m, args| Ok(m.heap.cons(args[1], args[0]))),
    Definition::pure("car", 1, 1, |m, args| Ok(args::pair(m, args[0])?.car))
        .intrinsic(Intrinsic::Select(Selectors::CAR)),
    Definition::pure("cdr", 1, 1, |m, args| Ok(args::pair(m, args[0])?.cdr))
        .intrinsic(Intrinsic::Select(Selectors::CDR)),
    Definition::pure("car+cdr", 1, 1, |m, args| {
        let Pair { car, cdr } = args::pair(m, args[0])?;
        Ok(m.heap.values(&[car, cdr]))
    }),
    Definition::effect("set-car!", 2, 2, |m, args| store(m, args[0], |pair| pair.set_car(args[1])))
        .intrinsic(Intrinsic::SetCar),
    Definition::effect("set-cdr!", 2, 2, |m, args| store(m, args[0], |pair| pair.set_cdr(args[1])))
        .intrinsic(Intrinsic::SetCdr),
    Definition::pure("pair?", 1, 1, |_, args| Ok(is_pair(args[0]).into()))
        .intrinsic(Intrinsic::IsPair),
    Definition::pure("cons?", 1, 1, |_, args| Ok(is_pair(args[0]).into()))
        .intrinsic(Intrinsic::IsPair),
    Definition::pure("not-pair?", 1, 1, |_, args| Ok((!is_pair(args[0])).into())),
    Definition::pure("atom?", 1, 1, |_, args| {
        Ok((!matches!(args[0], Value::Pair(_) | Value::Nil)).into())
    }),
    Definition::pure("null?", 1, 1, |_, args| Ok(matches!(args[0], Value::Nil).into()))
        .intrinsic(Intrinsic::IsNull),
    Definition::pure("empty?", 1, 1, |_, args| Ok(matches!(args[0], Value::Nil).into()))
        .intrinsic(Intrinsic::IsNull),
    Definition::pure("null-list?", 1, 1, |_, args| match args[0] {
        Value::Nil | Value::Pair(_) => Ok((args[0] == Value::Nil).into()),
        other => args::expected("a list", other),
    }),
    Definition::pure("list?", 1, 1, is_list),
    Definition::pure("proper-list?", 1, 1, is_list),
    Definition::pure("dotted-list?", 1, 1, |m, args| {
        Ok(Spine::of(&m.heap, args[0]).is_some_and(|spine| !spine.is_proper()).into())
    }),
    Definition::pure("circular-list?", 1, 1, |m, args| {
        Ok(Spine::of(&m.heap, args[0]).is_none().into())
    }),
    Definition::pure("length", 1, 1, length),
    Definition::pure("length+", 1, 1, |m, args| match Spine::of(&m.heap, args[0]) {
        Some(_) => length(m, args),
        None => Ok(Value::False),
    }),
];

fn is_pair(value: Value) -> bool {
    matches!(value, Value::Pair(_))
}

fn is_list(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    Ok(Spine::of(&m.heap, args[0]).is_some_and(|spine| spine.is_proper()).into())
}

fn length(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    args::length(m, args[0]).map(args::count)
}

#[inline(always)]
fn follow(m: &Machine, start: Value, name: &str) -> Outcome<Value> {
    let path = &name[1..name.len() - 1];
    let mut value = start;
    for (taken, letter) in path.bytes().rev().enumerate() {
        let Some(pair) = m.heap.pair(value) else {
            return dead_end(start, &path[path.len() - taken..]);
        };
        value = if letter == b'a' { pair.car } else { pair.cdr };
    }
    Ok(value)
}

#[cold]
fn dead_end(start: Value, path: &str) -> Outcome<Value> {
    match path {
        "" => args::expected("a pair", start),
        _ => args::expected(&format!("a pair whose c{path}r is a pair"), start),
    }
}

#[inline(always)]
pub(super) fn store(
    m: &mut Machine,
    pair: Value,
    change: impl FnOnce(&mut PackedPair),
) -> Outcome<Value> {
    let Value::Pair(pair) = pair else { return args::expected("a pair", pair) };
    change(m.heap.pair_mut(pair));
    Ok(Value::Unspecified)
}
