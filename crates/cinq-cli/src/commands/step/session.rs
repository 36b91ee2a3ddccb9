//! Carrying out commands, whichever view shows the result.

use std::path::Path;
use std::time::{Duration, Instant};

use cinq::{Arrival, Breakpoint, Error, Machine, Move, Status, Timeline};

use super::command::{Command, quoted, usage};
use super::state::grouped;
use crate::driver::interrupts;
use crate::failure::Failure;
use crate::setup::{Origin, protect_sources};

/// How long a slice of a move should take, so that keys and output do not wait.
const SLICE: Duration = Duration::from_millis(15);

/// The fewest and the most steps in a slice.
const FUEL: (u64, u64) = (1 << 6, 1 << 24);

pub struct Session {
    pub timeline: Timeline,
    pub origin: Origin,
    timeout: Option<Duration>,
    fuel: u64,
    /// The move that was last begun.
    heading: Command,
}

/// What came of a command.
pub enum Reply {
    /// A move has begun: call [`Session::travel`] until it ends.
    Moving,
    /// A move has ended.
    Moved(Stop),
    /// The breakpoints, after a change that this describes.
    Breakpoints(Option<String>),
    /// The halted fork on which an expression was evaluated.
    Value(Box<Machine>),
    Saved(String),
    Show,
    Stack(usize),
    Env,
    Help,
    Quit,
}

/// Why a move ended.
pub struct Stop {
    pub arrival: Arrival,
    /// The same in words, unless it simply came to where it was going.
    pub remark: Option<String>,
}

impl Session {
    pub fn new(machine: Machine, origin: &Origin, timeout: Option<Duration>) -> Session {
        interrupts::stop_clock();
        let (timeline, origin) = (Timeline::new(machine), origin.clone());
        Session { timeline, origin, timeout, fuel: FUEL.0, heading: Command::Show }
    }

    pub fn machine(&self) -> &Machine {
        self.timeline.machine()
    }

    pub fn obey(&mut self, command: Command) -> Result<Reply, Error> {
        interrupts::watch(None);
        Ok(match command {
            Command::Go(to) => self.begin(to, command),
            Command::GoToError => self.begin(Move::End, command),
            Command::Break(breakpoint) => {
                let number = self.timeline.add_breakpoint(breakpoint.clone())?;
                Reply::Breakpoints(Some(format!("set breakpoint {number}: {breakpoint}")))
            }
            Command::Breakpoints => Reply::Breakpoints(None),
            Command::Delete(which) => Reply::Breakpoints(Some(self.delete(which.as_deref())?)),
            Command::Print(text) => {
                self.start_clock();
                let evaluated = self.timeline.evaluate(&text);
                interrupts::stop_clock();
                Reply::Value(Box::new(evaluated?))
            }
            Command::Save(path) => Reply::Saved(self.save(&path)?),
            Command::Show => Reply::Show,
            Command::Stack(frames) => Reply::Stack(frames),
            Command::Env => Reply::Env,
            Command::Help => Reply::Help,
            Command::Quit => Reply::Quit,
        })
    }

    /// Makes a slice of the move in progress, and says why it ended if it did. After
    /// [`Status::NeedsInput`], give the input and call [`Session::start_clock`] to go on.
    pub fn travel(&mut self) -> Option<Stop> {
        let began = Instant::now();
        let arrival = match self.timeline.travel(self.fuel) {
            Arrival::Stopped(Status::Paused) => {
                let fuel = if began.elapsed() < SLICE { self.fuel * 2 } else { self.fuel / 4 };
                self.fuel = fuel.clamp(FUEL.0, FUEL.1);
                return None;
            }
            Arrival::Stopped(status) => {
                Arrival::Stopped(interrupts::explain(self.machine(), status))
            }
            arrival => arrival,
        };
        interrupts::watch(None);
        Some(Stop { remark: self.remark(&arrival), arrival })
    }

    pub fn start_clock(&self) {
        interrupts::watch(self.timeout);
    }

    fn begin(&mut self, to: Move, command: Command) -> Reply {
        self.timeline.begin(to);
        (self.heading, self.fuel) = (command, FUEL.0);
        self.start_clock();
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

    fn save(&self, path: &Path) -> Result<String, Error> {
        let machine = self.machine();
        let is_free = self.origin.protect_from_snapshot(path).and(protect_sources(machine, path));
        if let Err(Failure::Error(error)) = is_free {
            return Err(error);
        } else if path == Path::new("-") {
            return Err(usage("save needs the name of a file"));
        }
        machine.save(path)?;
        Ok(format!("saved step {} in {}", grouped(machine.steps()), path.display()))
    }

    /// A line for each breakpoint.
    pub fn breakpoint_lines(&self) -> Vec<String> {
        let all = self.timeline.breakpoints();
        let lines: Vec<_> =
            all.map(|(number, place)| format!("breakpoint {number}: {place}")).collect();
        if lines.is_empty() { vec!["there are no breakpoints".into()] } else { lines }
    }
}
