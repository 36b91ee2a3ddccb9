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
pub struct GlobalId(pub(crate) u32);

/// One top-level variable.
#[derive(Clone)]
pub struct Slot {
    /// Its namespace, its name, and the library name that gives its first value.
    pub global: Global,
    /// [`Value::Unassigned`] while it is unbound.
    pub value: Value,
    /// Whether the program has defined or assigned it.
    pub defined: bool,
    stability: Stability,
}

/// Whether the fused runner may treat a global's value as a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stability {
    /// It may, and has not.
    Stable,
    /// It has.
    Assumed,
    /// It may not: some code assigns the global, or it changed while it was assumed.
    Volatile,
}

/// Every global that code has mentioned.
#[derive(Clone, Default)]
pub struct Globals {
    slots: Vec<Slot>,
    ids: FxHashMap<(Namespace, Name), GlobalId>,
    /// The library's own slots again, to be found without making a `Name`.
    library: FxHashMap<Name, GlobalId>,
    /// Slots that still lack the library value that they start with.
    pub(crate) unresolved: Vec<GlobalId>,
    broken_assumption: bool,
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
            let stability = Stability::Stable;
            self.slots.push(Slot { global, value: Value::Unassigned, defined: false, stability });
            GlobalId(self.slots.len() as u32 - 1)
        });
        let slot = &mut self.slots[id.0 as usize];
        if !slot.defined && global.default.is_some() && slot.global.default != global.default {
            slot.global.default.clone_from(&global.default);
            self.unresolved.push(id);
        }
        id
    }

    pub(crate) fn library_slot(&mut self, name: &str) -> GlobalId {
        self.library.get(name).copied().unwrap_or_else(|| {
            let name = Name::from(name);
            let id = self.slot(&Global {
                namespace: LIBRARY,
                name: name.clone(),
                default: Some(name.clone()),
            });
            *self.library.entry(name).or_insert(id)
        })
    }

    /// A slot, to overwrite.
    pub(crate) fn slot_mut(&mut self, id: GlobalId) -> &mut Slot {
        if self[id].stability == Stability::Assumed {
            self.stop_assuming(id);
        }
        &mut self.slots[id.0 as usize]
    }

    /// The value of a global that is expected to keep it. If it does not, the assumption breaks.
    pub(crate) fn assume(&mut self, id: GlobalId) -> Option<Value> {
        let slot = &mut self.slots[id.0 as usize];
        (slot.stability != Stability::Volatile && slot.value != Value::Unassigned).then(|| {
            slot.stability = Stability::Assumed;
            slot.value
        })
    }

    pub(crate) fn stop_assuming(&mut self, id: GlobalId) {
        let was = std::mem::replace(&mut self.slots[id.0 as usize].stability, Stability::Volatile);
        self.broken_assumption |= was == Stability::Assumed;
    }

    pub(crate) fn has_broken_assumption(&self) -> bool {
        self.broken_assumption
    }

    /// Whether an assumption has broken since this was last taken.
    pub(crate) fn take_broken_assumption(&mut self) -> bool {
        std::mem::take(&mut self.broken_assumption)
    }

    /// Whether assigning the global changes nothing but its value.
    pub(crate) fn is_freely_assigned(&self, id: GlobalId) -> bool {
        self[id].defined && self[id].stability == Stability::Volatile
    }

    /// The value of a global that is freely assigned.
    #[inline(always)]
    pub(crate) fn volatile_value(&mut self, id: GlobalId) -> &mut Value {
        &mut self.slots[id.0 as usize].value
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
