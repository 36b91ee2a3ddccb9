//! The replies as lines of text.

use cinq::Machine;

use super::state::{self, Row};
use super::{CallInfo, Debugger, HELP, Reply};
use crate::text::harmless;

/// The most characters of one value or expression on a line, and of what `print` shows.
const WIDTH: usize = 100;
const PRINT_WIDTH: usize = 100_000;

/// The answer in lines of text, which are still to be made harmless.
pub fn describe(debugger: &mut Debugger, reply: &Reply) -> Vec<String> {
    match reply {
        Reply::Moved(stop) => position(debugger).into_iter().chain(stop.remark.clone()).collect(),
        Reply::Show => position(debugger).into_iter().chain(excerpt(debugger)).collect(),
        Reply::Breakpoints(Some(remark)) | Reply::Saved(remark) => vec![remark.clone()],
        Reply::Breakpoints(None) => {
            let lines = debugger
                .timeline
                .breakpoints()
                .filter_map(|(number, _)| debugger.breakpoint_line(number));
            or_else(lines.collect(), "there are no breakpoints")
        }
        Reply::Calls(calls, has_more) => {
            let more = has_more.then(|| "⋮ and more".to_owned());
            or_else(calls.iter().map(call).chain(more).collect(), "no call is unfinished")
        }
        Reply::Chosen(chosen) => std::iter::once(call(chosen)).chain(excerpt(debugger)).collect(),
        Reply::Value(fork) => Vec::from_iter(fork.val().map(|val| state::text(val, PRINT_WIDTH))),
        Reply::Stack(frames) => stack(debugger.machine(), *frames),
        Reply::Env => {
            let (env, globals) = (debugger.env(), debugger.machine().globals());
            let scopes = state::scopes(env.unwrap_or(globals)).into_iter();
            let lines = scopes.flat_map(|scope| {
                let line = |(name, value)| format!("  {name} = {}", state::text(value, WIDTH));
                [format!("{}:", scope.name)].into_iter().chain(scope.bindings.into_iter().map(line))
            });
            env.is_none().then(|| state::DROPPED.to_owned()).into_iter().chain(lines).collect()
        }
        Reply::Help => HELP.lines().map(String::from).collect(),
        Reply::Moving | Reply::Save(_) | Reply::Quit => Vec::new(),
    }
}

fn or_else(lines: Vec<String>, if_none: &str) -> Vec<String> {
    if lines.is_empty() { vec![if_none.to_owned()] } else { lines }
}

fn call(call: &CallInfo) -> String {
    format!("#{}  {}  at {}", call.number, call.text, call.location)
}

fn position(debugger: &Debugger) -> Vec<String> {
    let machine = debugger.machine();
    let place = machine.focus().map(|focus| format!("  at {}", focus.location()));
    let (steps, label, depth) = (machine.steps(), machine.label(), machine.depth());
    let mut lines =
        vec![format!("step {steps}  {label}  depth {depth}{}", place.unwrap_or_default())];
    let last = debugger.timeline.last_step();
    lines.extend(last.map(|(transition, sentence)| format!("  {}: {sentence}", transition.rule())));
    let registers = state::registers(machine, WIDTH).into_iter();
    lines.extend(registers.filter_map(|(name, text)| Some(format!("  {name}  {}", text?))));
    lines
}

/// The line of the marked expression, with its start underlined.
fn excerpt(debugger: &Debugger) -> Vec<String> {
    let Some(place) = debugger.marked().map(|marked| marked.location()) else { return Vec::new() };
    let (source, range) = (place.source(), place.range());
    let part = |text: Option<&str>| text.unwrap_or("").replace('\t', " ");
    let before = source.get(..range.start).and_then(|text| text.rsplit('\n').next());
    let before =
        part(before.map(|text| &text[text.ceil_char_boundary(text.len().saturating_sub(WIDTH))..]));
    let line = |text: Option<&str>| {
        part(text.and_then(|text| text[..text.floor_char_boundary(WIDTH)].lines().next()))
    };
    let (rest, marked) = (line(source.get(range.start..)), line(source.get(range)));
    let columns = |text: &str| unicode_width::UnicodeWidthStr::width(&*harmless(text));
    let underline = " ".repeat(columns(&before)) + &"^".repeat(columns(&marked));
    vec![format!("{:>5} | {before}{rest}", place.line()), format!("      | {underline}")]
}

fn stack(machine: &Machine, frames: usize) -> Vec<String> {
    if machine.depth() == 0 {
        return vec!["CTX is empty".into()];
    }
    let digits = machine.depth().to_string().len();
    let line = |row| match row {
        Row::Frame { depth, tag, waiting } => format!("{depth:>digits$}  {tag:<12} {waiting}"),
        Row::Folded(text) => format!("{:digits$}  {text}", ""),
    };
    state::stack(machine, 0, frames.saturating_add(2)).into_iter().map(line).collect()
}
