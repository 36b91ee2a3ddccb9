//! Turns a program's text into expressions that the machine can run.
//!
//! `decode` turns bytes into text, and `reader` turns text into data: lists, symbols and so on.
//! `expander` (for Scheme) or `mini` then turns the data into the few kinds of expression in
//! `core`.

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
