//! What is wrong with a program's text.

use crate::source::Span;

/// A fault found while reading, parsing or expanding.
#[derive(Clone, Debug)]
pub struct SyntaxError {
    /// The cause, in one sentence without a full stop.
    pub message: String,
    /// The place to underline.
    pub span: Span,
    /// The cure, when one is known.
    pub help: Option<String>,
}

impl SyntaxError {
    /// An error without a known cure.
    pub fn new(message: impl Into<String>, span: &Span) -> SyntaxError {
        SyntaxError { message: message.into(), span: span.clone(), help: None }
    }

    /// Adds the cure.
    pub fn with_help(self, help: impl Into<String>) -> SyntaxError {
        SyntaxError { help: Some(help.into()), ..self }
    }
}
