//! Interned symbols.

use cinq_syntax::datum::Name;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A symbol. Its number depends on the order of interning, so it must never reach any output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub(crate) u64);

/// Every symbol that a machine has met. They are counted as memory but never collected.
#[derive(Clone, Default)]
pub struct Symbols {
    names: IndexSet<Name, FxBuildHasher>,
    bytes: usize,
}

impl Symbols {
    pub(crate) fn intern(&mut self, name: &str) -> Symbol {
        let index = self.names.get_index_of(name).unwrap_or_else(|| {
            self.bytes += name.len() + 64;
            self.names.insert_full(name.into()).0
        });
        Symbol(index as u64)
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &Name {
        &self.names[symbol.0 as usize]
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }
}
