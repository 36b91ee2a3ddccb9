//! The debugger: it carries commands out, whichever view shows the result.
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

mod command;
pub mod json;
mod lines;
pub mod state;

use cinq::{Arrival, Breakpoint, Error, Machine, Move, Status, Timeline};

pub use command::{Command, HELP};
pub use lines::describe;

use crate::text::grouped;
use crate::usage;
use command::quoted;

/// A run that is being debugged.
pub struct Debugger {
    /// The run. A front end gives it input and takes its output.
    pub timeline: Timeline,
    /// The move that was last begun.
    heading: Command,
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
    /// The variables.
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
        Debugger { timeline: Timeline::new(machine), heading: Command::Show }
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
            Command::Break(breakpoint) => {
                let number = self.timeline.add_breakpoint(breakpoint.clone())?;
                Reply::Breakpoints(Some(format!("set breakpoint {number}: {breakpoint}")))
            }
            Command::Breakpoints => Reply::Breakpoints(None),
            Command::Delete(which) => Reply::Breakpoints(Some(self.delete(which.as_deref())?)),
            Command::Print(text) => Reply::Value(Box::new(self.timeline.evaluate(&text)?)),
            Command::Save(name) => Reply::Save(name),
            Command::Show => Reply::Show,
            Command::Stack(frames) => Reply::Stack(frames),
            Command::Env => Reply::Env,
            Command::Help => Reply::Help,
            Command::Quit => Reply::Quit,
        })
    }

    /// Makes about `fuel` steps of the move in progress, and says why it ended if it did. After
    /// [`Status::NeedsInput`], give the input and call it again.
    pub fn travel(&mut self, fuel: u64) -> Option<Stop> {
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
        self.heading = command;
        Reply::Moving
    }

    fn remark(&self, arrival: &Arrival) -> Option<String> {
        let halted = match self.machine().exit_status() {
            Some(status) => format!("the program has exited with status {status}"),
            None => "the program has halted".into(),
        };
        Some(match arrival {
            Arrival::Breakpoint(number) => {
                let (_, met) = self.timeline.breakpoints().find(|(known, _)| known == number)?;
                format!("breakpoint {number}: {met}")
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

    fn delete(&mut self, which: Option<&str>) -> Result<String, Error> {
        let is_meant = |(number, breakpoint): &(usize, &Breakpoint)| match (which, breakpoint) {
            (None | Some("all"), _) => true,
            (Some(which), _) if which.parse() == Ok(*number) => true,
            (Some(which), Breakpoint::Call(name) | Breakpoint::Watch(name)) => name == which,
            (Some(which), _) => breakpoint.to_string() == which,
        };
        let meant = self.timeline.breakpoints().filter(is_meant);
        let numbers: Vec<usize> = meant.map(|(number, _)| number).collect();
        numbers.iter().for_each(|&number| drop(self.timeline.remove_breakpoint(number)));
        match (&numbers[..], which) {
            ([], Some(which)) => {
                Err(usage(format!("there is no breakpoint {}: break lists them", quoted(which))))
            }
            ([number], _) => Ok(format!("deleted breakpoint {number}")),
            _ => Ok(format!("deleted {} breakpoints", numbers.len())),
        }
    }

    /// A line for each breakpoint.
    fn breakpoint_lines(&self) -> Vec<String> {
        let all = self.timeline.breakpoints();
        let lines: Vec<_> =
            all.map(|(number, place)| format!("breakpoint {number}: {place}")).collect();
        if lines.is_empty() { vec!["there are no breakpoints".into()] } else { lines }
    }
}
