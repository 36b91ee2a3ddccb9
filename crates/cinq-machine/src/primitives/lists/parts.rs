//! The items and stretches of a list, by position.
//!
//! SRFI 1 lets the procedures whose names end in `!` reuse their argument. These leave it alone.

use super::pairs::store;
use super::{Spine, copy_onto, skip};
use crate::Machine;
use crate::primitives::{Definition, Intrinsic, Selectors, args};
use crate::stop::Outcome;
use crate::value::Value::{self, Int, Nil};

/// Declares the selector of the item at a fixed index.
macro_rules! ordinal {
    ($name:literal, $index:literal) => {
        Definition::pure($name, 1, 1, |m, args| {
            m.without_work(|m| list_ref(m, &[args[0], Int($index)]))
        })
        .intrinsic(Intrinsic::Select(Selectors::item($index)))
    };
}

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    ordinal!("first", 0),
    ordinal!("second", 1),
    ordinal!("third", 2),
    ordinal!("fourth", 3),
    ordinal!("fifth", 4),
    ordinal!("sixth", 5),
    ordinal!("seventh", 6),
    ordinal!("eighth", 7),
    ordinal!("ninth", 8),
    ordinal!("tenth", 9),
    Definition::pure("rest", 1, 1, |m, args| m.without_work(|m| after(m, args[0], Int(1))))
        .intrinsic(Intrinsic::Select(Selectors::CDR)),
    Definition::pure("list-ref", 2, 2, list_ref),
    Definition::effect("list-set!", 3, 3, |m, args| {
        store(m, pair_at(m, args[0], args[1])?, |pair| pair.set_car(args[2]))
    }),
    Definition::pure("list-set", 3, 3, list_set),
    Definition::pure("list-tail", 2, 2, |m, args| after(m, args[0], args[1])),
    Definition::pure("drop", 2, 2, |m, args| after(m, args[0], args[1])),
    Definition::pure("list-head", 2, 2, take),
    Definition::pure("take", 2, 2, take),
    Definition::pure("take!", 2, 2, take),
    Definition::pure("sublist", 3, 3, sublist),
    Definition::pure("split-at", 2, 2, split_at),
    Definition::pure("split-at!", 2, 2, split_at),
    Definition::pure("take-right", 2, 2, |m, args| after(m, args[0], from_end(m, args)?)),
    Definition::pure("drop-right", 2, 2, drop_right),
    Definition::pure("drop-right!", 2, 2, drop_right),
    Definition::pure("except-last-pair", 1, 1, |m, args| drop_right(m, &[args[0], Int(1)])),
    Definition::effect("except-last-pair!", 1, 1, cut_last_pair),
    Definition::pure("last-pair", 1, 1, |m, args| last_pair(m, args[0])),
    Definition::pure("last", 1, 1, |m, args| Ok(args::pair(m, last_pair(m, args[0])?)?.car)),
];

#[cold]
fn too_short(list: Value, needed: u64) -> Outcome<Value> {
    if !matches!(list, Value::Pair(_) | Nil) {
        return args::expected("a list", list);
    }
    let wanted = match needed {
        1 => "a list that is not empty".to_owned(),
        u64::MAX => "a far longer list".to_owned(),
        _ => format!("a list of at least {needed} items"),
    };
    args::out_of_range(format!("expected {wanted}, but got"), &[list])
}

#[inline]
fn after(m: &Machine, list: Value, count: Value) -> Outcome<Value> {
    let count = args::wide_natural(m, count)?;
    skip(&m.heap, list, count).map_or_else(|| too_short(list, count), Ok)
}

#[inline]
fn pair_at(m: &Machine, list: Value, index: Value) -> Outcome<Value> {
    let index = args::wide_natural(m, index)?;
    match skip(&m.heap, list, index) {
        Some(pair @ Value::Pair(_)) => Ok(pair),
        _ => too_short(list, index.saturating_add(1)),
    }
}

#[inline]
fn list_ref(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    Ok(args::pair(m, pair_at(m, args[0], args[1])?)?.car)
}

fn list_set(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let rest = args::pair(m, pair_at(m, args[0], args[1])?)?.cdr;
    let tail = m.heap.cons(args[2], rest);
    copy_onto(m, args[0], args::natural(m, args[1])?, tail)
}

fn take(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    after(m, args[0], args[1])?;
    copy_onto(m, args[0], args::natural(m, args[1])?, Nil)
}

fn sublist(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let range = args::range(m, &args[1..], args::length(m, args[0])?)?;
    copy_onto(m, after(m, args[0], args[1])?, range.len(), Nil)
}

fn split_at(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let halves = [take(m, args)?, after(m, args[0], args[1])?];
    Ok(m.heap.values(&halves))
}

/// How many items of a list come before as many last ones as the second argument says.
fn from_end(m: &Machine, args: &[Value]) -> Outcome<Value> {
    let count = args::natural(m, args[1])?;
    match Spine::finite(m, args[0])?.length.checked_sub(count) {
        Some(leading) => Ok(args::count(leading)),
        None => too_short(args[0], args::wide_natural(m, args[1])?),
    }
}

fn drop_right(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    take(m, &[args[0], from_end(m, args)?])
}

fn cut_last_pair(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    match from_end(m, &[args[0], Int(1)])? {
        Int(kept @ 1..) => {
            store(m, pair_at(m, args[0], Int(kept - 1))?, |pair| pair.set_cdr(Nil)).and(Ok(args[0]))
        }
        _ => Ok(Nil),
    }
}

fn last_pair(m: &Machine, list: Value) -> Outcome<Value> {
    Spine::finite(m, list)?.last.map_or_else(|| too_short(list, 1), |pair| Ok(Value::Pair(pair)))
}
