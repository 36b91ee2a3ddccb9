//! The contents of objects, and the stores that change them.

use std::ops::Range;

use cinq_machine::heap::{Closure, Object, Operand, Place, Promise, Ref, Store};
use cinq_machine::value::Value;
use cinq_syntax::core::Namespace;

use super::encoder::{Encoder, is_allocated};
use super::format::{self, Id, ROOT};

impl Encoder<'_> {
    /// The definition of `value`, which is on the heap.
    pub fn object(&mut self, id: Id, value: Value) -> format::Object {
        let core = &self.machine.core;
        let name = core.procedure_name(value).map(str::to_owned);
        let mut object = format::Object { id, name, ..Default::default() };
        match (value, core.heap.object(value)) {
            (Value::Closure(closure), _) => {
                let Closure { lambda, env } = core.heap.closures[closure];
                (object.kind, object.exp) = ("closure", Some(self.exp(lambda)));
                object.env = (!core.is_dynamic(lambda)).then(|| self.env(env));
            }
            (_, Some(contents)) => self.describe(contents, &mut object),
            _ => object.kind = "pair",
        }
        object.items = self.items(value, 0..usize::MAX).map(|(items, _)| items);
        if object.items.is_none() && object.text.is_none() {
            object.text = Some(self.machine.view(value).to_string());
        }
        object
    }

    /// Fills in the kind, and whatever the object has beside its items.
    fn describe(&mut self, contents: &Object, object: &mut format::Object) {
        let core = &self.machine.core;
        match *contents {
            Object::String(ref chars) => object.text = Some(chars.iter().collect()),
            Object::Continuation { top, .. } => object.ctx = Some(self.continuation(top)),
            Object::Record { of, .. } => {
                if let Object::RecordType(of) = &core.heap.objects[of] {
                    object.name = Some(of.name.to_string());
                    object.fields = Some(of.fields.iter().map(|name| name.to_string()).collect());
                }
            }
            Object::Operand(Operand::Delayed(exp, env)) => {
                (object.exp, object.env) = (Some(self.exp(exp)), Some(self.env(env)));
            }
            Object::Operand(Operand::Location(place)) => {
                let name = core.place_name(place);
                object.text = Some(format!("#<location of {name}>"));
                object.name = Some(name.to_string());
                object.env =
                    Some(if let Place::Slot(env, _) = place { self.env(env) } else { ROOT });
            }
            _ => {}
        }
        object.kind = kind(contents);
    }

    /// Those items of `value` that are in `range`, and how many it has, if its kind has items.
    fn items(&mut self, value: Value, range: Range<usize>) -> Option<(Vec<format::Value>, usize)> {
        let heap = &self.machine.core.heap;
        let mut part = |length: usize, item: &dyn Fn(usize) -> Value| {
            Some((self.values((range.start..range.end.min(length)).map(item)), length))
        };
        let mut slice = |values: &[Value]| part(values.len(), &|index| values[index]);
        if let Some(pair) = heap.pair(value) {
            return slice(&[pair.car, pair.cdr]);
        }
        match heap.object(value)? {
            Object::Vector(values)
            | Object::MutablePair(values)
            | Object::Values(values)
            | Object::CaseLambda(values) => slice(values),
            Object::Record { fields, .. } => slice(fields),
            Object::Parameter(parts) => slice(&parts[..1]),
            Object::Error(error) => slice(&[error.message, error.irritants]),
            Object::Box(value)
            | Object::Operand(Operand::Forced(value))
            | Object::Promise(
                Promise::Delayed(value)
                | Promise::Chained(value)
                | Promise::Forced(value)
                | Promise::Forwarded(value),
            ) => slice(&[*value]),
            Object::Bytevector(bytes) => part(bytes.len(), &|at| Value::Int(bytes[at].into())),
            Object::Table(table) => part(2 * table.entries().len(), &|at| {
                let (key, value) = table.entry(at / 2).unwrap_or_default();
                if at % 2 == 0 { key } else { value }
            }),
            _ => None,
        }
    }

    /// What a reader must do to follow `store`. That is nothing if it has not met the place.
    pub fn store(&mut self, store: Store) -> Option<format::Store> {
        match store {
            Store::Variable(place) => self.store_variable(place),
            Store::Pair(pair) => self.store_items(Value::Pair(pair), 0..2),
            Store::Element(object, at) => self.store_items(Value::Object(object), at..at + 1),
            Store::Elements(object, start, end) => {
                self.store_items(Value::Object(object), start..end)
            }
            Store::Entry(table, at) => self.store_items(Value::Object(table), 2 * at..2 * at + 2),
            Store::Object(object) => self.store_whole(object),
        }
    }

    fn store_variable(&mut self, place: Place) -> Option<format::Store> {
        let core = &self.machine.core;
        let (env, is_shown) = match place {
            Place::Global(id) => (ROOT, core.globals[id].global.namespace == Namespace::PROGRAM),
            Place::Slot(env, index) => {
                let id = *self.known.envs.get(&env).filter(|_| core.heap.envs.contains(env))?;
                (id, !core.code.detail(core.heap.envs[env].scope).binders[index as usize].hidden)
            }
        };
        let name = core.place_name(place).to_string();
        is_shown.then(|| format::Store::Variable {
            env,
            name,
            value: self.value(core.fetch(place)),
        })
    }

    fn store_items(&mut self, value: Value, range: Range<usize>) -> Option<format::Store> {
        let (object, index) = (self.id_of(value)?, range.start);
        if let Some(chars) = self.machine.core.heap.as_string(value) {
            let text = chars.get(range)?.iter().collect();
            return Some(format::Store::Characters { object, index, text });
        }
        let (items, length) = self.items(value, range)?;
        Some(format::Store::Items { object, index, items, length })
    }

    fn store_whole(&mut self, object: Ref<Object>) -> Option<format::Store> {
        let id = self.id_of(Value::Object(object))?;
        // A trace does not show the insides of ports.
        let is_port = matches!(self.machine.core.heap.objects[object], Object::Port(_));
        (!is_port).then(|| format::Store::Whole {
            object: id,
            becomes: self.object(id, Value::Object(object)),
        })
    }

    fn id_of(&self, value: Value) -> Option<Id> {
        let id = *self.known.objects.get(&value)?;
        is_allocated(&self.machine.core.heap, value).then_some(id)
    }
}

fn kind(object: &Object) -> &'static str {
    match object {
        Object::Number(_) => "number",
        Object::String(_) => "string",
        Object::Vector(_) => "vector",
        Object::Bytevector(_) => "bytevector",
        Object::Box(_) => "box",
        Object::MutablePair(_) => "mutable-pair",
        Object::Values(_) => "values",
        Object::Continuation { .. } => "continuation",
        Object::CaseLambda(_) => "case-lambda",
        Object::Parameter(_) => "parameter",
        Object::Promise(Promise::Forced(_)) => "forced-promise",
        Object::Promise(_) => "promise",
        Object::Record { .. } => "record",
        Object::RecordProcedure(_) | Object::HostProcedure(_) => "procedure",
        Object::Error(_) => "error",
        Object::Table(_) => "table",
        Object::Port(_) => "port",
        Object::Operand(Operand::Delayed(..)) => "operand",
        Object::Operand(Operand::Forced(_)) => "forced-operand",
        Object::Operand(Operand::Location(_)) => "location",
        Object::RecordType(_) | Object::Form(_) => "other",
    }
}
