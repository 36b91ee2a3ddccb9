//! `process`: the whole pending computation at each call and return.

use cinq::trace::{CallKind, CallTracer};
use cinq::{Label, Machine};

use super::Tracing;
use crate::failure::Outcome;

pub fn write(machine: &mut Machine, tracing: &mut Tracing) -> Outcome {
    let mut tracer = CallTracer::new(machine);
    tracing.skip(&mut tracer);
    // A return that already shows the next call, or the final value, stands for that too.
    let mut last_return = None;
    while let Some((events, _)) = tracing.next(&mut tracer)? {
        let machine = tracer.machine();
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
                tracing.line(&line)?;
            }
            last_return = is_return.then_some(line);
        }
        last_return.take_if(|_| ends_form);
    }
    Ok(())
}
