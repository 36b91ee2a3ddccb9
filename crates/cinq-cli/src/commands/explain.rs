//! `cinq explain`: a verdict on every procedure in a file.

use std::io;
use std::path::{Path, PathBuf};

use cinq::{Machine, Question, Status};
use cinq_session::depth::Paint;
use cinq_session::explain::text::{self, Style};
use cinq_session::explain::{Claim, ClaimResult, Event, Explainer, Report};
use cinq_session::text::shell_word;

use crate::driver::interrupts;
use crate::failure::{Failure, INTERRUPTED, Outcome};
use crate::setup::{HostArgs, LanguageArgs, Source};
use crate::terminal::{self, Progress};

/// The fuel between two updates of the progress line.
const FUEL: u64 = 1 << 22;

/// The options that change a verdict, so that a command to paste must repeat them.
const SWITCHES: [&str; 2] = ["--no-tail-calls", "--fold-case"];
const CHOICES: [&str; 7] =
    ["--lang", "--dialect", "--scope", "--call-by", "--order", "--encoding", "--seed"];

/// Say which procedures are iterative or recursive, how their costs grow, and why
#[derive(clap::Args)]
#[command(override_usage = "cinq explain [OPTIONS] <PROGRAM|--eval <TEXT>> [NAME]...")]
#[command(after_help = "\
cinq finds each procedure's inputs itself, and shows the worst that it found. The program prints
nothing and writes no file. The limits apply to each run, and --timeout to all of them together.

A CLAIM is `NAME: iterative`, `NAME: recursive` or `NAME: time <= GROWTH`, with `stack` or `heap`
in place of `time`. A GROWTH is such as constant, log n, n, n log n, n^2 or 2^n. The exit status
is 1 if a claim is false or cannot be shown.

Examples:
  cinq explain homework.scm
  cinq explain homework.scm fib backwards
  cinq explain homework.scm --call '(backwards (iota n))'
  cinq explain homework.scm --expect 'power: iterative' --expect 'power: time <= log n'")]
pub struct Args {
    /// The program's file, or - for standard input
    #[arg(value_name = "PROGRAM", required_unless_present = "text", value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// The procedures to explain [default: all at top level]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// The program's text, in place of a file
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
    /// Explain EXPR, an expression in n, and list its runs; may be repeated
    #[arg(long = "call", value_name = "EXPR", allow_hyphen_values = true)]
    calls: Vec<String>,
    /// Check CLAIM, such as 'fact: iterative' or 'power: time <= log n'; may be repeated
    #[arg(long = "expect", value_name = "CLAIM", allow_hyphen_values = true)]
    claims: Vec<Claim>,
    /// Print one JSON object and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    language: LanguageArgs,
    #[command(flatten)]
    host: HostArgs,
}

pub fn run(args: &Args) -> Outcome {
    args.host.start_clock();
    if args.json {
        interrupts::set_last_words(|error| drop(terminal::print_json(&Report::of_error(error))));
    }
    let machine = load(args).inspect_err(|failure| {
        interrupts::stop_clock();
        if let (Failure::Error(error), true) = (failure, args.json) {
            let _ = terminal::print_json(&Report::of_error(error));
        }
    })?;
    let questions = args.questions();
    let mut explainer = Explainer::new(&machine, &questions, args.claims.clone());
    let status = interrupts::explain(&machine, work(&mut explainer));
    interrupts::stop_clock();

    let (done, total) = explainer.progress();
    let reached = total
        .map_or("while the program loaded".into(), |all| format!("after {done} of {all} verdicts"));
    if let Status::Limit(error) = &status {
        // The machine that was stopped was a fork, so this one's place says nothing.
        explainer.give_up(cinq::Error::new(error.kind(), format!("{} {reached}", error.message())));
    }
    let report = explainer.report();
    let shown = if args.json {
        terminal::print_json(report)
    } else {
        let (command, paint) = (args.command(), Paint::new(terminal::has_colour(&io::stdout())));
        let style = Style {
            command: &command,
            calls: &args.calls,
            shows_all: !questions.is_empty(),
            paint,
        };
        terminal::print(&text::report(report, &style))
    };
    match status {
        Status::Interrupted => {
            terminal::note(&format!("interrupted {reached}"));
            Err(Failure::Exit(INTERRUPTED))
        }
        _ if let Some(mistake) = explainer.mistake() => Err(mistake.clone().into()),
        _ if report.claims.iter().any(|it| it.result != ClaimResult::True) => Err(Failure::Exit(1)),
        _ => shown,
    }
}

fn load(args: &Args) -> Outcome<Machine> {
    let source = match (&args.text, &args.file) {
        (None, Some(file)) => Source::read(file)?,
        (text, _) => Source::of_text(text.as_deref().unwrap_or_default()),
    };
    let mut machine = Machine::new(&source.program(&args.language)?)?;
    args.host.apply(&mut machine, source.origin());
    interrupts::listen(&mut machine);
    Ok(machine)
}

/// Runs the analysis until it ends or is interrupted, with a progress line.
fn work(explainer: &mut Explainer) -> Status {
    let (mut progress, mut shown_total) = (Progress::new("verdicts", None), None);
    loop {
        match explainer.run(FUEL) {
            Event::Finished => return Status::Halted,
            Event::Interrupted => return Status::Interrupted,
            _ => {}
        }
        let (done, total) = explainer.progress();
        if total != shown_total {
            (progress, shown_total) = (Progress::new("verdicts", total.map(|it| it as u64)), total);
        }
        progress.set(done as u64);
    }
}

impl Args {
    fn questions(&self) -> Vec<Question> {
        // With -e, the first word after the options is a name like the rest.
        let first = self.file.iter().filter(|_| self.text.is_some());
        let mut names: Vec<String> = first.map(|it| it.to_string_lossy().into_owned()).collect();
        names.extend(self.names.iter().cloned());
        if !names.is_empty() || !self.calls.is_empty() {
            let is_called = |name: &str| {
                let mut operators = self
                    .calls
                    .iter()
                    .filter_map(|it| it.split([' ', '(', ')']).find(|word| !word.is_empty()));
                operators.any(|operator| operator == name)
            };
            for claim in self.claims.iter().filter(|claim| !is_called(&claim.name)) {
                names.extend(Some(claim.name.clone()).filter(|name| !names.contains(name)));
            }
        }
        let calls = self.calls.iter().cloned().map(Question::Call);
        names.into_iter().map(Question::Procedure).chain(calls).collect()
    }

    /// This command without its questions, to paste.
    fn command(&self) -> String {
        let file =
            self.file.as_deref().filter(|&file| self.text.is_none() && file != Path::new("-"));
        let program = file.map_or("PROGRAM".into(), |file| shell_word(&file.to_string_lossy()));
        let (mut command, mut takes_value) = (format!("cinq explain {program}"), false);
        for word in std::env::args_os().map(|word| word.to_string_lossy().into_owned()) {
            let flag = word.split('=').next().unwrap_or_default();
            if takes_value || SWITCHES.contains(&flag) || CHOICES.contains(&flag) {
                command += &format!(" {}", shell_word(&word));
            }
            takes_value = CHOICES.contains(&word.as_str());
        }
        command
    }
}
