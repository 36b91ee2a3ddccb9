//! The representation of numbers, its normal form, and the predicates that classify it.

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::limits::{check_bits, check_ratio_bits};
use crate::{NumberError, Result};

/// A Scheme number, always held in the first variant that can represent it.
#[derive(Clone, Debug)]
pub enum Number {
    /// An exact integer that fits a machine word.
    Int(i64),
    /// Any other exact integer.
    Big(BigInt),
    /// An exact fraction that is not whole.
    Ratio(Ratio),
    /// An inexact real.
    Float(f64),
    /// A number whose imaginary part is not an exact zero.
    Complex(Box<Complex>),
}

/// An integer outside the range of `i64`.
#[derive(Clone, Debug)]
pub struct BigInt(pub(crate) IBig);

/// A fraction in lowest terms whose denominator is above one.
#[derive(Clone, Debug)]
pub struct Ratio(pub(crate) Box<RBig>);

/// A real part and an imaginary part, neither of them complex.
#[derive(Clone, Debug)]
pub struct Complex {
    pub(crate) re: Number,
    pub(crate) im: Number,
}

impl From<i64> for Number {
    fn from(n: i64) -> Self {
        Self::Int(n)
    }
}

impl From<f64> for Number {
    fn from(x: f64) -> Self {
        Self::Float(x)
    }
}

/// The number of bits in the magnitude of `n`.
pub(crate) fn bit_length(n: &IBig) -> usize {
    match n.as_sign_words().1 {
        [] => 0,
        [low @ .., top] => 8 * size_of_val(low) + top.bit_len(),
    }
}

impl Number {
    /// The normal form of an integer that is known to be within the limit.
    pub(crate) fn from_integer(n: IBig) -> Self {
        i64::try_from(&n).map_or_else(|_| Self::Big(BigInt(n)), Self::Int)
    }

    pub(crate) fn checked_integer(n: IBig) -> Result {
        check_bits(bit_length(&n))?;
        Ok(Self::from_integer(n))
    }

    pub(crate) fn checked_rational(q: RBig) -> Result {
        if q.is_int() {
            return Self::checked_integer(q.into_parts().0);
        }
        check_ratio_bits(bit_length(q.numerator()).max(q.denominator().bit_len()))?;
        Ok(Self::Ratio(Ratio(Box::new(q))))
    }

    pub(crate) fn exact_integer(&self) -> Result<Cow<'_, IBig>> {
        match self {
            Self::Int(n) => Ok(Cow::Owned(IBig::from(*n))),
            Self::Big(n) => Ok(Cow::Borrowed(&n.0)),
            _ => Err(NumberError::NotExactInteger),
        }
    }

    /// The exact value of an integer, which may be inexact like `4.0`.
    pub(crate) fn integer_value(&self) -> Result<Cow<'_, IBig>> {
        match self {
            Self::Float(_) if self.is_integer() => {
                Ok(Cow::Owned(self.rational_value()?.numerator().clone()))
            }
            _ => self.exact_integer().map_err(|_| NumberError::NotInteger),
        }
    }

    /// The exact value of a finite real.
    pub(crate) fn rational_value(&self) -> Result<Cow<'_, RBig>> {
        match self {
            Self::Int(n) => Ok(Cow::Owned(RBig::from(*n))),
            Self::Big(n) => Ok(Cow::Owned(RBig::from(n.0.clone()))),
            Self::Ratio(q) => Ok(Cow::Borrowed(&q.0)),
            Self::Float(x) => {
                RBig::try_from(*x).map(Cow::Owned).map_err(|_| NumberError::NotRational)
            }
            Self::Complex(_) => Err(NumberError::NotRational),
        }
    }

    pub(crate) fn require_real(&self) -> Result<()> {
        if self.is_real() { Ok(()) } else { Err(NumberError::NotReal) }
    }

    pub(crate) fn is_exact_zero(&self) -> bool {
        matches!(self, Self::Int(0))
    }

    /// The bytes that this number holds on the heap.
    pub fn byte_size(&self) -> usize {
        match self {
            Self::Int(_) | Self::Float(_) => 0,
            Self::Big(n) => bit_length(&n.0).div_ceil(8),
            Self::Ratio(Ratio(q)) => {
                size_of::<RBig>() + (bit_length(q.numerator()) + q.denominator().bit_len()) / 8
            }
            Self::Complex(z) => size_of::<Complex>() + z.re.byte_size() + z.im.byte_size(),
        }
    }

    /// `real?`
    pub fn is_real(&self) -> bool {
        !matches!(self, Self::Complex(_))
    }

    /// `rational?`
    pub fn is_rational(&self) -> bool {
        self.is_real() && self.is_finite()
    }

    /// `integer?`, which `4.0` is.
    pub fn is_integer(&self) -> bool {
        self.is_exact_integer() || matches!(self, Self::Float(x) if x.fract() == 0.0)
    }

    /// `exact-integer?`
    pub fn is_exact_integer(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Big(_))
    }

    /// `exact?`
    pub fn is_exact(&self) -> bool {
        !self.is_inexact()
    }

    /// `inexact?`: whether either part is inexact.
    pub fn is_inexact(&self) -> bool {
        self.has_float(|_| true)
    }

    /// `finite?`
    pub fn is_finite(&self) -> bool {
        !self.has_float(|x| !x.is_finite())
    }

    /// `infinite?`
    pub fn is_infinite(&self) -> bool {
        self.has_float(f64::is_infinite)
    }

    /// `nan?`
    pub fn is_nan(&self) -> bool {
        self.has_float(f64::is_nan)
    }

    /// `zero?`
    pub fn is_zero(&self) -> bool {
        match self {
            Self::Int(n) => *n == 0,
            Self::Float(x) => *x == 0.0,
            Self::Big(_) | Self::Ratio(_) => false,
            Self::Complex(z) => z.re.is_zero() && z.im.is_zero(),
        }
    }

    /// `positive?`
    pub fn is_positive(&self) -> Result<bool> {
        Ok(self.compare(&Self::Int(0))? == Some(Ordering::Greater))
    }

    /// `negative?`
    pub fn is_negative(&self) -> Result<bool> {
        Ok(self.compare(&Self::Int(0))? == Some(Ordering::Less))
    }

    /// `odd?`
    pub fn is_odd(&self) -> Result<bool> {
        match self {
            Self::Int(n) => Ok(n & 1 == 1),
            _ => Ok(self.integer_value()?.bit(0)),
        }
    }

    /// `even?`
    pub fn is_even(&self) -> Result<bool> {
        Ok(!self.is_odd()?)
    }

    fn has_float(&self, test: fn(f64) -> bool) -> bool {
        let (re, im) = self.parts();
        [re, im].into_iter().any(|part| matches!(part, Self::Float(x) if test(*x)))
    }
}
