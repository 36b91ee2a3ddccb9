//! What plans work in: registers, a stack of suspended states, and counts.

use super::checkpoint::Undo;
use super::op::{EntryId, Exit, Op, Reg};
use super::plans::MOST_VALUES;
use crate::code::NodeId;
use crate::heap::{Env, Marks, Ref};
use crate::value::{Parts, Sort, Value};

/// Registers below this are inputs and temporaries.
pub(super) const TEMPORARIES: usize = 160;
/// The register that breaks a cycle of copies. Those above it hold constants.
pub(super) const SCRATCH: Reg = TEMPORARIES as Reg;

/// The part of the machine's state that is not in the machine while plans run.
pub(super) struct Runner {
    // A register's number is a byte, so no access needs a bounds check.
    sorts: [Sort; 256],
    words: [u64; 256],
    /// Steps that may be made before the next look at the host.
    pub fuel: u64,
    /// The step count at which the fuel is used up.
    pub slice_end: u64,
    pub pushes: u64,
    /// How many more frames there may be. Those of the path in progress are not taken off.
    pub room: isize,
    /// The least that any step has left, with those frames.
    pub least_room: isize,
    /// The frames above the machine's own. A call that is not planned in place leaves the inputs
    /// of the entry that it returns to, and then that entry's number. The first `top` are in use.
    pub stack: Vec<Parts>,
    pub top: usize,
    /// What the path in progress has overwritten since its checkpoint.
    pub undo: Vec<Undo>,
    /// A primitive's arguments. An instruction could not end in a jump if they were in its frame.
    pub args: [Value; MOST_VALUES],
    /// By `lambda`: where a call goes that needs nothing but to enter the body.
    pub call_targets: Vec<CallTarget>,
    /// The operands of the instructions that may have any number.
    pub lists: Lists,
    /// At `Exit::CALL`: the number of arguments, and where the call is written.
    pub call: (usize, NodeId),
    /// At `Exit::CAPTURE`: where to go on.
    pub after_capture: Exit,
    /// At `Exit::UNPLANNED`: how many instructions there are from the guard on.
    pub missed: usize,
}

/// Rows of registers.
#[derive(Default)]
pub(super) struct Lists(Vec<Box<[Reg]>>);

/// A row in [`Lists`].
#[derive(Clone, Copy, Default)]
pub(super) struct ListId(u32);

impl Lists {
    pub fn add(&mut self, registers: &[Reg]) -> ListId {
        self.0.push(registers.into());
        ListId(self.0.len() as u32 - 1)
    }

    #[inline(always)]
    pub fn get(&self, list: ListId) -> &[Reg] {
        &self.0[list.0 as usize]
    }
}

/// The entry of a body, for a call with `arity` arguments.
#[derive(Clone, Copy)]
pub(super) struct CallTarget {
    pub entry: EntryId,
    pub arity: u32,
}

impl CallTarget {
    pub const NONE: CallTarget = CallTarget { entry: EntryId(0), arity: u32::MAX };
}

impl Runner {
    pub fn new() -> Runner {
        Runner {
            sorts: [Sort::Unspecified; 256],
            words: [0; 256],
            fuel: 0,
            slice_end: 0,
            pushes: 0,
            room: 0,
            least_room: 0,
            stack: Vec::new(),
            top: 0,
            undo: Vec::new(),
            args: [Value::Unspecified; MOST_VALUES],
            call_targets: Vec::new(),
            lists: Lists::default(),
            call: (0, NodeId::NONE),
            after_capture: Exit::LEAVE,
            missed: 0,
        }
    }

    #[inline(always)]
    pub fn get(&self, register: Reg) -> Parts {
        Parts { sort: self.sorts[usize::from(register)], word: self.words[usize::from(register)] }
    }

    #[inline(always)]
    pub fn set(&mut self, register: Reg, value: Parts) {
        self.sorts[usize::from(register)] = value.sort;
        self.words[usize::from(register)] = value.word;
    }

    #[inline(always)]
    pub fn value(&self, register: Reg) -> Value {
        self.get(register).value()
    }

    /// The word in a register, if its value is of that sort.
    #[inline(always)]
    pub fn word(&self, register: Reg, sort: Sort) -> Option<u64> {
        let value = self.get(register);
        (value.sort == sort).then_some(value.word)
    }

    /// The object that a register refers to, if it is of that sort.
    #[inline(always)]
    pub fn reference<T>(&self, register: Reg, sort: Sort) -> Option<Ref<T>> {
        self.word(register, sort).map(Ref::from_word)
    }

    /// Ends the slice after `steps` more steps, for which it has fuel.
    pub fn end_slice_after(&mut self, steps: u64) {
        (self.slice_end, self.fuel) = (self.slice_end - (self.fuel - steps), steps);
    }

    /// Copies the values in `registers` to `args`.
    #[inline(always)]
    pub fn gather(&mut self, registers: impl Iterator<Item = Reg>) {
        registers.enumerate().for_each(|(index, register)| self.args[index] = self.value(register));
    }

    /// Counts the depth after a step that was made outside any path.
    pub fn note_depth(&mut self) {
        self.least_room = self.least_room.min(self.room);
    }

    /// Where a value in register 0 goes.
    #[inline(always)]
    pub fn returning(&self) -> Exit {
        self.stack
            .get(self.top.wrapping_sub(1))
            .map_or(Exit::RETURN, |cell| Exit::to(EntryId(cell.word as u32)))
    }

    /// Marks what the stack and the first `count` registers hold.
    pub fn mark(&self, count: usize, marks: &mut Marks) {
        let registers = (0..count).map(|register| self.get(register as Reg));
        registers.chain(self.stack[..self.top].iter().copied()).for_each(|value| {
            match value.sort {
                ENV => marks.env(env_in(value)),
                _ => marks.parts(value),
            }
        });
    }

    /// Suspends the frames of `op`, by stacking `inputs` and then its entry, if there is room.
    #[inline(always)]
    pub fn suspend(&mut self, inputs: &[Reg], op: &Op) -> Option<()> {
        let end = self.top.wrapping_add(inputs.len() + 1);
        let (entry, cells) = self.stack.get_mut(self.top..end)?.split_last_mut()?;
        for (cell, &input) in cells.iter_mut().zip(inputs) {
            *cell = Parts {
                sort: self.sorts[usize::from(input)],
                word: self.words[usize::from(input)],
            };
        }
        *entry = Parts { sort: Sort::Int, word: op.entry.0.into() };
        (self.top, self.room) = (end, self.room - isize::from(op.frames));
        Some(())
    }

    /// The inverse of [`Runner::suspend`], into the registers from 1 on.
    #[inline(always)]
    pub fn resume(&mut self, count: usize, op: &Op) -> Option<()> {
        let start = self.top.wrapping_sub(count + 1);
        for (index, cell) in self.stack.get(start..start.wrapping_add(count))?.iter().enumerate() {
            (self.sorts[1 + index], self.words[1 + index]) = (cell.sort, cell.word);
        }
        (self.top, self.room) = (start, self.room + isize::from(op.frames));
        Some(())
    }

    #[inline(always)]
    pub fn listed_values(&self, list: ListId) -> impl ExactSizeIterator<Item = Value> {
        self.lists.get(list).iter().map(|&register| self.value(register))
    }
}

/// Registers also hold environments, under a sort that only the ways of passing other than by
/// value use. Those are never fused.
pub(super) const ENV: Sort = Sort::Operand;

#[inline(always)]
pub(super) fn env_parts(env: Ref<Env>) -> Parts {
    Parts { sort: ENV, word: env.word() }
}

#[inline(always)]
pub(super) fn env_in(parts: Parts) -> Ref<Env> {
    Ref::from_word(parts.word)
}
