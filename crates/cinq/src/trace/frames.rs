//! Defining the frames of CTX and of continuations.

use std::sync::Arc;

use cinq_machine::code::NodeId;
use cinq_machine::ctx::{Frozen, Tag};
use cinq_machine::heap::Ref;
use cinq_machine::value::Value;
use rustc_hash::FxHashMap;

use super::encoder::Encoder;
use super::format::{self, Id};
use crate::{Frame, Machine};

/// A frame that holds more values than this names the frame that held all but the last.
const MOST_REPEATED_VALUES: usize = 32;

/// The most frames whose texts are remembered, and the most values that such a frame holds.
const MOST_REMEMBERED: usize = 4096;
const MOST_REMEMBERED_VALUES: usize = 3;

#[derive(Clone, Copy, Default)]
pub(super) struct KnownFrame {
    pub id: Id,
    /// The user's expression that it, or the nearest of the user's frames below it, waits for.
    /// It is 0 if there is none.
    pub site: Id,
}

/// Frames that an encoder had no room for.
pub(super) enum LaterFrame {
    /// One that continuations share.
    Frozen(Ref<Frozen>),
    /// The unshared frames of CTX from this one up, whose ids are consecutive.
    Unshared(Box<(usize, Links)>),
    /// The one that a step pushed, which must wait for those before it.
    Pushed(Box<format::Frame>),
}

/// A frame's id, and the ids of the frames that it names.
#[derive(Clone, Copy)]
pub(super) struct Links {
    id: Id,
    below: Id,
    continues: Option<Id>,
}

impl Encoder<'_> {
    /// Defines all of CTX, and follows it from here.
    pub fn whole_ctx(&mut self) -> Id {
        let machine = self.machine;
        self.continuation(machine.core.ctx.parts().1);
        self.known.ctx.restart(&machine.core);
        let mut is_left = false;
        for (index, frame) in unshared(machine).enumerate() {
            let (definition, known) = self.define_frame(&frame, self.known.ctx.top(), None);
            if self.has_room() {
                self.new.frames.push(definition);
            } else if !std::mem::replace(&mut is_left, true) {
                let links = Links { id: known.id, below: definition.below, continues: None };
                self.later.frames.push(LaterFrame::Unshared(Box::new((index, links))));
            }
            self.known.ctx.push(known);
        }
        self.known.ctx.top().id
    }

    /// Defines the frame on top of CTX, which has taken the place of the frame `popped`, if any.
    pub fn push(&mut self, frame: &Frame<'_>, popped: Option<Id>) {
        let continues = popped.filter(|_| frame.held.len() > MOST_REPEATED_VALUES);
        let (definition, known) = self.define_frame(frame, self.known.ctx.top(), continues);
        if self.has_room() {
            self.new.frames.push(definition);
        } else {
            self.later.frames.push(LaterFrame::Pushed(Box::new(definition)));
        }
        self.known.ctx.push(known);
    }

    /// The id of the frame `top`.
    pub fn continuation(&mut self, top: Ref<Frozen>) -> Id {
        let machine = self.machine;
        for at in self.known.ctx.unnoted(&machine.core, top) {
            let below = self.noted(machine.core.heap.frozen[at].below);
            let (definition, known) = self.define_frame(&frozen(machine, at), below, None);
            if self.has_room() {
                self.new.frames.push(definition);
            } else {
                self.later.frames.push(LaterFrame::Frozen(at));
            }
            self.known.ctx.set(at, known);
        }
        self.noted(top).id
    }

    /// Makes the definitions that were left for `later`, and gives each to `take` while that
    /// says to go on.
    pub fn describe_later(
        &mut self,
        later: &LaterFrame,
        mut take: impl FnMut(&mut Self, &format::Frame) -> bool,
    ) -> bool {
        let machine = self.machine;
        match later {
            LaterFrame::Pushed(definition) => take(self, definition),
            &LaterFrame::Frozen(at) => {
                let below = self.noted(machine.core.heap.frozen[at].below).id;
                let links = Links { id: self.noted(at).id, below, continues: None };
                let definition = self.describe_frame(&frozen(machine, at), links);
                take(self, &definition)
            }
            LaterFrame::Unshared(from) => {
                let (first, mut links) = **from;
                unshared(machine).skip(first).all(|frame| {
                    let definition = self.describe_frame(&frame, links);
                    (links.below, links.id) = (links.id, links.id + 1);
                    take(self, &definition)
                })
            }
        }
    }

    fn noted(&self, frame: Ref<Frozen>) -> KnownFrame {
        self.known.ctx.of(frame).copied().unwrap_or_default()
    }

    fn define_frame(
        &mut self,
        frame: &Frame<'_>,
        below: KnownFrame,
        continues: Option<Id>,
    ) -> (format::Frame, KnownFrame) {
        self.known.last_frame += 1;
        let id = self.known.last_frame;
        let definition = self.describe_frame(frame, Links { id, below: below.id, continues });
        self.spend(size_of::<format::Frame>());
        let is_library = self.machine.core.code[frame.frame.hole].library;
        let site = if is_library { below.site } else { definition.hole };
        (definition, KnownFrame { id, site })
    }

    fn describe_frame(&mut self, frame: &Frame<'_>, links: Links) -> format::Frame {
        let Links { id, below, continues } = links;
        let (form, hole) = (self.exp(frame.form().node), self.exp(frame.frame.hole));
        let repeated = continues.map_or(0, |_| frame.held.len() - 1);
        format::Frame {
            id,
            below,
            tag: frame.tag(),
            form,
            hole,
            continues,
            values: frame.held[repeated..].iter().map(|&value| self.value(value)).collect(),
            env: frame.env().map(|env| self.env(env.env)),
            texts: self.known.texts.of(frame),
        }
    }
}

fn unshared(machine: &Machine) -> impl Iterator<Item = Frame<'_>> {
    let frames = machine.core.ctx.unshared(&machine.core.code);
    frames.map(move |(frame, held)| Frame { machine, frame, held: held.to_vec() })
}

fn frozen(machine: &Machine, at: Ref<Frozen>) -> Frame<'_> {
    let frozen = &machine.core.heap.frozen[at];
    Frame { machine, frame: frozen.frame, held: frozen.values(&machine.core.code).collect() }
}

/// The texts of recent frames. Making them costs more than all the rest of a record, and a loop
/// pushes the same frames again and again.
#[derive(Default)]
pub(super) struct Texts {
    made: FxHashMap<TextKey, Arc<format::FrameTexts>>,
    /// That of the code which the keys name.
    generation: u64,
}

type TextKey = (Tag, NodeId, [Option<Value>; MOST_REMEMBERED_VALUES]);

impl Texts {
    fn of(&mut self, frame: &Frame<'_>) -> Arc<format::FrameTexts> {
        let make =
            || Arc::new(format::FrameTexts { text: frame.to_string(), waiting: frame.waiting() });
        let may_change =
            |value: &Value| matches!(value, Value::Pair(_) | Value::Object(_) | Value::Operand(_));
        if frame.held.len() > MOST_REMEMBERED_VALUES || frame.held.iter().any(may_change) {
            return make();
        }
        let generation = frame.machine.core.code.generation();
        if self.generation != generation || self.made.len() >= MOST_REMEMBERED {
            self.made.clear();
            self.generation = generation;
        }
        let held = std::array::from_fn(|at| frame.held.get(at).copied());
        self.made.entry((frame.frame.tag, frame.frame.hole, held)).or_insert_with(make).clone()
    }
}
