//! Powers and roots, exact wherever they can be.

use dashu_base::{BitTest, EstimatedLog2, SquareRoot, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::Number::{self, Big, Complex, Float, Int, Ratio};
use crate::arithmetic::fraction;
use crate::exactness::{binary_exponent, nearest_double, scale};
use crate::limits::{check_bits, check_ratio_bits};
use crate::{MAX_BITS, NumberError, Result};

/// Bits to which an irrational root is found before it is rounded to a double.
const ROOT_BITS: isize = 64;

/// A lower bound on the bits in `base^exponent`.
fn power_bits(base: &UBig, exponent: usize) -> usize {
    (f64::from(base.log2_bounds().0) * exponent as f64) as usize
}

/// The integer whose `degree`th power is `n`, if there is one.
fn exact_root(n: &UBig, degree: usize) -> Option<UBig> {
    if n.is_one() || n.is_zero() {
        return Some(n.clone());
    }
    if degree >= n.bit_len() {
        return None;
    }
    let root = if degree == 2 { n.sqrt() } else { approximate_root(n, degree) };
    (root.pow(degree) == *n).then_some(root)
}

/// The `degree`th root of `n`: exact if that is whole, and otherwise within one of it.
///
/// The root of the top half of the bits is so close that one step of Newton's method finishes it.
fn approximate_root(n: &UBig, degree: usize) -> UBig {
    let root_bits = n.bit_len() / degree;
    if root_bits <= 40 {
        let dropped = n.bit_len().saturating_sub(64);
        let log2 = (n >> dropped).to_f64().value().log2() + dropped as f64;
        return UBig::from((log2 / degree as f64).exp2().round() as u64);
    }
    let low_bits = (root_bits - degree.bit_len()) / 2 - 2;
    let guess = approximate_root(&(n >> (low_bits * degree)), degree) << low_bits;
    (n / guess.pow(degree - 1) + guess * (degree - 1)) / degree
}

/// The double nearest to the irrational square root of a positive fraction of any size.
fn inexact_sqrt(q: &RBig) -> f64 {
    let (numerator, denominator) = (q.numerator().unsigned_abs(), q.denominator());
    let shift = ROOT_BITS - binary_exponent(&numerator, denominator) / 2;
    let (top, bottom) = scale(&numerator, denominator, 2 * shift);
    // The last bit stands for all that were cut off, so that no false tie arises.
    let root = (top / bottom).sqrt() | UBig::ONE;
    let (top, bottom) = scale(&root, &UBig::ONE, -shift);
    nearest_double(&top, &bottom)
}

fn complex_sqrt(x: f64, y: f64) -> (f64, f64) {
    if y.is_infinite() || (x == 0.0 && y == 0.0) {
        return (y.abs(), y);
    }
    // Scaling keeps the sum below clear of overflow and of underflow.
    let scale: f64 = if x.abs().max(y.abs()) > 1.0 { 0.5 } else { 2.0_f64.powi(53) };
    let (u, v) = (x * scale * scale, y * scale * scale);
    let larger = ((u.abs() + u.hypot(v)) / 2.0).sqrt() / scale;
    let smaller = y.abs() / (2.0 * larger);
    if x >= 0.0 { (larger, smaller.copysign(y)) } else { (smaller, larger.copysign(y)) }
}

impl Number {
    /// `exact-integer-sqrt`: the floor of the root, and what is left over.
    pub fn exact_integer_sqrt(&self) -> Result<(Self, Self)> {
        let n = self.exact_integer()?;
        let (root, rest) = n.as_ubig().ok_or(NumberError::Negative)?.sqrt_rem();
        Ok((Self::from_integer(root.into()), Self::from_integer(rest.into())))
    }

    /// `sqrt`: the principal root, exact if this is the square of an exact number.
    pub fn sqrt(&self) -> Result {
        match self {
            Complex(_) => Ok(self.exact_complex_sqrt().unwrap_or_else(|| {
                let (x, y) = self.float_parts();
                let (re, im) = complex_sqrt(x, y);
                Self::from_parts(Float(re), Float(im))
            })),
            _ if self.is_negative()? => Ok(self.neg().sqrt()?.times_i()),
            Float(x) => Ok(Float(x.sqrt())),
            Int(n) if n.isqrt().pow(2) == *n => Ok(Int(n.isqrt())),
            Int(n) if n >> f64::MANTISSA_DIGITS == 0 => Ok(Float((*n as f64).sqrt())),
            _ => match self.exact_root(2) {
                Some(root) => Ok(root),
                None => Ok(Float(inexact_sqrt(&*self.rational_value()?))),
            },
        }
    }

    fn exact_complex_sqrt(&self) -> Option<Self> {
        let (x, y) = self.parts();
        let magnitude = self.magnitude().ok().filter(Self::is_exact)?;
        let re = magnitude.add(x).ok()?.div(&Int(2)).ok()?.exact_root(2)?;
        let im = y.div(&re).ok()?.div(&Int(2)).ok()?;
        Some(Self::from_parts(re, im))
    }

    /// The exact `degree`th root, if this is an exact real that has one and is not negative.
    fn exact_root(&self, degree: usize) -> Option<Self> {
        let q = self.rational_value().ok().filter(|_| self.is_exact())?;
        let numerator = exact_root(q.numerator().as_ubig()?, degree)?;
        let denominator = exact_root(q.denominator(), degree)?;
        fraction(&numerator.into(), &denominator.into()).ok()
    }

    /// `expt`: exact if both operands are and the result is rational, or if the exponent is `0`.
    pub fn expt(&self, exponent: &Self) -> Result {
        match (self, exponent) {
            (_, Int(0)) | (Int(1), _) => Ok(Int(1)),
            (Int(base), Int(n))
                if let Some(power) = u32::try_from(*n).ok().and_then(|n| base.checked_pow(n)) =>
            {
                Ok(Int(power))
            }
            (Float(x), Int(_) | Big(_)) => {
                // A huge exponent would lose its parity as a double.
                let magnitude = x.abs().powf(exponent.real_f64());
                Ok(Float(if exponent.is_odd()? { magnitude.copysign(*x) } else { magnitude }))
            }
            (Int(0), _) | (Float(0.0), Complex(_)) => self.power_of_zero(exponent),
            (_, Int(_) | Big(_)) => self.integer_power(&*exponent.exact_integer()?),
            (_, Ratio(q)) => {
                let degree = usize::try_from(q.0.denominator()).unwrap_or(usize::MAX);
                let root = if degree == 2 { self.sqrt().ok() } else { self.exact_root(degree) };
                match root.filter(|root| root.is_exact() || q.0.numerator().is_one()) {
                    Some(root) => root.expt(&exponent.numerator()?),
                    None => self.inexact_power(exponent),
                }
            }
            _ => self.inexact_power(exponent),
        }
    }

    fn power_of_zero(&self, exponent: &Self) -> Result {
        if exponent.is_zero() {
            Ok(Float(1.0))
        } else if exponent.parts().0.is_positive()? {
            Ok(Int(0).inexact_if_either(self, exponent))
        } else if let Float(y) = exponent {
            Ok(Float(0.0_f64.powf(*y)))
        } else {
            Err(NumberError::DivisionByZero)
        }
    }

    /// A power of a complex number, or of an exact real other than zero.
    fn integer_power(&self, exponent: &IBig) -> Result {
        if *exponent < IBig::ZERO && self.is_exact() {
            return Int(1).div(self)?.integer_power(&-exponent);
        }
        let is_unit = matches!(self.parts(), (Int(1 | -1), Int(0)) | (Int(0), Int(1 | -1)));
        let count = exponent.unsigned_abs();
        let count = if is_unit { count % UBig::from(4_u8) } else { count };
        let count = match usize::try_from(count) {
            Ok(count) if count <= 2 * MAX_BITS => count,
            _ if self.is_exact() => return Err(NumberError::TooLarge),
            _ => return self.inexact_power(&Self::from_integer(exponent.clone())),
        };
        let power = match self {
            Complex(_) => self.power_by_squaring(count)?,
            _ => {
                let q = self.rational_value()?;
                let bits = power_bits(&q.numerator().unsigned_abs(), count);
                if !q.is_int() {
                    check_ratio_bits(bits.max(power_bits(q.denominator(), count)))?;
                }
                check_bits(bits)?;
                Self::checked_rational(q.pow(count.cast_signed()))?
            }
        };
        if *exponent < IBig::ZERO { Int(1).div(&power) } else { Ok(power) }
    }

    fn power_by_squaring(&self, count: usize) -> Result {
        (0..count.bit_len()).rev().try_fold(Int(1), |power, place| {
            let square = power.mul(&power)?;
            if count.bit(place) { square.mul(self) } else { Ok(square) }
        })
    }

    fn inexact_power(&self, exponent: &Self) -> Result {
        if let (Ok(x), Ok(y)) = (self.to_f64(), exponent.to_f64())
            && (self.is_inexact() || x.is_normal())
            && !(x < 0.0 && y.is_finite() && y.fract() != 0.0)
        {
            return Ok(Float(x.powf(y)));
        }
        match exponent {
            Float(0.5) => Ok(self.sqrt()?.inexact()),
            Float(_) if exponent.is_integer() && self.is_real() && self.is_negative()? => {
                let magnitude = self.neg().inexact_power(exponent)?;
                Ok(if exponent.is_odd()? { magnitude.neg() } else { magnitude })
            }
            _ if self.is_zero() => self.power_of_zero(exponent),
            _ => self.log()?.mul(exponent)?.exp(),
        }
    }
}
