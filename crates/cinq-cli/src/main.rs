//! The `cinq` command. It holds what is its own: arguments, the terminal, files and signals.
//! The rest comes from `cinq-session` and the public API of `cinq`.
//!
//! | module | job |
//! |---|---|
//! | [`commands`] | one module a command, each with `Args` and `run` |
//! | [`setup`] | the options that commands share, and the machine that they describe |
//! | [`driver`] | standard input, Ctrl-C, the timeout and the ending of a run |
//! | [`files`] | writing a file without risk to the sources or to an earlier file |
//! | [`terminal`] | standard output and error, colour and progress |
//! | [`failure`] | why a command ends early, and its exit status |

mod commands;
mod driver;
mod failure;
mod files;
mod setup;
mod terminal;

use std::process::ExitCode;

fn main() -> ExitCode {
    let outcome = commands::parse(std::env::args_os().collect()).run();
    ExitCode::from(outcome.err().map_or(0, |failure| failure.report()))
}
