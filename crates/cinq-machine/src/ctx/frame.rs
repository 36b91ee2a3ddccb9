//! The tagged frames that make up CTX.

use crate::code::{Address, Code, Kind, NodeId};
use crate::heap::{Env, Ref};

/// Work that waits for a value. In `(* 3 (f x))`, a frame waits for the value of `(f x)`, and it
/// *holds* the values of `*` and `3`. Held values are kept outside this struct, in `Ctx::held`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    /// What it will do with the value.
    pub tag: Tag,
    /// The expression whose value it waits for.
    pub hole: NodeId,
    /// The environment, if it will need one.
    pub env: Ref<Env>,
}

impl Frame {
    /// The expression that pushed it.
    pub fn form(self, code: &Code) -> NodeId {
        match self.tag {
            Tag::Return | Tag::Force | Tag::Library => self.hole,
            _ => code[self.hole].parent,
        }
    }
}

/// The kinds of frame. The comment on each says what it waits for, and what it holds meanwhile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    /// The test of an `if`.
    If,
    /// An alternative of an `or` that is not the last.
    Or,
    /// The key of a `case`.
    Case,
    /// The value for a variable of a `let`; holds the values for the earlier ones.
    Let,
    /// The value to assign.
    Set,
    /// The value to define.
    Define,
    /// An expression of a sequence that is not the last.
    Begin,
    /// The first operand to be evaluated, for one of mini's operators that takes two.
    Op1,
    /// The second operand of such an operator; holds the value of the first.
    Op2,
    /// The operand of one of mini's operators that takes only one.
    Op,
    /// The operator of an application; holds the operands if they were evaluated before it.
    Rator,
    /// An operand; holds the parts of the application that were evaluated before it.
    Rand,
    /// The procedure to give the continuation to.
    CallCc,
    /// The continuation to throw to.
    Throw1,
    /// The value to throw. This frame sits on top of the continuation that is thrown to.
    Throw2,
    /// The value of a `try`'s body. A `raise` also looks for this frame, to run its handler.
    Try,
    /// The value to raise.
    Raise,
    /// The result of a call, on a machine without tail calls.
    Return,
    /// The value of a variable passed by need; holds the operand.
    Force,
    /// The result of the user's call to a library procedure such as `map`.
    Library,
}

impl Tag {
    /// Every tag.
    pub const ALL: [Tag; 20] = {
        use Tag::*;
        [
            If, Or, Case, Let, Set, Define, Begin, Op1, Op2, Op, Rator, Rand, CallCc, Throw1,
            Throw2, Try, Raise, Return, Force, Library,
        ]
    };

    /// Its name, which is also the name of the rule that pops it.
    pub fn name(self) -> &'static str {
        match self {
            Tag::If => "if-ctx",
            Tag::Or => "or-ctx",
            Tag::Case => "case-ctx",
            Tag::Let => "let-ctx",
            Tag::Set => "set-ctx",
            Tag::Define => "define-ctx",
            Tag::Begin => "begin-ctx",
            Tag::Op1 => "op-ctx-1",
            Tag::Op2 => "op-ctx-2",
            Tag::Op => "op-ctx",
            Tag::Rator => "rator-ctx",
            Tag::Rand => "rand-ctx",
            Tag::CallCc => "call/cc-ctx",
            Tag::Throw1 => "throw-ctx-1",
            Tag::Throw2 => "throw-ctx-2",
            Tag::Try => "try-ctx",
            Tag::Raise => "raise-ctx",
            Tag::Return => "return-ctx",
            Tag::Force => "force-ctx",
            Tag::Library => "library-ctx",
        }
    }

    /// How many values a frame with this tag holds while it waits for `hole`.
    #[inline]
    pub fn held(self, code: &Code, hole: NodeId) -> usize {
        match self {
            Tag::Let | Tag::Rator | Tag::Rand => code[hole].turn as usize,
            Tag::Op2 | Tag::Force => 1,
            _ => 0,
        }
    }

    /// Whether such a frame has a use for its environment under lexical scope and call by value.
    /// Keeping it any longer would keep garbage alive.
    #[inline(always)]
    pub fn needs_env(self, code: &Code, hole: NodeId) -> bool {
        match self {
            Tag::If | Tag::Or | Tag::Case | Tag::Let | Tag::Begin => true,
            Tag::Op1 | Tag::Throw1 | Tag::Try => true,
            Tag::Rator | Tag::Rand => code[hole].then != NodeId::NONE,
            Tag::Set | Tag::Define => matches!(
                code[code[hole].parent].kind,
                Kind::Set(Address::Local { .. }) | Kind::Define(Address::Local { .. })
            ),
            _ => false,
        }
    }

    /// The tag of the frame that waits for this part of an application.
    #[inline(always)]
    pub(crate) fn in_call(code: &Code, part: NodeId) -> Tag {
        if code[part].position == 0 { Tag::Rator } else { Tag::Rand }
    }

    /// The tag of the frame that the parent of `hole` pushes to wait for it, if it pushes one.
    pub fn awaiting(code: &Code, hole: NodeId) -> Option<Tag> {
        let node = &code[hole];
        let (first, last) = (node.turn == 0, node.then == NodeId::NONE);
        Some(match code[node.parent.get()?].kind {
            Kind::If if first => Tag::If,
            Kind::Case if first => Tag::Case,
            Kind::Try if first => Tag::Try,
            Kind::Or if !last => Tag::Or,
            Kind::Let if !last => Tag::Let,
            Kind::Begin if !last => Tag::Begin,
            Kind::Set(_) => Tag::Set,
            Kind::Define(_) => Tag::Define,
            Kind::Op(_) if first && last => Tag::Op,
            Kind::Op(_) if first => Tag::Op1,
            Kind::Op(_) => Tag::Op2,
            Kind::Application => Tag::in_call(code, hole),
            Kind::CallCc => Tag::CallCc,
            Kind::Throw if first => Tag::Throw1,
            Kind::Throw => Tag::Throw2,
            Kind::Raise => Tag::Raise,
            _ => return None,
        })
    }
}
