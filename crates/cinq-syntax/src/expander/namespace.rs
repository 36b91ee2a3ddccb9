//! What top-level names mean.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Expander;
use super::keywords::{self, Keyword, Reach};
use super::library::standard::{self, StandardLibrary};
use super::rules::Macro;
use super::scope::Denotation;
use crate::core::{Global, Namespace};
use crate::datum::Name;
use crate::dialect::{Dialect, Prelude};

/// Where the names in built-in macros and procedures are looked up. Programs cannot change it.
pub(super) const BUILT_IN: Namespace = Namespace(u32::MAX);

/// Roughly the memory of one name and its meaning, of one datum of a macro, and of a namespace.
pub(super) const BINDING_BYTES: usize = 128;
const MACRO_DATUM_BYTES: usize = 160;
const SPACE_BYTES: usize = 1024;

/// What a top-level name stands for.
#[derive(Clone)]
pub(super) enum Meaning {
    Keyword(&'static Keyword),
    Macro(Arc<Macro>),
    /// A variable of the importer's own, which starts with this library name's value.
    BuiltIn(Name),
    /// The variable that a namespace defines under this name.
    Variable(Namespace, Name),
}

/// The names that a library or module offers.
pub(super) type Exports = BTreeMap<Name, Meaning>;

/// One namespace. An ordinary definition leaves no trace here, so `eval` accumulates nothing.
#[derive(Clone)]
pub(super) struct Space {
    pub dialect: Dialect,
    pub view: View,
    pub bindings: FxHashMap<Name, Meaning>,
}

/// The built-in names that show through where a namespace has no binding.
#[derive(Clone, Default)]
pub(super) struct View {
    pub everything: bool,
    /// The libraries imported whole.
    pub libraries: Vec<&'static StandardLibrary>,
    /// The preludes that were required whole, latest first.
    pub preludes: Vec<Prelude>,
    /// The prefixes under which Racket's names were required.
    pub prefixes: Vec<Name>,
}

impl Meaning {
    /// The keyword or library variable that is built in as `name`.
    pub fn built_in(name: &str) -> Meaning {
        keywords::named(name).map_or_else(|| Meaning::BuiltIn(name.into()), Meaning::Keyword)
    }

    /// What `name` means to a file without imports.
    pub fn by_default(name: &Name, dialect: Dialect) -> Option<Meaning> {
        match keywords::named(name) {
            _ if name.starts_with('%') || name.contains("::") => None,
            _ if let Some(own) = Meaning::in_preludes(name, dialect.preludes()) => Some(own),
            Some(keyword) if keyword.reach == Reach::Imported => None,
            Some(keyword) => Some(Meaning::Keyword(keyword)),
            None => Some(Meaning::BuiltIn(name.clone())),
        }
    }

    /// What the first of `preludes` that offers `name` means by it.
    pub fn in_preludes(name: &str, preludes: impl IntoIterator<Item = Prelude>) -> Option<Meaning> {
        let found = preludes.into_iter().find_map(|prelude| prelude.library_name(name));
        found.filter(|_| !name.starts_with('%')).map(Meaning::built_in)
    }

    /// Roughly the memory that it takes to bind it in `namespace`. An imported macro is shared.
    pub fn bytes_in(&self, namespace: Namespace) -> usize {
        match self {
            Meaning::Macro(rules) if rules.namespace == namespace => {
                BINDING_BYTES + rules.specification.summary().size as usize * MACRO_DATUM_BYTES
            }
            _ => BINDING_BYTES,
        }
    }

    pub fn is_syntax(&self) -> bool {
        matches!(self, Meaning::Keyword(_) | Meaning::Macro(_))
    }
}

impl Space {
    /// A namespace that sees the whole library.
    pub fn open(dialect: Dialect) -> Space {
        let view = View { everything: true, ..View::default() };
        Space { dialect, view, bindings: FxHashMap::default() }
    }

    /// A namespace that sees only what it imports.
    pub fn closed() -> Space {
        Space { view: View::default(), ..Space::open(Dialect::PLAIN) }
    }

    /// A namespace with the names of R5RS, or only its keywords.
    pub fn report(syntax_only: bool) -> Space {
        let mut space = Space::closed();
        let report = standard::named("(scheme r5rs)");
        if syntax_only {
            let exports = report.into_iter().flat_map(StandardLibrary::exports);
            space.bindings.extend(exports.filter(|(_, meaning)| meaning.is_syntax()));
        } else {
            space.view.libraries.extend(report);
        }
        space
    }

    /// What `name` means here, unless it is a plain variable of this namespace with no default.
    pub fn meaning(&self, name: &Name) -> Option<Meaning> {
        self.bindings.get(name).cloned().or_else(|| self.shown(name))
    }

    /// The names that its preludes offer, in no order that may be shown.
    pub fn prelude_names(&self) -> impl Iterator<Item = Name> {
        let own = self.dialect.preludes().filter(|_| self.view.everything);
        own.chain(self.view.preludes.iter().copied()).flat_map(Prelude::public_names).cloned()
    }

    fn shown(&self, name: &Name) -> Option<Meaning> {
        let View { everything, libraries, preludes, prefixes } = &self.view;
        if let Some(required) = Meaning::in_preludes(name, preludes.iter().copied()) {
            return Some(required);
        }
        if libraries.iter().any(|library| library.has(name)) {
            return Some(Meaning::built_in(name));
        }
        if let Some(bare) = prefixes.iter().find_map(|prefix| name.strip_prefix(&**prefix)) {
            return Meaning::by_default(&bare.into(), Dialect::of_required_libraries());
        }
        if *everything {
            return Meaning::by_default(name, self.dialect);
        }
        keywords::named(name).filter(|keyword| keyword.reach == Reach::Always).map(Meaning::Keyword)
    }
}

impl Expander {
    pub(super) fn space(&self, namespace: Namespace) -> Option<&Space> {
        self.spaces.get(namespace.0 as usize)
    }

    pub(super) fn add_space(&mut self, space: Space) -> Namespace {
        self.bytes += SPACE_BYTES;
        self.spaces.push(space);
        Namespace(self.spaces.len() as u32 - 1)
    }

    pub(super) fn denotation(&self, namespace: Namespace, name: &Name) -> Denotation {
        let Some(space) = self.space(namespace) else {
            let name = Prelude::of_namespace(namespace).map_or(&**name, |own| own.resolve(name));
            let keyword = keywords::named(name);
            return keyword.map_or_else(|| Denotation::Library(name.into()), Denotation::Keyword);
        };
        let own = |default| Denotation::Global(Global { namespace, name: name.clone(), default });
        match space.meaning(name) {
            Some(Meaning::Keyword(keyword)) => Denotation::Keyword(keyword),
            Some(Meaning::Macro(rules)) => Denotation::Macro(rules),
            Some(Meaning::Variable(owner, name)) => Denotation::Global(self.global(owner, &name)),
            Some(Meaning::BuiltIn(default)) => own(Some(default)),
            None => own(None),
        }
    }

    /// The variable that `namespace` itself has under `name`.
    pub(super) fn global(&self, namespace: Namespace, name: &Name) -> Global {
        let default = self.space(namespace).and_then(|space| match space.meaning(name)? {
            Meaning::BuiltIn(default) => Some(default),
            _ => None,
        });
        Global { namespace, name: name.clone(), default }
    }
}
