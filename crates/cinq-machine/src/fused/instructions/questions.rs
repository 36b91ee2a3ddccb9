//! Tests of what a value is.

use super::data::{fields, load_pair, object};
use super::functions::holds;
use crate::Machine;
use crate::code::NodeId;
use crate::fused::op::{Exit, Op, abandon, test, test_or};
use crate::fused::runner::{Runner, env_parts};
use crate::heap::equality::eqv;
use crate::heap::{Closure, Object, Promise, Ref};
use crate::value::{Sort, Value};

/// Whether `a` is not `#f`.
pub fn if_true(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    test(m, r, ops, |_, r, op| r.get(op.from[0]).sort != Sort::False)
}

/// Whether `a` is of the constant's sort.
pub fn if_sort(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    test(m, r, ops, |_, r, op| r.get(op.from[0]).sort == op.sort)
}

/// Whether `a` is the constant.
pub fn if_constant(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    test(m, r, ops, |_, r, op| r.get(op.from[0]) == op.constant())
}

/// `eq?`, `eqv?` or `equal?`, which differ only on two pairs or two other objects.
pub fn if_alike(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let quick = |_: &mut Machine, r: &mut Runner, op: &Op| {
        let (a, b) = (r.get(op.from[0]), r.get(op.from[1]));
        let is_compound = a.sort == b.sort && matches!(a.sort, Sort::Pair | Sort::Object);
        (a == b || !is_compound).then_some(a == b)
    };
    test_or(m, r, ops, quick, holds)
}

/// Whether `a` is `eqv?` to a datum of a clause. `word` is the `case` and the clause's number.
pub fn if_among(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    test(m, r, ops, |m, r, op| {
        let clauses = &m.code.detail(NodeId::at((op.word >> 32) as usize)).clauses;
        let data = &clauses[op.word as u32 as usize];
        match r.value(op.from[0]) {
            key @ Value::Object(_) => data.iter().any(|&datum| eqv(&m.heap, datum, key)),
            key => data.contains(&key),
        }
    })
}

/// Whether `a` is a pair. If so, it is also split.
pub fn if_pair(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let split = |m: &mut Machine, r: &mut Runner, op: &Op| match r.reference(op.from[0], Sort::Pair)
    {
        Some(pair) => load_pair(m, r, pair, op.to).map(|()| true),
        None => Some(false),
    };
    test_or(m, r, ops, split, abandon)
}

pub fn if_number(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    test(m, r, ops, |m, r, op| {
        matches!(r.get(op.from[0]).sort, Sort::Int | Sort::Float)
            || matches!(object(m, r, op), Some(Object::Number(_)))
    })
}

/// Whether `a` is a record of the type `word`.
pub fn if_record(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    test(m, r, ops, |m, r, op| fields(m, r, op).is_some())
}

/// Whether `a` is a closure of the `lambda` at `word`. If so, `to` = its environment.
pub fn if_closure(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    test(m, r, ops, |m, r, op| {
        let closure: Option<Ref<Closure>> = r.reference(op.from[0], Sort::Closure);
        closure.and_then(|closure| m.heap.closures.get(closure)).is_some_and(|closure| {
            r.set(op.to, env_parts(closure.env));
            closure.lambda.index() as u64 == op.word
        })
    })
}

pub fn if_promise(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    test(m, r, ops, |m, r, op| matches!(object(m, r, op), Some(Object::Promise(_))))
}

/// Whether `a` is a promise that has its value. If so, `to` = that.
pub fn if_forced(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    test(m, r, ops, |m, r, op| {
        let Some(Object::Promise(Promise::Forced(value))) = object(m, r, op) else { return false };
        r.set(op.to, value.parts());
        true
    })
}

/// Whether `a` is a `delay` that has no value yet. If so, `to` = its thunk.
pub fn if_delayed(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    test(m, r, ops, |m, r, op| {
        let Some(Object::Promise(Promise::Delayed(thunk))) = object(m, r, op) else { return false };
        r.set(op.to, thunk.parts());
        true
    })
}
