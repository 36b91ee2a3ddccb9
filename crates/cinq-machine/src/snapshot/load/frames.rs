//! Loading environments and frames, which must fit the code that they belong to.
//!
//! A variable's address is trusted, so an expression may be paired only with an environment
//! frame of its own innermost binding form, and that frame only with the right parent.

use super::{Checked, Loader, blame, entry, require};
use crate::code::{Kind, NodeId};
use crate::ctx::{Ctx, Frame, Frozen, Tag};
use crate::heap::{Env, Ref, Slots};
use crate::snapshot::format::{self, Id};
use crate::value::Value;

impl Loader<'_> {
    pub(super) fn env(&self, id: Option<Id>) -> Checked<Ref<Env>> {
        id.map_or(Ok(Ref::NONE), |id| entry("environments", &self.envs, id).copied())
    }

    /// An environment in which `node` can be evaluated.
    pub(super) fn env_for(&self, node: NodeId, id: Option<Id>) -> Checked<Ref<Env>> {
        let env = self.env(id)?;
        let scope = env.get().map_or(NodeId::NONE, |env| self.machine.heap.envs[env].scope);
        let fits = scope == self.machine.code.detail(node).scope;
        require(fits, "the environment is not that of the expression's scope")?;
        Ok(env)
    }

    /// Whether the frame that `scope` makes extends its caller's environment, whatever that is.
    pub(super) fn extends_any_env(&self, scope: NodeId) -> bool {
        matches!(self.machine.code[scope].kind, Kind::Lambda(_)) && self.machine.is_dynamic(scope)
    }

    pub(super) fn environment(&mut self, id: usize, saved: &format::Environment) -> Checked {
        let scope = self.node(saved.scope)?;
        require(is_before(saved.parent, id), "its parent must be an earlier entry")?;
        let slots = self.slots(scope, &saved.slots)?;
        let binders = self.machine.code.detail(scope).binders.len();
        require(slots.len() == binders, "it must have a slot for each binder of its scope")?;
        let parent = if self.extends_any_env(scope) {
            self.env(saved.parent)?
        } else {
            self.env_for(scope, saved.parent)?
        };
        self.envs.push(self.machine.heap.extend(parent, scope, Slots::new(&slots)));
        Ok(())
    }

    /// The fused runner takes a procedure of a `letrec` that nothing assigns to be still there.
    /// Dynamic scope and call by reference can assign a variable without naming it.
    pub(super) fn check_letrec(&mut self, id: usize, _: &format::Environment) -> Checked {
        let (heap, code) = (&self.machine.heap, &self.machine.code);
        let Env { scope, slots, .. } = &heap.envs[self.envs[id]];
        if !matches!(code[*scope].kind, Kind::Letrec) || self.machine.variants.keeps_envs() {
            return Ok(());
        }
        let lambdas = code.children(*scope).filter(|&part| code[part].next != NodeId::NONE);
        for (index, lambda) in lambdas.enumerate() {
            let is_own = matches!(slots.get(index), Value::Closure(closure)
                if heap.closures[closure].lambda == lambda && { heap.closures[closure].env } == self.envs[id]);
            let may_differ = code.detail(*scope).assigned[index];
            require(is_own || may_differ, "a `letrec` has lost a procedure that nothing assigns")?;
        }
        Ok(())
    }

    /// Freezes the frames that continuations share, and puts the rest of CTX in its vector.
    pub(super) fn frames(&mut self) -> Checked {
        let saved = &self.saved.frames.0;
        let shared = self.shared_frames();
        self.each("frames", saved, |loader, id, entry| {
            require(is_before(entry.below, id), "the frame below it must be an earlier entry")?;
            let (frame, held) = loader.frame(entry)?;
            let mut frozen = Ref::NONE;
            if shared[id] {
                let (below, held) = (loader.continuation(entry.below)?, Slots::new(&held));
                let depth = Ctx::depth_of(below, &loader.machine.heap) + 1;
                frozen = loader.machine.heap.freeze(Frozen { frame, held, below, depth });
            }
            loader.frozen.push(frozen);
            Ok(())
        })?;

        let (mut top, mut own) = (self.saved.registers.ctx, Vec::new());
        self.continuation(top).map_err(|why| format!("`registers`: {why}"))?;
        while let Some(id) = top.map(|id| id as usize).filter(|&id| !shared[id]) {
            own.push(id);
            top = saved[id].below;
        }
        self.machine.ctx.reinstate(self.continuation(top)?, &self.machine.heap);
        for id in own.into_iter().rev() {
            let (frame, held) = self.frame(&saved[id]).map_err(blame("frames", id))?;
            self.machine.ctx.frames.push(frame);
            self.machine.ctx.held.extend(held);
        }
        Ok(())
    }

    pub(super) fn continuation(&self, top: Option<Id>) -> Checked<Ref<Frozen>> {
        top.map_or(Ok(Ref::NONE), |id| entry("frames", &self.frozen, id).copied())
    }

    /// By frame: whether some continuation holds it.
    fn shared_frames(&self) -> Vec<bool> {
        let frames = &self.saved.frames.0;
        let mut shared = vec![false; frames.len()];
        for object in &self.saved.objects.0 {
            let format::Object::Continuation { mut top, .. } = *object else { continue };
            while let Some(id) = top.map(|id| id as usize)
                && shared.get(id) == Some(&false)
            {
                (shared[id], top) = (true, frames[id].below);
            }
        }
        shared
    }

    fn frame(&mut self, saved: &format::Frame) -> Checked<(Frame, Vec<Value>)> {
        let (tag, hole) = (Tag::from(saved.tag), self.node(saved.hole)?);
        let (code, keeps_envs) = (&self.machine.code, self.machine.variants.keeps_envs());
        let waits_anywhere = matches!(tag, Tag::Return | Tag::Force | Tag::Library);
        if !waits_anywhere && Tag::awaiting(code, hole) != Some(tag) {
            return Err(format!("no `{}` waits for that expression", tag.name()));
        }
        require(saved.held.len() == tag.held(code, hole), "it holds too many or too few values")?;
        let env = if waits_anywhere && keeps_envs {
            self.env(saved.env)?
        } else if keeps_envs || tag.needs_env(code, hole) {
            self.env_for(hole, saved.env)?
        } else {
            require(saved.env.is_none(), "it has no use for an environment")?;
            Ref::NONE
        };
        let held = match &saved.held[..] {
            [operand] if tag == Tag::Force => {
                let operand = self.any_value(operand)?;
                require(matches!(operand, Value::Operand(_)), "it must hold an operand")?;
                vec![operand]
            }
            held => self.values(held)?,
        };
        Ok((Frame { tag, hole, env }, held))
    }
}

fn is_before(parent: Option<Id>, id: usize) -> bool {
    parent.is_none_or(|parent| (parent as usize) < id)
}
