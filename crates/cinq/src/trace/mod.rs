//! Describing a run as it goes.
//!
//! A [`Tracer`] gives the JSON trace of `docs/trace-format.md`, from which a reader can rebuild
//! any state.

mod encoder;
mod expressions;
mod format;
mod objects;
mod shadow;
mod tracer;

pub use format::{End, Header, Record};
pub use tracer::{Tracer, schema};
