//! Suspending and resuming frames, and the instructions that end a path. None of them can fail.

use super::counted;
use super::data::copies;
use super::flow::{perform, start, try_or};
use crate::Machine;
use crate::fused::op::{Exit, Op, Run};
use crate::fused::runner::{Runner, env_in, env_parts};
use crate::value::{Parts, Sort};

pub const SUSPEND: &[Run] = counted!(suspend: 0 1 2 3 4 5 6 7 8);
pub const JUMP: &[Run] = counted!(jump: 0 1 2 3 4 5 6);
pub const CAPTURE: &[Run] = counted!(capture: 0 1 2 3 4 5 6);
pub const CALL: &[Run] = counted!(call: 0 1 2 3 4 5 6);

fn suspend<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let push = |_: &mut Machine, r: &mut Runner, op: &Op| r.suspend(&op.from[..N], op);
    try_or(m, r, ops, push, grow)
}

pub fn suspend_listed(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let push = |_: &mut Machine, r: &mut Runner, op: &Op| {
        let lists = std::mem::take(&mut r.lists);
        let pushed = r.suspend(lists.get(op.list), op);
        r.lists = lists;
        pushed
    };
    try_or(m, r, ops, push, grow)
}

/// Makes room for any one suspension, and tries again.
#[cold]
#[inline(never)]
fn grow(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    r.stack.resize(r.stack.len() + 1024, Parts::UNSPECIFIED);
    start(m, r, ops)
}

pub fn resume_of(count: usize) -> Run {
    let few: &[Run] = counted!(resume: 0 1 2 3 4 5 6 7 8);
    few.get(count).copied().unwrap_or(resume_many)
}

fn resume<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |_, r, op| r.resume(N, op))
}

fn resume_many(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |_, r, op| r.resume(op.count.into(), op))
}

/// Counts the path, and then does what ends it.
#[inline(always)]
fn end(r: &mut Runner, ops: &[Op], last: impl FnOnce(&mut Runner, &Op) -> Exit) -> Exit {
    let Some(op) = ops.first() else { return Exit::ROLL_BACK };
    r.fuel -= u64::from(op.cost.steps);
    r.pushes += u64::from(op.cost.pushes);
    let room = r.room - op.cost.peak as isize;
    if room < r.least_room {
        std::hint::cold_path();
        r.least_room = room;
    }
    last(r, op)
}

pub fn return_(_: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    end(r, ops, |r, op| {
        r.set(0, r.get(op.a()));
        r.returning()
    })
}

fn jump<const N: usize>(_: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    end(r, ops, |r, op| {
        copies::<N>(r, op);
        Exit::to(op.entry)
    })
}

fn capture<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    r.after_capture = jump::<N>(m, r, ops);
    Exit::CAPTURE
}

/// A closure whose body has a plan is entered at once. Any other call goes to the dispatcher.
fn call<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    end(r, ops, |r, op| {
        copies::<N>(r, op);
        if let Some(closure) = r.reference(op.to, Sort::Closure)
            && let Some(&closure) = m.heap.closures.get(closure)
            && let Some(&target) = r.call_targets.get(closure.lambda.index())
            && target.arity == u32::from(op.to)
            && r.fuel > 0
        {
            r.fuel -= 1;
            r.set(op.to, env_parts(closure.env));
            return Exit::to(target.entry);
        }
        r.call = (op.to.into(), op.node);
        Exit::CALL
    })
}

pub fn leave_evaluating(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    end(r, ops, |r, op| {
        m.evaluate(op.node, env_in(r.get(op.a())));
        Exit::LEAVE
    })
}

pub fn leave_giving(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    end(r, ops, |r, op| {
        m.give(r.value(op.a()));
        Exit::LEAVE
    })
}

pub fn leave_calling(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    end(r, ops, |r, op| {
        m.call(r.value(op.a()), &[]);
        m.args.extend(r.listed_values(op.list));
        m.exp = op.node;
        Exit::LEAVE
    })
}
