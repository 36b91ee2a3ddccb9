//! The run that every format describes: its range of steps, input, progress and ending.

use std::io::Write;

use cinq::trace::{CallEvent, CallTracer, Record, Tracer};
use cinq::{Machine, Status, Stream, Transition};

use crate::driver::Driver;
use crate::failure::Outcome;
use crate::terminal::{self, Progress};

/// Steps between two updates of the progress bar, while skipping and while tracing.
const SKIP_SLICE: u64 = 1 << 20;
const TRACE_SLICE: u64 = 1 << 10;

/// Something that makes a machine's steps and describes them.
pub trait Stepper {
    type Step;

    fn machine(&mut self) -> &mut Machine;

    fn step(&mut self) -> Result<Self::Step, Status>;

    /// Runs at full speed through steps that are not to be described.
    fn skip(&mut self, fuel: u64) -> Status {
        let status = self.machine().run(fuel);
        self.machine().take_output();
        status
    }
}

/// A trace being written.
pub struct Tracing {
    /// Where it goes.
    pub out: Box<dyn Write>,
    driver: Driver,
    first: u64,
    last: u64,
    /// None where it would be drawn among the trace's own lines.
    progress: Option<Progress>,
    /// Why the run stopped, once it has.
    status: Option<Status>,
}

impl Tracing {
    pub fn new(
        driver: Driver,
        out: Box<dyn Write>,
        first: u64,
        last: Option<u64>,
        is_watched: bool,
    ) -> Tracing {
        let progress = (!is_watched).then(|| Progress::new("steps", last));
        Tracing { out, driver, first, last: last.unwrap_or(u64::MAX), progress, status: None }
    }

    /// Runs up to the first step of the range.
    pub fn skip(&mut self, stepper: &mut impl Stepper) {
        let start = self.first.saturating_sub(1);
        self.skip_to(stepper, start, Progress::new("steps", Some(start)));
    }

    /// Runs on from the last step that was described, at most to step `goal`.
    pub fn run_on(&mut self, stepper: &mut impl Stepper, goal: u64) {
        self.progress = None;
        self.skip_to(stepper, goal, Progress::new("steps", None));
    }

    fn skip_to(&mut self, stepper: &mut impl Stepper, goal: u64, mut progress: Progress) {
        while self.status.is_none() && stepper.machine().steps() < goal {
            let fuel = SKIP_SLICE.min(goal - stepper.machine().steps());
            let status = stepper.skip(fuel);
            self.status = self.driver.attend(stepper.machine(), status);
            progress.set(stepper.machine().steps());
        }
    }

    /// The next step of the range, unless the run has stopped.
    pub fn next<S: Stepper>(&mut self, stepper: &mut S) -> Outcome<Option<S::Step>> {
        while self.status.is_none() {
            let steps = stepper.machine().steps();
            if steps >= self.last {
                let has_halted = stepper.machine().label() == cinq::Label::Halt;
                self.status = Some(if has_halted { Status::Halted } else { Status::Paused });
                break;
            }
            if let Some(progress) =
                self.progress.as_mut().filter(|_| steps.is_multiple_of(TRACE_SLICE))
            {
                progress.set(steps);
            }
            match stepper.step() {
                Ok(step) => return Ok(Some(step)),
                Err(status) => {
                    self.out.flush()?;
                    self.status = self.driver.attend(stepper.machine(), status);
                }
            }
        }
        Ok(None)
    }

    /// What the program is called.
    pub fn name(&self) -> String {
        self.driver.origin.name()
    }

    /// Why the run stopped. [`Status::Paused`] means the end of the range.
    pub fn status(&self) -> &Status {
        self.status.as_ref().unwrap_or(&Status::Paused)
    }

    /// Writes a line for people to read, in which the program's text cannot drive a terminal.
    pub fn line(&mut self, text: &str) -> Outcome {
        Ok(writeln!(self.out, "{}", terminal::harmless(text.trim_end()))?)
    }

    /// Ends the command as `cinq run` would.
    pub fn finish(mut self, machine: &Machine) -> Outcome {
        self.progress = None;
        self.out.flush()?;
        if machine.steps() + 1 < self.first {
            let (steps, first) = (machine.steps(), self.first);
            terminal::note(&format!("the run stopped after step {steps}, before --from {first}"));
        }
        self.driver.finish(machine, self.status())
    }
}

/// Takes what the program itself has written, without the top-level values.
pub fn take_written(machine: &mut Machine) -> String {
    let pieces = machine.take_output();
    pieces
        .iter()
        .filter(|piece| piece.stream() != Stream::Values)
        .map(|piece| piece.text())
        .collect()
}

impl Stepper for Machine {
    type Step = Transition;

    fn machine(&mut self) -> &mut Machine {
        self
    }

    fn step(&mut self) -> Result<Transition, Status> {
        Machine::step(self)
    }
}

impl Stepper for Tracer<'_> {
    type Step = Record;

    fn machine(&mut self) -> &mut Machine {
        Tracer::machine(self)
    }

    fn step(&mut self) -> Result<Record, Status> {
        Tracer::step(self)
    }

    fn skip(&mut self, fuel: u64) -> Status {
        Tracer::skip(self, fuel)
    }
}

impl Stepper for CallTracer<'_> {
    /// The events, and what the program wrote.
    type Step = (Vec<CallEvent>, String);

    fn machine(&mut self) -> &mut Machine {
        CallTracer::machine(self)
    }

    fn step(&mut self) -> Result<Self::Step, Status> {
        Ok((CallTracer::step(self)?, take_written(self.machine())))
    }
}
