//! Calling the primitives that have no instruction of their own. A primitive may be slow, so an
//! interrupt is looked for before each.

use super::counted;
use super::flow::{guard_or, perform, roll_back};
use crate::Machine;
use crate::fused::checkpoint::{Cell, Undo};
use crate::fused::op::{Exit, Op, Reg, Run};
use crate::fused::runner::Runner;
use crate::value::{Parts, Sort, Value};

pub const CALL: &[Run] = counted!(call: 0 1 2 3 4);

#[inline(always)]
fn apply(m: &mut Machine, undo: &mut Vec<Undo>, op: &Op, args: &[Value]) -> Option<Parts> {
    if m.is_interrupted() {
        return None;
    }
    m.heap.set_tally(0);
    let result = (op.function)(m, args).ok()?;
    count_work(m, undo, m.heap.tally());
    Some(result.parts())
}

#[inline(always)]
fn count_work(m: &mut Machine, undo: &mut Vec<Undo>, work: u64) {
    if work > 0 {
        undo.push((Cell::Work, Parts { sort: Sort::Int, word: m.counts.extra_work }));
        m.counts.extra_work += work;
    }
}

/// Counts the pairs that `apply` would have walked.
pub fn add_work(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |m, r, op| {
        count_work(m, &mut r.undo, op.word);
        Some(())
    })
}

#[inline(always)]
fn apply_to(m: &mut Machine, r: &mut Runner, op: &Op, operands: &[Reg]) -> Option<Parts> {
    r.gather(operands.iter().copied());
    apply(m, &mut r.undo, op, &r.args[..operands.len()])
}

#[inline(never)]
pub fn call<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |m, r, op| {
        apply_to(m, r, op, &op.from[..N]).map(|result| r.set(op.to, result))
    })
}

/// A guard on the primitive's result for `a` and `b`.
#[inline(never)]
pub fn holds(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard_or(
        m,
        r,
        ops,
        |m, r, op| Some(apply_to(m, r, op, &op.from[..2])?.value().is_true()),
        roll_back,
    )
}

pub fn call_listed(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |m, r, op| {
        let lists = std::mem::take(&mut r.lists);
        let result = apply_to(m, r, op, lists.get(op.list));
        r.lists = lists;
        result.map(|result| r.set(op.to, result))
    })
}

/// `apply` of a pure primitive.
pub fn call_spread(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    #[inline(never)]
    fn spread(m: &mut Machine, r: &mut Runner, op: &Op) -> Option<()> {
        let mut args = std::mem::take(&mut m.spare_args);
        args.clear();
        r.listed_values(op.list).for_each(|arg| args.push(arg));
        let Value::Primitive(primitive) = op.constant().value() else { return None };
        let listed = args.len();
        let is_call = m.heap.each_item(r.value(op.a()), |item| args.push(item.value()))
            && primitive.definition().arity.accepts(args.len());
        let result = is_call.then(|| apply(m, &mut r.undo, op, &args)).flatten();
        count_work(m, &mut r.undo, (args.len() - listed) as u64);
        m.spare_args = args;
        result.map(|result| r.set(op.to, result))
    }
    perform(m, r, ops, spread)
}

/// Follows an effect. If the host is wanted, the slice ends with this path.
pub fn heed_host(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |m, r, op| {
        if m.needs_host() {
            r.end_slice_after(op.cost.steps.into());
        }
        Some(())
    })
}
