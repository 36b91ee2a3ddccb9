//! Turning a run into a header, records and an end.

use cinq_syntax::dialect::Dialect;

use super::encoder::{Encoder, Known, Later};
use super::format::{Definitions, Document, End, Header, Id, Record, State, Variants, Written};
use super::json::{Fields, Line};
use crate::{CallBy, Language, Machine, Scope, Status, Stream, Summary, Transition};

/// The most output that an [`End`] repeats.
const MAX_OUTPUT_BYTES: usize = 1 << 20;

/// About how many bytes of definitions a streamed header or record holds at once.
const STREAMING_ROOM: usize = 1 << 16;

/// Steps a machine and describes each step, in the format of `cinq trace`.
///
/// It takes the machine's output, which goes into the records. Its memory grows with the state of
/// the machine, and not with the length of the trace.
///
/// ```
/// use cinq::Machine;
/// use cinq::trace::Tracer;
///
/// let mut machine = Machine::load("#lang mini\n(* 6 7)")?;
/// let mut tracer = Tracer::new(&mut machine);
/// let mut lines = vec![serde_json::to_value(tracer.begin())?];
/// let status = loop {
///     match tracer.step() {
///         Ok(record) => lines.push(serde_json::to_value(record)?),
///         Err(status) => break status,
///     }
/// };
/// lines.push(serde_json::json!({"end": tracer.end(&status)}));
/// assert_eq!(lines[3]["frames"][0]["waiting"], "(* 6 □)");
/// assert_eq!(lines[7]["end"]["value"], "42");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Tracer<'m> {
    machine: &'m mut Machine,
    known: Known,
    output: String,
    output_truncated: bool,
    scratch: Box<Scratch>,
}

/// What one step after another is described in, so that a step seldom allocates or moves anything.
struct Scratch {
    record: Record,
    later: Later,
    /// For the encoder that describes `later`, which meets nothing new and so leaves these empty.
    unused: (Definitions, Later),
    /// JSON that is on its way out.
    buffer: Vec<u8>,
}

impl<'m> Tracer<'m> {
    /// A tracer that has not yet begun.
    pub fn new(machine: &'m mut Machine) -> Tracer<'m> {
        let (known, output, later, unused, buffer) = Default::default();
        let scratch = Box::new(Scratch { record: Record::blank(), later, unused, buffer });
        Tracer { machine, known, output, output_truncated: false, scratch }
    }

    /// The machine, to read it, give it input or answer its calls.
    pub fn machine(&mut self) -> &mut Machine {
        self.machine
    }

    /// [`Machine::run`], to reach the place where the trace begins. The output is kept for the end.
    pub fn skip(&mut self, fuel: u64) -> Status {
        let status = self.machine.run(fuel);
        self.take_output();
        status
    }

    /// Begins a trace at the present state. Later records refer to what the header defines.
    pub fn begin(&mut self) -> Header {
        self.header(usize::MAX)
    }

    /// Like [`Tracer::begin`], in little memory however large the state is. For cinq's own front
    /// ends, and not part of the API.
    #[doc(hidden)]
    pub fn begin_streamed(&mut self) -> Fields<'_> {
        let header = self.header(STREAMING_ROOM);
        self.fields(Some(Box::new(header)))
    }

    fn header(&mut self, room: usize) -> Header {
        self.machine.settle();
        self.machine.core.heap.journal = Some(Vec::new());
        self.known = Known::default();
        let machine = &*self.machine;
        let (mut new, later) = (Definitions::default(), &mut self.scratch.later);
        later.clear();
        let mut encoder = Encoder::new(machine, &mut self.known, &mut new, later, room);
        let (ctx, registers) = (encoder.whole_ctx(), encoder.registers());
        let globals = encoder.bindings(machine.globals());
        encoder.finish();
        let state =
            State { step: machine.steps(), depth: machine.depth(), ctx, registers, globals, new };
        let language = match machine.language() {
            Language::Scheme => "scheme",
            Language::Mini => "mini",
            Language::Nameless => "nameless",
        };
        let dialect = machine.dialect().filter(|own| own.0 != Dialect::PLAIN).map(|own| own.name());
        let variants = variants(machine);
        Header { format: "cinq-trace", version: 1, language, dialect, variants, state }
    }

    /// Makes one transition. If the machine was moved by other means since the last one, the
    /// record has a jump to all of the new CTX.
    ///
    /// # Errors
    /// As for [`Machine::step`]. The trace goes on if the cause is put right.
    pub fn step(&mut self) -> Result<Record, Status> {
        self.record(usize::MAX, |machine| Ok((machine.step()?, ())))?;
        Ok(std::mem::replace(&mut self.scratch.record, Record::blank()))
    }

    /// Like [`Tracer::step`], with the sentence of [`Machine::step_explained`].
    ///
    /// # Errors
    /// As for [`Machine::step`].
    pub fn step_explained(&mut self) -> Result<(Record, String), Status> {
        let sentence = self.record(usize::MAX, Machine::step_explained)?;
        Ok((std::mem::replace(&mut self.scratch.record, Record::blank()), sentence))
    }

    /// Like [`Tracer::step`], in little memory however much the step mentions. For cinq's own front
    /// ends, and not part of the API.
    #[doc(hidden)]
    pub fn step_streamed(&mut self) -> Result<Fields<'_>, Status> {
        self.record(STREAMING_ROOM, |machine| Ok((machine.step()?, ())))?;
        Ok(self.fields(None))
    }

    /// The fields of `header`, or else of the last record.
    #[inline]
    fn fields(&mut self, header: Option<Box<Header>>) -> Fields<'_> {
        let Scratch { record, later, unused, buffer } = &mut *self.scratch;
        let encoder = Encoder::new(self.machine, &mut self.known, &mut unused.0, &mut unused.1, 0);
        Fields { line: header.map_or(Line::Record(record), Line::Header), later, encoder, buffer }
    }

    /// Makes a step with `step`, and describes it in the scratch record.
    fn record<T>(
        &mut self,
        room: usize,
        step: impl FnOnce(&mut Machine) -> Result<(Transition, T), Status>,
    ) -> Result<T, Status> {
        self.machine.settle();
        let is_current = self.known.ctx.is_current(&self.machine.core);
        let (top, subject) = (self.known.ctx.top(), self.machine.core.subject());
        // This outlives the step, since the collector runs before a transition and not after it.
        let subject = subject.filter(|&node| !self.machine.core.code[node].library);
        let (transition, extra) = step(self.machine)?;
        let output = self.take_output();
        let journal = self.machine.core.heap.journal.replace(Vec::new()).unwrap_or_default();

        let Scratch { record, later, .. } = &mut *self.scratch;
        record.new.clear();
        later.clear();
        let mut encoder = Encoder::new(self.machine, &mut self.known, &mut record.new, later, room);
        record.at = subject.map(|node| encoder.exp(node)).or((top.site != 0).then_some(top.site));
        (record.pop, record.jump, record.push) = if is_current {
            follow_ctx(&mut encoder, transition.rule, top.id)
        } else {
            (None, Some(encoder.whole_ctx()), None)
        };
        (record.step, record.depth) = (transition.step(), transition.depth());
        (record.label, record.rule) = (transition.label().name(), transition.rule());
        record.stores = if journal.is_empty() { Vec::new() } else { encoder.stores(journal) };
        record.registers = encoder.registers();
        record.output = output;
        encoder.finish();
        Ok(extra)
    }

    /// Closes the trace of a run that stopped with `status`.
    pub fn end(mut self, status: &Status) -> End {
        self.take_output();
        let summary = Summary::new(self.machine, status, std::mem::take(&mut self.output));
        End { summary, output_truncated: self.output_truncated }
    }

    fn take_output(&mut self) -> Vec<Written> {
        let pieces = self.machine.take_output();
        if pieces.is_empty() {
            return Vec::new();
        }
        for piece in pieces.iter().filter(|piece| piece.stream() == Stream::Stdout) {
            let room = if self.output_truncated { 0 } else { MAX_OUTPUT_BYTES - self.output.len() };
            self.output += &piece.text()[..piece.text().floor_char_boundary(room)];
            self.output_truncated |= piece.text().len() > room;
        }
        let written = pieces.iter().map(|piece| {
            let stream = match piece.stream() {
                Stream::Stdout => "stdout",
                Stream::Stderr | Stream::Log => "stderr",
                Stream::Values => "values",
            };
            Written { stream, text: piece.text().to_owned() }
        });
        written.collect()
    }
}

impl Drop for Tracer<'_> {
    fn drop(&mut self) {
        self.machine.core.heap.journal = None;
    }
}

/// The JSON Schema of a trace as one document. Its `$defs` has `Record` and `End`.
pub fn schema() -> String {
    let settings = schemars::generate::SchemaSettings::draft2020_12().for_serialize();
    format!("{:#}\n", settings.into_generator().into_root_schema_for::<Document>().to_value())
}

/// The frames that a step popped, jumped to and pushed, where `top` was on top before it.
fn follow_ctx(
    encoder: &mut Encoder<'_>,
    rule: cinq_machine::Rule,
    top: Id,
) -> (Option<Id>, Option<Id>, Option<Id>) {
    let machine = encoder.machine;
    let change = encoder.known.ctx.follow(&machine.core, rule);
    let pop = change.popped.then_some(top);
    let jump = change.jumped.then(|| encoder.continuation(machine.core.ctx.parts().1));
    let push = change.pushed.then(|| machine.frames().next()).flatten().map(|frame| {
        encoder.push(&frame, pop);
        encoder.known.ctx.top().id
    });
    (pop, jump, push)
}

fn variants(machine: &Machine) -> Variants {
    Variants {
        scope: if machine.scope() == Scope::Dynamic { "dynamic" } else { "lexical" },
        call_by: match machine.call_by() {
            CallBy::Value => "value",
            CallBy::Reference => "reference",
            CallBy::Name => "name",
            CallBy::Need => "need",
        },
        tail_calls: machine.has_tail_calls(),
        order: machine.core.variants().right_to_left.then_some("right-to-left"),
    }
}
