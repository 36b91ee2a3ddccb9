//! The kinds of heap object.

use std::sync::Arc;

use cinq_number::Number;
use cinq_syntax::datum::Name;
use cinq_syntax::reader::TopLevel;
use cinq_syntax::regexp::Regexp;

use super::{Env, Port, RecordProcedure, RecordType, Ref, Table, TableKind};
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
    /// A big integer, a rational, or a complex number with an exact part.
    Number(Box<Number>),
    /// A complex number whose real and imaginary parts are both inexact.
    Complex(f64, f64),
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
    /// A regular expression.
    Regexp(Arc<Regexp>),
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
    #[inline(always)]
    pub(super) fn item_count(&self) -> usize {
        match self {
            Object::String(chars) => chars.len(),
            Object::Vector(items) => items.len(),
            Object::Bytevector(bytes) => bytes.len(),
            Object::Table(table) if table.kind != TableKind::Immutable => table.entries().len(),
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
            Object::Table(table) => table.each_value(visit),
            Object::RecordType(of) => {
                of.ancestors.iter().for_each(|&ancestor| all(&[Value::Object(ancestor)]));
                all(&[of.guards, of.procedure, of.writer]);
            }
            Object::Number(_)
            | Object::Complex(..)
            | Object::String(_)
            | Object::Bytevector(_)
            | Object::Regexp(_)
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
    #[inline(always)]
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
            Object::Regexp(regexp) => 4096 + 256 * regexp.source.len(),
            Object::Form(form) => 16 * form.syntax.span.text().len(),
            Object::RecordType(record_type) => {
                8 * BLOCK
                    + size_of_val(&record_type.fields[..])
                    + size_of_val(&record_type.ancestors[..])
            }
            Object::Parameter(_) | Object::RecordProcedure(_) | Object::Error(_) => 4 * BLOCK,
            Object::Box(_)
            | Object::Complex(..)
            | Object::Continuation { .. }
            | Object::Promise(_)
            | Object::HostProcedure(_)
            | Object::Operand(_) => 0,
        }
    }
}
