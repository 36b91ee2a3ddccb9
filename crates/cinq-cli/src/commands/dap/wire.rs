//! Messages as bytes: a `Content-Length` header, an empty line, and that many bytes of JSON.
//!
//! The fuzz target `messages` includes this file, so it uses nothing else of the crate.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

/// The most bytes of one message from the client.
const LONGEST_MESSAGE: usize = 1 << 20;

/// Only so many bytes at the end of a header's line are looked at.
const LONGEST_LINE: usize = 256;

/// A request, or something in its place that must get an error in reply.
pub struct Message {
    /// The client's number for it, or 0.
    pub seq: i64,
    /// The request's name, if it has one.
    pub command: String,
    /// The request's arguments, or what is wrong with the message.
    pub arguments: Result<Value, String>,
}

/// The next message, or `None` when the input ends. After a bad header it looks for the next good one.
pub fn read(input: &mut impl BufRead) -> Option<Message> {
    let mut length = None;
    let length = loop {
        let line = end_of_line(input)?.to_ascii_lowercase();
        // What is left of a damaged message may stand before the header, on the same line.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = Some(checked_length(number.trim()));
        } else if !line.trim().is_empty() {
            length.get_or_insert_with(|| Err("it has no Content-Length header".to_owned()));
        } else if let Some(length) = length {
            break length;
        }
    };
    let mut body = match length {
        Ok(length) => vec![0; length],
        Err(why) => return Some(parse(Err(why))),
    };
    input.read_exact(&mut body).ok()?;
    Some(parse(serde_json::from_slice(&body).map_err(|why| format!("it is not JSON: {why}"))))
}

/// Writes one message, at once.
pub fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}

fn end_of_line(input: &mut impl BufRead) -> Option<String> {
    let mut line = Vec::new();
    while !line.ends_with(b"\n") {
        line.drain(..line.len().saturating_sub(LONGEST_LINE));
        let read = input.by_ref().take(LONGEST_LINE as u64).read_until(b'\n', &mut line);
        read.ok().filter(|&bytes| bytes > 0)?;
    }
    Some(String::from_utf8_lossy(&line).into_owned())
}

fn checked_length(text: &str) -> Result<usize, String> {
    let length = text.parse().ok().filter(|&length| length <= LONGEST_MESSAGE);
    length.ok_or_else(|| {
        format!("Content-Length must be a number up to {LONGEST_MESSAGE}, but it is {text:?}")
    })
}

fn parse(body: Result<Value, String>) -> Message {
    let field = |name| body.as_ref().ok()?.get(name);
    let seq = field("seq").and_then(Value::as_i64);
    let command = field("command").and_then(Value::as_str).map(str::to_owned);
    let arguments = body.and_then(|mut body| {
        if body["type"] != "request" || seq.is_none() || command.is_none() {
            return Err("a request needs `\"type\": \"request\"`, `seq` and `command`".into());
        }
        match body["arguments"].take() {
            arguments @ (Value::Null | Value::Object(_)) => Ok(arguments),
            // Lua writes an empty table as an empty array.
            Value::Array(items) if items.is_empty() => Ok(Value::Null),
            _ => Err("`arguments` must be an object".into()),
        }
    });
    Message {
        seq: seq.unwrap_or(0),
        command: command.unwrap_or_default(),
        arguments: arguments.map_err(|why| format!("the message is malformed: {why}")),
    }
}
