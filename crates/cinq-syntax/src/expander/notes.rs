//! What one top-level form tells later ones, such as the variants of a datatype.
//!
//! A note is kept as a macro whose name has a space in it, so it is undone, weighed and saved like
//! any other. A snapshot keeps no places for macros, so a note's spans must never be used.

use std::sync::Arc;

use super::context::{Context, built_in};
use super::namespace::Meaning;
use super::rules::Macro;
use super::scope::Denotation;
use crate::core::Namespace;
use crate::datum::{Datum, Name, Syntax};

fn key(subject: &str, topic: &str) -> Name {
    format!("{subject} {topic}").into()
}

impl Context<'_> {
    /// Notes `datum` as what is known of `subject` under `topic`.
    pub fn note(&mut self, namespace: Namespace, subject: &str, topic: &str, datum: &Syntax) {
        let (span, summary) = (&datum.span, datum.summary());
        if summary.opaques || summary.labels {
            return;
        }
        let plain = datum.map_atoms(
            |compound| compound.summary().aliases,
            |atom| atom.name().map_or(atom.datum.clone(), |name| Datum::Symbol(name.clone())),
        );
        let list = |items: &[Syntax]| Syntax::list(items.to_vec(), span);
        let word = |name: &str| Syntax::new(Datum::Symbol(name.into()), span);
        let rule = list(&[list(&[word("%note")]), plain]);
        let rules = list(&[built_in("syntax-rules", span), word("%ellipsis"), list(&[]), rule]);
        if let Ok(rules) = Macro::compile(&rules, 0, namespace, &|_| false) {
            self.bind_global(namespace, &key(subject, topic), Meaning::Macro(Arc::new(rules)));
        }
    }

    /// The datum that was last noted so.
    pub fn noted(&self, namespace: Namespace, subject: &str, topic: &str) -> Option<Syntax> {
        let bindings = &self.expander.space(namespace)?.bindings;
        let Meaning::Macro(rules) = bindings.get(&key(subject, topic))? else { return None };
        rules.specification.as_list()?.last()?.as_list()?.last().cloned()
    }

    /// The note on the top-level variable that `identifier` names, whichever module defines it.
    pub fn noted_of(&self, identifier: &Syntax, topic: &str) -> Option<Syntax> {
        let Denotation::Global(global) = self.resolve(identifier)? else { return None };
        self.noted(global.namespace, &global.name, topic)
    }

    /// A number that was noted for the current namespace as a whole.
    pub fn noted_number(&self, topic: &str) -> Option<usize> {
        self.noted(self.namespace, "module", topic)?.to_string().parse().ok()
    }
}
