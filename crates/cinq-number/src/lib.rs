//! The numeric tower: integers of any size, rationals, doubles and complex numbers.
//!
//! A result is inexact if an operand was, except that an exact zero decides a product or a
//! quotient alone: `(* 0 1.5)` is `0`. Each part of a complex number has its own exactness.
//! No operation panics or runs away: see [`MAX_BITS`] and [`MAX_RATIO_BITS`].

// Only a host may reach outside the machine; `.clippy.toml` lists the ways.
#![deny(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

mod arithmetic;
mod bits;
mod compare;
mod complex;
mod division;
mod doubles;
mod error;
mod exactness;
mod limits;
mod number;
mod parse;
mod power;
mod print;
mod rounding;
mod transcendental;

pub use doubles::Doubles;
pub use error::NumberError;
pub use limits::{MAX_BITS, MAX_RATIO_BITS};
pub use number::{BigInt, Complex, Number, Ratio};

type Result<T = Number> = std::result::Result<T, NumberError>;
