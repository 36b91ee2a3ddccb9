//! Ending a path: its frames are suspended or taken along, and its cost is counted.
//!
//! Nothing emitted from here on can fail, since the path can no longer be abandoned.

use super::passage::Passage;
use super::{Flow, Label, Planner, Sym};
use crate::code::NodeId;
use crate::fused::instructions::{data, endings};
use crate::fused::op::{Cost, Op, Reg, Run};
use crate::fused::runner::SCRATCH;

impl Planner<'_> {
    /// Ends where the next transition is for `step()` to make.
    pub(super) fn leave(&mut self) -> Flow {
        let op = match self.state.label.clone() {
            Label::Interp(exp, env) => Op {
                index: exp.index() as u32,
                ..Op::new(endings::leave_evaluating, &[self.env_register(env)])
            },
            Label::ApplyCtx(value) => self.op(endings::leave_giving, &[value]),
            Label::ApplyClo { site, procedure, args } => {
                let op = self.op(endings::leave_calling, &[procedure]);
                Op { index: site.index() as u32, ..self.listing(op, &args) }
            }
            Label::Clause(..) => unreachable!("a step is never left half made"),
        };
        self.suspend();
        self.end(op)
    }

    /// Ends by giving `value` to the top frame.
    pub(super) fn return_(&mut self, value: Sym) -> Flow {
        let op = self.op(endings::return_, &[value]);
        self.suspend();
        self.end(op)
    }

    /// Ends at `APPLY_CLO`, and looks at the procedure when the plan runs.
    pub(super) fn call(&mut self, site: NodeId, procedure: Sym, args: &[Sym]) -> Flow {
        let inputs = self.registers(&[args, &[procedure]].concat());
        self.suspend();
        let op = self.placing(endings::CALL, inputs);
        self.end(Op { to: args.len() as Reg, index: site.index() as u32, ..op })
    }

    /// Ends at a door for the state as it is.
    pub(super) fn jump(&mut self) -> Flow {
        self.jump_by(endings::JUMP)
    }

    pub(super) fn jump_by(&mut self, ending: &[Run]) -> Flow {
        let mut passage = self.passage(false, false);
        let is_welcome = passage.is_small() && self.plans.admits(&passage.door);
        if let Label::ApplyCtx(value) = self.state.label
            && (self.state.frames.is_empty() || !is_welcome)
        {
            return self.return_(value);
        }
        if !is_welcome {
            self.suspend_beneath_evaluation();
            passage = self.passage(false, true);
        }
        let (inputs, index) = self.enter(passage);
        let op = self.placing(ending, inputs);
        self.end(Op { index, ..op })
    }

    /// Suspends the frames at `INTERP`. What they could share with ENV goes onto the heap first,
    /// or there would be two copies of it.
    pub(super) fn suspend_beneath_evaluation(&mut self) {
        let Label::Interp(_, env) = self.state.label else { return };
        if self.state.frames.is_empty() {
            return;
        }
        if self.state.entered(&self.m.code).is_some() {
            let call = self.state.envs[env].clone();
            call.parent.into_iter().for_each(|parent| self.put_on_heap(parent));
            for (_, value) in call.slots {
                match value {
                    Sym::Deferred(_) => _ = self.register(value),
                    Sym::Recursive(env, _) => self.put_on_heap(env),
                    _ => {}
                }
            }
        } else {
            self.put_on_heap(env);
        }
        self.suspend();
    }

    /// Moves the frames, if there are any, onto the runner's stack.
    fn suspend(&mut self) {
        let depth = self.state.frames.len();
        if depth == 0 {
            return;
        }
        let mut passage = self.passage(true, false);
        if !passage.is_small() || !self.plans.admits(&passage.door) {
            passage = self.passage(true, true);
        }
        let state = &passage.door.state;
        self.plans.bytes_per_cell =
            self.plans.bytes_per_cell.max(state.bytes(&self.m.code) / state.registers);
        let (inputs, index) = self.enter(passage);
        let op = match endings::SAVE.get(inputs.len()) {
            Some(&save) => Op::new(save, &inputs),
            None => Op { word: self.r.lists.add(&inputs), ..Op::new(endings::save_listed, &[]) },
        };
        self.emit(Op { index, to: depth as u8, ..op });
        self.path.suspended = depth;
        self.state.frames.clear();
        self.state.running.retain(|run| run.1 == depth);
        self.state.running.iter_mut().for_each(|run| run.1 = 0);
    }

    /// The registers that hold the inputs of the passage's door, and that door's number.
    fn enter(&mut self, passage: Passage) -> (Vec<Reg>, u32) {
        let inputs = self.registers(&passage.inputs);
        // The inputs must fit too.
        self.state.registers = self.state.registers.max(passage.door.state.registers);
        (inputs, self.plans.door(passage.door).0)
    }

    fn end(&mut self, op: Op) -> Flow {
        let path = &self.path;
        let peak = path.peak.saturating_sub(path.suspended) as u16;
        self.emit(Op { cost: Cost { steps: path.steps, pushes: path.pushes, peak }, ..op });
        Flow::Break(())
    }

    /// The instance of `ending` that copies `inputs` into the first registers, after emitting the
    /// copies that it has no room for.
    fn placing(&mut self, ending: &[Run], inputs: Vec<Reg>) -> Op {
        let operands = ordered_copies(inputs).concat();
        let mut groups = operands.chunks(Op::OPERANDS);
        let last = groups.next_back().unwrap_or_default();
        groups.for_each(|group| self.emit(Op::new(data::COPY[group.len() / 2], group)));
        Op::new(ending[last.len() / 2], last)
    }
}

/// Copies, each from one register to another, that leave `inputs` in the first registers when they
/// are made in turn.
fn ordered_copies(inputs: Vec<Reg>) -> Vec<[Reg; 2]> {
    let all = inputs.into_iter().zip(0..SCRATCH).map(|(from, to)| [from, to]);
    let (mut waiting, mut copies): (Vec<_>, _) =
        (all.filter(|[from, to]| from != to).collect(), Vec::new());
    while let Some(&[_, first]) = waiting.first() {
        match waiting.iter().position(|&[_, to]| waiting.iter().all(|&[from, _]| from != to)) {
            Some(harmless) => copies.push(waiting.remove(harmless)),
            None => {
                copies.push([first, SCRATCH]);
                waiting
                    .iter_mut()
                    .filter(|[from, _]| *from == first)
                    .for_each(|copy| copy[0] = SCRATCH);
            }
        }
    }
    copies
}
