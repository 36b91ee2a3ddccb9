//! Line mode: one command a line, answered in text or JSON.

use std::io::{self, IsTerminal};

use cinq::{Arrival, Error, Output, Status, Stream};
use cinq_session::debugger::{Command, Reply, Stop, describe, json};
use cinq_session::text::harmless;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::session::Session;
use crate::driver::{Input, Reading, interrupts};
use crate::failure::{Failure, INTERRUPTED, Outcome};
use crate::terminal::{self, BoundedErrors, Printer};

struct Lines<'a> {
    session: &'a mut Session,
    input: &'a mut Input,
    /// Present when a person is typing.
    editor: Option<DefaultEditor>,
    /// Under `--json`, the output that goes into the next answer.
    json: Option<json::Written>,
    /// Under `--json`, the room for standard error until the next answer.
    errors: BoundedErrors,
    printer: Printer,
}

pub fn run(session: &mut Session, input: &mut Input, json: bool) -> Outcome {
    let is_typed = !json && io::stdin().is_terminal();
    let editor = is_typed.then(DefaultEditor::new).and_then(Result::ok);
    let (json, printer) = (json.then(json::Written::default), Printer::new(true));
    let errors = BoundedErrors::new(json::MOST_OUTPUT);
    let mut lines = Lines { session, input, editor, json, errors, printer };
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
            match interrupts::at_prompt(|| editor.readline(prompt))? {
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
            let written = self.session.debugger.timeline.take_output();
            self.pass_on(&written)?;
            match stop {
                Some(Stop { arrival: Arrival::Stopped(Status::NeedsInput), .. }) => {
                    self.printer.end_line()?;
                    match if self.editor.is_some() { self.read("input> ")? } else { None } {
                        Some(line) => self.session.debugger.timeline.give_input(&(line + "\n")),
                        None => self.session.debugger.timeline.end_input(),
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
            Some(kept) => {
                kept.add(written);
                let errors = written.iter().filter(|output| output.stream() == Stream::Stderr);
                errors.for_each(|output| self.errors.print(output.text()));
            }
            None => self.printer.write(written)?,
        }
        Ok(())
    }

    fn answer(&mut self, mut reply: Result<Reply, Error>) -> Outcome {
        if let Ok(Reply::Value(fork)) = &mut reply {
            self.pass_on(&fork.take_output())?;
        }
        if let Some(written) = &mut self.json {
            let answer = json::answer(&mut self.session.debugger, &reply, std::mem::take(written));
            self.errors = BoundedErrors::new(json::MOST_OUTPUT);
            return terminal::print_json(&answer);
        }
        self.printer.end_line()?;
        let lines = reply
            .as_ref()
            .map(|reply| describe(&mut self.session.debugger, reply))
            .unwrap_or_default();
        terminal::print(&lines.iter().map(|line| harmless(line) + "\n").collect::<String>())?;
        match &reply {
            Err(error) => terminal::report(error),
            Ok(Reply::Moved(Stop { arrival: Arrival::Stopped(status), .. })) => {
                if let Status::Failed(error) | Status::Limit(error) = status {
                    terminal::report(error);
                }
            }
            Ok(Reply::Moved(_)) => self
                .session
                .debugger
                .timeline
                .condition_error()
                .into_iter()
                .for_each(terminal::report),
            Ok(_) => {}
        }
        Ok(())
    }
}
