//! The answers under `--json`, whose fields `docs/debugger.md` lists.

use cinq::{Arrival, Error, Location, Machine, Output, Status, Stream};
use serde_json::{Map, Value, json};

use super::command::HELP;
use super::{Debugger, Reply, Stop, state};
use crate::ending::error_object;

/// The most characters of a register or a variable. `print` gives a whole value.
const WIDTH: usize = 1000;

/// The most bytes of output in one answer.
pub const MOST_OUTPUT: usize = 16 << 20;

/// How many frames `show` lists.
const FRAMES_SHOWN: usize = 20;

/// What the program has written to standard output during one command.
#[derive(Default)]
pub struct Written {
    text: String,
    is_cut: bool,
}

impl Written {
    /// Keeps what `written` has for standard output, as far as there is room.
    pub fn add(&mut self, written: &[Output]) {
        for text in written.iter().filter(|it| it.stream() == Stream::Stdout).map(Output::text) {
            let room = if self.is_cut { 0 } else { MOST_OUTPUT - self.text.len() };
            self.text += &text[..text.floor_char_boundary(room)];
            self.is_cut |= text.len() > room;
        }
    }
}

/// The answer to a command that gave `reply`.
pub fn answer(debugger: &mut Debugger, reply: &Result<Reply, Error>, written: Written) -> Value {
    let mut answer = position(debugger);
    answer["output"] = written.text.into();
    if written.is_cut {
        answer["output_cut"] = true.into();
    }
    match reply {
        Err(error) => answer["error"] = error_object(error),
        Ok(Reply::Moved(stop)) => add_stop(&mut answer, debugger, stop),
        Ok(Reply::Breakpoints(remark)) => {
            let all = debugger.breakpoints().into_iter();
            let each = all.map(|(number, text)| json!({"number": number, "text": text}));
            answer["breakpoints"] = each.collect();
            answer["message"] = json!(remark);
        }
        Ok(Reply::Value(fork)) => answer["value"] = value(fork),
        Ok(Reply::Saved(remark)) => answer["message"] = json!(remark),
        Ok(Reply::Show) => answer["frames"] = frames(debugger.machine(), FRAMES_SHOWN),
        Ok(Reply::Stack(count)) => answer["frames"] = frames(debugger.machine(), *count),
        Ok(Reply::Calls(calls, has_more)) => {
            answer["calls"] = json!(calls);
            answer["more_calls"] = json!(has_more);
        }
        Ok(Reply::Chosen(call)) => answer["call"] = json!(call),
        Ok(Reply::Env) => {
            if debugger.env().is_none() {
                answer["message"] = state::DROPPED.into();
            }
            let env = debugger.env().unwrap_or(debugger.machine().globals());
            let scopes = state::scopes(env).into_iter().map(|scope| {
                let binding =
                    |(name, value): (&str, _)| (name.into(), state::text(value, WIDTH).into());
                let bindings: Map<_, _> = scope.bindings.into_iter().map(binding).collect();
                json!({"name": scope.name, "bindings": bindings})
            });
            answer["env"] = scopes.collect();
        }
        Ok(Reply::Help) => answer["message"] = HELP.into(),
        Ok(Reply::Moving | Reply::Save(_) | Reply::Quit) => {}
    }
    answer
}

/// The fields that every answer has.
fn position(debugger: &Debugger) -> Value {
    let (machine, last) = (debugger.machine(), debugger.timeline.last_step());
    let registers = state::registers(machine, WIDTH).into_iter();
    let registers: Map<_, _> =
        registers.filter_map(|(name, text)| Some((name.to_lowercase(), text?.into()))).collect();
    json!({
        "step": machine.steps(),
        "label": machine.label().name(),
        "depth": machine.depth(),
        "status": match debugger.timeline.status() {
            Status::Halted => "halted",
            Status::Failed(_) => "failed",
            Status::Limit(_) => "limit",
            _ => "paused",
        },
        "rule": last.map(|(transition, _)| transition.rule()),
        "sentence": last.map(|(_, sentence)| sentence),
        "registers": registers,
        "frame": debugger.chosen(),
        "location": debugger.marked().map(|marked| location(&marked.location())),
    })
}

fn add_stop(answer: &mut Value, debugger: &Debugger, stop: &Stop) {
    let machine = debugger.machine();
    answer["message"] = json!(stop.remark);
    answer["stop"] = json!(match &stop.arrival {
        Arrival::Breakpoint(number) => {
            answer["breakpoint"] = json!(number);
            if let Some(error) = debugger.timeline.condition_error() {
                answer["error"] = error_object(error);
            }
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
    if let Some(status) = machine.exit_status() {
        answer["exit_status"] = status.into();
    }
}

fn value(machine: &Machine) -> Value {
    json!(machine.val().filter(|value| !value.is_unspecified()).map(|value| value.to_string()))
}

fn frames(machine: &Machine, count: usize) -> Value {
    let frames = machine.frames().take(count).map(|frame| {
        let users = Some(frame.form()).filter(|form| form.library_procedure().is_none());
        json!({
            "tag": frame.tag(),
            "text": frame.to_string(),
            "waiting": frame.waiting(),
            "location": users.map(|form| location(&form.location())),
        })
    });
    frames.collect()
}

pub(super) fn location(place: &Location) -> Value {
    json!({"file": place.file(), "line": place.line(), "column": place.column()})
}
