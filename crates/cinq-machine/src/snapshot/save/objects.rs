//! Saving values and the objects that they refer to.

use cinq_number::Number;

use super::Saver;
use crate::heap::{
    Object, Operand, Place, Port, Promise, RecordRole, Ref, Stream, TableKind, TextInput,
};
use crate::snapshot::format::{self, Hex, Id, MAX_INTEGER, Real, Role, Tagged, Word};
use crate::value::{Console, Value};

/// A longer symbol is spelt once, which keeps the size of a snapshot linear in the state.
const LONGEST_INLINE_SYMBOL: usize = 64;

impl Saver<'_> {
    pub(super) fn value(&mut self, value: Value) -> format::Value {
        use format::Value::{Boolean, Integer};
        let (word, tagged) = (format::Value::Word, format::Value::Tagged);
        match value {
            Value::Unspecified => word(Word::Unspecified),
            Value::Nil => word(Word::Nil),
            Value::Eof => word(Word::Eof),
            Value::Unassigned => word(Word::Unassigned),
            Value::Console(Console::INPUT) => word(Word::Stdin),
            Value::Console(Console::OUTPUT) => word(Word::Stdout),
            Value::Console(_) => word(Word::Stderr),
            Value::False => Boolean(false),
            Value::True => Boolean(true),
            Value::Int(n) if (-MAX_INTEGER..=MAX_INTEGER).contains(&n) => Integer(n),
            Value::Int(n) => tagged(Tagged::Number(Real::new(&Number::Int(n)))),
            Value::Float(x) => tagged(Tagged::Number(Real::new(&Number::Float(x.get())))),
            Value::Char(c) => tagged(Tagged::Char(c.get())),
            Value::Environment(namespace) => tagged(Tagged::Namespace(namespace.get().0)),
            Value::Primitive(p) => tagged(Tagged::Library(p.definition().name.into())),
            Value::Symbol(symbol)
                if let name = &**self.machine.heap.name(symbol)
                    && name.len() <= LONGEST_INLINE_SYMBOL =>
            {
                tagged(Tagged::Symbol(name.into()))
            }
            Value::Closure(_) if let Some(&name) = self.library_names.get(&value) => {
                tagged(Tagged::Library((**name).into()))
            }
            Value::Symbol(_)
            | Value::Pair(_)
            | Value::Closure(_)
            | Value::Object(_)
            | Value::Operand(_) => tagged(Tagged::Object(self.object(value))),
        }
    }

    pub(super) fn values(&mut self, values: &[Value]) -> Vec<format::Value> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn object(&mut self, value: Value) -> Id {
        self.objects.insert_full(value).0 as Id
    }

    pub(super) fn object_entry(&mut self, value: Value) -> format::Object {
        // Only with its definition beside it does a literal stay the library's own after loading.
        if let Some(&root) = self.library_literals.get(&value) {
            self.node(root);
        }
        let heap = &self.machine.heap;
        match value {
            Value::Symbol(symbol) => format::Object::Symbol(heap.name(symbol).to_string()),
            Value::Pair(pair) => {
                let pair = heap.pairs[pair];
                format::Object::Pair(self.value(pair.car()), self.value(pair.cdr()))
            }
            Value::Closure(closure) => {
                let closure = heap.closures[closure];
                let (lambda, env) = (self.node(closure.lambda), self.env(closure.env));
                format::Object::Closure { lambda, env }
            }
            Value::Object(object) | Value::Operand(object) => self.contents(object),
            _ => unreachable!("other values are written in place"),
        }
    }

    fn contents(&mut self, object: Ref<Object>) -> format::Object {
        use format::Object as Saved;
        match &self.machine.heap.objects[object] {
            Object::Number(x) if x.is_real() => Saved::Number(Real::new(x)),
            &Object::Complex(re, im) => {
                Saved::Complex(Real::new(&re.into()), Real::new(&im.into()))
            }
            Object::Number(z) => {
                Saved::Complex(Real::new(&z.real_part()), Real::new(&z.imag_part()))
            }
            Object::String(chars) => Saved::String(chars.iter().collect()),
            Object::Vector(items) => Saved::Vector(self.values(items)),
            Object::Bytevector(bytes) => Saved::Bytevector(Hex::new(bytes)),
            Object::Box(contents) => Saved::Box(self.value(*contents)),
            Object::MutablePair(pair) => {
                Saved::MutablePair(self.value(pair[0]), self.value(pair[1]))
            }
            Object::Values(values) => Saved::Values(self.values(values)),
            Object::Continuation { top, extent } => {
                Saved::Continuation { top: self.continuation(*top), extent: self.value(*extent) }
            }
            Object::CaseLambda(clauses) => Saved::CaseLambda(self.values(clauses)),
            Object::Parameter(parts) => {
                Saved::Parameter { value: self.value(parts[0]), converter: self.value(parts[1]) }
            }
            Object::Promise(promise) => Saved::Promise(self.promise(*promise)),
            Object::RecordType(of) => Saved::RecordType {
                name: of.name.to_string(),
                fields: of.fields.iter().map(|field| field.to_string()).collect(),
                style: of.style.into(),
                ancestors: of.ancestors.iter().map(|&of| self.object(Value::Object(of))).collect(),
                guards: (of.guards != Value::Nil).then(|| self.value(of.guards)),
                procedure: of.procedure.is_true().then(|| self.value(of.procedure)),
                writer: of.writer.is_true().then(|| self.value(of.writer)),
            },
            Object::Record { of, fields } => {
                Saved::Record { of: self.object(Value::Object(*of)), fields: self.values(fields) }
            }
            Object::RecordProcedure(procedure) => Saved::RecordProcedure {
                name: procedure.name.to_string(),
                of: self.object(Value::Object(procedure.of)),
                role: role(&procedure.role),
            },
            Object::Error(error) => Saved::Error {
                kind: error.kind.into(),
                message: self.value(error.message),
                irritants: self.value(error.irritants),
                help: error.help.clone(),
            },
            Object::Table(table) => Saved::Table {
                equivalence: table.equivalence.into(),
                entries: table.entries().map(|(k, v)| (self.value(k), self.value(v))).collect(),
                mutable: (table.kind != TableKind::Plain)
                    .then_some(table.kind == TableKind::Mutable),
            },
            Object::Regexp(regexp) => {
                Saved::Regexp { source: regexp.source.clone(), perl: regexp.is_perl }
            }
            Object::Port(own) => Saved::Port(port(own)),
            Object::Form(form) => Saved::Form(self.written(form)),
            Object::HostProcedure(name) => Saved::HostProcedure(name.to_string()),
            Object::Operand(operand) => self.operand(*operand),
        }
    }

    fn promise(&mut self, promise: Promise) -> format::Promise {
        match promise {
            Promise::Delayed(thunk) => format::Promise::Delayed(self.value(thunk)),
            Promise::Chained(thunk) => format::Promise::Chained(self.value(thunk)),
            Promise::Forced(value) => format::Promise::Forced(self.value(value)),
            Promise::Forwarded(other) => format::Promise::Forwarded(self.value(other)),
        }
    }

    fn operand(&mut self, operand: Operand) -> format::Object {
        match operand {
            Operand::Delayed(exp, env) => {
                format::Object::DelayedOperand { exp: self.node(exp), env: self.env(env) }
            }
            Operand::Forced(value) => format::Object::ForcedOperand(self.value(value)),
            Operand::Location(Place::Global(id)) => format::Object::GlobalOperand(self.global(id)),
            Operand::Location(Place::Slot(env, slot)) => {
                let env = self.env(env).expect("a slot is in a frame");
                format::Object::SlotOperand { env, slot }
            }
        }
    }
}

fn role(role: &RecordRole) -> Role {
    match role {
        RecordRole::Constructor(given) => {
            Role::Constructor(given.iter().map(|&field| field as u32).collect())
        }
        RecordRole::Predicate => Role::Predicate,
        RecordRole::Accessor(field) => Role::Accessor(*field as u32),
        RecordRole::Modifier(field) => Role::Modifier(*field as u32),
    }
}

fn port(port: &Port) -> format::Port {
    let stream = match &port.stream {
        Stream::TextInput(input) => format::Stream::TextInput(unread(input)),
        Stream::BinaryInput(bytes, read) => format::Stream::BinaryInput(Hex::new(&bytes[*read..])),
        Stream::TextOutput(text) => format::Stream::TextOutput(text.clone()),
        Stream::BinaryOutput(bytes) => format::Stream::BinaryOutput(Hex::new(bytes)),
        Stream::TextFile(path) => format::Stream::TextFile(path.clone()),
        Stream::BinaryFile(path) => format::Stream::BinaryFile(path.clone()),
    };
    format::Port { open: port.open, stream }
}

/// What has been read is no part of the state.
pub(super) fn unread(input: &TextInput) -> format::TextInput {
    format::TextInput { unread: input.text[input.position..].into(), fold_case: input.fold_case }
}
