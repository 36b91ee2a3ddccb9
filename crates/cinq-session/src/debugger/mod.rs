//! The debugger: it carries commands out, whichever view shows the result.
//!
//! A terminal gives it [`Command`]s. An editor also asks it for [`Debugger::calls`],
//! [`Debugger::scopes`], [`Debugger::children`] and [`Debugger::evaluate`], and sets its breakpoints
//! with [`Debugger::place_breakpoint`].
//!
//! ```
//! use cinq_session::debugger::{Command, Debugger, Reply, json};
//!
//! let mut debugger = Debugger::new(cinq::Machine::load("(* 6 7)")?);
//! let mut reply = debugger.obey(Command::parse("continue")?)?;
//! while let Reply::Moving = reply {
//!     reply = debugger.travel(10_000).map_or(Reply::Moving, Reply::Moved);
//! }
//! let answer = json::answer(&mut debugger, &Ok(reply), json::Written::default());
//! assert_eq!(answer["value"], "42");
//! # Ok::<(), cinq::Error>(())
//! ```

mod breakpoints;
mod calls;
mod command;
pub mod json;
mod lines;
pub mod state;
#[cfg(test)]
mod tests;
mod variables;

use cinq::{Arrival, Breakpoint, Error, Machine, Move, Status, Timeline};

pub use breakpoints::Placement;
pub use calls::CallInfo;
pub use command::{Command, HELP, hit_count};
pub use lines::describe;
pub use variables::{Reference, Variable};

use crate::text::grouped;

/// The most characters of a raised value in a remark.
const RAISED_WIDTH: usize = 200;

/// A run that is being debugged.
pub struct Debugger {
    /// The run. A front end gives it input and takes its output.
    pub timeline: Timeline,
    /// The move that was last begun.
    heading: Command,
    /// The number of the unfinished call that `print` and `env` use.
    chosen: usize,
    references: variables::References,
}

/// What came of a command.
pub enum Reply {
    /// A move has begun: call [`Debugger::travel`] until it ends.
    Moving,
    /// A move has ended.
    Moved(Stop),
    /// The breakpoints, after a change that this describes.
    Breakpoints(Option<String>),
    /// The halted fork on which an expression was evaluated.
    Value(Box<Machine>),
    /// The front end is to save the machine under this name, and then call [`Debugger::saved`].
    Save(String),
    /// A snapshot was saved, as this describes.
    Saved(String),
    /// The registers and the place in the source.
    Show,
    /// So many frames of CTX.
    Stack(usize),
    /// Some of the unfinished calls, and whether there are more beyond them.
    Calls(Vec<CallInfo>, bool),
    /// The call that has been chosen.
    Chosen(CallInfo),
    /// The variables of the chosen call.
    Env,
    /// The list of commands.
    Help,
    /// The user is done.
    Quit,
}

/// Why a move ended.
pub struct Stop {
    /// The reason.
    pub arrival: Arrival,
    /// The same in words, unless it simply came to where it was going.
    pub remark: Option<String>,
}

impl Debugger {
    /// A debugger that starts where `machine` is.
    pub fn new(machine: Machine) -> Debugger {
        let (timeline, references) = (Timeline::new(machine), Default::default());
        Debugger { timeline, heading: Command::Show, chosen: 0, references }
    }

    /// The machine at the present step.
    pub fn machine(&self) -> &Machine {
        self.timeline.machine()
    }

    /// Carries `command` out, or begins to if it is a move.
    pub fn obey(&mut self, command: Command) -> Result<Reply, Error> {
        Ok(match command {
            Command::Go(to) => self.begin(to, command),
            Command::GoToError => self.begin(Move::End, command),
            Command::Break(place, options) => Reply::Breakpoints(Some(self.set(place, options)?)),
            Command::Breakpoints => Reply::Breakpoints(None),
            Command::Delete(which) => Reply::Breakpoints(Some(self.delete(which.as_deref())?)),
            Command::Print(text) => {
                Reply::Value(Box::new(self.timeline.evaluate_in(self.chosen, &text)?))
            }
            Command::Save(name) => Reply::Save(name),
            Command::Show => Reply::Show,
            Command::Stack(frames) => Reply::Stack(frames),
            Command::Calls(count) => {
                let mut calls =
                    self.calls(self.chosen..self.chosen.saturating_add(count).saturating_add(1));
                let has_more = calls.len() > count;
                calls.truncate(count);
                Reply::Calls(calls, has_more)
            }
            Command::Up(count) => Reply::Chosen(self.up(count)?),
            Command::Down(count) => Reply::Chosen(self.down(count)?),
            Command::Frame(number) => Reply::Chosen(self.choose(number)?),
            Command::Env => Reply::Env,
            Command::Help => Reply::Help,
            Command::Quit => Reply::Quit,
        })
    }

    /// Makes about `fuel` steps of the move in progress, and says why it ended if it did. After
    /// [`Status::NeedsInput`], give the input and call it again.
    pub fn travel(&mut self, fuel: u64) -> Option<Stop> {
        self.references.forget();
        match self.timeline.travel(fuel) {
            Arrival::Stopped(Status::Paused) => None,
            arrival => Some(self.stop(arrival)),
        }
    }

    /// The end of a move at `arrival`, which may be one of the front end's own, such as a timeout.
    pub fn stop(&self, arrival: Arrival) -> Stop {
        Stop { remark: self.remark(&arrival), arrival }
    }

    /// The reply once the front end has done what [`Reply::Save`] asked.
    pub fn saved(&self, name: &str) -> Reply {
        Reply::Saved(format!("saved step {} in {name}", grouped(self.machine().steps())))
    }

    fn begin(&mut self, to: Move, command: Command) -> Reply {
        self.timeline.begin(to);
        (self.heading, self.chosen) = (command, 0);
        Reply::Moving
    }

    /// What has just been raised, at a [`Breakpoint::Raise`].
    fn raised(&self) -> Option<String> {
        let machine = self.machine();
        let argument = || machine.arguments()?.first().copied();
        let parameter = || Some(machine.env()?.bindings().first()?.1);
        Some(state::text(machine.val().or_else(argument).or_else(parameter)?, RAISED_WIDTH))
    }

    fn remark(&self, arrival: &Arrival) -> Option<String> {
        let halted = match self.machine().exit_status() {
            Some(status) => format!("the program has exited with status {status}"),
            None => "the program has halted".into(),
        };
        Some(match arrival {
            Arrival::Breakpoint(number) => {
                let line = self.breakpoint_line(*number)?;
                let is_raise =
                    self.timeline.breakpoints().any(|met| met == (*number, &Breakpoint::Raise));
                match (self.timeline.condition_error(), self.raised().filter(|_| is_raise)) {
                    (Some(error), _) => format!("{line}: the condition fails: {}", error.message()),
                    (None, Some(raised)) => format!("{line} of {raised}"),
                    (None, None) => line,
                }
            }
            Arrival::Start => "this is the start: there is no earlier step to go to".into(),
            Arrival::Stopped(Status::Halted) if self.heading == Command::GoToError => {
                format!("nothing fails: {halted}")
            }
            Arrival::Stopped(Status::Halted) => halted,
            Arrival::Stopped(Status::Failed(error)) => {
                format!("the next step fails: {}", error.message())
            }
            Arrival::Stopped(Status::Limit(error)) => error.message().into(),
            Arrival::Stopped(Status::Waiting(call)) => {
                format!("the program waits for its host to answer {}", call.name())
            }
            Arrival::Stopped(_) => "interrupted".into(),
            _ => return None,
        })
    }
}
