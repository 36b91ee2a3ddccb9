//! `cinq example`: first programs for someone who has only the binary.

use cinq_session::examples::{EXAMPLES, Example};

use crate::failure::Outcome;
use crate::terminal;

/// List the built-in examples, or print one
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cinq example
  cinq example factorial.scm > factorial.scm
  cinq example gcd | cinq run - --values")]
pub struct Args {
    /// The example to print; the extension is optional
    name: Option<String>,
}

pub fn run(args: &Args) -> Outcome {
    let Some(name) = &args.name else {
        let line = |example: &Example| format!("{:17}{}\n", example.name, example.shows);
        return terminal::print(&EXAMPLES.iter().map(line).collect::<String>());
    };
    terminal::print(Example::named(name)?.text)
}
