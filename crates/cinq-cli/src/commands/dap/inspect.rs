//! The stack, the variables and expressions, while the run is at rest.

use std::collections::BTreeMap;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use cinq::Error;
use cinq_session::debugger::{Debugger, Reference, Variable};
use cinq_session::text::grouped;
use serde_json::{Value, json};

use super::arguments::{Answer, Arguments, refuse};
use super::client::Client;
use super::run::Run;
use super::sources::Sources;
use crate::driver::interrupts;

/// The most calls in one response.
const MOST_CALLS: usize = 10_000;

/// So many calls beyond a page are counted. After that the total is an upper bound, as it may be.
const COUNTED_AHEAD: usize = 1000;

/// An expression has a limit on its steps too, but one step can be slow.
const PATIENCE: Duration = Duration::from_secs(10);

/// The numbers that the client has for calls and variables. None is used again, so that one from
/// before the last move or restart is refused, and is not taken for something else.
#[derive(Default)]
pub struct Inspector {
    last_frame_id: u64,
    /// The number of the call that each frame id stands for, and the reverse.
    calls: BTreeMap<u64, usize>,
    frame_ids: BTreeMap<usize, u64>,
    /// The highest reference of earlier runs, and the highest so far.
    earlier_references: u64,
    last_reference: u64,
    parents: BTreeMap<u64, Parent>,
}

/// Something that unfolds.
#[derive(Clone, Copy)]
struct Parent {
    reference: Reference,
    children: usize,
    /// `named` for a scope and `indexed` for the rest, which a client fetches in pages.
    filter: &'static str,
}

impl Inspector {
    pub fn forget(&mut self) {
        self.calls.clear();
        self.frame_ids.clear();
        self.parents.clear();
    }

    pub fn forget_run(&mut self) {
        self.forget();
        self.earlier_references = self.last_reference;
    }

    pub fn stack(&mut self, arguments: Arguments, run: &mut Run, sources: &mut Sources) -> Answer {
        let start: usize = arguments.or_default("startFrame")?;
        let levels = arguments.optional("levels")?.filter(|&levels: &usize| levels > 0);
        let end = start.saturating_add(levels.map_or(MOST_CALLS, |levels| levels.min(MOST_CALLS)));
        let failed_at = run.error().and_then(Error::location).cloned();
        let debugger = run.stopped()?;
        let machine = debugger.machine();
        let horizon = end.saturating_add(COUNTED_AHEAD);
        let counted = machine.calls().take(horizon).count();
        let total = if counted < horizon { counted } else { machine.depth() + 1 };

        let calls = debugger.calls(start..end).into_iter();
        let mut calls = Vec::from_iter(calls.map(|call| (call.text, Some(call.location))));
        // Between two top-level forms no call is unfinished, but the variables need a frame.
        if total == 0 && start == 0 {
            let place = failed_at.or_else(|| machine.focus().map(|focus| focus.location()));
            calls.push(("top level".into(), place));
        }
        let frames = calls.into_iter().zip(start..end).map(|((name, place), number)| {
            let nowhere = || json!({ "line": 0, "column": 0 });
            let mut frame = place.map_or_else(nowhere, |place| sources.place(&place));
            frame["id"] = self.frame_id(number).into();
            frame["name"] = name.into();
            frame
        });
        Ok(json!({ "stackFrames": Value::from_iter(frames), "totalFrames": total.max(1) }))
    }

    pub fn scopes(&mut self, arguments: Arguments, debugger: &mut Debugger) -> Answer {
        let scopes = debugger.scopes(self.call(arguments.required("frameId")?)?)?;
        let scopes = scopes.iter().map(|scope| {
            let hint = match &*scope.name {
                "Locals" => Some("locals"),
                "Registers" => Some("registers"),
                _ => None,
            };
            json!({
                "name": scope.name,
                "presentationHint": hint,
                "variablesReference": self.reference(scope, "named"),
                "namedVariables": scope.children,
                "expensive": false,
            })
        });
        Ok(json!({ "scopes": Value::from_iter(scopes) }))
    }

    pub fn variables(&mut self, arguments: Arguments, debugger: &mut Debugger) -> Answer {
        let Some(&parent) = self.parents.get(&arguments.required("variablesReference")?) else {
            return refuse("that reference is unknown, or is from before the last move");
        };
        if arguments.optional::<&str>("filter")?.is_some_and(|filter| filter != parent.filter) {
            return Ok(json!({ "variables": [] }));
        }
        let start = arguments.or_default::<usize>("start")?.min(parent.children);
        let count = arguments.optional("count")?.filter(|&count: &usize| count > 0);
        let end = start.saturating_add(count.unwrap_or(usize::MAX)).min(parent.children);
        let children = patiently(|| debugger.children(parent.reference, start..end))?;
        let left_out = (end - start).saturating_sub(children.len());
        let rest = (left_out > 0).then(|| {
            let value = format!("{} more", grouped(left_out));
            json!({ "name": "…", "value": value, "variablesReference": 0 })
        });
        let variables = children.iter().map(|child| {
            let mut variable = self.describe(child, "value");
            variable["name"] = child.name.as_str().into();
            variable
        });
        Ok(json!({ "variables": Value::from_iter(variables.chain(rest)) }))
    }

    /// Without a frame, the expression is evaluated among the globals.
    pub fn evaluate(
        &mut self,
        arguments: Arguments,
        debugger: &mut Debugger,
        client: &mut Client,
    ) -> Answer {
        let call = arguments.optional("frameId")?.map(|id| self.call(id)).transpose()?;
        let expression = arguments.required("expression")?;
        let (value, outputs) = patiently(|| debugger.evaluate(call, expression))?;
        // A watch is evaluated at every stop, and would fill the console.
        if arguments.0["context"] == "repl" {
            outputs.iter().for_each(|output| client.print("console", output.text()));
        }
        Ok(self.describe(&value, "result"))
    }

    fn frame_id(&mut self, call: usize) -> u64 {
        *self.frame_ids.entry(call).or_insert_with(|| {
            self.last_frame_id += 1;
            self.calls.insert(self.last_frame_id, call);
            self.last_frame_id
        })
    }

    fn call(&self, frame_id: u64) -> Answer<usize> {
        let stale = || refuse("that frame is unknown, or is from before the last move");
        self.calls.get(&frame_id).copied().map_or_else(stale, Ok)
    }

    /// The client's number for `variable`, which is 0 if it does not unfold.
    fn reference(&mut self, variable: &Variable, filter: &'static str) -> u64 {
        let Some(reference) = variable.reference else { return 0 };
        let number = self.earlier_references + reference.0;
        self.last_reference = self.last_reference.max(number);
        self.parents.insert(number, Parent { reference, children: variable.children, filter });
        number
    }

    fn describe(&mut self, variable: &Variable, field: &str) -> Value {
        json!({
            field: variable.value,
            "variablesReference": self.reference(variable, "indexed"),
            "indexedVariables": variable.reference.map(|_| variable.children),
        })
    }
}

/// Does `work`, which may evaluate an expression, and interrupts that if it takes too long.
fn patiently<T>(work: impl FnOnce() -> Result<T, Error>) -> Answer<T> {
    let interrupter = interrupts::interrupter();
    let (done, waiting) = mpsc::channel::<()>();
    let timer = thread::spawn(move || {
        let is_late = waiting.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout);
        is_late.then(|| interrupter.interrupt()).is_some()
    });
    let result = work();
    drop(done);
    let is_late = timer.join().unwrap_or(false);
    interrupts::interrupter().take();
    match result {
        Err(_) if is_late => {
            refuse(format!("the expression was given up after {} seconds", PATIENCE.as_secs()))
        }
        result => Ok(result?),
    }
}
