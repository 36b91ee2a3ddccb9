//! Work: the steps, plus one for each item that a primitive walks, copies, compares or makes.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::Machine;
use crate::code::NodeId;
use crate::stop::Outcome;

/// The extra work of each of the user's calls, for a host that has asked for it.
#[derive(Clone, Default)]
pub(crate) struct Ledger {
    by_call: IndexMap<NodeId, u64, FxBuildHasher>,
    last_caller: Option<Caller>,
}

/// The user's call on whose behalf the library was found to be working.
#[derive(Clone, Copy)]
struct Caller {
    call: NodeId,
    /// The depth of its frame.
    depth: usize,
    /// The step count when it was found.
    found_at: u64,
}

impl Machine {
    /// With `true`, starts a new record of which calls do work beyond their steps. With `false`,
    /// stops recording.
    /// While that is on, every transition is made by [`Machine::step`].
    pub fn attribute_work(&mut self, attribute: bool) {
        self.ledger = attribute.then(Box::default);
    }

    /// The user's calls that have incurred extra work, each with its amount, in the order in which
    /// they first did. What a library procedure incurs belongs to the user's call of it.
    pub fn work_by_call(&self) -> impl Iterator<Item = (NodeId, u64)> {
        self.ledger.iter().flat_map(|ledger| &ledger.by_call).map(|(&call, &work)| (call, work))
    }

    /// Runs a primitive for the call at `site`, and counts its work unless it fails.
    #[inline(always)]
    pub(crate) fn counting_work<T>(
        &mut self,
        site: NodeId,
        primitive: impl FnOnce(&mut Machine) -> Outcome<T>,
    ) -> Outcome<T> {
        self.heap.set_tally(0);
        let result = primitive(self)?;
        let work = self.heap.tally();
        if work > 0 {
            self.counts.extra_work += work;
            if self.ledger.is_some() {
                self.attribute(site, work);
            }
        }
        Ok(result)
    }

    /// Does `task` without counting its work.
    #[inline(always)]
    pub(crate) fn without_work<T>(&mut self, task: impl FnOnce(&mut Machine) -> T) -> T {
        let before = self.heap.tally();
        let result = task(self);
        self.heap.set_tally(before);
        result
    }

    #[cold]
    fn attribute(&mut self, site: NodeId, work: u64) {
        let Some(mut ledger) = self.ledger.take() else { return };
        let call = if self.code[site].library {
            ledger.last_caller = self.nearest_caller(ledger.last_caller);
            ledger.last_caller.map(|caller| caller.call)
        } else {
            Some(site)
        };
        if let Some(call) = call {
            *ledger.by_call.entry(call).or_default() += work;
        }
        self.ledger = Some(ledger);
    }

    /// Finds the topmost frame that belongs to the user's code. A step changes at most one frame,
    /// so this searches only as many frames as there have been steps since `last` was found.
    /// Otherwise a `map` over a long list would take quadratic time.
    /// A jump from deep in one library call to deep in another may go unnoticed.
    fn nearest_caller(&self, last: Option<Caller>) -> Option<Caller> {
        let (top, found_at) = (self.ctx.depth(), self.counts.steps);
        for (above, frame) in self.ctx.frames(&self.heap).enumerate() {
            let depth = top - above;
            if !self.code[frame.hole].library {
                return Some(Caller { call: frame.hole, depth, found_at });
            }
            if let Some(last) = last
                && last.depth < depth
                && above as u64 > found_at.wrapping_sub(last.found_at)
            {
                return Some(Caller { found_at, ..last });
            }
        }
        None
    }
}
