//! The answers that a run has been given, so that a replay need not ask again.

use std::collections::VecDeque;

use cinq_machine::request::{Answer, Request};

/// A guess at the size of a host procedure's result, which is not worth measuring.
const DATUM_BYTES: usize = 256;

/// A run asks the same things in the same order each time, so an answer is known by its number.
#[derive(Default)]
pub(crate) struct Log {
    /// How many answers there have been.
    length: u64,
    /// Those that are not [`Answer::Done`], so that writing a file leaves nothing here.
    answers: VecDeque<(u64, Answer)>,
    bytes: usize,
    /// Input that waits until the program asks, since a replay can repeat only what was asked for.
    pub input: String,
    pub input_ended: bool,
}

/// The log of a machine in a timeline. A fork leads a life of its own, and has none.
#[derive(Default)]
pub(crate) struct Recorder(pub Option<Log>);

impl Clone for Recorder {
    fn clone(&self) -> Recorder {
        Recorder(None)
    }
}

impl Log {
    /// The answer with this number, if it was given before or is input that is waiting.
    pub(super) fn recall(&mut self, number: u64, request: &Request) -> Option<Answer> {
        if number < self.length {
            let found = self.answers.binary_search_by_key(&number, |&(number, _)| number);
            return Some(found.map_or(Answer::Done, |index| self.answers[index].1.clone()));
        }
        match request {
            Request::Input if !self.input.is_empty() => {
                Some(Answer::Text(std::mem::take(&mut self.input)))
            }
            Request::Input if self.input_ended => Some(Answer::Done),
            _ => None,
        }
    }

    pub(super) fn record(&mut self, number: u64, answer: &Answer) {
        if number == self.length {
            self.length += 1;
            if !matches!(answer, Answer::Done) {
                self.bytes += size(answer);
                self.answers.push_back((number, answer.clone()));
            }
        }
    }

    pub fn forget_before(&mut self, number: u64) {
        let count = self.answers.partition_point(|&(earlier, _)| earlier < number);
        self.bytes -= self.answers.drain(..count).map(|(_, answer)| size(&answer)).sum::<usize>();
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

fn size(answer: &Answer) -> usize {
    size_of::<(u64, Answer)>()
        + match answer {
            Answer::Done | Answer::Integer(_) => 0,
            Answer::Text(text) | Answer::Refused(text) => text.len(),
            Answer::Bytes(bytes) => bytes.len(),
            Answer::Strings(strings) => strings.iter().map(String::len).sum(),
            Answer::Source(source) => source.text.len(),
            Answer::Datum(_) => DATUM_BYTES,
        }
}
