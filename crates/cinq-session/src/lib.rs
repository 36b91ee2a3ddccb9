//! What every front end of cinq shares. It uses the public API of the `cinq` crate and nothing
//! beneath it.
//!
//! It does no I/O: it gives text and JSON, or writes to the `Write` that it is given. Long work takes
//! fuel and returns, so that each front end can show progress, ask for input and cancel in its own way.
//!
//! | module | job |
//! |---|---|
//! | [`debugger`] | the debugger's commands, and its replies as text and JSON |
//! | [`trace`] | the trace formats, and the HTML page with its recorder |
//! | [`calls`] | the tree of calls |
//! | [`scene`] | what the page and the playground show of one step, and of a stretch of steps |
//! | [`explain`] | the verdicts of `cinq explain` in words and JSON, and the claims that a grader makes |
//! | [`depth`] | the tables, charts, plots and verdicts of `cinq depth` |
//! | [`ending`] | the result object, the exit status and the words that say why a run stopped |
//! | [`settings`] | the language options by name |
//! | [`examples`] | the built-in programs |
//! | [`pace`] | how much fuel to give, so that a slice of work is short |
//! | [`quantities`], [`text`] | numbers as people type them, and text that is safe to show |

// Only a host may reach outside the machine; `.clippy.toml` lists the ways.
#![deny(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

pub mod calls;
pub mod debugger;
pub mod depth;
pub mod ending;
pub mod examples;
pub mod explain;
pub mod pace;
pub mod quantities;
pub mod scene;
pub mod settings;
pub mod text;
pub mod trace;

use cinq::{Error, ErrorKind};

/// The error of a user who asks for something that cannot be done.
pub fn usage(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Usage, message)
}
