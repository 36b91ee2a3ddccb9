//! Complex numbers: their parts, their polar form, and their products and quotients.

use std::cmp::Ordering;

use crate::Number::{self, Float, Int};
use crate::{Complex, Result};

pub(crate) fn partwise(x: &Number, y: &Number, op: fn(&Number, &Number) -> Result) -> Result {
    let ((a, b), (c, d)) = (x.parts(), y.parts());
    Ok(Number::from_parts(op(a, c)?, op(b, d)?))
}

pub(crate) fn multiply(x: &Number, y: &Number) -> Result {
    let ((a, b), (c, d)) = (x.parts(), y.parts());
    Ok(Number::from_parts(a.mul(c)?.sub(&b.mul(d)?)?, a.mul(d)?.add(&b.mul(c)?)?))
}

/// Smith's method, which never squares a part and so does not overflow before the result does.
pub(crate) fn divide(x: &Number, y: &Number) -> Result {
    let ((a, b), (c, d)) = (x.parts(), y.parts());
    if y.is_real() {
        return Ok(Number::from_parts(a.div(c)?, b.div(c)?));
    }
    let (re, im, scale) = if c.abs()?.compare(&d.abs()?)? == Some(Ordering::Greater) {
        let slope = d.div(c)?;
        (a.add(&b.mul(&slope)?)?, b.sub(&a.mul(&slope)?)?, c.add(&d.mul(&slope)?)?)
    } else {
        let slope = c.div(d)?;
        (a.mul(&slope)?.add(b)?, b.mul(&slope)?.sub(a)?, c.mul(&slope)?.add(d)?)
    };
    Ok(Number::from_parts(re.div(&scale)?, im.div(&scale)?))
}

impl Number {
    /// The normal form of `re + im i`, for two reals.
    pub(crate) fn from_parts(re: Self, im: Self) -> Self {
        if im.is_exact_zero() { re } else { Self::Complex(Box::new(Complex { re, im })) }
    }

    pub(crate) fn parts(&self) -> (&Self, &Self) {
        match self {
            Self::Complex(z) => (&z.re, &z.im),
            _ => (self, &Int(0)),
        }
    }

    pub(crate) fn float_parts(&self) -> (f64, f64) {
        let (re, im) = self.parts();
        (re.real_f64(), im.real_f64())
    }

    pub(crate) fn times_i(&self) -> Self {
        let (re, im) = self.parts();
        Self::from_parts(im.neg(), re.clone())
    }

    pub(crate) fn over_i(&self) -> Self {
        self.times_i().neg()
    }

    /// `make-rectangular`, with this number as the real part.
    pub fn make_rectangular(&self, imaginary: &Self) -> Result {
        self.require_real()?;
        imaginary.require_real()?;
        Ok(Self::from_parts(self.clone(), imaginary.clone()))
    }

    /// `make-polar`, with this number as the magnitude.
    pub fn make_polar(&self, angle: &Self) -> Result {
        self.require_real()?;
        angle.require_real()?;
        Ok(Self::from_parts(self.mul(&angle.cos()?)?, self.mul(&angle.sin()?)?))
    }

    /// `real-part`
    pub fn real_part(&self) -> Self {
        self.parts().0.clone()
    }

    /// `imag-part`
    pub fn imag_part(&self) -> Self {
        self.parts().1.clone()
    }

    /// `magnitude`, exact if it can be.
    pub fn magnitude(&self) -> Result {
        match self.parts() {
            (re, Int(0)) => re.abs(),
            (re, im) if self.is_exact() => re.mul(re)?.add(&im.mul(im)?)?.sqrt(),
            (re, im) => Ok(Float(re.real_f64().hypot(im.real_f64()))),
        }
    }

    /// `angle`, from -π to π.
    pub fn angle(&self) -> Result {
        let (re, im) = self.parts();
        if self.is_exact_zero() { Ok(Int(0)) } else { im.atan2(re) }
    }
}
