//! Exact integers as strings of bits, in two's complement.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::Number::{self, Int};
use crate::limits::check_bits;
use crate::number::bit_length;
use crate::{NumberError, Result};

impl Number {
    /// `bitwise-and`
    pub fn bitwise_and(&self, other: &Self) -> Result {
        self.bitwise(other, |a, b| a & b, |a, b| a & b)
    }

    /// `bitwise-or`, or `bitwise-ior`.
    pub fn bitwise_or(&self, other: &Self) -> Result {
        self.bitwise(other, |a, b| a | b, |a, b| a | b)
    }

    /// `bitwise-xor`
    pub fn bitwise_xor(&self, other: &Self) -> Result {
        self.bitwise(other, |a, b| a ^ b, |a, b| a ^ b)
    }

    /// `bitwise-not`
    pub fn bitwise_not(&self) -> Result {
        self.bitwise_xor(&Int(-1))
    }

    fn bitwise(
        &self,
        other: &Self,
        small: fn(i64, i64) -> i64,
        big: fn(&IBig, &IBig) -> IBig,
    ) -> Result {
        match (self, other) {
            (Int(a), Int(b)) => Ok(Int(small(*a, *b))),
            _ => Self::checked_integer(big(&*self.exact_integer()?, &*other.exact_integer()?)),
        }
    }

    /// `arithmetic-shift`: to the left by `count` bits, or to the right if that is negative.
    pub fn arithmetic_shift(&self, count: &Self) -> Result {
        match (self, count) {
            (Int(n), Int(right @ -63..=0)) => return Ok(Int(n >> -right)),
            (Int(n), Int(left @ 1..=63)) if (n << left) >> left == *n => return Ok(Int(n << left)),
            _ => {}
        }
        let n = self.exact_integer()?;
        let distance = usize::try_from(count.exact_integer()?.as_ref().unsigned_abs());
        let (distance, length) = (distance.unwrap_or(usize::MAX), bit_length(&n));
        if n.is_zero() || count.is_negative()? {
            return Ok(Self::from_integer(&*n >> distance.min(length)));
        }
        check_bits(length.saturating_add(distance))?;
        Ok(Self::from_integer(&*n << distance))
    }

    /// A uniformly random integer from zero up to, but not including, this exact integer.
    ///
    /// `next` must give uniformly random words.
    pub fn random_below(&self, next: &mut dyn FnMut() -> u64) -> Result {
        let bound = self.exact_integer()?;
        if !self.is_positive()? {
            return Err(NumberError::NotPositive);
        }
        // Two spare words put the bias below 2^-128 with no retry, so this always ends.
        let bound = bound.as_ref().unsigned_abs();
        let words = bound.bit_len().div_ceil(64) + 2;
        let bytes: Vec<u8> = (0..words).flat_map(|_| next().to_le_bytes()).collect();
        Ok(Self::from_integer((UBig::from_le_bytes(&bytes) % bound).into()))
    }
}
