//! Joining the template, styles and scripts into one file, around the data.

use std::io::{self, Write};

macro_rules! sources {
    ($($name:literal),* $(,)?) => {
        [$(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/page/", $name))),*]
    };
}

const TEMPLATE: [&str; 1] = sources!["recording/page.html"];

const STYLES: &[&str] =
    &sources!["viewer/theme.css", "viewer/viewer.css", "viewer/pictures.css", "recording/page.css"];

/// Each module comes after those that it imports.
const MODULES: &[&str] = &sources![
    "viewer/dom.js",
    "viewer/plot.js",
    "viewer/chart.js",
    "viewer/tabs.js",
    "viewer/controls.js",
    "viewer/source.js",
    "viewer/output.js",
    "viewer/process.js",
    "viewer/stack.js",
    "viewer/save.js",
    "viewer/canvas.js",
    "viewer/diagram/fold.js",
    "viewer/diagram/shapes.js",
    "viewer/diagram/layout.js",
    "viewer/diagram/route.js",
    "viewer/diagram/draw.js",
    "viewer/diagram/view.js",
    "viewer/calls/layout.js",
    "viewer/calls/view.js",
    "viewer/viewer.js",
    "recording/feed.js",
    "recording/overview.js",
    "recording/main.js",
];

fn halves() -> (&'static str, &'static str) {
    TEMPLATE[0].split_once("/* data */").unwrap_or_default()
}

/// Writes what comes before the data.
pub fn write_head(out: &mut dyn Write) -> io::Result<()> {
    out.write_all(halves().0.replace("/* style */", &STYLES.concat()).as_bytes())
}

/// Writes what comes after it.
pub fn write_tail(out: &mut dyn Write) -> io::Result<()> {
    out.write_all(halves().1.replace("/* script */", &script()).as_bytes())
}

/// The modules as one. They then share a scope, so they need no imports.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines());
    lines.filter(|line| !line.starts_with("import ")).flat_map(|line| [line, "\n"]).collect()
}
