//! Why an operation has no result.

use std::fmt;

use crate::{MAX_BITS, MAX_RATIO_BITS};

/// Why an operation has no result. The caller adds the operation's name and place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    /// The divisor is an exact zero, or any zero in an integer division.
    DivisionByZero,
    /// An operand is not whole.
    NotInteger,
    /// An operand is inexact or not whole.
    NotExactInteger,
    /// An operand is infinite, a NaN or complex.
    NotRational,
    /// An operand has an imaginary part.
    NotReal,
    /// An operand is below zero.
    Negative,
    /// An operand is zero or below.
    NotPositive,
    /// An infinity or a NaN was to be made exact.
    NoExactValue,
    /// The function has no value at this point, like `(atan 0 0)`.
    Undefined,
    /// The radix is not between 2 and 36.
    BadRadix,
    /// The result would pass [`MAX_BITS`].
    TooLarge,
    /// A fraction or a common divisor would need numbers past [`MAX_RATIO_BITS`].
    RatioTooLarge,
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::NotInteger => f.write_str("expected an integer"),
            Self::NotExactInteger => f.write_str("expected an exact integer"),
            Self::NotRational => f.write_str("expected a rational number"),
            Self::NotReal => f.write_str("expected a real number"),
            Self::Negative => f.write_str("expected a number that is not negative"),
            Self::NotPositive => f.write_str("expected a positive number"),
            Self::NoExactValue => f.write_str("an infinity or a NaN has no exact value"),
            Self::Undefined => f.write_str("the function is undefined at this point"),
            Self::BadRadix => f.write_str("expected a radix from 2 to 36"),
            Self::TooLarge => write!(f, "number too large: the limit is {MAX_BITS} bits"),
            Self::RatioTooLarge => write!(
                f,
                "number too large: the limit for fractions and common divisors is \
                 {MAX_RATIO_BITS} bits"
            ),
        }
    }
}

impl std::error::Error for NumberError {}
