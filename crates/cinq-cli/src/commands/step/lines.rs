//! Line mode: one command a line, answered in text or JSON.

use std::io::{self, IsTerminal};

use cinq::{Arrival, Error, Machine, Output, Status};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::command::{Command, HELP};
use super::json;
use super::session::{Reply, Session, Stop};
use super::state::{self, Row};
use crate::driver::{Input, Reading};
use crate::failure::{Failure, INTERRUPTED, Outcome};
use crate::terminal::{self, Printer, harmless};

/// The most characters of one value or expression on a line, and of what `print` shows.
const WIDTH: usize = 100;
const PRINT_WIDTH: usize = 100_000;

struct Lines<'a> {
    session: &'a mut Session,
    input: &'a mut Input,
    /// Present when a person is typing.
    editor: Option<DefaultEditor>,
    /// Under `--json`, the output that goes into the next answer.
    json: Option<json::Written>,
    printer: Printer,
}

pub fn run(session: &mut Session, input: &mut Input, json: bool) -> Outcome {
    let is_typed = !json && io::stdin().is_terminal();
    let editor = is_typed.then(DefaultEditor::new).and_then(Result::ok);
    let (json, printer) = (json.then(json::Written::default), Printer::new(true));
    let mut lines = Lines { session, input, editor, json, printer };
    if is_typed {
        terminal::print("Type help for the commands. An empty line repeats the last move.\n")?;
        lines.answer(Ok(Reply::Show))?;
    }
    let mut last_move = None;
    while let Some(line) = lines.read("(cinq) ")? {
        let command = match (line.trim(), &last_move) {
            ("", Some(repeated)) if is_typed => Ok(Command::Go(*repeated)),
            (line, _) if line.is_empty() || line.starts_with([';', '#']) => continue,
            (line, _) => Command::parse(line),
        };
        if let Ok(Command::Go(to)) = command {
            last_move = Some(to);
        }
        let reply = match command.and_then(|command| lines.session.obey(command)) {
            Ok(Reply::Moving) => Ok(Reply::Moved(lines.travel()?)),
            reply => reply,
        };
        let quits = matches!(reply, Ok(Reply::Quit));
        lines.answer(reply)?;
        if quits {
            break;
        }
    }
    Ok(())
}

impl Lines<'_> {
    fn read(&mut self, prompt: &str) -> Outcome<Option<String>> {
        let Some(editor) = &mut self.editor else {
            return match self.input.line() {
                Reading::Text(line) => Ok(Some(line)),
                Reading::End => Ok(None),
                Reading::Interrupted => Err(Failure::Exit(INTERRUPTED)),
            };
        };
        loop {
            match editor.readline(prompt) {
                Ok(line) => {
                    let _ = editor.add_history_entry(&line);
                    return Ok(Some(line));
                }
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(why) => return Err(Failure::usage(format!("cannot read the terminal: {why}"))),
            }
        }
    }

    /// Finishes the move that has begun. A script's commands are never taken for input.
    fn travel(&mut self) -> Outcome<Stop> {
        loop {
            let stop = self.session.travel();
            let written = self.session.timeline.take_output();
            self.pass_on(&written)?;
            match stop {
                Some(Stop { arrival: Arrival::Stopped(Status::NeedsInput), .. }) => {
                    self.printer.end_line()?;
                    match if self.editor.is_some() { self.read("input> ")? } else { None } {
                        Some(line) => self.session.timeline.give_input(&(line + "\n")),
                        None => self.session.timeline.end_input(),
                    }
                    self.session.start_clock();
                }
                Some(stop) => return Ok(stop),
                None => {}
            }
        }
    }

    fn pass_on(&mut self, written: &[Output]) -> Outcome {
        match &mut self.json {
            Some(kept) => kept.add(written),
            None => self.printer.write(written)?,
        }
        Ok(())
    }

    fn answer(&mut self, mut reply: Result<Reply, Error>) -> Outcome {
        if let Ok(Reply::Value(fork)) = &mut reply {
            self.pass_on(&fork.take_output())?;
        }
        if let Some(written) = &mut self.json {
            let answer = json::answer(self.session, &reply, std::mem::take(written));
            return terminal::print_json(&answer);
        }
        self.printer.end_line()?;
        let lines = reply.as_ref().map(|reply| describe(self.session, reply)).unwrap_or_default();
        terminal::print(&lines.iter().map(|line| harmless(line) + "\n").collect::<String>())?;
        match &reply {
            Err(error) => terminal::report(error),
            Ok(Reply::Moved(Stop { arrival: Arrival::Stopped(status), .. })) => {
                if let Status::Failed(error) | Status::Limit(error) = status {
                    terminal::report(error);
                }
            }
            Ok(_) => {}
        }
        Ok(())
    }
}

/// The answer in lines of text, which are still to be made harmless.
pub fn describe(session: &mut Session, reply: &Reply) -> Vec<String> {
    match reply {
        Reply::Moved(stop) => position(session).into_iter().chain(stop.remark.clone()).collect(),
        Reply::Show => position(session).into_iter().chain(excerpt(session.machine())).collect(),
        Reply::Breakpoints(Some(remark)) | Reply::Saved(remark) => vec![remark.clone()],
        Reply::Breakpoints(None) => session.breakpoint_lines(),
        Reply::Value(fork) => Vec::from_iter(fork.val().map(|val| state::text(val, PRINT_WIDTH))),
        Reply::Stack(frames) => stack(session.machine(), *frames),
        Reply::Env => {
            let scopes = state::scopes(session.timeline.env()).into_iter();
            let lines = scopes.flat_map(|scope| {
                let line = |(name, value)| format!("  {name} = {}", state::text(value, WIDTH));
                [format!("{}:", scope.name)].into_iter().chain(scope.bindings.into_iter().map(line))
            });
            lines.collect()
        }
        Reply::Help => HELP.lines().map(String::from).collect(),
        Reply::Moving | Reply::Quit => Vec::new(),
    }
}

fn position(session: &Session) -> Vec<String> {
    let machine = session.machine();
    let place = machine.focus().map(|focus| format!("  at {}", focus.location()));
    let (steps, label, depth) = (machine.steps(), machine.label(), machine.depth());
    let mut lines =
        vec![format!("step {steps}  {label}  depth {depth}{}", place.unwrap_or_default())];
    let last = session.timeline.last_step();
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
