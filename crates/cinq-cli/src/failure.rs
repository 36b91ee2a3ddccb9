//! Why a command ends early, and the exit status that says so.

use std::io;

use cinq::{Error, ErrorKind};
pub use cinq_session::ending::{INTERRUPTED, LIMIT, USAGE};
use cinq_session::{ending, trace};

use crate::terminal;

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
        Failure::Error(cinq_session::usage(message))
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
            Failure::Error(error) => ending::error_status(error),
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

impl From<trace::Failure> for Failure {
    fn from(failure: trace::Failure) -> Failure {
        match failure {
            trace::Failure::Refused(error) => error.into(),
            trace::Failure::Write(error) => error.into(),
        }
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
