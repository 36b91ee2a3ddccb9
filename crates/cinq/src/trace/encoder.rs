//! Giving ids to environments, frames and objects, and defining each when it is first mentioned.
//!
//! Ids are given in the order of mention, and contents wait in a queue, so that neither heap keys
//! nor the depth of a structure matter.
//!
//! One step can mention the whole heap, and definitions are many times larger than what they
//! define. So an encoder has only so much room. Once that is spent it goes on giving ids, but leaves
//! the definitions for [`Later`]: they are made again one at a time, as they are written.

use std::ops::Range;
use std::sync::Arc;

use cinq_machine::code::NodeId;
use cinq_machine::heap::{self, Ref, Store};
use cinq_machine::value::Value;
use rustc_hash::FxHashMap;

use super::expressions::Expressions;
use super::format::{self, Atom, Binding, Definitions, Id, ROOT, Rest};
use super::frames::{KnownFrame, LaterFrame, Texts};
use super::ids::{Handle, Ids, Thing};
use super::objects::Sequence;
use super::shadow::Shadow;
use crate::Machine;

/// About how much memory a value takes in a definition, apart from its text.
const VALUE_BYTES: usize = 64;

/// What a trace has defined so far.
#[derive(Default)]
pub(super) struct Known {
    pub ctx: Shadow<KnownFrame>,
    pub ids: Ids,
    pub last_frame: Id,
    pub texts: Texts,
    expressions: Expressions,
    /// The texts of the primitives and the other constants that have been met.
    constants: FxHashMap<Value, Arc<str>>,
}

/// What there was no room for. Each list follows the list of its kind in the record.
#[derive(Default)]
pub(super) struct Later {
    pub stores: Vec<Store>,
    pub frames: Vec<LaterFrame>,
    pub things: Vec<Handle>,
}

impl Later {
    pub fn clear(&mut self) {
        self.stores.clear();
        self.frames.clear();
        self.things.clear();
    }
}

/// Encodes parts of one state of a machine.
pub(super) struct Encoder<'a> {
    pub machine: &'a Machine,
    pub known: &'a mut Known,
    pub new: &'a mut Definitions,
    /// Its `things` are also the queue of what is still to be defined.
    pub later: &'a mut Later,
    /// About how many more bytes of definitions it may hold.
    room: usize,
}

impl<'a> Encoder<'a> {
    /// One that adds to `new` while it has `room`, and then to `later`.
    pub fn new(
        machine: &'a Machine,
        known: &'a mut Known,
        new: &'a mut Definitions,
        later: &'a mut Later,
        room: usize,
    ) -> Encoder<'a> {
        Encoder { machine, known, new, later, room }
    }

    pub fn has_room(&self) -> bool {
        self.room > 0
    }

    pub fn spend(&mut self, bytes: usize) {
        self.room = self.room.saturating_sub(bytes);
    }

    /// Defines everything that has been mentioned, and all that it reaches.
    pub fn finish(&mut self) {
        let (mut visited, mut held) = (0, 0);
        while let Some(&handle) = self.later.things.get(visited) {
            let holds = self.has_room();
            match self.known.ids.resolve(handle) {
                (id, Thing::Env(env)) => {
                    let env = self.describe_env(id, env);
                    self.new.envs.extend(holds.then_some(env));
                }
                (id, Thing::Object(value)) => {
                    let object = self.object(id, value);
                    self.new.objects.extend(holds.then_some(object));
                }
            }
            self.spend(size_of::<format::Object>());
            visited += 1;
            held += usize::from(holds);
        }
        if held > 0 {
            self.later.things.drain(..held);
        }
    }

    /// The stores that a reader must make to follow `journal`.
    pub fn stores(&mut self, mut journal: Vec<Store>) -> Vec<format::Store> {
        let mut held = Vec::new();
        journal.retain(|&store| {
            let holds = self.has_room();
            let Some(described) = self.store(store) else { return false };
            self.spend(size_of::<format::Store>());
            held.extend(holds.then_some(described));
            !holds
        });
        self.later.stores = journal;
        held
    }

    pub fn registers(&mut self) -> format::Registers {
        let machine = self.machine;
        format::Registers {
            next: machine.label().name(),
            exp: machine.exp().map(|exp| self.exp(exp.node)),
            env: machine.env().map(|env| self.env(env.env)),
            val: machine.val().map(|val| self.value(val.value)),
            clo: machine.clo().map(|clo| self.value(clo.value)),
            args: machine
                .clo()
                .map(|_| self.values(Sequence::Arguments, 0..machine.core.args.len())),
        }
    }

    pub fn exp(&mut self, node: NodeId) -> Id {
        self.known.expressions.id(self.machine.expr(node), self.new)
    }

    pub fn env(&mut self, env: Ref<heap::Env>) -> Id {
        self.mention(Thing::Env(env)).unwrap_or(ROOT)
    }

    pub fn value(&mut self, value: Value) -> format::Value {
        self.spend(VALUE_BYTES);
        if let Some(id) = self.mention(Thing::Object(value)) {
            return format::Value::Object { r#ref: id };
        }
        let spell = || Arc::<str>::from(self.machine.view(value).text());
        let text = match value {
            Value::Int(n) => return format::Value::Atom(Atom::Integer(n)),
            Value::Primitive(_) | Value::True | Value::False | Value::Nil | Value::Unspecified => {
                self.known.constants.entry(value).or_insert_with(spell).clone()
            }
            _ => spell(),
        };
        self.spend(text.len());
        format::Value::Atom(Atom::Text(text))
    }

    /// The values of `sequence` in `range`. A [`Rest`] stands for those that there is no room for.
    pub fn values(&mut self, sequence: Sequence, mut range: Range<usize>) -> Vec<format::Value> {
        let (machine, mut values) = (self.machine, Vec::new());
        while self.has_room()
            && let Some(at) = range.next()
        {
            values.push(self.value(sequence.item(machine, at)));
        }
        if !range.is_empty() {
            for at in range.clone() {
                self.mention(Thing::Object(sequence.item(machine, at)));
            }
            values.push(format::Value::Rest(Box::new(Rest { sequence, range })));
        }
        values
    }

    pub fn bindings(&mut self, env: crate::Env<'_>) -> Vec<Binding> {
        let bindings = env.bindings().into_iter();
        bindings
            .map(|(name, v)| Binding { name: name.into(), value: self.value(v.value) })
            .collect()
    }

    pub fn describe_env(&mut self, id: Id, env: Ref<heap::Env>) -> format::Env {
        let machine = self.machine;
        let heap::Env { parent, scope, .. } = machine.core.heap.envs[env];
        let (parent, exp) = (self.env(parent), self.exp(scope));
        let name = machine.expr(scope).name().map(str::to_owned);
        format::Env { id, parent, exp, name, bindings: self.bindings(crate::Env { machine, env }) }
    }

    fn mention(&mut self, thing: Thing) -> Option<Id> {
        self.known.ids.give(thing, &mut self.later.things)
    }
}
