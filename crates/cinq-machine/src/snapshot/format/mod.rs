//! Version 1 of the snapshot format. Every release reads it, so nothing here may be renamed,
//! removed or given another meaning. The doc comments become the schema's descriptions.

mod code;
mod heap;
mod names;
mod table;
mod value;

use std::collections::BTreeMap;

use cinq_syntax::expander::ExpanderImage;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use code::{Binder, Expression, Form, Global, Kind, Source, Span, Variable, Written};
pub use heap::{Environment, Frame, Object, Port, Promise, Role, Stream, TextInput};
pub use names::{CallBy, Label, Language, Order, Scope};
pub use table::{Id, Table};
pub use value::{Hex, Real, Tagged, Value, Word};

pub const NAME: &str = "cinq-snapshot";
pub const VERSION: u64 = 1;

/// The greatest integer that every JSON tool keeps exactly.
pub const MAX_INTEGER: i64 = (1 << 53) - 1;

/// The state of a cinq machine between two steps.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "cinq snapshot, version 1")]
pub struct Snapshot {
    #[schemars(extend("const" = NAME))]
    pub format: String,
    #[schemars(extend("const" = VERSION))]
    pub version: u64,
    pub language: Language,
    pub variants: Variants,
    /// Whether files are read as if they began with `#!fold-case`.
    pub fold_case: bool,
    /// Whether the run printed its top-level values.
    pub values: bool,
    pub counts: Counts,
    pub registers: Registers,
    /// `"nil"`, or the list `(winds handlers . parameters)` of what is in force.
    pub extent: Value,
    /// An association list that belongs to the library.
    pub library_state: Value,
    /// The state of the SplitMix64 generator, most significant byte first, once it has a seed.
    pub random: Option<Hex>,
    /// The status that the program gave to `exit`.
    pub exit_status: Option<i32>,
    /// Standard input that the host has supplied and the program has not read.
    pub input: TextInput,
    /// Whether standard input has ended.
    pub input_ended: bool,
    /// Whether standard output has a line that is begun and not ended.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub mid_line: bool,
    /// The top-level forms not yet started, next one first.
    pub pending: Vec<Pending>,
    /// The variables that the program has defined or assigned, by namespace and then by name.
    pub globals: Vec<Definition>,
    /// The objects that the preludes in use have made, such as record types, by library name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub constants: BTreeMap<String, Value>,
    /// CTX and every continuation, as one tree.
    pub frames: Table<Frame>,
    pub environments: Table<Environment>,
    pub objects: Table<Object>,
    pub forms: Table<Form>,
    pub code: Table<Expression>,
    pub sources: Table<Source>,
    /// Scheme's macros, imports and libraries.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expander: Option<ExpanderImage>,
}

/// How the machine differs from the standard one.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Variants {
    pub scope: Scope,
    pub call_by: CallBy,
    pub tail_calls: bool,
    /// Absent for left to right.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub order: Option<Order>,
}

/// What the run has cost so far.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Counts {
    pub steps: u64,
    pub pushes: u64,
    pub max_depth: u64,
    /// The work beyond the steps; absent if there has been none, or it was not counted.
    #[serde(default, skip_serializing_if = "is_default")]
    pub extra_work: u64,
}

/// The label, and the registers that it reads.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Registers {
    pub label: Label,
    /// In `code`. At `APPLY_CLO` it is the call.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exp: Option<Id>,
    /// In `environments`; absent for the global one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub env: Option<Id>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub val: Option<Value>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clo: Option<Value>,
    /// VAL at `APPLY_CLO`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub args: Option<Vec<Value>>,
    /// The top frame, in `frames`; absent when CTX is empty.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ctx: Option<Id>,
}

/// A top-level form that has not started.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Pending {
    /// A Scheme form, to be read again and expanded when its turn comes.
    Text(Written),
    /// The root of a form, in `code`.
    Code(Id),
}

/// A top-level variable with its value.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Definition {
    pub name: String,
    /// The library or module that owns it; absent for the program itself.
    #[serde(default, skip_serializing_if = "is_default")]
    pub namespace: u32,
    pub value: Value,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
