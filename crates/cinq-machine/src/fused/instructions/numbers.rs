//! The quick cases of arithmetic. Any others go to the instruction's primitive.

use super::flow::{guard_or, try_or};
use super::functions::{call, holds};
use crate::Machine;
use crate::fused::op::{Exit, Op};
use crate::fused::runner::Runner;
use crate::value::{Parts, Sort};

#[inline(always)]
fn int(n: i64) -> Parts {
    Parts { sort: Sort::Int, word: n as u64 }
}

/// A double, or an integer that a double holds exactly. An exact zero stays exact beside a double.
#[inline(always)]
fn double(value: Parts) -> Option<f64> {
    match value.sort {
        Sort::Float => Some(f64::from_bits(value.word)),
        Sort::Int if value.word != 0 => i32::try_from(value.word as i64).ok().map(f64::from),
        _ => None,
    }
}

/// `to` = `a` and `b` combined. With `CONSTANT`, `b` is known to hold the constant, an integer.
#[inline(always)]
fn combine<const CONSTANT: bool>(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    ints: impl Fn(i64, i64) -> Option<i64>,
    floats: impl Fn(f64, f64) -> Option<f64>,
) -> Exit {
    let quick = |_: &mut Machine, r: &mut Runner, op: &Op| {
        let (a, b) = operands::<CONSTANT>(r, op);
        if a.sort == Sort::Int && b.sort == Sort::Int {
            r.set(op.to, int(ints(a.word as i64, b.word as i64)?));
        } else {
            std::hint::cold_path();
            // A NaN's bits are the primitive's to choose.
            let result = floats(double(a)?, double(b)?).filter(|x| !x.is_nan())?;
            r.set(op.to, Parts { sort: Sort::Float, word: result.to_bits() });
        }
        Some(())
    };
    try_or(m, r, ops, quick, call::<2>)
}

#[inline(always)]
fn operands<const CONSTANT: bool>(r: &Runner, op: &Op) -> (Parts, Parts) {
    (r.get(op.a()), if CONSTANT { int(op.word as i64) } else { r.get(op.b()) })
}

pub fn add<const CONSTANT: bool>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    combine::<CONSTANT>(m, r, ops, i64::checked_add, |a, b| Some(a + b))
}

pub fn subtract<const CONSTANT: bool>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    combine::<CONSTANT>(m, r, ops, i64::checked_sub, |a, b| Some(a - b))
}

pub fn multiply(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    combine::<false>(m, r, ops, i64::checked_mul, |a, b| Some(a * b))
}

pub fn divide(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let exactly = |a: i64, b| (a.checked_rem(b)? == 0).then(|| a / b);
    combine::<false>(m, r, ops, exactly, |a, b| Some(a / b))
}

pub fn quotient(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let ints = |a: i64, b| if b == 2 { Some(a / 2) } else { a.checked_div(b) };
    combine::<false>(m, r, ops, ints, |_, _| None)
}

pub fn remainder(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let ints = |a: i64, b| if b == 2 { Some(a % 2) } else { a.checked_rem(b) };
    combine::<false>(m, r, ops, ints, |_, _| None)
}

pub fn modulo(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    combine::<false>(m, r, ops, |a, b| (b > 0).then(|| a.rem_euclid(b)), |_, _| None)
}

#[inline(always)]
fn compare<const CONSTANT: bool>(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    ints: impl Fn(&i64, &i64) -> bool,
    floats: impl Fn(&f64, &f64) -> bool,
) -> Exit {
    let quick = |_: &mut Machine, r: &mut Runner, op: &Op| {
        let (a, b) = operands::<CONSTANT>(r, op);
        if a.sort == Sort::Int && b.sort == Sort::Int {
            return Some(ints(&(a.word as i64), &(b.word as i64)));
        }
        std::hint::cold_path();
        let double = |value| if value == int(0) { Some(0.0) } else { double(value) };
        Some(floats(&double(a)?, &double(b)?))
    };
    guard_or(m, r, ops, quick, holds)
}

pub fn if_equal<const CONSTANT: bool>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compare::<CONSTANT>(m, r, ops, i64::eq, f64::eq)
}

pub fn if_less<const CONSTANT: bool>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compare::<CONSTANT>(m, r, ops, i64::lt, f64::lt)
}

pub fn if_at_most(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compare::<false>(m, r, ops, i64::le, f64::le)
}
