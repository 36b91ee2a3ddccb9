//! From text to data to core expressions.

pub mod core;
pub mod datum;
pub mod error;
pub mod language;
pub mod source;
