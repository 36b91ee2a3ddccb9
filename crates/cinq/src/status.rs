//! How a run or a step turned out.

use cinq_machine::Rule;
use schemars::JsonSchema;
use serde::Serialize;

use crate::{Error, ErrorKind, HostCall, Label, Machine};

/// Why a machine is not running. In every case its state is whole, and can be read and saved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Status {
    /// The fuel ran out, or much output is waiting to be taken. Run it again to go on.
    Paused,
    /// The program has ended.
    Halted,
    /// The next transition fails. The machine is in the state before it.
    Failed(Error),
    /// The next transition would pass a limit. The run goes on once that is raised.
    Limit(Error),
    /// An [`crate::Interrupter`] stopped it. Run it again to go on.
    Interrupted,
    /// The program is reading standard input: call [`Machine::give_input`] or
    /// [`Machine::end_input`].
    NeedsInput,
    /// The program called a host procedure: call [`Machine::answer`] or [`Machine::refuse`].
    Waiting(HostCall),
}

/// One step that was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub(crate) step: u64,
    pub(crate) label: Label,
    pub(crate) rule: Rule,
    pub(crate) depth: usize,
}

impl Transition {
    /// Its number, counted from 1.
    pub fn step(&self) -> u64 {
        self.step
    }

    /// The label that it started from.
    pub fn label(&self) -> Label {
        self.label
    }

    /// The name of its rule, such as `application` or `if-ctx`.
    pub fn rule(&self) -> &'static str {
        self.rule.name()
    }

    /// The length of CTX after it.
    pub fn depth(&self) -> usize {
        self.depth
    }
}

/// The result object of `cinq run --json`, which also closes a trace. It serializes as that.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Summary {
    /// `halted`, `failed`, `limit` or `interrupted`.
    status: &'static str,
    /// The last top-level value as `write` prints it, unless it is unspecified or the run did
    /// not halt.
    value: Option<String>,
    /// What the program itself wrote to standard output.
    output: String,
    /// Transitions made.
    steps: u64,
    /// The greatest length of CTX.
    max_depth: usize,
    /// Frames pushed.
    pushes: u64,
    /// Why the run failed, or which limit stopped it.
    error: Option<ErrorSummary>,
    /// The status that the program gave to `exit`, if that is how it halted.
    #[serde(skip_serializing_if = "Option::is_none")]
    exit_status: Option<i32>,
    /// How the program's checks went, if any ran.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    checks: Option<Checks>,
}

/// How many of a program's checks have passed and failed. A test case counts as one check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Checks {
    /// The checks that passed.
    pub passed: u64,
    /// The checks that failed or raised an error.
    pub failed: u64,
}

impl Machine {
    /// How the program's checks have gone, once one has run.
    pub fn checks(&self) -> Option<Checks> {
        self.core.checks().map(|counts| Checks { passed: counts.passed, failed: counts.failed })
    }

    /// Whether the program was loaded with [`crate::Options::test_modules`].
    pub fn runs_tests(&self) -> bool {
        self.core.program.expander.runs_tests()
    }
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
struct ErrorSummary {
    kind: &'static str,
    message: String,
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
    help: Option<String>,
}

impl Summary {
    /// The result of a run that stopped with `status` after the program wrote `output`.
    pub fn new(machine: &Machine, status: &Status, output: String) -> Summary {
        let (name, error) = match status {
            Status::Halted => ("halted", None),
            Status::Failed(error) => ("failed", Some(error)),
            Status::Limit(error) => ("limit", Some(error)),
            Status::Paused => ("limit", None),
            Status::Interrupted | Status::NeedsInput | Status::Waiting(_) => ("interrupted", None),
        };
        let value = machine.val().filter(|value| name == "halted" && !value.is_unspecified());
        Summary {
            status: name,
            value: value.map(|value| value.to_string()),
            output,
            steps: machine.steps(),
            max_depth: machine.max_depth(),
            pushes: machine.pushes(),
            error: error.map(ErrorSummary::of),
            exit_status: machine.exit_status(),
            checks: machine.checks(),
        }
    }

    /// The result for a program that could not be loaded.
    pub fn of_error(error: &Error) -> Summary {
        let is_limit = matches!(
            error.kind(),
            ErrorKind::StepLimit
                | ErrorKind::DepthLimit
                | ErrorKind::MemoryLimit
                | ErrorKind::TimeLimit
        );
        let (status, error) =
            (if is_limit { "limit" } else { "failed" }, Some(ErrorSummary::of(error)));
        Summary {
            status,
            value: None,
            output: String::new(),
            steps: 0,
            max_depth: 0,
            pushes: 0,
            error,
            exit_status: None,
            checks: None,
        }
    }
}

impl ErrorSummary {
    fn of(error: &Error) -> ErrorSummary {
        let location = error.location();
        ErrorSummary {
            kind: error.kind().name(),
            message: error.message().to_owned(),
            file: location.map(|location| location.file().to_owned()),
            line: location.map(|location| location.line()),
            column: location.map(|location| location.column()),
            help: error.help().map(str::to_owned),
        }
    }
}
