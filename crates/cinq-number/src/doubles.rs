//! Arithmetic on inexact complex numbers without the tower, which would allocate for each result.

use std::ops::{Add, Div, Mul, Sub};

use crate::Number::{self, Float};

/// An inexact number whose parts are doubles. Each operation gives what the tower's does.
#[derive(Clone, Copy, Debug)]
pub struct Doubles {
    /// The real part.
    pub re: f64,
    /// The imaginary part, or `None` for an exact zero.
    pub im: Option<f64>,
}

impl Number {
    /// Its parts, if it is a complex number and both are inexact.
    pub fn as_complex_doubles(&self) -> Option<(f64, f64)> {
        if let (&Float(re), &Float(im)) = self.parts() { Some((re, im)) } else { None }
    }
}

impl From<Doubles> for Number {
    fn from(Doubles { re, im }: Doubles) -> Number {
        im.map_or(Float(re), |im| Number::from_parts(Float(re), Float(im)))
    }
}

impl Add for Doubles {
    type Output = Doubles;

    #[inline]
    fn add(self, other: Doubles) -> Doubles {
        let im = match (self.im, other.im) {
            (Some(b), Some(d)) => Some(b + d),
            (b, d) => b.or(d),
        };
        Doubles { re: self.re + other.re, im }
    }
}

impl Sub for Doubles {
    type Output = Doubles;

    #[inline]
    fn sub(self, other: Doubles) -> Doubles {
        self + Doubles { re: -other.re, im: other.im.map(|d| -d) }
    }
}

impl Mul for Doubles {
    type Output = Doubles;

    #[inline]
    fn mul(self, other: Doubles) -> Doubles {
        let (a, c) = (self.re, other.re);
        match (self.im, other.im) {
            (Some(b), Some(d)) => Doubles { re: a * c - b * d, im: Some(a * d + b * c) },
            (b, None) => Doubles { re: a * c, im: b.map(|b| b * c) },
            (None, Some(d)) => Doubles { re: a * c, im: Some(a * d) },
        }
    }
}

impl Div for Doubles {
    type Output = Doubles;

    /// Smith's method, as in the tower.
    #[inline]
    fn div(self, other: Doubles) -> Doubles {
        let (a, b, c) = (self.re, self.im, other.re);
        let Some(d) = other.im else { return Doubles { re: a / c, im: b.map(|b| b / c) } };
        let plus = |x: f64, y: Option<f64>| y.map_or(x, |y| x + y);
        let (re, im, scale) = if c.abs() > d.abs() {
            let slope = d / c;
            (plus(a, b.map(|b| b * slope)), plus(-(a * slope), b), c + d * slope)
        } else {
            let slope = c / d;
            (plus(a * slope, b), plus(-a, b.map(|b| b * slope)), c * slope + d)
        };
        Doubles { re: re / scale, im: Some(im / scale) }
    }
}
