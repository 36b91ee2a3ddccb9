//! The replies as lines of text.

use cinq::Machine;

use super::state::{self, Row};
use super::{Debugger, HELP, Reply};
use crate::text::harmless;

/// The most characters of one value or expression on a line, and of what `print` shows.
const WIDTH: usize = 100;
const PRINT_WIDTH: usize = 100_000;

/// The answer in lines of text, which are still to be made harmless.
pub fn describe(debugger: &mut Debugger, reply: &Reply) -> Vec<String> {
    match reply {
        Reply::Moved(stop) => position(debugger).into_iter().chain(stop.remark.clone()).collect(),
        Reply::Show => position(debugger).into_iter().chain(excerpt(debugger.machine())).collect(),
        Reply::Breakpoints(Some(remark)) | Reply::Saved(remark) => vec![remark.clone()],
        Reply::Breakpoints(None) => debugger.breakpoint_lines(),
        Reply::Value(fork) => Vec::from_iter(fork.val().map(|val| state::text(val, PRINT_WIDTH))),
        Reply::Stack(frames) => stack(debugger.machine(), *frames),
        Reply::Env => {
            let scopes = state::scopes(debugger.timeline.env()).into_iter();
            let lines = scopes.flat_map(|scope| {
                let line = |(name, value)| format!("  {name} = {}", state::text(value, WIDTH));
                [format!("{}:", scope.name)].into_iter().chain(scope.bindings.into_iter().map(line))
            });
            lines.collect()
        }
        Reply::Help => HELP.lines().map(String::from).collect(),
        Reply::Moving | Reply::Save(_) | Reply::Quit => Vec::new(),
    }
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

/// The line of the expression in focus, with its start underlined.
fn excerpt(machine: &Machine) -> Vec<String> {
    let Some(place) = machine.focus().map(|focus| focus.location()) else { return Vec::new() };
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
