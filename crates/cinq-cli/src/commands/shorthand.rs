//! Command lines that leave the command out.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

use clap::error::ErrorKind;
use clap::{Parser, Subcommand};

use super::{Cli, Command};

/// Parses `words`, which mean `run` if they name no command. If they name no program either, they
/// mean `repl` on a terminal and `run -` elsewhere.
pub fn parse(words: &[OsString]) -> Result<Cli, clap::Error> {
    let (name, rest) = words.split_at(words.len().min(1));
    let with = |implied: &[&str]| {
        let implied: Vec<OsString> = implied.iter().map(Into::into).collect();
        Cli::try_parse_from([name, &implied, rest].concat())
    };
    if rest.first().and_then(|first| first.to_str()).is_some_and(is_for_parser) {
        return with(&[]);
    }
    with(&["run"]).or_else(|error| match error.kind() {
        ErrorKind::MissingRequiredArgument if io::stdin().is_terminal() => {
            with(&["repl"]).map_err(|_| error)
        }
        ErrorKind::MissingRequiredArgument => with(&["run", "-"]),
        _ => Err(error),
    })
}

/// A bare word that names no file is a misspelt command, for which the parser has a suggestion.
fn is_for_parser(word: &str) -> bool {
    matches!(word, "help" | "-h" | "--help" | "-V" | "--version")
        || Command::has_subcommand(word)
        || (word.chars().all(|c| c.is_ascii_alphabetic()) && !Path::new(word).exists())
}
