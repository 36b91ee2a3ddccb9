//! Scheme's procedures that are written in Rust. Each is one `primitive` step.
//!
//! To add one, write a function and add a line to the `DEFINITIONS` of the file for its subject.
//! A procedure that calls back into the program belongs in [`crate::library`] instead.

mod args;
mod arguments;
mod booleans;
mod boxes;
mod control;
mod datatypes;
mod definition;
mod errors;
mod eval;
mod extents;
mod format;
mod intrinsic;
mod layout;
mod lists;
mod numbers;
mod objects;
mod ports;
mod promises;
mod reading;
mod records;
mod reports;
mod scaffolding;
mod sequences;
mod system;
mod tables;
mod text;
mod unquote;
mod vectors;
mod writing;

use std::sync::LazyLock;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

pub use definition::{Arity, Body, Definition, Function, MANY, Transfer};
pub(crate) use intrinsic::{Intrinsic, Relation, Selectors};
pub(crate) use objects::{apply_object, parameter_value, pass_on};
pub use reports::Checks;

use crate::Machine;
use crate::stop::Outcome;
pub use crate::value::Primitive;
use crate::value::Value;

const SUBJECTS: &[&[Definition]] = &[
    arguments::DEFINITIONS,
    booleans::DEFINITIONS,
    boxes::DEFINITIONS,
    control::DEFINITIONS,
    datatypes::DEFINITIONS,
    errors::DEFINITIONS,
    eval::DEFINITIONS,
    extents::DEFINITIONS,
    format::DEFINITIONS,
    ports::DEFINITIONS,
    promises::DEFINITIONS,
    reading::DEFINITIONS,
    reports::DEFINITIONS,
    scaffolding::DEFINITIONS,
    system::DEFINITIONS,
    writing::DEFINITIONS,
    lists::building::DEFINITIONS,
    lists::pairs::DEFINITIONS,
    lists::pairs::COMPOSITIONS,
    lists::parts::DEFINITIONS,
    lists::searching::DEFINITIONS,
    numbers::arithmetic::DEFINITIONS,
    numbers::complex::DEFINITIONS,
    numbers::functions::DEFINITIONS,
    numbers::predicates::DEFINITIONS,
    numbers::random::DEFINITIONS,
    records::DEFINITIONS,
    tables::DEFINITIONS,
    text::characters::DEFINITIONS,
    text::characters::ORDER,
    text::characters::FOLDED_ORDER,
    text::regexps::DEFINITIONS,
    text::searching::DEFINITIONS,
    text::strings::DEFINITIONS,
    text::strings::ORDER,
    text::strings::FOLDED_ORDER,
    text::symbols::DEFINITIONS,
    vectors::DEFINITIONS,
];

static TABLE: LazyLock<IndexMap<&str, &Definition, FxBuildHasher>> = LazyLock::new(|| {
    SUBJECTS.iter().copied().flatten().map(|definition| (definition.name, definition)).collect()
});

impl Primitive {
    /// Its declaration.
    #[inline]
    pub fn definition(self) -> &'static Definition {
        TABLE[self.0 as usize]
    }

    pub(crate) fn apply(self, machine: &mut Machine, args: &[Value]) -> Outcome<()> {
        let definition = self.definition();
        let outcome = definition.arity.check(args.len()).and_then(|()| match definition.body {
            Body::Pure(function) | Body::Effect(function) => {
                function(machine, args).map(|result| machine.give(result))
            }
            Body::Delegating { direct, .. } if args.len() == definition.arity.least() => {
                direct(machine, args).map(|result| machine.give(result))
            }
            Body::Delegating { general, .. } => {
                delegate(machine, args, general);
                Ok(())
            }
            Body::Calling(transfer) | Body::Reflecting(transfer) | Body::Control(transfer) => {
                transfer(machine, args)
            }
            Body::Constant(_) => unreachable!("a constant is not made into a primitive"),
        });
        outcome.map_err(|stop| stop.blame(definition.name))
    }
}

/// Passes the call on to the library's procedure `general`.
fn delegate(machine: &mut Machine, args: &[Value], general: &str) {
    let procedure = machine.library_value(general);
    machine.call(procedure, args);
}

/// The value of a name that is defined in Rust.
pub fn lookup(name: &str) -> Option<Value> {
    let (index, _, definition) = TABLE.get_full(name)?;
    Some(match definition.body {
        Body::Constant(value) => value(),
        _ => Value::Primitive(Primitive(index as u64)),
    })
}

/// Every name that is defined in Rust, as often as it is defined.
pub fn names() -> impl Iterator<Item = &'static str> {
    SUBJECTS.iter().copied().flatten().map(|definition| definition.name)
}
