//! The fast path: many transitions at a time, with exactly the result and counts of `step()`.
//!
//! The [`planner`] runs the rules of the machine on hot code without knowing its values. Frames
//! and environments that nothing outside a plan needs cost nothing in it but their counts. Plans
//! run in the registers and on the stack of a [`Runner`], and the [`dispatcher`] writes a true machine
//! state out only when it stops or the program looks at CTX. Whatever is unusual (a fault, a limit, a trap, the end of
//! the fuel, `eval`) is left to `step()`, from the start of the path that met it.

mod calls;
mod dispatcher;
mod gates;
mod instructions;
mod op;
mod planner;
mod plans;
mod runner;
mod state;
mod undo;

use dispatcher::{Bounds, Dispatcher};
use plans::Plans;
use runner::Runner;

use crate::code::Kind;
use crate::heap::{Env, Ref};
use crate::traps::Traps;
use crate::variants::Variants;
use crate::{Label, Machine};

/// How often code is run by plain steps before it gets a plan, which costs about as much as that.
const PATIENCE: u8 = 40;

/// The fused runner's own state. A copy of a machine starts without plans.
pub(crate) struct Fusion {
    workings: Option<Box<Workings>>,
    /// Set when code is freed, since its node numbers and constants will be reused.
    pub is_stale: bool,
    patience: u8,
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
    doors: Vec<u32>,
}

impl Default for Fusion {
    fn default() -> Fusion {
        Fusion { workings: None, is_stale: false, patience: PATIENCE }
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

    /// Whether this machine's steps can be fused at all.
    pub(crate) fn can_fuse(&self) -> bool {
        // The order of evaluation is in the code, so plans follow it without asking.
        let variants = Variants { right_to_left: false, ..self.variants };
        variants == Variants::default() && self.heap.journal.is_none() && self.ledger.is_none()
    }

    /// Makes as many of `fuel` steps as plans cover, stopping short of `traps`. `entered` says that
    /// a closure has just been entered, so that nothing else refers to ENV.
    #[inline]
    pub(crate) fn fuse(&mut self, fuel: u64, traps: &Traps, entered: bool) -> Handover {
        if !self.is_at_gate(entered) {
            return Handover::Step;
        }
        let Some(bounds) = self.bounds(fuel, traps) else { return Handover::Step };
        let mut workings = self.fusion.workings.take().unwrap_or_else(Workings::new);
        let Workings { runner, plans, scratch } = &mut *workings;
        if std::mem::take(&mut self.fusion.is_stale) {
            plans.forget(runner);
            plans.gates.forget_visits();
        }
        if self.globals.take_broken_assumption() || plans.is_full() || plans.traps != traps.code {
            plans.forget(runner);
            plans.traps.clone_from(&traps.code);
        }
        plans.gates.patience = self.fusion.patience;
        let handover = Dispatcher { m: self, r: runner, plans, scratch, bounds }.run();
        self.fusion.workings = Some(workings);
        self.forget_call_env();
        handover
    }

    /// Whether the machine stands where a plan is worth starting.
    #[inline]
    fn is_at_gate(&mut self, entered: bool) -> bool {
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
