//! Errors that say what went wrong, where, and what was waiting.

mod backtrace;
mod report;
mod suggestion;

use std::fmt;

use cinq_machine::heap::Object;
use cinq_machine::print::Style;
use cinq_machine::stop::{Fault, FaultKind, Limit};
use cinq_machine::value::Value;
use cinq_syntax::error::SyntaxError;

pub(crate) use suggestion::nearest;

use crate::{Location, Machine};

/// The most characters of one offending value in a message.
const VALUE_WIDTH: usize = 200;

/// More irritants than a message shows. A program may give any number.
const IRRITANTS_KEPT: usize = 100;

/// The most characters of a message.
const MESSAGE_WIDTH: usize = 2000;

/// Why something could not be loaded or run. It displays as one line; [`Error::report`] has all.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    location: Option<Location>,
    help: Option<String>,
    /// The waiting frames, a line each, with repeats folded.
    backtrace: Vec<String>,
}

/// The sorts of error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Text that does not read, or a malformed expression.
    Syntax,
    /// A variable without a value.
    Unbound,
    /// A value of the wrong type.
    Type,
    /// The wrong number of arguments.
    Arity,
    /// An index, size or key that is not there.
    Range,
    /// Division by zero, or a number too large.
    Arithmetic,
    /// A file that the program cannot use.
    File,
    /// Malformed data given to `read`.
    Read,
    /// A call of `error` that nothing caught.
    Error,
    /// Any other `raise` that nothing caught.
    Raise,
    /// The step limit.
    StepLimit,
    /// The depth limit.
    DepthLimit,
    /// The memory limit.
    MemoryLimit,
    /// The time allowed ran out.
    TimeLimit,
    /// A program or snapshot that cannot be opened or decoded, or a file that cannot be saved.
    Unreadable,
    /// A snapshot that is damaged, foreign or too new.
    Snapshot,
    /// The host's mistake, and not the program's.
    Usage,
}

impl ErrorKind {
    /// Its name in the result object, such as `unbound` or `depth-limit`.
    pub fn name(self) -> &'static str {
        match self {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Unbound => "unbound",
            ErrorKind::Type => "type",
            ErrorKind::Arity => "arity",
            ErrorKind::Range => "range",
            ErrorKind::Arithmetic => "arithmetic",
            ErrorKind::File => "file",
            ErrorKind::Read => "read",
            ErrorKind::Error => "error",
            ErrorKind::Raise => "raise",
            ErrorKind::StepLimit => "step-limit",
            ErrorKind::DepthLimit => "depth-limit",
            ErrorKind::MemoryLimit => "memory-limit",
            ErrorKind::TimeLimit => "time-limit",
            ErrorKind::Unreadable => "unreadable",
            ErrorKind::Snapshot => "snapshot",
            ErrorKind::Usage => "usage",
        }
    }

    fn of(kind: FaultKind) -> ErrorKind {
        match kind {
            FaultKind::Syntax => ErrorKind::Syntax,
            FaultKind::Unbound => ErrorKind::Unbound,
            FaultKind::Type => ErrorKind::Type,
            FaultKind::Arity => ErrorKind::Arity,
            FaultKind::Range => ErrorKind::Range,
            FaultKind::Arithmetic => ErrorKind::Arithmetic,
            FaultKind::File => ErrorKind::File,
            FaultKind::Read => ErrorKind::Read,
            FaultKind::User => ErrorKind::Error,
        }
    }
}

impl Error {
    /// An error that has no place in a program.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        let message = cinq_machine::print::cut(message.into(), MESSAGE_WIDTH);
        Error(Box::new(Details {
            kind,
            message,
            location: None,
            help: None,
            backtrace: Vec::new(),
        }))
    }

    /// An error at the point that `machine` has reached, with the frames that are waiting there.
    pub fn at(machine: &Machine, kind: ErrorKind, message: impl Into<String>) -> Error {
        let mut error = Error::new(kind, message);
        error.0.location = machine.focus().map(|focus| focus.location());
        error.0.backtrace = backtrace::lines(machine);
        error
    }

    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, with the offending values.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The place in the user's source.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// The cure, when one is known.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    fn with_help(mut self, help: Option<String>) -> Error {
        self.0.help = help.map(|help| cinq_machine::print::cut(help, MESSAGE_WIDTH));
        self
    }

    pub(crate) fn fault(machine: &Machine, fault: Fault) -> Error {
        let irritants = fault.irritants.iter().copied();
        let message = machine.core.with_irritants(fault.message, irritants, Style::Write);
        let mut error = Error::at(machine, ErrorKind::of(fault.kind), message);
        error.0.location = fault.span.map(Location).or(error.0.location);
        error.with_help(
            fault.help.or_else(|| suggestion::help(machine, fault.kind, &fault.irritants)),
        )
    }

    pub(crate) fn raised(machine: &Machine, value: Value) -> Error {
        let core = &machine.core;
        if let Some(message) = core.exception_message(value) {
            let message = core.abbreviate(message, Style::Display, MESSAGE_WIDTH);
            return Error::fault(machine, Fault::new(FaultKind::User, message, &[]));
        }
        let Some(Object::Error(raised)) = core.heap.object(value) else {
            let message =
                format!("uncaught raise: {}", machine.view(value).abbreviated(VALUE_WIDTH));
            return Error::at(machine, ErrorKind::Raise, message);
        };
        let message = core.abbreviate(raised.message, Style::Display, MESSAGE_WIDTH);
        let irritants: Vec<Value> =
            core.heap.items(raised.irritants).take(IRRITANTS_KEPT).collect();
        let help = raised.help.clone();
        Error::fault(machine, Fault { help, ..Fault::new(raised.kind, message, &irritants) })
    }

    pub(crate) fn step_limit(machine: &Machine) -> Error {
        let message = format!("stopped by the step limit after step {}", machine.steps());
        Error::at(machine, ErrorKind::StepLimit, message)
    }

    pub(crate) fn limit(machine: &Machine, limit: Limit) -> Error {
        let limits = machine.core.limits();
        let (kind, message) = match limit {
            Limit::Depth => (
                ErrorKind::DepthLimit,
                format!("the stack would pass its limit of {} frames", limits.depth),
            ),
            Limit::Memory => (
                ErrorKind::MemoryLimit,
                format!("memory would pass its limit of {}", size(limits.memory)),
            ),
        };
        // A few waiting frames do not explain why memory ran out.
        let least = if limit == Limit::Depth { 0 } else { limits.memory / 1000 };
        let Some(culprit) = machine.culprit().filter(|culprit| culprit.frames() > least) else {
            return Error::at(machine, kind, message);
        };
        let (call, waiting) = (culprit.text(), culprit.waiting());
        let mut error = Error::at(machine, kind, format!("{message}: calls of {call} piled up"));
        error.0.location = Some(culprit.location().clone());
        error.0.help = Some(format!(
            "{waiting} waits for each result. Does the recursion reach its base case?"
        ));
        error
    }
}

pub(crate) fn size(bytes: usize) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.iter().find(|&&(shift, _)| bytes >> shift > 0 && bytes.trailing_zeros() >= shift) {
        Some((shift, unit)) => format!("{} {unit}", bytes >> shift),
        None => format!("{bytes} bytes"),
    }
}

#[doc(hidden)]
impl From<SyntaxError> for Error {
    fn from(syntax: SyntaxError) -> Error {
        let mut error = Error::new(ErrorKind::Syntax, syntax.message);
        error.0.location = Some(Location(syntax.span));
        error.with_help(syntax.help)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.location() {
            Some(location) => write!(f, "{location}: {}", self.message()),
            None => f.write_str(self.message()),
        }
    }
}

impl std::error::Error for Error {}
