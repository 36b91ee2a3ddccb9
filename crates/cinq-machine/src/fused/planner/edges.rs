//! Turning the end of a path into an entry. What the path knows of its state stays known beyond the
//! entry, and the rest becomes the entry's inputs, numbered in a fixed order so that paths which end
//! alike share one entry.

use super::objects::Made;
use super::{Planner, Sym};
use crate::fused::op::Reg;
use crate::fused::plans::Entry;
use crate::fused::state::{EnvId, GLOBAL, Home, Label, PlannedEnv, PlannedFrame, State};

/// The way from a path into an entry: the entry, and what goes into each of its inputs.
pub(super) struct Edge {
    pub entry: Entry,
    pub inputs: Vec<Sym>,
    /// Whether it forgets all that it can, so that few such entries are needed.
    general: bool,
    /// The path's frames that have been carried over, and their new numbers.
    renumbered: Vec<(EnvId, EnvId)>,
}

impl Edge {
    /// Whether carrying its state about is cheaper than keeping it on the heap.
    pub fn is_small(&self) -> bool {
        let State { frames, envs, .. } = &self.entry.state;
        self.inputs.len() <= 24 && frames.len() <= 16 && envs.len() <= 16
    }

    fn input(&mut self, value: Sym) -> Reg {
        self.inputs.push(value);
        self.entry.state.register()
    }
}

impl Planner<'_> {
    /// The entry for the whole state, or if `suspended` for its frames alone.
    pub(super) fn edge(&mut self, suspended: bool, general: bool) -> Edge {
        loop {
            // Allocating a closure may put on the heap a frame that was carried over as virtual.
            let (before, edge) = (self.plans.end(), self.carry_state(suspended, general));
            if self.plans.end() == before {
                return edge;
            }
        }
    }

    fn carry_state(&mut self, suspended: bool, general: bool) -> Edge {
        let entry = Entry { state: State::empty(), suspended };
        let mut edge =
            Edge { entry, inputs: Vec::new(), general, renumbered: vec![(GLOBAL, GLOBAL)] };
        match self.state.label {
            _ if suspended => edge.entry.state.registers = 1,
            Label::Interp(exp, env) => {
                let env = match self.state.entered(&self.m.code) {
                    Some(_) => self.carry_virtual(&mut edge, env, true),
                    None => self.carry_env(&mut edge, env),
                };
                edge.entry.state.label = Label::Interp(exp, env);
            }
            Label::ApplyCtx(value) => {
                let value = Sym::Register(self.register(value));
                edge.input(value);
            }
            _ => unreachable!("a path jumps only between steps that an entry can start with"),
        }
        for PlannedFrame { tag, hole, env, held } in self.state.frames.clone() {
            let held = held.iter().map(|&value| self.carry(&mut edge, value, false)).collect();
            let env = if self.m.keeps_env(tag, hole) { env } else { GLOBAL };
            let env = self.carry_env(&mut edge, env);
            edge.entry.state.frames.push(PlannedFrame { tag, hole, env, held });
        }
        // Of the procedures that have called one another in tail position, the last is running.
        let running = self.state.running.chunk_by(|a, b| a.1 == b.1).map(|run| run[run.len() - 1]);
        let depth = self.state.frames.len();
        edge.entry.state.running.extend(running.filter(|run| !suspended || run.1 < depth));
        edge
    }

    /// An argument that is a constant is likely to be another next time, unless it is a procedure.
    fn carry(&mut self, edge: &mut Edge, value: Sym, is_argument: bool) -> Sym {
        match value {
            Sym::Deferred(_) => {
                let allocated = match (self.register(value), self.made(value)) {
                    (register, Some(&Made::Closure(lambda, _))) => Sym::Closure(register, lambda),
                    (register, _) => Sym::Register(register),
                };
                self.carry(edge, allocated, is_argument)
            }
            Sym::Recursive(env, _) if edge.general => {
                self.put_on_heap(env);
                Sym::Register(edge.input(value))
            }
            _ if edge.general => Sym::Register(edge.input(value)),
            Sym::Constant(constant) if !is_argument || self.m.heap.is_procedure(constant) => value,
            Sym::Closure(_, lambda) => Sym::Closure(edge.input(value), lambda),
            Sym::Recursive(env, lambda) => Sym::Recursive(self.carry_env(edge, env), lambda),
            _ => Sym::Register(edge.input(value)),
        }
    }

    /// Recurses through the frames of one path, whose length is bounded.
    fn carry_env(&mut self, edge: &mut Edge, env: EnvId) -> EnvId {
        if let Some(&(_, new)) = edge.renumbered.iter().find(|known| known.0 == env) {
            return new;
        }
        let PlannedEnv { scope, home, .. } = self.state.envs[env];
        let home = match home {
            Home::Virtual if !edge.general => return self.carry_virtual(edge, env, false),
            Home::Known(known) if edge.general => {
                Home::Register(edge.input(Self::env_constant(known)))
            }
            Home::Known(_) => home,
            _ => Home::Register(edge.input(Sym::Register(self.env_register(env)))),
        };
        let new = edge.entry.state.add_env(PlannedEnv::new(scope, home));
        edge.renumbered.push((env, new));
        new
    }

    fn carry_virtual(&mut self, edge: &mut Edge, env: EnvId, is_call: bool) -> EnvId {
        let mut planned = self.state.envs[env].clone();
        planned.slots.iter_mut().for_each(|slot| slot.1 = self.carry(edge, slot.1, is_call));
        planned.parent = planned.parent.map(|parent| self.carry_env(edge, parent));
        let new = edge.entry.state.add_env(planned);
        edge.renumbered.push((env, new));
        new
    }
}
