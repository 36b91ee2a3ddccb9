//! Rolling a path back.
//!
//! The start of a path is a checkpoint. The path overwrites none of its entry's inputs and counts
//! no step before its last instruction, and it logs its stores. So undoing those gives the state at
//! the entry again, from which `step()` can take over.

use std::mem::replace;

use super::plans::Entry;
use super::runner::Runner;
use crate::Machine;
use crate::code::globals::GlobalId;
use crate::heap::{Env, Object, PackedPair, Ref};
use crate::value::{Parts, Value};

/// A place, and what it held.
pub(super) type Undo = (Cell, Parts);

/// A place that a plan can store into.
#[derive(Clone, Copy)]
pub(super) enum Cell {
    Slot(Ref<Env>, u32),
    Global(GlobalId),
    /// The car for 0, and the cdr for 1.
    Field(Ref<PackedPair>, u8),
    Element(Ref<Object>, u32),
    /// A character of a string, or a byte of a bytevector.
    Unit(Ref<Object>, u32),
    Extent,
    /// The count of extra work, as a word.
    Work,
}

impl Cell {
    /// Stores `value`, and returns what was there.
    #[inline(always)]
    pub fn replace(self, m: &mut Machine, value: Parts) -> Parts {
        let cell = match self {
            Cell::Slot(env, index) => return m.heap.set_slot(env, index, value),
            Cell::Global(id) => m.globals.volatile_value(id),
            Cell::Field(pair, index) => {
                let pair = m.heap.pair_mut(pair);
                let old = pair.field(index.into());
                pair.set_field(index.into(), value);
                return old;
            }
            Cell::Element(object, index) => {
                return m.heap.set_element(object, index as usize, value.value()).parts();
            }
            Cell::Unit(object, index) => {
                let index = index as usize;
                let old = match (m.heap.sequence_mut(object, &(index..index + 1)), value.value()) {
                    (Object::String(chars), Value::Char(c)) => {
                        Value::char(replace(&mut chars[index], c.get()))
                    }
                    (Object::Bytevector(bytes), Value::Int(byte)) => {
                        Value::Int(replace(&mut bytes[index], byte as u8).into())
                    }
                    _ => unreachable!("the instruction has checked both types"),
                };
                return old.parts();
            }
            Cell::Extent => &mut m.extent,
            Cell::Work => {
                return Parts { word: replace(&mut m.counts.extra_work, value.word), ..value };
            }
        };
        replace(cell, value.value()).parts()
    }
}

impl Runner {
    /// Undoes the path that started at `entry`.
    pub fn roll_back(&mut self, m: &mut Machine, entry: &Entry) {
        self.undo.drain(..).rev().for_each(|(cell, old)| _ = cell.replace(m, old));
        if entry.suspended {
            self.top += entry.state.registers;
            self.room -= entry.state.frames.len() as isize;
        }
    }
}
