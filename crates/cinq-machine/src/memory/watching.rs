//! Keeping callers' variables for a watcher, such as a debugger.
//!
//! A frame normally drops its environment once it has nothing left to evaluate there. While a
//! watcher is attached, the frame keeps it. Such an environment is *spare*: no rule reads it, and
//! it is left out of snapshots and of the count of live objects. So watching changes nothing that a
//! run reports.

use crate::code::{Address, Code, Kind, NodeId};
use crate::ctx::{Frame, Tag};
use crate::heap::{Env, Marks, Ref};
use crate::primitives::Body;
use crate::value::Value;
use crate::variants::Variants;
use crate::{Label, Machine};

impl Machine {
    /// Makes the frames that are pushed from now on keep their environments, or stops that.
    pub fn keep_variables(&mut self, keeps: bool) {
        if keeps != self.keeps_variables {
            self.release_variables();
            self.keeps_variables = keeps;
            self.forget_call_env();
            // A copy has no plans, and the present ones were made for the other setting.
            self.fusion = self.fusion.clone();
        }
    }

    /// The environment that `frame` would have if nobody watched.
    pub fn needed_env(&self, frame: Frame) -> Ref<Env> {
        needed_env(frame, &self.code, self.variants)
    }

    /// At `APPLY_CLO`, the environment of the call in EXP, if dynamic scope or a watcher keeps it.
    #[inline]
    pub fn call_env(&self) -> Ref<Env> {
        let is_watched = || self.keeps_variables && self.heap.envs.contains(self.env);
        if self.variants.dynamic_scope || is_watched() { self.env } else { Ref::NONE }
    }

    /// Forgets ENV at `APPLY_CLO`, where it may be left over from an earlier step.
    #[inline]
    pub(crate) fn forget_call_env(&mut self) {
        if self.label == Label::ApplyClo && !self.variants.dynamic_scope {
            self.env = Ref::NONE;
        }
    }

    /// Whether the user's call `site` may push a `library-ctx` whose environment a watcher wants.
    /// A plan does not carry that environment, so it leaves such a call to `step()`.
    pub(crate) fn is_watched_library_call(&self, site: NodeId) -> bool {
        let call = &self.code[site];
        if !self.keeps_variables || call.library {
            return false;
        }
        let Kind::Variable(Address::Global(operator)) = self.code[call.first].kind else {
            return false;
        };
        match self.globals[operator].value {
            Value::Closure(closure) => {
                self.code.signature(self.heap.closures[closure].lambda).framed
            }
            Value::Primitive(primitive) => {
                let (definition, operands) =
                    (primitive.definition(), self.code.children(site).count() - 1);
                matches!(definition.body, Body::Calling(_) | Body::Delegating { .. })
                    && definition.pure_for(operands).is_none()
            }
            _ => false,
        }
    }

    /// Drops the spare environments, so that they never bring a run to its memory limit. It says
    /// whether there were any.
    pub(crate) fn release_variables(&mut self) -> bool {
        if !self.keeps_variables {
            return false;
        }
        let marks = self.mark(Marks::new(&self.heap, &self.code));
        let (variants, mut has_released) = (self.variants, false);
        for frame in self.ctx.frames.iter_mut().chain(self.heap.frozen_frames_mut(&marks)) {
            let needed = needed_env(*frame, &self.code, variants);
            has_released |= std::mem::replace(&mut frame.env, needed) != needed;
        }
        has_released
    }
}

fn needed_env(frame: Frame, code: &Code, variants: Variants) -> Ref<Env> {
    let is_needed = match frame.tag {
        Tag::Library | Tag::Return => variants.dynamic_scope,
        tag => variants.keeps_envs() || tag.needs_env(code, frame.hole),
    };
    if is_needed { frame.env } else { Ref::NONE }
}
