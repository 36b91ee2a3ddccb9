//! The end of a run: its result object, its exit status and the words that say why it stopped.

use cinq::{Checks, Error, ErrorKind, Machine, Status, Summary};
use serde_json::{Value, json};

use crate::text::shell_word;

/// The program is wrong.
pub const FAILED: u8 = 1;
/// Wrong usage, an unreadable file or a bad snapshot.
pub const USAGE: u8 = 2;
/// A limit stopped the run.
pub const LIMIT: u8 = 3;
/// The user stopped the run.
pub const INTERRUPTED: u8 = 130;

/// The exit status of a run that stopped with `status`. A pause is a stop that the user chose.
pub fn exit_status(machine: &Machine, status: &Status) -> u8 {
    match status {
        Status::Halted => match machine.exit_status().unwrap_or(0) {
            0 if tested(machine).is_some_and(|checks| checks.failed > 0) => FAILED,
            status => u8::try_from(status).unwrap_or(FAILED),
        },
        Status::Paused => 0,
        Status::Failed(_) => FAILED,
        Status::Limit(_) => LIMIT,
        _ => INTERRUPTED,
    }
}

/// The checks of a run whose purpose is to test.
fn tested(machine: &Machine) -> Option<Checks> {
    machine.checks().filter(|_| machine.runs_tests())
}

/// The exit status of a command that ends with `error`.
pub fn error_status(error: &Error) -> u8 {
    match error.kind() {
        ErrorKind::Usage | ErrorKind::Unreadable | ErrorKind::Snapshot => USAGE,
        kind if limit_option(kind).is_some() => LIMIT,
        _ => FAILED,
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

/// The `error` field of a result object.
pub fn error_object(error: &Error) -> Value {
    json!(Summary::of_error(error))["error"].take()
}

/// What to tell the user about a run that has stopped.
#[derive(Debug, Default)]
pub struct Ending {
    /// The error to report first.
    pub error: Option<Error>,
    /// A line to follow it.
    pub remark: Option<String>,
}

impl Ending {
    /// Says why the run stopped, and how to go on if it was `saved` in a file.
    pub fn of(machine: &Machine, status: &Status, saved: Option<&str>) -> Ending {
        let (steps, saved) = (machine.steps(), saved.map(shell_word));
        let resume =
            saved.as_ref().map(|path| format!("; `cinq resume {path}` goes on from there"));
        let stopped = |how: &str| {
            let resume = resume.as_deref().unwrap_or_default();
            Ending { error: None, remark: Some(format!("{how} after step {steps}{resume}")) }
        };
        match status {
            Status::Limit(error) if error.kind() == ErrorKind::StepLimit => {
                stopped("stopped by the --max-steps limit")
            }
            Status::Interrupted => stopped("interrupted"),
            Status::Limit(error) => Ending {
                error: Some(error.clone()),
                remark: resume.map(|resume| format!("saved step {steps}{resume}")),
            },
            Status::Failed(error) => Ending {
                error: Some(error.clone()),
                remark: saved
                    .map(|path| format!("saved step {steps}; `cinq step {path}` inspects it")),
            },
            Status::Halted if let Some(Checks { passed, failed, .. }) = tested(machine) => Ending {
                error: None,
                remark: Some(format!("checks: {passed} passed, {failed} failed")),
            },
            _ => Ending::default(),
        }
    }
}

/// The counts of a run, in one line.
pub fn counts(machine: &Machine) -> String {
    let (steps, depth, pushes) = (machine.steps(), machine.max_depth(), machine.pushes());
    format!("steps {steps}, max depth {depth}, pushes {pushes}")
}
