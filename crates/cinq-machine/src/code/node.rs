//! Expressions as the machine holds them.

use cinq_syntax::core::{Binder, Op, Origin};
use cinq_syntax::datum::Name;
use cinq_syntax::source::Span;

use super::Order;
use super::captures::Captures;
use crate::code::globals::GlobalId;
use crate::value::Value;

/// An expression's place in [`super::Code`]. Like a heap key, it must never reach any output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    /// No expression.
    pub const NONE: NodeId = NodeId(u32::MAX);

    /// The expression, unless it is [`NodeId::NONE`].
    #[inline]
    pub fn get(self) -> Option<NodeId> {
        (self != NodeId::NONE).then_some(self)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The part of an expression that transitions read.
#[derive(Clone, Copy)]
pub struct Node {
    /// Which form it is.
    pub kind: Kind,
    /// Its first subexpression.
    pub first: NodeId,
    /// The subexpression after it in its parent.
    pub next: NodeId,
    /// The expression that it is part of.
    pub parent: NodeId,
    /// The top-level form that it is part of.
    pub root: NodeId,
    /// How many subexpressions of its parent come before it.
    pub position: u32,
    /// The order in which it evaluates its subexpressions. Where that is as they are written,
    /// `start`, `then` and `turn` are the same as `first`, `next` and `position`.
    pub order: Order,
    /// The subexpression that it evaluates first.
    pub start: NodeId,
    /// The subexpression of its parent whose turn comes after it.
    pub then: NodeId,
    /// How many subexpressions of its parent have their turn before it.
    pub turn: u32,
    /// Whether it belongs to the built-in library and not to the user.
    pub library: bool,
}

/// The forms of [`cinq_syntax::core::Kind`], which says what their subexpressions are, with
/// constants on the heap and globals in their slots.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Kind {
    Constant(Value),
    Variable(Address),
    Lambda(Signature),
    If,
    Or,
    Case,
    Let,
    Letrec,
    Set(Address),
    Define(Address),
    Begin,
    Op(Op),
    Application,
    CallCc,
    Throw,
    Try,
    Raise,
    /// A top-level form that could not be expanded. Evaluating it fails.
    Invalid,
}

/// Where a variable is, worked out before the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    /// In an environment frame.
    Local {
        /// Frames to skip.
        depth: u32,
        /// The slot.
        index: u32,
    },
    /// In the table of globals.
    Global(GlobalId),
}

/// How a procedure is called.
#[derive(Clone, Copy)]
pub struct Signature {
    /// The number of arguments that it needs.
    pub required: u32,
    /// Whether it collects more in a list.
    pub rest: bool,
    /// How it was written.
    pub origin: Origin,
    /// Whether it is a library procedure whose call by the user pushes a `library-ctx`.
    pub framed: bool,
}

impl Signature {
    /// Whether it can be called with `count` arguments.
    #[inline]
    pub fn accepts(self, count: usize) -> bool {
        count == self.required as usize || (self.rest && count > self.required as usize)
    }
}

/// The part of an expression that is read seldom, or only for display.
#[derive(Clone)]
pub struct Detail {
    /// What the user wrote.
    pub span: Span,
    /// The form whose frame is ENV when this is evaluated under lexical scope.
    pub scope: NodeId,
    /// A `lambda`'s name.
    pub name: Option<Name>,
    /// What a `lambda`, `let`, `letrec` or `try` binds.
    pub binders: Vec<Binder>,
    /// By binder: whether some `set!` or `define` stores into it.
    pub assigned: Vec<bool>,
    /// What the body of a binding form mentions of the frames around its own.
    pub(crate) captures: Captures,
    /// The data of each clause of a `case`.
    pub clauses: Vec<Vec<Value>>,
    /// What is wrong with an invalid form, and the cure.
    pub error: Option<Box<(String, Option<String>)>>,
}

impl Node {
    /// An expression that is not yet joined to any other.
    pub(crate) fn alone(kind: Kind) -> Node {
        let none = NodeId::NONE;
        Node {
            kind,
            first: none,
            next: none,
            parent: none,
            root: none,
            position: 0,
            order: Order::Written,
            start: none,
            then: none,
            turn: 0,
            library: false,
        }
    }
}

impl Detail {
    pub(crate) fn new(span: Span, scope: NodeId) -> Detail {
        let (binders, assigned, captures, clauses) = Default::default();
        Detail { span, scope, name: None, binders, assigned, captures, clauses, error: None }
    }
}
