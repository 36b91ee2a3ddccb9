//! `process`: the whole pending computation at each call and return.

use cinq::trace::{CallKind, CallTracer};
use cinq::{Label, Machine};

use super::Tracing;
use crate::failure::Outcome;

pub fn write(machine: &mut Machine, tracing: &mut Tracing) -> Outcome {
    let mut tracer = CallTracer::new(machine);
    tracing.skip(&mut tracer);
    let mut previous = String::new();
    while let Some((events, _)) = tracing.next(&mut tracer)? {
        let machine = tracer.machine();
        let ends_form = machine.depth() == 0 && machine.label() == Label::ApplyCtx;
        let is_news = match machine.val() {
            Some(value) if ends_form => !value.is_unspecified(),
            _ => machine.label() != Label::ApplyHandler && !events.is_empty(),
        };
        let calls = events.iter().any(|event| event.kind() == CallKind::Called);
        if is_news
            && let Some(line) = tracer.process()
            && (calls || line != previous)
        {
            tracing.line(&line)?;
            previous = line;
        }
        if ends_form {
            previous.clear();
        }
    }
    Ok(())
}
