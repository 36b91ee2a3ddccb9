//! Why a command ends early, and the exit status that says so.

use std::io;

use cinq::{Error, ErrorKind};

use crate::terminal;

/// The program is wrong.
pub const FAILED: u8 = 1;
/// Wrong usage, an unreadable file or a bad snapshot.
pub const USAGE: u8 = 2;
/// A limit stopped the run.
pub const LIMIT: u8 = 3;
/// Ctrl-C stopped the run.
pub const INTERRUPTED: u8 = 130;

/// What every command returns.
pub type Outcome<T = ()> = Result<T, Failure>;

/// `?` makes one from a [`cinq::Error`], or from an error in writing the results.
#[derive(Debug)]
pub enum Failure {
    /// Still to be reported. Its kind decides the exit status.
    Error(Error),
    /// Nobody reads the results any more, which is no fault.
    ClosedPipe,
    /// End with this status: there is nothing more to say.
    Exit(u8),
}

impl Failure {
    /// The command line asks for something that cannot be done.
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure::Error(Error::new(ErrorKind::Usage, message))
    }

    /// A file cannot be used. `attempt` is such as `cannot write out.svg`.
    pub fn file(attempt: &str, error: &io::Error) -> Failure {
        let cause = error.to_string().to_lowercase();
        let cause = cause.split(" (os error").next().unwrap_or_default();
        Failure::Error(Error::new(ErrorKind::Unreadable, format!("{attempt}: {cause}")))
    }

    /// The exit status.
    pub fn status(&self) -> u8 {
        match self {
            Failure::ClosedPipe => 0,
            Failure::Exit(status) => *status,
            Failure::Error(error) => match error.kind() {
                ErrorKind::Usage | ErrorKind::Unreadable | ErrorKind::Snapshot => USAGE,
                kind if limit_option(kind).is_some() => LIMIT,
                _ => FAILED,
            },
        }
    }

    /// Explains it on standard error, and gives the exit status.
    pub fn report(&self) -> u8 {
        if let Failure::Error(error) = self {
            terminal::report(error);
        }
        self.status()
    }
}

/// The option that sets the limit which an error of this kind has met.
pub fn limit_option(kind: ErrorKind) -> Option<&'static str> {
    match kind {
        ErrorKind::StepLimit => Some("--max-steps"),
        ErrorKind::DepthLimit => Some("--max-depth"),
        ErrorKind::MemoryLimit => Some("--max-memory"),
        ErrorKind::TimeLimit => Some("--timeout"),
        _ => None,
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Error(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::file("cannot write the output", &error),
        }
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Failure {
        io::Error::from(error).into()
    }
}
