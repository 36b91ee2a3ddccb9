//! Variables: putting values in their places, and renaming a binder that would capture a name.

use std::borrow::Cow;

use cinq_machine::code::globals::LIBRARY;
use cinq_machine::code::{Address, Code, Kind, NodeId};
use cinq_machine::heap::{Env, Ref};
use cinq_machine::print::cut;
use cinq_machine::value::Value;
use cinq_syntax::datum::Name;
use cinq_syntax::language::Language;
use rustc_hash::FxHashMap;

use super::Printer;
use crate::trace::process::names::Meaning;
use crate::trace::process::source::{Written, is_assigned, span, written};

/// A binding form, and the position of one of its binders.
pub(super) type Binder = (NodeId, u32);

/// A place in some code that is being written.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub node: NodeId,
    /// The innermost binding form that is not being written. `env` is its frame.
    pub outside: NodeId,
    pub env: Ref<Env>,
}

impl Site {
    /// The binding forms that are being written around it, innermost first.
    pub fn scopes(self, code: &Code) -> impl Iterator<Item = NodeId> {
        let around = |&node: &NodeId| code.detail(node).scope.get();
        std::iter::successors(around(&self.node), around).take_while(move |&at| at != self.outside)
    }
}

/// The user's binders of one name are renamed together, so that it can be done in their text.
/// A binder that a macro added is renamed alone.
type Group = (Name, Option<Binder>);

/// The binders that have a number after their names.
#[derive(Default)]
pub(super) struct Renamings {
    numbers: FxHashMap<Group, u32>,
    /// The first binder that has captured a name in this attempt.
    capturer: Option<Group>,
    /// The user's binders that hide one of the same name from a local macro's template.
    singled_out: Vec<Binder>,
}

impl Renamings {
    /// Gives the binder that captured a name a new one. Says whether there was such a binder.
    pub fn settle(&mut self) -> bool {
        self.capturer.take().map(|group| *self.numbers.entry(group).or_default() += 1).is_some()
    }

    /// The new name for the user's binders of `name`.
    pub fn of(&self, name: &str) -> Option<String> {
        self.numbers.get(&(name.into(), None)).map(|number| format!("{name}.{number}"))
    }

    pub fn is_empty(&self) -> bool {
        self.numbers.keys().all(|(_, alone)| alone.is_some())
    }
}

impl<'a> Printer<'a> {
    pub(super) fn move_to(&mut self, node: NodeId) {
        if let Some(site) = self.sites.last_mut() {
            site.node = node;
        }
    }

    pub(super) fn variable(&mut self, node: NodeId, address: Address) {
        let Some((binder, env)) = self.free_variable(node, address) else {
            return self.variable_name(node, address);
        };
        let (form, index) = binder;
        let value = self.core.heap.envs[env].slots.get(index as usize);
        let is_hidden = self.code.detail(form).binders[index as usize].hidden;
        self.text.is_opaque |= is_hidden && matches!(written(self.core, form), Written::Library(_));
        if value == Value::Unassigned || is_assigned(self.code, form, index) {
            self.variable_name(node, address);
        } else if !self.recursive_mention(value, binder) {
            self.value(value);
        }
    }

    /// Writes the name of the variable that `node` mentions, assigns or defines.
    pub(super) fn variable_name(&mut self, node: NodeId, address: Address) {
        self.move_to(node);
        let text = span(self.code, node).text();
        let is_mention = matches!(self.code[node].kind, Kind::Variable(_));
        match address {
            Address::Global(id) if self.core.globals[id].global.namespace == LIBRARY => {
                match self.library_name(self.core.globals[id].value) {
                    Some(name) => self.free_name(name),
                    None => {
                        self.text.is_opaque = true;
                        self.push("…");
                    }
                }
            }
            // An import may have given it another name.
            Address::Global(_) if is_mention && !text.starts_with(['(', '[', '|']) => {
                self.check_capture(text, None);
                self.push(text);
            }
            Address::Global(id) => self.free_name(&self.core.globals[id].global.name),
            Address::Local { .. } if self.core.language() == Language::Nameless => self.push(text),
            Address::Local { depth, index } => {
                let Some(form) = self.code.binding_form(node, depth) else { return };
                let name = &self.code.detail(form).binders[index as usize].name;
                if self.is_bound_in_text(node, form) {
                    let name = self.binder_name((form, index));
                    self.check_capture(&name, Some((form, index)));
                    return self.symbol(&name);
                }
                let Some((_, env)) = self.free_variable(node, address) else {
                    self.caveat(|| "under dynamic scope a variable keeps its name".into());
                    return self.symbol(name);
                };
                if is_assigned(self.code, form, index) {
                    self.caveat(|| format!("{} changes by assignment", cut(name.to_string(), 32)));
                }
                self.local_name(Meaning::Variable(env, index), name);
            }
        }
    }

    /// The binder and the frame of a local variable that the text does not bind. Under dynamic
    /// scope they are not known until the variable is evaluated.
    fn free_variable(&self, node: NodeId, address: Address) -> Option<(Binder, Ref<Env>)> {
        let Address::Local { depth, index } = address else { return None };
        let form = self.code.binding_form(node, depth)?;
        if self.core.variants().dynamic_scope || self.is_bound_in_text(node, form) {
            return None;
        }
        let envs = &self.core.heap.envs;
        let mut frames =
            std::iter::successors(self.sites.last()?.env.get(), |&env| envs[env].parent.get());
        Some(((form, index), frames.find(|&env| envs[env].scope == form)?))
    }

    pub(super) fn is_bound_in_text(&self, node: NodeId, form: NodeId) -> bool {
        let site = self.sites.last().map(|&site| Site { node, ..site });
        site.is_some_and(|site| site.scopes(self.code).any(|scope| scope == form))
    }

    /// Writes a name that must mean what it means outside the line.
    pub(super) fn free_name(&mut self, name: &str) {
        self.check_capture(name, None);
        self.symbol(name);
    }

    pub(super) fn local_name(&mut self, meaning: Meaning, written: &str) {
        let local = self.names.local(self.core, meaning, written);
        self.free_name(&local.name);
        self.text.locals.push(local);
    }

    /// Writes a name where it is bound.
    pub(super) fn binder(&mut self, (form, index): Binder) {
        let name = self.binder_name((form, index));
        let is_hidden = self.code.detail(form).binders[index as usize].hidden;
        let mut others = (0..self.code.detail(form).binders.len() as u32).filter(|&at| at != index);
        if is_hidden && !self.is_full() && others.any(|at| self.binder_name((form, at)) == name) {
            self.renamings.capturer = Some(self.group((form, index)));
        }
        self.symbol(&name);
    }

    /// Notes any binder of `name` that stands between this place and the name's `own` binder.
    fn check_capture(&mut self, name: &str, own: Option<Binder>) {
        let code = self.code;
        let forms = self.sites.iter().rev().flat_map(|site| site.scopes(code));
        let between = forms.take_while(|&form| own.is_none_or(|own| own.0 != form));
        let capturer = between
            .flat_map(|form| (0..code.detail(form).binders.len() as u32).map(move |at| (form, at)))
            .find(|&binder| self.binder_name(binder) == name);
        if let Some(capturer) = capturer.filter(|_| self.renamings.capturer.is_none()) {
            if own.is_some_and(|own| self.group(own) == self.group(capturer)) {
                self.renamings.singled_out.push(capturer);
            }
            self.renamings.capturer = Some(self.group(capturer));
        }
    }

    fn binder_name(&self, binder: Binder) -> Cow<'a, str> {
        let name = &self.code.detail(binder.0).binders[binder.1 as usize].name;
        let numbers = &self.renamings.numbers;
        match (!numbers.is_empty()).then(|| numbers.get(&self.group(binder))).flatten() {
            Some(number) => format!("{name}.{number}").into(),
            None => Cow::Borrowed(name),
        }
    }

    fn group(&self, binder: Binder) -> Group {
        let written = &self.code.detail(binder.0).binders[binder.1 as usize];
        let is_alone = written.hidden || self.renamings.singled_out.contains(&binder);
        (written.name.clone(), is_alone.then_some(binder))
    }
}
