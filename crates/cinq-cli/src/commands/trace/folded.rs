//! `folded`: each stack of calls with the number of steps made in it, for flame graphs.

use std::collections::BTreeMap;

use cinq::Machine;
use cinq::trace::CallTracer;

use super::Tracing;
use crate::failure::Outcome;

/// Deeper calls count as one, named `…`, so that the lines of a deep recursion stay short.
const MOST_LEVELS: usize = 256;

/// Counts are written out once their stacks take this much memory. Viewers add up repeated stacks.
const MOST_BYTES: usize = 8 << 20;

pub fn write(machine: &mut Machine, tracing: &mut Tracing) -> Outcome {
    let mut tracer = CallTracer::new(machine);
    tracing.skip(&mut tracer);
    let mut counts = Counts::default();
    // The stack as text, and its length before each name was added.
    let (mut stack, mut lengths) = (String::from("top-level"), Vec::new());
    let mut steps = 0;
    while let Some((events, _)) = tracing.next(&mut tracer)? {
        steps += 1;
        for event in events.iter().filter(|event| event.level() <= MOST_LEVELS) {
            counts.add(&stack, std::mem::take(&mut steps));
            if event.begins() {
                lengths.push(stack.len());
                let name = if event.level() < MOST_LEVELS { event.name() } else { "…" };
                stack.push(';');
                stack.extend(name.chars().map(|c| if is_plain(c) { c } else { '_' }));
            } else if let Some(length) = lengths.pop() {
                stack.truncate(length);
            }
        }
        if counts.bytes > MOST_BYTES {
            std::mem::take(&mut counts).write(tracing)?;
        }
    }
    counts.add(&stack, steps);
    counts.write(tracing)
}

/// Whether `c` is neither a separator nor something that would be escaped with one.
fn is_plain(c: char) -> bool {
    c != ';'
        && !c.is_whitespace()
        && crate::terminal::harmless(c.encode_utf8(&mut [0; 4])).len() == c.len_utf8()
}

#[derive(Default)]
struct Counts {
    steps: BTreeMap<String, u64>,
    bytes: usize,
}

impl Counts {
    fn add(&mut self, stack: &str, steps: u64) {
        if let Some(count) = self.steps.get_mut(stack) {
            *count += steps;
        } else if steps > 0 {
            self.bytes += stack.len() + size_of::<(String, u64)>();
            self.steps.insert(stack.to_owned(), steps);
        }
    }

    fn write(self, tracing: &mut Tracing) -> Outcome {
        self.steps.iter().try_for_each(|(stack, steps)| tracing.line(&format!("{stack} {steps}")))
    }
}
