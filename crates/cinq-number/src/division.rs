//! Division of integers, common divisors and common multiples.

use dashu_base::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::IBig;

use crate::Number::{self, Int};
use crate::limits::check_ratio_bits;
use crate::{MAX_RATIO_BITS, NumberError, Result};

/// How many of Euclid's steps may be spent on bringing two huge integers within the limit.
const EUCLID_STEPS: usize = 4;

pub(crate) fn gcd(a: &IBig, b: &IBig) -> Result<IBig> {
    let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
    let (mut larger, mut smaller) = if a < b { (b, a) } else { (a, b) };
    for _ in 0..EUCLID_STEPS {
        if smaller.bit_len() > MAX_RATIO_BITS {
            let remainder = &larger % &smaller;
            (larger, smaller) = (smaller, remainder);
        }
    }
    check_ratio_bits(smaller.bit_len())?;
    Ok(if smaller.is_zero() { larger } else { larger.gcd(smaller) }.into())
}

impl Number {
    /// `truncate/`: the quotient rounded towards zero, and a remainder with the dividend's sign.
    pub fn truncate_div(&self, divisor: &Self) -> Result<(Self, Self)> {
        if let (Int(a), Int(b)) = (self, divisor)
            && let Some(quotient) = a.checked_div(*b)
        {
            return Ok((Int(quotient), Int(a % b)));
        }
        self.long_division(divisor, |a, b| a.div_rem(b))
    }

    /// `floor/`: the quotient rounded down, and a remainder with the divisor's sign.
    pub fn floor_div(&self, divisor: &Self) -> Result<(Self, Self)> {
        if let (Int(a), Int(b)) = (self, divisor)
            && let Some(quotient) = a.checked_div(*b)
        {
            let remainder = a % b;
            let rounded_up = remainder != 0 && (remainder < 0) != (*b < 0);
            return Ok(if rounded_up {
                (Int(quotient - 1), Int(remainder + b))
            } else {
                (Int(quotient), Int(remainder))
            });
        }
        self.long_division(divisor, |a, b| {
            let (quotient, remainder) = a.div_rem(b);
            let rounded_up = !remainder.is_zero() && remainder.sign() != b.sign();
            if rounded_up { (quotient - 1, remainder + b) } else { (quotient, remainder) }
        })
    }

    fn long_division(
        &self,
        divisor: &Self,
        divide: fn(&IBig, &IBig) -> (IBig, IBig),
    ) -> Result<(Self, Self)> {
        let (a, b) = (self.integer_value()?, divisor.integer_value()?);
        if b.is_zero() {
            return Err(NumberError::DivisionByZero);
        }
        let (quotient, remainder) = divide(&a, &b);
        let finish = |n| Self::from_integer(n).inexact_if_either(self, divisor);
        Ok((finish(quotient), finish(remainder)))
    }

    /// `truncate-quotient`, or `quotient`.
    pub fn truncate_quotient(&self, divisor: &Self) -> Result {
        Ok(self.truncate_div(divisor)?.0)
    }

    /// `truncate-remainder`, or `remainder`.
    pub fn truncate_remainder(&self, divisor: &Self) -> Result {
        Ok(self.truncate_div(divisor)?.1)
    }

    /// `floor-quotient`
    pub fn floor_quotient(&self, divisor: &Self) -> Result {
        Ok(self.floor_div(divisor)?.0)
    }

    /// `floor-remainder`, or `modulo`.
    pub fn floor_remainder(&self, divisor: &Self) -> Result {
        Ok(self.floor_div(divisor)?.1)
    }

    /// `gcd`, never negative.
    pub fn gcd(&self, other: &Self) -> Result {
        if let (Int(a), Int(b)) = (self, other)
            && *a != 0
            && let Ok(common) = i64::try_from(a.unsigned_abs().gcd(b.unsigned_abs()))
        {
            return Ok(Int(common));
        }
        let common = gcd(&*self.integer_value()?, &*other.integer_value()?)?;
        Ok(Self::from_integer(common).inexact_if_either(self, other))
    }

    /// `lcm`, never negative.
    pub fn lcm(&self, other: &Self) -> Result {
        let common = self.gcd(other)?;
        if common.is_zero() {
            return Ok(common);
        }
        let multiple = self.truncate_quotient(&common)?.mul(other)?.abs()?;
        Ok(multiple.inexact_if_either(self, other))
    }
}
