//! Finding, reading and writing variables, under lexical and dynamic scope.

use cinq_syntax::core::{Binder, Global, Namespace, Origin};
use cinq_syntax::datum::Name;

use crate::Machine;
use crate::code::globals::LIBRARY;
use crate::code::{Address, NodeId};
use crate::heap::{Env, Place, Ref, Store};
use crate::stop::{Fault, FaultKind, Outcome, Stop};
use crate::value::Value;

impl Machine {
    /// Where the variable that `node` mentions is, in `env`.
    #[inline(always)]
    pub(super) fn place(&mut self, address: Address, node: NodeId, env: Ref<Env>) -> Place {
        if self.variants.dynamic_scope && !self.code[node].library {
            self.dynamic_place(address, node, env)
        } else {
            self.lexical_place(address, env)
        }
    }

    #[inline(always)]
    pub(super) fn lexical_place(&self, address: Address, env: Ref<Env>) -> Place {
        match address {
            Address::Local { depth, index } => Place::Slot(self.heap.ancestor(env, depth), index),
            Address::Global(id) => Place::Global(id),
        }
    }

    /// Under dynamic scope a lexical address is of no use. The variable is found by name, in the
    /// newest environment that binds it.
    #[cold]
    fn dynamic_place(&mut self, address: Address, node: NodeId, env: Ref<Env>) -> Place {
        let binder = self.binder_at(address, node);
        let searched = match address {
            Address::Global(id) => self.globals[id].global.namespace != LIBRARY,
            Address::Local { .. } => true,
        };
        if searched
            && self.code.bound_names.contains(&binder.name)
            && let Some(place) = self.search(env, &binder)
        {
            return place;
        }
        if let Address::Global(id) = address {
            return Place::Global(id);
        }
        let default =
            (self.is_scheme() && !binder.name.starts_with('%')).then(|| binder.name.clone());
        let id = self.globals.find(Namespace::PROGRAM, &binder.name).unwrap_or_else(|| {
            self.globals.slot(&Global { namespace: Namespace::PROGRAM, name: binder.name, default })
        });
        self.resolve_defaults();
        Place::Global(id)
    }

    /// The newest slot of `binder` in `env`. Under dynamic scope every call lengthens the chain of
    /// environments, so a loop's searches would take quadratic time. To avoid that, a long search
    /// leaves shortcuts for later ones.
    fn search(&mut self, mut env: Ref<Env>, binder: &Binder) -> Option<Place> {
        const STRIDE: usize = 32;
        let shortcuts = self.code.shortcuts.get(binder);
        let (mut passed, mut stations, mut found) = (0, Vec::new(), None);
        let mut station = env;
        while env != Ref::NONE {
            let frame = &self.heap.envs[env];
            let binders = &self.code.detail(frame.scope).binders;
            let here = binders.iter().position(|other| other == binder);
            let here = here.map(|index| Some(Place::Slot(env, index as u32)));
            if let Some(known) = here.or_else(|| shortcuts?.get(&env).copied()) {
                found = known;
                break;
            }
            (env, passed) = (frame.parent, passed + 1);
            if passed % STRIDE == 0 {
                stations.push(std::mem::replace(&mut station, env));
            }
        }
        for station in stations {
            self.code.shortcuts.entry(binder.clone()).or_default().insert(station, found);
        }
        found
    }

    /// The name of the variable at `address`, as `node` spells it.
    pub fn variable_name(&self, address: Address, node: NodeId) -> Name {
        self.binder_at(address, node).name
    }

    fn binder_at(&self, address: Address, node: NodeId) -> Binder {
        match address {
            Address::Global(id) => {
                Binder { name: self.globals[id].global.name.clone(), hidden: false }
            }
            Address::Local { depth, index } => {
                self.code.binder(node, depth, index).expect("linking checks addresses").clone()
            }
        }
    }

    /// The name of the variable kept at `place`.
    pub fn place_name(&self, place: Place) -> &Name {
        match place {
            Place::Global(id) => &self.globals[id].global.name,
            Place::Slot(env, index) => {
                &self.code.detail(self.heap.envs[env].scope).binders[index as usize].name
            }
        }
    }

    /// Whether a closure of `lambda` extends its caller's environment.
    #[inline(always)]
    pub fn is_dynamic(&self, lambda: NodeId) -> bool {
        self.variants.dynamic_scope
            && !self.code[lambda].library
            && self.code.signature(lambda).origin == Origin::Lambda
    }

    /// At `APPLY_CLO`, the environment of the user's code that led to the call.
    #[cold]
    pub(super) fn callers_env(&self) -> Ref<Env> {
        if !self.code[self.exp].library {
            return self.env;
        }
        let users = self.ctx.frames(&self.heap).find(|frame| !self.code[frame.hole].library);
        users.map_or(Ref::NONE, |frame| frame.env)
    }

    /// The place that the `set!` at `form` stores into.
    pub(super) fn assignable_place(
        &mut self,
        address: Address,
        form: NodeId,
        env: Ref<Env>,
    ) -> Outcome<Place> {
        let place = self.place(address, form, env);
        match (place, self.fetch(place)) {
            (Place::Global(_), Value::Unassigned) => Err(self.no_value(form, place)),
            (_, value) => Ok(self.location_in(value).unwrap_or(place)),
        }
    }

    /// What is kept at `place`.
    #[inline(always)]
    pub fn fetch(&self, place: Place) -> Value {
        match place {
            Place::Slot(env, index) => self.heap.envs[env].slots.get(index as usize),
            Place::Global(id) => self.globals[id].value,
        }
    }

    /// Overwrites what is kept at `place`.
    pub fn store(&mut self, place: Place, value: Value) {
        match place {
            Place::Slot(env, index) => _ = self.heap.set_slot(env, index, value.parts()),
            Place::Global(id) => {
                self.heap.note(Store::Variable(place));
                let slot = self.globals.slot_mut(id);
                (slot.value, slot.defined) = (value, true);
            }
        }
    }

    /// Defines a name at the program's top level, from outside the program.
    pub fn define(&mut self, name: &str, value: Value) {
        let global = Global { namespace: Namespace::PROGRAM, name: name.into(), default: None };
        let id = self.globals.slot(&global);
        self.store(Place::Global(id), value);
    }

    #[cold]
    pub(super) fn no_value(&mut self, node: NodeId, place: Place) -> Box<Stop> {
        let name = self.place_name(place).clone();
        let message = match place {
            Place::Global(_) if self.code[node].first == NodeId::NONE => "unbound variable:",
            Place::Global(_) => "set!: unbound variable:",
            Place::Slot(..) => "variable used before its definition has run:",
        };
        Fault::new(FaultKind::Unbound, message, &[self.heap.symbol(&name)]).into()
    }
}
