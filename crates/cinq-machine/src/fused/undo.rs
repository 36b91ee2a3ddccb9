//! The stores of the path in progress, so that it can be abandoned.

use crate::Machine;
use crate::code::globals::GlobalId;
use crate::heap::{Env, Object, PackedPair, Ref};
use crate::value::Parts;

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
            Cell::Extent => &mut m.extent,
            Cell::Work => {
                return Parts {
                    word: std::mem::replace(&mut m.counts.extra_work, value.word),
                    ..value
                };
            }
        };
        std::mem::replace(cell, value.value()).parts()
    }
}
