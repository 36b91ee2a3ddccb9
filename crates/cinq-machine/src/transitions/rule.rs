//! The names of the transitions.

use crate::ctx::Tag;

/// Which transition a step made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Rule {
    Constant,
    Variable,
    Lambda,
    Function,
    If,
    Or,
    Case,
    Let,
    Letrec,
    Set,
    Define,
    Begin,
    Op,
    Application,
    CallCc,
    Throw,
    Try,
    Raise,
    /// `APPLY_CTX` popped a frame.
    Pop(Tag),
    Done,
    Closure,
    Primitive,
    Continuation,
    /// A jump has `dynamic-wind` thunks to run first.
    Rewind,
    Unwind,
    Catch,
    /// A fault or a `raise` goes to a Scheme handler.
    Signal,
}

impl Rule {
    /// Every rule.
    pub fn all() -> impl Iterator<Item = Rule> {
        use Rule::*;
        let interp = [
            Constant,
            Variable,
            Lambda,
            Function,
            If,
            Or,
            Case,
            Let,
            Letrec,
            Set,
            Define,
            Begin,
            Op,
            Application,
            CallCc,
            Throw,
            Try,
            Raise,
        ];
        let others = [Done, Closure, Primitive, Continuation, Rewind, Unwind, Catch, Signal];
        interp.into_iter().chain(Tag::ALL.map(Pop)).chain(others)
    }

    /// Its name in traces and in the manual.
    pub fn name(self) -> &'static str {
        match self {
            Rule::Constant => "constant",
            Rule::Variable => "variable",
            Rule::Lambda => "lambda",
            Rule::Function => "function",
            Rule::If => "if",
            Rule::Or => "or",
            Rule::Case => "case",
            Rule::Let => "let",
            Rule::Letrec => "letrec",
            Rule::Set => "set!",
            Rule::Define => "define",
            Rule::Begin => "begin",
            Rule::Op => "op",
            Rule::Application => "application",
            Rule::CallCc => "call/cc",
            Rule::Throw => "throw",
            Rule::Try => "try",
            Rule::Raise => "raise",
            Rule::Pop(tag) => tag.name(),
            Rule::Done => "done",
            Rule::Closure => "closure",
            Rule::Primitive => "primitive",
            Rule::Continuation => "continuation",
            Rule::Rewind => "rewind",
            Rule::Unwind => "unwind",
            Rule::Catch => "catch",
            Rule::Signal => "signal",
        }
    }
}
