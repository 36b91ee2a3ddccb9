//! The tree of calls, which the page and `--format dot` draw.
//!
//! ```
//! use cinq_session::calls::TreeBuilder;
//!
//! let mut machine = cinq::Machine::load("(define (twice n) (* 2 n)) (twice 4)")?;
//! let mut tracer = cinq::trace::CallTracer::new(&mut machine);
//! let mut builder = TreeBuilder::new(100);
//! while let Ok(events) = tracer.step() {
//!     builder.follow(&events, tracer.machine());
//! }
//! let call = &builder.tree().calls[0];
//! assert_eq!((&*call.text, call.result.as_deref()), ("(twice 4)", Some("8")));
//! # Ok::<(), cinq::Error>(())
//! ```

mod builder;
#[cfg(test)]
mod tests;

use serde::Serialize;

pub use builder::TreeBuilder;

/// The calls of a run. A large tree lists only its upper levels, and counts the rest.
#[derive(Clone, Debug, Default, Serialize)]
pub struct CallTree {
    /// The listed calls in the order in which they were made, so a parent comes before its children.
    pub calls: Vec<Call>,
    /// How many calls were made, listed or not.
    pub total: u64,
    /// How many calls are neither listed nor beneath a listed one.
    pub folded: u64,
}

/// One call.
#[derive(Clone, Debug, Serialize)]
pub struct Call {
    /// The call with its arguments, such as `(fib 3)`.
    pub text: String,
    /// The procedure's name, or `lambda`.
    pub name: String,
    /// The step that made it.
    pub step: u64,
    /// The step at which its outcome was settled.
    pub end: Option<u64>,
    /// The index of the call that made it.
    pub parent: Option<usize>,
    /// Whether it took its parent's place. A chain of tail calls has one outcome and one result.
    pub tail: bool,
    /// Whether it was entered part way: by a continuation, or because the trace starts inside it.
    pub resumed: bool,
    /// How it ended.
    pub outcome: Outcome,
    /// The value that it returned.
    pub result: Option<String>,
    /// The index of the first listed call with the same procedure, arguments and result.
    pub repeats: Option<usize>,
    /// How many calls are beneath it, listed or not.
    pub size: u64,
    /// How many of those are neither listed nor beneath a listed child. They come after its children.
    pub folded: u64,
}

/// How a call ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// It gave a result.
    Returned,
    /// A continuation left it.
    Jump,
    /// An exception left it.
    Raise,
    /// It is still in progress.
    Unfinished,
}
