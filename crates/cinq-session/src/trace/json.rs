//! `jsonl` and `json`: the records of `docs/trace-format.md`, one a line in both.

use std::io::{self, Write};

use cinq::trace::Tracer;
use cinq::{Machine, Status};
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::Failure;
use super::writer::{Stop, Writer};
use crate::text::is_harmful;

/// What is written around the fields of the header and of the records.
pub struct Punctuation {
    after_header: &'static str,
    before_first: &'static str,
    before_others: &'static str,
    after_record: &'static str,
    before_end: &'static str,
}

pub const LINES: Punctuation = Punctuation {
    after_header: "}\n",
    before_first: "{",
    before_others: "{",
    after_record: "}\n",
    before_end: "{",
};

pub const DOCUMENT: Punctuation = Punctuation {
    after_header: ",\n\"steps\":[",
    before_first: "\n{",
    before_others: ",\n{",
    after_record: "}",
    before_end: "\n],\n",
};

pub struct Records<'m> {
    tracer: Tracer<'m>,
    punctuation: Punctuation,
    before_next: &'static str,
}

impl Records<'_> {
    pub fn new(machine: &mut Machine, punctuation: Punctuation) -> Records<'_> {
        Records { tracer: Tracer::new(machine), before_next: punctuation.before_first, punctuation }
    }
}

impl Writer for Records<'_> {
    fn machine(&mut self) -> &mut Machine {
        self.tracer.machine()
    }

    fn skip(&mut self, fuel: u64) -> Status {
        self.tracer.skip(fuel)
    }

    fn begin(&mut self, out: &mut dyn Write) -> Result<(), Failure> {
        Ok(self.tracer.begin_streamed().write("{", self.punctuation.after_header, out)?)
    }

    fn step(&mut self, out: &mut dyn Write) -> Result<(), Stop> {
        let mut fields = self.tracer.step_streamed()?;
        let before = std::mem::replace(&mut self.before_next, self.punctuation.before_others);
        Ok(fields.write(before, self.punctuation.after_record, out)?)
    }

    fn end(self: Box<Self>, status: &Status, out: &mut dyn Write) -> io::Result<Vec<String>> {
        let end = encode(&self.tracer.end(status))?;
        writeln!(out, "{}\"end\":{end}}}", self.punctuation.before_end).map(|()| Vec::new())
    }
}

/// `value` as one line of JSON that is safe to show on a terminal.
pub fn encode(value: &impl Serialize) -> io::Result<String> {
    let mut bytes = Vec::with_capacity(256);
    value.serialize(&mut Serializer::with_formatter(&mut bytes, Harmless))?;
    String::from_utf8(bytes).map_err(io::Error::other)
}

/// JSON itself escapes only the controls below a space.
struct Harmless;

impl Formatter for Harmless {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if text.is_ascii() && !text.contains('\x7f') {
            return out.write_all(text.as_bytes());
        }
        text.chars().try_for_each(|c| {
            if is_harmful(c) {
                write!(out, "\\u{:04x}", u32::from(c))
            } else {
                out.write_all(c.encode_utf8(&mut [0; 4]).as_bytes())
            }
        })
    }
}
