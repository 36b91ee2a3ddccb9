//! How the machine reaches the outside: it stops with a request, the host answers, and the same
//! transition is tried again. That one rule gives sandboxing, replay and hosts without threads.

use std::sync::Arc;

use cinq_syntax::datum::{Name, Syntax};
use cinq_syntax::source::Source;

use crate::heap::TextInput;
use crate::host::random::Random;
use crate::stop::{Outcome, Stop};
use crate::value::Value;
use crate::{Counts, Machine};

/// What the machine can ask for, each with the answer that it expects. Any request may also be
/// answered with [`Answer::Refused`].
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// More of standard input: `Text`, or `Done` at its end.
    Input,
    /// A seed for `random`: `Integer`.
    Seed,
    /// Microseconds since 1970: `Integer`.
    Clock,
    /// Microseconds since the run began: `Integer`.
    Elapsed,
    /// A program to load, include or require: `Source`.
    Source {
        /// The name of the source that asks.
        from: String,
        /// The path as it was written there.
        path: String,
    },
    /// The contents of a file: `Bytes`.
    ReadFile(String),
    /// Make a file empty: `Done`.
    CreateFile(String),
    /// Add bytes to the end of a file: `Done`.
    AppendFile(String, Vec<u8>),
    /// Remove a file: `Done`.
    DeleteFile(String),
    /// Whether a file exists: `Integer`, 1 or 0.
    FileExists(String),
    /// The environment variables: `Strings`, names and values by turns.
    Environment,
    /// The command line: `Strings`.
    CommandLine,
    /// The result of a host procedure: `Datum`, or `Done` for none.
    Call(Name, Vec<Value>),
}

/// What the host can answer.
#[derive(Clone)]
#[allow(missing_docs)]
pub enum Answer {
    Done,
    Integer(i64),
    Text(String),
    Bytes(Arc<[u8]>),
    Strings(Vec<String>),
    Source(Arc<Source>),
    Datum(Syntax),
    /// Why the host cannot or will not.
    Refused(String),
}

/// What the host has supplied.
#[derive(Clone, Default)]
pub struct Outside {
    /// Standard input, as far as it has been supplied.
    pub input: TextInput,
    /// Whether no more will come.
    pub input_ended: bool,
    /// The answers given to the transition being tried.
    answers: Vec<(Request, Answer)>,
    /// The step count when they were given. They mean nothing to a later transition.
    answered_at: u64,
}

impl Outside {
    /// The answer that the transition after `steps` has been given to `request`.
    pub(crate) fn answer_to(&self, request: &Request, steps: u64) -> Option<&Answer> {
        let found = self.answers.iter().find(|(asked, _)| asked == request);
        found.filter(|_| self.answered_at == steps).map(|(_, answer)| answer)
    }
}

impl Machine {
    /// Counts from zero again. The answers go too, because they are dated by the step count.
    pub fn reset_counts(&mut self) {
        self.counts = Counts { max_depth: self.ctx.depth(), ..Counts::default() };
        self.outside.answers.clear();
    }

    /// Answers the request that the machine stopped with.
    pub fn answer(&mut self, request: Request, answer: Answer) {
        let outside = &mut self.outside;
        match (request, answer) {
            (Request::Input, Answer::Text(text)) => {
                outside.input.text.drain(..std::mem::take(&mut outside.input.position));
                outside.input.text.push_str(&text);
            }
            (Request::Input, _) => outside.input_ended = true,
            (Request::Seed, Answer::Integer(seed)) => self.random = Some(Random::new(seed as u64)),
            (Request::Seed, _) => self.random = Some(Random::new(0)),
            answered => {
                if std::mem::replace(&mut outside.answered_at, self.counts.steps)
                    != self.counts.steps
                {
                    outside.answers.clear();
                }
                outside.answers.push(answered);
            }
        }
    }

    /// The host's answer to `request`. A primitive must change nothing before it asks.
    ///
    /// # Errors
    /// The request itself, the first time that a transition asks.
    pub fn ask(&self, request: Request) -> Outcome<Answer> {
        match self.outside.answer_to(&request, self.counts.steps) {
            Some(answer) => Ok(answer.clone()),
            None => Stop::Request(request).into(),
        }
    }
}
