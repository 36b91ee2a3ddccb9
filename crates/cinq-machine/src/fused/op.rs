//! The form of an instruction, and how one hands over to the next.
//!
//! A plan is a tree of straight paths. Each path computes in registers, may branch away, and ends
//! by adding its [`Cost`]. Until that end it can be abandoned.
//!
//! An instruction is a small function that ends by calling the next one, which the compiler turns
//! into a jump. Were it not to, the Rust stack would still be bounded, since paths are short, only
//! ever go forward, and return to the dispatcher at their ends.

use super::runner::Runner;
use crate::Machine;
use crate::primitives::Function;
use crate::value::{Parts, Sort, Value};

/// A register. The low ones are a door's inputs and temporaries, and the rest hold constants.
pub(super) type Reg = u8;

/// The index of an instruction.
pub(super) type Pc = u32;

/// What an instruction does. It is the first of the instructions that it is given.
pub(super) type Run = fn(&mut Machine, &mut Runner, &[Op]) -> Exit;

/// An instruction. The function that it runs says what its operands mean.
#[derive(Clone, Copy)]
pub(super) struct Op {
    pub run: Run,
    /// The primitive that it stands for, to call when it has no quicker way.
    pub function: Function,
    /// An operand that is a constant: a value's word, a node, a count or a list of registers.
    pub word: u64,
    /// A slot, a field, a door, or how far on the other side of a test is.
    pub index: u32,
    pub cost: Cost,
    pub sort: Sort,
    /// The register for the result, or for a store the one whose value is stored.
    pub to: Reg,
    pub from: [Reg; Op::OPERANDS],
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
    /// The `index` of a test whose other side has never been taken, and so has no plan.
    pub const UNPLANNED: u32 = u32::MAX;

    pub fn new(run: Run, from: &[Reg]) -> Op {
        Op {
            run,
            function: |_, _| Ok(Value::Unspecified),
            word: 0,
            index: 0,
            cost: Cost::default(),
            sort: Sort::Unspecified,
            to: 0,
            from: std::array::from_fn(|index| from.get(index).copied().unwrap_or(0)),
        }
    }

    /// The same instruction with a value as its constant.
    pub fn with(self, constant: Value) -> Op {
        let Parts { sort, word } = constant.parts();
        Op { sort, word, ..self }
    }

    #[inline(always)]
    pub fn constant(&self) -> Parts {
        Parts { sort: self.sort, word: self.word }
    }
}

/// How a path ended: at the door with this number, or in one of the ways named here. It is one
/// word, so that it comes back through every instruction untouched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Exit(pub u32);

impl Exit {
    /// Register 0 is for the top frame of the machine's own stack.
    pub const RETURN: Exit = Exit(u32::MAX);
    /// At `APPLY_CLO`, with a call that is not a plain jump into a plan.
    pub const CALL: Exit = Exit(u32::MAX - 1);
    /// At the door in `Runner::after_capture`, whose first input is yet to be made: CTX as a value.
    pub const CAPTURE: Exit = Exit(u32::MAX - 5);
    /// The next transition is for `step()`, and the machine's registers say what it is.
    pub const LEAVE: Exit = Exit(u32::MAX - 2);
    /// Something unusual: go back to the door, and let `step()` meet it.
    pub const ABANDON: Exit = Exit(u32::MAX - 3);
    /// A test went to its unplanned side.
    pub const UNPLANNED: Exit = Exit(u32::MAX - 4);
}

/// Runs the first of `ops`.
#[inline(always)]
pub(super) fn start(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    match ops.first() {
        Some(op) => (op.run)(m, r, ops),
        None => Exit::ABANDON,
    }
}

/// Does `work` and goes on. If that gives `None`, it has changed nothing and `otherwise` takes over.
#[inline(always)]
pub(super) fn try_or(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    work: impl FnOnce(&mut Machine, &mut Runner, &Op) -> Option<()>,
    otherwise: Run,
) -> Exit {
    let [op, _, ..] = ops else { return Exit::ABANDON };
    match work(m, r, op) {
        Some(()) => start(m, r, &ops[1..]),
        None => otherwise(m, r, ops),
    }
}

/// Does `work` and goes on, or abandons the path if it gives `None`.
#[inline(always)]
pub(super) fn perform(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    work: impl FnOnce(&mut Machine, &mut Runner, &Op) -> Option<()>,
) -> Exit {
    try_or(m, r, ops, work, abandon)
}

/// Like [`perform`], and puts the result into the register `to`.
#[inline(always)]
pub(super) fn compute(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    work: impl FnOnce(&mut Machine, &Runner, &Op) -> Option<Parts>,
) -> Exit {
    perform(m, r, ops, |m, r, op| work(m, r, op).map(|result| r.set(op.to, result)))
}

/// Goes on where `holds`, and to the test's other side where not. `None` is left to `otherwise`.
#[inline(always)]
pub(super) fn test_or(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    holds: impl FnOnce(&mut Machine, &mut Runner, &Op) -> Option<bool>,
    otherwise: Run,
) -> Exit {
    let [op, _, ..] = ops else { return Exit::ABANDON };
    match holds(m, r, op) {
        Some(true) => start(m, r, &ops[1..]),
        Some(false) => branch(m, r, ops),
        None => otherwise(m, r, ops),
    }
}

/// A test that cannot fail.
#[inline(always)]
pub(super) fn test(
    m: &mut Machine,
    r: &mut Runner,
    ops: &[Op],
    holds: impl FnOnce(&mut Machine, &mut Runner, &Op) -> bool,
) -> Exit {
    test_or(m, r, ops, |m, r, op| Some(holds(m, r, op)), abandon)
}

/// Goes `index` instructions on.
#[inline(always)]
pub(super) fn branch(m: &mut Machine, r: &mut Runner, ops: &[Op]) -> Exit {
    let distance = ops.first().map_or(Op::UNPLANNED, |op| op.index) as usize;
    match ops.get(distance) {
        Some(target) => (target.run)(m, r, &ops[distance..]),
        None => {
            r.missed = ops.len();
            Exit::UNPLANNED
        }
    }
}

#[inline(always)]
pub(super) fn abandon(_: &mut Machine, _: &mut Runner, _: &[Op]) -> Exit {
    Exit::ABANDON
}
