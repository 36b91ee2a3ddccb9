//! Calling the primitives that have no instruction of their own. A primitive may be slow, so an
//! interrupt is looked for before each.

use super::counted;
use crate::Machine;
use crate::fused::op::{Exit, Op, Run, abandon, compute, perform, test_or};
use crate::fused::plans::MOST_VALUES;
use crate::fused::runner::Runner;
use crate::value::{Parts, Value};

pub const CALL: &[Run] = counted!(call: 0 1 2 3 4);

#[inline(always)]
fn apply(m: &mut Machine, op: &Op, args: &[Value]) -> Option<Parts> {
    if m.is_interrupted() { None } else { (op.function)(m, args).ok().map(Value::parts) }
}

/// `to` = the primitive's result for `N` arguments.
#[inline(never)]
pub fn call<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, result::<N>)
}

/// Apart from its caller, which could not end in a jump if the arguments were in its frame.
#[inline(never)]
fn result<const N: usize>(m: &mut Machine, r: &Runner, op: &Op) -> Option<Parts> {
    apply(m, op, &r.arguments::<N>(op))
}

/// Tests whether the primitive's result for `N` arguments is true.
#[inline(never)]
pub fn holds<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    test_or(m, r, ops, |m, r, op| Some(result::<N>(m, r, op)?.value().is_true()), abandon)
}

/// `to` = the primitive's result for the listed arguments.
pub fn call_listed(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    #[inline(never)]
    fn result(m: &mut Machine, r: &Runner, op: &Op) -> Option<Parts> {
        let (mut args, given) = ([Value::Unspecified; MOST_VALUES], r.listed_values(op.word));
        let args = args.get_mut(..given.len())?;
        args.iter_mut().zip(given).for_each(|(arg, value)| *arg = value);
        apply(m, op, args)
    }
    compute(m, r, ops, result)
}

/// `apply`: like [`call_listed`], followed by the items of the list `a`. The primitive takes any
/// number of arguments from `index` up.
pub fn call_spread(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    #[inline(never)]
    fn result(m: &mut Machine, r: &Runner, op: &Op) -> Option<Parts> {
        let list = r.value(op.from[0]);
        let length = m.heap.length(list)?;
        let mut args = std::mem::take(&mut m.spare_args);
        args.clear();
        args.reserve(length);
        args.extend(r.listed_values(op.word));
        m.heap.items(list).for_each(|item| args.push(item));
        let result = if args.len() < op.index as usize { None } else { apply(m, op, &args) };
        m.spare_args = args;
        result
    }
    compute(m, r, ops, result)
}

/// Abandons the path if the host is wanted. It comes before a primitive that has an effect.
pub fn unless_host_is_needed(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |m, _, _| (!m.needs_host()).then_some(()))
}
