//! The kinds of heap object.

use cinq_number::Number;
use cinq_syntax::datum::Name;
use cinq_syntax::reader::TopLevel;

use super::{Env, Port, Ref, Table};
use crate::code::NodeId;
use crate::code::globals::GlobalId;
use crate::ctx::Frozen;
use crate::value::{FaultKind, Value};

/// A `lambda` and the environment that it was evaluated in.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct Closure {
    /// The code.
    pub lambda: NodeId,
    /// The frame that calls extend. Under dynamic scope a plain `lambda` keeps none.
    pub env: Ref<Env>,
}

/// The objects that are too rare to need an arena of their own.
#[derive(Clone)]
pub enum Object {
    /// A big integer, a rational or a complex number.
    Number(Box<Number>),
    /// A string.
    String(Vec<char>),
    /// A vector.
    Vector(Vec<Value>),
    /// A bytevector.
    Bytevector(Vec<u8>),
    /// Mini's reference and Racket's box.
    Box(Value),
    /// Racket's `mcons`: its two fields.
    MutablePair(Vec<Value>),
    /// Zero, two or more values on their way to `call-with-values`.
    Values(Vec<Value>),
    /// A captured CTX.
    Continuation {
        /// Its top frame.
        top: Ref<Frozen>,
        /// The winds, handlers and parameters in force there; see [`crate::ctx::extent`].
        extent: Value,
    },
    /// The closures of a `case-lambda`.
    CaseLambda(Vec<Value>),
    /// A parameter's value outside any `parameterize`, and its converter or `#f`.
    Parameter(Box<[Value; 2]>),
    /// A promise.
    Promise(Promise),
    /// What `define-record-type` and `struct` define.
    RecordType(Box<RecordType>),
    /// An instance of a record type, with as many fields as that has.
    Record {
        /// An [`Object::RecordType`].
        of: Ref<Object>,
        /// The fields.
        fields: Box<[Value]>,
    },
    /// A constructor, predicate, accessor or modifier.
    RecordProcedure(Box<RecordProcedure>),
    /// What `error` makes, and what a fault raises.
    Error(Box<ErrorObject>),
    /// A hash table.
    Table(Box<Table>),
    /// A string, bytevector or file port.
    Port(Box<Port>),
    /// A form that `load` has read and not yet evaluated.
    Form(Box<TopLevel>),
    /// A procedure that the host answers.
    HostProcedure(Name),
    /// What [`Value::Operand`] refers to.
    Operand(Operand),
}

/// The state of a promise.
#[derive(Clone, Copy)]
pub enum Promise {
    /// A thunk whose result is the value (`delay`).
    Delayed(Value),
    /// A thunk whose result is another promise (`delay-force`).
    Chained(Value),
    /// The value.
    Forced(Value),
    /// The promise that took this one's place in a `delay-force` chain.
    Forwarded(Value),
}

/// An operand that was not passed by value.
#[derive(Clone, Copy)]
pub enum Operand {
    /// By name or by need: an expression and the environment of the call.
    Delayed(NodeId, Ref<Env>),
    /// By need, once its value is known.
    Forced(Value),
    /// By reference: the caller's variable.
    Location(Place),
}

/// Where a variable's value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    /// In a slot of an environment frame.
    Slot(Ref<Env>, u32),
    /// In the table of globals.
    Global(GlobalId),
}

/// A record type.
#[derive(Clone)]
pub struct RecordType {
    /// Its name.
    pub name: Name,
    /// The names of its fields.
    pub fields: Vec<Name>,
    /// How instances print and compare.
    pub style: RecordStyle,
}

/// Which form defined a record type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordStyle {
    /// `define-record-type`.
    Record,
    /// A `struct`, which hides its fields when printed.
    Opaque,
    /// A `#:transparent` struct, which `equal?` compares by its fields.
    Transparent,
}

/// A procedure on the records of one type.
#[derive(Clone)]
pub struct RecordProcedure {
    /// Its name.
    pub name: Name,
    /// An [`Object::RecordType`], which has every field that `role` numbers.
    pub of: Ref<Object>,
    /// What it does.
    pub role: RecordRole,
}

/// What a [`RecordProcedure`] does, with the numbers of the fields that it does it to.
#[derive(Clone)]
#[allow(missing_docs)]
pub enum RecordRole {
    Constructor(Vec<usize>),
    Predicate,
    Accessor(usize),
    Modifier(usize),
}

/// An error object.
#[derive(Clone)]
pub struct ErrorObject {
    /// What went wrong.
    pub kind: FaultKind,
    /// Usually a string.
    pub message: Value,
    /// A list of the offending values.
    pub irritants: Value,
    /// The cure, for the report if no handler takes the error.
    pub help: Option<String>,
}

impl Object {
    /// The length of a string, vector, bytevector or table, which is the work of making it.
    #[inline]
    pub(super) fn item_count(&self) -> usize {
        match self {
            Object::String(chars) => chars.len(),
            Object::Vector(items) => items.len(),
            Object::Bytevector(bytes) => bytes.len(),
            Object::Table(table) => table.entries().len(),
            _ => 0,
        }
    }

    /// Calls `visit` on each value held. Frames, environments and code are not values.
    pub fn each_value(&self, mut visit: impl FnMut(Value)) {
        let mut all = |values: &[Value]| values.iter().for_each(|&value| visit(value));
        match self {
            Object::Vector(values)
            | Object::MutablePair(values)
            | Object::Values(values)
            | Object::CaseLambda(values) => all(values),
            Object::Box(value)
            | Object::Continuation { extent: value, .. }
            | Object::Operand(Operand::Forced(value))
            | Object::Promise(
                Promise::Delayed(value)
                | Promise::Chained(value)
                | Promise::Forced(value)
                | Promise::Forwarded(value),
            ) => all(&[*value]),
            Object::Parameter(values) => all(&values[..]),
            Object::Record { of, fields } => {
                all(&[Value::Object(*of)]);
                all(fields);
            }
            Object::RecordProcedure(procedure) => all(&[Value::Object(procedure.of)]),
            Object::Error(error) => all(&[error.message, error.irritants]),
            Object::Table(table) => table.entries().for_each(|(key, value)| all(&[key, value])),
            Object::Number(_)
            | Object::String(_)
            | Object::Bytevector(_)
            | Object::RecordType(_)
            | Object::Port(_)
            | Object::Form(_)
            | Object::HostProcedure(_)
            | Object::Operand(Operand::Delayed(..) | Operand::Location(_)) => {}
        }
    }

    /// The fields of a vector, record, box or mutable pair.
    #[inline]
    pub(crate) fn elements_mut(&mut self) -> &mut [Value] {
        match self {
            Object::Vector(values) | Object::MutablePair(values) => values,
            Object::Record { fields, .. } => fields,
            Object::Box(value) => std::slice::from_mut(value),
            _ => &mut [],
        }
    }

    /// Roughly the bytes that it holds outside its slot.
    pub fn extra_bytes(&self) -> usize {
        const BLOCK: usize = 16;
        match self {
            Object::Number(number) => size_of::<Number>() + number.byte_size(),
            Object::String(chars) => BLOCK + size_of_val(&chars[..]),
            Object::Bytevector(bytes) => BLOCK + bytes.len(),
            Object::Vector(values)
            | Object::MutablePair(values)
            | Object::Values(values)
            | Object::CaseLambda(values) => BLOCK + size_of_val(&values[..]),
            Object::Record { fields, .. } => BLOCK + size_of_val(&fields[..]),
            Object::Table(table) => table.bytes(),
            Object::Port(port) => port.bytes(),
            Object::Form(form) => 16 * form.syntax.span.text().len(),
            Object::RecordType(record_type) => 4 * BLOCK + size_of_val(&record_type.fields[..]),
            Object::Parameter(_) | Object::RecordProcedure(_) | Object::Error(_) => 4 * BLOCK,
            Object::Box(_)
            | Object::Continuation { .. }
            | Object::Promise(_)
            | Object::HostProcedure(_)
            | Object::Operand(_) => 0,
        }
    }
}
