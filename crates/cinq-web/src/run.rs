//! The Run button: a program runs at full speed, and only its output and its ending are kept.

use cinq::{Error, ErrorKind, Machine, Status, Summary};
use cinq_session::ending::{self, Ending};
use serde_json::{Value, json};

use crate::engine::Halt;
use crate::report::{Console, trouble};

pub struct Run {
    machine: Machine,
    pub console: Console,
}

impl Run {
    pub fn new(mut machine: Machine) -> Run {
        machine.set_keep_whole_environments(false);
        Run { machine, console: Console::default() }
    }

    /// Gives the program a line to read, or with `None` the end of its input.
    pub fn give(&mut self, line: Option<&str>) {
        self.console.end_line();
        match line {
            Some(line) => self.machine.give_input(line),
            None => self.machine.end_input(),
        }
    }

    /// Makes at most `fuel` steps, and gives the ending if there is one.
    pub fn advance(&mut self, fuel: u64) -> Option<Value> {
        let status = self.machine.run(fuel);
        self.console.add(&self.machine.take_output(), !self.machine.has_value_dialect());
        (!matches!(status, Status::Paused)).then(|| outcome(&self.machine, &status))
    }

    pub fn halt(&self, halt: Halt) -> Value {
        outcome(&self.machine, &halt.status(&self.machine))
    }
}

/// How a run ended, and what the visitor can do about it.
pub fn outcome(machine: &Machine, status: &Status) -> Value {
    let needs_input = matches!(status, Status::NeedsInput);
    let Ending { error, remark } = Ending::of(machine, status, None);
    let is_out_of_time = error.as_ref().map(Error::kind) == Some(ErrorKind::TimeLimit);
    json!({
        "result": Summary::new(machine, status, String::new()),
        "counts": ending::counts(machine),
        "error": error.as_ref().map(trouble),
        "remark": remark,
        "needs_input": needs_input,
        "can_go_on": is_out_of_time || matches!(status, Status::Interrupted),
    })
}
