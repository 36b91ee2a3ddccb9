//! The contents of objects, and the stores that change them.

use std::ops::Range;

use cinq_machine::heap::{Closure, Heap, Object, Operand, Place, Promise, Ref, Store};
use cinq_machine::value::Value;
use cinq_syntax::core::Namespace;

use super::encoder::Encoder;
use super::format::{self, Id, ROOT};
use super::ids::Thing;
use crate::Machine;

/// A list of values in the machine, which may be as long as memory allows.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sequence {
    /// The arguments of the call that is about to be made.
    Arguments,
    /// The items of an object.
    Items(Value),
}

impl Sequence {
    /// The value at an index that it is known to have.
    pub fn item(self, machine: &Machine, at: usize) -> Value {
        match self {
            Sequence::Arguments => machine.core.args[at],
            Sequence::Items(value) => {
                item(&machine.core.heap, value, at).and_then(|(item, _)| item).unwrap_or_default()
            }
        }
    }
}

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
            object.text = Some(self.machine.view(value).text());
        }
        self.spend(object.text.as_ref().map_or(0, String::len));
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
        let (_, length) = item(&self.machine.core.heap, value, 0)?;
        Some((self.values(Sequence::Items(value), range.start..range.end.min(length)), length))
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
                let id =
                    self.known.ids.get(Thing::Env(env)).filter(|_| core.heap.envs.contains(env))?;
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
        let heap = &self.machine.core.heap;
        let is_collected = match value {
            Value::Pair(pair) => !heap.pairs.contains(pair),
            Value::Object(object) => !heap.objects.contains(object),
            _ => false,
        };
        self.known.ids.get(Thing::Object(value)).filter(|_| !is_collected)
    }
}

/// The item of `value` at an index, and how many it has, if its kind has items.
fn item(heap: &Heap, value: Value, at: usize) -> Option<(Option<Value>, usize)> {
    let among = |values: &[Value]| (values.get(at).copied(), values.len());
    if let Some(pair) = heap.pair(value) {
        return Some(among(&[pair.car, pair.cdr]));
    }
    Some(match heap.object(value)? {
        Object::Vector(values)
        | Object::MutablePair(values)
        | Object::Values(values)
        | Object::CaseLambda(values) => among(values),
        Object::Record { fields, .. } => among(fields),
        Object::Parameter(parts) => among(&parts[..1]),
        Object::Error(error) => among(&[error.message, error.irritants]),
        Object::Box(value)
        | Object::Operand(Operand::Forced(value))
        | Object::Promise(
            Promise::Delayed(value)
            | Promise::Chained(value)
            | Promise::Forced(value)
            | Promise::Forwarded(value),
        ) => among(&[*value]),
        Object::Bytevector(bytes) => {
            (bytes.get(at).map(|&byte| Value::Int(byte.into())), bytes.len())
        }
        Object::Table(table) => {
            let entry = table.entry(at / 2);
            let part = entry.map(|(key, value)| if at.is_multiple_of(2) { key } else { value });
            (part, 2 * table.entries().len())
        }
        _ => return None,
    })
}

fn kind(object: &Object) -> &'static str {
    match object {
        Object::Number(_) | Object::Complex(..) => "number",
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
        Object::RecordType(_) | Object::Regexp(_) | Object::Form(_) => "other",
    }
}
