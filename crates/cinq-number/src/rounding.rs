//! From reals to nearby integers and simple fractions.

use std::mem::replace;

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::Number::{self, Big, Complex, Float, Int, Ratio};
use crate::arithmetic::fraction;
use crate::exactness::nearest_integer;
use crate::{MAX_RATIO_BITS, NumberError, Result};

/// The most terms of a continued fraction, times the bits in each, that `rationalize` works through.
const CONTINUED_FRACTION_BUDGET: usize = MAX_RATIO_BITS << 11;

/// The simplest fraction between two positive ones: their common continued fraction, cut short.
fn simplest_between(low: &RBig, high: &RBig) -> Result {
    let parts = |q: &RBig| (q.numerator().unsigned_abs(), q.denominator().clone());
    let (mut low, mut high) = (parts(low), parts(high));
    let (mut previous, mut convergent) = ((UBig::ZERO, UBig::ONE), (UBig::ONE, UBig::ZERO));
    let bits = low.0.bit_len().max(high.0.bit_len()).max(1);
    for _ in 0..CONTINUED_FRACTION_BUDGET / bits {
        let (whole, low_rest) = low.0.div_rem(&low.1);
        let (high_whole, high_rest) = high.0.div_rem(&high.1);
        let last = low_rest.is_zero() || whole < high_whole;
        let term = whole + u8::from(last && !low_rest.is_zero());
        let next = (&term * &convergent.0 + previous.0, &term * &convergent.1 + previous.1);
        if last {
            return fraction(&next.0.into(), &next.1.into());
        }
        previous = replace(&mut convergent, next);
        (low, high) = ((high.1, high_rest), (low.1, low_rest));
    }
    Err(NumberError::RatioTooLarge)
}

impl Number {
    /// `floor`
    pub fn floor(&self) -> Result {
        self.round_with(f64::floor, RBig::floor)
    }

    /// `ceiling`
    pub fn ceiling(&self) -> Result {
        self.round_with(f64::ceil, RBig::ceil)
    }

    /// `truncate`
    pub fn truncate(&self) -> Result {
        self.round_with(f64::trunc, RBig::trunc)
    }

    /// `round`, with ties going to the even integer.
    pub fn round(&self) -> Result {
        self.round_with(f64::round_ties_even, |q| {
            let magnitude = nearest_integer(&q.numerator().unsigned_abs(), q.denominator());
            IBig::from_parts(q.sign(), magnitude)
        })
    }

    fn round_with(&self, float: fn(f64) -> f64, ratio: fn(&RBig) -> IBig) -> Result {
        match self {
            Int(_) | Big(_) => Ok(self.clone()),
            Ratio(q) => Ok(Self::from_integer(ratio(&q.0))),
            Float(x) => Ok(Float(float(*x))),
            Complex(_) => Err(NumberError::NotReal),
        }
    }

    /// `numerator`
    pub fn numerator(&self) -> Result {
        if self.is_integer() {
            return Ok(self.clone());
        }
        let numerator = self.rational_value()?.numerator().clone();
        Ok(Self::from_integer(numerator).inexact_if_either(self, self))
    }

    /// `denominator`
    pub fn denominator(&self) -> Result {
        let denominator = self.rational_value()?.denominator().clone();
        Ok(Self::from_integer(denominator.into()).inexact_if_either(self, self))
    }

    /// `rationalize`: the simplest rational within `tolerance` of this real.
    pub fn rationalize(&self, tolerance: &Self) -> Result {
        let (magnitude, tolerance) = (self.abs()?, tolerance.abs()?);
        if self.is_nan() || tolerance.is_nan() || (self.is_infinite() && tolerance.is_infinite()) {
            return Ok(Float(f64::NAN));
        }
        if self.is_infinite() || tolerance.is_zero() {
            return Ok(self.clone().inexact_if_either(self, &tolerance));
        }
        if tolerance.is_infinite() {
            return Ok(Float(0.0));
        }
        let (centre, radius) = (magnitude.exact()?, tolerance.exact()?);
        let (low, high) = (centre.sub(&radius)?, centre.add(&radius)?);
        let simplest = if low.is_positive()? {
            simplest_between(&*low.rational_value()?, &*high.rational_value()?)?
        } else {
            Int(0)
        };
        let signed = if self.is_negative()? { simplest.neg() } else { simplest };
        Ok(signed.inexact_if_either(self, &tolerance))
    }
}
