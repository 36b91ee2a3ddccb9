//! The editor at the other end: responses and events go to it.

use std::io::Write;

use serde_json::{Value, json};

use super::arguments::{Answer, Refusal};
use super::wire;

/// The machine is the only thread, and this is its number.
pub const THREAD: u8 = 1;

/// The most bytes of text in one `output` event.
const LONGEST_OUTPUT: usize = 1 << 16;

pub struct Client {
    /// `None` once the client has gone.
    output: Option<Box<dyn Write>>,
    last_seq: u64,
    /// While a request is being answered, the events that must follow its response.
    held: Option<Vec<Value>>,
}

impl Client {
    pub fn new(output: impl Write + 'static) -> Client {
        Client { output: Some(Box::new(output)), last_seq: 0, held: None }
    }

    pub fn is_present(&self) -> bool {
        self.output.is_some()
    }

    pub fn hang_up(&mut self) {
        self.output = None;
    }

    /// Holds events back until [`Client::respond`].
    pub fn hold_events(&mut self) {
        self.held = Some(Vec::new());
    }

    pub fn respond(&mut self, seq: i64, command: &str, answer: Answer) {
        let mut response = json!({
            "type": "response", "request_seq": seq, "command": command, "success": answer.is_ok(),
        });
        match answer {
            Ok(body) => response["body"] = body,
            Err(refusal) => {
                let is_launch = matches!(command, "launch" | "restart");
                let place = refusal.location().filter(|_| is_launch);
                let words =
                    place.map(|at| format!("{at}: ")).unwrap_or_default() + &refusal.words();
                let is_early = matches!(refusal, Refusal::NotStopped);
                response["message"] = if is_early { "notStopped" } else { &words }.into();
                response["body"] =
                    json!({ "error": { "id": 1, "format": words, "showUser": is_launch } });
            }
        }
        self.send(response);
        self.held.take().into_iter().flatten().for_each(|event| self.send(event));
    }

    pub fn event(&mut self, name: &str, body: Value) {
        let event = json!({ "type": "event", "event": name, "body": body });
        match &mut self.held {
            Some(held) => held.push(event),
            None => self.send(event),
        }
    }

    /// Shows `text` in the editor's console at once, so that an expression's output comes before its
    /// value. The category is `stdout`, `stderr` or `console`.
    pub fn print(&mut self, category: &str, mut text: &str) {
        while !text.is_empty() {
            let (piece, rest) = text.split_at(text.floor_char_boundary(LONGEST_OUTPUT));
            let body = json!({ "category": category, "output": piece });
            self.send(json!({ "type": "event", "event": "output", "body": body }));
            text = rest;
        }
    }

    fn send(&mut self, mut message: Value) {
        self.last_seq += 1;
        message["seq"] = self.last_seq.into();
        drop_nulls(&mut message);
        self.output.take_if(|output| wire::write(output, &message).is_err());
    }
}

/// The protocol's optional fields may be absent, but not null.
fn drop_nulls(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            fields.retain(|_, field| !field.is_null());
            fields.values_mut().for_each(drop_nulls);
        }
        Value::Array(items) => items.iter_mut().for_each(drop_nulls),
        _ => {}
    }
}
