//! Reading variables, and making environments and closures.

use super::counted;
use crate::Machine;
use crate::code::NodeId;
use crate::code::globals::GlobalId;
use crate::fused::op::{Exit, Op, Run, compute, perform};
use crate::fused::runner::{Runner, env_in, env_parts};
use crate::heap::{Env, Ref, Slots};
use crate::value::{Parts, Sort};

pub const EXTEND: &[Run] = counted!(extend: 0 1 2 3 4);

/// `to` = the slot `index` of the frame `a`.
pub fn local(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| slot(m, env_in(r.get(op.from[0])), op))
}

/// `b` = the frame `word` frames out from `a`, and `to` = its slot `index`.
pub fn outer_local(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |m, r, op| {
        let env = ancestor(m, r, op)?;
        r.set(op.from[1], env_parts(env));
        slot(m, env, op).map(|value| r.set(op.to, value))
    })
}

/// `to` = the frame `word` frames out from `a`.
pub fn outer(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| ancestor(m, r, op).map(env_parts))
}

#[inline(always)]
fn slot(m: &Machine, env: Ref<Env>, op: &Op) -> Option<Parts> {
    m.heap.envs.get(env)?.slots.parts(op.index as usize)
}

#[inline(always)]
fn ancestor(m: &Machine, r: &Runner, op: &Op) -> Option<Ref<Env>> {
    (0..op.word).try_fold(env_in(r.get(op.from[0])), |env, _| Some(m.heap.envs.get(env)?.parent))
}

/// `to` = the global `index`.
pub fn global(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, _, op| Some(m.globals[GlobalId(op.index)].value.parts()))
}

/// Abandons the path if `a` is a variable whose definition has not run.
pub fn assigned(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |_, r, op| (r.get(op.from[0]).sort != Sort::Unassigned).then_some(()))
}

#[inline(always)]
fn node(op: &Op) -> NodeId {
    NodeId::at(op.index as usize)
}

/// `to` = a frame for the form at `index`, with the parent `a` and the next `N` operands as slots.
fn extend<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| {
        let slot = |index| if index < N { r.get(op.from[1 + index]) } else { Parts::UNSPECIFIED };
        Some(env_parts(m.heap.extend_near(env_in(r.get(op.from[0])), node(op), slot)))
    })
}

/// Like [`extend`], with the listed slots.
pub fn extend_listed(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    #[inline(never)]
    fn allocate(m: &mut Machine, r: &Runner, op: &Op) -> Option<Parts> {
        let slots = Slots::collect(r.listed_values(op.word));
        Some(env_parts(m.heap.extend(env_in(r.get(op.from[0])), node(op), slots)))
    }
    compute(m, r, ops, allocate)
}

/// `to` = the frame of the `letrec` at `index`, with the parent `a`.
pub fn letrec(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| {
        Some(env_parts(m.bind_closures(node(op), env_in(r.get(op.from[0]))).0))
    })
}

/// `to` = a closure of the `lambda` at `index` over `a`.
pub fn close(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| Some(m.heap.close(node(op), env_in(r.get(op.from[0]))).parts()))
}

/// `to` = the environment of `a`, which is known to be a closure.
pub fn open(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| {
        Some(env_parts(m.heap.closures.get(Ref::from_word(r.get(op.from[0]).word))?.env))
    })
}
