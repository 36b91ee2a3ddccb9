//! The instructions that a plan is made of.
//!
//! A plan is a tree of straight paths. Each path computes in registers, may branch away, and ends
//! by writing out its frames and adding its [`Cost`]. Until that end it can be abandoned.

use crate::code::NodeId;
use crate::ctx::Tag;
use crate::globals::GlobalId;
use crate::heap::{Env, Object, Ref};
use crate::primitives::Function;

/// A value register. The low ones are temporaries, and the rest hold constants.
pub(super) type Reg = u16;

/// An environment register.
pub(super) type EnvReg = u8;

/// The index of an instruction.
pub(super) type Pc = u32;

/// What `step()` would have counted along a path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cost {
    pub steps: u16,
    pub pushes: u16,
    /// How far the depth rose above where the path leaves it.
    pub peak: u8,
    /// Held values that the path has used up.
    pub drop: u8,
}

/// Up to four simultaneous copies, which put a call's arguments into the first registers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moves {
    pub from: [Reg; 4],
    pub to: [u8; 4],
    pub count: u8,
}

/// A run of registers in [`super::plans::Plans::lists`].
#[derive(Clone, Copy, Debug)]
pub(super) struct List {
    pub start: u32,
    pub len: u32,
}

/// Two operands, and the primitive to fall back on when they are not both small or both doubles.
#[derive(Clone, Copy, Debug)]
pub(super) struct Binary {
    pub a: Reg,
    pub b: Reg,
    /// The register for an arithmetic result, or where to go if a comparison is false.
    pub out: u32,
    pub general: Function,
}

/// An instruction. One that meets a value of the wrong type abandons the path, so that `step()`
/// reports the fault. Every `If…` goes on when its test holds and to `or` when not.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(super) enum Op {
    Add(Binary),
    Subtract(Binary),
    Multiply(Binary),
    Divide(Binary),
    Quotient(Binary),
    Remainder(Binary),
    Modulo(Binary),
    IfEqual(Binary),
    IfLess(Binary),
    IfAtMost(Binary),
    /// Like the above, where the second operand is known to be this small integer.
    AddInt(i32, Binary),
    IfEqualInt(i32, Binary),
    IfLessInt(i32, Binary),
    /// `eq?`, `eqv?` or `equal?`, which differ only on two pairs or two other objects.
    IfAlike(Binary),
    IfSame {
        a: Reg,
        b: Reg,
        or: Pc,
    },
    IfTrue {
        a: Reg,
        or: Pc,
    },
    /// Where it holds, it is also a `Split`.
    IfPair {
        a: Reg,
        to: Reg,
        or: Pc,
    },
    IfSymbol {
        a: Reg,
        or: Pc,
    },
    IfNumber {
        a: Reg,
        or: Pc,
    },
    IfRecord {
        a: Reg,
        or: Pc,
        of: Ref<Object>,
    },
    /// A clause of a `case`.
    IfAmong {
        a: Reg,
        or: Pc,
        data: List,
    },

    Cons {
        to: Reg,
        a: Reg,
        b: Reg,
    },
    /// Loads the car into `to` and the cdr into the register after it.
    Split {
        to: Reg,
        a: Reg,
    },
    VectorLength {
        to: Reg,
        a: Reg,
    },
    VectorRef {
        to: Reg,
        a: Reg,
        index: Reg,
    },
    Field {
        to: Reg,
        a: Reg,
        index: u32,
        of: Ref<Object>,
    },
    Record {
        to: Reg,
        fields: List,
        of: Ref<Object>,
    },
    /// Any other pure primitive.
    Primitive {
        count: u8,
        to: Reg,
        args: [Reg; 4],
        function: Function,
    },
    /// If `procedure` turns out to be a pure primitive, calls it and goes to `or` with the result,
    /// which spares the frames that a call would push.
    UnlessPure {
        count: u8,
        to: Reg,
        procedure: Reg,
        args: [Reg; 4],
        or: Pc,
    },
    Move {
        to: Reg,
        a: Reg,
    },
    /// A constant for which no register was left.
    Constant {
        to: Reg,
        index: u32,
    },

    Local {
        env: EnvReg,
        to: Reg,
        index: u32,
    },
    /// `Outer`, then `Local` in the frame found.
    OuterLocal {
        env: EnvReg,
        outer: EnvReg,
        to: Reg,
        hops: u32,
        index: u32,
    },
    Global {
        to: Reg,
        id: GlobalId,
    },
    /// Abandons the path if a variable's definition has not run.
    Assigned {
        a: Reg,
    },
    Outer {
        env: EnvReg,
        outer: EnvReg,
        hops: u32,
    },
    KnownEnv {
        to: EnvReg,
        env: Ref<Env>,
    },
    Extend {
        to: EnvReg,
        parent: EnvReg,
        scope: NodeId,
        slots: [Reg; 4],
    },
    ExtendLarge {
        to: EnvReg,
        parent: EnvReg,
        scope: NodeId,
        slots: List,
    },
    Letrec {
        to: EnvReg,
        parent: EnvReg,
        scope: NodeId,
    },
    Close {
        env: EnvReg,
        to: Reg,
        lambda: NodeId,
    },

    SetLocal {
        env: EnvReg,
        value: Reg,
        index: u32,
    },
    SetGlobal {
        value: Reg,
        id: GlobalId,
    },
    SetCar {
        a: Reg,
        value: Reg,
    },
    SetCdr {
        a: Reg,
        value: Reg,
    },
    VectorSet {
        a: Reg,
        index: Reg,
        value: Reg,
    },
    SetBox {
        a: Reg,
        value: Reg,
    },
    SetField {
        a: Reg,
        value: Reg,
        index: u32,
        of: Ref<Object>,
    },

    /// Copies the top `count` held values to consecutive registers.
    Held {
        count: u8,
        to: Reg,
    },
    /// Like `Held`, after checking that the value beneath them is the expected operator.
    HeldOperands {
        count: u8,
        to: Reg,
        operator: Reg,
    },
    /// Drops held values, then holds up to four more.
    Hold {
        drop: u8,
        count: u8,
        held: [Reg; 4],
    },
    /// `Hold`, then pushes a frame.
    Push {
        drop: u8,
        count: u8,
        tag: Tag,
        held: [Reg; 4],
        env: EnvReg,
        hole: NodeId,
    },

    /// Gives a value to the top frame.
    Return {
        value: Reg,
        cost: Cost,
    },
    /// Goes to a known entry.
    Jump {
        env: EnvReg,
        cost: Cost,
        moves: Moves,
        door: u32,
    },
    /// Applies a procedure that is not known in advance.
    Call {
        count: u8,
        procedure: Reg,
        cost: Cost,
        moves: Moves,
        site: NodeId,
    },
    /// Leaves at `INTERP`, for `step()` to go on.
    LeaveInterp {
        env: EnvReg,
        cost: Cost,
        exp: NodeId,
    },
    /// Leaves at `APPLY_CTX`.
    LeaveGiving {
        value: Reg,
        cost: Cost,
    },
    /// Leaves at `APPLY_CLO`.
    LeaveCalling {
        procedure: Reg,
        cost: Cost,
        args: List,
        site: NodeId,
    },
    /// A branch that has never been taken, and so has not been planned.
    Unplanned {
        branch: u32,
    },
    Abandon,
}

impl Op {
    /// Sets where a test goes when it is false.
    pub fn set_alternative(&mut self, target: Pc) {
        match self {
            Op::IfEqualInt(_, test)
            | Op::IfLessInt(_, test)
            | Op::IfEqual(test)
            | Op::IfLess(test)
            | Op::IfAtMost(test)
            | Op::IfAlike(test) => test.out = target,
            Op::IfSame { or, .. }
            | Op::IfTrue { or, .. }
            | Op::IfPair { or, .. }
            | Op::IfSymbol { or, .. }
            | Op::IfNumber { or, .. }
            | Op::IfRecord { or, .. }
            | Op::UnlessPure { or, .. }
            | Op::IfAmong { or, .. } => *or = target,
            _ => unreachable!("only tests branch"),
        }
    }
}
