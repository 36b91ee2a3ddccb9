//! A note beside each frame of CTX, which stays with the frame through captures and jumps.

use std::collections::HashMap;

use cinq_machine::ctx::{Frozen, Tag};
use cinq_machine::heap::{Object, Ref};
use cinq_machine::{Label, Machine, Rule};

/// Follows CTX step by step, in amortised constant time. The empty CTX, and a frame that was never
/// given a note, have the default one.
#[derive(Default)]
pub(super) struct Shadow<T> {
    /// For the frames that no continuation shares, with the top one last.
    live: Vec<T>,
    frozen: HashMap<Ref<Frozen>, T>,
    /// The frame beneath `live`.
    base: Option<Ref<Frozen>>,
    /// The step count, pushes and depth that it has followed the machine to.
    seen: Option<(u64, u64, usize)>,
    pruning: Pruning,
}

/// What a step did to CTX, in order.
pub(super) struct Change {
    pub popped: bool,
    pub jumped: bool,
    /// The new frame still needs its [`Shadow::push`].
    pub pushed: bool,
}

impl<T: Clone + Default> Shadow<T> {
    /// Whether it has followed every step of `machine`.
    pub fn is_current(&self, machine: &Machine) -> bool {
        self.seen == Some(position(machine))
    }

    /// Starts from the frozen part of the machine's CTX. Each other frame still needs a push.
    pub fn restart(&mut self, machine: &Machine) {
        self.live.clear();
        self.base = machine.ctx.parts().1.get();
        self.seen = Some(position(machine));
    }

    pub fn top(&self) -> T {
        let frozen = || self.of(self.base?);
        self.live.last().or_else(frozen).cloned().unwrap_or_default()
    }

    pub fn push(&mut self, note: T) {
        self.live.push(note);
    }

    /// How many of the frames that continuations share have a note.
    pub fn shared(&self) -> usize {
        self.frozen.len()
    }

    pub fn of(&self, frame: Ref<Frozen>) -> Option<&T> {
        self.frozen.get(&frame)
    }

    pub fn set(&mut self, frame: Ref<Frozen>, note: T) {
        self.frozen.insert(frame, note);
    }

    /// The frames from `top` down to the first that has a note, lowest first.
    pub fn unnoted(&self, machine: &Machine, top: Ref<Frozen>) -> Vec<Ref<Frozen>> {
        let frames = std::iter::successors(top.get(), |&at| machine.heap.frozen[at].below.get());
        let mut frames: Vec<_> = frames.take_while(|at| !self.frozen.contains_key(at)).collect();
        frames.reverse();
        frames
    }

    /// Follows the step that `machine` has just made by `rule`.
    pub fn follow(&mut self, machine: &Machine, rule: Rule) -> Change {
        let before = self.seen.replace(position(machine));
        let pushed = before.is_some_and(|(_, pushes, _)| machine.counts.pushes > pushes);
        let popped = matches!(rule, Rule::Pop(_) | Rule::Unwind | Rule::Catch);
        let (live, base) = machine.ctx.parts();
        let kept = live.saturating_sub(pushed.into());
        let captured = has_captured(machine, rule);
        let moved = base.get() != self.base || kept != self.live.len();
        let jumped = match rule {
            Rule::Continuation | Rule::Pop(Tag::Throw1) => true,
            Rule::Primitive => moved && !captured,
            _ => false,
        };
        if captured {
            self.live.truncate(self.live.len().saturating_sub(popped.into()));
            let mut at = base;
            while let (Some(frame), Some(note)) = (at.get(), self.live.pop()) {
                self.frozen.insert(frame, note);
                at = machine.heap.frozen[frame].below;
            }
        } else if kept > self.live.len() {
            // A frame was thawed to be popped, but its rule signalled a fault.
            self.live.push(self.top());
        }
        self.live.truncate(kept);
        self.base = base.get();
        if self.pruning.is_due(self.frozen.len()) {
            self.frozen.retain(|&frame, _| machine.heap.frozen.contains(frame));
            self.pruning.done(self.frozen.len());
        }
        Change { popped, jumped, pushed }
    }
}

fn position(machine: &Machine) -> (u64, u64, usize) {
    (machine.counts.steps, machine.counts.pushes, machine.ctx.depth())
}

/// Whether the step has made all of CTX into the argument of the next call.
fn has_captured(machine: &Machine, rule: Rule) -> bool {
    let is_ctx = |argument| {
        matches!(machine.heap.object(argument), Some(&Object::Continuation { top, .. })
            if machine.ctx.parts() == (0, top))
    };
    matches!(rule, Rule::Pop(Tag::CallCc) | Rule::Primitive)
        && machine.label == Label::ApplyClo
        && matches!(machine.args[..], [argument] if is_ctx(argument))
}

/// Says when a table has grown enough to pay for dropping what the collector has freed.
#[derive(Default)]
pub(super) struct Pruning {
    kept: usize,
}

impl Pruning {
    pub fn is_due(&self, size: usize) -> bool {
        size > 2 * self.kept + 1024
    }

    pub fn done(&mut self, size: usize) {
        self.kept = size;
    }
}
