//! Types with variants, from `define-datatype` and `define-type`.

use super::records::record_type;
use super::scaffolding::blamed;
use super::{Definition, args};
use crate::Machine;
use crate::heap::{Object, Promise, RecordRole};
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[Definition::pure("%variant", 3, 3, |m, args| {
    let name = variant(m, args);
    blamed(m, args[0], name)
})];

/// How many `list-of` may stand around a test that is made within the constructor's own step.
const MOST_LISTS: usize = 4;

/// Takes `cases` or `type-case`, a value and a datatype, and gives the name of the value's variant.
fn variant(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (wanted, datatype) = record_type(m, args[2])?;
    if let Some((of, _)) = m.heap.record(args[1]).filter(|(of, _)| of.ancestors == [wanted]) {
        return Ok(m.heap.symbol(&of.name.clone()));
    }
    let message = match &**args::symbol(m, args[0])? {
        "cases" => format!("not a {}:", datatype.name),
        _ => format!("expected a value from type {}, got:", datatype.name),
    };
    Fault::new(FaultKind::Type, message, &args[1..2]).into()
}

/// Whether a type's `guards` are a variant's tests, and `fields` can be seen to pass them without
/// calling the program. The constructor then takes one step, and otherwise calls its guard.
pub(super) fn pass_at_once(m: &mut Machine, guards: Value, fields: &[Value]) -> bool {
    let only = m.heap.pair(guards).filter(|entries| entries.cdr == Value::Nil);
    let guard = only.and_then(|entries| Some(m.heap.pair(entries.car)?.cdr));
    let promise = guard.and_then(|guard| m.heap.promise(last_field(m, guard, "%tests")?));
    let Some((_, Promise::Forced(mut tests))) = promise else { return false };
    fields.iter().all(|&field| {
        let Some(pair) = m.heap.pair(tests) else { return false };
        tests = pair.cdr;
        passes(m, pair.car, field, MOST_LISTS)
    })
}

fn passes(m: &mut Machine, test: Value, value: Value, lists: usize) -> bool {
    match (test, m.heap.object(test)) {
        (Value::Primitive(primitive), _) => {
            let pure = primitive.definition().pure_for(1);
            pure.is_some_and(|pure| pure(m, &[value]).is_ok_and(|result| result.is_true()))
        }
        (_, Some(Object::RecordProcedure(own))) if matches!(own.role, RecordRole::Predicate) => {
            matches!(m.heap.object(value), Some(&Object::Record { of, .. }) if m.heap.is_subtype(of, own.of))
        }
        _ => last_field(m, test, "%item-test").filter(|_| lists > 0).is_some_and(|test| {
            let items = args::list(m, value);
            items.is_ok_and(|items| items.into_iter().all(|item| passes(m, test, item, lists - 1)))
        }),
    }
}

/// A record's last field, if it has this name. Only the preludes' records have such names.
fn last_field(m: &Machine, record: Value, name: &str) -> Option<Value> {
    let (of, fields) = m.heap.record(record)?;
    fields.last().copied().filter(|_| of.fields.last().is_some_and(|own| &**own == name))
}
