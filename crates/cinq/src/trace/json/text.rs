//! The pieces of JSON: names, numbers and strings, gathered in a buffer of bounded size.

use std::io::{self, Write};

/// The buffer is passed on once it holds this many bytes.
const FULL: usize = 1 << 15;

/// Whether a byte can start a character that must be escaped.
const MAY_NEED_ESCAPE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 256 {
        table[byte] = matches!(byte as u8, ..0x20 | b'"' | b'\\' | 0x7f | 0xc2 | 0xe2);
        byte += 1;
    }
    table
};

/// Whether `c` could drive a terminal, end a line or change the direction of the text after it.
pub fn is_harmful(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// JSON on its way to `out`. After a failed write the rest is dropped, and [`Json::end`] says why.
pub(super) struct Json<'a> {
    buffer: &'a mut Vec<u8>,
    out: &'a mut dyn Write,
    outcome: io::Result<()>,
}

impl<'a> Json<'a> {
    pub fn new(buffer: &'a mut Vec<u8>, out: &'a mut dyn Write) -> Json<'a> {
        Json { buffer, out, outcome: Ok(()) }
    }

    /// Adds text that is JSON already.
    #[inline(always)]
    pub fn raw(&mut self, text: &str) -> &mut Self {
        self.buffer.extend_from_slice(text.as_bytes());
        self
    }

    /// Adds `before`, which ends in a field's name, and a number.
    #[inline(always)]
    pub fn number(&mut self, before: &str, number: impl itoa::Integer + TryInto<u8>) -> &mut Self {
        self.raw(before);
        // Most are small, and a copy whose length is fixed needs no call.
        match number.try_into() {
            Ok(n @ ..10) => self.buffer.push(b'0' + n),
            Ok(n @ ..100) => self.buffer.extend_from_slice(&[b'0' + n / 10, b'0' + n % 10]),
            _ => _ = self.raw(itoa::Buffer::new().format(number)),
        }
        self
    }

    /// Like [`Json::number`], for a field that may be left out.
    #[inline(always)]
    pub fn optional(&mut self, before: &str, number: Option<u64>) -> &mut Self {
        if let Some(number) = number { self.number(before, number) } else { self }
    }

    /// Adds `before`, and one of our own names, which need no escapes.
    #[inline(always)]
    pub fn word(&mut self, before: &str, word: &'static str) -> &mut Self {
        self.raw(before).raw("\"").raw(word).raw("\"")
    }

    /// Adds `before`, and a string that is safe to show on a terminal.
    #[inline(always)]
    pub fn string(&mut self, before: &str, text: &str) -> &mut Self {
        self.raw(before).raw("\"").escaped(text);
        self.raw("\"")
    }

    fn escaped(&mut self, mut text: &str) {
        loop {
            let piece = &text.as_bytes()[..text.floor_char_boundary(FULL)];
            let plain = piece.iter().position(|&byte| MAY_NEED_ESCAPE[usize::from(byte)]);
            let (plain, rest) = text.split_at(plain.unwrap_or(piece.len()));
            self.raw(plain);
            let Some(c) = rest.chars().next() else { return };
            match c {
                '"' => self.raw("\\\""),
                '\\' => self.raw("\\\\"),
                '\n' => self.raw("\\n"),
                '\t' => self.raw("\\t"),
                '\r' => self.raw("\\r"),
                '\x08' => self.raw("\\b"),
                '\x0c' => self.raw("\\f"),
                _ if is_harmful(c) => self.raw(&format!("\\u{:04x}", u32::from(c))),
                _ => self.raw(&rest[..c.len_utf8()]),
            };
            text = &rest[c.len_utf8()..];
            if !self.goes_on() {
                return;
            }
        }
    }

    /// Passes the buffer on if it is full, and says whether all has been written so far.
    #[inline]
    pub fn goes_on(&mut self) -> bool {
        if self.buffer.len() >= FULL {
            self.pass_on();
        }
        self.outcome.is_ok()
    }

    pub fn end(mut self) -> io::Result<()> {
        self.pass_on();
        self.outcome
    }

    fn pass_on(&mut self) {
        if self.outcome.is_ok() {
            self.outcome = self.out.write_all(self.buffer);
        }
        self.buffer.clear();
    }
}
