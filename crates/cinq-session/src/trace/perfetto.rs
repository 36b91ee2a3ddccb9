//! `perfetto`: Chrome trace events, with a slice for each call. One step is one microsecond.

use std::io::{self, Write};

use cinq::trace::{CallEvent, CallKind, CallTracer};
use cinq::{Machine, Status};
use serde_json::{Value, json};

use super::Failure;
use super::json::encode;
use super::writer::{Stop, Writer, take_written};

/// The most characters of a result.
const VALUE_WIDTH: usize = 72;

pub struct Events<'m> {
    tracer: CallTracer<'m>,
    /// The calls whose slices have begun and not ended.
    open: Vec<CallEvent>,
}

impl Events<'_> {
    pub fn new(machine: &mut Machine) -> Events<'_> {
        Events { tracer: CallTracer::new(machine), open: Vec::new() }
    }
}

impl Writer for Events<'_> {
    fn machine(&mut self) -> &mut Machine {
        self.tracer.machine()
    }

    fn begin(&mut self, out: &mut dyn Write) -> Result<(), Failure> {
        let start = self.tracer.machine().steps();
        let title = event("M", "process_name", start, json!({"name": "cinq: 1 µs is 1 step"}));
        Ok(write!(out, "{{\"traceEvents\":[\n{}", encode(&title)?)?)
    }

    fn step(&mut self, out: &mut dyn Write) -> Result<(), Stop> {
        let Events { tracer, open } = self;
        let (events, written) = (tracer.step()?, take_written(tracer.machine()));
        let machine = &*tracer.machine();
        let now = machine.steps();
        if !written.is_empty() {
            add(out, event("i", "output", now, json!({"text": written})))?;
        }
        for call in &events {
            let details = match (call.kind(), machine.val()) {
                (CallKind::Returned, Some(value)) => {
                    json!({"value": value.abbreviated(VALUE_WIDTH)})
                }
                (CallKind::Replaced, _) => json!({"end": "tail call"}),
                (CallKind::Abandoned, _) => json!({"end": "jump"}),
                _ => json!({"call": call.text()}),
            };
            add(out, event(if call.begins() { "B" } else { "E" }, call.name(), now, details))?;
            open.truncate(call.level());
            open.extend(call.begins().then(|| call.clone()));
        }
        if !events.is_empty() {
            add(out, event("C", "CTX", now, json!({"depth": machine.depth()})))?;
        }
        Ok(())
    }

    fn end(mut self: Box<Self>, _: &Status, out: &mut dyn Write) -> io::Result<Vec<String>> {
        let now = self.tracer.machine().steps();
        for call in self.open.iter().rev() {
            add(out, event("E", call.name(), now, json!({"end": "unfinished"})))?;
        }
        writeln!(out, "\n]}}").map(|()| Vec::new())
    }
}

fn event(phase: &str, name: &str, step: u64, details: Value) -> Value {
    json!({"ph": phase, "name": name, "ts": step, "pid": 1, "tid": 1, "args": details})
}

fn add(out: &mut dyn Write, event: Value) -> io::Result<()> {
    write!(out, ",\n{}", encode(&event)?)
}
