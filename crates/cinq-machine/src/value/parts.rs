//! A value as a tag and a word. The variants are in the same order on both sides, so each of these
//! matches compiles to a plain copy, and `==` needs no jump on the tag as a derived one would.

use std::hash::{Hash, Hasher};

use super::{Char, Console, Environment, Float, Value};
use crate::heap::Ref;
use crate::value::{Primitive, Symbol};

/// Which variant of [`Value`] a value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub(crate) enum Sort {
    Unspecified,
    Nil,
    False,
    True,
    Eof,
    Unassigned,
    Int,
    Float,
    Char,
    Symbol,
    Primitive,
    Console,
    Environment,
    Pair,
    Closure,
    Object,
    Operand,
}

/// A value taken apart, which can be copied and compared without a look at its sort.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Parts {
    pub sort: Sort,
    /// The payload, or zero if there is none.
    pub word: u64,
}

impl Parts {
    pub const UNSPECIFIED: Parts = Parts { sort: Sort::Unspecified, word: 0 };

    #[inline(always)]
    pub fn value(self) -> Value {
        let Parts { sort, word } = self;
        match sort {
            Sort::Unspecified => Value::Unspecified,
            Sort::Nil => Value::Nil,
            Sort::False => Value::False,
            Sort::True => Value::True,
            Sort::Eof => Value::Eof,
            Sort::Unassigned => Value::Unassigned,
            Sort::Int => Value::Int(word as i64),
            Sort::Float => Value::Float(Float(word)),
            Sort::Char => Value::Char(Char(word)),
            Sort::Symbol => Value::Symbol(Symbol(word)),
            Sort::Primitive => Value::Primitive(Primitive(word)),
            Sort::Console => Value::Console(Console(word)),
            Sort::Environment => Value::Environment(Environment(word)),
            Sort::Pair => Value::Pair(Ref::from_word(word)),
            Sort::Closure => Value::Closure(Ref::from_word(word)),
            Sort::Object => Value::Object(Ref::from_word(word)),
            Sort::Operand => Value::Operand(Ref::from_word(word)),
        }
    }
}

impl Value {
    #[inline(always)]
    pub(crate) fn parts(self) -> Parts {
        Parts { sort: self.sort(), word: self.word() }
    }

    #[inline(always)]
    fn sort(self) -> Sort {
        match self {
            Value::Unspecified => Sort::Unspecified,
            Value::Nil => Sort::Nil,
            Value::False => Sort::False,
            Value::True => Sort::True,
            Value::Eof => Sort::Eof,
            Value::Unassigned => Sort::Unassigned,
            Value::Int(_) => Sort::Int,
            Value::Float(_) => Sort::Float,
            Value::Char(_) => Sort::Char,
            Value::Symbol(_) => Sort::Symbol,
            Value::Primitive(_) => Sort::Primitive,
            Value::Console(_) => Sort::Console,
            Value::Environment(_) => Sort::Environment,
            Value::Pair(_) => Sort::Pair,
            Value::Closure(_) => Sort::Closure,
            Value::Object(_) => Sort::Object,
            Value::Operand(_) => Sort::Operand,
        }
    }

    #[inline(always)]
    fn word(self) -> u64 {
        match self {
            Value::Unspecified
            | Value::Nil
            | Value::False
            | Value::True
            | Value::Eof
            | Value::Unassigned => 0,
            Value::Int(n) => n as u64,
            Value::Float(Float(word))
            | Value::Char(Char(word))
            | Value::Symbol(Symbol(word))
            | Value::Primitive(Primitive(word))
            | Value::Console(Console(word))
            | Value::Environment(Environment(word)) => word,
            Value::Pair(pair) => pair.word(),
            Value::Closure(closure) => closure.word(),
            Value::Object(object) | Value::Operand(object) => object.word(),
        }
    }
}

impl PartialEq for Value {
    #[inline(always)]
    fn eq(&self, other: &Value) -> bool {
        self.sort() == other.sort() && self.word() == other.word()
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.parts().hash(state);
    }
}
