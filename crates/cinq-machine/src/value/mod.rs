//! What a register, a variable or a field can hold.

mod fault_kind;
mod parts;
mod symbols;

use cinq_syntax::core::Namespace;

pub use fault_kind::FaultKind;
pub(crate) use parts::{Parts, Sort};
pub use symbols::{Symbol, Symbols};

use crate::heap::{Closure, Object, PackedPair, Ref};

/// A value. Every payload is one 64-bit word, so a value travels in two registers.
///
/// Equality on this type is `eq?`, except that it tells empty strings and vectors apart.
#[derive(Clone, Copy, Debug, Default)]
// A narrow tag keeps the compiler from copying with one wide load what was just written with two
// stores, which stalls the processor.
#[repr(u8)]
pub enum Value {
    /// The result of `set!`, `display` and the like.
    #[default]
    Unspecified,
    /// The empty list.
    Nil,
    /// `#f`.
    False,
    /// `#t`.
    True,
    /// The end-of-file object.
    Eof,
    /// What a variable holds before its definition has run. Never a result.
    Unassigned,
    /// An integer that fits a word. Larger ones are objects.
    Int(i64),
    /// A double.
    Float(Float),
    /// A character.
    Char(Char),
    /// A symbol.
    Symbol(Symbol),
    /// A procedure written in Rust.
    Primitive(Primitive),
    /// One of the three standard ports.
    Console(Console),
    /// An environment for `eval`.
    Environment(Environment),
    /// A pair.
    Pair(Ref<PackedPair>),
    /// A procedure written in the program or the library.
    Closure(Ref<Closure>),
    /// Any other heap object.
    Object(Ref<Object>),

    /// An [`Object::Operand`], passed by name, need or reference. Never a result.
    Operand(Ref<Object>),
}

impl Value {
    /// Wraps a double.
    #[inline]
    pub fn float(x: f64) -> Value {
        Value::Float(Float(x.to_bits()))
    }

    /// Wraps a character.
    #[inline]
    pub fn char(c: char) -> Value {
        Value::Char(Char(c.into()))
    }

    /// Wraps a namespace.
    pub fn environment(namespace: Namespace) -> Value {
        Value::Environment(Environment(namespace.0.into()))
    }

    /// Whether Scheme takes it for true.
    #[inline]
    pub fn is_true(self) -> bool {
        !matches!(self, Value::False)
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Value {
        if truth { Value::True } else { Value::False }
    }
}

/// A procedure written in Rust: its place in the table of primitives, which differs between releases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Primitive(pub(crate) u64);

/// The bits of a double.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Float(u64);

impl Float {
    /// The double.
    #[inline]
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// A character, widened to a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Char(u64);

impl Char {
    /// The character.
    #[inline]
    pub fn get(self) -> char {
        char::from_u32(self.0 as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

/// A namespace, widened to a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Environment(u64);

impl Environment {
    /// The namespace.
    pub fn get(self) -> Namespace {
        Namespace(self.0 as u32)
    }
}

/// The standard ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Console(u64);

impl Console {
    /// Standard input.
    pub const INPUT: Console = Console(0);
    /// Standard output.
    pub const OUTPUT: Console = Console(1);
    /// Standard error.
    pub const ERROR: Console = Console(2);
}
