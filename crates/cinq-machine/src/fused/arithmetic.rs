//! The quick cases of arithmetic. Each gives `None` to leave the operands to the primitive.

use crate::value::Value;

#[inline(always)]
fn combine(
    a: Value,
    b: Value,
    ints: impl Fn(i64, i64) -> Option<i64>,
    floats: impl Fn(f64, f64) -> Option<f64>,
) -> Option<Value> {
    if let (Value::Int(a), Value::Int(b)) = (a, b) {
        return ints(a, b).map(Value::Int);
    }
    // An exact zero stays exact beside a double, and a NaN's bits are the primitive's to choose.
    let double = |value| double(value).filter(|_| value != Value::Int(0));
    floats(double(a)?, double(b)?).filter(|x| !x.is_nan()).map(Value::float)
}

/// A double, or an integer that a double holds exactly.
#[inline(always)]
fn double(value: Value) -> Option<f64> {
    match value {
        Value::Float(x) => Some(x.get()),
        Value::Int(n) => i32::try_from(n).ok().map(f64::from),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn add(a: Value, b: Value) -> Option<Value> {
    combine(a, b, i64::checked_add, |a, b| Some(a + b))
}

#[inline(always)]
pub(super) fn subtract(a: Value, b: Value) -> Option<Value> {
    combine(a, b, i64::checked_sub, |a, b| Some(a - b))
}

#[inline(always)]
pub(super) fn multiply(a: Value, b: Value) -> Option<Value> {
    combine(a, b, i64::checked_mul, |a, b| Some(a * b))
}

#[inline(always)]
pub(super) fn divide(a: Value, b: Value) -> Option<Value> {
    combine(a, b, |a, b| (a.checked_rem(b)? == 0).then(|| a / b), |a, b| Some(a / b))
}

#[inline(always)]
pub(super) fn quotient(a: Value, b: Value) -> Option<Value> {
    combine(a, b, |a, b| if b == 2 { Some(a / 2) } else { a.checked_div(b) }, |_, _| None)
}

#[inline(always)]
pub(super) fn remainder(a: Value, b: Value) -> Option<Value> {
    combine(a, b, |a, b| if b == 2 { Some(a % 2) } else { a.checked_rem(b) }, |_, _| None)
}

#[inline(always)]
pub(super) fn modulo(a: Value, b: Value) -> Option<Value> {
    combine(a, b, |a, b| (b > 0).then(|| a.rem_euclid(b)), |_, _| None)
}

#[inline(always)]
fn compare(
    a: Value,
    b: Value,
    ints: impl Fn(&i64, &i64) -> bool,
    floats: impl Fn(&f64, &f64) -> bool,
) -> Option<bool> {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => Some(ints(&a, &b)),
        _ => Some(floats(&double(a)?, &double(b)?)),
    }
}

#[inline(always)]
pub(super) fn equal(a: Value, b: Value) -> Option<bool> {
    compare(a, b, i64::eq, f64::eq)
}

#[inline(always)]
pub(super) fn less(a: Value, b: Value) -> Option<bool> {
    compare(a, b, i64::lt, f64::lt)
}

#[inline(always)]
pub(super) fn at_most(a: Value, b: Value) -> Option<bool> {
    compare(a, b, i64::le, f64::le)
}

/// What `eq?`, `eqv?` and `equal?` agree on.
#[inline(always)]
pub(super) fn alike(a: Value, b: Value) -> Option<bool> {
    match (a, b) {
        (Value::Pair(_), Value::Pair(_)) | (Value::Object(_), Value::Object(_)) => {
            (a == b).then_some(true)
        }
        _ => Some(a == b),
    }
}
