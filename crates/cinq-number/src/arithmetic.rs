//! Addition, subtraction, multiplication and division.

use std::borrow::Cow;

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::Number::{self, Big, Complex, Float, Int};
use crate::division::gcd;
use crate::limits::{check_bits, check_ratio_bits};
use crate::number::{Ratio, bit_length};
use crate::{MAX_RATIO_BITS, NumberError, Result, complex};

/// Two operands, raised to the lowest level of the tower that holds both.
enum Operands<'a> {
    Integers(Cow<'a, IBig>, Cow<'a, IBig>),
    Rationals(Cow<'a, RBig>, Cow<'a, RBig>),
    Floats(f64, f64),
    Complexes,
}

use Operands::{Complexes, Floats, Integers, Rationals};

fn coerce<'a>(a: &'a Number, b: &'a Number) -> Result<Operands<'a>> {
    Ok(match (a, b) {
        (Int(_) | Big(_), Int(_) | Big(_)) => Integers(a.exact_integer()?, b.exact_integer()?),
        (Complex(_), _) | (_, Complex(_)) => Complexes,
        (Float(_), _) | (_, Float(_)) => Floats(a.to_f64()?, b.to_f64()?),
        _ => Rationals(a.rational_value()?, b.rational_value()?),
    })
}

/// `numerator / denominator` in lowest terms.
pub(crate) fn fraction(numerator: &IBig, denominator: &IBig) -> Result {
    if denominator.is_zero() {
        return Err(NumberError::DivisionByZero);
    }
    if bit_length(numerator).min(bit_length(denominator)) <= MAX_RATIO_BITS {
        let quotient = RBig::from_parts_signed(numerator.clone(), denominator.clone());
        return Number::checked_rational(quotient);
    }
    // Two huge integers may still have a simple quotient, as neighbouring factorials do.
    let common = gcd(numerator, denominator)?;
    let (numerator, denominator) = (numerator / &common, denominator / &common);
    check_ratio_bits(bit_length(&denominator))?;
    fraction(&numerator, &denominator)
}

impl Number {
    /// `+`
    pub fn add(&self, other: &Self) -> Result {
        match (self, other) {
            (Int(a), Int(b)) if let Some(sum) = a.checked_add(*b) => Ok(Int(sum)),
            (Int(0), n) | (n, Int(0)) => Ok(n.clone()),
            _ => match coerce(self, other)? {
                Integers(a, b) => Self::checked_integer(&*a + &*b),
                Rationals(a, b) => Self::checked_rational(&*a + &*b),
                Floats(a, b) => Ok(Float(a + b)),
                Complexes => complex::partwise(self, other, Self::add),
            },
        }
    }

    /// `-` of two operands.
    pub fn sub(&self, other: &Self) -> Result {
        match (self, other) {
            (Int(a), Int(b)) if let Some(difference) = a.checked_sub(*b) => Ok(Int(difference)),
            (Int(0), n) => Ok(n.neg()),
            _ => match coerce(self, other)? {
                Integers(a, b) => Self::checked_integer(&*a - &*b),
                Rationals(a, b) => Self::checked_rational(&*a - &*b),
                Floats(a, b) => Ok(Float(a - b)),
                Complexes => complex::partwise(self, other, Self::sub),
            },
        }
    }

    /// `*`
    pub fn mul(&self, other: &Self) -> Result {
        match (self, other) {
            (Int(a), Int(b)) if let Some(product) = a.checked_mul(*b) => Ok(Int(product)),
            (Int(0), _) | (_, Int(0)) => Ok(Int(0)),
            _ => match coerce(self, other)? {
                Integers(a, b) => {
                    check_bits(bit_length(&a) + bit_length(&b) - 1)?;
                    Self::checked_integer(&*a * &*b)
                }
                Rationals(a, b) => Self::checked_rational(&*a * &*b),
                Floats(a, b) => Ok(Float(a * b)),
                Complexes => complex::multiply(self, other),
            },
        }
    }

    /// `/` of two operands. Only an exact zero divisor is an error.
    pub fn div(&self, other: &Self) -> Result {
        match (self, other) {
            (_, Int(0)) => Err(NumberError::DivisionByZero),
            (Int(0), _) => Ok(Int(0)),
            (Int(a), Int(b)) if a.checked_rem(*b) == Some(0) => Ok(Int(a / b)),
            _ => match coerce(self, other)? {
                Integers(a, b) => fraction(&a, &b),
                Rationals(a, b) => Self::checked_rational(&*a / &*b),
                Floats(a, b) => Ok(Float(a / b)),
                Complexes => complex::divide(self, other),
            },
        }
    }

    /// `-` of one operand.
    pub fn neg(&self) -> Self {
        match self {
            Int(n) => n.checked_neg().map_or_else(|| Self::from_integer(-IBig::from(*n)), Int),
            Big(n) => Self::from_integer(-&n.0),
            Self::Ratio(q) => Self::Ratio(Ratio(Box::new(-&*q.0))),
            Float(x) => Float(-x),
            Complex(z) => Self::from_parts(z.re.neg(), z.im.neg()),
        }
    }

    /// `abs` of a real.
    pub fn abs(&self) -> Result {
        match self {
            Float(x) => Ok(Float(x.abs())),
            _ if self.is_negative()? => Ok(self.neg()),
            _ => Ok(self.clone()),
        }
    }
}
