//! Fitting the table's rows into the width of a terminal.

use std::io;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::text::harmless;

/// The columns that the registers take in a wide table. Without a bound they take more if need be.
const REGISTERS_WIDTH: usize = 52;

/// A narrower table leaves out the labels, which follow from the rules.
const LEAST_WIDTH_FOR_LABELS: usize = 132;

/// What a row shows of the machine, as text that is harmless already.
pub struct State {
    pub registers: Vec<String>,
    /// The top frames of CTX.
    pub frames: Vec<String>,
    pub depth: usize,
}

pub struct Layout {
    width: Option<usize>,
}

impl Layout {
    pub fn new(width: Option<usize>) -> Layout {
        Layout { width }
    }

    pub fn heading(&self) -> String {
        self.join(self.margin("step", "label", "rule"), |_| "registers".into(), |_| "CTX".into())
    }

    pub fn row(&self, step: &str, label: &str, rule: &str, state: &State) -> String {
        let margin = self.margin(step, label, rule);
        self.join(margin, |room| registers(&state.registers, room), |room| ctx(state, room))
    }

    /// Gives `write` the rows that show what the program wrote. None of that is left out.
    pub fn output(
        &self,
        text: &str,
        mut write: impl FnMut(&str) -> io::Result<()>,
    ) -> io::Result<()> {
        let (mut margin, quoted) =
            (self.margin("", "", "output"), format!("\"{}\"", harmless(text)));
        let room = self.width.map_or(usize::MAX, |width| width.saturating_sub(margin.len()).max(2));
        let mut rest = &quoted[..];
        while !rest.is_empty() {
            let piece = start_of(rest, room);
            write(&self.clip(margin + piece))?;
            (margin, rest) = (self.margin("", "", ""), &rest[piece.len()..]);
        }
        Ok(())
    }

    fn margin(&self, step: &str, label: &str, rule: &str) -> String {
        if self.width.is_none_or(|width| width >= LEAST_WIDTH_FOR_LABELS) {
            return format!("{step:>9}  {label:<13}  {rule:<12}  ");
        }
        // The last row has a label and no rule.
        format!("{step:>5} {:<12} ", if rule.is_empty() { label } else { rule })
    }

    /// A row whose last two columns are made for the room that they are given.
    fn join(
        &self,
        margin: String,
        registers: impl FnOnce(usize) -> String,
        ctx: impl FnOnce(usize) -> String,
    ) -> String {
        let (column, registers, ctx) = match self.width {
            None => (REGISTERS_WIDTH, registers(usize::MAX), ctx(usize::MAX)),
            Some(width) => {
                let room = width.saturating_sub(margin.len() + 2);
                let column = (room * 3 / 5).min(REGISTERS_WIDTH);
                (column, registers(column), ctx(room - column))
            }
        };
        let padding = column.saturating_sub(registers.width());
        self.clip(format!("{margin}{registers}{:padding$}  {ctx}", ""))
    }

    fn clip(&self, row: String) -> String {
        match self.width {
            Some(width) => shortened(&row, width),
            None => row,
        }
    }
}

/// The registers in `room` columns. The longest are shortened first.
fn registers(texts: &[String], room: usize) -> String {
    let room = room.saturating_sub(2 * texts.len().saturating_sub(1));
    let total = |most: usize| texts.iter().map(|text| text.width().min(most)).sum::<usize>();
    let longest = texts.iter().map(|text| text.width()).max().unwrap_or(0);
    let most = (0..=longest).rfind(|&most| total(most) <= room).unwrap_or(0);
    texts.iter().map(|text| shortened(text, most)).collect::<Vec<_>>().join("  ")
}

/// As many of the top frames as fit in `room` columns, and a count of the others.
fn ctx(state: &State, room: usize) -> String {
    let State { frames, depth, .. } = state;
    let list = |shown: &[String]| {
        let more = (*depth > shown.len()).then(|| format!("… {} more", depth - shown.len()));
        format!("({})", shown.iter().cloned().chain(more).collect::<Vec<_>>().join(" "))
    };
    let mut lists = (1..=frames.len()).rev().map(|count| list(&frames[..count]));
    lists.find(|list| list.width() <= room).unwrap_or_else(|| {
        let more = if *depth > 1 { format!(" +{}", depth - 1) } else { String::new() };
        let top = frames.first().map(|top| shortened(top, room.saturating_sub(more.len() + 2)));
        format!("({}{more})", top.unwrap_or_default())
    })
}

/// `text` in at most `room` columns, ending in an ellipsis if any had to go.
fn shortened(text: &str, room: usize) -> String {
    match room {
        _ if text.width() <= room => text.to_owned(),
        0 => String::new(),
        _ => format!("{}…", start_of(text, room - 1)),
    }
}

/// The longest start of `text` that takes at most `room` columns.
fn start_of(text: &str, room: usize) -> &str {
    let mut taken = 0;
    let beyond = text.char_indices().find(|(_, c)| {
        taken += c.width().unwrap_or(0);
        taken > room
    });
    &text[..beyond.map_or(text.len(), |(at, _)| at)]
}
