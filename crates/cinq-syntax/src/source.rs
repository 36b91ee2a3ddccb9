//! Program text, and places in it.

use std::sync::Arc;

/// The text of one file, `-e` argument, `eval` call or library definition.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Source {
    /// The path as the user gave it, or a description such as `<eval>`.
    pub name: String,
    /// Decoded text whose lines end in `\n`.
    pub text: String,
}

impl Source {
    /// Wraps text for sharing between spans.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Source> {
        Arc::new(Source { name: name.into(), text: text.into() })
    }
}

/// A range of bytes in a source. It keeps the source alive, so the text of dead code is freed.
#[derive(Clone)]
pub struct Span {
    /// The text that the offsets point into.
    pub source: Arc<Source>,
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// The text covered, or nothing if the offsets are not character boundaries.
    pub fn text(&self) -> &str {
        self.source.text.get(self.start as usize..self.end as usize).unwrap_or("")
    }

    /// The line and the column in characters at which the span starts, counted from 1.
    pub fn line_and_column(&self) -> (usize, usize) {
        let before = self.source.text.get(..self.start as usize).unwrap_or("");
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
    }

    /// Whether `inner` lies within this span, in the same source.
    pub fn contains(&self, inner: &Span) -> bool {
        Arc::ptr_eq(&self.source, &inner.source)
            && self.start <= inner.start
            && inner.end <= self.end
    }
}

impl PartialEq for Span {
    fn eq(&self, other: &Span) -> bool {
        self.contains(other) && other.contains(self)
    }
}

impl std::fmt::Debug for Span {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}[{}..{}]", self.source.name, self.start, self.end)
    }
}
