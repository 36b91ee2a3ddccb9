//! Suspending and resuming frames, and the instructions that end a path. None of them can fail.

use super::counted;
use super::data::copies;
use crate::Machine;
use crate::code::NodeId;
use crate::fused::op::{Exit, Op, Run, perform, start, try_or};
use crate::fused::runner::{Runner, env_in, env_parts};
use crate::value::{Parts, Sort};

pub const SAVE: &[Run] = counted!(save: 0 1 2 3 4 5 6 7 8);
pub const RESTORE: &[Run] = counted!(restore: 0 1 2 3 4 5 6 7 8);
pub const JUMP: &[Run] = counted!(jump: 0 1 2 3 4 5 6);
pub const CAPTURE: &[Run] = counted!(capture: 0 1 2 3 4 5 6);
pub const CALL: &[Run] = counted!(call: 0 1 2 3 4 5 6);

/// Suspends `to` frames, by stacking `N` operands and then the door `index`.
fn save<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let push = |_: &mut Machine, r: &mut Runner, op: &Op| r.save(&op.from[..N], op);
    try_or(m, r, ops, push, grow)
}

/// Like [`save`], with the listed operands.
pub fn save_listed(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let push = |_: &mut Machine, r: &mut Runner, op: &Op| {
        let lists = std::mem::take(&mut r.lists);
        let pushed = r.save(lists.get(op.word), op);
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

/// The inverse of [`save`], into the registers from 1 on. It starts a path.
fn restore<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |_, r, op| r.restore(N, op))
}

/// Like [`restore`], for `index` values.
pub fn restore_many(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |_, r, op| r.restore(op.index as usize, op))
}

/// Counts the path, and then does what ends it.
#[inline(always)]
fn end(r: &mut Runner, ops: &[Op], last: impl FnOnce(&mut Runner, &Op) -> Exit) -> Exit {
    let Some(op) = ops.first() else { return Exit::ABANDON };
    r.fuel -= u64::from(op.cost.steps);
    r.pushes += u64::from(op.cost.pushes);
    let room = r.room - op.cost.peak as isize;
    if room < r.least_room {
        std::hint::cold_path();
        r.least_room = room;
    }
    last(r, op)
}

/// Gives `a` to the top frame.
pub fn return_(_: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    end(r, ops, |r, op| {
        r.set(0, r.get(op.from[0]));
        r.returning()
    })
}

/// Makes `N` copies, and goes to the door `index`.
fn jump<const N: usize>(_: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    end(r, ops, |r, op| {
        copies::<N>(r, op);
        Exit(op.index)
    })
}

/// Like [`jump`], to the body of the procedure that `call/cc` was given.
fn capture<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    r.after_capture = jump::<N>(m, r, ops);
    Exit::CAPTURE
}

/// Makes `N` copies, which leave arguments in the registers below `to` and a procedure in `to`.
/// Then applies it, on behalf of the call at `index`.
fn call<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    end(r, ops, |r, op| {
        copies::<N>(r, op);
        if let Some(closure) = r.reference(op.to, Sort::Closure)
            && let Some(&closure) = m.heap.closures.get(closure)
            && let Some(&opening) = r.openings.get(closure.lambda.index())
            && opening.arity == u32::from(op.to)
            && r.fuel > 0
        {
            r.fuel -= 1;
            r.set(op.to, env_parts(closure.env));
            return Exit(opening.door);
        }
        r.call = (op.to.into(), NodeId::at(op.index as usize));
        Exit::CALL
    })
}

/// Leaves at `INTERP`, with the expression at `index` and the environment `a`.
pub fn leave_evaluating(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    end(r, ops, |r, op| {
        m.evaluate(NodeId::at(op.index as usize), env_in(r.get(op.from[0])));
        Exit::LEAVE
    })
}

/// Leaves at `APPLY_CTX`, with the value `a`.
pub fn leave_giving(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    end(r, ops, |r, op| {
        m.give(r.value(op.from[0]));
        Exit::LEAVE
    })
}

/// Leaves at `APPLY_CLO`, with the procedure `a`, the listed arguments and the call at `index`.
pub fn leave_calling(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    end(r, ops, |r, op| {
        m.call(r.value(op.from[0]), &[]);
        m.args.extend(r.listed_values(op.word));
        m.exp = NodeId::at(op.index as usize);
        Exit::LEAVE
    })
}
