//! The form of an instruction. [`Opcode`] says which of its operands each one uses.

use super::opcode::Opcode;
use super::runner::{ListId, Runner};
use crate::Machine;
use crate::code::NodeId;
use crate::code::globals::GlobalId;
use crate::primitives::Function;
use crate::value::{Parts, Sort, Value};

/// A register. The low ones are an entry's inputs and temporaries, and the rest hold constants.
pub(super) type Reg = u8;

/// The index of an instruction.
pub(super) type Pc = u32;

/// The number of an entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct EntryId(pub u32);

/// Runs the first of the instructions that it is given, and so on to the end of their path.
pub(super) type Run = fn(&mut Machine, &mut Runner, &[Op]) -> Exit;

/// An instruction. Each operand has a field of its own, so none has to be decoded.
#[derive(Clone, Copy)]
pub(super) struct Op {
    pub opcode: Opcode,
    /// The opcode's function, looked up once.
    pub run: Run,
    /// The register for the result.
    pub to: Reg,
    /// The registers that it reads.
    pub from: [Reg; Op::OPERANDS],
    /// How many of those are in use, or how many values `Resume` takes off the stack.
    pub count: u8,
    /// More registers that it reads, if it can have any number of them.
    pub list: ListId,
    /// The two halves of [`Op::constant`].
    pub sort: Sort,
    pub word: u64,
    /// The primitive that it stands for, to call when it has no quicker way.
    pub function: Function,
    /// An expression.
    pub node: NodeId,
    /// A top-level variable.
    pub global: GlobalId,
    /// A slot of an environment frame or of a record.
    pub slot: u32,
    /// How many environment frames to go out by.
    pub hops: u8,
    /// How many frames of CTX it suspends or resumes.
    pub frames: u8,
    /// Where the run goes on.
    pub entry: EntryId,
    /// How many instructions further on a guard's side exit starts.
    pub side_exit: u32,
    /// What the path has cost up to here.
    pub cost: Cost,
}

/// What `step()` would have counted along a path.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    pub steps: u16,
    pub pushes: u16,
    /// How far the depth rose above the frames that the path leaves on the stacks.
    pub peak: u16,
}

impl Op {
    pub const OPERANDS: usize = 12;
    /// A side exit that has never been taken, and so has no plan.
    pub const UNPLANNED: u32 = u32::MAX;

    pub fn new(opcode: Opcode, from: &[Reg]) -> Op {
        let mut op = Op::counted(opcode, from.len());
        op.from[..from.len()].copy_from_slice(from);
        op
    }

    pub fn counted(opcode: Opcode, count: usize) -> Op {
        Op {
            opcode,
            run: opcode.run(count),
            to: 0,
            from: [0; Op::OPERANDS],
            count: count as u8,
            list: ListId::default(),
            sort: Sort::Unspecified,
            word: 0,
            function: |_, _| Ok(Value::Unspecified),
            node: NodeId::NONE,
            global: GlobalId(0),
            slot: 0,
            hops: 0,
            frames: 0,
            entry: EntryId(0),
            side_exit: Op::UNPLANNED,
            cost: Cost::default(),
        }
    }

    /// The same instruction with a value as its constant.
    pub fn with(self, constant: Value) -> Op {
        let Parts { sort, word } = constant.parts();
        Op { sort, word, ..self }
    }

    /// A value that is the same on every run.
    #[inline(always)]
    pub fn constant(&self) -> Parts {
        Parts { sort: self.sort, word: self.word }
    }

    #[inline(always)]
    pub fn a(&self) -> Reg {
        self.from[0]
    }

    #[inline(always)]
    pub fn b(&self) -> Reg {
        self.from[1]
    }

    #[inline(always)]
    pub fn c(&self) -> Reg {
        self.from[2]
    }
}

impl EntryId {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a path ended: at an entry, or in one of the ways named here. It is one word and not an
/// enum, so that it comes back through every instruction untouched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Exit(u32);

impl Exit {
    /// Register 0 is for the top frame of the machine's own stack.
    pub const RETURN: Exit = Exit(u32::MAX);
    /// At `APPLY_CLO`, with a call that is not a plain jump into a plan.
    pub const CALL: Exit = Exit(u32::MAX - 1);
    /// The next transition is for `step()`, and the machine's registers say what it is.
    pub const LEAVE: Exit = Exit(u32::MAX - 2);
    /// Something unusual: go back to the checkpoint, and let `step()` meet it.
    pub const ROLL_BACK: Exit = Exit(u32::MAX - 3);
    /// A guard took a side exit that has no plan.
    pub const UNPLANNED: Exit = Exit(u32::MAX - 4);
    /// At the entry in `Runner::after_capture`, whose first input is yet to be made: CTX as a value.
    pub const CAPTURE: Exit = Exit(u32::MAX - 5);

    #[inline(always)]
    pub fn to(entry: EntryId) -> Exit {
        Exit(entry.0)
    }

    /// The entry that it goes to. For the named ways, there is no entry of that number.
    #[inline(always)]
    pub fn entry(self) -> EntryId {
        EntryId(self.0)
    }
}
