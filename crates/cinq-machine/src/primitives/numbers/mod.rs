//! Numbers. Words and doubles take quick paths here; everything else is [`cinq_number`]'s work.

pub(super) mod arithmetic;
pub(super) mod complex;
pub(super) mod functions;
pub(super) mod predicates;
pub(super) mod random;

use cinq_number::{Number, NumberError};

use super::args;
use crate::Machine;
use crate::stop::{Fault, FaultKind, Outcome, Stop};
use crate::value::Value;

type Computed<T = Number> = Result<T, NumberError>;

/// An operation of the tower on two numbers.
pub(super) type Operation = fn(&Number, &Number) -> Computed;

/// What `function` makes of the number `value`.
#[inline(always)]
fn inspect<T>(m: &Machine, value: Value, function: fn(&Number) -> Computed<T>) -> Outcome<T> {
    function(&*args::number(m, value)?).map_err(|error| explain(m, error, &[value]))
}

/// What `function` makes of the numbers `a` and `b`.
#[inline]
fn inspect_both<T>(
    m: &Machine,
    a: Value,
    b: Value,
    function: fn(&Number, &Number) -> Computed<T>,
) -> Outcome<T> {
    function(&*args::number(m, a)?, &*args::number(m, b)?)
        .map_err(|error| explain(m, error, &[a, b]))
}

#[inline(always)]
fn unary(m: &mut Machine, value: Value, function: fn(&Number) -> Computed) -> Outcome<Value> {
    let result = inspect(m, value, function)?;
    m.keep_number(result)
}

fn binary(m: &mut Machine, a: Value, b: Value, operation: Operation) -> Outcome<Value> {
    let result = inspect_both(m, a, b, operation)?;
    m.keep_number(result)
}

/// Combines `first` with each of `rest` in turn. Only the last result goes on the heap.
#[inline(never)]
fn fold(m: &mut Machine, first: Value, rest: &[Value], operation: Operation) -> Outcome<Value> {
    let mut total = args::number(m, first)?;
    for &next in rest {
        let result = operation(&total, &*args::number(m, next)?);
        total = std::borrow::Cow::Owned(result.map_err(|error| explain(m, error, &[first, next]))?);
    }
    let total = total.into_owned();
    m.keep_number(total)
}

/// The fault for `error`, with the operand that caused it if one did.
#[cold]
fn explain(m: &Machine, error: NumberError, operands: &[Value]) -> Box<Stop> {
    let acceptable = |number: &Number| match error {
        NumberError::NotInteger => number.is_integer(),
        NumberError::NotExactInteger => number.is_exact_integer(),
        NumberError::NotRational => number.is_rational(),
        NumberError::NotReal => number.is_real(),
        NumberError::Negative => number.is_negative() == Ok(false),
        _ => true,
    };
    let offends = |value: &&Value| m.heap.as_number(**value).is_some_and(|n| !acceptable(&n));
    match operands.iter().find(offends) {
        Some(&value) => Fault::new(FaultKind::Type, format!("{error}, but got"), &[value]).into(),
        None => error.into(),
    }
}
