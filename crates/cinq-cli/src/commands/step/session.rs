//! A [`Debugger`] with what the process adds to it: the clock, Ctrl-C and files.

use std::path::Path;
use std::time::{Duration, Instant};

use cinq::{Arrival, Error, Machine};
use cinq_session::debugger::{Command, Debugger, Reply, Stop};
use cinq_session::pace::Pace;

use crate::driver::interrupts;
use crate::failure::Failure;
use crate::files;
use crate::setup::Origin;

/// The most steps in one slice of a move.
const LONGEST_SLICE: u64 = 1 << 24;

pub struct Session {
    pub debugger: Debugger,
    origin: Origin,
    timeout: Option<Duration>,
    pace: Pace,
}

impl Session {
    pub fn new(machine: Machine, origin: &Origin, timeout: Option<Duration>) -> Session {
        interrupts::stop_clock();
        let (debugger, origin) = (Debugger::new(machine), origin.clone());
        Session { debugger, origin, timeout, pace: Pace::up_to(LONGEST_SLICE) }
    }

    pub fn machine(&self) -> &Machine {
        self.debugger.machine()
    }

    /// Carries `command` out. The clock goes on running only if a move has begun.
    pub fn obey(&mut self, command: Command) -> Result<Reply, Error> {
        self.start_clock();
        self.pace = Pace::up_to(LONGEST_SLICE);
        let reply = self.debugger.obey(command);
        if !matches!(reply, Ok(Reply::Moving)) {
            interrupts::stop_clock();
        }
        match reply? {
            Reply::Save(name) => self.save(Path::new(&name)).map(|()| self.debugger.saved(&name)),
            reply => Ok(reply),
        }
    }

    /// Makes a slice of the move in progress, and says why it ended if it did. After
    /// [`cinq::Status::NeedsInput`], give the input and call [`Session::start_clock`] to go on.
    pub fn travel(&mut self) -> Option<Stop> {
        let began = Instant::now();
        let stop = self.debugger.travel(self.pace.fuel());
        self.pace.took(began.elapsed());
        let arrival = match stop?.arrival {
            Arrival::Stopped(status) => {
                Arrival::Stopped(interrupts::explain(self.machine(), status))
            }
            arrival => arrival,
        };
        interrupts::watch(None);
        Some(self.debugger.stop(arrival))
    }

    pub fn start_clock(&self) {
        interrupts::watch(self.timeout);
    }

    fn save(&self, path: &Path) -> Result<(), Error> {
        match files::save(self.machine(), path, &self.origin) {
            Err(Failure::Error(error)) => Err(error),
            _ => Ok(()),
        }
    }
}
