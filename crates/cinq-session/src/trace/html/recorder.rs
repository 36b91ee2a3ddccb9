//! The lines of the page's data, as `page/trace.d.ts` describes them.

use std::collections::HashMap;

use cinq::trace::{Header, Record, Tracer};
use cinq::{Bucket, Machine, Profile, Status, Summary};
use serde::Serialize;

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

/// A tracer that also explains its steps, and charts even those that it skips.
pub struct Recorder<'m> {
    tracer: Tracer<'m>,
    profile: Profile,
    /// Each distinct sentence, with its number.
    sentences: HashMap<String, usize>,
    earlier_output: String,
    is_before_window: bool,
}

impl Recorder<'_> {
    pub fn new(machine: &mut Machine) -> Recorder<'_> {
        Recorder {
            tracer: Tracer::new(machine),
            profile: Profile::new(BUCKETS),
            sentences: HashMap::new(),
            earlier_output: String::new(),
            is_before_window: true,
        }
    }

    pub fn machine(&mut self) -> &mut Machine {
        self.tracer.machine()
    }

    /// Runs at full speed, before the window or after it.
    pub fn skip(&mut self, fuel: u64) -> Status {
        let machine = self.tracer.machine();
        let status = self.profile.run(machine, fuel);
        let pieces = machine.take_output();
        if self.is_before_window {
            let output = &mut self.earlier_output;
            output.extend(pieces.iter().map(|piece| piece.text()));
            let surplus = output.len().saturating_sub(EARLIER_OUTPUT_BYTES);
            output.drain(..output.floor_char_boundary(surplus));
        }
        status
    }

    /// The state that the window starts from.
    pub fn begin(&mut self) -> Header {
        self.is_before_window = false;
        self.tracer.begin()
    }

    pub fn step(&mut self) -> Result<Step, Status> {
        let (record, sentence) = self.tracer.step_explained()?;
        let machine = self.tracer.machine();
        self.profile.record(machine.steps(), machine.depth());
        let next = self.sentences.len();
        Ok(Step { record, says: *self.sentences.entry(sentence).or_insert(next) })
    }

    /// The machine keeps a list of its stores for the records until a tracer of it is dropped.
    pub fn leave_window(&mut self) {
        drop(Tracer::new(self.tracer.machine()));
    }

    /// The last line, for the program called `name`.
    pub fn close(mut self, name: String, status: &Status) -> Closing {
        let end = Summary::new(self.machine(), status, String::new());
        let mut sentences = Vec::from_iter(self.sentences);
        sentences.sort_unstable_by_key(|&(_, number)| number);
        let sentences = sentences.into_iter().map(|(sentence, _)| sentence).collect();
        let stretch = |b: &Bucket| (b.first_step(), b.last_step(), b.least(), b.greatest());
        let profile = self.profile.buckets().iter().map(stretch).collect();
        Closing { name, earlier_output: self.earlier_output, sentences, profile, end }
    }
}
