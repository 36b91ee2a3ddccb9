//! The values of strings, symbols, numbers and characters.

use std::sync::Arc;

use cinq_number::Number;

use super::Fault;
use super::lexer::Lexer;
use crate::datum::Datum;
use crate::regexp::Regexp;
use crate::spelling::{CHARACTER_NAMES, excerpt};

/// The string, byte string or regular expression that the lexer has just passed.
pub(super) fn string(lexer: &Lexer) -> Result<Datum, Fault> {
    let token = lexer.token_text();
    if token.starts_with("#<<") {
        let lines = token.split_once('\n').and_then(|(_, lines)| lines.rsplit_once('\n'));
        return Ok(Datum::String(lines.map_or("", |(text, _)| text).into()));
    }
    let (mark, quoted) = token.split_once('"').unwrap_or_default();
    let mut text = String::new();
    unescape(lexer, quoted, '"', &mut text)?;
    match mark {
        "" => Ok(Datum::String(text.into())),
        "#" => {
            let bytes: Result<_, _> = text.chars().map(u8::try_from).collect();
            bytes
                .map(Datum::Bytes)
                .map_err(|_| lexer.fault("a byte string holds only codes up to 255"))
        }
        _ => match Regexp::new(text, mark == "#px") {
            Ok(regexp) => Ok(Datum::Regexp(Arc::new(regexp))),
            Err(why) => Err(lexer.fault(why)),
        },
    }
}

/// The word that the lexer has just passed.
pub(super) fn word(lexer: &Lexer) -> Result<Datum, Fault> {
    let text = lexer.token_text();
    let numeric = match text.as_bytes() {
        [b'#', b'\\', ..] => return character(lexer, &text[2..]),
        [b'#', radix, ..] => b"bodxei".contains(&radix.to_ascii_lowercase()),
        [first, ..] => matches!(first, b'0'..=b'9' | b'+' | b'-' | b'.'),
        [] => false,
    };
    if numeric {
        let is_exact = lexer.reading.exact_decimals && !text.starts_with('#');
        let exact = is_exact.then(|| Number::parse(&format!("#e{text}"), 10).ok()?).flatten();
        match exact.map_or_else(|| Number::parse(text, 10), |exact| Ok(Some(exact))) {
            Ok(Some(number)) => return Ok(Datum::Number(Arc::new(number))),
            Ok(None) => {}
            Err(error) => {
                return Err(lexer.fault(format!("cannot read `{}`: {error}", excerpt(text))));
            }
        }
    }
    if text.starts_with('#') { hash_word(lexer, text) } else { symbol(lexer, text) }
}

fn hash_word(lexer: &Lexer, text: &str) -> Result<Datum, Fault> {
    let label = text[1..].strip_suffix('#').filter(|digits| !digits.starts_with('+'));
    if let Some(label) = label.and_then(|digits| digits.parse().ok()) {
        return Ok(Datum::LabelRef(label));
    }
    let help = match text.to_ascii_lowercase().as_str() {
        "#t" | "#true" => return Ok(Datum::Boolean(true)),
        "#f" | "#false" => return Ok(Datum::Boolean(false)),
        marker @ ("#!optional" | "#!rest" | "#!default" | "#!eof" | "#!unspecific") => {
            return Ok(Datum::Symbol(marker.into()));
        }
        _ if text.starts_with("#:") || text.starts_with("#%") => return symbol(lexer, text),
        "#lang" => "a file has one `#lang` line, before its first form",
        "#rx" | "#px" => "a string must follow at once, as in #rx\"a+\"",
        "#rx#" | "#px#" => "regular expressions over bytes are not supported",
        "#hash" | "#hasheq" | "#hasheqv" => "its entries must follow at once, as in #hash((a . 1))",
        "#s" => "literal prefab structures are not supported: call the constructor",
        _ if text.starts_with("#<") => "this is how a value prints, and it cannot be read back",
        _ => "`#` starts a boolean, a character, a vector or a number; a comment starts with `;`",
    };
    Err(lexer.fault(format!("cannot read `{}`", excerpt(text))).with_help(help))
}

fn symbol(lexer: &Lexer, mut text: &str) -> Result<Datum, Fault> {
    if !lexer.fold_case && !text.contains('|') {
        return Ok(Datum::Symbol(text.into()));
    }
    let mut name = String::new();
    loop {
        let (plain, quoted) = text.split_once('|').map_or((text, None), |(a, b)| (a, Some(b)));
        match lexer.fold_case {
            true => {
                name.extend(plain.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase))
            }
            false => name.push_str(plain),
        }
        match quoted {
            Some(quoted) => text = unescape(lexer, quoted, '|', &mut name)?,
            None => return Ok(Datum::Symbol(name.into())),
        }
    }
}

fn character(lexer: &Lexer, name: &str) -> Result<Datum, Fault> {
    let mut chars = name.chars();
    let found = match (chars.next(), chars.as_str()) {
        (only, "") => only,
        (Some('x' | 'X' | 'u' | 'U'), digits) => scalar(digits),
        _ => CHARACTER_NAMES.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|e| e.1),
    };
    found.map(Datum::Char).ok_or_else(|| {
        lexer
            .fault(format!("unknown character `#\\{}`", excerpt(name)))
            .with_help("characters look like #\\a, #\\space, #\\newline or #\\x41")
    })
}

fn scalar(digits: &str) -> Option<char> {
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
    code.and_then(char::from_u32)
}

/// Decodes `text`, which ends where the token does, up to `delimiter`. Gives what follows that.
fn unescape<'a>(
    lexer: &Lexer,
    mut text: &'a str,
    delimiter: char,
    out: &mut String,
) -> Result<&'a str, Fault> {
    while let Some(at) = text.find([delimiter, '\\']) {
        out.push_str(&text[..at]);
        let after = &text[at + 1..];
        if text[at..].starts_with(delimiter) {
            return Ok(after);
        }
        text =
            escape(after, out).or_else(|| racket_escape(lexer, after, out)).ok_or_else(|| {
                let start = lexer.position - after.len() - 1;
                let c = after.chars().next().unwrap_or(' ');
                Fault::new(
                    format!("unknown escape `\\{}`", excerpt(c)),
                    start,
                    start + 1 + c.len_utf8(),
                )
                .with_help("write \\\\ for a backslash, or a code such as \\x41; for a character")
            })?;
    }
    Ok("")
}

/// Decodes what follows a backslash, and gives the text after it.
fn escape<'a>(text: &'a str, out: &mut String) -> Option<&'a str> {
    let mut chars = text.chars();
    let letter = chars.next()?;
    let rest = chars.as_str();
    let digits = || rest.bytes().take_while(u8::is_ascii_hexdigit).count();
    let (c, rest) = match letter {
        'a' => ('\x07', rest),
        'b' => ('\x08', rest),
        'e' => ('\x1b', rest),
        'f' => ('\x0c', rest),
        'n' => ('\n', rest),
        'r' => ('\r', rest),
        't' => ('\t', rest),
        'v' => ('\x0b', rest),
        '"' | '\'' | '\\' | '|' => (letter, rest),
        'x' | 'X' => (scalar(&rest[..digits()])?, rest[digits()..].strip_prefix(';')?),
        'u' => (scalar(&rest[..digits().min(4)])?, &rest[digits().min(4)..]),
        _ => {
            let blanks = [' ', '\t'];
            let line_end = text.trim_start_matches(blanks);
            let next_line = line_end.strip_prefix("\r\n").or(line_end.strip_prefix(['\n', '\r']))?;
            return Some(next_line.trim_start_matches(blanks));
        }
    };
    out.push(c);
    Some(rest)
}

/// Decodes Racket's `\101`, `\x41` and `\U41`, which end where their digits do.
fn racket_escape<'a>(lexer: &Lexer, text: &'a str, out: &mut String) -> Option<&'a str> {
    let (digits, radix, most) = match text.bytes().next().filter(|_| lexer.reading.racket_marks)? {
        b'0'..=b'7' => (text, 8, 3),
        b'x' => (&text[1..], 16, 2),
        b'U' => (&text[1..], 16, 8),
        _ => return None,
    };
    let count = digits.chars().take(most).take_while(|c| c.is_digit(radix)).count();
    out.push(char::from_u32(u32::from_str_radix(&digits[..count], radix).ok()?)?);
    Some(&digits[count..])
}
