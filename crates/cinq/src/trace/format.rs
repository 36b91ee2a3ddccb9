//! Version 1 of the trace format, as `docs/trace-format.md` describes it. Fields may be added;
//! none may change its meaning. A new field needs a line in `json/` too.

use std::ops::Range;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Serialize, Serializer};

use super::objects::Sequence;
use crate::Summary;

/// Names a source, expression, environment, frame or object. Each kind is counted from 1.
pub(super) type Id = u64;

/// The global environment, or the empty CTX.
pub(super) const ROOT: Id = 0;

/// The first line of a trace: which machine runs, and its state before the first record.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Header {
    #[schemars(extend("const" = "cinq-trace"))]
    pub(super) format: &'static str,
    #[schemars(extend("const" = 1))]
    pub(super) version: u32,
    /// `scheme`, `mini` or `nameless`.
    pub(super) language: &'static str,
    /// The dialect of Scheme, as `--dialect` names it, unless it is the standard one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) dialect: Option<&'static str>,
    pub(super) variants: Variants,
    pub(super) state: State,
}

/// How the machine differs from the standard one.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(super) struct Variants {
    /// `lexical` or `dynamic`.
    pub scope: &'static str,
    /// `value`, `reference`, `name` or `need`.
    pub call_by: &'static str,
    pub tail_calls: bool,
    /// `right-to-left`; absent for left to right.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<&'static str>,
}

/// The whole state of the machine.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(super) struct State {
    /// The steps made so far.
    pub step: u64,
    /// The length of CTX.
    pub depth: usize,
    /// The top frame of CTX, or 0 if it is empty.
    pub ctx: Id,
    #[serde(flatten)]
    pub registers: Registers,
    /// The program's top-level variables, by name.
    pub globals: Vec<Binding>,
    #[serde(flatten)]
    pub new: Definitions,
}

/// One step, and what it changed.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Record {
    /// Its number, counted from 1.
    pub(super) step: u64,
    /// The label that it started from.
    pub(super) label: &'static str,
    /// Its rule.
    pub(super) rule: &'static str,
    /// The length of CTX after it.
    pub(super) depth: usize,
    /// The user's expression that it worked on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) at: Option<Id>,
    /// The frame that it popped.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) pop: Option<Id>,
    /// The frame that then became the top of CTX, or 0 if CTX became empty.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) jump: Option<Id>,
    /// The frame that it then pushed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) push: Option<Id>,
    #[serde(flatten)]
    pub(super) registers: Registers,
    /// What it overwrote, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) stores: Vec<Store>,
    /// What it wrote, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) output: Vec<Written>,
    #[serde(flatten)]
    pub(super) new: Definitions,
}

impl Record {
    /// One that is still to be filled in.
    pub(super) fn blank() -> Record {
        let (step, label, rule, depth, at, pop, jump, push, registers) = Default::default();
        let (stores, output, new) = Default::default();
        Record { step, label, rule, depth, at, pop, jump, push, registers, stores, output, new }
    }
}

/// The result object that closes a trace, as the value of its `end` field.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct End {
    #[serde(flatten)]
    pub(super) summary: Summary,
    /// Whether `output` holds only the first mebibyte.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) output_truncated: bool,
}

/// The label that comes next, and exactly the registers that it reads.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub(super) struct Registers {
    /// The label that the next step starts from.
    pub next: &'static str,
    /// EXP.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exp: Option<Id>,
    /// ENV, where 0 is the global environment.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub env: Option<Id>,
    /// VAL.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub val: Option<Value>,
    /// CLO.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clo: Option<Value>,
    /// VAL at `APPLY_CLO`: the arguments.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub args: Option<Vec<Value>>,
}

/// What is mentioned for the first time, as it is after the step.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub(super) struct Definitions {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub frames: Vec<Frame>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub envs: Vec<Env>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub objects: Vec<Object>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exps: Vec<Exp>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sources: Vec<Source>,
}

impl Definitions {
    /// Empties it, and keeps its memory for the next record.
    pub fn clear(&mut self) {
        self.frames.clear();
        self.envs.clear();
        self.objects.clear();
        self.exps.clear();
        self.sources.clear();
    }
}

/// An atom as `write` prints it, or a reference to an object.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[serde(untagged)]
pub(super) enum Value {
    Atom(#[schemars(with = "String")] Atom),
    Object {
        r#ref: Id,
    },
    /// Only in what is streamed, where `json/` writes the values in its place.
    #[serde(skip)]
    Rest(Box<Rest>),
}

/// The text of an atom. Most steps mention one, so the common ones are not spelt out each time.
#[derive(Clone, Debug)]
pub(super) enum Atom {
    Integer(i64),
    Text(Arc<str>),
}

impl Serialize for Atom {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self {
            Atom::Integer(n) => to.collect_str(n),
            Atom::Text(text) => to.serialize_str(text),
        }
    }
}

/// The end of a list of values, which is still in the machine.
#[derive(Clone, Debug)]
pub(super) struct Rest {
    pub sequence: Sequence,
    pub range: Range<usize>,
}

/// The text of a file, or of what was given to `eval`.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(super) struct Source {
    pub id: Id,
    pub name: String,
    pub text: String,
}

/// An expression.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[serde(untagged)]
pub(super) enum Exp {
    /// One that the user wrote, from `start` to before `end` in the UTF-8 bytes of its source.
    Written { id: Id, text: String, source: Id, start: u32, end: u32, line: u32, column: u32 },
    /// Any part of the library procedure that it names.
    Library { id: Id, library: String },
}

/// A frame of CTX. It never changes.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(super) struct Frame {
    pub id: Id,
    /// The next frame, or 0 at the bottom.
    pub below: Id,
    pub tag: &'static str,
    /// The expression that pushed it.
    pub form: Id,
    /// The expression whose value it waits for.
    pub hole: Id,
    /// An earlier frame of a long call or `let`, all of whose values come before `values`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub continues: Option<Id>,
    /// The values that it holds.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<Value>,
    /// Its environment, if it keeps one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub env: Option<Id>,
    #[serde(flatten, serialize_with = "serialize_shared")]
    #[schemars(with = "FrameTexts")]
    pub texts: Arc<FrameTexts>,
}

fn serialize_shared<S: Serializer>(texts: &Arc<FrameTexts>, to: S) -> Result<S::Ok, S::Error> {
    FrameTexts::serialize(texts, to)
}

#[derive(Debug, Serialize, JsonSchema)]
pub(super) struct FrameTexts {
    /// Such as `(op-ctx-2 * 3)`.
    pub text: String,
    /// Such as `(* 3 □)`.
    pub waiting: String,
}

/// One frame of an environment.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(super) struct Env {
    pub id: Id,
    /// The enclosing frame, or 0 for the global environment.
    pub parent: Id,
    /// The `lambda`, `let`, `letrec` or `try` that made it.
    pub exp: Id,
    /// The name of that `lambda`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub bindings: Vec<Binding>,
}

/// A variable.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(super) struct Binding {
    pub name: String,
    pub value: Value,
}

/// A value with an identity. Its kind says which fields it has.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub(super) struct Object {
    pub id: Id,
    pub kind: &'static str,
    /// The name of a procedure, a record's type or a variable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// A string's characters. For other kinds, how the object prints.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// The values that it holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub items: Option<Vec<Value>>,
    /// The names of a record's items.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fields: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exp: Option<Id>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub env: Option<Id>,
    /// A continuation's top frame, or 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ctx: Option<Id>,
}

/// Something overwritten.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[serde(untagged)]
pub(super) enum Store {
    /// A variable. In the global environment it may be new.
    Variable { env: Id, name: String, value: Value },
    /// An object's items from `index` on. It then has `length` items.
    Items { object: Id, index: usize, items: Vec<Value>, length: usize },
    /// A string's characters from `index` on, counted in Unicode scalar values.
    Characters { object: Id, index: usize, text: String },
    /// A whole object, such as a promise that is forced.
    Whole { object: Id, becomes: Object },
}

/// A piece of output.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub(super) struct Written {
    /// `stdout`, `stderr`, or `values` for a top-level value.
    pub stream: &'static str,
    pub text: String,
}

/// A trace as one document. As JSON lines, it is the header, each record, and `{"end": …}`.
#[derive(Serialize, JsonSchema)]
#[schemars(title = "cinq trace, version 1")]
pub(super) struct Document {
    #[serde(flatten)]
    header: Header,
    steps: Vec<Record>,
    end: End,
}
