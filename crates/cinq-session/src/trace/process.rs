//! `process`: the whole pending computation at each call and return.

use std::io::Write;

use cinq::trace::{CallKind, CallTracer};
use cinq::{Label, Machine};

use super::writer::{self, Stop, Writer};

pub struct Process<'m> {
    tracer: CallTracer<'m>,
    /// A return that already shows the next call, or the final value, stands for that too.
    last_return: Option<String>,
}

impl Process<'_> {
    pub fn new(machine: &mut Machine) -> Process<'_> {
        Process { tracer: CallTracer::new(machine), last_return: None }
    }
}

impl Writer for Process<'_> {
    fn machine(&mut self) -> &mut Machine {
        self.tracer.machine()
    }

    fn step(&mut self, out: &mut dyn Write) -> Result<(), Stop> {
        let Process { tracer, last_return } = self;
        let events = tracer.step()?;
        let machine = tracer.machine();
        machine.take_output();
        let gives = machine.val().filter(|_| machine.label() == Label::ApplyCtx);
        let ends_form = gives.is_some() && machine.depth() == 0;
        let is_call = events.iter().any(|event| event.kind() == CallKind::Called);
        let is_return = gives.is_some_and(|value| match ends_form {
            true => !value.is_unspecified(),
            false => events.iter().any(|event| !event.begins()),
        });
        if (is_call || is_return)
            && let Some(line) = tracer.process()
        {
            if last_return.as_ref() != Some(&line) {
                writer::line(out, &line)?;
            }
            *last_return = is_return.then_some(line);
        }
        last_return.take_if(|_| ends_form);
        Ok(())
    }
}
