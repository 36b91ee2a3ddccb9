//! Expressions, and their places in the source.

use std::fmt;
use std::ops::Range;

use cinq_machine::code::{Kind, NodeId};
use cinq_machine::print::cut;
use cinq_syntax::reader::one_line;
use cinq_syntax::source::Span;

use crate::Machine;

/// An expression. It displays as the user wrote it, on one line.
#[derive(Clone, Copy)]
pub struct Expr<'m> {
    pub(crate) machine: &'m Machine,
    pub(crate) node: NodeId,
}

impl<'m> Expr<'m> {
    /// Its text on one line, in at most `width` characters.
    pub fn abbreviated(&self, width: usize) -> String {
        cut(self.enclosed(one_line(head(self.span().text(), width))), width)
    }

    /// Where it was written.
    pub fn location(&self) -> Location {
        Location(self.span().clone())
    }

    /// The name of a `lambda` that was defined under one.
    pub fn name(&self) -> Option<&'m str> {
        self.machine.core.lambda_name(self.node)
    }

    /// The library procedure that it is part of, or `None` if the user wrote it.
    pub fn library_procedure(&self) -> Option<&'m str> {
        let node = &self.machine.core.code[self.node];
        let name = self.machine.expr(node.root).name().unwrap_or("the library");
        // A private `%map/1` is a part of `map`.
        let part_of = name.strip_prefix('%').and_then(|private| private.split('/').next());
        node.library.then(|| part_of.unwrap_or(name))
    }

    /// The program's own macro whose use this is, or whose template made it. Such an expression
    /// displays as the whole use.
    pub fn macro_name(&self) -> Option<&'m str> {
        let (core, span) = (&self.machine.core, self.span());
        let (node, name) = (&core.code[self.node], head_word(span.text())?);
        let is_plain_call = matches!(node.kind, Kind::Application)
            && self.machine.expr(node.first).span().text() == name;
        if node.library || is_plain_call || self.is_body() || !core.is_scheme() {
            return None;
        }
        // The expander forgets a local macro, but its definition is in the same top-level form.
        let is_local = || {
            let form = core.code.detail(node.root).span.text();
            form.match_indices("-syntax").any(|(at, _)| {
                let mut words = form[at..].split(|c: char| c.is_whitespace() || "()[]".contains(c));
                words.by_ref().skip(1).find(|word| !word.is_empty()) == Some(name)
            })
        };
        (core.program.expander.has_macro(name) || is_local()).then_some(name)
    }

    /// Whether it is a body of several forms, which has no parentheses of its own. Only then does
    /// one of its parts start or end where it does.
    pub(crate) fn is_body(&self) -> bool {
        let (code, whole) = (&self.machine.core.code, self.span());
        let is_sequence = |node: NodeId| {
            matches!(code[node].kind, Kind::Begin | Kind::Letrec)
                && code.detail(node).span == *whole
        };
        let is_at_edge = |part| {
            let span = &code.detail(part).span;
            whole.contains(span) && (span.start == whole.start) != (span.end == whole.end)
        };
        let sequences = std::iter::successors(Some(self.node), |&node| code.children(node).last());
        sequences
            .take(2)
            .take_while(|&node| is_sequence(node))
            .any(|node| code.children(node).any(is_at_edge))
    }

    /// Its `text`, with the `begin` that a body leaves out.
    fn enclosed(&self, text: String) -> String {
        if self.is_body() { format!("(begin {text})") } else { text }
    }

    pub(crate) fn span(&self) -> &'m Span {
        &self.machine.core.code.detail(self.node).span
    }

    /// Its text with `hole` shown as □ and each of `done` replaced, in about `width` characters.
    pub(crate) fn around(&self, done: &[(&Span, String)], hole: &Span, width: usize) -> String {
        let whole = self.span();
        if !whole.contains(hole) || whole == hole {
            return self.abbreviated(width);
        }
        let slice = |start: u32, end: u32| {
            whole.source.text.get(start as usize..end as usize).unwrap_or("")
        };
        // The text from `at` to the last of `done` that lies before `end`, and where that ends.
        let replaced = |mut at: u32, end: u32| {
            let mut text = String::new();
            for (span, value) in done {
                if whole.contains(span)
                    && at <= span.start
                    && span.end <= end
                    && text.len() < 64 * width
                {
                    text += slice(at, span.start);
                    text += value;
                    at = span.end;
                }
            }
            (text, at)
        };
        let (before, at) = replaced(whole.start, hole.start);
        let before = before + slice(at, hole.start);
        let before = if before.len() > 64 * width {
            format!(
                "{} … □",
                cut(one_line(head(&before, width / 2)), width / 2).trim_end_matches('…')
            )
        } else {
            shorten_middle(&one_line(&(before + "□")), width * 2 / 3)
        };
        let (after, at) = replaced(hole.end, whole.end);
        let after = after + head(slice(at, whole.end), width);
        let after = one_line(&format!("□{}", head(&after, width)));
        cut(self.enclosed(before + after.trim_start_matches('□')), width)
    }
}

/// The name that follows the opening parenthesis of `text`, if it starts with the two.
pub(crate) fn head_word(text: &str) -> Option<&str> {
    let inside = text.strip_prefix(['(', '['])?.trim_start();
    inside
        .split(|c: char| c.is_whitespace() || "()[]".contains(c))
        .next()
        .filter(|word| !word.is_empty())
}

/// Enough of `text` to fill `width` columns once its comments and indentation are gone.
fn head(text: &str, width: usize) -> &str {
    &text[..text.floor_char_boundary(width.saturating_mul(32))]
}

fn shorten_middle(text: &str, width: usize) -> String {
    let chars: Vec<char> = text.chars().collect();
    if chars.len() <= width {
        return text.to_owned();
    }
    let (start, end) = (&chars[..width / 2], &chars[chars.len() - width.div_ceil(2)..]);
    format!("{}…{}", String::from_iter(start), String::from_iter(end))
}

impl fmt::Display for Expr<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.enclosed(one_line(self.span().text())))
    }
}

/// A stretch of source text. It displays as `file:line:column`.
#[derive(Clone, Debug, PartialEq)]
pub struct Location(pub(crate) Span);

impl Location {
    /// The name of the file, or a description such as `<eval>`.
    pub fn file(&self) -> &str {
        &self.0.source.name
    }

    /// The line on which it starts, counted from 1.
    pub fn line(&self) -> usize {
        self.0.line_and_column().0
    }

    /// The column at which it starts, in characters counted from 1.
    pub fn column(&self) -> usize {
        self.0.line_and_column().1
    }

    /// The whole text of the file.
    pub fn source(&self) -> &str {
        &self.0.source.text
    }

    /// Its bytes in [`Location::source`].
    pub fn range(&self) -> Range<usize> {
        self.0.start as usize..self.0.end as usize
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.0.line_and_column();
        write!(f, "{}:{line}:{column}", self.file())
    }
}
