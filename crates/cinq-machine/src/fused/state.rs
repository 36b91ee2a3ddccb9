//! A machine state whose values are only partly known, and whose frames and environments need not
//! be on the heap. The planner steps such states, and each entry is one.

use super::op::Reg;
use super::runner::env_in;
use crate::Machine;
use crate::code::{Code, Kind, NodeId};
use crate::ctx::{Frame, Tag};
use crate::heap::{Arena, Env, Ref, Slots};
use crate::value::{Parts, Value};

/// What is known of a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sym {
    Constant(Value),
    Register(Reg),
    /// In a register, and known not to be `#f`.
    Truthy(Reg),
    /// In a register, and known to be a closure of this `lambda`.
    Closure(Reg, NodeId),
    /// The closure that a `letrec` bound for good, by its frame and its `lambda`.
    Recursive(EnvId, NodeId),
    /// An object that the path has made and need not have allocated. No entry has one.
    Deferred(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Label {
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

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct PlannedFrame {
    pub tag: Tag,
    pub hole: NodeId,
    pub env: EnvId,
    pub held: Vec<Sym>,
}

/// An index into [`State::envs`].
pub(super) type EnvId = usize;

pub(super) const GLOBAL: EnvId = 0;

/// One frame of an environment.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct PlannedEnv {
    pub scope: NodeId,
    pub home: Home,
    /// Filled in when it is first needed, for a frame that is on the heap.
    pub parent: Option<EnvId>,
    /// What is known of its slots, in their order. On the heap, only of those never assigned.
    pub slots: Vec<(u32, Sym)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Home {
    /// Not on the heap. Nothing outside this state refers to it.
    Virtual,
    Register(Reg),
    /// On the heap as the parent of that frame. No entry has one.
    Above(EnvId),
    /// On the heap, and the same on every run of the plan.
    Known(Ref<Env>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct State {
    /// An entry's is `Interp`, or `ApplyCtx` with register 0.
    pub label: Label,
    /// The top of CTX, with the top frame last.
    pub frames: Vec<PlannedFrame>,
    /// At an entry, each comes after those that it refers to.
    pub envs: Vec<PlannedEnv>,
    /// The procedures that are running, each with the number of `frames` beneath it. They tell a
    /// loop and a recursion from other calls.
    pub running: Vec<(NodeId, usize)>,
    /// The registers in use. An entry's are its inputs.
    pub registers: usize,
}

impl PlannedEnv {
    pub fn new(scope: NodeId, home: Home) -> PlannedEnv {
        PlannedEnv { scope, home, parent: None, slots: Vec::new() }
    }

    pub fn slot(&self, index: u32) -> Option<Sym> {
        let at = self.slots.binary_search_by_key(&index, |slot| slot.0).ok()?;
        Some(self.slots[at].1)
    }

    pub fn set_slot(&mut self, index: u32, value: Sym) {
        match self.slots.binary_search_by_key(&index, |slot| slot.0) {
            Ok(at) => self.slots[at].1 = value,
            Err(at) => self.slots.insert(at, (index, value)),
        }
    }
}

impl State {
    /// With register 0 to give, and no frames.
    pub fn empty() -> State {
        State {
            label: Label::ApplyCtx(Sym::Register(0)),
            frames: Vec::new(),
            envs: vec![PlannedEnv::new(NodeId::NONE, Home::Known(Ref::NONE))],
            running: Vec::new(),
            registers: 0,
        }
    }

    /// At the body of `lambda`. The inputs are the arguments and the closure's environment.
    pub fn at_body(code: &Code, lambda: NodeId) -> State {
        let mut state = State::empty();
        let arguments: Vec<Sym> =
            code.detail(lambda).binders.iter().map(|_| Sym::Register(state.register())).collect();
        let parent = state.input_env(code.detail(lambda).scope);
        state.label = Label::Interp(code[lambda].first, state.extend(parent, lambda, arguments));
        state.running.push((lambda, 0));
        state
    }

    /// At a frame that waits for `hole`. The inputs are its value, the held values and the frame's
    /// environment.
    pub fn at_frame(m: &Machine, tag: Tag, hole: NodeId) -> State {
        let code = &m.code;
        let mut state = State { registers: 1, ..State::empty() };
        let held = (0..tag.held(code, hole)).map(|_| Sym::Register(state.register())).collect();
        let scope = if m.keeps_env(tag, hole) { code.detail(hole).scope } else { NodeId::NONE };
        let env = state.input_env(scope);
        state.frames.push(PlannedFrame { tag, hole, env, held });
        state
    }

    /// A new register. One that is out of range is noticed when the path ends.
    pub fn register(&mut self) -> Reg {
        self.registers += 1;
        (self.registers - 1) as Reg
    }

    /// A frame of `scope` in a new register, unless the scope is the global one.
    pub fn input_env(&mut self, scope: NodeId) -> EnvId {
        if scope == NodeId::NONE {
            return GLOBAL;
        }
        let home = Home::Register(self.register());
        self.add_env(PlannedEnv::new(scope, home))
    }

    pub fn extend(&mut self, parent: EnvId, scope: NodeId, values: Vec<Sym>) -> EnvId {
        let slots = (0..).zip(values).collect();
        self.add_env(PlannedEnv { scope, home: Home::Virtual, parent: Some(parent), slots })
    }

    pub fn add_env(&mut self, env: PlannedEnv) -> EnvId {
        self.envs.push(env);
        self.envs.len() - 1
    }

    /// The frame of the call, if a closure has just been entered. Nothing else refers to it yet.
    pub fn entered(&self, code: &Code) -> Option<EnvId> {
        let Label::Interp(exp, env) = self.label else { return None };
        let PlannedEnv { scope, home, .. } = self.envs[env];
        let is_fresh = home == Home::Virtual && code[exp].parent == scope;
        (is_fresh && matches!(code[scope].kind, Kind::Lambda(_))).then_some(env)
    }

    /// Roughly what [`State::write_out`] allocates.
    pub fn bytes(&self, code: &Code) -> usize {
        // A `letrec` also makes a closure for each.
        const PER_VARIABLE: usize = 2 * size_of::<Value>();
        let envs = self.envs.iter().filter(|env| env.home == Home::Virtual);
        let envs = envs.map(|env| {
            Arena::<Env>::SLOT_BYTES + code.detail(env.scope).binders.len() * PER_VARIABLE
        });
        let frames = self
            .frames
            .iter()
            .map(|frame| size_of::<Frame>() + frame.held.len() * size_of::<Value>());
        envs.chain(frames).sum()
    }

    /// Puts an entry's environments on the heap and pushes its frames. `envs` is left with the former.
    pub fn write_out(
        &self,
        m: &mut Machine,
        input: impl Fn(Reg) -> Parts,
        envs: &mut Vec<Ref<Env>>,
    ) {
        let value = |m: &Machine, envs: &[Ref<Env>], value: Sym| match value {
            Sym::Constant(value) => value,
            Sym::Register(at) | Sym::Truthy(at) | Sym::Closure(at, _) => input(at).value(),
            Sym::Recursive(env, lambda) => {
                m.heap.envs[envs[env]].slots.get(m.code[lambda].position as usize)
            }
            Sym::Deferred(_) => unreachable!("objects are allocated before an entry"),
        };
        envs.clear();
        for PlannedEnv { scope, home, parent, slots } in &self.envs {
            let made = match (*home, *parent) {
                (Home::Known(env), _) => env,
                (Home::Register(at), _) => env_in(input(at)),
                (Home::Virtual, Some(parent)) if matches!(m.code[*scope].kind, Kind::Letrec) => {
                    let env = m.bind_closures(*scope, envs[parent]).0;
                    for &(index, slot) in slots {
                        let slot = value(m, envs, slot).parts();
                        m.heap.set_slot(env, index, slot);
                    }
                    env
                }
                (Home::Virtual, Some(parent)) => {
                    let slots = Slots::collect(slots.iter().map(|slot| value(m, envs, slot.1)));
                    m.heap.extend(envs[parent], *scope, slots)
                }
                _ => unreachable!("an entry's frames are in registers, or have parents"),
            };
            envs.push(made);
        }
        for &PlannedFrame { tag, hole, env, ref held } in &self.frames {
            for &held in held {
                let held = value(m, envs, held);
                m.ctx.held.push(held);
            }
            m.ctx.frames.push(Frame { tag, hole, env: envs[env] });
        }
    }
}
