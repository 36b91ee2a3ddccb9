//! Looking over a value before it is printed, for cycles and sharing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Style, stream_rest};
use crate::Machine;
use crate::heap::{Heap, Object, RecordStyle};
use crate::value::Value;

#[derive(Default)]
pub(super) struct Survey {
    /// The objects that need a datum label.
    pub labelled: FxHashSet<Value>,
    /// The objects that are or hold something that Racket prints as a constructor call.
    pub unquotable: FxHashSet<Value>,
}

/// Walks `root` depth first, in the order of printing, giving up after `visits` values.
pub(super) fn survey(machine: &Machine, root: Value, style: Style, mut visits: usize) -> Survey {
    let heap = &machine.heap;
    let mut survey = Survey::default();
    // Whether each object met is still on the path from the root.
    let mut on_path = FxHashMap::default();
    let mut work = Vec::new();
    let mut next = Some((root, false));
    let width = visits;
    while let Some((value, leaving)) = next.take().or_else(|| work.pop()) {
        if leaving {
            on_path.insert(value, false);
            if style == Style::Print {
                let mut unquotable = is_constructed(heap, value);
                each_part(machine, value, width, |part| {
                    unquotable |= survey.unquotable.contains(&part)
                });
                survey.unquotable.extend(unquotable.then_some(value));
            }
        } else if visits > 0 && matches!(value, Value::Pair(_) | Value::Object(_)) {
            visits -= 1;
            let start = work.len();
            match on_path.get(&value) {
                Some(&cyclic) if cyclic || style == Style::Shared => {
                    survey.labelled.insert(value);
                }
                Some(_) => {}
                None => each_part(machine, value, width, |part| work.push((part, false))),
            }
            if work.len() > start {
                on_path.insert(value, true);
                work.push((value, true));
                work[start..].reverse();
            } else if style == Style::Print && is_constructed(heap, value) {
                survey.unquotable.insert(value);
            }
        }
    }
    survey
}

/// Calls `visit` on the first `width` of the values that are printed as parts of `value`.
fn each_part(machine: &Machine, value: Value, width: usize, mut visit: impl FnMut(Value)) {
    let heap = &machine.heap;
    let mut all = |parts: &[Value]| parts.iter().take(width).for_each(|&part| visit(part));
    match (value, heap.object(value)) {
        (Value::Pair(pair), _) => {
            let rest = stream_rest(machine, value).flatten();
            all(&[heap.pairs[pair].car(), rest.unwrap_or(heap.pairs[pair].cdr())])
        }
        (_, Some(Object::Vector(parts) | Object::MutablePair(parts) | Object::Values(parts))) => {
            all(parts)
        }
        _ if let Some((of, fields)) = heap.record(value)
            && of.style != RecordStyle::Opaque =>
        {
            all(&fields[heap.hidden_fields(of)..])
        }
        (_, Some(Object::Table(table))) => {
            table.entries().take(width).for_each(|(k, v)| all(&[k, v]))
        }
        (_, Some(object @ (Object::Box(_) | Object::Error(_)))) => object.each_value(visit),
        _ => {}
    }
}

fn is_constructed(heap: &Heap, value: Value) -> bool {
    matches!(heap.object(value), Some(Object::MutablePair(_)))
        || heap.record(value).is_some_and(|(of, _)| {
            matches!(of.style, RecordStyle::Transparent | RecordStyle::Set) && !of.writer.is_true()
        })
}
