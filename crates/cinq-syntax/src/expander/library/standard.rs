//! The built-in libraries, whose exports `standard.txt` lists.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashSet;

use crate::datum::Name;
use crate::expander::keywords;
use crate::expander::namespace::Meaning;

pub(in crate::expander) struct StandardLibrary {
    pub name: &'static str,
    listing: &'static str,
    index: OnceLock<FxHashSet<&'static str>>,
}

static LIBRARIES: LazyLock<Vec<StandardLibrary>> = LazyLock::new(|| {
    let mut rest = include_str!("standard.txt");
    let mut libraries = Vec::new();
    while let Some(close) = rest.find(')') {
        let (name, after) = rest.split_at(close + 1);
        let (listing, next) = after.split_at(after.find('(').unwrap_or(after.len()));
        libraries.push(StandardLibrary { name, listing, index: OnceLock::new() });
        rest = next;
    }
    libraries
});

impl StandardLibrary {
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.listing.split_ascii_whitespace()
    }

    pub fn has(&self, name: &str) -> bool {
        self.index.get_or_init(|| self.names().collect()).contains(name)
    }

    pub fn exports(&self) -> impl Iterator<Item = (Name, Meaning)> {
        self.names().map(|name| (name.into(), Meaning::built_in(name)))
    }
}

pub(in crate::expander) fn named(name: &str) -> Option<&'static StandardLibrary> {
    LIBRARIES.iter().find(|library| library.name == name)
}

/// Each built-in library's name, such as `(scheme char)`, and the procedures that it exports.
pub fn standard_libraries() -> Vec<(&'static str, Vec<&'static str>)> {
    let is_procedure = |name: &&str| keywords::named(name).is_none();
    let entry =
        |library: &StandardLibrary| (library.name, library.names().filter(is_procedure).collect());
    LIBRARIES.iter().map(entry).collect()
}

/// The first built-in library that exports `name`.
pub fn library_of(name: &str) -> Option<&'static str> {
    LIBRARIES.iter().find(|library| library.has(name)).map(|library| library.name)
}
