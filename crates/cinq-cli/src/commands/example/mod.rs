//! `cinq example`: first programs for someone who has only the binary.
//!
//! `programs/` holds copies from the repository's `examples/`, because a published crate can
//! include only its own files. A test keeps them equal.

use crate::failure::{Failure, Outcome};
use crate::terminal;

struct Example {
    name: &'static str,
    shows: &'static str,
    text: &'static str,
}

macro_rules! examples {
    ($($name:literal: $shows:literal,)*) => {
        &[$(Example { name: $name, shows: $shows, text: include_str!(concat!("programs/", $name)) }),*]
    };
}

const EXAMPLES: &[Example] = examples! {
    "factorial.scm": "one function by recursion, by an accumulator and by continuation passing",
    "factorial.mini": "the same in the mini language",
    "gcd.scm": "a procedure that calls itself and is still a loop",
    "fibonacci.scm": "steps and depth growing at different rates",
    "counters.scm": "closures with state",
    "generator.scm": "pausing and resuming by continuations",
    "scope.mini": "results that change with --scope dynamic",
    "parameters.mini": "results that change with --call-by reference, name or need",
};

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
    let is_meant = |example: &&Example| {
        example.name == name || example.name.split('.').next() == Some(name.as_str())
    };
    match EXAMPLES.iter().find(is_meant) {
        Some(example) => terminal::print(example.text),
        None => {
            let names = EXAMPLES.iter().map(|example| example.name).collect::<Vec<_>>().join(", ");
            Err(Failure::usage(format!("there is no example `{name}`: try {names}")))
        }
    }
}
