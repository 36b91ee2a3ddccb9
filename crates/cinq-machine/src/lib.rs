//! The machine: values, heap, frames, transitions, primitives and snapshots.
//!
//! Start at [`Machine`] for the registers and [`Machine::step`] for the rules. This crate does no
//! I/O: when a program needs the outside, the machine stops with a [`request::Request`].

pub mod census;
pub mod code;
pub mod ctx;
pub mod equality;
pub mod extent;
mod fused;
pub mod globals;
pub mod heap;
pub mod library;
mod machine;
mod memory;
mod operators;
pub mod output;
pub mod primitives;
pub mod print;
pub mod program;
pub mod random;
pub mod request;
mod rule;
mod run;
pub mod snapshot;
pub mod stop;
pub mod symbols;
mod transitions;
pub mod traps;
pub mod value;
pub mod variants;

pub use machine::{Counts, Label, Limits, Machine};
pub use rule::Rule;
