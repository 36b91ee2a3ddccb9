//! From text to data to core expressions.

mod alias;
mod arena;
pub mod core;
pub mod datum;
pub mod decode;
pub mod error;
pub mod expander;
pub mod language;
pub mod limits;
pub mod mini;
pub mod reader;
pub mod source;
pub mod spelling;
pub mod transform;
