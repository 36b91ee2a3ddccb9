//! The stores of the path in progress, so that it can be abandoned.

use crate::Machine;
use crate::globals::GlobalId;
use crate::heap::{Env, Object, Pair, Ref};
use crate::value::Value;

/// A place, and what it held.
pub(super) type Undo = (Cell, Value);

/// A place that a plan can store into.
#[derive(Clone, Copy)]
pub(super) enum Cell {
    Slot(Ref<Env>, u32),
    Global(GlobalId),
    Car(Ref<Pair>),
    Cdr(Ref<Pair>),
    Element(Ref<Object>, u32),
}

impl Cell {
    /// Stores `value`, and returns what was there.
    #[inline(always)]
    pub fn replace(self, m: &mut Machine, value: Value) -> Value {
        let cell = match self {
            Cell::Slot(env, index) => return m.heap.set_slot(env, index, value),
            Cell::Global(id) => m.globals.volatile_value(id),
            Cell::Car(pair) => &mut m.heap.pair_mut(pair).car,
            Cell::Cdr(pair) => &mut m.heap.pair_mut(pair).cdr,
            Cell::Element(object, index) => {
                return m.heap.set_element(object, index as usize, value);
            }
        };
        std::mem::replace(cell, value)
    }
}
