//! Comparing and classifying numbers.

use std::cmp::Ordering;

use cinq_number::Number;

use super::{inspect, inspect_both};
use crate::Machine;
use crate::primitives::{Definition, Intrinsic, MANY, Relation, args};
use crate::stop::Outcome;
use crate::value::Value::{self, Float, Int};

/// Declares a test of a number that is a fault on anything else.
macro_rules! property {
    ($name:literal, $test:expr) => {
        Definition::pure($name, 1, 1, |m, args| inspect(m, args[0], $test).map(Value::from))
    };
}

/// Declares a test of a number that is false of anything else.
macro_rules! class {
    ($name:literal, $test:expr) => {
        Definition::pure($name, 1, 1, |m, args| {
            Ok(m.heap.as_number(args[0]).as_deref().is_some_and($test).into())
        })
    };
}

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::pure("=", 1, MANY, equal).intrinsic(Intrinsic::CompareNumbers(Relation::Equal)),
    Definition::pure("<", 1, MANY, |m, args| ordered(m, args, Ordering::is_lt))
        .intrinsic(Intrinsic::CompareNumbers(Relation::Less)),
    Definition::pure(">", 1, MANY, |m, args| ordered(m, args, Ordering::is_gt))
        .intrinsic(Intrinsic::CompareNumbers(Relation::Greater)),
    Definition::pure("<=", 1, MANY, |m, args| ordered(m, args, Ordering::is_le))
        .intrinsic(Intrinsic::CompareNumbers(Relation::AtMost)),
    Definition::pure(">=", 1, MANY, |m, args| ordered(m, args, Ordering::is_ge))
        .intrinsic(Intrinsic::CompareNumbers(Relation::AtLeast)),
    class!("number?", |_| true).intrinsic(Intrinsic::IsNumber),
    class!("complex?", |_| true),
    class!("real?", Number::is_real),
    class!("rational?", Number::is_rational),
    class!("integer?", Number::is_integer),
    class!("exact-integer?", Number::is_exact_integer),
    class!("exact-rational?", |n| n.is_exact() && n.is_rational()),
    class!("exact-nonnegative-integer?", is_natural),
    class!("natural?", is_natural),
    class!("exact-positive-integer?", |n| is_natural(n) && !n.is_zero()),
    class!("fixnum?", |n| matches!(n, Number::Int(_))),
    class!("flonum?", |n| matches!(n, Number::Float(_))),
    class!("byte?", |n| matches!(n, Number::Int(0..=255))),
    property!("exact?", |n| Ok(n.is_exact())),
    property!("inexact?", |n| Ok(n.is_inexact())),
    property!("finite?", |n| Ok(n.is_finite())),
    property!("infinite?", |n| Ok(n.is_infinite())),
    property!("nan?", |n| Ok(n.is_nan())),
    Definition::pure("zero?", 1, 1, |m, args| test(m, args[0], |n| n == 0, |n| Ok(n.is_zero())))
        .intrinsic(Intrinsic::IsZero),
    Definition::pure("positive?", 1, 1, |m, args| test(m, args[0], |n| n > 0, Number::is_positive))
        .intrinsic(Intrinsic::IsPositive),
    Definition::pure("negative?", 1, 1, |m, args| test(m, args[0], |n| n < 0, Number::is_negative))
        .intrinsic(Intrinsic::IsNegative),
    Definition::pure("odd?", 1, 1, |m, args| test(m, args[0], |n| n & 1 == 1, Number::is_odd))
        .intrinsic(Intrinsic::IsOdd),
    Definition::pure("even?", 1, 1, |m, args| test(m, args[0], |n| n & 1 == 0, Number::is_even))
        .intrinsic(Intrinsic::IsEven),
];

fn is_natural(number: &Number) -> bool {
    number.is_exact_integer() && number.is_negative() == Ok(false)
}

#[inline(always)]
fn test(
    m: &Machine,
    value: Value,
    on_word: impl Fn(i64) -> bool,
    on_any: fn(&Number) -> super::Computed<bool>,
) -> Outcome<Value> {
    match value {
        Int(n) => Ok(on_word(n).into()),
        _ => inspect(m, value, on_any).map(Value::from),
    }
}

/// The order of two reals, or `None` if one is a NaN.
#[inline(always)]
pub(in crate::primitives) fn compare(m: &Machine, a: Value, b: Value) -> Outcome<Option<Ordering>> {
    match (a, b) {
        (Int(a), Int(b)) => Ok(Some(a.cmp(&b))),
        (Float(a), Float(b)) => Ok(a.get().partial_cmp(&b.get())),
        _ => inspect_both(m, a, b, Number::compare),
    }
}

#[inline(always)]
fn ordered(m: &Machine, args: &[Value], accepts: impl Fn(Ordering) -> bool) -> Outcome<Value> {
    args::chain(args, |a, b| Ok(compare(m, a, b)?.is_some_and(&accepts)))
}

fn equal(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    args::chain(args, |a, b| match (a, b) {
        (Int(a), Int(b)) => Ok(a == b),
        _ => inspect_both(m, a, b, |a, b| Ok(a.equals(b))),
    })
}
