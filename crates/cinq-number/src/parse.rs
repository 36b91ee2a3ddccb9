//! The syntax of numbers.
//!
//! Text is recognised whole before anything is computed, so `1/0x` is a symbol and no error.

use dashu_int::UBig;

use crate::Number::{self, Float, Int};
use crate::arithmetic::fraction;
use crate::exactness::nearest_double;
use crate::limits::check_bits;
use crate::{NumberError, Result};

#[derive(Clone, Copy, PartialEq)]
enum Exactness {
    Exact,
    Inexact,
}

/// What the prefixes say about the digits that follow.
#[derive(Clone, Copy)]
struct Notation {
    radix: u32,
    exactness: Option<Exactness>,
}

/// A real as it is written.
struct Real<'a> {
    negative: bool,
    magnitude: Magnitude<'a>,
}

enum Magnitude<'a> {
    Integer(&'a str),
    Fraction(&'a str, &'a str),
    Decimal { whole: &'a str, places: &'a str, exponent: i64 },
    NonFinite(f64),
}

pub(crate) fn check_radix(radix: u32) -> Result<u8> {
    if (2..=36).contains(&radix) { Ok(radix as u8) } else { Err(NumberError::BadRadix) }
}

impl Number {
    /// Reads a number in `radix`, unless a prefix names another. `None` means that the text is not
    /// written as a number; an error means that it is, but has no value, like `1/0`.
    pub fn parse(text: &str, radix: u32) -> Result<Option<Self>> {
        check_radix(radix)?;
        if let Ok(n) = i64::from_str_radix(text, radix) {
            return Ok(Some(Int(n)));
        }
        // Rust reads a plain decimal as Scheme does. Its words for infinity have no point in them.
        if radix == 10
            && text.contains('.')
            && let Ok(x) = text.parse()
        {
            return Ok(Some(Float(x)));
        }
        prefixes(text, radix).and_then(|(notation, rest)| notation.complex(rest)).transpose()
    }
}

fn prefixes(mut text: &str, default_radix: u32) -> Option<(Notation, &str)> {
    let (mut radix, mut exactness) = (None, None);
    while let Some(rest) = text.strip_prefix('#') {
        let repeated = match rest.bytes().next()?.to_ascii_lowercase() {
            b'b' => radix.replace(2).is_some(),
            b'o' => radix.replace(8).is_some(),
            b'd' => radix.replace(10).is_some(),
            b'x' => radix.replace(16).is_some(),
            b'e' => exactness.replace(Exactness::Exact).is_some(),
            b'i' => exactness.replace(Exactness::Inexact).is_some(),
            _ => return None,
        };
        text = rest.get(1..).filter(|_| !repeated)?;
    }
    Some((Notation { radix: radix.unwrap_or(default_radix), exactness }, text))
}

/// Splits off a sign, which is `Some(true)` for a minus.
fn sign(text: &str) -> (Option<bool>, &str) {
    match text.strip_prefix(['+', '-']) {
        Some(rest) => (Some(text.starts_with('-')), rest),
        None => (None, text),
    }
}

impl Notation {
    fn complex(self, text: &str) -> Option<Result> {
        let Some((first, rest)) = self.real(text) else { return self.rectangular(None, text) };
        if rest.is_empty() {
            return Some(self.value(&first));
        }
        match rest.strip_prefix('@') {
            Some(angle) => {
                let (angle, _) = self.real(angle).filter(|(_, rest)| rest.is_empty())?;
                Some(self.polar(&first, &angle))
            }
            None => self.rectangular(Some(&first), rest).or_else(|| self.rectangular(None, text)),
        }
    }

    /// Reads `text` as a signed imaginary part, and joins it to the real part.
    fn rectangular(self, re: Option<&Real>, text: &str) -> Option<Result> {
        let text = text.strip_suffix(['i', 'I'])?;
        let im = match sign(text) {
            (None, _) => return None,
            (Some(negative), "") => Real { negative, magnitude: Magnitude::Integer("1") },
            _ => self.real(text).filter(|(_, rest)| rest.is_empty())?.0,
        };
        let re = re.map_or(Ok(Int(0)), |re| self.value(re));
        Some(re.and_then(|re| Ok(Number::from_parts(re, self.value(&im)?))))
    }

    fn polar(self, magnitude: &Real, angle: &Real) -> Result {
        let number = self.value(magnitude)?.make_polar(&self.value(angle)?)?;
        if self.exactness == Some(Exactness::Exact) { number.exact() } else { Ok(number) }
    }

    /// Splits off the longest real that starts `text`.
    fn real(self, text: &str) -> Option<(Real<'_>, &str)> {
        let (sign, text) = sign(text);
        let (magnitude, rest) = match text.split_at_checked("inf.0".len()) {
            Some((name, rest)) if sign.is_some() && name.eq_ignore_ascii_case("inf.0") => {
                (Magnitude::NonFinite(f64::INFINITY), rest)
            }
            Some((name, rest)) if sign.is_some() && name.eq_ignore_ascii_case("nan.0") => {
                (Magnitude::NonFinite(f64::NAN), rest)
            }
            _ => self.magnitude(text)?,
        };
        Some((Real { negative: sign == Some(true), magnitude }, rest))
    }

    fn magnitude(self, text: &str) -> Option<(Magnitude<'_>, &str)> {
        let (whole, after_whole) = self.digits(text);
        if let Some(rest) = after_whole.strip_prefix('/') {
            let (denominator, rest) = self.digits(rest);
            let complete = !whole.is_empty() && !denominator.is_empty();
            return complete.then_some((Magnitude::Fraction(whole, denominator), rest));
        }
        let (places, rest) =
            after_whole.strip_prefix('.').map_or(("", after_whole), |rest| self.digits(rest));
        if whole.is_empty() && places.is_empty() {
            return None;
        }
        let (exponent, rest) = self.exponent(rest).unwrap_or((0, rest));
        if rest.len() == after_whole.len() {
            return Some((Magnitude::Integer(whole), rest));
        }
        Some((Magnitude::Decimal { whole, places, exponent }, rest))
    }

    fn exponent(self, text: &str) -> Option<(i64, &str)> {
        let text = text.strip_prefix(|c| "esfdlESFDL".contains(c)).filter(|_| self.radix == 10)?;
        let (sign, text) = sign(text);
        let (digits, rest) = self.digits(text);
        // Saturating changes no result: an exponent this large is past every limit.
        let size = i64::from(digits.parse().unwrap_or(u32::MAX));
        (!digits.is_empty()).then_some((if sign == Some(true) { -size } else { size }, rest))
    }

    fn digits(self, text: &str) -> (&str, &str) {
        text.split_at(text.bytes().take_while(|&b| char::from(b).is_digit(self.radix)).count())
    }

    fn value(self, real: &Real) -> Result {
        let exact = self.exactness == Some(Exactness::Exact);
        let inexact = self.exactness == Some(Exactness::Inexact);
        let magnitude = match real.magnitude {
            Magnitude::NonFinite(_) if exact => return Err(NumberError::NoExactValue),
            Magnitude::NonFinite(x) => Float(x),
            Magnitude::Integer(digits) if inexact => self.inexact_decimal(digits, "", 0)?,
            Magnitude::Integer(digits) => Number::checked_integer(self.natural(digits)?.into())?,
            Magnitude::Fraction(top, bottom) => {
                let (top, bottom) = (self.natural(top)?, self.natural(bottom)?);
                if inexact && !bottom.is_zero() {
                    Float(nearest_double(&top, &bottom))
                } else {
                    fraction(&top.into(), &bottom.into())?
                }
            }
            Magnitude::Decimal { whole, places, exponent } if exact => {
                self.exact_decimal(whole, places, exponent)?
            }
            Magnitude::Decimal { whole, places, exponent } => {
                self.inexact_decimal(whole, places, exponent)?
            }
        };
        Ok(if real.negative { magnitude.neg() } else { magnitude })
    }

    fn exact_decimal(self, whole: &str, places: &str, exponent: i64) -> Result {
        let digits = Number::checked_integer(self.natural(&[whole, places].concat())?.into())?;
        if digits.is_zero() {
            return Ok(digits);
        }
        let exponent = exponent - places.len() as i64;
        let unit = Int(self.radix.into()).expt(&Int(exponent.abs()))?;
        if exponent < 0 { digits.div(&unit) } else { digits.mul(&unit) }
    }

    fn inexact_decimal(self, whole: &str, places: &str, exponent: i64) -> Result {
        if self.radix == 10
            && let Ok(x) = format!("{whole}.{places}e{exponent}").parse()
        {
            return Ok(Float(x));
        }
        self.check_length(places)?;
        let unit = UBig::from(self.radix).pow(places.len());
        Ok(Float(nearest_double(&self.natural(&[whole, places].concat())?, &unit)))
    }

    fn natural(self, digits: &str) -> Result<UBig> {
        let digits = digits.trim_start_matches('0');
        self.check_length(digits)?;
        // The digits are valid, so this fails only if all of them were zeros.
        Ok(UBig::from_str_radix(digits, self.radix).unwrap_or(UBig::ZERO))
    }

    fn check_length(self, digits: &str) -> Result<()> {
        let after_the_first = digits.len().saturating_sub(1) as f64;
        check_bits((after_the_first * f64::from(self.radix).log2()) as usize)
    }
}
