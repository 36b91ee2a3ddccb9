//! What `trace` and a failed check write, and the counts of checks.

use super::writing::put_text;
use super::{Definition, MANY, args, control, ports};
use crate::Machine;
use crate::heap::Object;
use crate::print::Style;
use crate::stop::Outcome;
use crate::value::{Console, Value};

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::reflecting("%check", 3, MANY, |m, args| check(m, args).map(|done| m.give(done))),
    Definition::reflecting("%describe-check", 2, MANY, |m, args| {
        let report = describe(m, args[0], args[1], &args[2..])?;
        let report = m.heap.string(&report);
        m.give(report);
        Ok(())
    }),
    Definition::effect("%count-check!", 1, 1, |m, args| Ok(count(m, args[0].is_true()))),
    Definition::pure("%testing?", 0, 0, |m, _| Ok(m.program.expander.runs_tests().into())),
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
    if !args[1].is_true() {
        let report = describe(m, args[0], args[2], &args[3..])?;
        put_text(m, Some(&ports::current(m, Console::ERROR)), &(report + "\n"))?;
    }
    Ok(count(m, args[1].is_true()))
}

/// Says that the check `name` failed at the user's nearest expression.
fn describe(m: &Machine, name: Value, messages: Value, details: &[Value]) -> Outcome<String> {
    let mut report = format!("{} failed", args::symbol(m, name)?);
    if let Some(call) = m.user_subject() {
        let span = &m.code.detail(call).span;
        let (line, column) = span.line_and_column();
        report += &format!(" at {}:{line}:{column}", span.source.name);
    }
    if let Some(message) = m.heap.items(messages).next() {
        report += &format!(": {}", m.abbreviate(message, Style::Display, WIDTH));
    }
    for detail in details.chunks_exact(2) {
        let text = m.error_text(detail[1]).unwrap_or_else(|| shown(m, detail[1]));
        report += &format!("\n  {}: {text}", args::symbol(m, detail[0])?);
    }
    Ok(report)
}

/// How many checks have run.
#[derive(Clone, Copy, Default)]
pub struct Checks {
    /// Those that passed.
    pub passed: u64,
    /// Those that failed or raised an error.
    pub failed: u64,
}

/// The key of the library's state under which `(passed . failed)` is kept.
const CHECKS: &str = "checks";

impl Machine {
    /// The counts, once a check has run.
    pub fn checks(&self) -> Option<Checks> {
        let counts = self.heap.pair(control::state(self, CHECKS)?)?;
        let count = |value| Some(args::natural(self, value).ok()? as u64);
        Some(Checks { passed: count(counts.car)?, failed: count(counts.cdr)? })
    }
}

fn count(m: &mut Machine, has_passed: bool) -> Value {
    let Checks { passed, failed } = m.checks().unwrap_or_default();
    let more =
        |count: u64, is_raised: bool| Value::Int((count as i64).saturating_add(is_raised.into()));
    let counts = m.heap.cons(more(passed, has_passed), more(failed, !has_passed));
    control::set_state(m, CHECKS, counts);
    Value::Unspecified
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
