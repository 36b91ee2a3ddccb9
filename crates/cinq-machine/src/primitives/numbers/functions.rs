//! Rounding, exactness, powers, trigonometry, complex numbers, and numbers as text.

use std::f64::consts::PI;

use cinq_number::Number;

use super::{Computed, Operation, binary, inspect, unary};
use crate::Machine;
use crate::primitives::{Definition, args};
use crate::stop::Outcome;
use crate::value::Value;

/// Declares a function of one number.
macro_rules! unary {
    ($name:literal, $function:expr) => {
        Definition::pure($name, 1, 1, |m, args| unary(m, args[0], $function))
    };
}

/// Declares a function of two numbers.
macro_rules! binary {
    ($name:literal, $function:expr) => {
        Definition::pure($name, 2, 2, |m, args| binary(m, args[0], args[1], $function))
    };
}

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::constant("pi", || Value::float(PI)),
    unary!("exact", Number::exact),
    unary!("inexact->exact", Number::exact),
    unary!("inexact", |n| Ok(n.inexact())),
    unary!("exact->inexact", |n| Ok(n.inexact())),
    unary!("floor", Number::floor),
    unary!("ceiling", Number::ceiling),
    unary!("round", Number::round),
    unary!("truncate", Number::truncate),
    unary!("exact-floor", |n| n.floor()?.exact()),
    unary!("floor->exact", |n| n.floor()?.exact()),
    unary!("exact-ceiling", |n| n.ceiling()?.exact()),
    unary!("ceiling->exact", |n| n.ceiling()?.exact()),
    unary!("exact-round", |n| n.round()?.exact()),
    unary!("round->exact", |n| n.round()?.exact()),
    unary!("exact-truncate", |n| n.truncate()?.exact()),
    unary!("truncate->exact", |n| n.truncate()?.exact()),
    unary!("numerator", Number::numerator),
    unary!("denominator", Number::denominator),
    binary!("rationalize", Number::rationalize),
    unary!("sgn", sign),
    unary!("sqrt", Number::sqrt),
    unary!("integer-sqrt", |n| Ok(n.exact_integer_sqrt()?.0)),
    binary!("expt", Number::expt),
    unary!("exp", Number::exp),
    Definition::pure("log", 1, 2, |m, args| one_or_two(m, args, Number::log, Number::log_base)),
    unary!("log2", |n| n.log_base(&Number::Int(2))),
    unary!("log10", |n| n.log_base(&Number::Int(10))),
    unary!("sin", Number::sin),
    unary!("cos", Number::cos),
    unary!("tan", Number::tan),
    unary!("asin", Number::asin),
    unary!("acos", Number::acos),
    Definition::pure("atan", 1, 2, |m, args| one_or_two(m, args, Number::atan, Number::atan2)),
    unary!("sinh", |n| Ok(n.to_f64()?.sinh().into())),
    unary!("cosh", |n| Ok(n.to_f64()?.cosh().into())),
    unary!("tanh", |n| Ok(n.to_f64()?.tanh().into())),
    unary!("degrees->radians", |n| n.mul(&Number::Float(PI / 180.0))),
    unary!("radians->degrees", |n| n.mul(&Number::Float(180.0 / PI))),
    binary!("make-polar", Number::make_polar),
    unary!("angle", Number::angle),
    unary!("conjugate", |n| n.real_part().make_rectangular(&n.imag_part().neg())),
    Definition::pure("number->string", 1, 2, number_to_string),
    Definition::pure("string->number", 1, 2, string_to_number),
    Definition::pure("real->decimal-string", 1, 2, real_to_decimal_string),
];

fn one_or_two(
    m: &mut Machine,
    args: &[Value],
    of_one: fn(&Number) -> Computed,
    of_two: Operation,
) -> Outcome<Value> {
    match *args {
        [a, b] => binary(m, a, b, of_two),
        _ => unary(m, args[0], of_one),
    }
}

fn sign(number: &Number) -> Computed {
    let unit = match (number.is_positive()?, number.is_negative()?) {
        (true, _) => Number::Int(1),
        (_, true) => Number::Int(-1),
        _ => return Ok(number.clone()),
    };
    Ok(if number.is_exact() { unit } else { unit.inexact() })
}

fn number_to_string(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let number = args::number(m, args[0])?;
    let text = match args::radix(m, args.get(1))? {
        10 => m.printing().floats.spell(&number),
        radix => number.to_string_radix(radix)?,
    };
    m.reserve(text.len() * size_of::<char>())?;
    // Like arithmetic, printing a number is one step whatever its size.
    Ok(m.without_work(|m| m.heap.string(&text)))
}

fn string_to_number(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    use cinq_number::NumberError::{RatioTooLarge, TooLarge};
    match Number::parse(&args::string(m, args[0])?, args::radix(m, args.get(1))?) {
        Ok(Some(number)) => Ok(m.heap.number(number)),
        Err(error @ (TooLarge | RatioTooLarge)) => Err(error.into()),
        Ok(None) | Err(_) => Ok(Value::False),
    }
}

fn real_to_decimal_string(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let places = args.get(1).map_or(Ok(2), |&n| args::within(m, n, 0..10_001, "a precision"))?;
    let text = decimal_string(m, args[0], places)?;
    Ok(m.heap.string(&text))
}

/// `real` with exactly `places` digits after the point.
pub(in crate::primitives) fn decimal_string(
    m: &Machine,
    real: Value,
    places: usize,
) -> Outcome<String> {
    let real = inspect(m, real, |n| n.floor().and(n.exact()))?;
    let scale = Number::Int(10).expt(&Number::Int(places as i64))?;
    let digits = format!("{:0>1$}", real.abs()?.mul(&scale)?.round()?.to_string(), places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if real.is_negative()? { "-" } else { "" };
    Ok(format!("{sign}{whole}.{fraction}"))
}
