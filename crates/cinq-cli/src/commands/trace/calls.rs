//! `calls`: indented calls and returns, in which a tail call takes its caller's place.

use cinq::Machine;
use cinq::trace::{CallKind, CallTracer};

use super::Tracing;
use crate::failure::Outcome;

/// Deeper calls are numbered and not indented further.
const MOST_LEVELS: usize = 32;

/// The most characters of a result.
const VALUE_WIDTH: usize = 72;

pub fn write(machine: &mut Machine, tracing: &mut Tracing) -> Outcome {
    let mut tracer = CallTracer::new(machine);
    tracing.skip(&mut tracer);
    let mut open = 0;
    while let Some((events, written)) = tracing.next(&mut tracer)? {
        if !written.is_empty() {
            tracing.line(&format!("{}output \"{written}\"", indentation(open)))?;
        }
        for event in events {
            open = event.level() + usize::from(event.begins());
            let text = match (event.kind(), tracer.machine().val()) {
                (CallKind::Called, _) => event.text().to_owned(),
                (CallKind::Resumed, _) => format!("back in {}", event.text()),
                (CallKind::Returned, Some(value)) => {
                    format!("=> {}", value.abbreviated(VALUE_WIDTH))
                }
                (CallKind::Abandoned, _) => format!("left {}", event.text()),
                _ => continue,
            };
            tracing.line(&(indentation(event.level()) + &text))?;
        }
    }
    Ok(())
}

fn indentation(level: usize) -> String {
    let spaces = "  ".repeat(level.min(MOST_LEVELS));
    if level > MOST_LEVELS { format!("{spaces}[{level}] ") } else { spaces }
}
