//! Saving frames and environments. Each is numbered after its parent, so a loader can see at a
//! glance that no chain is circular.

use super::Saver;
use crate::ctx::{Frame, Frozen};
use crate::heap::{Env, Ref};
use crate::snapshot::format::{self, Id};
use crate::value::Value;

impl Saver<'_> {
    /// The top frame of CTX.
    pub(super) fn ctx(&mut self) -> Option<Id> {
        let (ctx, code) = (&self.machine.ctx, &self.machine.code);
        let (mut top, mut rest) = (self.continuation(ctx.frozen), &ctx.held[..]);
        for &frame in &ctx.frames {
            let (held, above) = rest.split_at(frame.tag.held(code, frame.hole));
            (top, rest) = (Some(self.frame(frame, held.iter().copied(), top)), above);
        }
        top
    }

    pub(super) fn continuation(&mut self, mut top: Ref<Frozen>) -> Option<Id> {
        let machine = self.machine;
        let mut unsaved = Vec::new();
        while top != Ref::NONE && !self.frozen.contains_key(&top) {
            unsaved.push(top);
            top = machine.heap.frozen[top].below;
        }
        let mut below = self.frozen.get(&top).copied();
        for at in unsaved.into_iter().rev() {
            let frozen = &machine.heap.frozen[at];
            let id = self.frame(frozen.frame, frozen.values(&machine.code), below);
            self.frozen.insert(at, id);
            below = Some(id);
        }
        below
    }

    /// Frames that are alike share an entry, so it never shows which were frozen, or how often.
    fn frame(&mut self, frame: Frame, held: impl Iterator<Item = Value>, below: Option<Id>) -> Id {
        let mut held: Vec<_> = held.map(|value| self.value(value)).collect();
        held.shrink_to_fit();
        let (hole, env) = (self.node(frame.hole), self.env(self.machine.needed_env(frame)));
        let entry = format::Frame { tag: frame.tag.into(), hole, env, held, below };
        self.frames.insert_full(entry).0 as Id
    }

    pub(super) fn env(&mut self, env: Ref<Env>) -> Option<Id> {
        let envs = &self.machine.heap.envs;
        let chain = std::iter::successors(env.get(), |&env| envs[env].parent.get());
        let unsaved: Vec<_> = chain.take_while(|env| !self.envs.contains(env)).collect();
        self.envs.extend(unsaved.into_iter().rev());
        self.envs.get_index_of(&env).map(|id| id as Id)
    }

    pub(super) fn env_entry(&mut self, env: Ref<Env>) -> format::Environment {
        let Env { parent, scope, slots } = &self.machine.heap.envs[env];
        let count = self.machine.code.detail(*scope).binders.len();
        format::Environment {
            scope: self.node(*scope),
            slots: (0..count).map(|index| self.value(slots.get(index))).collect(),
            parent: self.env(*parent),
        }
    }
}
