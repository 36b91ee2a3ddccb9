//! A snapshot as JSON text: one entry a line going out, and a named cause for what cannot come in.

use std::fmt;
use std::io::{self, Write};

use cinq_syntax::decode::decode;
use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserializer, Serialize};
use serde_json::ser::Formatter;

use super::format::{NAME, Snapshot, VERSION};

pub(super) fn write(snapshot: &Snapshot, mut writer: impl Write) -> io::Result<()> {
    let layout = Layout::default();
    snapshot.serialize(&mut serde_json::Serializer::with_formatter(&mut writer, layout))?;
    writer.write_all(b"\n")
}

/// Gives a line to each field of the snapshot and to each entry of a field.
#[derive(Default)]
struct Layout {
    /// How many brackets are open.
    depth: usize,
    /// Whether the innermost of them has had nothing in it.
    empty: bool,
    /// Whether this is the field `expander`, whose tables lie one level deeper than the others.
    in_expander: bool,
}

impl Layout {
    fn breaks_lines(&self) -> bool {
        self.depth <= 2 + usize::from(self.in_expander)
    }

    fn new_line<W: Write + ?Sized>(writer: &mut W, depth: usize) -> io::Result<()> {
        writer.write_all(&b"\n      "[..1 + 2 * depth])
    }

    fn open<W: Write + ?Sized>(&mut self, writer: &mut W, bracket: &[u8]) -> io::Result<()> {
        (self.depth, self.empty) = (self.depth + 1, true);
        writer.write_all(bracket)
    }

    fn close<W: Write + ?Sized>(&mut self, writer: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.breaks_lines() && !self.empty {
            Layout::new_line(writer, self.depth - 1)?;
        }
        (self.depth, self.empty) = (self.depth - 1, false);
        writer.write_all(bracket)
    }

    fn separate<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        if !std::mem::take(&mut self.empty) {
            writer.write_all(b",")?;
        }
        if self.breaks_lines() { Layout::new_line(writer, self.depth) } else { Ok(()) }
    }
}

impl Formatter for Layout {
    fn begin_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open(writer, b"[")
    }

    fn end_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.close(writer, b"]")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, writer: &mut W, _: bool) -> io::Result<()> {
        self.separate(writer)
    }

    fn begin_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open(writer, b"{")
    }

    fn end_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.close(writer, b"}")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, writer: &mut W, _: bool) -> io::Result<()> {
        self.separate(writer)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(if self.breaks_lines() { b": " } else { b":" })
    }

    /// Escapes all but ASCII, so that no editor's choice of encoding can change a string.
    fn write_string_fragment<W>(&mut self, writer: &mut W, text: &str) -> io::Result<()>
    where
        W: Write + ?Sized,
    {
        if self.depth == 1 {
            self.in_expander = text == "expander";
        }
        if text.bytes().all(|byte| byte < 0x7f) {
            return writer.write_all(text.as_bytes());
        }
        text.encode_utf16().try_for_each(|unit| match unit {
            0..0x7f => writer.write_all(&[unit as u8]),
            _ => write!(writer, "\\u{unit:04x}"),
        })
    }
}

/// Whether `bytes` start as a JSON object with a key does, which no program does.
pub fn looks_like_json(bytes: &[u8]) -> bool {
    // Byte-order marks, no-break spaces and the zeros of UTF-16 are all passed over.
    let mut visible = bytes.iter().filter(|byte| byte.is_ascii_graphic());
    visible.next() == Some(&b'{') && visible.next() == Some(&b'"')
}

pub(super) fn read(bytes: &[u8]) -> Result<Snapshot, String> {
    // A file as it was written needs no decoding, and so no copy.
    match serde_json::from_slice::<Snapshot>(bytes) {
        Ok(snapshot) if snapshot.format == NAME && snapshot.version == VERSION => Ok(snapshot),
        _ => read_edited(&with_plain_spaces(&decode(bytes, None)?)),
    }
}

fn read_edited(text: &str) -> Result<Snapshot, String> {
    let mut header = Header::default();
    let scanned = serde_json::Deserializer::from_str(text).deserialize_map(&mut header);
    let ends_early = scanned.is_err_and(|error| error.is_eof());
    match (header.format.as_deref(), header.version) {
        (Some(NAME), Some(newer)) if newer > VERSION => Err(format!(
            "it has version {newer} of the format, and this cinq reads version {VERSION}: \
             resume it with a newer release"
        )),
        (Some(NAME), Some(0)) => Err("the format has no version 0".into()),
        (Some("cinq-trace"), _) => {
            Err("it is a trace, which records a run and cannot be resumed".into())
        }
        (None, _) if text.trim().is_empty() => Err("it is empty".into()),
        (None | Some(NAME), _) if ends_early => {
            Err("it is truncated: the text ends before the snapshot does".into())
        }
        (Some(NAME), _) => serde_json::from_str(text).map_err(|error| error.to_string()),
        _ => Err(format!("it is not a snapshot, which is JSON with \"format\": \"{NAME}\"")),
    }
}

/// What a file says that it is, as far as it can be read.
#[derive(Default)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

impl<'de> Visitor<'de> for &mut Header {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "format" => self.format = Some(map.next_value()?),
                "version" => self.version = Some(map.next_value()?),
                _ => _ = map.next_value::<IgnoredAny>()?,
            }
        }
        Ok(())
    }
}

/// `text` with a space for each no-break space outside its strings.
fn with_plain_spaces(text: &str) -> String {
    let (mut quoted, mut escaped) = (false, false);
    let plain = |c: char| {
        quoted ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        if !quoted && c.is_whitespace() && c != '\n' { ' ' } else { c }
    };
    text.chars().map(plain).collect()
}

/// A message that may quote the file, made short and safe to show. Its end says where.
pub(super) fn tidy(message: &str) -> String {
    const KEPT: usize = 120;
    let length = message.chars().count();
    let shown = message.chars().enumerate().filter_map(|(index, c)| match index {
        KEPT if length > 2 * KEPT => Some('…'),
        _ if index > KEPT && index + KEPT < length => None,
        _ => Some(if c.is_control() { char::REPLACEMENT_CHARACTER } else { c }),
    });
    shown.collect()
}
