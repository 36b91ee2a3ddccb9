//! The part of the library that is written in Scheme: every procedure that calls back into the
//! program, so that its pending work is in CTX.
//!
//! A definition starts with `(define (` at the start of a line and runs to the next blank line.
//! It is expanded when a program first mentions it, which keeps start-up short and takes no step.
//! Snapshots refer to these names, the private `%` ones too, so none is ever removed.

mod order;
mod preludes;

use std::sync::LazyLock;

use cinq_syntax::core::{Form, Kind};
use cinq_syntax::dialect::{self, Definition, Prelude};
use cinq_syntax::error::SyntaxError;
use cinq_syntax::expander;
use cinq_syntax::reader;
use cinq_syntax::source::Source;
use rustc_hash::FxHashMap;

use crate::code::Origin;
use crate::code::globals::LIBRARY;
use crate::heap::Ref;
use crate::value::Value;
use crate::{Machine, primitives};
pub use order::order;

const FILES: &[&str] = &[
    include_str!("arranging.scm"),
    include_str!("checks.scm"),
    include_str!("control.scm"),
    include_str!("exceptions.scm"),
    include_str!("folding.scm"),
    include_str!("mapping.scm"),
    include_str!("mit.scm"),
    include_str!("mutable-lists.scm"),
    include_str!("ports.scm"),
    include_str!("procedures.scm"),
    include_str!("searching.scm"),
    include_str!("sets.scm"),
    include_str!("sorting.scm"),
    include_str!("streams.scm"),
    include_str!("tables.scm"),
];

/// The procedures that push no `library-ctx`, because they end in a tail call to the program.
const END_IN_TAIL_CALL: &[&str] = &[
    "call-with-escape-continuation",
    "call-with-values",
    "call/ec",
    "%guard",
    "%rewind",
    "%signal",
    "%with-handlers",
];

static INDEX: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| definitions().collect());

/// Each name with the text of its definition.
fn definitions() -> impl Iterator<Item = (&'static str, &'static str)> {
    const OPENING: &str = "\n(define (";
    FILES.iter().flat_map(|file| {
        file.match_indices(OPENING).filter_map(|(start, _)| {
            let name = file[start + OPENING.len()..].split([' ', ')', '\n']).next()?;
            Some((name, file[start + 1..].split("\n\n").next()?))
        })
    })
}

/// Every name of the library, in Rust or in Scheme, as often as it is defined.
pub fn names() -> impl Iterator<Item = &'static str> {
    let own = Prelude::all().flat_map(Prelude::definitions).filter(|own| own.is_value());
    common_names().chain(own.map(|definition| &*definition.name))
}

/// Those of the names that no prelude defines in Scheme.
pub fn common_names() -> impl Iterator<Item = &'static str> {
    primitives::names().chain(definitions().map(|(name, _)| name))
}

/// The name under which the library defines `name`: `racket:NAME`, which older snapshots hold,
/// falls back to `NAME`.
pub fn defining_name(name: &str) -> Option<&str> {
    let defined = |name: &&str| {
        primitives::lookup(name).is_some()
            || INDEX.contains_key(name)
            || dialect::definition(name).is_some_and(Definition::is_value)
    };
    Some(name).filter(defined).or(name.strip_prefix("racket:").filter(defined))
}

pub(crate) fn ends_in_tail_call(name: &str) -> bool {
    END_IN_TAIL_CALL.contains(&name)
        || dialect::definition(name).is_some_and(|own| own.ends_in_tail_call)
}

fn expand(name: &str) -> Result<Form, SyntaxError> {
    if let Some(definition) = dialect::definition(name) {
        return expander::expand_definition(definition);
    }
    let program = reader::read_program(&Source::new("<library>", INDEX[name]), false)?;
    expander::expand_library_procedure(&program.forms[0].syntax)
}

impl Machine {
    /// The library's value of `name`, or [`Value::Unassigned`] if it has none.
    pub fn library_value(&mut self, name: &str) -> Value {
        let id = self.globals.library_slot(name);
        self.resolve_defaults();
        self.globals[id].value
    }

    /// Gives each global that code has newly mentioned the library value that it starts with.
    pub(crate) fn resolve_defaults(&mut self) {
        while let Some(id) = self.globals.unresolved.pop() {
            let default = self.globals[id].global.default.clone();
            let Some(name) = default.as_deref().and_then(defining_name) else { continue };
            let value = self.without_work(|m| m.defined_value(name));
            if self.globals[id].value != value {
                self.globals.slot_mut(id).value = value;
            }
        }
    }

    /// The one value of a defining name.
    fn defined_value(&mut self, name: &str) -> Value {
        if let Some(primitive) = primitives::lookup(name) {
            return primitive;
        }
        let id = self.globals.library_slot(name);
        if self.globals[id].value == Value::Unassigned {
            let form = expand(name).unwrap_or_else(|error| panic!("{name}: {}", error.message));
            let value = match form.exprs[form.root].kind {
                Kind::Lambda(_) => {
                    let linked = self.link_nodes(&form, Origin::Library, &[]);
                    self.heap.close(linked.expect("the library links").root, Ref::NONE)
                }
                _ => self.library_constant(&form, form.root),
            };
            self.globals.slot_mut(id).value = value;
        }
        debug_assert_eq!(self.globals[id].global.namespace, LIBRARY);
        self.globals[id].value
    }
}
