//! What a run needs from the process around it: input, interrupts and an ending.

mod ending;
mod input;
pub mod interrupts;

use std::time::Instant;

use cinq::{Machine, Status};
use cinq_session::pace::Pace;

pub use ending::{EndingArgs, exit, report};
pub use input::{Input, LONGEST_LINE, Reading};

use crate::failure::Outcome;
use crate::setup::{LanguageArgs, Origin};

/// The most steps for which output waits for more.
const LONGEST_SLICE: u64 = 1 << 18;

/// Attends to a running machine, and ends the command as the run ended.
pub struct Driver {
    /// Where the program came from.
    pub origin: Origin,
    /// Standard input.
    pub input: Input,
    ending: EndingArgs,
    started: Instant,
    pace: Pace,
}

impl Driver {
    /// [`crate::setup::MachineArgs::load`] makes one. A command that neither saves nor prints
    /// statistics passes the default `ending`.
    pub fn new(origin: &Origin, language: &LanguageArgs, ending: &EndingArgs) -> Driver {
        Driver {
            origin: origin.clone(),
            input: Input::new(language.decoder(), origin.is_stdin()),
            ending: ending.clone(),
            started: Instant::now(),
            pace: Pace::up_to(LONGEST_SLICE),
        }
    }

    /// Runs `machine` until it stops for good. `take_output` is called after every slice, and must
    /// empty [`Machine::take_output`].
    pub fn run(
        &mut self,
        machine: &mut Machine,
        mut take_output: impl FnMut(&mut Machine) -> Outcome,
    ) -> Outcome<Status> {
        loop {
            let status = self.run_slice(machine);
            take_output(machine)?;
            if let Some(status) = self.attend(machine, status) {
                return Ok(status);
            }
        }
    }

    /// Runs `machine` until it writes, and then for a moment more in case it has more to say. The
    /// fuel for that follows how fast its steps have been.
    pub fn run_slice(&mut self, machine: &mut Machine) -> Status {
        match machine.run_until_output() {
            Status::Paused => {}
            status => return status,
        }
        let began = Instant::now();
        let status = machine.run(self.pace.fuel());
        self.pace.took(began.elapsed());
        status
    }

    /// For a command with a loop of its own: deals with the `status` that `run`, `step` or
    /// `observe` gave. `None` means go on. Otherwise the run has halted, failed, met a limit (the
    /// timeout is one) or been interrupted. Flush first, since this may wait for input.
    pub fn attend(&mut self, machine: &mut Machine, status: Status) -> Option<Status> {
        let status = match status {
            Status::Paused => return None,
            Status::NeedsInput if self.input.feed(machine) => return None,
            Status::NeedsInput => Status::Interrupted,
            status => status,
        };
        Some(interrupts::explain(machine, status))
    }
}
