//! Values, and the spellings of what JSON cannot hold: exact numbers, doubles and bytes.

use std::fmt::{self, Write};

use cinq_number::Number;
use schemars::JsonSchema;
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::Id;

/// What a register, a variable or a field holds.
#[derive(PartialEq, Eq, Hash, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum Value {
    Boolean(bool),
    /// An integer of less than 2^53 in magnitude.
    Integer(i64),
    Word(Word),
    Tagged(Tagged),
}

/// A value that is the only one of its kind.
#[derive(PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Word {
    Unspecified,
    Nil,
    Eof,
    Stdin,
    Stdout,
    Stderr,
    /// Only in the slot of a `letrec` whose definition has not run.
    Unassigned,
}

/// A value under a key that says what it is.
#[derive(PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Tagged {
    /// An entry of `objects`.
    Object(Id),
    /// A double, or an integer of up to 64 bits.
    Number(Real),
    Char(char),
    Symbol(Box<str>),
    /// The built-in procedure of this name.
    Library(Box<str>),
    /// An environment for `eval`: a namespace of `expander`.
    Namespace(u32),
}

/// The derived reader of an untagged enum would buffer every value, and not say what is wrong.
impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(AnyValue)
    }
}

struct AnyValue;

impl<'de> Visitor<'de> for AnyValue {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Value, E> {
        Ok(Value::Boolean(truth))
    }

    fn visit_i64<E>(self, n: i64) -> Result<Value, E> {
        Ok(Value::Integer(n))
    }

    fn visit_u64<E: Error>(self, n: u64) -> Result<Value, E> {
        i64::deserialize(n.into_deserializer()).map(Value::Integer)
    }

    fn visit_str<E: Error>(self, word: &str) -> Result<Value, E> {
        Word::deserialize(word.into_deserializer()).map(Value::Word)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Value, A::Error> {
        Tagged::deserialize(MapAccessDeserializer::new(map)).map(Value::Tagged)
    }
}

/// A real number in decimal: `12`, `-1/3`, `0.5`, `1e21`, `-0.0`, `inf`, `-inf`, or `nan:` and the
/// 16 hexadecimal digits of a double. It is exact if it has only digits, `-` and `/`.
#[derive(PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub struct Real(Box<str>);

impl Real {
    pub fn new(number: &Number) -> Real {
        Real(match number {
            Number::Float(x) if x.is_nan() => format!("nan:{:016x}", x.to_bits()).into(),
            Number::Float(x) => format!("{x:?}").into(),
            exact => exact.to_string().into(),
        })
    }

    pub fn number(&self) -> Result<Number, String> {
        let text = &*self.0;
        let number = if let Some(bits) = text.strip_prefix("nan:") {
            u64::from_str_radix(bits, 16).ok().map(|bits| Number::Float(f64::from_bits(bits)))
        } else if text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'-' | b'/')) {
            Number::parse(text, 10).map_err(|error| error.to_string())?
        } else {
            text.parse().ok().map(Number::Float)
        };
        number.ok_or_else(|| format!("`{text}` is not a number"))
    }
}

/// Bytes, as two hexadecimal digits each.
#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Hex(#[schemars(pattern("^([0-9a-fA-F]{2})*$"))] String);

impl Hex {
    pub fn new(bytes: &[u8]) -> Hex {
        let mut digits = String::with_capacity(2 * bytes.len());
        for byte in bytes {
            write!(digits, "{byte:02x}").expect("a string takes any text");
        }
        Hex(digits)
    }

    pub fn bytes(&self) -> Result<Vec<u8>, String> {
        let digit = |byte: &u8| char::from(*byte).to_digit(16);
        let byte = |pair: &[u8]| Some((digit(&pair[0])? * 16 + digit(pair.get(1)?)?) as u8);
        let bytes: Option<Vec<u8>> = self.0.as_bytes().chunks(2).map(byte).collect();
        bytes.ok_or_else(|| "bytes must be pairs of hexadecimal digits".into())
    }
}
