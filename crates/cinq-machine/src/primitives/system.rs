//! The clock and the process, which only the host knows about.

use cinq_syntax::expander;

use super::{Definition, args};
use crate::Machine;
use crate::request::{Answer, Request};
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::effect("current-second", 0, 0, |m, _| inexact(m, Request::Clock, SECOND)),
    Definition::effect("current-jiffy", 0, 0, |m, _| exact(m, Request::Elapsed, 1)),
    Definition::pure("jiffies-per-second", 0, 0, |_, _| Ok(Value::Int(SECOND))),
    Definition::effect("runtime", 0, 0, |m, _| {
        match m.language.dialect().runtime_in_microseconds {
            false => inexact(m, Request::Elapsed, SECOND),
            true => exact(m, Request::Elapsed, 1),
        }
    }),
    Definition::effect("real-time", 0, 0, |m, _| inexact(m, Request::Elapsed, MILLISECOND)),
    Definition::effect("current-time", 0, 0, |m, _| exact(m, Request::Clock, SECOND)),
    Definition::effect("current-seconds", 0, 0, |m, _| exact(m, Request::Clock, SECOND)),
    Definition::effect("current-milliseconds", 0, 0, |m, _| exact(m, Request::Clock, MILLISECOND)),
    Definition::effect("current-inexact-milliseconds", 0, 0, |m, _| {
        inexact(m, Request::Clock, MILLISECOND)
    }),
    Definition::effect("current-process-milliseconds", 0, 0, |m, _| {
        exact(m, Request::Elapsed, MILLISECOND)
    }),
    Definition::effect("command-line", 0, 0, command_line),
    Definition::effect("get-environment-variable", 1, 1, environment_variable),
    Definition::effect("get-environment-variables", 0, 0, environment_variables),
    Definition::pure("features", 0, 0, |m, _| {
        let features: Vec<_> = expander::features().iter().map(|f| m.heap.symbol(f)).collect();
        Ok(m.heap.list(&features))
    }),
];

/// In microseconds, the host's unit.
const MILLISECOND: i64 = 1000;
const SECOND: i64 = 1000 * MILLISECOND;

fn unavailable<T>(answer: Answer) -> Outcome<T> {
    let why = if let Answer::Refused(why) = answer { why } else { "the host cannot say".into() };
    Fault::new(FaultKind::User, why, &[]).into()
}

fn microseconds(m: &Machine, clock: Request) -> Outcome<i64> {
    match m.ask(clock)? {
        Answer::Integer(time) => Ok(time),
        other => unavailable(other),
    }
}

fn exact(m: &Machine, clock: Request, unit: i64) -> Outcome<Value> {
    Ok(Value::Int(microseconds(m, clock)? / unit))
}

fn inexact(m: &Machine, clock: Request, unit: i64) -> Outcome<Value> {
    Ok(Value::float(microseconds(m, clock)? as f64 / unit as f64))
}

fn strings(m: &Machine, request: Request) -> Outcome<Vec<String>> {
    match m.ask(request)? {
        Answer::Strings(strings) => Ok(strings),
        other => unavailable(other),
    }
}

fn command_line(m: &mut Machine, _: &[Value]) -> Outcome<Value> {
    let words = strings(m, Request::CommandLine)?;
    let words: Vec<Value> = words.iter().map(|word| m.heap.string(word)).collect();
    Ok(m.heap.list(&words))
}

fn environment_variable(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let name = args::string(m, args[0])?;
    let variables = strings(m, Request::Environment)?;
    let found = variables.chunks_exact(2).find(|variable| variable[0] == name);
    Ok(found.map_or(Value::False, |variable| m.heap.string(&variable[1])))
}

fn environment_variables(m: &mut Machine, _: &[Value]) -> Outcome<Value> {
    let mut entries = Vec::new();
    for variable in strings(m, Request::Environment)?.chunks_exact(2) {
        let (name, value) = (m.heap.string(&variable[0]), m.heap.string(&variable[1]));
        entries.push(m.heap.cons(name, value));
    }
    Ok(m.heap.list(&entries))
}
