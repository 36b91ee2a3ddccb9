//! Conversions between exact and inexact numbers.

use dashu_base::{BitTest, DivRem, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::Number::{self, Big, Complex, Float, Int, Ratio};
use crate::{NumberError, Result};

/// The bits of a double's significand that follow the leading one.
const FRACTION_BITS: isize = 52;
/// The smallest positive double is two to this power.
const LEAST_EXPONENT: isize = -1074;
/// Every double is below two to this power.
const OVERFLOW_EXPONENT: isize = 1024;

/// The base-two logarithm of a positive fraction, give or take one.
pub(crate) fn binary_exponent(numerator: &UBig, denominator: &UBig) -> isize {
    numerator.bit_len().cast_signed() - denominator.bit_len().cast_signed()
}

/// A fraction equal to `numerator / denominator * 2^exponent`.
pub(crate) fn scale(numerator: &UBig, denominator: &UBig, exponent: isize) -> (UBig, UBig) {
    let (up, down) = (exponent.max(0).unsigned_abs(), exponent.min(0).unsigned_abs());
    (numerator << up, denominator << down)
}

/// The integer nearest to a fraction, with ties going to the even one.
pub(crate) fn nearest_integer(numerator: &UBig, denominator: &UBig) -> UBig {
    let (quotient, remainder) = numerator.div_rem(denominator);
    let twice = remainder << 1;
    let up = twice > *denominator || (twice == *denominator && quotient.bit(0));
    quotient + u8::from(up)
}

/// The double nearest to a fraction, which need not be in lowest terms. It rounds only once.
pub(crate) fn nearest_double(numerator: &UBig, denominator: &UBig) -> f64 {
    let estimate = binary_exponent(numerator, denominator);
    if numerator.is_zero() || estimate < LEAST_EXPONENT - 1 {
        return 0.0;
    }
    if estimate > OVERFLOW_EXPONENT {
        return f64::INFINITY;
    }
    let (top, bottom) = scale(numerator, denominator, -estimate);
    let exponent = estimate - isize::from(top < bottom);
    let last_place = (exponent - FRACTION_BITS).max(LEAST_EXPONENT);
    let (top, bottom) = scale(numerator, denominator, -last_place);
    let significand = nearest_integer(&top, &bottom).to_f64().value() as u64;
    // The significand's leading bit adds one to the exponent field, which a subnormal leaves zero.
    let bits = (((last_place - LEAST_EXPONENT) as u64) << FRACTION_BITS) + significand;
    f64::from_bits(bits.min(f64::INFINITY.to_bits()))
}

fn signed_double(numerator: &IBig, denominator: &UBig) -> f64 {
    let magnitude = nearest_double(&numerator.unsigned_abs(), denominator);
    if numerator.sign() == Sign::Negative { -magnitude } else { magnitude }
}

impl Number {
    /// The double nearest to a real.
    pub fn to_f64(&self) -> Result<f64> {
        self.require_real()?;
        Ok(self.real_f64())
    }

    /// The double nearest to the real part.
    pub(crate) fn real_f64(&self) -> f64 {
        match self {
            Int(n) => *n as f64,
            Big(n) => signed_double(&n.0, &UBig::ONE),
            Ratio(q) => signed_double(q.0.numerator(), q.0.denominator()),
            Float(x) => *x,
            Complex(z) => z.re.real_f64(),
        }
    }

    /// `inexact`
    pub fn inexact(&self) -> Self {
        match self {
            Complex(z) => Self::from_parts(z.re.inexact(), z.im.inexact()),
            _ => Float(self.real_f64()),
        }
    }

    /// `exact`
    pub fn exact(&self) -> Result {
        match self {
            Float(x) if !x.is_finite() => Err(NumberError::NoExactValue),
            Float(_) => Self::checked_rational(self.rational_value()?.into_owned()),
            Complex(z) => Ok(Self::from_parts(z.re.exact()?, z.im.exact()?)),
            _ => Ok(self.clone()),
        }
    }

    /// Gives a result that was computed exactly the exactness of its operands.
    pub(crate) fn inexact_if_either(self, a: &Self, b: &Self) -> Self {
        if a.is_exact() && b.is_exact() { self } else { self.inexact() }
    }
}
