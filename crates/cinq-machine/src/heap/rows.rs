//! The fields of small records and vectors that have died, kept for new ones to reuse. That is much
//! quicker than the system's allocator, when thousands are freed at once.

use super::{Heap, Object};
use crate::value::Value;

/// Rows are kept if they are shorter than this.
const LONGEST: usize = 12;

/// The most that are kept of each length, which is about what a nursery holds.
const MOST: usize = 4096;

/// Spare rows, by length. What they hold is rubbish.
#[derive(Default)]
pub(super) struct SpareRows([Vec<Box<[Value]>>; LONGEST]);

impl Clone for SpareRows {
    fn clone(&self) -> SpareRows {
        SpareRows::default()
    }
}

impl SpareRows {
    #[inline]
    pub fn recycle(&mut self, dead: Object) {
        let row = match dead {
            Object::Record { fields, .. } => fields,
            Object::Vector(items) | Object::MutablePair(items) | Object::Values(items)
                if items.len() == items.capacity() =>
            {
                items.into()
            }
            _ => return,
        };
        if let Some(spare) = self.0.get_mut(row.len()).filter(|spare| spare.len() < MOST) {
            spare.push(row);
        }
    }
}

impl Heap {
    /// `values`, as the fields of a new object.
    #[inline(always)]
    pub(crate) fn row(&mut self, values: impl ExactSizeIterator<Item = Value>) -> Box<[Value]> {
        let Some(mut row) = self.spare_rows.0.get_mut(values.len()).and_then(Vec::pop) else {
            return values.collect();
        };
        row.iter_mut().zip(values).for_each(|(field, value)| *field = value);
        row
    }
}
