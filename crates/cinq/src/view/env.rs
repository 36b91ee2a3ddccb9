//! Environments.

use cinq_machine::heap::{self, Ref};
use cinq_syntax::core::Namespace;
use rustc_hash::FxHashSet;

use crate::{Expr, Machine, Value};

/// One frame of an environment, or the global environment that they all end in.
#[derive(Clone, Copy)]
pub struct Env<'m> {
    pub(crate) machine: &'m Machine,
    pub(crate) env: Ref<heap::Env>,
}

impl<'m> Env<'m> {
    /// The enclosing environment, unless this is the global one.
    pub fn parent(&self) -> Option<Env<'m>> {
        self.frame().map(|frame| Env { env: frame.parent, ..*self })
    }

    /// This environment and those around it, innermost first. The last is the global one.
    pub fn chain(self) -> impl Iterator<Item = Env<'m>> {
        std::iter::successors(Some(self), Env::parent)
    }

    /// The `lambda`, `let`, `letrec` or `try` that made this frame.
    pub fn made_by(&self) -> Option<Expr<'m>> {
        self.frame().map(|frame| self.machine.expr(frame.scope))
    }

    /// Whether a macro or a derived form made this frame for its own temporaries alone.
    pub fn is_hidden(&self) -> bool {
        let binders = self.frame().map(|frame| &self.machine.core.code.detail(frame.scope).binders);
        binders.is_some_and(|all| !all.is_empty() && all.iter().all(|binder| binder.hidden))
    }

    /// The names bound here with their values, without the temporaries of macros. For the global
    /// environment, what the program has defined, by name.
    pub fn bindings(&self) -> Vec<(&'m str, Value<'m>)> {
        let (machine, core) = (self.machine, &self.machine.core);
        if let Some(frame) = self.frame() {
            let bound = core.code.detail(frame.scope).binders.iter().zip(frame.slots.iter());
            let named = bound.filter(|(binder, _)| !binder.hidden);
            return named.map(|(binder, value)| (&*binder.name, machine.view(value))).collect();
        }
        let slots = core.globals.iter().map(|(_, slot)| slot);
        let own = slots.filter(|slot| slot.defined && slot.global.namespace == Namespace::PROGRAM);
        let mut bindings: Vec<_> =
            own.map(|slot| (&*slot.global.name, machine.view(slot.value))).collect();
        bindings.sort_by_key(|&(name, _)| name);
        bindings
    }

    /// The variables that can be named here, apart from the global ones, innermost first.
    pub fn locals(&self) -> Vec<(&'m str, Value<'m>)> {
        let mut seen = FxHashSet::default();
        let frames = self.chain().take_while(|env| env.frame().is_some());
        frames.flat_map(|env| env.bindings()).filter(|&(name, _)| seen.insert(name)).collect()
    }

    fn frame(&self) -> Option<&'m heap::Env> {
        self.env.get().map(|env| &self.machine.core.heap.envs[env])
    }
}
