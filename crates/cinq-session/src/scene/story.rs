//! The process and the calls of a stretch of a run.

use cinq::trace::{ProcessLine, ProcessTracer};
use cinq::{Machine, Status, Transition};
use serde::Serialize;

use crate::calls::{CallTree, TreeBuilder};

/// A tree with more calls than this is folded.
const CALLS: usize = 400;

/// The most memory for the lines of the process.
const MOST_BYTES: usize = 8 << 20;

/// The lines of the process view and the tree of calls, from one step to another.
#[derive(Serialize)]
pub struct Story {
    first: u64,
    last: u64,
    lines: Vec<Line>,
    tree: CallTree,
}

#[derive(Serialize)]
struct Line {
    step: u64,
    text: String,
    note: Option<String>,
    starts_form: bool,
}

/// Makes a machine's steps, and gathers their story.
pub struct Teller<'m> {
    tracer: ProcessTracer<'m>,
    tree: TreeBuilder,
    lines: Vec<Line>,
    first: u64,
    last: u64,
    /// The memory of the lines.
    bytes: usize,
}

impl<'m> Teller<'m> {
    pub fn new(machine: &'m mut Machine) -> Teller<'m> {
        let (first, tree) = (machine.steps(), TreeBuilder::new(CALLS));
        let tracer = ProcessTracer::new(machine, ProcessLine::USUAL_WIDTH);
        Teller { tracer, tree, lines: Vec::new(), first, last: first, bytes: 0 }
    }

    pub fn machine(&mut self) -> &mut Machine {
        self.tracer.machine()
    }

    /// Leaves out the steps that were made by other means since it was made.
    pub fn begin(&mut self) {
        self.first = self.machine().steps();
        self.last = self.first;
    }

    /// Follows the step that `make` makes.
    pub fn step(
        &mut self,
        make: impl FnOnce(&mut Machine) -> Result<Transition, Status>,
    ) -> Result<(), Status> {
        let line = self.tracer.step_with(make)?;
        let events = self.tracer.events().to_vec();
        let machine = self.tracer.machine();
        self.tree.follow(&events, machine);
        self.last = machine.steps();
        if let Some(line) = line.filter(|_| self.bytes < MOST_BYTES) {
            let mut note = line.note().map(str::to_owned);
            self.bytes += size_of::<Line>() + line.text().len();
            if self.bytes >= MOST_BYTES {
                note = Some("There is no room for the lines after this one.".into());
            }
            let (text, starts_form) = (line.text().to_owned(), line.starts_form());
            self.lines.push(Line { step: self.last, text, note, starts_form });
        }
        Ok(())
    }

    pub fn close(self) -> Story {
        Story { first: self.first, last: self.last, lines: self.lines, tree: self.tree.tree() }
    }
}
