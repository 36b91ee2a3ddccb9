//! The machine that runs mini and Scheme programs.
//!
//! Read these four first. They are the textbook's machine:
//!
//! | module | holds |
//! |---|---|
//! | `machine` | the registers, in [`Machine`] |
//! | [`ctx`] | the frames, and the stack that holds them |
//! | `transitions` | the rules, behind [`Machine::step`] |
//! | `trampoline` | the loop that makes the steps, behind [`Machine::run`] |
//!
//! The rest are grouped by job. The modules for data ([`value`], [`heap`], [`code`] and [`ctx`])
//! import nothing from the other groups.
//!
//! This crate does no I/O. When a program needs the outside world, the machine stops with a
//! [`request::Request`]. The *host*, which is the Rust code that runs the machine, answers it.

// Only a host may use the operating system. `.clippy.toml` lists what is forbidden here.
#![deny(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

// The textbook's machine.
pub mod ctx;
mod machine;
mod trampoline;
mod transitions;

// The data that it works on.
pub mod code;
pub mod heap;
pub mod value;

// What a run needs around it: top-level forms, garbage collection and the outside world.
mod host;
mod memory;
pub mod program;

// Scheme's procedures.
pub mod library;
pub mod primitives;
pub mod print;

// A faster way to make the same steps, and a way to save a run.
mod fused;
pub mod snapshot;

pub use host::{output, request};
pub use machine::{Counts, Label, Limits, Machine};
pub use memory::Census;
pub use trampoline::traps;
pub use transitions::{Rule, stop, variants};
