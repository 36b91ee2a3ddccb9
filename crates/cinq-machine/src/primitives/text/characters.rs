//! Characters.

use std::cmp::Ordering;

use caseless::Caseless;
use unicode_general_category::{GeneralCategory, get_general_category};

use super::comparisons;
use crate::Machine;
use crate::primitives::{Definition, Intrinsic, MANY, args};
use crate::stop::Outcome;
use crate::value::Value;

/// Declares a function of one character, whose result `$wrap` makes into a value.
macro_rules! of_char {
    ($name:literal, $function:expr, $wrap:expr) => {
        Definition::pure($name, 1, 1, |_, args| args::char(args[0]).map($function).map($wrap))
    };
}

pub(in crate::primitives) const ORDER: &[Definition] = comparisons!("char", order, CompareChars);
pub(in crate::primitives) const FOLDED_ORDER: &[Definition] = comparisons!("char-ci", folded_order);

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::pure("char?", 1, 1, |_, args| Ok(matches!(args[0], Value::Char(_)).into()))
        .intrinsic(Intrinsic::IsChar),
    of_char!("char->integer", |c| c as usize, args::count).intrinsic(Intrinsic::CharToInteger),
    Definition::pure("integer->char", 1, 1, integer_to_char),
    of_char!("char-alphabetic?", char::is_alphabetic, Value::from),
    of_char!("char-numeric?", is_digit, Value::from),
    of_char!("char-alphanumeric?", |c| c.is_alphabetic() || is_digit(c), Value::from),
    of_char!("char-whitespace?", char::is_whitespace, Value::from),
    of_char!("char-upper-case?", char::is_uppercase, Value::from),
    of_char!("char-lower-case?", char::is_lowercase, Value::from),
    of_char!("char-ascii?", |c| c.is_ascii(), Value::from),
    of_char!("char-upcase", upcase, Value::char),
    of_char!("char-downcase", downcase, Value::char),
    of_char!("char-foldcase", foldcase, Value::char),
    Definition::pure("racket::char-general-category", 1, 1, |m, args| {
        let category = get_general_category(args::char(args[0])?);
        Ok(m.heap.symbol(&category.abbreviation().to_lowercase()))
    }),
    of_char!("digit-value", digit_value, digit_or_false),
    Definition::pure("char->digit", 1, 2, |m, args| {
        let (c, radix) = (args::char(args[0])?, args::radix(m, args.get(1))?);
        Ok(digit_or_false(c.to_digit(radix).or(digit_value(c).filter(|&digit| digit < radix))))
    }),
    Definition::pure("digit->char", 1, 2, |m, args| {
        let (digit, radix) = (args::natural(m, args[0])?, args::radix(m, args.get(1))?);
        let c = u32::try_from(digit).ok().and_then(|digit| char::from_digit(digit, radix));
        Ok(c.map_or(Value::False, Value::char))
    }),
];

#[inline]
fn order(_: &Machine, a: Value, b: Value) -> Outcome<Ordering> {
    Ok(args::char(a)?.cmp(&args::char(b)?))
}

fn folded_order(_: &Machine, a: Value, b: Value) -> Outcome<Ordering> {
    Ok(foldcase(args::char(a)?).cmp(&foldcase(args::char(b)?)))
}

fn integer_to_char(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    match u32::try_from(args::natural(m, args[0])?).ok().and_then(char::from_u32) {
        Some(c) => Ok(Value::char(c)),
        None => args::out_of_range("expected a Unicode scalar value, but got", args),
    }
}

fn is_digit(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_digit();
    }
    get_general_category(c) == GeneralCategory::DecimalNumber
}

/// Unicode lays out every script's digits in a run from zero to nine, and some runs adjoin.
fn digit_value(c: char) -> Option<u32> {
    let run = ('\0'..=c).rev().take_while(|&c| is_digit(c)).count() as u32;
    Some(run.checked_sub(1)? % 10)
}

fn digit_or_false(digit: Option<u32>) -> Value {
    digit.map_or(Value::False, |digit| Value::Int(digit.into()))
}

/// The result of a full case mapping, if it is one character.
fn single(mut mapped: impl Iterator<Item = char>) -> Option<char> {
    mapped.next().filter(|_| mapped.next().is_none())
}

fn upcase(c: char) -> char {
    // Greek with an iota subscript has a capital of one character besides its full one of two.
    let capital = match c {
        '\0'..='\x7f' => Some(c.to_ascii_uppercase()),
        'ᾀ'..='ᾇ' | 'ᾐ'..='ᾗ' | 'ᾠ'..='ᾧ' => char::from_u32(c as u32 + 8),
        'ᾳ' | 'ῃ' | 'ῳ' => char::from_u32(c as u32 + 9),
        _ => single(c.to_uppercase()),
    };
    capital.unwrap_or(c)
}

fn downcase(c: char) -> char {
    if c.is_ascii() { c.to_ascii_lowercase() } else { c.to_lowercase().next().unwrap_or(c) }
}

fn foldcase(c: char) -> char {
    if c.is_ascii() {
        return c.to_ascii_lowercase();
    }
    single(std::iter::once(c).default_case_fold()).or(single(c.to_lowercase())).unwrap_or(c)
}
