//! Errors, places and output, as the page takes them.

use cinq::{Error, Location, Output, Stream};
use serde::Serialize;
use serde_json::{Value, json};

/// The most bytes of output in one message to the page, which itself keeps only the end.
const MOST_OUTPUT: usize = 100_000;

/// A stretch of a file, counted in UTF-16 units as JavaScript's strings are.
#[derive(Serialize)]
pub struct Place {
    file: String,
    from: usize,
    to: usize,
}

impl Place {
    pub fn of(location: &Location) -> Place {
        let (source, range) = (location.source(), location.range());
        let units = |end| source[..source.floor_char_boundary(end)].encode_utf16().count();
        Place { file: location.file().into(), from: units(range.start), to: units(range.end) }
    }
}

/// An error with the report that the terminal would print.
pub fn trouble(error: &Error) -> Value {
    json!({
        "kind": error.kind().name(),
        "message": error.message(),
        "help": error.help(),
        "report": error.report(false),
        "place": error.location().map(Place::of),
    })
}

/// Output that the page has yet to be sent.
#[derive(Default)]
pub struct Console {
    pieces: Vec<(&'static str, String)>,
    is_mid_line: bool,
}

impl Console {
    /// With `fresh_values`, a top-level value starts a line of its own.
    pub fn add(&mut self, outputs: &[Output], fresh_values: bool) {
        for output in outputs {
            let stream = match output.stream() {
                Stream::Stderr => "error",
                Stream::Values => "value",
                _ => "output",
            };
            if stream == "value" && fresh_values && self.is_mid_line {
                self.push(stream, "\n");
            }
            self.push(stream, output.text());
            self.is_mid_line = !output.text().ends_with('\n');
        }
    }

    /// Notes that the visitor has typed a line, which the page shows among the output.
    pub fn end_line(&mut self) {
        self.is_mid_line = false;
    }

    /// Takes the end of what has been written, and says whether there was more before it.
    pub fn take(&mut self) -> Option<Value> {
        let (mut room, mut kept, mut is_cut) = (MOST_OUTPUT, Vec::new(), false);
        for (stream, text) in std::mem::take(&mut self.pieces).into_iter().rev() {
            let start = text.ceil_char_boundary(text.len().saturating_sub(room));
            kept.push((stream, text[start..].to_owned()));
            is_cut = start > 0;
            if is_cut {
                break;
            }
            room -= text.len();
        }
        kept.reverse();
        (!kept.is_empty()).then(|| json!({"pieces": kept, "is_cut": is_cut}))
    }

    fn push(&mut self, stream: &'static str, text: &str) {
        match self.pieces.last_mut() {
            Some((last, earlier)) if *last == stream => earlier.push_str(text),
            _ => self.pieces.push((stream, text.into())),
        }
    }
}
