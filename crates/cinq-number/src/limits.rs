//! The sizes that keep every single operation within seconds.

use crate::{NumberError, Result};

/// The most bits in the magnitude of an exact integer: about five million decimal digits.
pub const MAX_BITS: usize = 1 << 24;

/// The most bits in the numerator or the denominator of a fraction: about 315,000 decimal digits.
///
/// It is lower than [`MAX_BITS`] because a greatest common divisor takes quadratic time.
pub const MAX_RATIO_BITS: usize = 1 << 20;

/// Refuses an integer that is known to need at least `bits` bits.
pub(crate) fn check_bits(bits: usize) -> Result<()> {
    if bits > MAX_BITS { Err(NumberError::TooLarge) } else { Ok(()) }
}

/// Refuses a part of a fraction that is known to need at least `bits` bits.
pub(crate) fn check_ratio_bits(bits: usize) -> Result<()> {
    if bits > MAX_RATIO_BITS { Err(NumberError::RatioTooLarge) } else { Ok(()) }
}
