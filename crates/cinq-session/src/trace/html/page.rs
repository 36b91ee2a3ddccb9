//! Joining the template, style, script and data into one file.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::write::GzEncoder;
use serde::Serialize;

macro_rules! sources {
    ($($name:literal),* $(,)?) => {
        [$(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/page/", $name))),*]
    };
}

const FRAME: [&str; 2] = sources!["page.html", "page.css"];

/// Each module comes after those that it imports.
const MODULES: &[&str] = &sources![
    "dom.js",
    "run.js",
    "state.js",
    "print.js",
    "landmarks.js",
    "plot.js",
    "chart.js",
    "overview.js",
    "source.js",
    "registers.js",
    "stack.js",
    "output.js",
    "diagram/select.js",
    "diagram/layout.js",
    "diagram/traffic.js",
    "diagram/route.js",
    "diagram/draw.js",
    "controls.js",
    "main.js",
];

/// The most JSON in a page, before compression. A browser holds all of it at once.
pub const MAX_DATA_BYTES: usize = 128 << 20;

/// The run as JSON lines. The page holds them compressed and in Base64, whose alphabet can
/// neither close an element nor open a comment.
pub struct Data {
    lines: GzEncoder<Vec<u8>>,
    bytes: usize,
}

impl Data {
    pub fn new() -> Data {
        Data { lines: GzEncoder::new(Vec::new(), Compression::default()), bytes: 0 }
    }

    /// Adds a line.
    pub fn add(&mut self, line: &impl Serialize) -> io::Result<()> {
        self.add_json(serde_json::to_vec(line)?)
    }

    /// Adds a line if the page has room for it, and says whether it had.
    pub fn offer(&mut self, line: &impl Serialize) -> io::Result<bool> {
        let json = serde_json::to_vec(line)?;
        if self.bytes + json.len() > MAX_DATA_BYTES {
            return Ok(false);
        }
        self.add_json(json).map(|()| true)
    }

    fn add_json(&mut self, mut json: Vec<u8>) -> io::Result<()> {
        json.push(b'\n');
        self.bytes += json.len();
        self.lines.write_all(&json)
    }
}

/// Writes the page around `data`.
pub fn write(data: Data, out: &mut dyn Write) -> io::Result<()> {
    let [template, style] = FRAME;
    let data = STANDARD.encode(data.lines.finish()?);
    let page = template.replace("/* style */", style).replace("/* script */", &script());
    out.write_all(page.replace("/* data */", &data).as_bytes())
}

/// The modules as one. They then share a scope, so they need no imports.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines());
    lines.filter(|line| !line.starts_with("import ")).flat_map(|line| [line, "\n"]).collect()
}
