//! The dynamic extent: what `dynamic-wind`, `with-exception-handler` and `parameterize` have put
//! in force.
//!
//! Their pending work is in CTX. The extent is an index of it, so that nothing need search a deep
//! stack, and a continuation carries its own. It is ordinary data that the library builds:
//! either `()` or `(winds handlers . parameters)`, where
//!
//! - `winds` has an entry for each `dynamic-wind` that has been entered, innermost first;
//! - `handlers` lists the exception handlers, innermost first;
//! - `parameters` is an association list from parameters to their values.

use crate::heap::Heap;
use crate::value::Value;

pub(crate) fn winds(heap: &Heap, extent: Value) -> Value {
    heap.pair(extent).map_or(Value::Nil, |extent| extent.car)
}

pub(crate) fn has_handler(heap: &Heap, extent: Value) -> bool {
    matches!(heap.items(extent).nth(1), Some(Value::Pair(_)))
}

/// The value that `parameterize` has given to `parameter`.
pub(crate) fn parameter(heap: &Heap, extent: Value, parameter: Value) -> Option<Value> {
    let mut bindings = heap.items(extent).skip(2).filter_map(|binding| heap.pair(binding));
    bindings.find(|binding| binding.car == parameter).map(|binding| binding.cdr)
}
