//! First programs for someone who has no file yet.
//!
//! `programs/` holds copies from the repository's `examples/`, because a published crate can
//! include only its own files. A test keeps them equal.

use cinq::Error;
use serde::Serialize;

use crate::usage;

/// A built-in program.
#[derive(Serialize)]
pub struct Example {
    /// The name of its file.
    pub name: &'static str,
    /// What it is there to show.
    pub shows: &'static str,
    /// Its source.
    pub text: &'static str,
}

macro_rules! examples {
    ($($name:literal: $shows:literal,)*) => {
        &[$(Example { name: $name, shows: $shows, text: include_str!(concat!("programs/", $name)) }),*]
    };
}

/// The menu, in the order in which to read them.
pub const EXAMPLES: &[Example] = examples! {
    "homework.scm": "answers to a problem set, for cinq explain",
    "factorial.scm": "one function by recursion, by an accumulator and by continuation passing",
    "factorial.mini": "the same in the mini language",
    "gcd.scm": "a procedure that calls itself and is still a loop",
    "fibonacci.scm": "steps and depth growing at different rates",
    "counters.scm": "closures with state",
    "generator.scm": "pausing and resuming by continuations",
    "scope.mini": "results that change with --scope dynamic",
    "parameters.mini": "results that change with --call-by reference, name or need",
};

impl Example {
    /// The first one with this name, whose extension is optional.
    pub fn named(name: &str) -> Result<&'static Example, Error> {
        let is_meant = |example: &&Example| {
            example.name == name || example.name.split('.').next() == Some(name)
        };
        EXAMPLES.iter().find(is_meant).ok_or_else(|| {
            let names = EXAMPLES.iter().map(|example| example.name).collect::<Vec<_>>().join(", ");
            usage(format!("there is no example `{name}`: try {names}"))
        })
    }
}
