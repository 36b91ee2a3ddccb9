//! From a machine to a snapshot.
//!
//! Everything is numbered in the order in which a traversal from the live registers meets it, so
//! no heap key, node id, slot number or order of interning shows.

mod code;
mod frames;
mod objects;

use std::sync::Arc;

use cinq_syntax::datum::Name;
use cinq_syntax::source::Source;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::format::{self, Hex, Id, Registers, Snapshot, Table};
use crate::code::NodeId;
use crate::code::globals::LIBRARY;
use crate::ctx::Frozen;
use crate::heap::{Env, Ref};
use crate::program::Pending;
use crate::value::Value;
use crate::{Label, Machine, library};

/// Gives each thing the next number when it is first met.
type Numbering<T> = IndexSet<T, FxBuildHasher>;

struct Saver<'m> {
    machine: &'m Machine,
    /// The names of the library's closures.
    library_names: FxHashMap<Value, &'m Name>,
    /// The library definition that each of its literals belongs to.
    library_literals: FxHashMap<Value, NodeId>,
    objects: Numbering<Value>,
    envs: Numbering<Ref<Env>>,
    nodes: Numbering<NodeId>,
    frames: Numbering<format::Frame>,
    frozen: FxHashMap<Ref<Frozen>, Id>,
    forms: Vec<format::Form>,
    sources: Numbering<Arc<Source>>,
    /// Spares hashing a whole text for each span.
    source_addresses: FxHashMap<*const Source, Id>,
}

/// The entries of what has been numbered.
#[derive(Default)]
struct Entries {
    objects: Vec<format::Object>,
    envs: Vec<format::Environment>,
    code: Vec<format::Expression>,
}

pub(super) fn snapshot(machine: &Machine) -> Snapshot {
    let mut saver = Saver::new(machine);
    let registers = saver.registers();
    let (extent, library_state) = (saver.value(machine.extent), saver.value(machine.library_state));
    let pending = machine.program.pending.iter().map(|form| saver.pending(form)).collect();
    let globals = saver.globals();
    let constants = machine.library_constants().into_iter();
    let constants = constants.map(|(name, value)| (name.to_string(), saver.value(value))).collect();
    let entries = saver.entries();
    let sources = saver.sources.iter();
    let sources = sources.map(|s| format::Source { name: s.name.clone(), text: s.text.clone() });
    Snapshot {
        format: format::NAME.into(),
        version: format::VERSION,
        language: format::Language(machine.language),
        variants: format::Variants {
            scope: machine.variants.dynamic_scope.into(),
            call_by: machine.variants.call_by.into(),
            tail_calls: !machine.variants.no_tail_calls,
            order: machine.variants.right_to_left.then_some(format::Order::RightToLeft),
        },
        fold_case: machine.program.fold_case,
        values: machine.output.values.is_some(),
        counts: format::Counts {
            steps: machine.counts.steps,
            pushes: machine.counts.pushes,
            max_depth: machine.counts.max_depth as u64,
            extra_work: machine.counts.extra_work,
        },
        registers,
        extent,
        library_state,
        random: machine.random.map(|random| Hex::new(&random.0.to_be_bytes())),
        exit_status: machine.exit_status,
        input: objects::unread(&machine.outside.input),
        input_ended: machine.outside.input_ended,
        mid_line: machine.output.mid_line,
        pending,
        globals,
        constants,
        frames: Table(saver.frames.into_iter().collect()),
        environments: Table(entries.envs),
        objects: Table(entries.objects),
        forms: Table(saver.forms),
        code: Table(entries.code),
        sources: Table(sources.collect()),
        expander: machine.is_scheme().then(|| machine.program.expander.image()),
    }
}

/// Whether two top-level forms would be saved alike.
pub(super) fn same_code(machine: &Machine, a: NodeId, b: NodeId) -> bool {
    let saved = |root| {
        let mut saver = Saver::new(machine);
        saver.library_literals.clear();
        saver.node(root);
        let Entries { code, objects, .. } = saver.entries();
        (code, objects, saver.sources)
    };
    saved(a) == saved(b)
}

impl<'m> Saver<'m> {
    fn new(machine: &'m Machine) -> Saver<'m> {
        let (mut library_names, mut library_literals) =
            <(FxHashMap<_, _>, FxHashMap<_, _>)>::default();
        for (_, slot) in machine.globals.iter() {
            let name = &slot.global.name;
            if let (LIBRARY, Value::Closure(closure)) = (slot.global.namespace, slot.value)
                && library::defining_name(name) == Some(name)
            {
                library_names.insert(slot.value, name);
                let root = machine.code[machine.heap.closures[closure].lambda].root;
                let literals = machine.code.constants(root).iter();
                let on_heap = literals.filter(|v| matches!(v, Value::Pair(_) | Value::Object(_)));
                library_literals.extend(on_heap.map(|&literal| (literal, root)));
            }
        }
        Saver {
            machine,
            library_names,
            library_literals,
            objects: Numbering::default(),
            envs: Numbering::default(),
            nodes: Numbering::default(),
            frames: Numbering::default(),
            frozen: FxHashMap::default(),
            forms: Vec::new(),
            sources: Numbering::default(),
            source_addresses: FxHashMap::default(),
        }
    }

    fn registers(&mut self) -> Registers {
        let m = self.machine;
        let (interp, applies) = (m.label == Label::Interp, m.label == Label::ApplyClo);
        let reads_env = interp || (applies && m.variants.dynamic_scope);
        Registers {
            label: m.label.into(),
            exp: (interp || applies).then(|| self.node(m.exp)),
            env: if reads_env { self.env(m.env) } else { None },
            val: (!interp && !applies).then(|| self.value(m.val)),
            clo: applies.then(|| self.value(m.clo)),
            args: applies.then(|| self.values(&m.args)),
            ctx: self.ctx(),
        }
    }

    fn pending(&mut self, form: &Pending) -> format::Pending {
        match form {
            Pending::Read(form) => format::Pending::Text(self.written(form)),
            Pending::Linked(root) => format::Pending::Code(self.node(*root)),
        }
    }

    fn globals(&mut self) -> Vec<format::Definition> {
        let slots = self.machine.globals.iter().map(|(_, slot)| slot);
        let mut defined: Vec<_> =
            slots.filter(|slot| slot.defined && slot.global.namespace != LIBRARY).collect();
        defined.sort_by_key(|slot| (slot.global.namespace, &slot.global.name));
        let definitions = defined.into_iter().map(|slot| format::Definition {
            name: slot.global.name.to_string(),
            namespace: slot.global.namespace.0,
            value: self.value(slot.value),
        });
        definitions.collect()
    }

    /// Describes what has been numbered, which numbers more, until nothing is left.
    fn entries(&mut self) -> Entries {
        let mut done = Entries::default();
        loop {
            if let Some(&env) = self.envs.get_index(done.envs.len()) {
                done.envs.push(self.env_entry(env));
            } else if let Some(&object) = self.objects.get_index(done.objects.len()) {
                done.objects.push(self.object_entry(object));
            } else if let Some(&node) = self.nodes.get_index(done.code.len()) {
                done.code.push(self.expression(node));
            } else {
                return done;
            }
        }
    }
}
