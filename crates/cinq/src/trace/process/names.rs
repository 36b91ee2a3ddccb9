//! The names of local procedures and variables. Two that would share one get `step` and `step.1`.

use std::sync::Arc;

use cinq_machine::Machine;
use cinq_machine::code::NodeId;
use cinq_machine::heap::{Env, Ref};
use cinq_machine::value::Value;
use cinq_syntax::core::Namespace;
use cinq_syntax::expander::Head;

/// The procedures that a line may use to write a value, though the program never mentions them.
const CONSTRUCTORS: &[&str] = &["list", "cons", "vector", "box", "mcons", "values"];

/// What a local name stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    /// A `lambda` with its environment.
    Procedure(NodeId, Ref<Env>),
    /// A slot that is assigned, or has no value yet.
    Variable(Ref<Env>, u32),
}

pub(super) struct Local {
    pub meaning: Meaning,
    pub name: String,
}

/// The local names that are taken. Text that mentions one holds its `Arc`.
#[derive(Default)]
pub(super) struct Names {
    locals: Vec<Arc<Local>>,
}

impl Names {
    /// The name of `meaning`, which the program wrote as `written`.
    pub fn local(&mut self, core: &Machine, meaning: Meaning, written: &str) -> Arc<Local> {
        if let Some(known) = self.locals.iter().find(|local| local.meaning == meaning) {
            return known.clone();
        }
        let is_taken = |name: &str| {
            self.locals.iter().any(|local| local.name == name) || is_global(core, name)
        };
        let (mut name, mut number) = (written.to_owned(), 0);
        while is_taken(&name) {
            number += 1;
            name = format!("{written}.{number}");
        }
        let local = Arc::new(Local { meaning, name });
        self.locals.push(local.clone());
        local
    }

    pub fn has(&self, meaning: Meaning) -> bool {
        self.locals.iter().any(|local| local.meaning == meaning)
    }

    /// Frees the names that no text mentions any more.
    pub fn release(&mut self) {
        self.locals.retain(|local| Arc::strong_count(local) > 1);
    }

    /// The name at `index`, in the order in which they were taken.
    pub fn get(&self, index: usize) -> Option<Arc<Local>> {
        self.locals.get(index).cloned()
    }
}

/// Whether the program has given one of the library's names a value of its own.
pub(super) fn is_redefined(core: &Machine, name: &str) -> bool {
    core.globals.find(Namespace::PROGRAM, &name.into()).is_some_and(|id| core.globals[id].defined)
}

fn is_global(core: &Machine, name: &str) -> bool {
    let name = name.into();
    let slot = core.globals.find(Namespace::PROGRAM, &name);
    slot.is_some_and(|slot| core.globals[slot].value != Value::Unassigned)
        || core.is_scheme()
            && (CONSTRUCTORS.contains(&&*name) || core.program.expander.head(&name) != Head::Other)
}
