//! The tables that hold the program: `sources`, `forms` and `code`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::names::{LambdaOrigin, Operator};
use super::{Id, Value, is_default};

/// The text of a file, a line of a REPL or a definition of the library.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub name: String,
    pub text: String,
}

/// An entry of `sources`, the first byte of its UTF-8 text, and one past the last.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub struct Span(pub Id, pub u32, pub u32);

/// A top-level form that has been read and not yet expanded.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Written {
    pub span: Span,
    /// Whether `#!fold-case` is in force where it starts.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fold_case: bool,
}

/// A top-level form. It owns the entries of `code` from its root up to the next form's.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Form {
    pub root: Id,
    /// Whether it is a definition of the built-in library.
    #[serde(default, skip_serializing_if = "is_default")]
    pub library: bool,
    /// The binding expression of an earlier form in whose scope a debugger evaluated it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub within: Option<Id>,
}

/// A core expression.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Expression {
    pub kind: Kind,
    /// Its subexpressions, in `code`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Id>,
    /// What the user wrote.
    pub span: Span,
}

/// The core forms.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Kind {
    Constant(Value),
    Variable(Variable),
    /// Parts: the body.
    Lambda {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        name: Option<String>,
        parameters: Vec<Binder>,
        /// Whether the last parameter collects the remaining arguments.
        #[serde(default, skip_serializing_if = "is_default")]
        rest: bool,
        origin: LambdaOrigin,
    },
    /// Parts: the test, the consequent and perhaps the alternative.
    If,
    /// Parts: two or more alternatives.
    Or,
    /// The data of each clause. Parts: the key, a body for each clause, and perhaps the `else`.
    Case(Vec<Vec<Value>>),
    /// Parts: an initialiser for each binder, then the body.
    Let(Vec<Binder>),
    /// Parts: a `lambda` for each of the first binders, then the body, which defines the others.
    Letrec(Vec<Binder>),
    /// Parts: the new value.
    Set(Variable),
    /// Parts: the value.
    Define(Variable),
    /// Parts: one or more expressions.
    Begin,
    /// Parts: the one or two operands.
    Op(Operator),
    /// Parts: the operator, then the operands.
    Application,
    /// Parts: the receiver.
    #[serde(rename = "call/cc")]
    CallCc,
    /// Parts: the continuation and the value.
    Throw,
    /// Parts: the body, and the handler, which alone sees the binder.
    Try(Binder),
    /// Parts: the value.
    Raise,
    /// A whole form that could not be expanded, and fails when it is evaluated.
    Invalid {
        message: String,
        help: Option<String>,
    },
}

/// A name being bound.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, deny_unknown_fields, expecting = "a binder must be a name or a hidden name")]
pub enum Binder {
    Named(String),
    /// One that an expansion introduced, and the user's code cannot name.
    Hidden {
        hidden: String,
    },
}

/// What a name refers to.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Variable {
    /// Binder `index` of the environment frame that is `depth` out from the innermost.
    Local {
        name: String,
        depth: u32,
        index: u32,
    },
    Global(Global),
    /// The library's own value of this name, whatever the program has redefined.
    Library(String),
}

/// A top-level variable.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Global {
    pub name: String,
    /// The library or module that owns it; absent for the program itself.
    #[serde(default, skip_serializing_if = "is_default")]
    pub namespace: u32,
    /// The name in the library, if it has it, whose value stands in while `globals` has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub default: Option<String>,
}
