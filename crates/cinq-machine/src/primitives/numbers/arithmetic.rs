//! Sums, products, divisions and operations on bits.

use std::cmp::Ordering;

use cinq_number::{Doubles, Number};

use super::complex::fold_doubles;
use super::{Computed, Operation, binary, fold, inspect, inspect_both, unary};
use crate::Machine;
use crate::primitives::{Definition, Intrinsic, MANY, args};
use crate::stop::Outcome;
use crate::value::Value::{self, Float, Int};

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::pure("+", 0, MANY, add).intrinsic(Intrinsic::Add),
    Definition::pure("-", 1, MANY, subtract).intrinsic(Intrinsic::Subtract),
    Definition::pure("*", 0, MANY, multiply).intrinsic(Intrinsic::Multiply),
    Definition::pure("/", 1, MANY, divide).intrinsic(Intrinsic::Divide),
    Definition::pure("1+", 1, 1, increment).intrinsic(Intrinsic::Increment),
    Definition::pure("add1", 1, 1, increment).intrinsic(Intrinsic::Increment),
    Definition::pure("inc", 1, 1, increment).intrinsic(Intrinsic::Increment),
    Definition::pure("-1+", 1, 1, decrement).intrinsic(Intrinsic::Decrement),
    Definition::pure("1-", 1, 1, decrement).intrinsic(Intrinsic::Decrement),
    Definition::pure("sub1", 1, 1, decrement).intrinsic(Intrinsic::Decrement),
    Definition::pure("dec", 1, 1, decrement).intrinsic(Intrinsic::Decrement),
    Definition::pure("square", 1, 1, |m, args| multiply(m, &[args[0]; 2]))
        .intrinsic(Intrinsic::Square),
    Definition::pure("sqr", 1, 1, |m, args| multiply(m, &[args[0]; 2]))
        .intrinsic(Intrinsic::Square),
    Definition::pure("cube", 1, 1, |m, args| multiply(m, &[args[0]; 3])),
    Definition::pure("abs", 1, 1, abs),
    Definition::pure("max", 1, MANY, |m, args| extreme(m, args, Ordering::Greater, Number::max)),
    Definition::pure("min", 1, MANY, |m, args| extreme(m, args, Ordering::Less, Number::min)),
    Definition::pure("quotient", 2, 2, quotient).intrinsic(Intrinsic::Quotient),
    Definition::pure("truncate-quotient", 2, 2, quotient).intrinsic(Intrinsic::Quotient),
    Definition::pure("remainder", 2, 2, remainder).intrinsic(Intrinsic::Remainder),
    Definition::pure("truncate-remainder", 2, 2, remainder).intrinsic(Intrinsic::Remainder),
    Definition::pure("modulo", 2, 2, modulo).intrinsic(Intrinsic::Modulo),
    Definition::pure("floor-remainder", 2, 2, modulo).intrinsic(Intrinsic::Modulo),
    Definition::pure("floor-quotient", 2, 2, floor_quotient),
    Definition::pure("integer-floor", 2, 2, floor_quotient),
    Definition::pure("floor/", 2, 2, |m, args| both_parts(m, args, Number::floor_div)),
    Definition::pure("truncate/", 2, 2, |m, args| both_parts(m, args, Number::truncate_div)),
    Definition::pure("quotient/remainder", 2, 2, |m, args| {
        both_parts(m, args, Number::truncate_div)
    }),
    Definition::pure("exact-integer-sqrt", 1, 1, |m, args| {
        let parts = inspect(m, args[0], Number::exact_integer_sqrt)?;
        Ok(two_values(m, parts))
    }),
    Definition::pure("gcd", 0, MANY, |m, args| fold(m, Int(0), args, Number::gcd)),
    Definition::pure("lcm", 0, MANY, |m, args| fold(m, Int(1), args, Number::lcm)),
    Definition::pure("bitwise-and", 0, MANY, |m, args| fold(m, Int(-1), args, Number::bitwise_and)),
    Definition::pure("bitwise-or", 0, MANY, |m, args| fold(m, Int(0), args, Number::bitwise_or)),
    Definition::pure("bitwise-ior", 0, MANY, |m, args| fold(m, Int(0), args, Number::bitwise_or)),
    Definition::pure("bitwise-xor", 0, MANY, |m, args| fold(m, Int(0), args, Number::bitwise_xor)),
    Definition::pure("bitwise-not", 1, 1, |m, args| unary(m, args[0], Number::bitwise_not)),
    Definition::pure("arithmetic-shift", 2, 2, |m, args| {
        binary(m, args[0], args[1], Number::arithmetic_shift)
    }),
];

/// Folds the operands, of which there is at least one, in words or doubles for as long as it can.
#[inline(always)]
fn reduce(
    m: &mut Machine,
    args: &[Value],
    on_words: impl Fn(i64, i64) -> Option<i64>,
    on_doubles: impl Fn(Doubles, Doubles) -> Doubles,
    operation: Operation,
) -> Outcome<Value> {
    let mut total = args[0];
    if args.len() == 1 {
        args::number(m, total)?;
    }
    for (index, &next) in args.iter().enumerate().skip(1) {
        total = match (total, next) {
            (Int(a), Int(b)) if let Some(result) = on_words(a, b) => Int(result),
            _ if let Some(result) = fold_doubles(m, total, &args[index..], &on_doubles) => {
                return Ok(result);
            }
            _ => return fold(m, total, &args[index..], operation),
        };
    }
    Ok(total)
}

#[inline]
pub(in crate::primitives) fn add(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    match args {
        [] => Ok(Int(0)),
        _ => reduce(m, args, i64::checked_add, |a, b| a + b, Number::add),
    }
}

#[inline]
pub(super) fn subtract(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    match *args {
        [Int(n)] if let Some(negated) = n.checked_neg() => Ok(Int(negated)),
        [only] => unary(m, only, |number| Ok(number.neg())),
        _ => reduce(m, args, i64::checked_sub, |a, b| a - b, Number::sub),
    }
}

#[inline]
pub(in crate::primitives) fn multiply(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    match args {
        [] => Ok(Int(1)),
        _ => reduce(m, args, i64::checked_mul, |a, b| a * b, Number::mul),
    }
}

fn divide(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let evenly = |a: i64, b| (a.checked_rem(b)? == 0).then(|| a / b);
    match *args {
        [only] => binary(m, Int(1), only, Number::div),
        _ => reduce(m, args, evenly, |a, b| a / b, Number::div),
    }
}

fn increment(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    add(m, &[args[0], Int(1)])
}

fn decrement(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    subtract(m, &[args[0], Int(1)])
}

fn abs(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    match args[0] {
        Int(n) if let Some(magnitude) = n.checked_abs() => Ok(Int(magnitude)),
        Float(x) => Ok(Value::float(x.get().abs())),
        other => unary(m, other, Number::abs),
    }
}

#[inline(always)]
fn extreme(
    m: &mut Machine,
    args: &[Value],
    wanted: Ordering,
    operation: Operation,
) -> Outcome<Value> {
    let quick = args.iter().try_fold(args[0], |best, &next| match (best, next) {
        (Int(a), Int(b)) => Some(if a.cmp(&b) == wanted { best } else { next }),
        // Zeros of two signs and NaNs are the tower's to choose between.
        (Float(a), Float(b)) if a == b => Some(best),
        (Float(a), Float(b)) => {
            let order = a.get().partial_cmp(&b.get()).filter(|order| order.is_ne())?;
            Some(if order == wanted { best } else { next })
        }
        _ => None,
    });
    // The first operand meets itself, which checks it even when it is alone.
    quick.map_or_else(|| fold(m, args[0], args, operation), Ok)
}

#[inline(always)]
fn integer_division(
    m: &mut Machine,
    args: &[Value],
    by_positive_word: impl Fn(i64, i64) -> i64,
    operation: Operation,
) -> Outcome<Value> {
    match (args[0], args[1]) {
        (Int(a), Int(b @ 1..)) => Ok(Int(by_positive_word(a, b))),
        (a, b) => binary(m, a, b, operation),
    }
}

fn quotient(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    integer_division(m, args, |a, b| a / b, Number::truncate_quotient)
}

fn remainder(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    integer_division(m, args, |a, b| a % b, Number::truncate_remainder)
}

fn floor_quotient(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    integer_division(m, args, i64::div_euclid, Number::floor_quotient)
}

fn modulo(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    integer_division(m, args, i64::rem_euclid, Number::floor_remainder)
}

fn both_parts(
    m: &mut Machine,
    args: &[Value],
    division: fn(&Number, &Number) -> Computed<(Number, Number)>,
) -> Outcome<Value> {
    let parts = inspect_both(m, args[0], args[1], division)?;
    Ok(two_values(m, parts))
}

fn two_values(m: &mut Machine, (a, b): (Number, Number)) -> Value {
    let values = [m.heap.number(a), m.heap.number(b)];
    m.heap.values(&values)
}
