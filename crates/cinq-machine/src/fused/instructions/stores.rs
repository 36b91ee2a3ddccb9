//! Assignments. Each leaves what it overwrote in the undo log.

use super::data::{fields, index, items, object};
use crate::Machine;
use crate::code::globals::GlobalId;
use crate::fused::op::{Exit, Op, perform};
use crate::fused::runner::{Runner, env_in};
use crate::fused::undo::Cell;
use crate::heap::Object;
use crate::value::Sort;

/// Stores the register `to` into the cell that `find` gives.
#[inline(always)]
fn store(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    find: impl FnOnce(&Machine, &Runner, &Op) -> Option<Cell>,
) -> Exit {
    perform(m, r, ops, |m, r, op| {
        let cell = find(m, r, op)?;
        let old = cell.replace(m, r.get(op.to));
        r.undo.push((cell, old));
        Some(())
    })
}

/// The slot `index` of the frame `a`.
pub fn set_local(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, |_, r, op| Some(Cell::Slot(env_in(r.get(op.from[0])), op.index)))
}

/// The global `index`.
pub fn set_global(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, |_, _, op| Some(Cell::Global(GlobalId(op.index))))
}

pub fn set_extent(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, |_, _, _| Some(Cell::Extent))
}

/// The car of `a` for 0, and the cdr for 1.
pub fn set_pair<const FIELD: u8>(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, |_, r, op| Some(Cell::Field(r.reference(op.from[0], Sort::Pair)?, FIELD)))
}

#[inline(always)]
fn element(r: &Runner, op: &Op, index: u32) -> Option<Cell> {
    Some(Cell::Element(r.reference(op.from[0], Sort::Object)?, index))
}

/// The item `b` of the vector `a`.
pub fn set_item(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, |m, r, op| {
        let index = index(r, op)?;
        items(m, r, op)?.get(index)?;
        element(r, op, index.try_into().ok()?)
    })
}

pub fn set_box(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, |m, r, op| match object(m, r, op)? {
        Object::Box(_) => element(r, op, 0),
        _ => None,
    })
}

/// The field `index` of the record `a`.
pub fn set_field(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    store(m, r, ops, |m, r, op| fields(m, r, op).and_then(|_| element(r, op, op.index)))
}
