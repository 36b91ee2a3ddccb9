//! Environments and variables while planning. A frame goes to the heap only when something that
//! outlives the path refers to it.

use super::{Flow, Path, Planner, Sym};
use crate::Rule;
use crate::code::{Address, Kind, NodeId};
use crate::ctx::Tag;
use crate::fused::op::{EnvReg, Op, Reg};
use crate::fused::plans::{ENTRY_ENV, NO_ENV};
use crate::heap::{Env, Ref, Slots};
use crate::value::Value;

/// An index into [`Path::envs`].
pub(super) type EnvId = usize;

pub(super) const GLOBAL: EnvId = 0;
/// The environment that the door supplies.
pub(super) const ENTRY: EnvId = 1;

/// One frame of an environment.
#[derive(Clone)]
pub(super) struct PlannedEnv {
    scope: NodeId,
    home: Home,
    /// Filled in when it is first needed, for a frame that the path did not make.
    parent: Option<EnvId>,
    /// What is known of its slots. Once the frame is on the heap, only of those never assigned.
    slots: Vec<(u32, Sym)>,
}

#[derive(Clone, Copy)]
enum Home {
    /// Made by this path, and not on the heap.
    Virtual,
    Register(EnvReg),
    /// On the heap as the parent of that frame.
    Above(EnvId),
    /// On the heap, and the same on every run of the plan.
    Known(Ref<Env>),
}

impl PlannedEnv {
    pub fn at_door(scope: NodeId) -> Vec<PlannedEnv> {
        vec![
            PlannedEnv::new(NodeId::NONE, Home::Register(NO_ENV)),
            PlannedEnv::new(scope, Home::Register(ENTRY_ENV)),
        ]
    }

    fn new(scope: NodeId, home: Home) -> PlannedEnv {
        PlannedEnv { scope, home, parent: None, slots: Vec::new() }
    }

    fn slot(&self, index: u32) -> Option<Sym> {
        self.slots.iter().rev().find(|slot| slot.0 == index).map(|slot| slot.1)
    }
}

impl Path {
    pub(super) fn extend(
        &mut self,
        parent: EnvId,
        scope: NodeId,
        values: impl IntoIterator<Item = Sym>,
    ) -> EnvId {
        self.add_env(PlannedEnv {
            scope,
            home: Home::Virtual,
            parent: Some(parent),
            slots: (0..).zip(values).collect(),
        })
    }

    fn add_env(&mut self, env: PlannedEnv) -> EnvId {
        self.envs.push(env);
        self.envs.len() - 1
    }
}

impl Planner<'_> {
    pub(super) fn variable(&mut self, address: Address, env: EnvId) -> Flow {
        let value = match address {
            Address::Local { depth, index } => {
                let env = self.ancestor(env, depth);
                self.local(env, index)
            }
            Address::Global(id) => {
                self.m.globals.assume(id).map(Sym::Constant).unwrap_or_else(|| {
                    let a = self.compute(|to| Op::Global { to, id });
                    // A global that has a value never loses it.
                    if self.m.globals[id].value == Value::Unassigned {
                        self.emit(Op::Assigned { a });
                    }
                    Sym::Register(a)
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
        // A closure is allocated first, so that no virtual frame ever holds a closure over itself.
        let value = self.register(value);
        match address {
            Address::Global(id) => self.emit(Op::SetGlobal { value, id }),
            Address::Local { depth, index } => {
                let env = self.ancestor(env, depth);
                if matches!(self.path.envs[env].home, Home::Virtual) {
                    self.path.envs[env].slots.push((index, Sym::Register(value)));
                } else {
                    let env = self.env_register(env);
                    self.emit(Op::SetLocal { env, value, index });
                }
            }
        }
        self.give(Sym::Constant(Value::Unspecified))
    }

    /// The environment of a closure that is a constant of the plan.
    pub(super) fn known_env(&mut self, env: Ref<Env>) -> EnvId {
        match env.get() {
            Some(env) => {
                self.path.add_env(PlannedEnv::new(self.m.heap.envs[env].scope, Home::Known(env)))
            }
            None => GLOBAL,
        }
    }

    fn ancestor(&mut self, env: EnvId, depth: u32) -> EnvId {
        (0..depth).fold(env, |env, _| {
            let PlannedEnv { scope, home, parent, .. } = self.path.envs[env];
            let parent = parent.unwrap_or_else(|| match home {
                Home::Known(known) => self.known_env(self.m.heap.envs[known].parent),
                _ => self
                    .path
                    .add_env(PlannedEnv::new(self.m.code.detail(scope).scope, Home::Above(env))),
            });
            *self.path.envs[env].parent.insert(parent)
        })
    }

    fn local(&mut self, env: EnvId, index: u32) -> Sym {
        let PlannedEnv { scope, home, .. } = self.path.envs[env];
        if let Some(value) = self.path.envs[env].slot(index) {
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
                let a = self.load(env, index);
                if starts_unassigned {
                    self.emit(Op::Assigned { a });
                }
                if !assigned {
                    self.path.envs[env].slots.push((index, Sym::Register(a)));
                }
                Sym::Register(a)
            }
        }
    }

    /// Reads a slot from the heap.
    pub(super) fn load(&mut self, env: EnvId, index: u32) -> Reg {
        if let Home::Above(_) = self.path.envs[env].home {
            let (inner, hops, outer) = self.reach(env);
            return self.compute(|to| Op::OuterLocal { env: inner, outer, to, hops, index });
        }
        let env = self.env_register(env);
        self.compute(|to| Op::Local { env, to, index })
    }

    /// The nearest register below `env`, the distance from it, and a new register for `env`.
    fn reach(&mut self, env: EnvId) -> (EnvReg, u32, EnvReg) {
        let (mut inner, mut hops) = (env, 0);
        while let Home::Above(below) = self.path.envs[inner].home {
            (inner, hops) = (below, hops + 1);
        }
        (self.env_register(inner), hops, self.settle(env))
    }

    fn settle(&mut self, env: EnvId) -> EnvReg {
        let register = self.path.env_registers as EnvReg;
        self.path.env_registers += 1;
        self.path.envs[env].home = Home::Register(register);
        register
    }

    /// A register that holds the frame, which is put on the heap if it was not.
    pub(super) fn env_register(&mut self, env: EnvId) -> EnvReg {
        let (op, to) = match self.path.envs[env].home {
            Home::Register(register) => return register,
            Home::Virtual => return self.allocate(env),
            Home::Known(known) => {
                let to = self.settle(env);
                (Op::KnownEnv { to, env: known }, to)
            }
            Home::Above(_) => {
                let (env, hops, outer) = self.reach(env);
                (Op::Outer { env, outer, hops }, outer)
            }
        };
        self.emit(op);
        to
    }

    /// Recurses through the frames and closures of one path, whose length is bounded.
    fn allocate(&mut self, env: EnvId) -> EnvReg {
        let planned = self.path.envs[env].clone();
        let (scope, parent) = (planned.scope, self.env_register(planned.parent.unwrap_or(GLOBAL)));
        let to = if matches!(self.m.code[scope].kind, Kind::Letrec) {
            let to = self.settle(env);
            self.emit(Op::Letrec { to, parent, scope });
            for &(index, value) in &planned.slots {
                let value = self.register(value);
                self.emit(Op::SetLocal { env: to, value, index });
            }
            to
        } else {
            let count = self.m.code.detail(scope).binders.len().max(Slots::NEAR) as u32;
            let values = (0..count)
                .map(|index| planned.slot(index).unwrap_or(Sym::Constant(Value::Unspecified)));
            let (slots, to) = (self.registers(&values.collect::<Vec<_>>()), self.settle(env));
            let op = match slots[..].try_into() {
                Ok(slots) => Op::Extend { to, parent, scope, slots },
                Err(_) => Op::ExtendLarge { to, parent, scope, slots: self.plans.list(&slots) },
            };
            self.emit(op);
            to
        };
        let assigned = &self.m.code.detail(scope).assigned;
        self.path.envs[env].slots.retain(|&(index, _)| !assigned[index as usize]);
        to
    }
}
