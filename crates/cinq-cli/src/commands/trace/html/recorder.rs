//! The lines of the page's data, as `page/trace.d.ts` describes them.

use std::collections::HashMap;

use cinq::trace::{Header, Record, Tracer};
use cinq::{Bucket, Machine, Profile, Status, Summary};
use serde::Serialize;

use crate::commands::trace::tracing::Stepper;

/// The most stretches of steps in the chart of the whole run.
const BUCKETS: usize = 2048;

/// How much is kept of what the program wrote before the window.
const EARLIER_OUTPUT_BYTES: usize = 1 << 14;

/// A record of the JSON trace, with the number of its sentence.
#[derive(Serialize)]
pub struct Step {
    #[serde(flatten)]
    record: Record,
    says: usize,
}

/// The last line.
#[derive(Serialize)]
pub struct Closing {
    name: String,
    earlier_output: String,
    sentences: Vec<String>,
    /// Each stretch's first and last step, and its least and greatest depth.
    profile: Vec<(u64, u64, usize, usize)>,
    end: Summary,
}

/// What is gathered for the last line as the run goes.
pub struct Notes {
    profile: Profile,
    /// Each distinct sentence, with its number.
    sentences: HashMap<String, usize>,
    earlier_output: String,
}

impl Notes {
    pub fn new() -> Notes {
        let (profile, sentences) = (Profile::new(BUCKETS), HashMap::new());
        Notes { profile, sentences, earlier_output: String::new() }
    }

    pub fn close(self, name: String, end: Summary) -> Closing {
        let mut sentences = Vec::from_iter(self.sentences);
        sentences.sort_unstable_by_key(|&(_, number)| number);
        let sentences = sentences.into_iter().map(|(sentence, _)| sentence).collect();
        let stretch = |b: &Bucket| (b.first_step(), b.last_step(), b.least(), b.greatest());
        let profile = self.profile.buckets().iter().map(stretch).collect();
        Closing { name, earlier_output: self.earlier_output, sentences, profile, end }
    }
}

/// A tracer that also explains its steps, and charts even those that it skips.
pub struct Recorder<'a> {
    tracer: Tracer<'a>,
    notes: &'a mut Notes,
    is_before_window: bool,
}

impl<'a> Recorder<'a> {
    /// For the steps before the window and in it.
    pub fn new(machine: &'a mut Machine, notes: &'a mut Notes) -> Recorder<'a> {
        Recorder { tracer: Tracer::new(machine), notes, is_before_window: true }
    }

    /// For the steps after the window. A tracer that had begun would keep all their stores.
    pub fn after_window(machine: &'a mut Machine, notes: &'a mut Notes) -> Recorder<'a> {
        Recorder { tracer: Tracer::new(machine), notes, is_before_window: false }
    }

    /// The state that the window starts from.
    pub fn begin(&mut self) -> Header {
        self.tracer.begin()
    }
}

impl Stepper for Recorder<'_> {
    type Step = Step;

    fn machine(&mut self) -> &mut Machine {
        self.tracer.machine()
    }

    fn step(&mut self) -> Result<Step, Status> {
        let (record, sentence) = self.tracer.step_explained()?;
        let (machine, Notes { profile, sentences, .. }) = (self.tracer.machine(), &mut *self.notes);
        profile.record(machine.steps(), machine.depth());
        let next = sentences.len();
        Ok(Step { record, says: *sentences.entry(sentence).or_insert(next) })
    }

    fn skip(&mut self, fuel: u64) -> Status {
        let machine = self.tracer.machine();
        let status = self.notes.profile.run(machine, fuel);
        let pieces = machine.take_output();
        if self.is_before_window {
            let output = &mut self.notes.earlier_output;
            output.extend(pieces.iter().map(|piece| piece.text()));
            let surplus = output.len().saturating_sub(EARLIER_OUTPUT_BYTES);
            output.drain(..output.floor_char_boundary(surplus));
        }
        status
    }
}
