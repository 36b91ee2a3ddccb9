//! Exponentials, logarithms and trigonometry, with the standard's branch cuts.
//!
//! Each is exact at the one exact point where its value is rational, as in `(exp 0)`.

use std::f64::consts::{FRAC_PI_2, LN_2};

use dashu_base::UnsignedAbs;

use crate::Number::{self, Complex, Float, Int};
use crate::exactness::{binary_exponent, nearest_double, scale};
use crate::{NumberError, Result};

/// Beyond this imaginary part, a tangent is `+i` or `-i` to the precision of a double.
const TANGENT_SATURATES: f64 = 300.0;

impl Number {
    /// `exp`
    pub fn exp(&self) -> Result {
        match self {
            Int(0) => Ok(Int(1)),
            Complex(z) => z.re.exp()?.make_polar(&z.im),
            _ => Ok(Float(self.real_f64().exp())),
        }
    }

    /// `log`, the natural logarithm, also of exact numbers beyond the range of doubles.
    pub fn log(&self) -> Result {
        if matches!(self, Int(1)) {
            return Ok(Int(0));
        }
        if !self.is_real() || self.is_negative()? {
            return Ok(Self::from_parts(self.magnitude()?.log()?, self.angle()?));
        }
        let x = self.real_f64();
        if x.is_normal() || self.is_inexact() || self.is_zero() {
            return Ok(Float(x.ln()));
        }
        let q = self.rational_value()?;
        let numerator = q.numerator().unsigned_abs();
        let exponent = binary_exponent(&numerator, q.denominator());
        let (top, bottom) = scale(&numerator, q.denominator(), -exponent);
        Ok(Float((exponent as f64).mul_add(LN_2, nearest_double(&top, &bottom).ln())))
    }

    /// `log` with a second operand.
    pub fn log_base(&self, base: &Self) -> Result {
        // A quotient of two rounded logarithms would miss the whole powers of the common bases.
        let x = self.to_f64().ok().filter(|x| x.is_normal() && *x > 0.0 && *x != 1.0);
        match (x, base.to_f64()) {
            (Some(x), Ok(2.0)) => Ok(Float(x.log2())),
            (Some(x), Ok(10.0)) => Ok(Float(x.log10())),
            _ => self.log()?.div(&base.log()?),
        }
    }

    /// `sin`
    pub fn sin(&self) -> Result {
        Ok(self.circular(0, f64::sin, |x, y| (x.sin() * y.cosh(), x.cos() * y.sinh())))
    }

    /// `cos`
    pub fn cos(&self) -> Result {
        Ok(self.circular(1, f64::cos, |x, y| (x.cos() * y.cosh(), -x.sin() * y.sinh())))
    }

    /// `tan`
    pub fn tan(&self) -> Result {
        Ok(self.circular(0, f64::tan, |x, y| {
            let y = y.clamp(-TANGENT_SATURATES, TANGENT_SATURATES);
            let scale = x.cos().powi(2) + y.sinh().powi(2);
            (x.sin() * x.cos() / scale, y.sinh() * y.cosh() / scale)
        }))
    }

    fn circular(
        &self,
        at_zero: i64,
        real: fn(f64) -> f64,
        complex: fn(f64, f64) -> (f64, f64),
    ) -> Self {
        let (x, y) = self.float_parts();
        match self {
            Int(0) => Int(at_zero),
            Complex(_) => {
                let (re, im) = complex(x, y);
                Self::from_parts(Float(re), Float(im))
            }
            _ => Float(real(x)),
        }
    }

    /// `asin`
    pub fn asin(&self) -> Result {
        match self {
            Int(0) => Ok(Int(0)),
            _ if let Some(x) = self.as_sine() => Ok(Float(x.asin())),
            _ => {
                let ((a, b), (c, d)) = self.roots_about_one()?;
                let re = self.real_f64().atan2(a * c - b * d);
                Ok(Self::from_parts(Float(re), Float((a * d - b * c).asinh())))
            }
        }
    }

    /// `acos`
    pub fn acos(&self) -> Result {
        match self {
            Int(1) => Ok(Int(0)),
            _ if let Some(x) = self.as_sine() => Ok(Float(x.acos())),
            _ => {
                let ((a, b), (c, d)) = self.roots_about_one()?;
                Ok(Self::from_parts(Float(2.0 * a.atan2(c)), Float((b * c - a * d).asinh())))
            }
        }
    }

    /// This number as a double, if its inverse sine is real.
    fn as_sine(&self) -> Option<f64> {
        self.to_f64().ok().filter(|x| x.is_nan() || x.abs() <= 1.0)
    }

    /// The square roots of `1 - z` and `1 + z`, from which Kahan's formulas get the inverse sine
    /// and cosine without cancellation.
    fn roots_about_one(&self) -> Result<((f64, f64), (f64, f64))> {
        let one = Float(1.0);
        Ok((one.sub(self)?.sqrt()?.float_parts(), one.add(self)?.sqrt()?.float_parts()))
    }

    /// `atan` of one operand.
    pub fn atan(&self) -> Result {
        match self.parts() {
            (Int(0), Int(0)) => Ok(Int(0)),
            (Int(0), Int(1 | -1)) => Err(NumberError::Undefined),
            (x, Int(0)) => Ok(Float(x.real_f64().atan())),
            (x, _) if self.is_infinite() => Ok(Float(FRAC_PI_2.copysign(x.real_f64()))),
            _ => {
                let turned = self.times_i();
                let difference = Int(1).add(&turned)?.log()?.sub(&Int(1).sub(&turned)?.log()?)?;
                difference.over_i().div(&Int(2))
            }
        }
    }

    /// `atan` of two operands: the angle of the point whose ordinate is this number.
    pub fn atan2(&self, x: &Self) -> Result {
        let (rise, run) = (self.to_f64()?, x.to_f64()?);
        let out_of_range = |n: &Self, double: f64| !n.is_zero() && !double.is_normal();
        match (self, x) {
            (Int(0), Int(0)) => Err(NumberError::Undefined),
            (Int(0), _) if x.is_positive()? => Ok(Int(0)),
            _ if self.is_exact()
                && x.is_exact()
                && (out_of_range(self, rise) || out_of_range(x, run)) =>
            {
                let size = self.abs()?.max(&x.abs()?)?;
                Ok(Float(self.div(&size)?.real_f64().atan2(x.div(&size)?.real_f64())))
            }
            _ => Ok(Float(rise.atan2(run))),
        }
    }
}
