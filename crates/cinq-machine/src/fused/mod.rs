//! The fast path: many transitions at a time, with exactly the result and counts of `step()`.
//!
//! The [`planner`] runs the rules of the machine on a hot expression without knowing its values.
//! Frames that are pushed and popped again, and environments that nothing keeps, cost nothing in
//! the resulting plan but their counts. The plan is [`execute`]d in registers, and writes out a
//! true machine state only where it ends. Whatever is unusual (a fault, a limit, a trap, the end
//! of the fuel, `eval`) is left to `step()`, from the start of the path that met it.

mod arithmetic;
mod calls;
mod execute;
mod op;
mod operands;
mod planner;
mod plans;
mod undo;

use execute::{Bounds, End};
use plans::{Door, ENTRY_ENV, MOST_VALUES, Plans};

use crate::code::Kind;
use crate::ctx::{Frame, Tag};
use crate::heap::Slots;
use crate::traps::Traps;
use crate::variants::Variants;
use crate::{Label, Machine};

/// Steps between looks at the interrupt flag.
const SLICE: u64 = 1 << 20;

/// The fused runner's own state. A copy of a machine starts without plans.
pub(crate) struct Fusion {
    plans: Option<Box<Plans>>,
    /// How often a door is passed by plain steps before it gets a plan.
    patience: u8,
}

impl Default for Fusion {
    fn default() -> Fusion {
        Fusion { plans: None, patience: 6 }
    }
}

impl Clone for Fusion {
    fn clone(&self) -> Fusion {
        Fusion { plans: None, patience: self.patience }
    }
}

impl Fusion {
    /// Called when code is freed, since its node numbers and constants will be reused.
    pub fn forget(&mut self) {
        if let Some(plans) = &mut self.plans {
            plans.forget();
        }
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
        self.variants == Variants::default() && self.heap.journal.is_none()
    }

    /// Makes as many of `fuel` steps as plans cover, stopping short of `traps`. `entered` says that
    /// a closure has just been entered, so that nothing else refers to ENV.
    #[inline]
    pub(crate) fn fuse(&mut self, fuel: u64, traps: &Traps, entered: bool) -> Handover {
        let Some(door) = self.door(entered) else { return Handover::Step };
        let Some(bounds) = self.bounds(fuel, traps, door) else { return Handover::Step };
        let mut plans = self.fusion.plans.take().unwrap_or_else(Plans::new);
        if self.globals.take_broken_assumption() || plans.is_full() || plans.traps != traps.code {
            plans.forget();
            plans.traps.clone_from(&traps.code);
        }
        let handover = if self.has_plan(&mut plans, door) {
            self.go_in(&mut plans, door);
            self.run_plans(&mut plans, door, &bounds)
        } else {
            Handover::Step
        };
        self.fusion.plans = Some(plans);
        handover
    }

    /// The door that the machine stands at, if it is one worth a plan.
    #[inline]
    fn door(&mut self, entered: bool) -> Option<Door> {
        match self.label {
            Label::Interp if entered => {
                let lambda = self.code[self.exp].parent;
                (self.code.detail(lambda).binders.len() <= MOST_VALUES)
                    .then_some(Door::Body(lambda))
            }
            Label::ApplyCtx => {
                let &Frame { tag, hole, .. } = self.ctx.top(&self.heap, &self.code)?;
                let simple = matches!(
                    self.code[hole].kind,
                    Kind::Constant(_) | Kind::Variable(_) | Kind::Lambda(_)
                );
                (!simple && !matches!(tag, Tag::Return | Tag::Force | Tag::Library))
                    .then_some(Door::Resume(hole))
            }
            _ => None,
        }
    }

    /// The depths between which no limit or trap can be met, unless the machine is outside them.
    fn bounds(&self, fuel: u64, traps: &Traps, door: Door) -> Option<Bounds> {
        let depth = self.ctx.depth();
        let ahead = traps.deep.iter().copied().filter(|&deep| deep > depth).min();
        let behind = traps.deep.iter().copied().filter(|&deep| deep <= depth).max();
        let shallow = traps.shallow.map(|shallow| shallow.saturating_add(1));
        let floor = behind.max(shallow).max(traps.returns_to).unwrap_or(0);
        let ceiling = ahead.map_or(self.limits.depth, |deep| self.limits.depth.min(deep - 1));
        let lowest = depth - usize::from(matches!(door, Door::Resume(_)));
        let goal = self.counts.steps + fuel.min(SLICE);
        (lowest >= floor).then_some(Bounds { goal, floor, ceiling })
    }

    /// Whether `door` has a plan, which it gets once it has been visited often enough.
    fn has_plan(&mut self, plans: &mut Plans, door: Door) -> bool {
        let entry = plans.entry_mut(door);
        if entry.paths == 0 && entry.visits < self.fusion.patience {
            entry.visits += 1;
            return false;
        }
        if entry.paths == 0 {
            planner::plan_entry(self, plans, door);
        }
        true
    }

    fn run_plans(&mut self, plans: &mut Plans, mut door: Door, bounds: &Bounds) -> Handover {
        loop {
            let Some(mut registers) = plans.registers.take() else { return Handover::Step };
            let end;
            (end, door) = execute::execute(self, &mut registers, plans, door, bounds);
            plans.registers = Some(registers);
            if matches!(end, End::Abandoned | End::Unplanned(_)) {
                plans.undo.drain(..).rev().for_each(|(cell, old)| _ = cell.replace(self, old));
            }
            let handover = match end {
                End::Left => return Handover::Step,
                End::Unplanned(branch) => {
                    planner::plan_branch(self, plans, branch);
                    continue;
                }
                End::Shut if plans.entry_mut(door).paths == 0 && self.has_plan(plans, door) => {
                    continue;
                }
                End::Shut => Handover::Pause(matches!(door, Door::Body(_))),
                End::Abandoned => Handover::Step,
            };
            self.come_out(plans, door);
            return handover;
        }
    }

    /// Moves the machine's state into the runner's registers.
    fn go_in(&mut self, plans: &mut Plans, door: Door) {
        let registers = plans.registers();
        registers.envs[usize::from(ENTRY_ENV)] = match door {
            Door::Body(_) => {
                let frame = &self.heap.envs[self.env];
                registers
                    .values
                    .iter_mut()
                    .zip(frame.slots.iter())
                    .for_each(|(to, value)| *to = value);
                frame.parent
            }
            Door::Resume(_) => {
                registers[0] = self.val;
                self.ctx.frames.pop().expect("the door is the top frame").env
            }
            Door::Eval(_) => self.env,
        };
    }

    /// The inverse of [`Machine::go_in`].
    fn come_out(&mut self, plans: &mut Plans, door: Door) {
        let registers = plans.registers();
        let (values, env) = (&registers.values, registers.envs[usize::from(ENTRY_ENV)]);
        match door {
            Door::Body(lambda) => {
                let slots = Slots::new(&values[..self.code.detail(lambda).binders.len()]);
                let env = self.heap.extend(env, lambda, slots);
                self.evaluate(self.code[lambda].first, env);
            }
            Door::Resume(hole) => {
                let tag = Tag::awaiting(&self.code, hole).expect("a frame waited for it");
                self.ctx.frames.push(Frame { tag, hole, env });
                self.give(values[0]);
            }
            Door::Eval(exp) => self.evaluate(exp, env),
        }
    }
}
