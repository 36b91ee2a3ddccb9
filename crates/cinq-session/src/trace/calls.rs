//! `calls`: indented calls and returns, in which a tail call takes its caller's place.

use std::io::Write;

use cinq::trace::{CallEvent, CallKind, CallTracer};
use cinq::{Label, Machine, Value};

use super::Failure;
use super::writer::{Stop, Writer, line, take_written};

/// Deeper calls are numbered and not indented further.
const MOST_LEVELS: usize = 32;

/// The most characters of a result.
const VALUE_WIDTH: usize = 72;

pub struct Calls<'m> {
    tracer: CallTracer<'m>,
    /// How many calls are in progress.
    open: usize,
    waiting: Waiting,
}

impl Calls<'_> {
    pub fn new(machine: &mut Machine) -> Calls<'_> {
        Calls { waiting: Waiting::new(machine), tracer: CallTracer::new(machine), open: 0 }
    }
}

impl Writer for Calls<'_> {
    fn machine(&mut self) -> &mut Machine {
        self.tracer.machine()
    }

    fn begin(&mut self, _: &mut dyn Write) -> Result<(), Failure> {
        self.waiting = Waiting::new(self.tracer.machine());
        Ok(())
    }

    fn step(&mut self, out: &mut dyn Write) -> Result<(), Stop> {
        let Calls { tracer, open, waiting } = self;
        let (events, written) = (tracer.step()?, take_written(tracer.machine()));
        if !written.is_empty() {
            line(out, &format!("{}output \"{written}\"", indentation(*open)))?;
        }
        for event in &events {
            *open = event.level() + usize::from(event.begins());
            let text = match (event.kind(), tracer.machine().val()) {
                (CallKind::Called, _) => event.text().to_owned(),
                (CallKind::Resumed, _) => format!("back in {}", event.text()),
                (CallKind::Returned, Some(value)) => result(&value),
                (CallKind::Abandoned, _) => {
                    let cause = if event.is_raise() { "a raise" } else { "a jump" };
                    format!("left {} by {cause}", event.text())
                }
                _ => continue,
            };
            line(out, &(indentation(event.level()) + &text))?;
        }
        if waiting.is_answered(&events, tracer.machine())
            && let Some(value) = tracer.machine().val()
        {
            line(out, &(indentation(*open) + &result(&value)))?;
        }
        Ok(())
    }
}

/// Where the calls' results are awaited. A jump often leaves a call only to hand its caller a value.
struct Waiting {
    /// The depth before the coming step.
    depth: usize,
    /// The depth at which each call in progress was made, unless it was entered part way.
    bases: Vec<Option<usize>>,
    /// That of the call just left.
    left: Option<usize>,
}

impl Waiting {
    fn new(machine: &Machine) -> Waiting {
        Waiting { depth: machine.depth(), bases: Vec::new(), left: None }
    }

    /// Follows a step, and says whether VAL now stands for the result of the call just left.
    fn is_answered(&mut self, events: &[CallEvent], machine: &Machine) -> bool {
        let before = std::mem::replace(&mut self.depth, machine.depth());
        for event in events {
            self.left = None;
            match event.kind() {
                CallKind::Called => self.bases.push(Some(before)),
                CallKind::Resumed => self.bases.push(None),
                CallKind::Abandoned => self.left = self.bases.pop().flatten(),
                _ => drop(self.bases.pop()),
            }
        }
        self.left.take_if(|base| *base > self.depth);
        self.left
            .take_if(|base| *base == self.depth && machine.label() == Label::ApplyCtx)
            .is_some()
    }
}

fn result(value: &Value) -> String {
    format!("=> {}", value.abbreviated(VALUE_WIDTH))
}

fn indentation(level: usize) -> String {
    let spaces = "  ".repeat(level.min(MOST_LEVELS));
    if level > MOST_LEVELS { format!("{spaces}[{level}] ") } else { spaces }
}
