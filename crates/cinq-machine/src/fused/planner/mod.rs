//! Makes plans by running the machine's rules on values that are not known yet.
//!
//! A [`Path`] is a machine state whose values are constants or registers, and whose frames and
//! environments exist only here. The planner steps it, counting as `step()` does, and emits an
//! instruction only where a real computation is needed. At a test it goes on with the true side,
//! and keeps the other as a [`Branch`], to be planned if a run ever takes it.

mod calls;
mod ending;
mod envs;
mod intrinsics;
mod rules;

use std::ops::ControlFlow;

use envs::{EnvId, PlannedEnv};

use super::op::{Op, Pc, Reg};
use super::plans::{Door, MOST_VALUES, Plans, TEMPORARIES};
use crate::code::NodeId;
use crate::ctx::Tag;
use crate::value::Value;
use crate::{Machine, Rule};

/// Paths from one door after which new ones end as soon as they can. It bounds the copies that
/// a row of tests makes of the code after them.
const MOST_PATHS: u16 = 96;

/// What the planner knows of a value.
#[derive(Clone, Copy, PartialEq)]
enum Sym {
    Constant(Value),
    Register(Reg),
    /// In a register, and tested not to be `#f`.
    Truthy(Reg),
    /// A closure that has not been allocated: an index into [`Path::closures`].
    Closure(usize),
    /// The closure that a `letrec` bound for good, by its frame and its `lambda`.
    Recursive(EnvId, NodeId),
}

#[derive(Clone)]
enum Label {
    Interp(NodeId, EnvId),
    ApplyCtx(Sym),
    /// Within `case-ctx`, with the key and the number of clauses that did not match.
    Clause(Sym, usize),
    ApplyClo {
        site: NodeId,
        procedure: Sym,
        args: Vec<Sym>,
    },
}

#[derive(Clone)]
struct PlannedFrame {
    tag: Tag,
    hole: NodeId,
    env: EnvId,
    /// How many of its first values are still on the real stack. Only the door's frame has any.
    kept: usize,
    held: Vec<Sym>,
}

#[derive(Clone)]
struct PlannedClosure {
    lambda: NodeId,
    env: EnvId,
    allocated: Option<Reg>,
}

/// The state of the machine somewhere along a path from a door.
#[derive(Clone)]
struct Path {
    door: Door,
    label: Label,
    frames: Vec<PlannedFrame>,
    envs: Vec<PlannedEnv>,
    closures: Vec<PlannedClosure>,
    /// The pairs whose car and cdr are known, until the next store into a pair.
    pairs: Vec<(Reg, Sym, Sym)>,
    /// The procedures whose bodies were planned in place, with the depth of each call.
    inlined: Vec<(NodeId, usize)>,
    steps: u16,
    pushes: u16,
    peak: usize,
    /// Values on the real stack that have been used up.
    drop: usize,
    registers: u32,
    env_registers: u32,
}

/// The false side of a test.
pub(super) struct Branch {
    test: Pc,
    path: Path,
}

/// Whether the path goes on after a rule, or has been given its last instruction.
type Flow = ControlFlow<()>;

struct Planner<'a> {
    m: &'a mut Machine,
    plans: &'a mut Plans,
    path: Path,
    branches: Vec<Branch>,
    /// Whether the door has had its share of paths.
    crowded: bool,
}

/// Plans the first path from `door`.
pub(super) fn plan_entry(m: &mut Machine, plans: &mut Plans, door: Door) {
    let path = Path::at(m, door);
    let arity = match door {
        Door::Body(lambda) => calls::open_arity(m, &plans.traps, lambda),
        _ => None,
    };
    let pc = plans.end();
    let entry = plans.entry_mut(door);
    (entry.pc, entry.steps, entry.arity) = (pc, 0, arity.unwrap_or(u8::MAX));
    plans.planned.push(door.number());
    plan(m, plans, path);
}

/// Plans a branch that a run has just tried to take.
pub(super) fn plan_branch(m: &mut Machine, plans: &mut Plans, branch: u32) {
    let Branch { test, path } =
        plans.branches[branch as usize].take().expect("a branch is planned once");
    plans.land(test);
    plan(m, plans, path);
}

fn plan(m: &mut Machine, plans: &mut Plans, path: Path) {
    let (door, start) = (path.door, plans.end());
    let crowded = plans.entry_mut(door).paths >= MOST_PATHS;
    let mut planner = Planner { m, plans, path, branches: Vec::new(), crowded };
    while planner.path.fits() && planner.step().is_continue() {}
    let Planner { path, mut branches, .. } = planner;
    if !path.fits() {
        branches.clear();
        plans.ops.truncate(start as usize);
        plans.ops.push(Op::Abandon);
    }
    for branch in branches {
        plans.land(branch.test);
        plans.ops.push(Op::Unplanned { branch: plans.branches.len() as u32 });
        plans.branches.push(Some(branch));
    }
    let entry = plans.entry_mut(door);
    entry.paths = entry.paths.saturating_add(1);
    entry.steps = entry.steps.max(path.steps.into());
    entry.peak = entry.peak.max(path.peak as u8);
}

impl Path {
    fn at(m: &Machine, door: Door) -> Path {
        let (Door::Body(node) | Door::Resume(node) | Door::Eval(node)) = door;
        let mut path = Path {
            door,
            label: Label::Interp(node, envs::ENTRY),
            frames: Vec::new(),
            envs: PlannedEnv::at_door(m.code.detail(node).scope),
            closures: Vec::new(),
            pairs: Vec::new(),
            inlined: Vec::new(),
            steps: 0,
            pushes: 0,
            peak: 0,
            drop: 0,
            // A call's arguments go into the first registers, so nothing else may be there.
            registers: MOST_VALUES as u32,
            env_registers: 2,
        };
        match door {
            Door::Body(lambda) => {
                let arguments = (0..m.code.detail(lambda).binders.len() as Reg).map(Sym::Register);
                path.label = Label::Interp(
                    m.code[lambda].first,
                    path.extend(envs::ENTRY, lambda, arguments),
                );
            }
            Door::Resume(hole) => {
                let tag = Tag::awaiting(&m.code, hole).expect("a frame waited for it");
                let kept = tag.held(&m.code, hole);
                path.frames.push(PlannedFrame {
                    tag,
                    hole,
                    env: envs::ENTRY,
                    kept,
                    held: Vec::new(),
                });
                (path.label, path.peak) = (Label::ApplyCtx(Sym::Register(0)), 1);
            }
            Door::Eval(_) => {}
        }
        path
    }

    /// Whether it is within what instructions can express. Paths end well before that, unless the
    /// code has an extreme shape; then it is left to `step()`.
    fn fits(&self) -> bool {
        self.registers < u32::from(TEMPORARIES) && self.env_registers < 256 && self.drop < 256
    }

    /// Whether it should end at the next convenient place.
    fn is_long(&self) -> bool {
        self.steps > 600
            || self.registers > 150
            || self.env_registers > 100
            || self.frames.len() > 24
    }
}

impl Planner<'_> {
    fn emit(&mut self, op: Op) {
        self.plans.ops.push(op);
    }

    /// Emits an instruction that computes into a new register.
    fn compute(&mut self, op: impl FnOnce(Reg) -> Op) -> Reg {
        let to = self.path.registers as Reg;
        self.path.registers += 1;
        self.emit(op(to));
        to
    }

    /// Emits `test`. The path goes on where it holds; where it does not, the label is `otherwise`.
    fn branch(&mut self, test: Op, otherwise: Label) {
        let path = Path { label: otherwise, ..self.path.clone() };
        self.branches.push(Branch { test: self.plans.end(), path });
        self.emit(test);
    }

    /// A register that holds the value, which is made real if it was not.
    fn register(&mut self, value: Sym) -> Reg {
        match value {
            Sym::Register(register) | Sym::Truthy(register) => register,
            Sym::Constant(value) => self.plans.constant(value).unwrap_or_else(|| {
                let index = self.plans.spilled.len() as u32;
                self.plans.spilled.push(value);
                self.compute(|to| Op::Constant { to, index })
            }),
            Sym::Recursive(env, lambda) => self.load(env, self.m.code[lambda].position),
            Sym::Closure(closure) => {
                let PlannedClosure { lambda, env, allocated } = self.path.closures[closure];
                let register = allocated.unwrap_or_else(|| {
                    let env = self.env_register(env);
                    self.compute(|to| Op::Close { env, to, lambda })
                });
                *self.path.closures[closure].allocated.insert(register)
            }
        }
    }

    fn registers(&mut self, values: &[Sym]) -> Vec<Reg> {
        values.iter().map(|&value| self.register(value)).collect()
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
        self.path.label = Label::ApplyCtx(value);
        Flow::Continue(())
    }

    fn evaluate(&mut self, exp: NodeId, env: EnvId) -> Flow {
        self.path.label = Label::Interp(exp, env);
        Flow::Continue(())
    }

    fn push(&mut self, frame: PlannedFrame) {
        self.path.frames.push(frame);
        self.path.pushes += 1;
        self.path.peak = self.path.peak.max(self.path.frames.len());
    }
}
