//! Order, numeric equality and `eqv?`.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use crate::Number::{self, Big, Complex, Float, Int, Ratio};
use crate::{NumberError, Result};

/// Every integer up to this magnitude is a double.
const EXACT_IN_A_DOUBLE: u64 = 1 << f64::MANTISSA_DIGITS;

/// The bits of `x`, with all NaNs alike, because they all print alike.
fn identity(x: f64) -> u64 {
    if x.is_nan() { f64::NAN.to_bits() } else { x.to_bits() }
}

impl Number {
    /// The order of two reals, or `None` if one is a NaN.
    ///
    /// Nothing is rounded, so the order is transitive across exact and inexact numbers.
    pub fn compare(&self, other: &Self) -> Result<Option<Ordering>> {
        Ok(match (self, other) {
            (Int(a), Int(b)) => Some(a.cmp(b)),
            (Float(a), Float(b)) => a.partial_cmp(b),
            (Complex(_), _) | (_, Complex(_)) => return Err(NumberError::NotReal),
            (Float(x), Int(n)) if n.unsigned_abs() <= EXACT_IN_A_DOUBLE => {
                x.partial_cmp(&(*n as f64))
            }
            (Float(x), _) if !x.is_finite() => x.partial_cmp(&0.0),
            (_, Float(_)) => other.compare(self)?.map(Ordering::reverse),
            (Int(_) | Big(_), Int(_) | Big(_)) => {
                Some(self.exact_integer()?.cmp(&other.exact_integer()?))
            }
            _ => Some(self.rational_value()?.cmp(&other.rational_value()?)),
        })
    }

    /// `=`
    pub fn equals(&self, other: &Self) -> bool {
        let same = |a: &Self, b| a.compare(b) == Ok(Some(Ordering::Equal));
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        same(a, c) && same(b, d)
    }

    /// `eqv?`: the same value and exactness. The two inexact zeros differ; all NaNs are the same.
    pub fn eqv(&self, other: &Self) -> bool {
        match (self, other) {
            (Int(a), Int(b)) => a == b,
            (Big(a), Big(b)) => a.0 == b.0,
            (Ratio(a), Ratio(b)) => a.0 == b.0,
            (Float(a), Float(b)) => identity(*a) == identity(*b),
            (Complex(a), Complex(b)) => a.re.eqv(&b.re) && a.im.eqv(&b.im),
            _ => false,
        }
    }

    /// `max` of two reals: inexact if either is, and a NaN if either is.
    pub fn max(&self, other: &Self) -> Result {
        self.extreme(other, Ordering::Greater)
    }

    /// `min` of two reals: inexact if either is, and a NaN if either is.
    pub fn min(&self, other: &Self) -> Result {
        self.extreme(other, Ordering::Less)
    }

    fn extreme(&self, other: &Self, wanted: Ordering) -> Result {
        let Some(order) = other.compare(self)? else { return Ok(Float(f64::NAN)) };
        let winner = if order == wanted { other } else { self };
        Ok(winner.clone().inexact_if_either(self, other))
    }
}

/// Rust's `==` is [`Number::eqv`].
impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.eqv(other)
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        discriminant(self).hash(state);
        match self {
            Int(n) => n.hash(state),
            Big(n) => n.0.hash(state),
            Ratio(q) => q.0.hash(state),
            Float(x) => identity(*x).hash(state),
            Complex(z) => (&z.re, &z.im).hash(state),
        }
    }
}
