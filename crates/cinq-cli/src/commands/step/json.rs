//! The answers under `--json`, whose fields `docs/debugger.md` lists.

use cinq::{Arrival, Error, Expr, Machine, Output, Status, Stream, Summary};
use serde_json::{Map, Value, json};

use super::command::HELP;
use super::session::{Reply, Session, Stop};
use super::state;
use crate::terminal;

/// The most characters of a register or a variable. `print` gives a whole value.
const WIDTH: usize = 1000;

/// The most bytes of output in one answer.
const MOST_OUTPUT: usize = 16 << 20;

/// How many frames `show` lists.
const FRAMES_SHOWN: usize = 20;

/// What the program has written to standard output during one command.
#[derive(Default)]
pub struct Written {
    text: String,
    is_cut: bool,
}

impl Written {
    pub fn add(&mut self, written: &[Output]) {
        for (stream, text) in written.iter().map(|output| (output.stream(), output.text())) {
            match stream {
                Stream::Stdout if !self.is_cut => {
                    let fitting = text.floor_char_boundary(MOST_OUTPUT - self.text.len());
                    self.text += &text[..fitting];
                    self.is_cut = fitting < text.len();
                }
                Stream::Stderr => terminal::print_error(text),
                _ => {}
            }
        }
    }
}

pub fn answer(session: &mut Session, reply: &Result<Reply, Error>, written: Written) -> Value {
    let mut answer = position(session);
    answer["output"] = written.text.into();
    if written.is_cut {
        answer["output_cut"] = true.into();
    }
    match reply {
        Err(error) => answer["error"] = error_object(error),
        Ok(Reply::Moved(stop)) => add_stop(&mut answer, session.machine(), stop),
        Ok(Reply::Breakpoints(remark)) => {
            let all = session.timeline.breakpoints();
            let each =
                all.map(|(number, place)| json!({"number": number, "text": place.to_string()}));
            answer["breakpoints"] = each.collect();
            answer["message"] = json!(remark);
        }
        Ok(Reply::Value(fork)) => answer["value"] = value(fork),
        Ok(Reply::Saved(remark)) => answer["message"] = json!(remark),
        Ok(Reply::Show) => answer["frames"] = frames(session.machine(), FRAMES_SHOWN),
        Ok(Reply::Stack(count)) => answer["frames"] = frames(session.machine(), *count),
        Ok(Reply::Env) => {
            let scopes = state::scopes(session.timeline.env()).into_iter().map(|scope| {
                let binding =
                    |(name, value): (&str, _)| (name.into(), state::text(value, WIDTH).into());
                let bindings: Map<_, _> = scope.bindings.into_iter().map(binding).collect();
                json!({"name": scope.name, "bindings": bindings})
            });
            answer["env"] = scopes.collect();
        }
        Ok(Reply::Help) => answer["message"] = HELP.into(),
        Ok(Reply::Moving | Reply::Quit) => {}
    }
    answer
}

/// The fields that every answer has.
fn position(session: &Session) -> Value {
    let (machine, last) = (session.machine(), session.timeline.last_step());
    let registers = state::registers(machine, WIDTH).into_iter();
    let registers: Map<_, _> =
        registers.filter_map(|(name, text)| Some((name.to_lowercase(), text?.into()))).collect();
    json!({
        "step": machine.steps(),
        "label": machine.label().name(),
        "depth": machine.depth(),
        "status": match session.timeline.status() {
            Status::Halted => "halted",
            Status::Failed(_) => "failed",
            Status::Limit(_) => "limit",
            _ => "paused",
        },
        "rule": last.map(|(transition, _)| transition.rule()),
        "sentence": last.map(|(_, sentence)| sentence),
        "registers": registers,
        "location": machine.focus().map(location),
    })
}

fn add_stop(answer: &mut Value, machine: &Machine, stop: &Stop) {
    answer["message"] = json!(stop.remark);
    answer["stop"] = json!(match &stop.arrival {
        Arrival::Breakpoint(number) => {
            answer["breakpoint"] = json!(number);
            "breakpoint"
        }
        Arrival::Start => "start",
        Arrival::Stopped(Status::Halted) => "halted",
        Arrival::Stopped(Status::Failed(error)) => {
            answer["error"] = error_object(error);
            "failed"
        }
        Arrival::Stopped(Status::Limit(_)) => "limit",
        Arrival::Stopped(_) => "interrupted",
        _ => "reached",
    });
    if machine.label() == cinq::Label::Halt {
        answer["value"] = value(machine);
    }
}

fn value(machine: &Machine) -> Value {
    json!(machine.val().filter(|value| !value.is_unspecified()).map(|value| value.to_string()))
}

/// As in the result object of `cinq run`.
fn error_object(error: &Error) -> Value {
    json!(Summary::of_error(error))["error"].take()
}

fn frames(machine: &Machine, count: usize) -> Value {
    let frames = machine.frames().take(count).map(|frame| {
        let users = Some(frame.form()).filter(|form| form.library_procedure().is_none());
        json!({
            "tag": frame.tag(),
            "text": frame.to_string(),
            "waiting": frame.waiting(),
            "location": users.map(location),
        })
    });
    frames.collect()
}

fn location(expr: Expr) -> Value {
    let place = expr.location();
    json!({"file": place.file(), "line": place.line(), "column": place.column()})
}
