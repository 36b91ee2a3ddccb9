//! Environments and variables while planning. A frame goes to the heap only when something other
//! than the planner's state refers to it.

use super::{Flow, Planner, Sym};
use crate::Rule;
use crate::code::{Address, Kind, NodeId};
use crate::ctx::Tag;
use crate::fused::op::{Op, Reg};
use crate::fused::opcode::Opcode;
use crate::fused::runner::env_parts;
use crate::fused::state::{EnvId, GLOBAL, Home, PlannedEnv};
use crate::heap::{Env, Ref, Slots};
use crate::value::Value;

impl Planner<'_> {
    pub(super) fn variable(&mut self, address: Address, env: EnvId) -> Flow {
        let value = match address {
            Address::Local { depth, index } => {
                let env = self.ancestor(env, depth);
                self.local(env, index)
            }
            Address::Global(id) => {
                self.m.globals.assume(id).map(Sym::Constant).unwrap_or_else(|| {
                    let value = self.compute(Op { global: id, ..Op::new(Opcode::Global, &[]) });
                    // A global that has a value never loses it.
                    if self.m.globals[id].value == Value::Unassigned {
                        self.emit(Op::new(Opcode::Assigned, &[value]));
                    }
                    Sym::Register(value)
                })
            }
        };
        if value == Sym::Constant(Value::Unassigned) {
            return self.leave();
        }
        self.count(Rule::Variable)?;
        self.give(value)
    }

    /// `set-ctx` and `define-ctx`.
    pub(super) fn assign(&mut self, tag: Tag, form: NodeId, env: EnvId, value: Sym) -> Flow {
        let (Kind::Set(address) | Kind::Define(address)) = self.m.code[form].kind else {
            return self.leave();
        };
        let needs_step =
            matches!(address, Address::Global(id) if !self.m.globals.is_freely_assigned(id));
        if needs_step || self.plans.traps.traps_store(self.m, form) {
            return self.leave();
        }
        self.count(Rule::Pop(tag))?;
        self.pop();
        let stored = self.register(value);
        // An object has been allocated, so no virtual frame ever holds a closure over itself.
        let value = if let Sym::Constant(_) = value { value } else { Sym::Register(stored) };
        match address {
            Address::Global(id) => {
                self.emit(Op { global: id, ..Op::new(Opcode::SetGlobal, &[stored]) })
            }
            Address::Local { depth, index } => {
                let env = self.ancestor(env, depth);
                if self.state.envs[env].home == Home::Virtual {
                    self.state.envs[env].set_slot(index, value);
                } else {
                    let env = self.env_register(env);
                    self.emit(Op { slot: index, ..Op::new(Opcode::SetLocal, &[env, stored]) });
                }
            }
        }
        self.give(Sym::Constant(Value::Unspecified))
    }

    /// The environment of a closure that is a constant of the plan.
    pub(super) fn known_env(&mut self, env: Ref<Env>) -> EnvId {
        env.get().map_or(GLOBAL, |env| {
            self.state.add_env(PlannedEnv::new(self.m.heap.envs[env].scope, Home::Known(env)))
        })
    }

    /// What a register holds for `env`.
    pub(super) fn env_constant(env: Ref<Env>) -> Sym {
        Sym::Constant(env_parts(env).value())
    }

    fn ancestor(&mut self, env: EnvId, depth: u32) -> EnvId {
        (0..depth).fold(env, |env, _| {
            let PlannedEnv { scope, home, parent, .. } = self.state.envs[env];
            let parent = parent.unwrap_or_else(|| match home {
                Home::Known(known) => self.known_env(self.m.heap.envs[known].parent),
                _ => self
                    .state
                    .add_env(PlannedEnv::new(self.m.code.detail(scope).scope, Home::Above(env))),
            });
            *self.state.envs[env].parent.insert(parent)
        })
    }

    fn local(&mut self, env: EnvId, index: u32) -> Sym {
        let PlannedEnv { scope, home, .. } = self.state.envs[env];
        if let Some(value) = self.state.envs[env].slot(index) {
            return value;
        }
        let assigned = self.m.code.detail(scope).assigned[index as usize];
        let is_letrec = matches!(self.m.code[scope].kind, Kind::Letrec);
        let lambda = is_letrec.then(|| self.m.code.children(scope).nth(index as usize)).flatten();
        let lambda = lambda.filter(|&lambda| self.m.code[lambda].next != NodeId::NONE);
        let starts_unassigned = is_letrec && lambda.is_none();
        match (home, lambda) {
            (_, Some(lambda)) if !assigned => Sym::Recursive(env, lambda),
            (Home::Virtual, None) => Sym::Constant(Value::Unassigned),
            (Home::Known(known), _) if !assigned => {
                Sym::Constant(self.m.heap.envs[known].slots.get(index as usize))
            }
            _ => {
                let value = self.load(env, index);
                if starts_unassigned {
                    self.emit(Op::new(Opcode::Assigned, &[value]));
                }
                if !assigned {
                    self.state.envs[env].set_slot(index, Sym::Register(value));
                }
                Sym::Register(value)
            }
        }
    }

    /// Reads a slot from the heap.
    pub(super) fn load(&mut self, env: EnvId, slot: u32) -> Reg {
        if let Home::Above(_) = self.state.envs[env].home {
            let (inner, hops) = self.reach(env);
            let outer = self.compute(Op { hops, slot, ..Op::new(Opcode::OuterLocal, &[inner]) });
            self.state.envs[env].home = Home::Register(outer);
            return self.state.register();
        }
        let env = self.env_register(env);
        self.compute(Op { slot, ..Op::new(Opcode::Local, &[env]) })
    }

    /// The nearest register below `env`, and the distance from it.
    fn reach(&mut self, env: EnvId) -> (Reg, u8) {
        let (mut inner, mut hops) = (env, 0);
        while hops < u8::MAX
            && let Home::Above(below) = self.state.envs[inner].home
        {
            (inner, hops) = (below, hops + 1);
        }
        (self.env_register(inner), hops)
    }

    pub(super) fn put_on_heap(&mut self, env: EnvId) {
        if self.state.envs[env].home == Home::Virtual {
            self.env_register(env);
        }
    }

    /// A register that holds the frame, which is put on the heap if it was not.
    pub(super) fn env_register(&mut self, env: EnvId) -> Reg {
        let register = match self.state.envs[env].home {
            Home::Register(register) => register,
            Home::Known(known) => return self.register(Self::env_constant(known)),
            Home::Virtual => self.allocate_env(env),
            Home::Above(_) => {
                let (inner, hops) = self.reach(env);
                self.compute(Op { hops, ..Op::new(Opcode::Outer, &[inner]) })
            }
        };
        self.state.envs[env].home = Home::Register(register);
        register
    }

    /// Recurses through the frames and objects of one path, whose length is bounded.
    fn allocate_env(&mut self, env: EnvId) -> Reg {
        let PlannedEnv { scope, parent, slots, .. } = self.state.envs[env].clone();
        let parent = Sym::Register(self.env_register(parent.unwrap_or(GLOBAL)));
        let values: Vec<Sym> = slots.iter().map(|slot| slot.1).collect();
        let is_letrec = matches!(self.m.code[scope].kind, Kind::Letrec);
        let op = match values.len() {
            _ if is_letrec => self.op(Opcode::Letrec, &[parent]),
            ..=Slots::NEAR => self.op(Opcode::Extend, &[&[parent], &values[..]].concat()),
            _ => {
                let op = self.op(Opcode::ExtendListed, &[parent]);
                self.listing(op, &values)
            }
        };
        let register = self.compute(Op { node: scope, ..op });
        for (slot, value) in slots.into_iter().filter(|_| is_letrec) {
            let value = self.register(value);
            self.emit(Op { slot, ..Op::new(Opcode::SetLocal, &[register, value]) });
        }
        let assigned = &self.m.code.detail(scope).assigned;
        self.state.envs[env].slots.retain(|&(index, _)| !assigned[index as usize]);
        register
    }
}
