//! The dynamic extent: what `dynamic-wind`, `with-exception-handler` and `parameterize` have put
//! in force.
//!
//! The pending work of those forms is in CTX. The extent lists them separately, so that finding a
//! handler or a parameter never searches a deep stack. Each continuation keeps the extent in which
//! it was captured.
//!
//! An extent is ordinary data that the library builds: either `()` or
//! `(winds handlers . parameters)`, where
//!
//! - `winds` has an entry for each `dynamic-wind` that has been entered, innermost first. It is
//!   `(count before after . extent)`: the length of `winds` from there, and the call's extent;
//! - `handlers` lists the exception handlers, innermost first;
//! - `parameters` is an association list from parameters to their values.

use crate::heap::{Heap, PackedPair, Pair, Ref};
use crate::value::Value;

pub(crate) fn winds(heap: &Heap, extent: Value) -> Value {
    heap.pair(extent).map_or(Value::Nil, |extent| extent.car)
}

pub(crate) fn handlers(heap: &Heap, extent: Value) -> Value {
    heap.pair(tail(heap, extent, 1)).map_or(Value::Nil, |rest| rest.car)
}

pub(crate) fn has_handler(heap: &Heap, extent: Value) -> bool {
    matches!(handlers(heap, extent), Value::Pair(_))
}

/// The value that `parameterize` has given to `parameter`.
pub(crate) fn parameter(heap: &Heap, extent: Value, parameter: Value) -> Option<Value> {
    let mut bindings = heap.items(tail(heap, extent, 2)).filter_map(|binding| heap.pair(binding));
    bindings.find(|binding| binding.car == parameter).map(|binding| binding.cdr)
}

/// The value that the library has bound to the symbol `name`, as if that were a parameter.
pub(crate) fn named_value(heap: &Heap, extent: Value, name: &str) -> Option<Value> {
    let mut bindings = heap.items(extent).skip(2).filter_map(|binding| heap.pair(binding));
    let is_named = |key| matches!(key, Value::Symbol(symbol) if **heap.name(symbol) == *name);
    bindings.find(|binding| is_named(binding.car)).map(|binding| binding.cdr)
}

/// The pair in which `parameterize` keeps the value of `parameter`.
pub(crate) fn binding(heap: &Heap, extent: Value, parameter: Value) -> Option<Ref<PackedPair>> {
    heap.items(extent).skip(2).find_map(|binding| match binding {
        Value::Pair(pair) if heap.pairs[pair].car() == parameter => Some(pair),
        _ => None,
    })
}

/// A copy of `extent` whose handlers are `handlers`.
pub(crate) fn with_handlers(heap: &mut Heap, extent: Value, handlers: Value) -> Value {
    heap.prepend(&[winds(heap, extent), handlers], tail(heap, extent, 2))
}

/// A copy of `extent` with an entry for one more `dynamic-wind`.
pub(crate) fn with_wind(heap: &mut Heap, extent: Value, before: Value, after: Value) -> Value {
    let outer = winds(heap, extent);
    let count = Value::Int(wind_count(heap, outer).saturating_add(1));
    let entry = heap.prepend(&[count, before, after], extent);
    let winds = heap.cons(entry, outer);
    heap.prepend(&[winds, handlers(heap, extent)], tail(heap, extent, 2))
}

/// `extent` with the parameter `key` bound to `value`. An earlier binding is dropped, so that the
/// list has at most one entry for each parameter.
pub(crate) fn with_parameter(heap: &mut Heap, extent: Value, key: Value, value: Value) -> Value {
    let mut items = vec![winds(heap, extent), handlers(heap, extent), heap.cons(key, value)];
    let bindings = tail(heap, extent, 2);
    let is_shadowed = |binding| heap.pair(binding).is_some_and(|binding| binding.car == key);
    let rest = heap.items(bindings).position(is_shadowed).map_or(bindings, |index| {
        items.extend(heap.items(bindings).take(index));
        tail(heap, bindings, index + 1)
    });
    heap.prepend(&items, rest)
}

/// The `after` and `before` thunks that a jump between two extents must run, in order, each with
/// the extent to run it in. The time is linear in their number.
pub(crate) fn winding_path(heap: &Heap, from: Value, to: Value) -> Vec<(Value, Value)> {
    let (mut from, mut to) = (winds(heap, from), winds(heap, to));
    let (mut leaving, mut entering) = (Vec::new(), Vec::new());
    while from != to && leaving.len() + entering.len() < heap.pairs.slot_limit() {
        let (winds, thunks, field) = if wind_count(heap, from) >= wind_count(heap, to) {
            (&mut from, &mut leaving, 2)
        } else {
            (&mut to, &mut entering, 1)
        };
        let Some(Pair { car: entry, cdr: outer }) = heap.pair(*winds) else { break };
        thunks.extend(heap.items(entry).nth(field).map(|thunk| (thunk, tail(heap, entry, 3))));
        *winds = outer;
    }
    leaving.extend(entering.into_iter().rev());
    leaving
}

fn wind_count(heap: &Heap, winds: Value) -> i64 {
    match heap.pair(winds).and_then(|winds| heap.pair(winds.car)) {
        Some(Pair { car: Value::Int(count), .. }) => count,
        _ => 0,
    }
}

fn tail(heap: &Heap, list: Value, count: usize) -> Value {
    (0..count).fold(list, |list, _| heap.pair(list).map_or(Value::Nil, |pair| pair.cdr))
}
