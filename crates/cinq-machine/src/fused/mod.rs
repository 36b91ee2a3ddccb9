//! The fast path: many transitions at a time, with exactly the result and counts of `step()`.
//!
//! It is a small tracing compiler whose output is threaded code. The [`planner`] runs the rules of
//! the machine on hot code without knowing its values, and emits an instruction only for a real
//! computation. Frames and environments that nothing outside a plan needs leave only their counts.
//!
//! | word | meaning | see |
//! |---|---|---|
//! | anchor | a place where the machine counts its visits, and comes into a plan once it is hot | [`anchors`] |
//! | entry | a partly known machine state, whose unknown values are inputs in registers | [`state`], [`plans`] |
//! | plan | the tree of straight paths from one entry, each of which ends by counting its steps | [`opcode`], [`listing`] |
//! | guard | a test on a path. If it fails, the run takes its side exit | [`instructions`] |
//! | side exit | the start of another path, which is planned when a run first takes it | [`planner`] |
//! | checkpoint | the state at the entry, to which a path that meets anything unusual rolls back | [`checkpoint`] |
//!
//! Plans run in the registers and on the stack of a [`Runner`]. The [`dispatcher`] goes from plan to
//! plan, and writes a true machine state out only when it stops or the program looks at CTX. A
//! fault, a limit, a trap, the end of the fuel and `eval` are all left to `step()`.

mod anchors;
mod calls;
mod checkpoint;
mod dispatcher;
mod instructions;
mod listing;
mod op;
mod opcode;
mod planner;
mod plans;
mod runner;
mod state;

use dispatcher::{Bounds, Dispatcher};
use op::EntryId;
use plans::Plans;
use runner::Runner;

use crate::code::Kind;
use crate::heap::{Env, Ref};
use crate::traps::Traps;
use crate::variants::{CallBy, Variants};
use crate::{Label, Machine};

/// How often code is run by plain steps before it gets a plan, which costs about as much as that.
const PATIENCE: u8 = 40;

/// The fused runner's own state. A copy of a machine starts without plans.
pub(crate) struct Fusion {
    workings: Option<Box<Workings>>,
    /// Set when code is freed, since its node numbers and constants will be reused.
    pub is_stale: bool,
    patience: u8,
    /// How many steps it has made.
    steps: u64,
}

struct Workings {
    runner: Runner,
    plans: Plans,
    scratch: Scratch,
}

/// Room for writing states out, kept to spare its allocation.
#[derive(Default)]
struct Scratch {
    envs: Vec<Ref<Env>>,
    entries: Vec<EntryId>,
}

impl Default for Fusion {
    fn default() -> Fusion {
        Fusion { workings: None, is_stale: false, patience: PATIENCE, steps: 0 }
    }
}

impl Clone for Fusion {
    fn clone(&self) -> Fusion {
        Fusion { patience: self.patience, ..Fusion::default() }
    }
}

/// Where fused running left the machine.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Handover {
    /// The next transition is one for `step()`.
    Step,
    /// It can go on after a collection or a look at the host. The flag is `fuse`'s `entered`.
    Pause(bool),
}

impl Machine {
    /// Plans code the first time that it runs, so that tests reach the fast path with any program.
    pub fn plan_eagerly(&mut self) {
        self.fusion.patience = 0;
    }

    /// How many steps this copy of the machine has made in plans.
    pub fn fused_steps(&self) -> u64 {
        self.fusion.steps
    }

    /// Whether this machine's steps can be fused at all.
    pub(crate) fn can_fuse(&self) -> bool {
        let Variants { dynamic_scope, call_by, no_tail_calls, right_to_left: _ } = self.variants;
        // A plan does not carry the environment that a watcher wants in each `return-ctx`.
        let is_watched = no_tail_calls && self.keeps_variables;
        !dynamic_scope
            && call_by == CallBy::Value
            && !is_watched
            && self.heap.journal.is_none()
            && self.ledger.is_none()
    }

    /// Makes as many of `fuel` steps as plans cover, stopping short of `traps`. `entered` says that
    /// a closure has just been entered, so that nothing else refers to ENV.
    #[inline]
    pub(crate) fn fuse(&mut self, fuel: u64, traps: &Traps, entered: bool) -> Handover {
        if !self.is_at_anchor(entered) {
            return Handover::Step;
        }
        let Some(bounds) = self.bounds(fuel, traps) else { return Handover::Step };
        let mut workings = self.fusion.workings.take().unwrap_or_else(Workings::new);
        let Workings { runner, plans, scratch } = &mut *workings;
        if std::mem::take(&mut self.fusion.is_stale) {
            plans.forget(runner);
            plans.anchors.forget_visits();
        }
        if self.globals.take_broken_assumption() || plans.is_full() || plans.traps != traps.code {
            plans.forget(runner);
            plans.traps.clone_from(&traps.code);
        }
        plans.anchors.patience = self.fusion.patience;
        let handover = Dispatcher { m: self, r: runner, plans, scratch, bounds }.run();
        self.fusion.workings = Some(workings);
        self.forget_call_env();
        handover
    }

    /// Whether the machine stands where a plan is worth starting.
    #[inline]
    fn is_at_anchor(&mut self, entered: bool) -> bool {
        match self.label {
            Label::Interp => entered,
            Label::ApplyCtx => self.ctx.top(&self.heap, &self.code).is_some_and(|frame| {
                let waited_for = self.code[frame.hole].kind;
                !matches!(waited_for, Kind::Constant(_) | Kind::Variable(_) | Kind::Lambda(_))
            }),
            _ => false,
        }
    }

    /// The depths between which no limit or trap can be met, unless the machine is outside them.
    fn bounds(&self, fuel: u64, traps: &Traps) -> Option<Bounds> {
        let depth = self.ctx.depth();
        let ahead = traps.deep.iter().copied().filter(|&deep| deep > depth).min();
        let behind = traps.deep.iter().copied().filter(|&deep| deep <= depth).max();
        let shallow = traps.shallow.map(|shallow| shallow.saturating_add(1));
        let floor = behind.max(shallow).max(traps.returns_to).unwrap_or(0);
        let ceiling = ahead.map_or(self.limits.depth, |deep| self.limits.depth.min(deep - 1));
        let (goal, ceiling) = (self.counts.steps + fuel, ceiling.min(isize::MAX as usize / 2));
        (floor..=ceiling).contains(&depth).then_some(Bounds { goal, floor, ceiling })
    }
}

impl Workings {
    #[cold]
    fn new() -> Box<Workings> {
        Box::new(Workings {
            runner: Runner::new(),
            plans: Plans::default(),
            scratch: Scratch::default(),
        })
    }
}
