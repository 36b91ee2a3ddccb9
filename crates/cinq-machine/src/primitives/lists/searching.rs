//! Finding and removing items by one of the three equivalences.
//!
//! Given a comparison of the program's own, these hand over to a procedure of the library.

use rustc_hash::FxHashMap;

use super::{copy_onto, find_tail, new_list};
use crate::Machine;
use crate::heap::Heap;
use crate::heap::equality::{Equivalence, eq, equal, eqv};
use crate::primitives::{Definition, args};
use crate::stop::Outcome;
use crate::value::Value;

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::pure("memq", 2, 2, |m, args| member(m, args, eq)),
    Definition::pure("memv", 2, 2, |m, args| member(m, args, eqv)),
    Definition::delegating("member", 2, "%member", |m, args| member(m, args, equal)),
    Definition::pure("assq", 2, 2, |m, args| assoc(m, args, eq)),
    Definition::pure("assv", 2, 2, |m, args| assoc(m, args, eqv)),
    Definition::delegating("assoc", 2, "%assoc", |m, args| assoc(m, args, equal)),
    Definition::delegating("index-of", 2, "%index-of", |m, args| {
        Ok(position(m, args[1], args[0], equal)?.map_or(Value::False, |(at, _)| args::count(at)))
    }),
    Definition::pure("delq", 2, 2, |m, args| delete(m, args, eq)),
    Definition::pure("delq!", 2, 2, |m, args| delete(m, args, eq)),
    Definition::pure("delv", 2, 2, |m, args| delete(m, args, eqv)),
    Definition::delegating("delete", 2, "%delete", |m, args| delete(m, args, equal)),
    Definition::delegating("delete!", 2, "%delete", |m, args| delete(m, args, equal)),
    Definition::pure("remq", 2, 2, |m, args| remove_first(m, args, eq)),
    Definition::pure("remv", 2, 2, |m, args| remove_first(m, args, eqv)),
    Definition::delegating("racket:remove", 2, "%remove", |m, args| remove_first(m, args, equal)),
    Definition::delegating("remove*", 2, "%remove*", remove_all),
    Definition::pure("del-assq", 2, 2, |m, args| delete_key(m, args, eq)),
    Definition::pure("del-assv", 2, 2, |m, args| delete_key(m, args, eqv)),
    Definition::pure("del-assoc", 2, 2, |m, args| delete_key(m, args, equal)),
    Definition::delegating("alist-delete", 2, "%alist-delete", |m, args| {
        delete_key(m, args, equal)
    }),
    Definition::delegating("alist-delete!", 2, "%alist-delete", |m, args| {
        delete_key(m, args, equal)
    }),
    Definition::delegating("delete-duplicates", 1, "%delete-duplicates", delete_duplicates),
    Definition::delegating("delete-duplicates!", 1, "%delete-duplicates", delete_duplicates),
    Definition::delegating("remove-duplicates", 1, "%delete-duplicates", delete_duplicates),
];

trait Sameness: Fn(&Heap, Value, Value) -> bool {}

impl<F: Fn(&Heap, Value, Value) -> bool> Sameness for F {}

#[inline(always)]
fn member(m: &Machine, args: &[Value], same: impl Sameness) -> Outcome<Value> {
    let (key, list) = (args[0], args[1]);
    match key {
        Value::Pair(_) | Value::Object(_) => {
            find_tail(m, list, |item| Ok(same(&m.heap, key, item)))
        }
        _ => find_tail(m, list, |item| Ok(item == key)),
    }
}

#[inline(always)]
fn key_of(m: &Machine, entry: Value) -> Outcome<Value> {
    match m.heap.pair(entry) {
        Some(pair) => Ok(pair.car),
        None => args::expected("a pair as each item of the list", entry),
    }
}

#[inline(always)]
fn assoc(m: &Machine, args: &[Value], same: impl Sameness) -> Outcome<Value> {
    let (key, list) = (args[0], args[1]);
    let tail = match key {
        Value::Pair(_) | Value::Object(_) => {
            find_tail(m, list, |entry| Ok(same(&m.heap, key, key_of(m, entry)?)))
        }
        _ => find_tail(m, list, |entry| Ok(key_of(m, entry)? == key)),
    }?;
    Ok(m.heap.pair(tail).map_or(Value::False, |tail| tail.car))
}

/// The index of the first item that is the same as `key`, and the items after it.
fn position(
    m: &Machine,
    key: Value,
    list: Value,
    same: impl Sameness,
) -> Outcome<Option<(usize, Value)>> {
    let mut seen = 0;
    let tail = find_tail(m, list, |item| {
        seen += 1;
        Ok(same(&m.heap, key, item))
    })?;
    Ok(m.heap.pair(tail).map(|tail| (seen - 1, tail.cdr)))
}

fn remove_first(m: &mut Machine, args: &[Value], same: impl Sameness) -> Outcome<Value> {
    match position(m, args[0], args[1], same)? {
        Some((index, rest)) => copy_onto(m, args[1], index, rest),
        None => Ok(args[1]),
    }
}

fn without(
    m: &mut Machine,
    list: Value,
    mut unwanted: impl FnMut(&Machine, Value) -> Outcome<bool>,
) -> Outcome<Value> {
    let mut kept = Vec::with_capacity(m.without_work(|m| args::length(m, list))?);
    for item in m.heap.items(list) {
        if !unwanted(m, item)? {
            kept.push(item);
        }
    }
    new_list(m, &kept)
}

fn delete(m: &mut Machine, args: &[Value], same: impl Sameness) -> Outcome<Value> {
    without(m, args[1], |m, item| Ok(same(&m.heap, args[0], item)))
}

fn delete_key(m: &mut Machine, args: &[Value], same: impl Sameness) -> Outcome<Value> {
    without(m, args[1], |m, entry| Ok(same(&m.heap, args[0], key_of(m, entry)?)))
}

/// A set under `equal?`, which keeps the removal of many items linear.
#[derive(Default)]
struct Set(FxHashMap<u64, Vec<Value>>);

impl Set {
    /// Whether `item` was there already. If not, it is added when `add` says so.
    fn has(&mut self, heap: &Heap, item: Value, add: bool) -> bool {
        let bucket = self.0.entry(Equivalence::Equal.hash(heap, item)).or_default();
        let found = bucket.iter().any(|&other| equal(heap, item, other));
        bucket.extend((add && !found).then_some(item));
        found
    }
}

fn delete_duplicates(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let mut seen = Set::default();
    without(m, args[0], |m, item| Ok(seen.has(&m.heap, item, true)))
}

fn remove_all(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let mut unwanted = Set::default();
    for item in args::list(m, args[0])? {
        unwanted.has(&m.heap, item, true);
    }
    without(m, args[1], |m, item| Ok(unwanted.has(&m.heap, item, false)))
}
