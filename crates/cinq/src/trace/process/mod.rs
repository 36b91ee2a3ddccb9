//! The process view: the machine's state as the substitution model writes it.
//!
//! It obeys two laws. For a program without effects, every line is Scheme that has the run's value.
//! And what has been evaluated never comes back.
//!
//! | module | job |
//! |---|---|
//! | `tracer` | chooses the steps that get a line, and notices effects |
//! | `context` | keeps the text of CTX's frames from line to line, and joins it |
//! | `frames` | writes one frame as the text around a hole |
//! | `printer` | writes code and values as expressions, without capturing a name |
//! | `source` | says what an expression was written as |
//! | `names` | tells local procedures and variables apart |
//! | `fit` | shortens a line |

mod context;
mod fit;
mod frames;
mod names;
mod printer;
mod source;
mod tracer;

use std::fmt;

use cinq_machine::value::Value;

use crate::Machine;
use context::{Context, Focus};
use names::Names;
use printer::Printer;
pub use tracer::ProcessTracer;

/// The rest of a top-level form as one expression, such as `(* 3 (* 2 (fact 1)))`. It displays with
/// its note as a comment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProcessLine {
    text: String,
    note: Option<String>,
    starts_form: bool,
}

impl ProcessLine {
    /// The width of a line where nothing else sets one.
    pub const USUAL_WIDTH: usize = 200;

    fn new(text: String, cause: Option<String>) -> ProcessLine {
        let note = cause.map(|cause| format!("substitution is not exact from here on: {cause}"));
        ProcessLine { text, note, starts_form: false }
    }

    /// The expression. Work that Scheme cannot write in place, such as a call that `sort` makes,
    /// follows in a comment.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Why substitution stops being true at this line, as a sentence.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// Whether a [`ProcessTracer`] gave it as the first line of a top-level form.
    pub fn starts_form(&self) -> bool {
        self.starts_form
    }
}

impl fmt::Display for ProcessLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        self.note.iter().try_for_each(|note| write!(f, " ; {note}"))
    }
}

impl Machine {
    /// The present state as a line of the process view, in at most `width` columns. There is none
    /// between two top-level forms.
    ///
    /// The state does not say what a procedure such as `sort` was called with, so its arguments
    /// appear as `…`. A [`ProcessTracer`] knows them.
    ///
    /// ```
    /// let mut machine = cinq::Machine::load("(let ((x 2)) (+ x (* x 5)))")?;
    /// machine.run(3);
    /// assert_eq!(machine.process_line(80).unwrap().text(), "(+ 2 (* 2 5))");
    /// # Ok::<(), cinq::Error>(())
    /// ```
    pub fn process_line(&self, width: usize) -> Option<ProcessLine> {
        (self.core.label != cinq_machine::Label::NextForm)
            .then(|| Context::new(width).line(self, Focus::Registers))
            .map(|line| ProcessLine::new(line.text, line.caveat))
    }
}

/// The line for the call that the last step made, which found `depth` frames in CTX.
pub(super) fn line_of_call(machine: &Machine, depth: usize) -> String {
    Context::new(ProcessLine::USUAL_WIDTH).line(machine, Focus::Call { depth }).text
}

/// `value` as an expression, which may be cut short once it is longer than `width`.
pub(super) fn expression_for(machine: &Machine, value: Value, width: usize) -> String {
    Printer::print(&machine.core, &mut Names::default(), width, |printer| printer.value(value))
        .before
}
