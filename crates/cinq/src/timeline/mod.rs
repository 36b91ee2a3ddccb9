//! Time travel. The machine runs only forwards, so a timeline goes back by restoring an earlier
//! state and *replaying*: running forwards from there to the step that is wanted.
//!
//! The *present* is the state that the user sees. A *move* is a request to go to another step. A
//! *stretch* is a bounded run of steps, after which a move can pause.
//!
//! | module | job |
//! |---|---|
//! | [`moves`], [`goal`] | what each move means, and the states that end one |
//! | [`phases`], [`search`] | carrying a move out a slice at a time, and looking back for a state |
//! | [`replay`] | running and restoring the present, with each effect happening once |
//! | [`checkpoints`], [`savepoints`] | past states: whole copies, and those that share the heap |
//! | [`breakpoints`], [`inspect`], [`peaks`] | where to stop, looking at variables, the chart |

mod breakpoints;
mod checkpoints;
mod fork;
mod goal;
mod inspect;
mod moves;
mod peaks;
mod phases;
mod replay;
mod savepoints;
mod search;

pub use breakpoints::{Breakpoint, BreakpointOptions, HitCount, Reach};
pub use moves::{Arrival, Move};

use crate::host::Log;
use crate::{Error, Location, Machine, Output, Status, Transition};
use checkpoints::{Checkpoints, Moment};

/// A run that can be moved through in both directions.
///
/// A step may be made many times, but its output and its writes to files happen only the first
/// time. Input, the clock, the seed and the results of host procedures are recorded the first time,
/// and a replay uses the records.
///
/// ```
/// use cinq::{Machine, Move, Timeline};
///
/// let text = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1))))) (fact 10)";
/// let mut timeline = Timeline::new(Machine::load(text)?);
/// timeline.go(Move::End);
/// assert_eq!(timeline.machine().steps(), 322);
/// timeline.go(Move::Back(1));
/// assert_eq!(timeline.machine().steps(), 321);
/// timeline.go(Move::Deepest);
/// assert_eq!(timeline.machine().depth(), 12);
/// assert_eq!(timeline.evaluate("(+ n 100)")?.val().unwrap().as_integer(), Some(101));
/// # Ok::<(), cinq::Error>(())
/// ```
pub struct Timeline {
    present: Moment,
    checkpoints: Checkpoints,
    savepoints: savepoints::Savepoints,
    /// The latest step that has been reached. Only steps beyond it have effects.
    furthest: u64,
    /// Why the run cannot go beyond `furthest`, once that has been tried.
    ending: Option<Status>,
    peaks: crate::Profile,
    /// Output that was written for the first time and has not been taken.
    fresh: Vec<Output>,
    fresh_bytes: usize,
    breakpoints: breakpoints::Breakpoints,
    /// What remains of the move in progress.
    phase: Option<phases::Phase>,
    /// The step that led to the present, with the sentence that explains it. There is none if that
    /// step was made at full speed.
    explained: Option<(Transition, String)>,
    /// The source in which the run started.
    origin: Option<Location>,
}

impl Timeline {
    /// A timeline that starts where `machine` is, which may be in the middle of a run. Set the
    /// machine's limits, capabilities and interrupter first.
    pub fn new(mut machine: Machine) -> Timeline {
        machine.settle();
        machine.set_keep_variables(true);
        let fresh = machine.take_output();
        machine.host.recorder.0 = Some(Log::default());
        machine.host.answered = 0;
        let present = Moment { machine, output: String::new() };
        let machine = &present.machine;
        let mut timeline = Timeline {
            checkpoints: Checkpoints::new(&present),
            savepoints: savepoints::Savepoints::default(),
            furthest: machine.steps(),
            ending: None,
            peaks: peaks::starting_at(machine),
            fresh,
            fresh_bytes: 0,
            breakpoints: breakpoints::Breakpoints::default(),
            phase: None,
            explained: None,
            origin: machine.focus().map(|focus| focus.location()),
            present,
        };
        timeline.take_savepoint();
        timeline
    }

    /// The machine at the present step.
    pub fn machine(&self) -> &Machine {
        &self.present.machine
    }

    /// The earliest step that can be gone back to: where the timeline started, unless recorded
    /// answers have outgrown half of the [budget](Timeline::set_budget).
    pub fn first_step(&self) -> u64 {
        self.checkpoints.first().steps()
    }

    /// The latest step that has been reached so far.
    pub fn furthest_step(&self) -> u64 {
        self.furthest
    }

    /// [`Status::Paused`], unless the run is known to end at the present step.
    pub fn status(&self) -> Status {
        let ending = self.ending.clone().filter(|_| self.steps() == self.furthest);
        let has_halted = self.machine().label() == crate::Label::Halt;
        ending.unwrap_or(if has_halted { Status::Halted } else { Status::Paused })
    }

    /// The step that led to the present, with the sentence of [`Machine::step_explained`]. There is
    /// none at the first step, and there may be none while a move is unfinished, or at the end of a
    /// long run with a large heap.
    pub fn last_step(&self) -> Option<(Transition, &str)> {
        self.explained.as_ref().map(|(transition, sentence)| (*transition, sentence.as_str()))
    }

    /// The program's output up to the present step. Long output is cut, but its last 16 KiB are
    /// always there.
    pub fn output(&self) -> &str {
        &self.present.output
    }

    /// Removes what has been written for the first time since the last call. Until it is taken,
    /// output counts against the machine's memory limit.
    pub fn take_output(&mut self) -> Vec<Output> {
        self.fresh_bytes = 0;
        std::mem::take(&mut self.fresh)
    }

    /// Adds to the standard input that the program has yet to ask for.
    pub fn give_input(&mut self, text: &str) {
        self.log().input.push_str(text);
    }

    /// Says that standard input has no more than what was given.
    pub fn end_input(&mut self) {
        self.log().input_ended = true;
    }

    /// As [`Machine::answer`], after a move has stopped with [`Status::Waiting`].
    ///
    /// # Errors
    /// As for [`Machine::answer`].
    pub fn answer(&mut self, datum: &str) -> Result<(), Error> {
        self.present.machine.answer(datum)
    }

    /// As [`Machine::refuse`], after a move has stopped with [`Status::Waiting`].
    ///
    /// # Errors
    /// As for [`Machine::refuse`].
    pub fn refuse(&mut self, message: &str) -> Result<(), Error> {
        self.present.machine.refuse(message)
    }

    /// Limits the memory of the history, which is 256 MiB by default. The first state is kept
    /// whatever its size. With less memory, going back takes longer.
    pub fn set_budget(&mut self, bytes: usize) {
        self.checkpoints.budget = bytes;
        self.keep_to_budget();
    }

    /// An estimate of the memory that the history holds, in bytes.
    pub fn history_bytes(&self) -> usize {
        let answers = self.machine().host.recorder.0.as_ref().map_or(0, Log::bytes);
        self.checkpoints.bytes() + self.savepoint_bytes() + answers
    }

    fn steps(&self) -> u64 {
        self.machine().steps()
    }

    fn log(&mut self) -> &mut Log {
        self.present.machine.host.recorder.0.get_or_insert_default()
    }
}

impl std::fmt::Debug for Timeline {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("Timeline");
        fields.field("machine", self.machine()).field("furthest_step", &self.furthest);
        fields.finish_non_exhaustive()
    }
}
