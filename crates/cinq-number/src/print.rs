//! Numbers as text that reads back as the same number.

use std::fmt::{self, Write};

use dashu_base::UnsignedAbs;
use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::Number::{self, Big, Complex, Float, Int, Ratio};
use crate::Result;
use crate::exactness::{nearest_double, nearest_integer};
use crate::parse::check_radix;

/// The magnitudes of the doubles that are written without an exponent.
const POSITIONAL: std::ops::Range<f64> = 1e-6..1e21;

impl Number {
    /// `number->string`, in a radix from 2 to 36.
    ///
    /// From radix 19, `i` is a digit, so an imaginary number may read back as a real.
    pub fn to_string_radix(&self, radix: u32) -> Result<String> {
        Ok(InRadix(self, check_radix(radix)?).to_string())
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", InRadix(self, 10))
    }
}

struct InRadix<'a>(&'a Number, u8);

impl fmt::Display for InRadix<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &Self(number, radix) = self;
        match number {
            Int(n) if radix == 10 => write!(f, "{n}"),
            Int(n) => write!(f, "{}", dashu_int::IBig::from(*n).in_radix(radix)),
            Big(n) => write!(f, "{}", n.0.in_radix(radix)),
            Ratio(q) => {
                let (numerator, denominator) = (q.0.numerator(), q.0.denominator());
                write!(f, "{}/{}", numerator.in_radix(radix), denominator.in_radix(radix))
            }
            Float(x) if x.is_nan() => f.write_str("+nan.0"),
            Float(x) if x.is_infinite() => f.write_str(if *x > 0.0 { "+inf.0" } else { "-inf.0" }),
            Float(x) if radix == 10 => write_decimal(f, *x),
            Float(x) => write_positional(f, *x, radix),
            Complex(z) => {
                if !z.re.is_exact_zero() {
                    Self(&z.re, radix).fmt(f)?;
                }
                let imaginary = Self(&z.im, radix).to_string();
                let sign = if imaginary.starts_with(['+', '-']) { "" } else { "+" };
                let shown = match z.im {
                    Int(1) => "",
                    Int(-1) => "-",
                    _ => &imaginary,
                };
                write!(f, "{sign}{shown}i")
            }
        }
    }
}

/// Rust finds the shortest digits; this adds the point and the exponent's sign.
fn write_decimal(f: &mut fmt::Formatter<'_>, x: f64) -> fmt::Result {
    if x == 0.0 || POSITIONAL.contains(&x.abs()) {
        return write!(f, "{x}{}", if x.fract() == 0.0 { ".0" } else { "" });
    }
    let scientific = format!("{x:e}");
    let (digits, exponent) = scientific.split_once('e').ok_or(fmt::Error)?;
    let point = if digits.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    write!(f, "{digits}{point}e{sign}{exponent}")
}

/// Writes a finite double with the fewest places that identify it. Only decimals have exponents.
fn write_positional(f: &mut fmt::Formatter<'_>, x: f64, radix: u8) -> fmt::Result {
    let exact = RBig::try_from(x).map_err(|_| fmt::Error)?;
    let numerator = exact.numerator().unsigned_abs();
    let (mut places, mut unit) = (1, UBig::from(radix));
    let digits = loop {
        let digits = nearest_integer(&(&numerator * &unit), exact.denominator());
        if nearest_double(&digits, &unit) == x.abs() {
            break digits;
        }
        places += 1;
        unit *= radix;
    };
    if x.is_sign_negative() {
        f.write_char('-')?;
    }
    let (whole, fraction) = (&digits / &unit, &digits % &unit);
    write!(f, "{}.{:0>places$}", whole.in_radix(radix), fraction.in_radix(radix).to_string())
}
