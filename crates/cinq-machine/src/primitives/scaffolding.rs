//! What the procedures written in Scheme check and walk their arguments with. Each takes first the
//! name to blame, so that a fault speaks of the procedure that the program called.

use super::{Definition, Intrinsic, MANY, args, lists, ports};
use crate::Machine;
use crate::heap::Object;
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::{Parts, Value};

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::pure("%expect", 3, MANY, |m, args| blamed(m, args[0], expect(m, &args[1..]))),
    Definition::pure("%option", 3, 3, |m, args| m.without_work(|m| optional(m, args)))
        .intrinsic(Intrinsic::Optional),
    Definition::pure("%list-end", 3, 3, |m, args| match args[1] {
        Value::Nil => Ok(Value::Nil),
        _ => blamed(m, args[0], args::expected("a list", args[2])),
    })
    .intrinsic(Intrinsic::ListEnd),
    Definition::pure("%cars", 2, MANY, cars),
    Definition::pure("%cdrs", 1, 1, |m, args| {
        lists::gather(m, Value::Nil, |m, cdrs| {
            fields(m, args[0], 1, cdrs).map_or(Ok(()), |other| args::expected("a pair", other))
        })
    }),
    Definition::pure("%no-such-key", 2, 2, |m, args| {
        blamed(m, args[0], args::out_of_range("the table has no such key:", &args[1..]))
    }),
    Definition::pure("%needs-more?", 2, 2, needs_more),
];

/// Puts the name `who` before the message of a fault.
pub(super) fn blamed<T>(m: &Machine, who: Value, outcome: Outcome<T>) -> Outcome<T> {
    outcome.map_err(|stop| match who {
        Value::Symbol(name) => stop.blame(m.heap.name(name)),
        _ => stop,
    })
}

/// Checks that values are of the kind that a symbol names, and gives the first.
fn expect(m: &Machine, args: &[Value]) -> Outcome<Value> {
    let kind = args::symbol(m, args[0])?;
    for &value in &args[1..] {
        let is_pair = matches!(value, Value::Pair(_));
        let (holds, expected) = match &**kind {
            "procedure" => (m.heap.is_procedure(value), "a procedure"),
            "list" => (m.heap.length(value).is_some(), "a list"),
            // The start of a list, which may be circular.
            "pairs" => (is_pair || value == Value::Nil, "a list"),
            "pair" => (is_pair, "a pair"),
            "count" => (args::natural(m, value).is_ok(), "an exact non-negative integer"),
            "char" => (args::char(value).is_ok(), "a character"),
            "string" => (m.heap.as_string(value).is_some(), "a string"),
            "vector" => (args::vector(m, value).is_ok(), "a vector"),
            "table" => (matches!(m.heap.object(value), Some(Object::Table(_))), "a hash table"),
            "port" => (ports::traits(m, value).is_some(), "a port"),
            _ => (false, "a sequence"),
        };
        if !holds {
            return args::expected(expected, value);
        }
    }
    Ok(args[1])
}

/// The one item of a rest argument, or a default.
fn optional(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let mut given = m.heap.items(args[1]);
    match (given.next(), given.next()) {
        (first, None) => Ok(first.unwrap_or(args[2])),
        (_, Some(extra)) => {
            let fault = Fault::new(FaultKind::Arity, "too many arguments, starting at", &[extra]);
            blamed(m, args[0], fault.into())
        }
    }
}

/// The first items of some lists followed by the remaining arguments, or `#f` if a list is empty.
fn cars(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let mut has_ended = false;
    let cars = lists::gather(m, Value::Nil, |m, cars| {
        match fields(m, args[1], 0, cars) {
            None => cars.extend(args[2..].iter().map(|extra| extra.parts())),
            Some(Value::Nil) => {
                has_ended = true;
                cars.clear();
            }
            Some(other) => return blamed(m, args[0], args::expected("a list", other)),
        }
        Ok(())
    })?;
    Ok(if has_ended { Value::False } else { cars })
}

/// Adds to `found` the car (0) or the cdr (1) of each of `lists`. If some are not pairs, gives the
/// first that is not empty either, or else the empty list.
#[inline(always)]
fn fields(m: &Machine, lists: Value, field: usize, found: &mut Vec<Parts>) -> Option<Value> {
    let mut other = None;
    m.heap.walk(lists, m.heap.pairs.slot_limit(), |list| match list.value() {
        Value::Pair(pair) => found.push(m.heap.pairs[pair].field(field)),
        list => other = other.filter(|&first| first != Value::Nil).or(Some(list)),
    });
    other
}

/// Whether a procedure requires more arguments than a count.
fn needs_more(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let count = args::natural(m, args[1])?;
    Ok(Value::from(match args[0] {
        Value::Closure(closure) => {
            count < m.code.signature(m.heap.closures[closure].lambda).required as usize
        }
        Value::Primitive(primitive) => count < primitive.definition().arity.least(),
        _ => false,
    }))
}
