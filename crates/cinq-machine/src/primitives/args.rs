//! Taking arguments apart. Each function faults with the offending value if it is not as expected.

use std::borrow::Cow;
use std::ops::Range;

use cinq_number::Number;
use cinq_syntax::datum::Name;

use crate::Machine;
use crate::heap::{Object, Pair, Ref, utf8};
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

/// The failure of a type check.
#[cold]
pub(super) fn expected<T>(what: &str, value: Value) -> Outcome<T> {
    Fault::expected(what, value).into()
}

/// The failure of a range check.
#[cold]
pub(super) fn out_of_range<T>(message: impl Into<String>, irritants: &[Value]) -> Outcome<T> {
    Fault::new(FaultKind::Range, message, irritants).into()
}

/// The fields of a pair.
#[inline]
pub(super) fn pair(m: &Machine, value: Value) -> Outcome<Pair> {
    m.heap.pair(value).map_or_else(|| expected("a pair", value), Ok)
}

/// The items of a proper list.
pub(super) fn list(m: &Machine, value: Value) -> Outcome<Vec<Value>> {
    let length = length(m, value)?;
    let mut items = Vec::with_capacity(length);
    m.heap.walk(value, length, |item| items.push(item.value()));
    Ok(items)
}

/// The length of a proper list.
#[inline]
pub(super) fn length(m: &Machine, value: Value) -> Outcome<usize> {
    m.heap.length(value).map_or_else(|| expected("a list", value), Ok)
}

/// The characters of a string.
#[inline]
pub(super) fn chars(m: &Machine, value: Value) -> Outcome<&[char]> {
    m.heap.as_string(value).map_or_else(|| expected("a string", value), Ok)
}

/// A string in UTF-8.
pub(super) fn string(m: &Machine, value: Value) -> Outcome<String> {
    let chars = chars(m, value)?;
    m.heap.add_work(chars.len());
    Ok(String::from_utf8(utf8::encode(chars)).expect("characters encode as UTF-8"))
}

/// The spelling of a symbol.
pub(super) fn symbol(m: &Machine, value: Value) -> Outcome<&Name> {
    match value {
        Value::Symbol(symbol) => Ok(m.heap.name(symbol)),
        _ => expected("a symbol", value),
    }
}

/// A character.
#[inline]
pub(super) fn char(value: Value) -> Outcome<char> {
    match value {
        Value::Char(c) => Ok(c.get()),
        _ => expected("a character", value),
    }
}

/// A count, a size or an index with no bound of its own. One beyond a word is `usize::MAX`.
#[inline]
pub(super) fn natural(m: &Machine, value: Value) -> Outcome<usize> {
    Ok(usize::try_from(wide_natural(m, value)?).unwrap_or(usize::MAX))
}

/// The same in 64 bits on every computer, for a position in a list that may be circular.
#[inline]
pub(super) fn wide_natural(m: &Machine, value: Value) -> Outcome<u64> {
    match (value, m.heap.object(value)) {
        (Value::Int(n), _) if n >= 0 => Ok(n.unsigned_abs()),
        (_, Some(Object::Number(n))) if n.is_exact_integer() && n.is_positive()? => Ok(u64::MAX),
        _ => expected("an exact non-negative integer", value),
    }
}

/// An index into a sequence of `length` items.
#[inline]
pub(super) fn index(m: &Machine, value: Value, length: usize) -> Outcome<usize> {
    within(m, value, 0..length, "an index")
}

/// An exact integer in `range`, which the message calls `what`.
#[inline]
pub(super) fn within(m: &Machine, value: Value, range: Range<usize>, what: &str) -> Outcome<usize> {
    match value {
        Value::Int(n) if usize::try_from(n).is_ok_and(|n| range.contains(&n)) => Ok(n as usize),
        _ => not_within(m, value, range, what),
    }
}

#[cold]
fn not_within(m: &Machine, value: Value, range: Range<usize>, what: &str) -> Outcome<usize> {
    if !m.heap.as_number(value).is_some_and(|n| n.is_exact_integer()) {
        return expected(&format!("an exact integer as {what}"), value);
    }
    let message = match range.clone().next_back() {
        Some(last) => format!("expected {what} from {} to {last}, but got", range.start),
        None => "the sequence is empty, so it has no index".to_owned(),
    };
    out_of_range(message, &[value])
}

/// The part of a sequence of `length` items that an optional start and end in `bounds` choose.
#[inline]
pub(super) fn range(m: &Machine, bounds: &[Value], length: usize) -> Outcome<Range<usize>> {
    let start = bounds.first().map_or(Ok(0), |&v| within(m, v, 0..length + 1, "a start"))?;
    let end = bounds.get(1).map_or(Ok(length), |&v| within(m, v, start..length + 1, "an end"))?;
    Ok(start..end)
}

/// A byte.
#[inline]
pub(super) fn byte(value: Value) -> Outcome<u8> {
    match value {
        Value::Int(n @ 0..=255) => Ok(n as u8),
        _ => expected("a byte (an exact integer from 0 to 255)", value),
    }
}

/// The items of a vector.
#[inline]
pub(super) fn vector(m: &Machine, value: Value) -> Outcome<&[Value]> {
    match m.heap.object(value) {
        Some(Object::Vector(items)) => Ok(items),
        _ => expected("a vector", value),
    }
}

/// The bytes of a bytevector.
#[inline]
pub(super) fn bytevector(m: &Machine, value: Value) -> Outcome<&[u8]> {
    match m.heap.object(value) {
        Some(Object::Bytevector(bytes)) => Ok(bytes),
        _ => expected("a bytevector", value),
    }
}

/// A number.
#[inline]
pub(super) fn number(m: &Machine, value: Value) -> Outcome<Cow<'_, Number>> {
    m.heap.as_number(value).map_or_else(|| expected("a number", value), Ok)
}

/// The reference for writing to an object whose type has been checked.
#[inline]
pub(super) fn reference(value: Value) -> Outcome<Ref<Object>> {
    match value {
        Value::Object(object) => Ok(object),
        _ => expected("a mutable object", value),
    }
}

/// An optional radix, which is ten by default.
pub(super) fn radix(m: &Machine, value: Option<&Value>) -> Outcome<u32> {
    value.map_or(Ok(10), |&value| Ok(within(m, value, 2..37, "a radix")? as u32))
}

/// A length or an index as a result.
#[inline]
pub(super) fn count(count: usize) -> Value {
    Value::Int(count as i64)
}

/// Whether each argument is `related` to the next. All are checked, even once the answer is known.
#[inline(always)]
pub(super) fn chain(
    args: &[Value],
    related: impl Fn(Value, Value) -> Outcome<bool>,
) -> Outcome<Value> {
    let holds = match *args {
        [a, b] => related(a, b),
        [only] => related(only, only).map(|_| true),
        _ => args.windows(2).try_fold(true, |all, two| Ok(related(two[0], two[1])? && all)),
    };
    holds.map(Value::from)
}
