//! Command lines that leave the command out.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

use clap::Subcommand;

use super::Command;

/// Supplies `run` or `repl` where no command is named.
pub fn expand(mut words: Vec<OsString>) -> Vec<OsString> {
    let implied: &[&str] = match words.get(1) {
        None if io::stdin().is_terminal() => &["repl"],
        None => &["run", "-"],
        Some(first) if first.to_str().is_some_and(is_for_parser) => &[],
        Some(_) => &["run"],
    };
    let after_name = words.len().min(1);
    words.splice(after_name..after_name, implied.iter().map(OsString::from));
    words
}

/// A bare word that names no file is a misspelt command, for which the parser has a suggestion.
fn is_for_parser(word: &str) -> bool {
    matches!(word, "help" | "-h" | "--help" | "-V" | "--version")
        || Command::has_subcommand(word)
        || (word.chars().all(|c| c.is_ascii_alphabetic()) && !Path::new(word).exists())
}
