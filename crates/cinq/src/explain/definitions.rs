//! The top-level definitions that a program has made, in order.

use std::collections::BTreeMap;
use std::rc::Rc;

use cinq_machine::value::Value;
use cinq_syntax::core::Namespace;
use cinq_syntax::datum::Name;
use cinq_syntax::source::Span;
use rustc_hash::FxHashSet;

use super::Problem;
use super::reading::closure_of;
use crate::measure::call::global_named;
use crate::{Location, Machine};

/// The most replaced definitions that are explained. Each keeps a copy of the machine.
const MOST_REPLACED: usize = 8;

/// A top-level definition in the program's own file.
#[derive(Clone)]
pub(super) struct Definition {
    pub name: Name,
    pub span: Span,
    /// The definition that replaced it, and the machine just before that.
    pub replaced: Option<(Span, Rc<Machine>)>,
    /// Whether a form such as `define-datatype` made it, along with others.
    pub is_generated: bool,
}

#[derive(Default)]
pub(super) struct Definitions(Vec<Definition>);

impl Definitions {
    pub fn has(&self, name: &Name) -> bool {
        self.0.iter().any(|definition| definition.name == *name)
    }

    /// Adds `defined`. `before` is the machine as it was, for the definitions that they replace.
    pub fn record(&mut self, defined: Vec<Definition>, before: Option<Machine>) {
        let kept = self.0.iter().filter(|old| old.replaced.is_some()).count();
        let before = before.filter(|_| kept < MOST_REPLACED).map(Rc::new);
        for new in defined {
            let old = self.0.iter_mut().rfind(|old| old.name == new.name);
            if let (Some(old), Some(before)) = (old, &before) {
                old.replaced = Some((new.span.clone(), before.clone()));
            }
            self.0.push(new);
        }
    }

    pub fn report_redefinitions(&self, report: &dyn Fn(Problem)) {
        let mut by_name = BTreeMap::<&Name, Vec<&Definition>>::new();
        self.0.iter().for_each(|it| by_name.entry(&it.name).or_default().push(it));
        let mut repeated: Vec<_> = by_name.into_values().filter(|all| all.len() > 1).collect();
        repeated.retain(|all| all.iter().any(|it| !it.is_generated));
        repeated.sort_by_key(|all| all[0].span.start);
        for all in repeated {
            let places = all.iter().map(|definition| Location(definition.span.clone())).collect();
            report(Problem::Redefined(all[0].name.to_string(), places));
        }
    }

    /// The procedures that the user wrote, in the order of the file.
    pub fn procedures(&self, machine: &Machine) -> Vec<Definition> {
        if self.0.is_empty() {
            // The program had run already, or only loads others, so its globals must do.
            let names = machine.core.defined_names();
            let mut all: Vec<_> = names.iter().filter_map(|it| self.named(machine, it)).collect();
            all.sort_by_key(|definition| (definition.span.start, definition.name.clone()));
            return all;
        }
        let mut later = FxHashSet::default();
        let is_shown = |definition: &&Definition| {
            let is_last = later.insert(definition.name.clone());
            let state = definition.replaced.as_ref().map(|replaced| &*replaced.1);
            let machine = state.or(is_last.then_some(machine));
            !definition.is_generated && machine.is_some_and(|it| definition.value_in(it).is_some())
        };
        let mut all: Vec<_> = self.0.iter().rev().filter(is_shown).cloned().collect();
        all.reverse();
        all
    }

    /// The procedure that `name` has in the end, even if another file defined it.
    pub fn named(&self, machine: &Machine, name: &str) -> Option<Definition> {
        let name = global_named(machine, name).ok()?.name;
        let known = self.0.iter().rfind(|definition| definition.name == name).cloned();
        known.filter(|it| it.value_in(machine).is_some()).or_else(|| {
            let core = &machine.core;
            let (lambda, _) = closure_of(core, defined_value(core, &name)?)?;
            let span = core.code.detail(lambda).span.clone();
            Some(Definition::new(name, span))
        })
    }
}

impl Definition {
    pub fn new(name: Name, span: Span) -> Definition {
        Definition { name, span, replaced: None, is_generated: false }
    }

    /// Its value in `machine`, if that is a procedure with code.
    pub fn value_in(&self, machine: &Machine) -> Option<Value> {
        defined_value(&machine.core, &self.name).filter(|&value| {
            matches!(value, Value::Closure(_) | Value::Primitive(_))
                || closure_of(&machine.core, value).is_some()
        })
    }
}

/// The value that the program has given to the top-level variable `name`.
pub(super) fn defined_value(core: &cinq_machine::Machine, name: &Name) -> Option<Value> {
    let slot = &core.globals[core.globals.find(Namespace::PROGRAM, name)?];
    slot.defined.then_some(slot.value)
}
