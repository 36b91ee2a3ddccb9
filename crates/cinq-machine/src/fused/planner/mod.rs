//! Makes plans by running the machine's rules on values that are not known yet.
//!
//! The planner steps a [`State`], counting as `step()` does, and emits an instruction only where a
//! real computation is needed. At a test it emits a guard and goes on with the true side. It keeps
//! the other as a [`SideExit`], to be planned if a run ever takes it.

mod arithmetic;
mod calls;
mod control;
mod edges;
mod ending;
mod envs;
mod guesses;
mod intrinsics;
mod objects;
mod predicates;
mod rules;

use std::ops::ControlFlow;

pub(super) use calls::direct_arity;
use objects::Deferred;

use super::op::{EntryId, Op, Pc, Reg};
use super::opcode::Opcode;
use super::plans::Plans;
use super::runner::{Runner, TEMPORARIES};
use super::state::{EnvId, Label, PlannedFrame, State, Sym};
use crate::code::NodeId;
use crate::{Machine, Rule};

/// A row of guards makes many copies of the code after them. So once an entry has this many paths,
/// new ones end at the next form that may branch or bind, and with twice as many at the next
/// expression.
const MANY_PATHS: u32 = 64;

/// What the planner knows of the way from an entry, beside the state that it has led to.
#[derive(Clone, Default)]
struct Path {
    entry: usize,
    deferred: Vec<Deferred>,
    /// The pairs whose car and cdr are known, until the next store into a pair.
    pairs: Vec<(Reg, Sym, Sym)>,
    /// How many guesses at the next step have turned out wrong, which tells its rule what to try.
    misses: u8,
    /// Where the first guess at a call's procedure is tested.
    first_guess: Pc,
    /// How many calls were planned in place.
    inlined: usize,
    steps: u16,
    pushes: u16,
    peak: usize,
    /// How many frames were suspended at its end.
    suspended: usize,
}

/// Where a path starts that a failing guard leads to.
pub(super) struct SideExit {
    state: State,
    path: Path,
}

/// Whether the path goes on after a rule, or has been given its last instruction.
type Flow = ControlFlow<()>;

struct Planner<'a> {
    m: &'a mut Machine,
    r: &'a mut Runner,
    plans: &'a mut Plans,
    state: State,
    path: Path,
    side_exits: Vec<(Pc, SideExit)>,
    /// The registers below this hold the values of the run that is waiting for the plan.
    observed: usize,
    /// Where its first instruction is.
    start: Pc,
    /// Whether the entry has had its share of paths.
    crowded: bool,
}

/// Plans the first path from `entry`, at which a run is waiting.
pub(super) fn plan_entry(m: &mut Machine, r: &mut Runner, plans: &mut Plans, entry: EntryId) {
    let (pc, number) = (plans.end(), entry.index());
    (plans.by_entry[number].pc, plans.by_entry[number].steps) = (pc, 0);
    let (state, suspended) = (plans.entries[number].state.clone(), plans.entries[number].suspended);
    if suspended {
        let frames = state.frames.len() as u8;
        plans.ops.push(Op { frames, ..Op::counted(Opcode::Resume, state.registers - 1) });
    }
    let observed = if suspended { 1 } else { state.registers };
    // Only depths after a step count, and the first step may pop a frame.
    let peak = state.frames.len() - usize::from(matches!(state.label, Label::ApplyCtx(_)));
    let path = Path { entry: number, peak, ..Path::default() };
    plan(m, r, plans, SideExit { state, path }, observed);
}

/// Plans the side exit of `guard`, which a run has just tried to take.
pub(super) fn plan_side_exit(m: &mut Machine, r: &mut Runner, plans: &mut Plans, guard: Pc) {
    let side_exit = plans.side_exits.remove(&guard).expect("a side exit is planned once");
    if guard + 1 == plans.end() {
        // It only waited for a run to come by, and the plan can go on in its place.
        plans.ops.pop();
    } else {
        plans.attach(guard);
    }
    let observed = side_exit.state.registers;
    plan(m, r, plans, side_exit, observed);
}

fn plan(m: &mut Machine, r: &mut Runner, plans: &mut Plans, from: SideExit, observed: usize) {
    let (SideExit { state, path }, start) = (from, plans.end());
    let entry = path.entry;
    let crowded = plans.by_entry[entry].paths >= MANY_PATHS || plans.is_crowded();
    let mut planner =
        Planner { m, r, plans, state, path, side_exits: Vec::new(), observed, start, crowded };
    while planner.fits() && planner.step().is_continue() {}
    let fits = planner.fits();
    let Planner { path, side_exits, .. } = planner;
    if fits {
        plans.side_exits.extend(side_exits);
    } else {
        plans.ops.truncate(start as usize);
        plans.ops.push(Op::new(Opcode::RollBack, &[]));
    }
    // Suspended frames are still counted against the room when their entry is tried.
    let entry_state = &plans.entries[entry];
    let counted = if entry_state.suspended { entry_state.state.frames.len() } else { 0 };
    let plan = &mut plans.by_entry[entry];
    plan.paths = plan.paths.saturating_add(1);
    plan.steps = plan.steps.max(path.steps.into());
    plan.peak = plan.peak.max(path.peak as i32 - counted as i32);
}

impl Planner<'_> {
    /// Whether the path is within what instructions can express. Paths end well before that,
    /// unless the code has an extreme shape; then it is left to `step()`.
    fn fits(&self) -> bool {
        self.state.registers <= TEMPORARIES
    }

    /// Whether the path should end at the next expression.
    fn is_long(&self) -> bool {
        let State { registers, envs, frames, .. } = &self.state;
        self.path.steps > 600
            || registers + envs.len() + self.path.deferred.len() > 110
            || frames.len() > 24
            || self.plans.by_entry[self.path.entry].paths >= 2 * MANY_PATHS
    }

    fn emit(&mut self, op: Op) {
        self.plans.ops.push(op);
    }

    /// Emits an instruction that computes into a new register.
    fn compute(&mut self, op: Op) -> Reg {
        let to = self.state.register();
        self.emit(Op { to, ..op });
        to
    }

    /// Emits `guard`. The path goes on where it holds, and its side exit starts at `otherwise`.
    /// A guard that also computes does so into the next new register.
    fn guard(&mut self, guard: Op, otherwise: Label) -> &mut Path {
        let (state, path) = (State { label: otherwise, ..self.state.clone() }, self.path.clone());
        let at = self.plans.end();
        self.emit(Op { to: self.state.registers as Reg, ..guard });
        &mut self.side_exits.push_mut((at, SideExit { state, path })).1.path
    }

    /// A register that holds the value, which is made real if it was not.
    fn register(&mut self, value: Sym) -> Reg {
        match value {
            Sym::Register(register) | Sym::Truthy(register) | Sym::Closure(register, _) => register,
            Sym::Constant(value) => match self.plans.constant(self.r, value) {
                Some(register) => register,
                None => self.compute(Op::new(Opcode::Constant, &[]).with(value)),
            },
            Sym::Recursive(env, lambda) => self.load(env, self.m.code[lambda].position),
            Sym::Deferred(object) => self.allocate_object(object),
        }
    }

    fn registers(&mut self, values: &[Sym]) -> Vec<Reg> {
        values.iter().map(|&value| self.register(value)).collect()
    }

    /// An instruction whose operands hold `values`.
    fn op(&mut self, opcode: Opcode, values: &[Sym]) -> Op {
        Op::new(opcode, &self.registers(values))
    }

    /// The same instruction with `values` as its listed operands.
    fn listing(&mut self, op: Op, values: &[Sym]) -> Op {
        let registers = self.registers(values);
        Op { list: self.r.lists.add(&registers), ..op }
    }

    /// Counts a step, or ends the path before it if its rule is trapped.
    fn count(&mut self, rule: Rule) -> Flow {
        if self.plans.traps.rules.contains(&rule) {
            return self.leave();
        }
        self.path.steps += 1;
        Flow::Continue(())
    }

    fn give(&mut self, value: Sym) -> Flow {
        self.state.label = Label::ApplyCtx(value);
        Flow::Continue(())
    }

    fn evaluate(&mut self, exp: NodeId, env: EnvId) -> Flow {
        self.state.label = Label::Interp(exp, env);
        Flow::Continue(())
    }

    fn push(&mut self, frame: PlannedFrame) {
        self.state.frames.push(frame);
        self.path.pushes += 1;
        self.path.peak = self.path.peak.max(self.state.frames.len());
    }

    fn pop(&mut self) -> PlannedFrame {
        let State { frames, running, .. } = &mut self.state;
        running.retain(|&(_, beneath)| beneath < frames.len());
        frames.pop().expect("the rule was chosen by this frame")
    }
}
