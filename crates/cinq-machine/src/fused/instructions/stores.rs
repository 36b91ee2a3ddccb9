//! Assignments. Each leaves what it overwrote in the checkpoint's log.

use super::data::{fields, index, items, object};
use super::flow::perform;
use crate::Machine;
use crate::fused::checkpoint::Cell;
use crate::fused::op::{Exit, Op, Reg};
use crate::fused::runner::{Runner, env_in};
use crate::heap::Object;
use crate::value::{Sort, Value};

/// Stores the register that `value` chooses into the cell that `find` gives.
#[inline(always)]
fn store(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    value: impl FnOnce(&Op) -> Reg,
    find: impl FnOnce(&Machine, &Runner, &Op) -> Option<Cell>,
) -> Exit {
    perform(m, r, ops, |m, r, op| {
        let cell = find(m, r, op)?;
        let old = cell.replace(m, r.get(value(op)));
        r.undo.push((cell, old));
        Some(())
    })
}

pub fn set_local(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, Op::b, |_, r, op| Some(Cell::Slot(env_in(r.get(op.a())), op.slot)))
}

pub fn set_global(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, Op::a, |_, _, op| Some(Cell::Global(op.global)))
}

pub fn set_extent(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, Op::a, |_, _, _| Some(Cell::Extent))
}

pub fn set_pair<const FIELD: u8>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, Op::b, |_, r, op| Some(Cell::Field(r.reference(op.a(), Sort::Pair)?, FIELD)))
}

#[inline(always)]
fn element(r: &Runner, op: &Op, index: u32) -> Option<Cell> {
    Some(Cell::Element(r.reference(op.a(), Sort::Object)?, index))
}

pub fn set_item(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, Op::c, |m, r, op| {
        let index = index(r, op)?;
        items(m, r, op)?.get(index)?;
        element(r, op, index.try_into().ok()?)
    })
}

pub fn set_char(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, Op::c, |m, r, op| match (object(m, r, op)?, r.value(op.c())) {
        (Object::String(chars), Value::Char(_)) => unit(r, op, chars.len()),
        _ => None,
    })
}

pub fn set_byte(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, Op::c, |m, r, op| match (object(m, r, op)?, r.value(op.c())) {
        (Object::Bytevector(bytes), Value::Int(0..=255)) => unit(r, op, bytes.len()),
        _ => None,
    })
}

/// The character or byte `b` of `a`, which has `length` of them.
#[inline(always)]
fn unit(r: &Runner, op: &Op, length: usize) -> Option<Cell> {
    let index = index(r, op).filter(|&index| index < length)?;
    Some(Cell::Unit(r.reference(op.a(), Sort::Object)?, index.try_into().ok()?))
}

pub fn set_box(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, Op::b, |m, r, op| match object(m, r, op)? {
        Object::Box(_) => element(r, op, 0),
        _ => None,
    })
}

pub fn set_field(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, Op::b, |m, r, op| fields(m, r, op).and_then(|_| element(r, op, op.slot)))
}
