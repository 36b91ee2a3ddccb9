//! Describing a run as it goes.
//!
//! A [`Tracer`] gives the JSON trace of `docs/trace-format.md`, from which a reader can rebuild
//! any state. A [`CallTracer`] gives only the calls and returns, and a [`ProcessTracer`] the shape
//! of the process.

mod call_text;
mod calls;
mod encoder;
mod expressions;
mod format;
mod frames;
mod ids;
mod json;
mod objects;
mod process;
mod shadow;
mod tracer;

pub use calls::{CallEvent, CallKind, CallTracer};
pub use format::{End, Header, Record};
#[doc(hidden)]
pub use json::{Fields, is_harmful};
pub use process::{ProcessLine, ProcessTracer};
pub use tracer::{Tracer, schema};
