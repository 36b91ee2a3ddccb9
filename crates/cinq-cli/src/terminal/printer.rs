//! Passing a program's output on to the real streams.

use std::io::{self, IsTerminal};

use cinq::{Machine, Output, Stream};

use crate::failure::Outcome;

/// Writes what a machine has produced, and knows whether that left a line unfinished.
#[derive(Default)]
pub struct Printer {
    /// Whether a top-level value starts a line of its own.
    fresh_values: bool,
    mid_line: bool,
}

impl Printer {
    /// With `fresh_values`, a top-level value never follows other output on its line.
    pub fn new(fresh_values: bool) -> Printer {
        Printer { fresh_values, mid_line: false }
    }

    /// Takes the machine's output and writes it at once.
    pub fn print(&mut self, machine: &mut Machine) -> Outcome {
        self.write(&machine.take_output())
    }

    /// Writes output that has been taken already.
    pub fn write(&mut self, outputs: &[Output]) -> Outcome {
        for output in outputs {
            match output.stream() {
                Stream::Stderr => super::print_error(output.text()),
                stream => {
                    if stream == Stream::Values && self.fresh_values {
                        self.end_line()?;
                    }
                    super::print(output.text())?;
                    self.mid_line = !output.text().ends_with('\n');
                }
            }
        }
        Ok(())
    }

    /// Ends an unfinished line of standard output.
    pub fn end_line(&mut self) -> Outcome {
        if std::mem::take(&mut self.mid_line) { super::print("\n") } else { Ok(()) }
    }

    /// Keeps a message or the shell's prompt off an unfinished line, without adding to the output.
    pub fn leave_line(&mut self) {
        if std::mem::take(&mut self.mid_line)
            && io::stdout().is_terminal()
            && io::stderr().is_terminal()
        {
            super::print_error("\n");
        }
    }
}

/// The program's standard error under `--json`. Whoever collects the result collects that too, so
/// it has a bound as the output has.
pub struct BoundedErrors {
    room: usize,
    is_cut: bool,
}

impl BoundedErrors {
    /// One that passes on at most `most` bytes.
    pub fn new(most: usize) -> BoundedErrors {
        BoundedErrors { room: most, is_cut: false }
    }

    /// Writes as much of `text` as there is room for.
    pub fn print(&mut self, text: &str) {
        let kept = &text[..text.floor_char_boundary(self.room)];
        super::print_error(kept);
        self.is_cut |= kept.len() < text.len();
        self.room = if self.is_cut { 0 } else { self.room - kept.len() };
    }

    /// Whether anything has been dropped.
    pub fn is_cut(&self) -> bool {
        self.is_cut
    }
}
