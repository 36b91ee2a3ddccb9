//! Sweeping, and the two generations.
//!
//! An object that a collection has reached stays marked, and is called *old*. The others are
//! *young*. A minor collection does not look inside old objects and sweeps only the young ones, so
//! its cost does not grow with the live heap. A major collection looks at everything.
//!
//! An old object may be changed to point to a young one, so every store into an old object is
//! reported. If the object is small, the next minor collection scans it again. If it is large, that
//! collection just keeps the value that was stored.
//!
//! While a heap is growing, looking for garbage among the young is wasted work. So a minor
//! collection may also make them all old without looking at them, and leave any garbage to a major
//! one.

use super::mark::Grey;
use super::{Heap, Marks, Object, Ref};
use crate::code::Code;
use crate::value::Value;

impl Heap {
    /// The marks that a minor collection starts from.
    pub(crate) fn old_marks(&mut self, code: &Code) -> Marks {
        let mut marks = std::mem::take(&mut self.old).reopened(self, code);
        // Code that has been through a collection has only old constants.
        marks.follows_code = code.has_grown;
        marks
    }

    /// Marks every young object, reachable or not.
    pub(crate) fn mark_young(&self, marks: &mut Marks) {
        let before = marks.bytes();
        marks.pairs.insert_all(self.pairs.young());
        marks.closures.insert_all(self.closures.young());
        marks.envs.insert_all(self.envs.young());
        marks.frozen.insert_all(self.frozen.young());
        marks.objects.insert_all(self.objects.young());
        marks.extra_bytes += self.allocated.saturating_sub(marks.bytes() - before);
        marks.grey = Grey::default();
    }

    /// Frees what `marks` did not reach. What it did is old from now on.
    pub(crate) fn finish_collection(&mut self, marks: Marks, major: bool) {
        self.pairs.sweep(major, |pair| marks.pairs.contains(pair), drop);
        self.closures.sweep(major, |closure| marks.closures.contains(closure), drop);
        self.envs.sweep(major, |env| marks.envs.contains(env), drop);
        self.frozen.sweep(major, |frozen| marks.frozen.contains(frozen), drop);
        self.objects.sweep(
            major,
            |object| marks.objects.contains(object),
            |dead| self.spare_rows.recycle(dead),
        );
        (self.old, self.allocated) = (marks, 0);
        if major {
            self.undo.discard();
        }
    }

    /// The bytes that a major collection sweeps in the largest arena.
    pub(crate) fn sweep_cost(&self) -> usize {
        let small =
            self.pairs.footprint().max(self.closures.footprint()).max(self.objects.footprint());
        small.max(self.envs.footprint()).max(self.frozen.footprint())
    }

    /// Reports that `object` has grown by `bytes`, when it will not be looked into again.
    pub(super) fn grow(&mut self, object: Ref<Object>, bytes: usize) {
        self.charge(bytes);
        if self.old.objects.contains(object) {
            self.old.extra_bytes += bytes;
        }
    }

    /// Reports that `value` has been stored into `holder`, which is too large to look into again.
    #[inline]
    pub(super) fn adopt(&mut self, holder: Ref<Object>, value: Value) {
        if self.old.objects.contains(holder) && self.old.is_young(value) {
            self.old.keep(value);
            self.charge(size_of::<Value>());
        }
    }
}
