//! A procedure as an expression: its name if it has one that is true, and else its `lambda`.

use cinq_machine::code::{Address, Kind, NodeId};
use cinq_machine::heap::{Closure, Env, Object, Ref};
use cinq_machine::value::Value;
use cinq_syntax::core::{Namespace, Origin};
use cinq_syntax::expander::Head;

use super::Printer;
use super::variables::Binder;
use crate::trace::process::names::Meaning;
use crate::trace::process::source::{Written, library_operator, written};

impl<'a> Printer<'a> {
    pub(super) fn procedure(&mut self, value: Value) {
        match self.closures(value).next() {
            Some(closure) if !self.code[closure.lambda].library => {
                self.closure(closure.lambda, closure.env)
            }
            _ => match self.library_name(value) {
                Some(name) => self.free_name(name),
                None => self.unwritable(value),
            },
        }
    }

    /// Writes the procedure that is `lambda` in `env`.
    pub fn closure(&mut self, lambda: NodeId, env: Ref<Env>) {
        let (code, globals) = (self.code, &self.core.globals);
        let env = if self.core.is_dynamic(lambda) { Ref::NONE } else { env };
        let is_it =
            |value| self.closures(value).any(|it| ({ it.lambda }, { it.env }) == (lambda, env));
        let form = self.procedure_form(lambda);
        let parent = code[form].parent.get();
        let binder = match parent.map(|parent| (parent, code[parent].kind)) {
            _ if code[lambda].library => {
                let own = globals.iter().map(|(_, slot)| slot.value).find(|&value| is_it(value));
                return match own {
                    Some(value) => self.procedure(value),
                    None => {
                        self.text.is_opaque = true;
                        self.push("…");
                    }
                };
            }
            Some((_, Kind::Define(Address::Global(id)))) if is_it(globals[id].value) => {
                return self.free_name(&globals[id].global.name);
            }
            Some((parent, Kind::Define(Address::Local { depth, index }))) => {
                code.binding_form(parent, depth).map(|scope| (scope, index))
            }
            Some((parent, Kind::Letrec)) => {
                code[form].next.get().map(|_| (parent, code[form].position))
            }
            _ => None,
        };
        match binder {
            Some(_)
                if !self.names.has(Meaning::Procedure(form, env))
                    && let Some(name) = self.global_where(is_it) =>
            {
                self.free_name(name)
            }
            Some(binder) => self.local_procedure(form, env, binder),
            None => self.definition(form, env),
        }
    }

    /// Writes the `lambda` or `case-lambda` at `form`, with the values that it captured in `env`.
    pub fn definition(&mut self, form: NodeId, env: Ref<Env>) {
        self.unfolding.push((form, env));
        self.code(form, env);
        self.unfolding.pop();
    }

    /// Writes `value` by the name of its variable, if it is a procedure that is being written.
    pub(super) fn recursive_mention(&mut self, value: Value, binder: Binder) -> bool {
        let closure = self.closures(value).next();
        let procedure = closure.map(|closure| (self.procedure_form(closure.lambda), closure.env));
        let again = procedure.filter(|procedure| self.unfolding.contains(procedure));
        again.map(|(form, env)| self.local_procedure(form, env, binder)).is_some()
    }

    fn local_procedure(&mut self, form: NodeId, env: Ref<Env>, (scope, index): Binder) {
        let binder = &self.code.detail(scope).binders[index as usize];
        let is_added = binder.hidden
            || matches!(self.code[form].kind, Kind::Lambda(it) if it.origin == Origin::Derived);
        self.text.is_opaque |= is_added && matches!(written(self.core, scope), Written::Library(_));
        // The nameless language calls every binder `_`.
        let name = if &*binder.name == "_" { "procedure" } else { &binder.name };
        self.local_name(Meaning::Procedure(form, env), name);
    }

    /// An operator that has been evaluated keeps the top-level name that it was called by.
    pub(super) fn finished_part(&mut self, node: NodeId, value: Value) {
        match self.code[node].kind {
            Kind::Variable(address @ Address::Global(id))
                if self.core.globals[id].value == value && self.core.heap.is_procedure(value) =>
            {
                self.variable_name(node, address);
            }
            _ => self.value(value),
        }
    }

    /// The `case-lambda` that `lambda` is a clause of, or else `lambda` itself.
    fn procedure_form(&self, lambda: NodeId) -> NodeId {
        let is_case_lambda =
            |&call: &NodeId| library_operator(self.core, call) == Some("%case-lambda");
        self.code[lambda].parent.get().filter(is_case_lambda).unwrap_or(lambda)
    }

    /// The closure that `value` is, or those of its clauses.
    fn closures(&self, value: Value) -> impl Iterator<Item = Closure> + use<'a> {
        let heap = &self.core.heap;
        let clauses = match heap.object(value) {
            Some(Object::CaseLambda(clauses)) => &clauses[..],
            _ => &[],
        };
        clauses.iter().copied().chain([value]).filter_map(|value| match value {
            Value::Closure(closure) => Some(heap.closures[closure]),
            _ => None,
        })
    }

    /// A name by which the program can reach a procedure that it did not write.
    pub(super) fn library_name(&self, value: Value) -> Option<&'a str> {
        let is_inner = self.closures(value).any(|it| self.code[it.lambda].parent.get().is_some());
        let is_record_procedure =
            matches!(self.core.heap.object(value), Some(Object::RecordProcedure(_)));
        let own =
            self.core.procedure_name(value).filter(|name| !is_inner && !name.starts_with('%'));
        let slot = own.and_then(|name| self.core.globals.find(Namespace::PROGRAM, &name.into()));
        match slot {
            Some(id) if self.core.globals[id].value == value => own,
            Some(_) => self.global_holding(value),
            None => self.global_holding(value).or(own.filter(|_| !is_record_procedure)),
        }
    }

    pub(super) fn global_holding(&self, value: Value) -> Option<&'a str> {
        self.global_where(|held| held == value)
    }

    /// The first by name of the program's top-level variables whose value passes `test`.
    pub(super) fn global_where(&self, test: impl Fn(Value) -> bool) -> Option<&'a str> {
        let slots = self.core.globals.iter().map(|(_, slot)| slot);
        let found =
            slots.filter(|slot| slot.global.namespace == Namespace::PROGRAM && test(slot.value));
        found.map(|slot| &*slot.global.name).min()
    }

    pub(super) fn is_keyword(&self, name: &str) -> bool {
        self.core.program.expander.head(&name.into()) == Head::Keyword
    }
}
