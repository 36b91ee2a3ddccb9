//! What the program has written, until the host takes it.

use crate::print::Style;

/// Where a piece of text is meant to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    /// The program's standard output.
    Out,
    /// The program's standard error.
    Error,
    /// A top-level value, which the machine printed and not the program.
    Value,
}

/// Text waiting for the host.
#[derive(Clone, Default)]
pub struct Output {
    /// How to print each top-level value, if at all.
    pub values: Option<Style>,
    /// Whether the host wants even the shortest text soon.
    pub is_awaited: bool,
    /// Whether standard output has a line that is begun and not ended.
    pub(crate) mid_line: bool,
    pieces: Vec<(Channel, String)>,
    bytes: usize,
}

impl Output {
    /// Adds text.
    pub fn write(&mut self, channel: Channel, text: &str) {
        self.bytes += text.len();
        if channel != Channel::Error && !text.is_empty() {
            self.mid_line = !text.ends_with('\n');
        }
        match self.pieces.last_mut() {
            Some((last, piece)) if *last == channel => piece.push_str(text),
            _ if text.is_empty() => {}
            _ => self.pieces.push((channel, text.to_owned())),
        }
    }

    /// Removes everything written so far.
    #[inline]
    pub fn take(&mut self) -> Vec<(Channel, String)> {
        self.bytes = 0;
        std::mem::take(&mut self.pieces)
    }

    /// Whether there is nothing to take.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes == 0
    }

    /// Whether a run should return so that the host can take the text.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.bytes > 0 && (self.is_awaited || self.bytes >= 32 << 10)
    }
}
