//! Top-level variables.

use std::ops::Index;

use cinq_syntax::core::{Global, Namespace};
use cinq_syntax::datum::Name;
use rustc_hash::FxHashMap;

use crate::value::Value;

/// The namespace of the built-in library's own names, which no program can assign.
pub const LIBRARY: Namespace = Namespace(u32::MAX);

/// A global's slot. Slots are numbered as code mentions them, so none may reach any output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GlobalId(u32);

/// One top-level variable.
#[derive(Clone)]
pub struct Slot {
    /// Its namespace, its name, and the library name that gives its first value.
    pub global: Global,
    /// [`Value::Unassigned`] while it is unbound.
    pub value: Value,
    /// Whether the program has defined or assigned it.
    pub defined: bool,
}

/// Every global that code has mentioned.
#[derive(Clone, Default)]
pub struct Globals {
    slots: Vec<Slot>,
    ids: FxHashMap<(Namespace, Name), GlobalId>,
    /// Slots that still lack the library value that they start with.
    pub(crate) unresolved: Vec<GlobalId>,
}

impl Globals {
    /// Every slot, in no order that may be shown.
    pub fn iter(&self) -> impl Iterator<Item = (GlobalId, &Slot)> {
        (0..).map(GlobalId).zip(&self.slots)
    }

    /// The slot of `name`, if any code has mentioned it.
    pub fn find(&self, namespace: Namespace, name: &Name) -> Option<GlobalId> {
        self.ids.get(&(namespace, name.clone())).copied()
    }

    /// The slot of `global`, made if need be.
    pub(crate) fn slot(&mut self, global: &Global) -> GlobalId {
        let id = *self.ids.entry((global.namespace, global.name.clone())).or_insert_with(|| {
            let global = Global { default: None, ..global.clone() };
            self.slots.push(Slot { global, value: Value::Unassigned, defined: false });
            GlobalId(self.slots.len() as u32 - 1)
        });
        let slot = &mut self.slots[id.0 as usize];
        if !slot.defined && global.default.is_some() && slot.global.default != global.default {
            slot.global.default.clone_from(&global.default);
            self.unresolved.push(id);
        }
        id
    }

    pub(crate) fn library_slot(&mut self, name: &Name) -> GlobalId {
        self.slot(&Global { namespace: LIBRARY, name: name.clone(), default: Some(name.clone()) })
    }

    #[inline(always)]
    pub(crate) fn slot_mut(&mut self, id: GlobalId) -> &mut Slot {
        &mut self.slots[id.0 as usize]
    }

    pub(crate) fn bytes(&self) -> usize {
        2 * size_of_val(&self.slots[..])
    }
}

impl Index<GlobalId> for Globals {
    type Output = Slot;

    #[inline(always)]
    fn index(&self, id: GlobalId) -> &Slot {
        &self.slots[id.0 as usize]
    }
}
