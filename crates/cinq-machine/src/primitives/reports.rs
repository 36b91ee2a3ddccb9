//! What `trace` and a failed check write.

use super::writing::put_text;
use super::{Definition, MANY, args, ports};
use crate::Machine;
use crate::heap::Object;
use crate::print::Style;
use crate::stop::Outcome;
use crate::value::{Console, Value};

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::reflecting("%check", 3, MANY, |m, args| check(m, args).map(|done| m.give(done))),
    Definition::effect("%trace-call", 3, 3, trace_call),
    Definition::effect("%trace-result", 2, 2, trace_result),
];

/// The most characters shown of one value.
const WIDTH: usize = 200;

fn shown(m: &Machine, value: Value) -> String {
    m.abbreviate(value, m.value_style(), WIDTH)
}

/// Takes the check's name, whether it passed, a list of messages, and labels and values by turns.
fn check(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    if args[1].is_true() {
        return Ok(Value::Unspecified);
    }
    let mut report = format!("{} failed", args::symbol(m, args[0])?);
    if let Some(call) = m.user_subject() {
        let span = &m.code.detail(call).span;
        let (line, column) = span.line_and_column();
        report += &format!(" at {}:{line}:{column}", span.source.name);
    }
    if let Some(message) = m.heap.items(args[2]).next() {
        report += &format!(": {}", m.abbreviate(message, Style::Display, WIDTH));
    }
    for detail in args[3..].chunks_exact(2) {
        let text = m.error_text(detail[1]).unwrap_or_else(|| shown(m, detail[1]));
        report += &format!("\n  {}: {text}", args::symbol(m, detail[0])?);
    }
    put_text(m, Some(&ports::current(m, Console::ERROR)), &(report + "\n"))
}

/// Racket's margin, which grows by a character a level and then gives the level as a number.
fn margin(mark: char, level: usize) -> String {
    if level < 10 {
        [mark, ' '].iter().cycle().take(level + 1).collect()
    } else {
        format!("{mark} {mark} {mark} {mark}[{level}] ")
    }
}

fn trace_call(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let mut line = margin('>', args::natural(m, args[0])?) + "(" + args::symbol(m, args[1])?;
    for argument in m.heap.items(args[2]) {
        line = line + " " + &shown(m, argument);
    }
    put_text(m, None, &(line + ")\n"))
}

/// Reports a result, and gives it.
fn trace_result(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let values = match m.heap.object(args[1]) {
        Some(Object::Values(values)) => values,
        _ => &args[1..],
    };
    let values: Vec<String> = values.iter().map(|&value| shown(m, value)).collect();
    let line = margin('<', args::natural(m, args[0])?) + &values.join(" ") + "\n";
    put_text(m, None, &line).map(|_| args[1])
}
