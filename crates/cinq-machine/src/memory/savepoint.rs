//! Going back to an earlier state without copying the heap.
//!
//! The earlier state is a copy of the machine without its heap, and a savepoint in the heap's undo
//! log. Both take time and memory that do not depend on the size of the heap.

use std::mem;

use crate::Machine;
use crate::heap::Savepoint;

/// A stack of up to this many bytes is quick to scan.
const SHALLOW_STACK: usize = 16 << 10;

impl Machine {
    /// An upper estimate of the size of a copy of the machine, apart from its heap.
    pub fn bytes_beside_heap(&self) -> usize {
        self.ctx.bytes() + self.code.bytes() + self.globals.bytes() + self.input_bytes()
    }

    /// An upper estimate of the size of a copy of its heap.
    pub fn heap_bytes(&self) -> usize {
        self.heap.copy_bytes()
    }

    /// Marks the heap's present state, and logs later stores in up to `most_bytes`. There is no
    /// savepoint if the machine is over its memory limit.
    pub fn savepoint(&mut self, most_bytes: usize) -> Option<Savepoint> {
        if self.bytes_in_use() > self.memory.major_at {
            self.collect().ok()?;
        }
        // Either way every object is old afterwards.
        if self.ctx.bytes() <= SHALLOW_STACK {
            self.collect_young(0, |_, _| ());
        } else {
            self.make_all_old();
        }
        Some(self.heap.log_stores(most_bytes))
    }

    /// Rolls the heap back to `savepoint`, which it must [still reach](crate::heap::Heap::can_roll_back_to),
    /// and moves it to `earlier`, the copy that was made there. This machine is useless afterwards.
    pub fn hand_heap_back(&mut self, savepoint: Savepoint, earlier: &mut Machine) {
        self.heap.pin_log(false);
        // The young objects were all made after the savepoint.
        let marks = self.heap.old_marks(&self.code).without_tracing();
        self.sweep(marks, false, 0);
        self.heap.undo_stores(savepoint);
        self.swap_heaps(earlier);
    }

    /// A halted machine with this one's code, globals and macros, to which it lends its heap. The
    /// borrower cannot collect, and stops with [`crate::stop::Limit::Memory`] when it should.
    /// [`Machine::hand_heap_back`] ends the loan and undoes the borrower's stores.
    pub fn lend_heap(&mut self, most_bytes: usize) -> Option<(Machine, Savepoint)> {
        let savepoint = self.savepoint(most_bytes)?;
        let kept = (mem::take(&mut self.heap), mem::take(&mut self.ctx));
        let pending = mem::take(&mut self.program.pending);
        let mut borrower = self.clone();
        ((self.heap, self.ctx), self.program.pending) = (kept, pending);
        self.swap_heaps(&mut borrower);
        borrower.heap.pin_log(true);
        borrower.keeps_variables = false;
        borrower.abandon();
        Some((borrower, savepoint))
    }

    fn swap_heaps(&mut self, other: &mut Machine) {
        mem::swap(&mut self.heap, &mut other.heap);
        mem::swap(&mut self.memory, &mut other.memory);
    }

    /// A minor collection that keeps every young object without looking.
    pub(super) fn make_all_old(&mut self) {
        let mut marks = self.heap.old_marks(&self.code);
        self.heap.mark_young(&mut marks);
        self.sweep(marks, false, 0);
    }
}
