//! Standard output and standard error. Nothing here panics when they are closed, as `println!`
//! and `eprintln!` do.

mod printer;
mod progress;

use std::io::{self, BufWriter, IsTerminal, Write};

use cinq::Error;
use cinq_session::ending::limit_option;
use cinq_session::text::harmless;
use serde::Serialize;

pub use printer::{BoundedErrors, Printer};
pub use progress::Progress;

use crate::failure::Outcome;

/// Buffered standard output. Write with `?` and end with `flush()?`: a closed pipe then ends the
/// command quietly.
pub fn stdout() -> BufWriter<io::Stdout> {
    BufWriter::with_capacity(1 << 16, io::stdout())
}

/// Writes `text` to standard output at once.
pub fn print(text: &str) -> Outcome {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    Ok(out.flush()?)
}

/// Writes `value` to standard output at once, as one line of JSON.
pub fn print_json(value: &impl Serialize) -> Outcome {
    let mut out = stdout();
    serde_json::to_writer(&mut out, value)?;
    writeln!(out)?;
    Ok(out.flush()?)
}

/// Writes `text` to standard error as it is. If that fails, there is nobody left to tell.
pub fn print_error(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Writes one line to standard error, made [`harmless`].
pub fn note(line: &str) {
    print_error(&format!("{}\n", harmless(line)));
}

/// Explains `error` on standard error. For a limit it also names the option that raises it.
pub fn report(error: &Error) {
    print_error(&error.report(has_colour(&io::stderr())));
    if let Some(option) = limit_option(error.kind()) {
        note(&format!("{option} raises this limit"));
    }
}

/// Whether `stream` is a terminal on which the user wants colour.
pub fn has_colour(stream: &impl IsTerminal) -> bool {
    let declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    stream.is_terminal() && !declined && !is_dumb()
}

/// How many columns the terminal has, if there is one.
pub fn width() -> Option<usize> {
    let (columns, _) = ratatui::crossterm::terminal::size().ok()?;
    (columns > 0).then_some(columns.into())
}

/// Whether the terminal cannot move its cursor.
pub fn is_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|name| name == "dumb")
}
