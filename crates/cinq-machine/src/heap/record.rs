//! Record types and their procedures.

use cinq_syntax::datum::Name;

use super::{Heap, Object, Ref};
use crate::value::Value;

/// A record type.
#[derive(Clone)]
pub struct RecordType {
    /// Its name.
    pub name: Name,
    /// The names of its fields, its parent's first.
    pub fields: Vec<Name>,
    /// How instances print and compare.
    pub style: RecordStyle,
    /// The types that it extends, its parent last. None has more fields than it has.
    pub ancestors: Vec<Ref<Object>>,
    /// What checks new instances: a list of `(number of fields . procedure)`, its own first.
    pub guards: Value,
    /// What a call of an instance calls: a procedure, the number of a field, or `#f`.
    pub procedure: Value,
    /// The procedure that prints an instance for the program, or `#f`.
    pub writer: Value,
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
    /// A `#:prefab` struct, which is transparent and prints as `#s(name field …)`.
    Prefab,
    /// One of Racket's sets, whose only field is a table with the members as its keys.
    Set,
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

impl RecordRole {
    /// How many arguments the procedure takes.
    pub fn argument_count(&self) -> usize {
        match self {
            RecordRole::Constructor(given) => given.len(),
            RecordRole::Predicate | RecordRole::Accessor(_) => 1,
            RecordRole::Modifier(_) => 2,
        }
    }
}

impl RecordType {
    /// A type that extends no other.
    pub fn new(name: Name, fields: Vec<Name>, style: RecordStyle) -> RecordType {
        RecordType {
            name,
            fields,
            style,
            ancestors: Vec::new(),
            guards: Value::Nil,
            procedure: Value::False,
            writer: Value::False,
        }
    }
}

impl Heap {
    /// The record type at `of`.
    #[inline]
    pub fn record_type(&self, of: Ref<Object>) -> Option<&RecordType> {
        if let Object::RecordType(of) = &self.objects[of] { Some(of) } else { None }
    }

    /// The type and the fields of `value`, if it is a record.
    pub fn record(&self, value: Value) -> Option<(&RecordType, &[Value])> {
        let Object::Record { of, fields } = self.object(value)? else { return None };
        Some((self.record_type(*of)?, fields))
    }

    /// Whether the type `own` is `wanted`, or extends it.
    #[inline]
    pub fn is_subtype(&self, own: Ref<Object>, wanted: Ref<Object>) -> bool {
        own == wanted || self.record_type(own).is_some_and(|own| own.ancestors.contains(&wanted))
    }

    /// How many of a type's first fields are hidden, since they are those of an opaque ancestor.
    pub fn hidden_fields(&self, of: &RecordType) -> usize {
        let ancestors = of.ancestors.iter().filter_map(|&ancestor| self.record_type(ancestor));
        let opaque = ancestors.filter(|ancestor| ancestor.style == RecordStyle::Opaque);
        opaque.map(|ancestor| ancestor.fields.len()).max().unwrap_or(0)
    }
}
