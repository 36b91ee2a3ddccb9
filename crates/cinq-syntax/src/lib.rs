//! From text to data to core expressions.

// Only a host may reach outside the machine; `.clippy.toml` lists the ways.
#![deny(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

mod alias;
mod arena;
pub mod core;
pub mod datum;
pub mod decode;
pub mod dialect;
pub mod error;
pub mod expander;
pub mod language;
pub mod limits;
pub mod mini;
pub mod reader;
pub mod regexp;
pub mod source;
pub mod spelling;
pub mod transform;
