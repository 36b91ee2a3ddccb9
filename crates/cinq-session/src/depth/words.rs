//! The wording and colour that the table and the chart share.

use cinq::Culprit;
use unicode_width::UnicodeWidthChar;

use crate::text::{self, harmless};

/// The most columns of a title.
const TITLE_WIDTH: usize = 60;

/// Colours text, or leaves it plain. Colour never carries a meaning of its own.
#[derive(Clone, Copy)]
pub struct Paint(bool);

/// The styles, as terminals number them.
#[derive(Clone, Copy)]
pub enum Ink {
    Bold = 1,
    Faint = 2,
    Green = 32,
    Yellow = 33,
    Cyan = 36,
}

impl Paint {
    /// One that colours only if `has_colour`.
    pub fn new(has_colour: bool) -> Paint {
        Paint(has_colour)
    }

    pub(crate) fn has_colour(self) -> bool {
        self.0
    }

    pub(crate) fn with(self, ink: Ink, text: &str) -> String {
        if self.0 { format!("\x1b[{}m{text}\x1b[0m", ink as u8) } else { text.to_owned() }
    }
}

/// Users' text on one short line.
pub fn title(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let (mut title, mut columns) = (String::new(), 0);
    for c in harmless(&line).chars() {
        columns += c.width().unwrap_or(0).max(1);
        if columns > TITLE_WIDTH {
            return title + "…";
        }
        // XML has no way to write these two.
        title.push(if matches!(c, '\u{fffe}' | '\u{ffff}') { '\u{fffd}' } else { c });
    }
    title
}

/// A number with its thousands marked, from five digits on.
pub fn grouped(number: impl ToString) -> String {
    let plain = number.to_string();
    if plain.trim_start_matches('-').len() > 4 { text::grouped(plain) } else { plain }
}

/// Two lines: the call that frames wait for, and the work that they have left to do.
pub fn blame(culprit: &Culprit, paint: Paint) -> String {
    let code = |text: &str| paint.with(Ink::Cyan, &harmless(text));
    let place = culprit.location().to_string();
    format!(
        "  {} at {} is the cause:\n  each time, {} waits on the stack for its result.\n",
        code(culprit.text()),
        harmless(&place),
        code(culprit.waiting()),
    )
}
