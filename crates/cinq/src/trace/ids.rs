//! The ids of environments and objects. A trace may name every object of a full heap, so these
//! tables take less memory than the objects do.

use cinq_machine::heap::{self, Ref};
use cinq_machine::value::Value;

use super::format::Id;

/// Something on the heap that a trace defines.
#[derive(Clone, Copy)]
pub(super) enum Thing {
    Env(Ref<heap::Env>),
    Object(Value),
}

/// A [`Thing`] that has an id, in five bytes.
#[derive(Clone, Copy)]
pub(super) struct Handle {
    arena: Arena,
    slot: [u8; 4],
}

#[derive(Clone, Copy, PartialEq)]
enum Arena {
    Envs,
    Pairs,
    Closures,
    Objects,
}

/// The id of the last object that was met in a slot. It is packed into twelve bytes.
#[derive(Clone, Copy, Default)]
#[repr(Rust, packed(4))]
struct Entry {
    version: u32,
    id: Id,
}

/// For each arena, a table with an entry for each slot.
#[derive(Default)]
pub(super) struct Ids {
    tables: [Vec<Entry>; 4],
    last_env: Id,
    last_object: Id,
}

impl Ids {
    /// The id of `thing`, if it has one.
    pub fn get(&self, thing: Thing) -> Option<Id> {
        let (arena, (slot, version)) = locate(thing)?;
        let entry = self.tables[arena as usize].get(slot as usize)?;
        (entry.version == version).then_some(entry.id)
    }

    /// The id of `thing`, unless it is an atom. One that had none is added to `met`.
    pub fn give(&mut self, thing: Thing, met: &mut Vec<Handle>) -> Option<Id> {
        let (arena, (slot, version)) = locate(thing)?;
        let table = &mut self.tables[arena as usize];
        if table.len() <= slot as usize {
            table.resize(slot as usize + 1, Entry::default());
        }
        let entry = &mut table[slot as usize];
        if entry.version != version {
            let last =
                if arena == Arena::Envs { &mut self.last_env } else { &mut self.last_object };
            *last += 1;
            *entry = Entry { version, id: *last };
            met.push(Handle { arena, slot: slot.to_ne_bytes() });
        }
        Some(entry.id)
    }

    /// What `handle` stands for, with its id.
    pub fn resolve(&self, handle: Handle) -> (Id, Thing) {
        let slot = u32::from_ne_bytes(handle.slot);
        let Entry { version, id } = self.tables[handle.arena as usize][slot as usize];
        let thing = match handle.arena {
            Arena::Envs => Thing::Env(Ref::from_slot(slot, version)),
            Arena::Pairs => Thing::Object(Value::Pair(Ref::from_slot(slot, version))),
            Arena::Closures => Thing::Object(Value::Closure(Ref::from_slot(slot, version))),
            Arena::Objects => Thing::Object(Value::Object(Ref::from_slot(slot, version))),
        };
        (id, thing)
    }
}

fn locate(thing: Thing) -> Option<(Arena, (u32, u32))> {
    Some(match thing {
        Thing::Env(env) => (Arena::Envs, env.get()?.to_slot()),
        Thing::Object(Value::Pair(pair)) => (Arena::Pairs, pair.to_slot()),
        Thing::Object(Value::Closure(closure)) => (Arena::Closures, closure.to_slot()),
        // Stores name an operand as they name any object.
        Thing::Object(Value::Object(object) | Value::Operand(object)) => {
            (Arena::Objects, object.to_slot())
        }
        Thing::Object(_) => return None,
    })
}
