//! Identifiers that a macro inserted, which remember where the macro was defined.

use std::sync::Arc;

use crate::core::Namespace;
use crate::datum::{Datum, Name};

/// A fresh identifier that means what its original meant at the macro's definition, unless the
/// expansion binds it.
pub struct Alias {
    /// The spelling of the symbol at the end of the chain of originals.
    pub(crate) name: Name,
    /// Tells it from every other alias in the same form or macro.
    pub(crate) stamp: u64,
    /// The original, if that is itself an alias.
    pub(crate) original: Option<Arc<Alias>>,
    /// The length of the chain of originals.
    pub(crate) generation: usize,
    /// How many local scopes were open at the macro's definition.
    pub(crate) level: usize,
    /// Where the symbol is looked up if no local scope binds it.
    pub(crate) namespace: Namespace,
}

impl Alias {
    /// An alias for what `name` means at the top level of `namespace`.
    pub(crate) fn global(name: Name, stamp: u64, namespace: Namespace) -> Datum {
        let alias = Alias { name, stamp, original: None, generation: 0, level: 0, namespace };
        Datum::Alias(Arc::new(alias))
    }

    /// Its spelling.
    pub fn name(&self) -> &Name {
        &self.name
    }
}

impl Drop for Alias {
    /// Uses a loop, since macros that define macros make chains of any length.
    fn drop(&mut self) {
        let mut next = self.original.take();
        while let Some(mut alias) = next.and_then(Arc::into_inner) {
            next = alias.original.take();
        }
    }
}
