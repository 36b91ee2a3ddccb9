//! Running one entry, and measuring it on the way.

use std::fmt;

use cinq::{Culprit, ErrorKind, Machine, Status};
use cinq_session::ending;
use cinq_session::text::harmless;

use super::Repl;
use crate::driver::{self, interrupts};
use crate::failure::{Failure, Outcome};
use crate::terminal;

/// Beyond this depth the culprit is known well enough, and looking again would be slow.
const DEEPEST_LOOK: usize = 100_000;

/// What `,depth` prints.
pub struct Cost {
    counts: String,
    culprit: Option<Culprit>,
}

impl Repl<'_> {
    /// Runs the forms that the machine has been fed. However that ends, it is ready for more.
    pub(super) fn evaluate(&mut self, print_values: bool) -> Outcome {
        self.machine.set_print_values(print_values);
        self.machine.set_max_steps(self.args.host.max_steps);
        self.args.host.start_clock();
        let ran = self.run_and_look();
        interrupts::stop_clock();
        let (status, culprit) = ran?;
        if self.editor.is_some() {
            self.printer.end_line()?;
        }
        let machine = &mut self.machine;
        if machine.exit_status().is_some() {
            return driver::exit(machine, &status).and(Err(Failure::Exit(0)));
        }
        if matches!(status, Status::Interrupted) && self.editor.is_some() {
            // The terminal has echoed ^C.
            terminal::print_error("\n");
        }
        driver::report(machine, &status, None);
        self.cost = Some(Cost { counts: ending::counts(machine), culprit });
        machine.abandon();
        Ok(())
    }

    /// A low depth limit, raised by half each time that it is met, pauses the run wherever the
    /// stack has grown. That finds the culprit without running the entry's effects twice.
    fn run_and_look(&mut self) -> Outcome<(Status, Option<Culprit>)> {
        let (machine, limit) = (&mut self.machine, self.args.host.depth_limit());
        let (mut look_at, mut culprit) = (2, None);
        let status = loop {
            let is_looking = look_at < limit.min(DEEPEST_LOOK);
            machine.set_max_depth(if is_looking { look_at } else { limit });
            let status = self.driver.run_slice(machine);
            self.printer.print(machine)?;
            match status {
                Status::Paused => {}
                Status::Limit(error) if is_looking && error.kind() == ErrorKind::DepthLimit => {
                    culprit = deeper(culprit, machine);
                    look_at += look_at / 2;
                }
                // A line at a time, because the lines after it may be entries.
                Status::NeedsInput if self.driver.input.line().give(machine) => {}
                Status::NeedsInput => break Status::Interrupted,
                status => break status,
            }
        };
        machine.set_max_depth(limit);
        Ok((interrupts::explain(machine, status), culprit))
    }
}

/// Whichever has more frames waiting: `known`, or the culprit now.
fn deeper(known: Option<Culprit>, machine: &Machine) -> Option<Culprit> {
    known.into_iter().chain(machine.culprit()).max_by_key(Culprit::frames)
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Cost { counts, culprit } = self;
        writeln!(f, "{counts}")?;
        let Some(culprit) = culprit else { return writeln!(f, "no call piled up") };
        let (call, place, waiting) = (culprit.text(), culprit.location(), culprit.waiting());
        let why = format!("{call} at {place} piled up, because {waiting} waits for each result");
        writeln!(f, "{}", harmless(&why))
    }
}
