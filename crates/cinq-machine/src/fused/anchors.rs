//! Anchors: where a true state of the machine can come into a plan. There is one at the body of each
//! `lambda`, and one at each frame that is given a value. An anchor counts its visits, and gets an
//! entry once it is hot enough to be worth a plan.

use super::op::EntryId;
use super::planner::direct_arity;
use super::plans::{Entry, MOST_VALUES, Plans};
use super::runner::{CallTarget, Runner};
use super::state::State;
use crate::Machine;
use crate::code::NodeId;
use crate::ctx::Tag;

#[derive(Clone, Copy)]
enum Anchor {
    /// With the number of its visits.
    Cold(u8),
    Hot(EntryId),
}

#[derive(Default)]
pub(super) struct Anchors {
    /// How many visits an anchor waits for.
    pub patience: u8,
    /// By node: the anchor of its body, and then that of the frame that waits for it.
    anchors: Vec<Anchor>,
    hot: Vec<usize>,
}

impl Anchors {
    /// Makes the hot ones cold, in time proportional to their number.
    pub fn cool(&mut self, r: &mut Runner) {
        for anchor in self.hot.drain(..) {
            self.anchors[anchor] = Anchor::Cold(0);
            if let Some(target) = r.call_targets.get_mut(anchor / 2) {
                *target = CallTarget::NONE;
            }
        }
    }

    /// Forgets the visits, since node numbers are about to be reused. All anchors must be cold.
    pub fn forget_visits(&mut self) {
        self.anchors.clear();
    }

    #[inline(always)]
    fn entry(&self, anchor: usize) -> Option<EntryId> {
        if let Anchor::Hot(entry) = *self.anchors.get(anchor)? { Some(entry) } else { None }
    }

    /// Counts a visit to a cold anchor, and says whether it has had enough.
    fn visit(&mut self, anchor: usize) -> bool {
        self.anchors.resize(self.anchors.len().max(anchor + 1), Anchor::Cold(0));
        match &mut self.anchors[anchor] {
            Anchor::Cold(visits) if *visits < self.patience => {
                *visits += 1;
                false
            }
            _ => true,
        }
    }
}

impl Plans {
    /// The entry of the body of `lambda`; see [`State::at_body`].
    #[inline]
    pub fn body(&mut self, m: &Machine, r: &mut Runner, lambda: NodeId) -> Option<EntryId> {
        let anchor = 2 * lambda.index();
        self.anchors.entry(anchor).or_else(|| {
            (self.anchors.visit(anchor) && m.code.detail(lambda).binders.len() <= MOST_VALUES)
                .then_some(())?;
            let entry = self.heat(anchor, State::at_body(&m.code, lambda));
            if let Some(arity) = direct_arity(m, &self.traps, lambda) {
                r.call_targets
                    .resize(r.call_targets.len().max(lambda.index() + 1), CallTarget::NONE);
                r.call_targets[lambda.index()] = CallTarget { entry, arity };
            }
            Some(entry)
        })
    }

    /// The entry of a frame of the machine's own; see [`State::at_frame`].
    #[inline(always)]
    pub fn frame(&mut self, m: &Machine, tag: Tag, hole: NodeId) -> Option<EntryId> {
        let anchor = 2 * hole.index() + 1;
        self.anchors.entry(anchor).or_else(|| {
            (self.anchors.visit(anchor) && tag.held(&m.code, hole) < MOST_VALUES)
                .then(|| self.heat(anchor, State::at_frame(m, tag, hole)))
        })
    }

    #[cold]
    fn heat(&mut self, anchor: usize, state: State) -> EntryId {
        let entry = self.entry(Entry { state, suspended: false });
        self.anchors.anchors[anchor] = Anchor::Hot(entry);
        self.anchors.hot.push(anchor);
        entry
    }
}
