//! A value as a tag and a word. The variants are in the same order on both sides, so each of these
//! matches compiles to a plain copy, and `==` needs no jump on the tag as a derived one would.

use std::hash::{Hash, Hasher};

use super::{Char, Console, Environment, Float, Value};
use crate::heap::Ref;
use crate::primitives::Primitive;
use crate::symbols::Symbol;

/// Which variant of [`Value`] a value is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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

impl Sort {
    /// The value of this sort whose [`Value::word`] is `word`.
    #[inline(always)]
    pub fn with(self, word: u64) -> Value {
        match self {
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
            Sort::Console => Value::Console(Console::from_word(word)),
            Sort::Environment => Value::Environment(Environment(word)),
            Sort::Pair => Value::Pair(Ref::from_word(word)),
            Sort::Closure => Value::Closure(Ref::from_word(word)),
            Sort::Object => Value::Object(Ref::from_word(word)),
            Sort::Operand => Value::Operand(Ref::from_word(word)),
        }
    }
}

impl Console {
    #[inline(always)]
    fn from_word(word: u64) -> Console {
        match word {
            0 => Console::Input,
            1 => Console::Output,
            _ => Console::Error,
        }
    }
}

impl Value {
    #[inline(always)]
    pub(crate) fn sort(self) -> Sort {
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

    /// The payload, or zero if there is none.
    #[inline(always)]
    pub(crate) fn word(self) -> u64 {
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
            | Value::Environment(Environment(word)) => word,
            Value::Console(console) => console as u64,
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
        (self.sort(), self.word()).hash(state);
    }
}
