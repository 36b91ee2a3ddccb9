//! An error as a person reads it.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Error;
use crate::trace::is_harmful;

/// A longer expression is underlined on its first line only.
const MOST_LINES: usize = 3;

/// A longer underline is cut short.
const MOST_BYTES: usize = 400;

impl Error {
    /// The message, the source underlined, the cure and the waiting frames, on several lines. The
    /// program's control characters are made harmless, so only `colour` can drive a terminal.
    pub fn report(&self, colour: bool) -> String {
        let mut group = Group::with_title(Level::ERROR.primary_title(harmless(self.message())));
        if let Some(location) = self.location() {
            let (source, range) = (location.source(), location.range());
            let text = source.get(range.clone()).unwrap_or("");
            let text = if text.lines().count() > MOST_LINES {
                text.lines().next().unwrap_or("")
            } else {
                text
            };
            let start = source.floor_char_boundary(range.start);
            let underline =
                AnnotationKind::Primary.span(start..start + text.floor_char_boundary(MOST_BYTES));
            group = group.element(
                Snippet::source(source).path(harmless(location.file())).annotation(underline),
            );
        }
        if let Some(help) = self.help() {
            group = group.element(Level::HELP.message(harmless(help)));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let mut report = renderer.render(&[group]);
        report.retain(|c| !('\u{80}'..='\u{9f}').contains(&c));
        if !self.0.backtrace.is_empty() {
            report += "\nwaiting, innermost first:";
            self.0.backtrace.iter().for_each(|line| report += &format!("\n  {}", harmless(line)));
        }
        report + "\n"
    }
}

/// Unlike a line of a view, a report keeps its line ends and tabs.
fn harmless(text: &str) -> String {
    let is_safe = |c: char| !is_harmful(c) || c == '\n' || c == '\t';
    text.chars().map(|c| if is_safe(c) { c } else { char::REPLACEMENT_CHARACTER }).collect()
}
