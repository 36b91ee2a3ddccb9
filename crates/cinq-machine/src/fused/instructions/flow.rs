//! How one instruction hands over to the next: this is threaded code.
//!
//! An instruction is a small function that ends by calling the next one, which the compiler turns
//! into a jump. Were it not to, the Rust stack would still be bounded, since paths are short, only
//! ever go forward, and return to the dispatcher at their ends.

use crate::Machine;
use crate::fused::op::{Exit, Op, Run};
use crate::fused::runner::Runner;
use crate::value::Parts;

/// Runs the first of `ops`.
#[inline(always)]
pub fn start(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    match ops.first() {
        Some(op) => (op.run)(m, r, ops),
        None => Exit::ROLL_BACK,
    }
}

/// Does `work` and goes on. If that gives `None`, it has changed nothing and `otherwise` takes over.
#[inline(always)]
pub fn try_or(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    work: impl FnOnce(&mut Machine, &mut Runner, &Op) -> Option<()>,
    otherwise: Run,
) -> Exit {
    let [op, _, ..] = ops else { return Exit::ROLL_BACK };
    match work(m, r, op) {
        Some(()) => start(m, r, &ops[1..]),
        None => otherwise(m, r, ops),
    }
}

/// Does `work` and goes on, or rolls back if it gives `None`.
#[inline(always)]
pub fn perform(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    work: impl FnOnce(&mut Machine, &mut Runner, &Op) -> Option<()>,
) -> Exit {
    try_or(m, r, ops, work, roll_back)
}

/// Like [`perform`], and puts the result into the register `to`.
#[inline(always)]
pub fn compute(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    work: impl FnOnce(&mut Machine, &Runner, &Op) -> Option<Parts>,
) -> Exit {
    perform(m, r, ops, |m, r, op| work(m, r, op).map(|result| r.set(op.to, result)))
}

/// Goes on where `holds`, and to the side exit where not. `None` is left to `otherwise`.
#[inline(always)]
pub fn guard_or(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    holds: impl FnOnce(&mut Machine, &mut Runner, &Op) -> Option<bool>,
    otherwise: Run,
) -> Exit {
    let [op, _, ..] = ops else { return Exit::ROLL_BACK };
    match holds(m, r, op) {
        Some(true) => start(m, r, &ops[1..]),
        Some(false) => side_exit(m, r, ops),
        None => otherwise(m, r, ops),
    }
}

/// A guard that can judge any value.
#[inline(always)]
pub fn guard(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    holds: impl FnOnce(&mut Machine, &mut Runner, &Op) -> bool,
) -> Exit {
    guard_or(m, r, ops, |m, r, op| Some(holds(m, r, op)), roll_back)
}

/// Takes the side exit of the first of `ops`.
#[inline(always)]
pub fn side_exit(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let distance = ops.first().map_or(Op::UNPLANNED, |op| op.side_exit) as usize;
    match ops.get(distance) {
        Some(target) => (target.run)(m, r, &ops[distance..]),
        None => {
            r.missed = ops.len();
            Exit::UNPLANNED
        }
    }
}

#[inline(always)]
pub fn roll_back(_: &mut Machine, _: &mut Runner, _: &[Op]) -> Exit {
    Exit::ROLL_BACK
}
