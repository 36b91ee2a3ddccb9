//! `folded`: each stack of calls with the number of steps made in it, for flame graphs.

use std::collections::BTreeMap;
use std::io::{self, Write};

use cinq::trace::CallTracer;
use cinq::{Machine, Status};

use super::writer::{Stop, Writer, line};
use crate::text::is_harmful;

/// Deeper calls count as one, named `…`, so that the lines of a deep recursion stay short.
const MOST_LEVELS: usize = 256;

/// Counts are written out once their stacks take this much memory. Viewers add up repeated stacks.
const MOST_BYTES: usize = 8 << 20;

pub struct Stacks<'m> {
    tracer: CallTracer<'m>,
    counts: Counts,
    /// The stack as text, and its length before each name was added.
    stack: String,
    lengths: Vec<usize>,
    /// The steps made since the stack last changed.
    steps: u64,
}

impl Stacks<'_> {
    pub fn new(machine: &mut Machine) -> Stacks<'_> {
        let (tracer, counts) = (CallTracer::new(machine), Counts::default());
        Stacks { tracer, counts, stack: "top-level".into(), lengths: Vec::new(), steps: 0 }
    }
}

impl Writer for Stacks<'_> {
    fn machine(&mut self) -> &mut Machine {
        self.tracer.machine()
    }

    fn step(&mut self, out: &mut dyn Write) -> Result<(), Stop> {
        let Stacks { tracer, counts, stack, lengths, steps } = self;
        let events = tracer.step()?;
        tracer.machine().take_output();
        *steps += 1;
        for event in events.iter().filter(|event| event.level() <= MOST_LEVELS) {
            counts.add(stack, std::mem::take(steps));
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
            std::mem::take(counts).write(out)?;
        }
        Ok(())
    }

    fn end(mut self: Box<Self>, _: &Status, out: &mut dyn Write) -> io::Result<Vec<String>> {
        self.counts.add(&self.stack, self.steps);
        self.counts.write(out).map(|()| Vec::new())
    }
}

/// Whether `c` is neither a separator nor something that would be escaped with one.
fn is_plain(c: char) -> bool {
    c != ';' && !c.is_whitespace() && !is_harmful(c)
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

    fn write(self, out: &mut dyn Write) -> io::Result<()> {
        self.steps.iter().try_for_each(|(stack, steps)| line(out, &format!("{stack} {steps}")))
    }
}
