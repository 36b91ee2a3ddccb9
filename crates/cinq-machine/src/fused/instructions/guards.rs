//! Guards on what a value is.

use super::data::{fields, load_pair, object};
use super::flow::{guard, guard_or, roll_back};
use super::functions::holds;
use crate::Machine;
use crate::fused::op::{Exit, Op};
use crate::fused::runner::{Runner, env_parts};
use crate::heap::equality::eqv;
use crate::heap::{Closure, Object, Promise, Ref};
use crate::value::{Sort, Value};

pub fn if_true(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard(m, r, ops, |_, r, op| r.get(op.a()).sort != Sort::False)
}

pub fn if_sort(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard(m, r, ops, |_, r, op| r.get(op.a()).sort == op.sort)
}

pub fn if_constant(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard(m, r, ops, |_, r, op| r.get(op.a()) == op.constant())
}

/// `eq?`, `eqv?` or `equal?`, which differ only on two pairs or two other objects.
pub fn if_alike(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let quick = |_: &mut Machine, r: &mut Runner, op: &Op| {
        let (a, b) = (r.get(op.a()), r.get(op.b()));
        let is_compound = a.sort == b.sort && matches!(a.sort, Sort::Pair | Sort::Object);
        (a == b || !is_compound).then_some(a == b)
    };
    guard_or(m, r, ops, quick, holds)
}

pub fn if_among(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard(m, r, ops, |m, r, op| {
        let body = &m.code[op.node];
        let data = &m.code.detail(body.parent).clauses[body.position as usize - 1];
        match r.value(op.a()) {
            key @ Value::Object(_) => data.iter().any(|&datum| eqv(&m.heap, datum, key)),
            key => data.contains(&key),
        }
    })
}

pub fn if_pair(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let split = |m: &mut Machine, r: &mut Runner, op: &Op| match r.reference(op.a(), Sort::Pair) {
        Some(pair) => load_pair(m, r, pair, op.to).map(|()| true),
        None => Some(false),
    };
    guard_or(m, r, ops, split, roll_back)
}

pub fn if_number(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard(m, r, ops, |m, r, op| {
        matches!(r.get(op.a()).sort, Sort::Int | Sort::Float)
            || matches!(object(m, r, op), Some(Object::Number(_) | Object::Complex(..)))
    })
}

pub fn if_string(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard(m, r, ops, |m, r, op| matches!(object(m, r, op), Some(Object::String(_))))
}

pub fn if_vector(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard(m, r, ops, |m, r, op| matches!(object(m, r, op), Some(Object::Vector(_))))
}

pub fn if_record(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard(m, r, ops, |m, r, op| fields(m, r, op).is_some())
}

pub fn if_closure(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard(m, r, ops, |m, r, op| {
        let closure: Option<Ref<Closure>> = r.reference(op.a(), Sort::Closure);
        closure.and_then(|closure| m.heap.closures.get(closure)).is_some_and(|closure| {
            r.set(op.to, env_parts(closure.env));
            op.node == { closure.lambda }
        })
    })
}

pub fn if_promise(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard(m, r, ops, |m, r, op| matches!(object(m, r, op), Some(Object::Promise(_))))
}

pub fn if_forced(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard(m, r, ops, |m, r, op| {
        let Some(Object::Promise(Promise::Forced(value))) = object(m, r, op) else { return false };
        r.set(op.to, value.parts());
        true
    })
}

pub fn if_delayed(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    guard(m, r, ops, |m, r, op| {
        let Some(Object::Promise(Promise::Delayed(thunk))) = object(m, r, op) else { return false };
        r.set(op.to, thunk.parts());
        true
    })
}
