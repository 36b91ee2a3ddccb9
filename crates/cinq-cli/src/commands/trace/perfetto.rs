//! `perfetto`: Chrome trace events, with a slice for each call. One step is one microsecond.

use std::io::Write;

use cinq::Machine;
use cinq::trace::{CallKind, CallTracer};
use serde_json::{Value, json};

use super::Tracing;
use super::json::encode;
use crate::failure::Outcome;

/// The most characters of a result.
const VALUE_WIDTH: usize = 72;

pub fn write(machine: &mut Machine, tracing: &mut Tracing) -> Outcome {
    let mut tracer = CallTracer::new(machine);
    tracing.skip(&mut tracer);
    let start = tracer.machine().steps();
    let title = event("M", "process_name", start, json!({"name": "cinq: 1 µs is 1 step"}));
    write!(tracing.out, "{{\"traceEvents\":[\n{}", encode(&title)?)?;
    let mut open = Vec::new();
    while let Some((events, written)) = tracing.next(&mut tracer)? {
        let machine = &*tracer.machine();
        let now = machine.steps();
        if !written.is_empty() {
            add(tracing, event("i", "output", now, json!({"text": written})))?;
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
            add(tracing, event(if call.begins() { "B" } else { "E" }, call.name(), now, details))?;
            open.truncate(call.level());
            open.extend(call.begins().then(|| call.clone()));
        }
        if !events.is_empty() {
            add(tracing, event("C", "CTX", now, json!({"depth": machine.depth()})))?;
        }
    }
    let now = tracer.machine().steps();
    for call in open.iter().rev() {
        add(tracing, event("E", call.name(), now, json!({"end": "unfinished"})))?;
    }
    Ok(writeln!(tracing.out, "\n]}}")?)
}

fn event(phase: &str, name: &str, step: u64, details: Value) -> Value {
    json!({"ph": phase, "name": name, "ts": step, "pid": 1, "tid": 1, "args": details})
}

fn add(tracing: &mut Tracing, event: Value) -> Outcome {
    Ok(write!(tracing.out, ",\n{}", encode(&event)?)?)
}
