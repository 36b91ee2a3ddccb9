//! What the page and the playground show. A [`Scene`] is one step, and a [`Story`] is the process
//! and the calls of a stretch of steps. `page/viewer/feed.d.ts` gives their JSON.
//!
//! The size of a scene is bounded, whatever the size of the machine. The page records one for each
//! step of its window, and [`Live`] makes them on demand.
//!
//! ```
//! use cinq::{Machine, Move, Timeline};
//!
//! let text = "(define (fact n) (if (= n 1) 1 (* n (fact (- n 1))))) (fact 4)";
//! let mut timeline = Timeline::new(Machine::load(text)?);
//! timeline.go(Move::Goto(94));
//! let scene = cinq_session::scene::Live::default().scene(&mut timeline);
//! let frames = serde_json::to_value(&scene)?["diagram"]["frames"].take();
//! assert_eq!(frames[2]["slots"][0]["says"], "n is 3.");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod diagram;
mod envs;
mod live;
mod registers;
pub(crate) mod stack;
mod story;
#[cfg(test)]
mod tests;
mod watcher;

use std::rc::Rc;

use serde::Serialize;

pub use live::Live;
pub(crate) use registers::{Mark, Registers};
pub use story::Story;
pub(crate) use story::Teller;
pub(crate) use watcher::Watcher;

use diagram::{Diagram, Spotlight};
use stack::Stack;

/// The state after one step, as the views show it.
#[derive(Serialize)]
pub struct Scene {
    pub(crate) step: u64,
    pub(crate) depth: usize,
    pub(crate) rule: &'static str,
    pub(crate) sentence: String,
    pub(crate) registers: Registers,
    pub(crate) mark: Option<Mark>,
    pub(crate) stack: Stack,
    pub(crate) diagram: Rc<Diagram>,
    pub(crate) spotlight: Spotlight,
    /// The end of the earlier output, and what this step wrote.
    pub(crate) output: (String, String),
}

/// The most bytes of output that are shown.
const OUTPUT_BYTES: usize = 1 << 14;

/// As much of the end of `output` as is shown.
pub(crate) fn output_tail(output: &str) -> &str {
    &output[output.floor_char_boundary(output.len().saturating_sub(OUTPUT_BYTES))..]
}
