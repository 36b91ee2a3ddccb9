//! How a dialect shows values.

use std::fmt::Write;

use cinq_number::Number;

use crate::spelling;

/// The most digits that MIT Scheme writes on either side of the point.
const MIT_DIGITS: i32 = 17;

/// How a dialect prints.
pub struct Printing {
    /// How the values of top-level forms are printed, if they are.
    pub top_level: Option<Notation>,
    /// What the procedure `print` uses.
    pub print: Notation,
    /// The unspecified value.
    pub unspecified: &'static str,
    /// False and true.
    pub booleans: [&'static str; 2],
    /// What stands before a procedure's name.
    pub before_procedure_name: &'static str,
    /// Whether a stream shows the items forced so far, as in `{1 2 ...}`.
    pub streams_in_braces: bool,
    /// Whether a record shows the names of its fields, as in `#<point x: 1>`.
    pub field_names: bool,
    /// Whether every hash table shows its entries, as in `#hash((a . 1))`.
    pub table_entries: bool,
    /// Whether a value that has a cycle gets labels for all its sharing.
    pub cycles_show_sharing: bool,
    /// How inexact numbers look.
    pub floats: FloatStyle,
    /// How characters, strings and bytes are written.
    pub escapes: Escapes,
}

/// The ways to show a value to the programmer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// As the reader would read it: `(1 2)`.
    Write,
    /// As an expression that would make it: `'(1 2)`.
    Print,
    /// As calls of constructors: `(list 1 2)`.
    Constructors,
    /// The same without abbreviations: `(cons 1 (cons 2 '()))`.
    Conses,
}

/// The ways to write an inexact number. All use the shortest digits that identify it.
#[derive(Clone, Copy, PartialEq)]
pub enum FloatStyle {
    /// `0.00001`, `1.0e+21`.
    Standard,
    /// `1e-5`, `1e+21`.
    Racket,
    /// `.00001`, `1e21`, `8.`.
    Mit,
    /// `1.0e-5`, `1.0e21`.
    Guile,
    /// `1e-5`, `1e21`.
    Chez,
}

/// The ways to write characters that cannot be seen.
#[derive(Clone, Copy, PartialEq)]
pub enum Escapes {
    /// `#\null`, `"\x1;"`, `#u8(65)`.
    Standard,
    /// `#\nul`, `"\u0001"`, `#"A"`.
    Racket,
}

impl Printing {
    /// How values are shown in errors and reports, and at top level on request.
    pub fn notation(&self) -> Notation {
        self.top_level.unwrap_or(Notation::Write)
    }
}

impl Notation {
    /// Its name in saved code.
    pub fn name(self) -> &'static str {
        match self {
            Notation::Write => "write",
            Notation::Print => "print",
            Notation::Constructors => "constructors",
            Notation::Conses => "conses",
        }
    }

    /// The notation that has this [name](Notation::name).
    pub fn named(name: &str) -> Option<Notation> {
        use Notation::*;
        [Write, Print, Constructors, Conses].into_iter().find(|notation| notation.name() == name)
    }
}

impl FloatStyle {
    /// A number in decimal.
    pub fn spell(self, number: &Number) -> String {
        match (self, number) {
            (FloatStyle::Standard, _) => number.to_string(),
            (FloatStyle::Racket, &Number::Float(x)) if x.is_finite() => racket_float(x),
            (_, &Number::Float(x)) if x.is_finite() => self.other_float(x),
            (FloatStyle::Racket, Number::Complex(_)) => {
                let imaginary = self.spell(&number.imag_part());
                let sign = if imaginary.starts_with(['+', '-']) { "" } else { "+" };
                format!("{}{sign}{imaginary}i", self.spell(&number.real_part()))
            }
            _ => number.to_string(),
        }
    }

    fn other_float(self, x: f64) -> String {
        let scientific = format!("{x:e}");
        let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
        let exponent: i32 = exponent.parse().unwrap_or(0);
        let zeros = exponent + 1 - digits.bytes().filter(u8::is_ascii_digit).count() as i32;
        let is_positional = match self {
            FloatStyle::Mit => exponent < MIT_DIGITS && -zeros <= MIT_DIGITS,
            FloatStyle::Guile => exponent >= -3 && (exponent < 7 || zeros <= 3),
            _ => (-3..10).contains(&exponent),
        };
        let point = if x.fract() == 0.0 { "." } else { "" };
        match (self, is_positional) {
            (FloatStyle::Mit, true) if point.is_empty() && x.abs() < 1.0 => {
                x.to_string().replacen("0.", ".", 1)
            }
            (FloatStyle::Mit, true) => format!("{x}{point}"),
            (_, true) => format!("{x}{point}{}", "0".repeat(point.len())),
            (FloatStyle::Guile, false) if !digits.contains('.') => format!("{digits}.0e{exponent}"),
            _ => scientific,
        }
    }
}

/// A large number keeps its point as long as it needs at most three zeros after its digits.
fn racket_float(x: f64) -> String {
    let scientific = format!("{x:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let zeros = exponent + 1 - digits.bytes().filter(u8::is_ascii_digit).count() as i32;
    if exponent >= -4 && (exponent < 14 || zeros <= 3) {
        Number::Float(x).to_string()
    } else {
        format!("{digits}e{exponent:+}")
    }
}

impl Escapes {
    /// Appends a character literal.
    pub fn write_char(self, out: &mut String, c: char) {
        let name = match c {
            _ if self == Escapes::Standard => return spelling::write_char(out, c),
            ' ' | '\n' | '\r' | '\t' | '\x08' => return spelling::write_char(out, c),
            '\0' => "nul".into(),
            '\x0b' => "vtab".into(),
            '\x0c' => "page".into(),
            '\x7f' => "rubout".into(),
            _ if c.is_control() || c.is_whitespace() => format!("u{:04X}", c as u32),
            _ => c.to_string(),
        };
        out.extend(["#\\", &name]);
    }

    /// Appends a string literal.
    pub fn write_string(self, out: &mut String, text: &str) {
        if self == Escapes::Standard {
            return spelling::write_string(out, text);
        }
        out.push('"');
        for c in text.chars() {
            match escape_letter(c) {
                Some(letter) => out.extend(['\\', letter]),
                None if c.is_control() => _ = write!(out, "\\u{:04X}", c as u32),
                None => out.push(c),
            }
        }
        out.push('"');
    }

    /// Appends bytes as `write` spells them, or as `display` does.
    pub fn write_bytes(self, out: &mut String, bytes: &[u8], display: bool) {
        match self {
            Escapes::Standard => {
                let bytes: Vec<String> = bytes.iter().map(u8::to_string).collect();
                out.extend(["#u8(", &bytes.join(" "), ")"]);
            }
            Escapes::Racket if display => out.push_str(&String::from_utf8_lossy(bytes)),
            Escapes::Racket => {
                out.push_str("#\"");
                for (index, &byte) in bytes.iter().enumerate() {
                    let digit_follows = matches!(bytes.get(index + 1), Some(b'0'..=b'7'));
                    match escape_letter(byte.into()) {
                        Some(letter) => out.extend(['\\', letter]),
                        None if (b' '..=b'~').contains(&byte) => out.push(byte.into()),
                        None if digit_follows => _ = write!(out, "\\{byte:03o}"),
                        None => _ = write!(out, "\\{byte:o}"),
                    }
                }
                out.push('"');
            }
        }
    }
}

fn escape_letter(c: char) -> Option<char> {
    let at = "\x07\x08\t\n\x0b\x0c\r\x1b\"\\".find(c)?;
    Some(b"abtnvfre\"\\"[at].into())
}
