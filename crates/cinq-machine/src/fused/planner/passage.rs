//! Turning the end of a path into a door. What the path knows of its state stays known beyond the
//! door, and the rest becomes the door's inputs, numbered in a fixed order so that paths which end
//! alike share one door.

use super::objects::Made;
use super::{Planner, Sym};
use crate::fused::op::Reg;
use crate::fused::plans::Door;
use crate::fused::state::{EnvId, GLOBAL, Home, Label, PlannedEnv, PlannedFrame, State};

/// A door, and what goes into each of its inputs.
pub(super) struct Passage {
    pub door: Door,
    pub inputs: Vec<Sym>,
    /// Whether it forgets all that it can, so that few such doors are needed.
    general: bool,
    /// The path's frames that have been carried over, and their new numbers.
    renumbered: Vec<(EnvId, EnvId)>,
}

impl Passage {
    /// Whether carrying its state about is cheaper than keeping it on the heap.
    pub fn is_small(&self) -> bool {
        let State { frames, envs, .. } = &self.door.state;
        self.inputs.len() <= 24 && frames.len() <= 16 && envs.len() <= 16
    }

    fn input(&mut self, value: Sym) -> Reg {
        self.inputs.push(value);
        self.door.state.register()
    }
}

impl Planner<'_> {
    /// The door for the whole state, or if `suspended` for its frames alone.
    pub(super) fn passage(&mut self, suspended: bool, general: bool) -> Passage {
        loop {
            // Allocating a closure may put on the heap a frame that was carried over as virtual.
            let (before, passage) = (self.plans.end(), self.carry_state(suspended, general));
            if self.plans.end() == before {
                return passage;
            }
        }
    }

    fn carry_state(&mut self, suspended: bool, general: bool) -> Passage {
        let door = Door { state: State::empty(), suspended };
        let mut passage =
            Passage { door, inputs: Vec::new(), general, renumbered: vec![(GLOBAL, GLOBAL)] };
        match self.state.label {
            _ if suspended => passage.door.state.registers = 1,
            Label::Interp(exp, env) => {
                let env = match self.state.entered(&self.m.code) {
                    Some(_) => self.carry_virtual(&mut passage, env, true),
                    None => self.carry_env(&mut passage, env),
                };
                passage.door.state.label = Label::Interp(exp, env);
            }
            Label::ApplyCtx(value) => {
                let value = Sym::Register(self.register(value));
                passage.input(value);
            }
            _ => unreachable!("a path jumps only between steps that a door can start with"),
        }
        for PlannedFrame { tag, hole, env, held } in self.state.frames.clone() {
            let held = held.iter().map(|&value| self.carry(&mut passage, value, false)).collect();
            let env = if self.m.keeps_env(tag, hole) { env } else { GLOBAL };
            let env = self.carry_env(&mut passage, env);
            passage.door.state.frames.push(PlannedFrame { tag, hole, env, held });
        }
        // Of the procedures that have called one another in tail position, the last is running.
        let running = self.state.running.chunk_by(|a, b| a.1 == b.1).map(|run| run[run.len() - 1]);
        let depth = self.state.frames.len();
        passage.door.state.running.extend(running.filter(|run| !suspended || run.1 < depth));
        passage
    }

    /// An argument that is a constant is likely to be another next time, unless it is a procedure.
    fn carry(&mut self, passage: &mut Passage, value: Sym, is_argument: bool) -> Sym {
        match value {
            Sym::Deferred(_) => {
                let allocated = match (self.register(value), self.made(value)) {
                    (register, Some(&Made::Closure(lambda, _))) => Sym::Closure(register, lambda),
                    (register, _) => Sym::Register(register),
                };
                self.carry(passage, allocated, is_argument)
            }
            Sym::Recursive(env, _) if passage.general => {
                self.put_on_heap(env);
                Sym::Register(passage.input(value))
            }
            _ if passage.general => Sym::Register(passage.input(value)),
            Sym::Constant(constant) if !is_argument || self.m.heap.is_procedure(constant) => value,
            Sym::Closure(_, lambda) => Sym::Closure(passage.input(value), lambda),
            Sym::Recursive(env, lambda) => Sym::Recursive(self.carry_env(passage, env), lambda),
            _ => Sym::Register(passage.input(value)),
        }
    }

    /// Recurses through the frames of one path, whose length is bounded.
    fn carry_env(&mut self, passage: &mut Passage, env: EnvId) -> EnvId {
        if let Some(&(_, new)) = passage.renumbered.iter().find(|known| known.0 == env) {
            return new;
        }
        let PlannedEnv { scope, home, .. } = self.state.envs[env];
        let home = match home {
            Home::Virtual if !passage.general => return self.carry_virtual(passage, env, false),
            Home::Known(known) if passage.general => {
                Home::Register(passage.input(Self::env_constant(known)))
            }
            Home::Known(_) => home,
            _ => Home::Register(passage.input(Sym::Register(self.env_register(env)))),
        };
        let new = passage.door.state.add_env(PlannedEnv::new(scope, home));
        passage.renumbered.push((env, new));
        new
    }

    fn carry_virtual(&mut self, passage: &mut Passage, env: EnvId, is_call: bool) -> EnvId {
        let mut planned = self.state.envs[env].clone();
        planned.slots.iter_mut().for_each(|slot| slot.1 = self.carry(passage, slot.1, is_call));
        planned.parent = planned.parent.map(|parent| self.carry_env(passage, parent));
        let new = passage.door.state.add_env(planned);
        passage.renumbered.push((env, new));
        new
    }
}
