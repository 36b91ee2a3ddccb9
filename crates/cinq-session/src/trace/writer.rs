//! What a format must do, and the helpers that formats share.

use std::io::{self, Write};

use cinq::{Machine, Status, Stream};

use super::Failure;
use crate::text::harmless;

/// Makes a machine's steps and describes them in one format. It writes as it goes, so that its
/// memory does not grow with the trace.
pub trait Writer {
    fn machine(&mut self) -> &mut Machine;

    /// Runs at full speed through steps that are not to be described.
    fn skip(&mut self, fuel: u64) -> Status {
        let status = self.machine().run(fuel);
        self.machine().take_output();
        status
    }

    /// Writes what comes before the first step that is described.
    fn begin(&mut self, _out: &mut dyn Write) -> Result<(), Failure> {
        Ok(())
    }

    /// Makes one step and describes it. If the machine stops, this may be called again.
    fn step(&mut self, out: &mut dyn Write) -> Result<(), Stop>;

    /// Whether it can describe no more steps.
    fn is_full(&self) -> bool {
        false
    }

    /// Called after the last step that is described. To see more of the run through
    /// [`Writer::skip`], give the step at which to stop.
    fn run_on(&mut self) -> Option<u64> {
        None
    }

    /// Writes what comes after the last step, and gives any remarks for the user.
    fn end(self: Box<Self>, _status: &Status, _out: &mut dyn Write) -> io::Result<Vec<String>> {
        Ok(Vec::new())
    }
}

/// Why a step was not described. `?` makes one from either cause.
pub enum Stop {
    Machine(Status),
    Write(io::Error),
}

impl From<Status> for Stop {
    fn from(status: Status) -> Stop {
        Stop::Machine(status)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Stop::Write(error)
    }
}

/// Writes a line for people to read, in which the program's text cannot drive a terminal.
pub fn line(out: &mut dyn Write, text: &str) -> io::Result<()> {
    writeln!(out, "{}", harmless(text.trim_end()))
}

/// Takes what the program itself has written, without the top-level values.
pub fn take_written(machine: &mut Machine) -> String {
    let pieces = machine.take_output();
    pieces
        .iter()
        .filter(|piece| piece.stream() != Stream::Values)
        .map(|piece| piece.text())
        .collect()
}
