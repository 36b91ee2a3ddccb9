//! `process`: the whole pending computation at each call and return.

use std::io::Write;

use cinq::Machine;
use cinq::trace::{ProcessLine, ProcessTracer};
use unicode_width::UnicodeWidthStr;

use super::Request;
use super::writer::{self, Stop, Writer};

pub struct Process<'m> {
    tracer: ProcessTracer<'m>,
    width: usize,
}

impl<'m> Process<'m> {
    pub fn new(machine: &'m mut Machine, request: &Request) -> Process<'m> {
        let width = request.width.unwrap_or(ProcessLine::USUAL_WIDTH);
        Process { tracer: ProcessTracer::new(machine, width), width }
    }
}

impl Writer for Process<'_> {
    fn machine(&mut self) -> &mut Machine {
        self.tracer.machine()
    }

    fn step(&mut self, out: &mut dyn Write) -> Result<(), Stop> {
        let line = self.tracer.step()?;
        self.tracer.machine().take_output();
        let Some(line) = line else { return Ok(()) };
        match line.note() {
            Some(_) if line.to_string().width() <= self.width => {
                writer::line(out, &line.to_string())?
            }
            Some(note) => {
                writer::line(out, &format!("; {note}"))?;
                writer::line(out, line.text())?;
            }
            None => writer::line(out, line.text())?,
        }
        Ok(())
    }
}
