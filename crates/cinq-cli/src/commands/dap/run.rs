//! A launched program: its moves, its stops, and its input and output.

use cinq::{Arrival, Error, Move, Output, Status, Stream};
use cinq_session::debugger::{Command, Debugger, Stop};
use cinq_session::ending::{exit_status, limit_option};
use serde_json::{Value, json};

use super::arguments::{Answer, Refusal, refuse};
use super::breakpoints::Breakpoints;
use super::client::{Client, THREAD};
use super::launch::{Launch, Stops};
use crate::commands::step::Session;
use crate::driver::interrupts;

/// The move that comes to rest wherever the machine is.
const PAUSE: Move = Move::Step(0);

/// What the user types in the console to end the program's input.
const END_OF_INPUT: &str = "#!eof";

pub struct Run {
    session: Session,
    stops: Stops,
    state: State,
}

enum State {
    /// It waits for the client's first breakpoints.
    Loaded,
    Moving(Move),
    /// The move goes on once the user has typed a line.
    Reading(Move),
    Stopped(Cause),
    Ended,
}

/// Why a run has stopped, as far as later requests care.
enum Cause {
    Ordinary,
    /// An exception that has a handler, in words.
    Raise(String),
    /// It has halted, failed or met a limit. It is kept so that the user can go back from here.
    Ending(Status),
}

impl Run {
    pub fn new(Launch { machine, origin, input, timeout, history, stops }: Launch) -> Run {
        let mut session = Session::new(machine, &origin, timeout);
        let timeline = &mut session.debugger.timeline;
        if let Some(input) = input {
            timeline.give_input(&input);
            timeline.end_input();
        }
        history.inspect(|&bytes| timeline.set_budget(bytes));
        Run { session, stops, state: State::Loaded }
    }

    pub fn is_moving(&self) -> bool {
        matches!(self.state, State::Moving(_))
    }

    pub fn is_reading(&self) -> bool {
        matches!(self.state, State::Reading(_))
    }

    /// The debugger, unless the program was launched without debugging.
    pub fn debugger(&mut self) -> Option<&mut Debugger> {
        self.stops.is_debugging.then_some(&mut self.session.debugger)
    }

    /// The debugger, for a request that needs the run to be at rest.
    pub fn stopped(&mut self) -> Answer<&mut Debugger> {
        match self.state {
            State::Stopped(_) => Ok(&mut self.session.debugger),
            State::Ended => refuse("the program has ended"),
            _ => Err(Refusal::NotStopped),
        }
    }

    /// The error or the limit at which it has stopped.
    pub fn error(&self) -> Option<&Error> {
        match &self.state {
            State::Stopped(Cause::Ending(Status::Failed(error) | Status::Limit(error))) => {
                Some(error)
            }
            _ => None,
        }
    }

    /// Starts it, unless that has been done.
    pub fn start(&mut self, client: &mut Client) -> Answer<()> {
        if !matches!(self.state, State::Loaded) {
            return Ok(());
        }
        // The protocol does not require this event, but Helix cannot step without it.
        client.event("thread", json!({ "reason": "started", "threadId": THREAD }));
        if !self.stops.on_entry {
            return self.begin(Move::Continue);
        }
        self.stop(Cause::Ordinary, json!({ "reason": "entry" }), client);
        Ok(())
    }

    pub fn go(&mut self, to: Move) -> Answer {
        self.stopped()?;
        // The first move to reach the end stops there, and only `continue` then leaves.
        let is_at_end = matches!(self.state, State::Stopped(Cause::Ending(_)))
            && !matches!(self.session.debugger.timeline.status(), Status::Paused);
        self.begin(if is_at_end && to == Move::Continue { Move::End } else { to })?;
        Ok(if to == Move::Continue { json!({ "allThreadsContinued": true }) } else { Value::Null })
    }

    pub fn pause(&mut self, client: &mut Client) -> Answer {
        // The fast path may have dropped the variables of a call that it left half made. A move
        // finds them by a replay, which can be slow, so it is made only then.
        let needs_replay =
            self.session.machine().calls().next().is_some_and(|call| call.env().is_none());
        match self.state {
            State::Stopped(_) | State::Ended => {}
            _ if needs_replay => self.begin(PAUSE)?,
            _ => {
                interrupts::stop_clock();
                self.stop(Cause::Ordinary, json!({ "reason": "pause" }), client);
            }
        }
        Ok(Value::Null)
    }

    pub fn terminate(&mut self, client: &mut Client) -> Answer {
        interrupts::stop_clock();
        if !matches!(std::mem::replace(&mut self.state, State::Ended), State::Ended) {
            client.event("terminated", Value::Null);
        }
        Ok(Value::Null)
    }

    /// Takes what was typed in the console as the program's input.
    pub fn give_line(&mut self, line: &str) -> Answer {
        if let State::Reading(to) = self.state {
            match line.trim() {
                END_OF_INPUT => self.session.debugger.timeline.end_input(),
                _ => self.session.debugger.timeline.give_input(&format!("{line}\n")),
            }
            self.session.start_clock();
            self.state = State::Moving(to);
        }
        Ok(json!({ "result": "", "variablesReference": 0 }))
    }

    pub fn exception_info(&self) -> Answer {
        let (id, description, mode) = match (&self.state, self.error()) {
            (_, Some(error)) => (error.kind().name(), advice(error), "unhandled"),
            (State::Stopped(Cause::Raise(what)), _) => ("raise", what.clone(), "always"),
            _ => return refuse("the program has not stopped at an exception"),
        };
        Ok(json!({ "exceptionId": id, "description": description, "breakMode": mode }))
    }

    /// Makes a slice of the move in progress, and tells the client what came of it.
    pub fn travel(&mut self, breakpoints: &mut Breakpoints, client: &mut Client) {
        let State::Moving(to) = self.state else { return };
        let stop = self.session.travel();
        print(&self.session.debugger.timeline.take_output(), client);
        let Some(Stop { arrival, remark }) = stop else { return };
        let timeline = &self.session.debugger.timeline;
        let (cause, body) = match arrival {
            Arrival::Stopped(Status::NeedsInput) => {
                let hint = format!("The program reads: type a line here, or {END_OF_INPUT}.\n");
                client.print("console", &hint);
                return self.state = State::Reading(to);
            }
            Arrival::Stopped(ending @ (Status::Halted | Status::Failed(_) | Status::Limit(_))) => {
                return self.meet(ending, to, remark, client);
            }
            Arrival::Breakpoint(number) => {
                let (mut reason, ids) = breakpoints.hit(number, client);
                if let (Some(_), Some(remark)) = (timeline.condition_error(), &remark) {
                    client.print("console", &format!("{remark}\n"));
                    reason = "breakpoint";
                }
                let text = remark.filter(|_| reason == "exception");
                let body = json!({ "reason": reason, "hitBreakpointIds": ids, "text": text });
                (text.map_or(Cause::Ordinary, Cause::Raise), body)
            }
            arrival => {
                let reason = match (arrival, to) {
                    (Arrival::Stopped(_), _) | (_, PAUSE) => "pause",
                    (_, Move::ReverseContinue) => "entry",
                    _ => "step",
                };
                let is_one_step = matches!(to, Move::Step(1) | Move::Back(1));
                let sentence = timeline.last_step().filter(|_| is_one_step).map(|(_, text)| text);
                let description = remark.as_deref().or(sentence);
                (Cause::Ordinary, json!({ "reason": reason, "description": description }))
            }
        };
        self.stop(cause, body, client);
    }

    fn begin(&mut self, to: Move) -> Answer<()> {
        self.session.obey(Command::Go(to))?;
        self.state = State::Moving(to);
        Ok(())
    }

    /// Stops at the end of the run, or leaves it.
    fn meet(&mut self, ending: Status, to: Move, remark: Option<String>, client: &mut Client) {
        let error = match &ending {
            Status::Failed(error) | Status::Limit(error) => Some(error),
            _ => None,
        };
        let stays = if error.is_some() { self.stops.is_debugging } else { self.stops.on_exit };
        if stays && to != Move::End {
            let reason = if error.is_some() { "exception" } else { "step" };
            let body =
                json!({ "reason": reason, "description": remark, "text": error.map(advice) });
            return self.stop(Cause::Ending(ending), body, client);
        }
        error.inspect(|error| client.print("stderr", &error.report(false)));
        client.event("exited", json!({ "exitCode": exit_status(self.session.machine(), &ending) }));
        client.event("terminated", Value::Null);
        self.state = State::Ended;
    }

    fn stop(&mut self, cause: Cause, mut body: Value, client: &mut Client) {
        body["threadId"] = THREAD.into();
        body["allThreadsStopped"] = true.into();
        client.event("stopped", body);
        self.state = State::Stopped(cause);
    }
}

/// The error's message, and on further lines what may cure it.
fn advice(error: &Error) -> String {
    let raise = limit_option(error.kind()).map(|option| {
        let field = super::launch::camel_case(option.trim_start_matches('-'));
        format!("\"{field}\" in the launch configuration, or {option}, raises this limit")
    });
    let lines = [Some(error.message()), error.help(), raise.as_deref()];
    Vec::from_iter(lines.into_iter().flatten()).join("\n")
}

/// Neighbouring pieces of one category go in one event.
fn print(outputs: &[Output], client: &mut Client) {
    let category = |output: &Output| match output.stream() {
        Stream::Stderr => "stderr",
        Stream::Log => "console",
        _ => "stdout",
    };
    for pieces in outputs.chunk_by(|one, next| category(one) == category(next)) {
        client.print(category(&pieces[0]), &String::from_iter(pieces.iter().map(Output::text)));
    }
}
