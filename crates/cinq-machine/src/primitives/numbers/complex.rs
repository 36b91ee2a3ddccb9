//! The quick cases of inexact complex numbers, which spare the tower's allocations.

use cinq_number::{Doubles, Number};

use super::{binary, unary};
use crate::Machine;
use crate::heap::Object;
use crate::primitives::Definition;
use crate::stop::Outcome;
use crate::value::Value;

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::pure("make-rectangular", 2, 2, |m, args| match *args {
        [Value::Float(re), Value::Float(im)] => Ok(m.heap.complex(re.get(), im.get())),
        _ => binary(m, args[0], args[1], Number::make_rectangular),
    }),
    Definition::pure("real-part", 1, 1, |m, args| {
        real(m, args[0], |re, _| re, |n| Ok(n.real_part()))
    }),
    Definition::pure("imag-part", 1, 1, |m, args| {
        real(m, args[0], |_, im| im, |n| Ok(n.imag_part()))
    }),
    Definition::pure("magnitude", 1, 1, |m, args| real(m, args[0], f64::hypot, Number::magnitude)),
];

/// A real function of a complex number.
#[inline(always)]
fn real(
    m: &mut Machine,
    value: Value,
    of_parts: impl Fn(f64, f64) -> f64,
    of_any: fn(&Number) -> super::Computed,
) -> Outcome<Value> {
    match m.heap.object(value) {
        Some(&Object::Complex(re, im)) => Ok(Value::float(of_parts(re, im))),
        _ => unary(m, value, of_any),
    }
}

/// Combines `first` with each of `rest` in turn, if doubles give the tower's result. They do once
/// an operand is inexact, unless another is an exact zero, which stays exact.
#[inline(always)]
pub(super) fn fold_doubles(
    m: &mut Machine,
    first: Value,
    rest: &[Value],
    operation: impl Fn(Doubles, Doubles) -> Doubles,
) -> Option<Value> {
    let doubles = |value| match (value, m.heap.object(value)) {
        (Value::Float(x), _) => Some(Doubles { re: x.get(), im: None }),
        (Value::Int(n), _) if n != 0 => {
            Some(Doubles { re: i32::try_from(n).ok()?.into(), im: None })
        }
        (_, Some(&Object::Complex(re, im))) => Some(Doubles { re, im: Some(im) }),
        _ => None,
    };
    if matches!((first, rest), (Value::Int(_), [Value::Int(_), ..])) {
        return None;
    }
    let total = rest
        .iter()
        .try_fold(doubles(first)?, |total, &next| Some(operation(total, doubles(next)?)))?;
    Some(total.im.map_or(Value::float(total.re), |im| m.heap.complex(total.re, im)))
}
