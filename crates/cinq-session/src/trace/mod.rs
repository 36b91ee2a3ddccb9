//! Writing a run down as it goes, in one of several [formats](FORMATS).
//!
//! ```
//! use cinq_session::trace::{Request, Trace};
//!
//! let machine = cinq::Machine::load("(define (twice n) (* 2 n)) (twice 4)")?;
//! let mut trace = Trace::new(machine, Request::new("calls"))?;
//! let mut out = Vec::new();
//! let status = loop {
//!     if let Some(status) = trace.advance(1_000, &mut out)? {
//!         break status;
//!     }
//! };
//! trace.finish(&status, &mut out)?;
//! assert_eq!(out, b"(twice 4)\n=> 8\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod calls;
mod dot;
mod folded;
mod formats;
mod html;
mod json;
mod perfetto;
mod process;
mod text;
mod writer;

use std::io::{self, Write};

use cinq::{Error, Label, Machine, Status};
use self_cell::{MutBorrow, self_cell};
use serde::{Deserialize, Serialize};

pub use formats::{FORMATS, Format};

use crate::usage;
use writer::{Stop, Writer};

/// So many steps can be skipped for the fuel of describing one.
const SKIPPED_PER_FUEL: u64 = 1 << 10;

/// What to trace, and how.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Request {
    /// The name of one of the [`FORMATS`].
    pub format: String,
    /// What the program is called.
    pub name: String,
    /// The first step to describe.
    pub from: Option<u64>,
    /// The last step to describe.
    pub to: Option<u64>,
    /// Whether the user has limited the run's steps, so that it is sure to end.
    pub has_step_limit: bool,
    /// The columns that a line may take, if it goes to a terminal.
    pub width: Option<usize>,
}

impl Request {
    /// A request for the whole run.
    pub fn new(format: &str) -> Request {
        Request { format: format.into(), ..Request::default() }
    }

    /// Finds what is wrong with it, which needs no program.
    pub fn check(&self) -> Result<&'static Format, Error> {
        if let (Some(first), Some(last)) = (self.from, self.to)
            && first > last
        {
            return Err(usage(format!("--from {first} is after --to {last}")));
        }
        Format::named(&self.format)
            .ok_or_else(|| usage(format!("there is no trace format `{}`", self.format)))
    }
}

/// Why a trace cannot be written.
#[derive(Debug)]
pub enum Failure {
    /// The format cannot hold what was asked for.
    Refused(Error),
    /// Its destination failed.
    Write(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Write(error)
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Failure::Refused(error) => error.fmt(f),
            Failure::Write(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Failure {}

/// Where a run is, in relation to the steps that are described.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// It is running at full speed to this step, where the description begins.
    Before(u64),
    /// Its steps are being described.
    Within,
    /// It is running on at full speed, at most to this step, for a format that charts the rest.
    After(u64),
}

/// The format's writer, until it has written its end.
type Open<'m> = Option<Box<dyn Writer + 'm>>;

self_cell!(
    /// A writer borrows its machine, and a trace must own both to be kept between two slices.
    struct Run {
        owner: MutBorrow<Machine>,
        #[not_covariant]
        dependent: Open,
    }
);

/// A trace that is being written.
pub struct Trace {
    run: Run,
    request: Request,
    stage: Stage,
}

/// A trace that is whole.
pub struct Finished {
    /// The machine, where the run stopped.
    pub machine: Machine,
    /// What the user should know about the trace, a line each.
    pub remarks: Vec<String>,
}

impl Trace {
    /// A trace of what `machine` has still to do.
    pub fn new(machine: Machine, request: Request) -> Result<Trace, Error> {
        let format = request.check()?;
        let run = Run::new(MutBorrow::new(machine), |machine| {
            Some((format.writer)(machine.borrow_mut(), &request))
        });
        let stage = Stage::Before(request.from.unwrap_or(0).saturating_sub(1));
        Ok(Trace { run, request, stage })
    }

    /// How far it has come.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// Lends the machine out, to be read or given input.
    pub fn with_machine<T>(&mut self, borrower: impl FnOnce(&mut Machine) -> T) -> T {
        self.run.with_writer(|writer| borrower(writer.machine()))
    }

    /// Describes at most `fuel` steps, or skips a thousand times as many, and says why the run
    /// stopped if it did. [`Status::Paused`] is the end of the range. After a stop that can be put
    /// right, such as [`Status::NeedsInput`], it can be called again.
    pub fn advance(&mut self, fuel: u64, out: &mut dyn Write) -> Result<Option<Status>, Failure> {
        let (stage, last) = (&mut self.stage, self.request.to.unwrap_or(u64::MAX));
        self.run.with_writer(|writer| {
            let steps = writer.machine().steps();
            match *stage {
                Stage::Before(goal) | Stage::After(goal) if steps < goal => {
                    let fuel = fuel.saturating_mul(SKIPPED_PER_FUEL).min(goal - steps);
                    Ok(Some(writer.skip(fuel)).filter(|status| !matches!(status, Status::Paused)))
                }
                Stage::Before(_) => {
                    *stage = Stage::Within;
                    writer.begin(out).map(|()| None)
                }
                Stage::Within => describe(writer, fuel, last, stage, out),
                Stage::After(_) => Ok(Some(Status::Paused)),
            }
        })
    }

    /// Closes the trace of a run that stopped with `status`. To cancel a trace and keep what there
    /// is of it, pass [`Status::Interrupted`].
    pub fn finish(mut self, status: &Status, out: &mut dyn Write) -> Result<Finished, Failure> {
        if matches!(self.stage, Stage::Before(_)) {
            self.run.with_writer(|writer| writer.begin(out))?;
        }
        let mut remarks = self.run.with_dependent_mut(|_, writer| {
            writer.take().map_or(Ok(Vec::new()), |writer| writer.end(status, out))
        })?;
        let machine = self.run.into_owner().into_inner();
        let steps = machine.steps();
        if let Some(first) = self.request.from.filter(|&first| steps + 1 < first) {
            remarks.push(format!("the run stopped after step {steps}, before --from {first}"));
        }
        Ok(Finished { machine, remarks })
    }
}

impl Run {
    fn with_writer<T>(&mut self, borrower: impl FnOnce(&mut dyn Writer) -> T) -> T {
        self.with_dependent_mut(|_, writer| {
            borrower(writer.as_deref_mut().expect("only the end of a trace takes its writer"))
        })
    }
}

/// Describes at most `fuel` steps, and none after step `last`.
fn describe(
    writer: &mut dyn Writer,
    fuel: u64,
    last: u64,
    stage: &mut Stage,
    out: &mut dyn Write,
) -> Result<Option<Status>, Failure> {
    for _ in 0..fuel {
        if writer.machine().steps() >= last || writer.is_full() {
            if let Some(goal) = writer.run_on() {
                *stage = Stage::After(goal);
                break;
            }
            let has_halted = writer.machine().label() == Label::Halt;
            return Ok(Some(if has_halted { Status::Halted } else { Status::Paused }));
        }
        match writer.step(out) {
            Ok(()) => {}
            Err(Stop::Machine(status)) => return Ok(Some(status)),
            Err(Stop::Write(error)) => return Err(error.into()),
        }
    }
    Ok(None)
}
