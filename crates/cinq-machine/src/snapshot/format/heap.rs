//! The tables that hold the data: `frames`, `environments` and `objects`.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::names::{Equivalence, ErrorKind, FrameTag, Style};
use super::{Hex, Id, Real, Value, Variable, Written, is_default};

/// Work that waits for a value. No two entries are alike.
#[derive(PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Frame {
    pub tag: FrameTag,
    /// The expression that it waits for, in `code`.
    pub hole: Id,
    /// In `environments`; absent for the global one, and when the frame keeps none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub env: Option<Id>,
    /// The values that it has already.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub held: Vec<Value>,
    /// The rest of the continuation: an earlier entry, or absent at the bottom.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub below: Option<Id>,
}

/// One frame of an environment.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Environment {
    /// The `lambda`, `let`, `letrec` or `try` that made it, in `code`.
    pub scope: Id,
    /// A value for each of that expression's binders.
    pub slots: Vec<Value>,
    /// An earlier entry, or absent for the global environment.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub parent: Option<Id>,
}

/// Something with an identity: values are `eq?` when they name the same entry.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Object {
    Pair(Value, Value),
    Closure {
        /// In `code`.
        lambda: Id,
        /// In `environments`; absent for the global one, and when the closure keeps none.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        env: Option<Id>,
    },
    /// A fraction, or an integer of more than 64 bits.
    Number(Real),
    /// The real and the imaginary part.
    Complex(Real, Real),
    String(String),
    /// A symbol too long to spell at each use.
    Symbol(String),
    Vector(Vec<Value>),
    Bytevector(Hex),
    /// Mini's reference and Racket's box.
    Box(Value),
    /// Racket's `mcons`.
    MutablePair(Value, Value),
    /// Zero, two or more values on their way to a consumer.
    Values(Vec<Value>),
    Continuation {
        /// The top frame, in `frames`; absent when it has none.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        top: Option<Id>,
        extent: Value,
    },
    /// A closure for each clause.
    CaseLambda(Vec<Value>),
    /// Its value outside any `parameterize`, and its converter or `false`.
    Parameter {
        value: Value,
        converter: Value,
    },
    Promise(Promise),
    RecordType {
        name: String,
        fields: Vec<String>,
        style: Style,
        /// The types that it extends, in `objects`, its parent last.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        ancestors: Vec<Id>,
        /// A list of pairs, each of a number of fields and the procedure that checks them.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        guards: Option<Value>,
        /// What a call of an instance calls: a procedure, or the number of a field.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        procedure: Option<Value>,
        /// The procedure that prints an instance.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        writer: Option<Value>,
    },
    /// `of` is its type, in `objects`.
    Record {
        of: Id,
        fields: Vec<Value>,
    },
    /// `of` is the type that it works on, in `objects`.
    RecordProcedure {
        name: String,
        of: Id,
        role: Role,
    },
    Error {
        kind: ErrorKind,
        message: Value,
        irritants: Value,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        help: Option<String>,
    },
    /// A hash table, with its keys and values in the order in which a program sees them.
    Table {
        equivalence: Equivalence,
        entries: Vec<(Value, Value)>,
        /// For one of Racket's tables, whether it can be changed.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        mutable: Option<bool>,
    },
    /// A regular expression. It is a `#px` if `perl` is true, and else a `#rx`.
    Regexp {
        source: String,
        perl: bool,
    },
    Port(Port),
    /// A form that `load` has read and not yet evaluated.
    Form(Written),
    /// The name of a procedure that the host answers.
    HostProcedure(String),
    /// An operand passed by name or by need.
    DelayedOperand {
        /// In `code`.
        exp: Id,
        /// In `environments`; absent for the global one.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        env: Option<Id>,
    },
    /// An operand passed by need, once its value is known.
    ForcedOperand(Value),
    /// A local variable passed by reference.
    SlotOperand {
        env: Id,
        slot: u32,
    },
    /// A top-level variable passed by reference.
    GlobalOperand(Variable),
}

/// The state of a promise.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Promise {
    /// A thunk whose result is the value.
    Delayed(Value),
    /// A thunk whose result is another promise.
    Chained(Value),
    /// The value.
    Forced(Value),
    /// The promise that took this one's place in a `delay-force` chain.
    Forwarded(Value),
}

/// What a record procedure does, with the numbers of the fields that it does it to.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Constructor(Vec<u32>),
    Predicate,
    Accessor(u32),
    Modifier(u32),
}

/// A port other than the console's.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Port {
    pub open: bool,
    pub stream: Stream,
}

/// What a port reads or writes.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Stream {
    TextInput(TextInput),
    /// The bytes not yet read.
    BinaryInput(Hex),
    /// The text written so far.
    TextOutput(String),
    /// The bytes written so far.
    BinaryOutput(Hex),
    /// The path of a file that each write appends text to.
    TextFile(String),
    /// The path of a file that each write appends bytes to.
    BinaryFile(String),
}

/// Text being read.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct TextInput {
    pub unread: String,
    /// Whether `read` has met `#!fold-case`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fold_case: bool,
}
