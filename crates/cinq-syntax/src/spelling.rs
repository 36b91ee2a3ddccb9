//! How `write` spells data, so that the reader gives them back.

use std::fmt;

use cinq_number::Number;

use crate::datum::{Datum, Prefix, Syntax};
use crate::reader::is_plain_in_symbol;

/// The characters that have names. The first name of each is the one written.
pub(crate) const CHARACTER_NAMES: [(&str, char); 17] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
    ("altmode", '\x1b'),
    ("linefeed", '\n'),
    ("nl", '\n'),
    ("sp", ' '),
    ("nul", '\0'),
    ("rubout", '\x7f'),
    ("page", '\x0c'),
    ("vtab", '\x0b'),
];

/// How many of [`CHARACTER_NAMES`] the standard has.
const STANDARD_NAMES: usize = 9;

/// Appends a string literal.
pub fn write_string(out: &mut String, text: &str) {
    write_delimited(out, text, '"');
}

/// Appends a symbol, between bars if it would otherwise read as something else.
pub fn write_symbol(out: &mut String, name: &str) {
    if needs_bars(name) {
        write_delimited(out, name, '|');
    } else {
        out.push_str(name);
    }
}

/// Appends a character literal.
pub fn write_char(out: &mut String, c: char) {
    out.push_str("#\\");
    match CHARACTER_NAMES[..STANDARD_NAMES].iter().find(|entry| entry.1 == c) {
        Some((name, _)) => out.push_str(name),
        None if c.is_control() || c.is_whitespace() => out.push_str(&format!("x{:x}", c as u32)),
        None => out.push(c),
    }
}

fn write_delimited(out: &mut String, text: &str, delimiter: char) {
    out.push(delimiter);
    for c in text.chars() {
        match c {
            '\x07' => out.push_str("\\a"),
            '\x08' => out.push_str("\\b"),
            '\t' => out.push_str("\\t"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            _ if c == '\\' || c == delimiter => out.extend(['\\', c]),
            _ if c.is_control() => out.push_str(&format!("\\x{:x};", c as u32)),
            _ => out.push(c),
        }
    }
    out.push(delimiter);
}

fn needs_bars(name: &str) -> bool {
    // Other readers take whatever starts like an infinity or a NaN for a number.
    let starts_with = |prefix: &str| name.get(1..6).is_some_and(|s| s.eq_ignore_ascii_case(prefix));
    match name.chars().next() {
        None => true,
        _ if name == "." || name.chars().any(|c| !is_plain_in_symbol(c) || c == '\\') => true,
        Some('#') => !name.starts_with("#:") && !name.starts_with("#%"),
        Some('+' | '-') if starts_with("inf.0") || starts_with("nan.0") => true,
        Some('0'..='9' | '+' | '-' | '.') => !matches!(Number::parse(name, 10), Ok(None)),
        Some(_) => false,
    }
}

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        enum Piece<'a> {
            Text(&'static str),
            Datum(&'a Syntax),
        }
        let mut pending = vec![Piece::Datum(self)];
        let mut text = String::new();
        while let Some(piece) = pending.pop() {
            text.clear();
            match piece {
                Piece::Text(fixed) => text.push_str(fixed),
                Piece::Datum(syntax) => {
                    write_start(&mut text, &syntax.datum);
                    if let Some(items) = syntax.parts() {
                        if !matches!(
                            syntax.datum,
                            Datum::Labelled(..) | Datum::Prefixed(Prefix::Box, _)
                        ) {
                            pending.push(Piece::Text(")"));
                        }
                        let dotted = matches!(syntax.datum, Datum::Dotted(_));
                        for (index, item) in items.iter().enumerate().rev() {
                            pending.push(Piece::Datum(item));
                            if index > 0 {
                                let is_tail = dotted && index + 1 == items.len();
                                pending.push(Piece::Text(if is_tail { " . " } else { " " }));
                            }
                        }
                    }
                }
            }
            f.write_str(&text)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Appends an atom, or what comes before the parts of a compound datum.
fn write_start(out: &mut String, datum: &Datum) {
    match datum {
        Datum::Boolean(value) => out.push_str(if *value { "#t" } else { "#f" }),
        Datum::Char(c) => write_char(out, *c),
        Datum::String(text) => write_string(out, text),
        Datum::Symbol(name) => write_symbol(out, name),
        Datum::Alias(alias) => write_symbol(out, &alias.name),
        Datum::Number(number) => out.push_str(&number.to_string()),
        Datum::Bytes(bytes) => {
            let bytes: Vec<String> = bytes.iter().map(u8::to_string).collect();
            out.push_str(&format!("#u8({})", bytes.join(" ")));
        }
        Datum::List(_) | Datum::Dotted(_) => out.push('('),
        Datum::Vector(_) => out.push_str("#("),
        Datum::Prefixed(Prefix::Box, _) => out.push_str("#&"),
        Datum::Prefixed(table, _) => out.push_str(&format!("#{}(", table.constructor())),
        Datum::Regexp(regexp) => out.push_str(&regexp.to_string()),
        Datum::Labelled(label, _) => out.push_str(&format!("#{label}=")),
        Datum::LabelRef(label) => out.push_str(&format!("#{label}#")),
        Datum::Opaque(_) => out.push_str("#<value>"),
    }
}

/// The start of `value`'s text, short enough for a message and free of control characters.
pub fn excerpt(value: impl fmt::Display) -> String {
    const WIDTH: usize = 60;
    struct Bounded(String, usize);
    impl fmt::Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for c in text.chars() {
                self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                self.0.push(if c.is_control() { '\u{fffd}' } else { c });
            }
            Ok(())
        }
    }
    let mut out = Bounded(String::new(), WIDTH);
    if fmt::write(&mut out, format_args!("{value}")).is_err() {
        out.0.push('…');
    }
    out.0
}
