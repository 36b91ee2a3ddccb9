//! `cinq repl`: one machine that is fed an entry at a time.

mod editor;
mod evaluation;

use std::path::{Path, PathBuf};

use cinq::{ErrorKind, Machine, Program};

use crate::driver::{Driver, EndingArgs, LONGEST_LINE, Reading, interrupts};
use crate::failure::{Failure, INTERRUPTED, Outcome};
use crate::setup::{HostArgs, LanguageArgs, Source};
use crate::terminal::{self, Printer};
use editor::Editor;
use evaluation::Cost;

/// The name that errors give to what was typed.
const ENTRY: &str = "<repl>";

/// A piped entry longer than this is not read afresh at lines that are unlikely to end it.
const LONG_ENTRY: usize = 4096;

const HELP: &str = "\
Type an expression or a definition. Tab completes a name, and Ctrl-C stops a run.
  ,depth [EXPR]  the steps and depth of EXPR or of the last entry, and the call that piled up
  ,step [EXPR]   step through EXPR or the last entry, on a copy of the machine
  ,load FILE     run a file here
  ,help          this list
  ,quit          leave, as Ctrl-D does
";

/// Evaluate expressions as they are typed
#[derive(clap::Args)]
#[command(after_help = "\
The limits apply to each entry. Type ,help at the prompt for the REPL's own commands.

Examples:
  cinq repl
  cinq repl factorial.scm
  cinq repl --lang mini --scope dynamic")]
pub struct Args {
    /// A program or snapshot to run first; it chooses the language
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,
    #[command(flatten)]
    language: LanguageArgs,
    #[command(flatten)]
    host: HostArgs,
}

struct Repl<'a> {
    args: &'a Args,
    machine: Machine,
    driver: Driver,
    printer: Printer,
    /// Present on a terminal.
    editor: Option<Editor>,
    /// What the last entry cost.
    cost: Option<Cost>,
    /// The text of the last entry.
    last_entry: Option<String>,
}

pub fn run(args: &Args) -> Outcome {
    args.host.start_clock();
    let source = args.file.as_deref().map_or(Ok(Source::of_text("")), Source::read)?;
    let mut machine = match source.machine(&args.language) {
        Err(Failure::Error(error)) if error.kind() == ErrorKind::Syntax => {
            terminal::report(&error);
            Machine::new(&Program::new(&source.origin().name(), "", &args.language.options())?)?
        }
        loaded => loaded?,
    };
    args.host.apply(&mut machine, source.origin());
    interrupts::listen(&mut machine);
    interrupts::stop_clock();
    let driver = Driver::new(source.origin(), &args.language, &EndingArgs::default());
    let (printer, editor) = (Printer::new(true), Editor::on_terminal());
    let mut repl = Repl { args, machine, driver, printer, editor, cost: None, last_entry: None };
    if repl.editor.is_some() {
        terminal::print(concat!("cinq ", env!("CARGO_PKG_VERSION"), ". Type ,help for help.\n"))?;
    }
    if args.file.is_some() {
        repl.evaluate(repl.machine.has_value_dialect())?;
    }
    while let Some(entry) = repl.read()? {
        match repl.obey(&entry) {
            Err(Failure::Error(error)) => terminal::report(&error),
            outcome => outcome?,
        }
    }
    Ok(())
}

impl Repl<'_> {
    /// The next entry, with its parentheses closed if the input allows.
    fn read(&mut self) -> Outcome<Option<String>> {
        if let Some(editor) = &mut self.editor {
            return editor.read(self.machine.names());
        }
        let (input, mut entry) = (&mut self.driver.input, String::new());
        loop {
            let start = entry.len();
            match input.line() {
                Reading::Text(line) => entry += &line,
                Reading::End => return Ok(Some(entry).filter(|entry| !entry.is_empty())),
                Reading::Interrupted => return Err(Failure::Exit(INTERRUPTED)),
            }
            let goes_on = start > LONG_ENTRY
                && (input.waiting().starts_with([' ', '\t']) || !may_close(&entry[start..]));
            if entry.len() > LONGEST_LINE || (!goes_on && is_complete(&entry)) {
                return Ok(Some(entry));
            }
        }
    }

    fn obey(&mut self, entry: &str) -> Outcome {
        match command(entry) {
            None => self.enter(ENTRY, entry, true),
            Some(("depth" | "d", expression)) => {
                self.enter(ENTRY, expression, true)?;
                self.printer.end_line()?;
                terminal::print(&self.cost.as_ref().ok_or_else(nothing_yet)?.to_string())
            }
            Some(("step" | "s", expression)) => self.step(expression),
            Some(("load" | "l", path)) => self.load(path.trim_matches('"')),
            Some(("help" | "h" | "?", _)) => terminal::print(HELP),
            Some(("quit" | "q" | "exit", _)) => Err(Failure::Exit(0)),
            Some((other, _)) => {
                Err(Failure::usage(format!("there is no command `,{other}`: ,help lists them")))
            }
        }
    }

    /// Runs `text`, unless it holds only blanks and comments.
    fn enter(&mut self, name: &str, text: &str, print_values: bool) -> Outcome {
        if text.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with(';')) {
            return Ok(());
        }
        self.args.host.start_clock();
        self.machine.reset_counts();
        let fed = self.machine.feed(name, text);
        interrupts::stop_clock();
        fed?;
        self.last_entry = Some(text.to_owned());
        self.evaluate(print_values)
    }

    fn step(&mut self, expression: &str) -> Outcome {
        let text = Some(expression).filter(|text| !text.is_empty()).or(self.last_entry.as_deref());
        let mut copy = self.machine.clone();
        copy.reset_counts();
        copy.set_print_values(true);
        copy.set_max_steps(self.args.host.max_steps);
        copy.feed(ENTRY, text.ok_or_else(nothing_yet)?)?;
        self.printer.end_line()?;
        super::step::debug(copy, &mut self.driver, self.args.host.timeout)
    }

    fn load(&mut self, path: &str) -> Outcome {
        if path.is_empty() || path == "-" {
            return Err(Failure::usage(",load needs the name of a file"));
        } else if self.args.host.sandbox {
            return Err(Failure::usage("the sandbox does not allow reading files"));
        }
        let text = Source::read(Path::new(path))?.text(&self.args.language);
        self.enter(path, &text, self.machine.has_value_dialect())
    }
}

fn nothing_yet() -> Failure {
    Failure::usage("nothing has been evaluated yet: give an expression after the command")
}

/// The name and the rest of an entry such as `,load a.scm`.
fn command(entry: &str) -> Option<(&str, &str)> {
    let entry = entry.trim().strip_prefix(',')?;
    let (name, rest) = entry.split_at(entry.find([' ', '\t', '\n', '(']).unwrap_or(entry.len()));
    Some((name, rest.trim()))
}

/// Whether `line` could end something that earlier lines began.
fn may_close(line: &str) -> bool {
    line.contains(['"', '|', ';', '\\'])
        || line.matches([')', ']']).count() > line.matches(['(', '[']).count()
}

/// Whether no further line belongs to `entry`.
fn is_complete(entry: &str) -> bool {
    match command(entry) {
        None => Program::is_complete(entry),
        Some(("load" | "l", _)) => true,
        Some((_, expression)) => Program::is_complete(expression),
    }
}
