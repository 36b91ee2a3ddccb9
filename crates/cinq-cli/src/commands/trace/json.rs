//! `jsonl` and `json`: the records of `docs/trace-format.md`, one a line in both.

use std::io::{self, Write};

use cinq::Machine;
use cinq::trace::Tracer;
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::Tracing;
use crate::failure::Outcome;
use crate::terminal;

pub fn write_lines(machine: &mut Machine, tracing: &mut Tracing) -> Outcome {
    let mut tracer = Tracer::new(machine);
    tracing.skip(&mut tracer);
    writeln!(tracing.out, "{}", encode(&tracer.begin())?)?;
    while let Some(record) = tracing.next(&mut tracer)? {
        writeln!(tracing.out, "{}", encode(&record)?)?;
    }
    let end = encode(&tracer.end(tracing.status()))?;
    Ok(writeln!(tracing.out, "{{\"end\":{end}}}")?)
}

pub fn write_document(machine: &mut Machine, tracing: &mut Tracing) -> Outcome {
    let mut tracer = Tracer::new(machine);
    tracing.skip(&mut tracer);
    let header = encode(&tracer.begin())?;
    write!(tracing.out, "{},\n\"steps\":[", header.strip_suffix('}').unwrap_or(&header))?;
    let mut separator = "";
    while let Some(record) = tracing.next(&mut tracer)? {
        write!(tracing.out, "{separator}\n{}", encode(&record)?)?;
        separator = ",";
    }
    let end = encode(&tracer.end(tracing.status()))?;
    Ok(writeln!(tracing.out, "\n],\n\"end\":{end}}}")?)
}

/// `value` as one line of JSON that is safe to show on a terminal.
pub fn encode(value: &impl Serialize) -> Outcome<String> {
    let mut bytes = Vec::with_capacity(256);
    value.serialize(&mut Serializer::with_formatter(&mut bytes, Harmless))?;
    Ok(String::from_utf8(bytes).map_err(io::Error::other)?)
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
            let mut buffer = [0; 4];
            let plain = &*c.encode_utf8(&mut buffer);
            if terminal::harmless(plain) == plain {
                out.write_all(plain.as_bytes())
            } else {
                write!(out, "\\u{:04x}", u32::from(c))
            }
        })
    }
}
