//! Local bindings, and what an identifier denotes.
//!
//! An *alias* is an identifier that a macro inserted, and it must mean what it meant where the
//! macro was defined. A local macro is used only inside the scopes that were open at its
//! definition. So an alias need only record how many scopes were open there.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::context::Context;
use super::keywords::Keyword;
use super::rules::Macro;
use crate::core::{Binder, Global, Namespace, Variable};
use crate::datum::{Datum, Name, Syntax};
use crate::dialect::bare_name;

/// What an identifier refers to.
#[derive(Clone)]
pub(super) enum Denotation {
    Local(Place),
    Global(Global),
    Library(Name),
    Keyword(&'static Keyword),
    Macro(Arc<Macro>),
}

/// A local variable: its frame, counted from the outermost, and its position there.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Place {
    pub frame: u32,
    pub index: u32,
}

/// Identifiers have equal keys when a binding of one captures the other.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Symbol(Name),
    Alias(u64),
}

impl Key {
    pub fn of(identifier: &Syntax) -> Option<Key> {
        match &identifier.datum {
            Datum::Symbol(name) => Some(Key::Symbol(name.clone())),
            Datum::Alias(alias) => Some(Key::Alias(alias.stamp)),
            _ => None,
        }
    }
}

impl Denotation {
    /// Whether a macro's literal that denotes this matches an identifier that denotes `other`.
    pub fn same_as(&self, other: &Denotation) -> bool {
        match (self, other) {
            (Denotation::Local(a), Denotation::Local(b)) => a == b,
            (Denotation::Keyword(a), Denotation::Keyword(b)) => a.name == b.name,
            (Denotation::Macro(a), Denotation::Macro(b)) => Arc::ptr_eq(a, b),
            // A literal is usually unbound, and then matches its spelling in any namespace.
            _ => self.free_name().is_some_and(|name| Some(name) == other.free_name()),
        }
    }

    fn free_name(&self) -> Option<&str> {
        match self {
            Denotation::Global(global) => {
                Some(bare_name(global.default.as_ref().unwrap_or(&global.name)))
            }
            Denotation::Library(name) => Some(bare_name(name)),
            _ => None,
        }
    }
}

/// The scopes that are open. Most make a frame at run time, but one that binds only macros does not.
#[derive(Default)]
pub(super) struct Scopes {
    /// The level and denotation of each binding of an identifier, innermost last.
    bindings: FxHashMap<Key, Vec<(usize, Denotation)>>,
    /// What each scope binds, and the number of frames outside it.
    open: Vec<(Vec<Key>, u32)>,
    frames: u32,
}

impl Scopes {
    /// The number of open scopes.
    pub fn level(&self) -> usize {
        self.open.len()
    }

    /// Opens a scope that has no frame yet.
    pub fn open(&mut self) {
        self.open.push((Vec::new(), self.frames));
    }

    /// The place that the next frame's variable `index` will have.
    pub fn next_place(&self, index: usize) -> Place {
        Place { frame: self.frames, index: index as u32 }
    }

    /// Gives the innermost scope its frame.
    pub fn add_frame(&mut self) {
        self.frames += 1;
    }

    /// Opens a frame that no identifier reaches, and gives the place of its first variable.
    pub fn open_hidden(&mut self) -> Place {
        let place = self.next_place(0);
        self.open();
        self.add_frame();
        place
    }

    /// Opens a frame of a running program again.
    pub fn reenter(&mut self, binders: &[Binder]) {
        self.open();
        for (index, binder) in binders.iter().enumerate().filter(|(_, binder)| !binder.hidden) {
            self.bind(Key::Symbol(binder.name.clone()), Denotation::Local(self.next_place(index)));
        }
        self.add_frame();
    }

    /// Binds `key` in the innermost scope, and says whether it was new there.
    pub fn bind(&mut self, key: Key, denotation: Denotation) -> bool {
        let level = self.level();
        let bindings = self.bindings.entry(key.clone()).or_default();
        let replaced = bindings.pop_if(|binding| binding.0 == level).is_some();
        bindings.push((level, denotation));
        if let (false, Some((keys, _))) = (replaced, self.open.last_mut()) {
            keys.push(key);
        }
        !replaced
    }

    /// Closes the innermost scope.
    pub fn close(&mut self) {
        let Some((keys, frames)) = self.open.pop() else { return };
        self.frames = frames;
        for key in keys {
            self.bindings.get_mut(&key).and_then(Vec::pop);
        }
    }

    /// How the innermost frame reaches `place`.
    pub fn address(&self, place: Place) -> Variable {
        Variable::Local { depth: self.frames - 1 - place.frame, index: place.index }
    }

    fn find(&self, key: &Key, level: usize) -> Option<Denotation> {
        let bindings = self.bindings.get(key).filter(|_| level > 0)?;
        let visible = bindings.partition_point(|binding| binding.0 <= level);
        bindings[..visible].last().map(|binding| binding.1.clone())
    }
}

impl Context<'_> {
    /// What `syntax` denotes here, if it is an identifier.
    pub fn resolve(&self, syntax: &Syntax) -> Option<Denotation> {
        self.resolve_at(syntax, self.scopes.level(), self.namespace)
    }

    /// What `syntax` denotes within the outermost `level` scopes and `namespace`.
    pub fn resolve_at(
        &self,
        syntax: &Syntax,
        mut level: usize,
        mut namespace: Namespace,
    ) -> Option<Denotation> {
        let name = syntax.name()?;
        let mut next = if let Datum::Alias(alias) = &syntax.datum { Some(alias) } else { None };
        while let Some(alias) = next {
            if let Some(found) = self.scopes.find(&Key::Alias(alias.stamp), level) {
                return Some(found);
            }
            (level, namespace) = (level.min(alias.level), alias.namespace);
            next = alias.original.as_ref();
        }
        let local = self.scopes.find(&Key::Symbol(name.clone()), level);
        Some(local.unwrap_or_else(|| self.expander.denotation(namespace, name)))
    }

    /// Whether `syntax` denotes the built-in keyword `name`.
    pub fn is_keyword(&self, syntax: &Syntax, name: &str) -> bool {
        matches!(self.resolve(syntax), Some(Denotation::Keyword(keyword)) if keyword.name == name)
    }

    /// The built-in keyword that `form` starts with.
    pub fn head_keyword(&self, form: &Syntax) -> Option<&'static Keyword> {
        match self.resolve(form.items_and_tail().0.first()?)? {
            Denotation::Keyword(keyword) => Some(keyword),
            _ => None,
        }
    }
}
