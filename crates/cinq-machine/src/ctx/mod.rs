//! CTX: the continuation, as a stack of frames on the heap.
//!
//! The top of the stack is a vector. Capturing a continuation *freezes* those frames: it moves them
//! into an immutable linked list, which continuations share. When the vector is empty, the top
//! frozen frame is *thawed*: it is copied back into the vector, to be popped. A capture moves only
//! the frames that were pushed or thawed since the last one, so on average it takes constant time
//! at any depth.

pub mod extent;
mod frame;

pub use frame::{Frame, Tag};

use crate::code::Code;
use crate::heap::{Heap, Ref, Slots};
use crate::value::Value;

/// The CTX register.
#[derive(Clone)]
pub struct Ctx {
    /// The frames above `frozen`, with the top one last.
    pub(crate) frames: Vec<Frame>,
    /// The values that `frames` hold, in the same order.
    pub(crate) held: Vec<Value>,
    pub(crate) frozen: Ref<Frozen>,
    /// The length of the list at `frozen`.
    pub(crate) frozen_depth: usize,
}

/// A frame that continuations share.
#[derive(Clone)]
pub struct Frozen {
    /// The frame.
    pub frame: Frame,
    /// The values that it holds.
    pub held: Slots,
    /// The rest of the continuation.
    pub below: Ref<Frozen>,
    /// The length of the continuation that starts here.
    pub depth: usize,
}

impl Frozen {
    /// The values that the frame holds.
    pub fn values(&self, code: &Code) -> impl Iterator<Item = Value> {
        self.held.iter().take(self.frame.tag.held(code, self.frame.hole))
    }
}

impl Default for Ctx {
    fn default() -> Ctx {
        Ctx { frames: Vec::new(), held: Vec::new(), frozen: Ref::NONE, frozen_depth: 0 }
    }
}

impl Ctx {
    /// The number of frames.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.frames.len() + self.frozen_depth
    }

    /// How many frames are in the vector, and the shared list beneath them.
    pub fn parts(&self) -> (usize, Ref<Frozen>) {
        (self.frames.len(), self.frozen)
    }

    /// The frames, top first.
    pub fn frames<'a>(&'a self, heap: &'a Heap) -> impl Iterator<Item = Frame> + 'a {
        let frozen = Ctx::below(self.frozen, heap).map(|frozen| frozen.frame);
        self.frames.iter().rev().copied().chain(frozen)
    }

    /// The frames with the values that each holds, top first.
    pub fn frames_with_values<'a>(
        &'a self,
        heap: &'a Heap,
        code: &'a Code,
    ) -> impl Iterator<Item = (Frame, Vec<Value>)> + 'a {
        let mut held = &self.held[..];
        let live = self.frames.iter().rev().map(move |&frame| {
            let (rest, own) = held.split_at(held.len() - frame.tag.held(code, frame.hole));
            held = rest;
            (frame, own.to_vec())
        });
        let frozen = Ctx::below(self.frozen, heap);
        live.chain(frozen.map(|frozen| (frozen.frame, frozen.values(code).collect())))
    }

    /// The frames in the vector with the values that each holds, lowest first.
    pub fn unshared<'a>(&'a self, code: &'a Code) -> impl Iterator<Item = (Frame, &'a [Value])> {
        let mut held = &self.held[..];
        self.frames.iter().map(move |&frame| {
            let (own, above) = held.split_at(frame.tag.held(code, frame.hole));
            held = above;
            (frame, own)
        })
    }

    /// The frames of the continuation that starts at `top`.
    pub fn below(top: Ref<Frozen>, heap: &Heap) -> impl Iterator<Item = &Frozen> {
        let frozen = |at: Ref<Frozen>| at.get().map(|at| &heap.frozen[at]);
        std::iter::successors(frozen(top), move |above| frozen(above.below))
    }

    /// The length of the continuation that starts at `top`.
    #[inline]
    pub fn depth_of(top: Ref<Frozen>, heap: &Heap) -> usize {
        top.get().map_or(0, |top| heap.frozen[top].depth)
    }

    /// The top frame, brought into the vector so that it can be popped.
    #[inline(always)]
    pub(crate) fn top(&mut self, heap: &Heap, code: &Code) -> Option<&Frame> {
        if self.frames.is_empty() {
            self.thaw(heap, code);
        }
        self.frames.last()
    }

    #[inline(never)]
    fn thaw(&mut self, heap: &Heap, code: &Code) {
        let Some(top) = self.frozen.get() else { return };
        let frozen = &heap.frozen[top];
        let count = frozen.frame.tag.held(code, frozen.frame.hole);
        self.frames.push(frozen.frame);
        self.held.extend((0..count).map(|index| frozen.held.get(index)));
        self.frozen = frozen.below;
        self.frozen_depth -= 1;
    }

    /// Freezes the whole stack, and returns it as a continuation.
    pub(crate) fn capture(&mut self, heap: &mut Heap, code: &Code) -> Ref<Frozen> {
        let mut rest = &self.held[..];
        for frame in self.frames.drain(..) {
            let (held, above) = rest.split_at(frame.tag.held(code, frame.hole));
            rest = above;
            self.frozen_depth += 1;
            let (below, depth) = (self.frozen, self.frozen_depth);
            self.frozen = heap.freeze(Frozen { frame, held: Slots::new(held), below, depth });
        }
        self.held.clear();
        self.frozen
    }

    /// Replaces the whole stack by a continuation.
    pub(crate) fn reinstate(&mut self, top: Ref<Frozen>, heap: &Heap) {
        self.frames.clear();
        self.held.clear();
        self.frozen = top;
        self.frozen_depth = Ctx::depth_of(top, heap);
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.frames[..]) + size_of_val(&self.held[..])
    }
}
