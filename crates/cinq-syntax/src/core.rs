//! Core expressions: what both languages become, and all that the machine knows how to run.
//!
//! An expression is a [`Kind`] and a list of children, kept in an arena so that nothing recurses
//! when a deep tree is dropped or cloned.

use crate::datum::{Name, Syntax};
use crate::source::Span;

/// One top-level form. Every expression but the root is the child of at most one other.
#[derive(Clone)]
pub struct Form {
    /// The arena.
    pub exprs: Vec<Expr>,
    /// The whole form.
    pub root: ExprId,
}

/// An index into [`Form::exprs`].
pub type ExprId = usize;

/// A core expression.
#[derive(Clone)]
pub struct Expr {
    /// Which form it is.
    pub kind: Kind,
    /// Its subexpressions, in the order that [`Kind`] documents.
    pub children: Vec<ExprId>,
    /// What the user wrote. The parts that an expansion adds have the span of the whole use, so
    /// that every `if` made from a `cond` is shown as that `cond`.
    pub span: Span,
}

/// The core forms. Each of `Lambda`, `Let`, `Letrec` and `Try` makes exactly one environment
/// frame, even when it binds nothing.
#[derive(Clone)]
pub enum Kind {
    /// A literal or quotation, free of macro aliases.
    Constant(Syntax),
    /// The unspecified value.
    Unspecified,
    /// A variable's value.
    Variable(Variable),
    /// Children: the body.
    Lambda(Lambda),
    /// Children: test, consequent and, optionally in Scheme, alternative.
    If,
    /// Children: two or more alternatives.
    Or,
    /// The data of each clause. Children: the key, one body a clause, and optionally the `else`.
    Case(Vec<Vec<Syntax>>),
    /// Children: one initialiser a binder, then the body.
    Let(Vec<Binder>),
    /// Children: a `Lambda` for each of the first binders, then the body. The other binders start
    /// unassigned, and a `Define` in the body gives them their values.
    Letrec(Vec<Binder>),
    /// Children: the new value.
    Set(Variable),
    /// Children: the value. A local variable here is one of a `Letrec`'s unassigned binders.
    Define(Variable),
    /// Children: one or more expressions.
    Begin,
    /// A mini operator. Children: its one or two operands.
    Op(Op),
    /// Children: the operator, then the operands.
    Application,
    /// Mini's `call/cc`. Children: the receiver.
    CallCc,
    /// Mini's `throw`. Children: the continuation and the value.
    Throw,
    /// Mini's `try`. Children: the body, and the handler, which alone sees the binder.
    Try(Binder),
    /// Mini's `raise`. Children: the value.
    Raise,
}

/// A procedure's parameters and manner.
#[derive(Clone)]
pub struct Lambda {
    /// The variable that it was directly bound to by `define`, `let` or `letrec`, for display.
    pub name: Option<Name>,
    /// The parameters, with the rest parameter last.
    pub parameters: Vec<Binder>,
    /// Whether the last parameter collects the remaining arguments.
    pub rest: bool,
    /// How it was written.
    pub origin: Origin,
}

/// How a procedure came to be, which decides how the variants treat it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The user's `lambda`, `define` or named `let`: every variant applies.
    Lambda,
    /// `(function (lambda …))`: closes over ENV even under dynamic scope.
    Function,
    /// Added by a derived form such as `do`, `delay` or `guard`: always lexical and by value.
    Derived,
}

/// A name being bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binder {
    /// Its spelling. Two binders of one frame may share it if one is hidden.
    pub name: Name,
    /// Whether an expansion introduced it, so that the user's code cannot name it.
    pub hidden: bool,
}

/// What a name refers to.
#[derive(Clone)]
pub enum Variable {
    /// Binder `index` of the frame `depth` frames out from the innermost.
    Local {
        /// Frames to skip.
        depth: u32,
        /// Position in that frame.
        index: u32,
    },
    /// A top-level variable.
    Global(Global),
    /// The library's own value of this name, whatever the program has redefined.
    Library(Name),
}

/// A top-level variable, identified by its namespace and name.
#[derive(Clone)]
pub struct Global {
    /// The program, library or module that owns it.
    pub namespace: Namespace,
    /// Its name there.
    pub name: Name,
    /// The library name whose value it has until the program defines or assigns it. The library
    /// may lack that name.
    pub default: Option<Name>,
}

/// A set of top-level names: the program's, a library's, a module's or an `environment`'s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Namespace(pub u32);

impl Namespace {
    /// The entry program's names, and the only namespace that mini has.
    pub const PROGRAM: Namespace = Namespace(0);
}

/// Mini's operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Op {
    Add,
    Subtract,
    Multiply,
    Equal,
    StringEqual,
    Cons,
    SetCar,
    SetCdr,
    SetRef,
    Car,
    Cdr,
    NewRef,
    Deref,
    Random,
}

const OPERATORS: [(Op, &str, usize); 14] = [
    (Op::Add, "+", 2),
    (Op::Subtract, "-", 2),
    (Op::Multiply, "*", 2),
    (Op::Equal, "=", 2),
    (Op::StringEqual, "string=?", 2),
    (Op::Cons, "cons", 2),
    (Op::SetCar, "set-car!", 2),
    (Op::SetCdr, "set-cdr!", 2),
    (Op::SetRef, "setref", 2),
    (Op::Car, "car", 1),
    (Op::Cdr, "cdr", 1),
    (Op::NewRef, "newref", 1),
    (Op::Deref, "deref", 1),
    (Op::Random, "random", 1),
];

impl Op {
    /// The operator spelt `name`.
    pub fn named(name: &str) -> Option<Op> {
        OPERATORS.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// Every operator.
    pub fn all() -> impl Iterator<Item = Op> {
        OPERATORS.iter().map(|entry| entry.0)
    }

    /// Its spelling.
    pub fn name(self) -> &'static str {
        OPERATORS[self as usize].1
    }

    /// The number of operands that it takes.
    pub fn arity(self) -> usize {
        OPERATORS[self as usize].2
    }
}
