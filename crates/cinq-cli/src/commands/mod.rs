//! The commands. Each is a module with `Args` and `run`, a variant of [`Command`] and an arm of
//! [`Command::run`]. The doc comment and `after_help` of its `Args` are its `--help`.

mod completions;
mod dap;
mod depth;
mod example;
mod explain;
mod manual;
mod repl;
mod run;
mod shorthand;
mod show;
mod step;
mod trace;

use std::ffi::OsString;

use clap::Parser;

use crate::failure::Outcome;

const AFTER_HELP: &str = "\
`cinq FILE` and `cinq -e TEXT` mean `cinq run`. Bare `cinq` is the REPL on a terminal, and runs
standard input elsewhere.

Examples:
  cinq example homework.scm > homework.scm
  cinq explain homework.scm
  cinq example factorial.scm > factorial.scm
  cinq run factorial.scm --values --stats
  cinq depth factorial.scm --call '(fact n)' --for n=1..20
  cinq step factorial.scm

Exit status:
  0    the program halted (or the status that it gave to exit)
  1    the program is wrong, or a claim of --expect does not hold
  2    wrong usage, an unreadable file or a bad snapshot
  3    a limit stopped it
  130  Ctrl-C or SIGTERM stopped it";

/// A Scheme machine that you can watch, pause and rewind
#[derive(Parser)]
#[command(name = "cinq", bin_name = "cinq", version, after_help = AFTER_HELP)]
#[command(args_override_self = true, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

/// A command with its arguments.
#[derive(clap::Subcommand)]
pub enum Command {
    Explain(explain::Args),
    Run(run::Args),
    Step(step::Args),

    Trace(trace::Args),
    Depth(depth::Args),
    Resume(run::ResumeArgs),
    Show(show::Args),
    Repl(repl::Args),
    Dap(dap::Args),
    Example(example::Args),
    Completions(completions::Args),
    Manual(manual::Args),
}

impl Command {
    /// Carries it out.
    pub fn run(self) -> Outcome {
        match self {
            Command::Explain(args) => explain::run(&args),
            Command::Run(args) => run::run(&args),
            Command::Step(args) => step::run(&args),

            Command::Trace(args) => trace::run(&args),
            Command::Depth(args) => depth::run(&args),
            Command::Resume(args) => run::resume(&args),
            Command::Show(args) => show::run(&args),
            Command::Repl(args) => repl::run(&args),
            Command::Dap(args) => dap::run(&args),
            Command::Example(args) => example::run(&args),
            Command::Completions(args) => completions::run(&args),
            Command::Manual(args) => manual::run(&args),
        }
    }
}

/// Reads the command line. It ends the process after `--help`, `--version` or wrong usage.
pub fn parse(words: Vec<OsString>) -> Command {
    shorthand::parse(&words).unwrap_or_else(|error| error.exit()).command
}
