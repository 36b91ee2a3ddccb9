//! Ending a path: its frames are suspended or taken along, and its cost is counted.
//!
//! Nothing emitted from here on can fail, since the path can no longer be rolled back.

use super::edges::Edge;
use super::{Flow, Label, Planner, Sym};
use crate::code::NodeId;
use crate::fused::instructions::endings;
use crate::fused::op::{Cost, EntryId, Op, Reg};
use crate::fused::opcode::Opcode;
use crate::fused::runner::SCRATCH;

impl Planner<'_> {
    /// Ends where the next transition is for `step()` to make.
    pub(super) fn leave(&mut self) -> Flow {
        let op = match self.state.label.clone() {
            Label::Interp(exp, env) => {
                Op { node: exp, ..Op::new(Opcode::LeaveEvaluating, &[self.env_register(env)]) }
            }
            Label::ApplyCtx(value) => self.op(Opcode::LeaveGiving, &[value]),
            Label::ApplyClo { site, procedure, args } => {
                let op = self.op(Opcode::LeaveCalling, &[procedure]);
                Op { node: site, ..self.listing(op, &args) }
            }
            Label::Clause(..) => unreachable!("a step is never left half made"),
        };
        self.suspend();
        self.end(op)
    }

    /// Ends by giving `value` to the top frame.
    pub(super) fn return_(&mut self, value: Sym) -> Flow {
        let op = self.op(Opcode::Return, &[value]);
        self.suspend();
        self.end(op)
    }

    /// Ends at `APPLY_CLO`, and looks at the procedure when the plan runs.
    pub(super) fn call(&mut self, site: NodeId, procedure: Sym, args: &[Sym]) -> Flow {
        let inputs = self.registers(&[args, &[procedure]].concat());
        self.suspend();
        let op = self.placing(Opcode::Call, inputs);
        self.end(Op { to: args.len() as Reg, node: site, ..op })
    }

    /// Ends at an entry for the state as it is.
    pub(super) fn jump(&mut self) -> Flow {
        self.jump_by(Opcode::Jump)
    }

    pub(super) fn jump_by(&mut self, ending: Opcode) -> Flow {
        let mut edge = self.edge(false, false);
        let is_welcome = edge.is_small() && self.plans.admits(&edge.entry);
        if let Label::ApplyCtx(value) = self.state.label
            && (self.state.frames.is_empty() || !is_welcome)
        {
            return self.return_(value);
        }
        if !is_welcome {
            self.suspend_beneath_evaluation();
            edge = self.edge(false, true);
        }
        let (inputs, entry) = self.enter(edge);
        let op = self.placing(ending, inputs);
        self.end(Op { entry, ..op })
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
        let mut edge = self.edge(true, false);
        if !edge.is_small() || !self.plans.admits(&edge.entry) {
            edge = self.edge(true, true);
        }
        let state = &edge.entry.state;
        self.plans.bytes_per_cell =
            self.plans.bytes_per_cell.max(state.bytes(&self.m.code) / state.registers);
        let (inputs, entry) = self.enter(edge);
        let op = if inputs.len() < endings::SUSPEND.len() {
            Op::new(Opcode::Suspend, &inputs)
        } else {
            Op { list: self.r.lists.add(&inputs), ..Op::new(Opcode::SuspendListed, &[]) }
        };
        self.emit(Op { entry, frames: depth as u8, ..op });
        self.path.suspended = depth;
        self.state.frames.clear();
        self.state.running.retain(|run| run.1 == depth);
        self.state.running.iter_mut().for_each(|run| run.1 = 0);
    }

    /// The registers that hold the inputs of the edge's entry, and that entry's number.
    fn enter(&mut self, edge: Edge) -> (Vec<Reg>, EntryId) {
        let inputs = self.registers(&edge.inputs);
        // The inputs must fit too.
        self.state.registers = self.state.registers.max(edge.entry.state.registers);
        (inputs, self.plans.entry(edge.entry))
    }

    fn end(&mut self, op: Op) -> Flow {
        let path = &self.path;
        let peak = path.peak.saturating_sub(path.suspended) as u16;
        self.emit(Op { cost: Cost { steps: path.steps, pushes: path.pushes, peak }, ..op });
        Flow::Break(())
    }

    /// An `ending` that copies `inputs` into the first registers, after emitting the
    /// copies that it has no room for.
    fn placing(&mut self, ending: Opcode, inputs: Vec<Reg>) -> Op {
        let operands = ordered_copies(inputs).concat();
        let mut groups = operands.chunks(Op::OPERANDS);
        let last = groups.next_back().unwrap_or_default();
        groups.for_each(|group| self.emit(Op::new(Opcode::Copy, group)));
        Op::new(ending, last)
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
