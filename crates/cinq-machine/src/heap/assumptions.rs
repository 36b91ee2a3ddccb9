//! What makes `equal?` end on cyclic data, and stay quick on shared data: classes of the objects
//! that are already being compared.
//!
//! Keeping a class for every object would slow the comparison of plain trees many times over. So,
//! as Adams and Dybvig proposed, stretches that keep classes alternate with stretches that do not.
//! Each unchecked stretch is paid for by a row of new classes, so the whole stays nearly linear.

use rustc_hash::FxHashMap;

use crate::value::Value;

/// The work before the first check, within which most comparisons end.
const FIRST_STRETCH: usize = 400;

/// How many checks in a row must meet new objects, to earn an unchecked stretch.
const ROW: usize = 16;

/// Unchecked stretches grow with the data, up to about this much work.
const LONGEST_STRETCH: usize = 1000;

pub(super) struct Assumptions {
    /// The work that is left of the unchecked stretch.
    unchecked: usize,
    /// How many checks in a row have met new objects.
    row: usize,
    /// A union-find forest.
    parents: FxHashMap<Value, Value>,
}

impl Default for Assumptions {
    fn default() -> Assumptions {
        Assumptions { unchecked: FIRST_STRETCH, row: 0, parents: FxHashMap::default() }
    }
}

impl Assumptions {
    /// Whether `a` and `b` are known to have been taken for equal already. If not, comparing them
    /// is about to cost `work`.
    #[inline(always)]
    pub fn already(&mut self, a: Value, b: Value, work: usize) -> bool {
        let Some(left) = self.unchecked.checked_sub(work) else { return self.check(a, b) };
        self.unchecked = left;
        false
    }

    #[inline(never)]
    fn check(&mut self, a: Value, b: Value) -> bool {
        let (a, b) = (self.representative(a), self.representative(b));
        if a == b {
            (self.unchecked, self.row) = (0, 0);
            return true;
        }
        self.parents.insert(a, b);
        self.row = (self.row + 1) % ROW;
        if self.row == 0 {
            // The lengths vary, so that the checks do not keep missing one another around a cycle.
            let joined = self.parents.len();
            self.unchecked = LONGEST_STRETCH.min(4 * joined) + joined % 61;
        }
        false
    }

    fn representative(&mut self, mut value: Value) -> Value {
        while let Some(&parent) = self.parents.get(&value) {
            let grandparent = self.parents.get(&parent).copied().unwrap_or(parent);
            self.parents.insert(value, grandparent);
            value = grandparent;
        }
        value
    }
}
