//! Reading variables, and making environments and closures.

use super::counted;
use super::flow::{compute, perform};
use crate::Machine;
use crate::fused::op::{Exit, Op, Run};
use crate::fused::runner::{Runner, env_in, env_parts};
use crate::heap::{Env, Ref, Slots};
use crate::value::{Parts, Sort};

pub const EXTEND: &[Run] = counted!(extend: 0 1 2 3 4);

pub fn local(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| slot(m, env_in(r.get(op.a())), op))
}

pub fn outer_local(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |m, r, op| {
        let env = ancestor(m, r, op)?;
        r.set(op.to, env_parts(env));
        slot(m, env, op).map(|value| r.set(op.to.wrapping_add(1), value))
    })
}

pub fn outer(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| ancestor(m, r, op).map(env_parts))
}

#[inline(always)]
fn slot(m: &Machine, env: Ref<Env>, op: &Op) -> Option<Parts> {
    m.heap.envs.get(env)?.slots.parts(op.slot as usize)
}

#[inline(always)]
fn ancestor(m: &Machine, r: &Runner, op: &Op) -> Option<Ref<Env>> {
    (0..op.hops).try_fold(env_in(r.get(op.a())), |env, _| Some(m.heap.envs.get(env)?.parent))
}

pub fn global(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, _, op| Some(m.globals[op.global].value.parts()))
}

pub fn assigned(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    perform(m, r, ops, |_, r, op| (r.get(op.a()).sort != Sort::Unassigned).then_some(()))
}

/// Makes a frame of `N` slots.
fn extend<const N: usize>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| {
        let slot = |index| if index < N { r.get(op.from[1 + index]) } else { Parts::UNSPECIFIED };
        Some(env_parts(m.heap.extend_near(env_in(r.get(op.a())), op.node, slot)))
    })
}

pub fn extend_listed(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    #[inline(never)]
    fn allocate(m: &mut Machine, r: &Runner, op: &Op) -> Option<Parts> {
        let slots = Slots::collect(r.listed_values(op.list));
        Some(env_parts(m.heap.extend(env_in(r.get(op.a())), op.node, slots)))
    }
    compute(m, r, ops, allocate)
}

pub fn letrec(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| {
        Some(env_parts(m.bind_closures(op.node, env_in(r.get(op.a()))).0))
    })
}

pub fn close(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| Some(m.heap.close(op.node, env_in(r.get(op.a()))).parts()))
}

pub fn closure_env(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    compute(m, r, ops, |m, r, op| {
        Some(env_parts(m.heap.closures.get(Ref::from_word(r.get(op.a()).word))?.env))
    })
}
