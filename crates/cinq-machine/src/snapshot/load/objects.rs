//! Loading objects: first empty, so that anything can refer to them, and then their contents.

use cinq_syntax::core::Variable;
use cinq_syntax::regexp::Regexp;

use super::{Checked, Loader, entry, require};
use crate::code::{Kind, NodeId};
use crate::heap::{
    Closure, ErrorObject, Object, Operand, PackedPair, Place, Port, Promise, RecordProcedure,
    RecordRole, RecordType, Ref, Stream, Table, TableKind, TextInput,
};
use crate::snapshot::format::{self, Id, Object as Saved, Role, Tagged};
use crate::value::Value;
use crate::variants::CallBy;

impl Loader<'_> {
    pub(super) fn allocate(&mut self, _: usize, saved: &Saved) -> Checked {
        let (heap, call_by) = (&mut self.machine.heap, self.machine.variants.call_by);
        let empty = Object::Box(Value::Unspecified);
        let mut operand = |is_passed: bool| {
            require(is_passed, "the machine's `call_by` passes no such operand")?;
            Checked::Ok(Value::Operand(heap.insert(empty.clone())))
        };
        let value = match saved {
            Saved::DelayedOperand { .. } => {
                operand(matches!(call_by, CallBy::Name | CallBy::Need))?
            }
            Saved::ForcedOperand(_) => operand(call_by == CallBy::Need)?,
            Saved::SlotOperand { .. } | Saved::GlobalOperand(_) => {
                operand(call_by == CallBy::Reference)?
            }
            Saved::Pair(..) => heap.cons(Value::Nil, Value::Nil),
            Saved::Closure { .. } => heap.close(NodeId::NONE, Ref::NONE),
            Saved::Symbol(name) => heap.symbol(name),
            Saved::Number(real) => heap.number(real.number()?),
            Saved::Complex(re, im) => {
                let number = re.number()?.make_rectangular(&im.number()?);
                heap.number(number.map_err(|error| error.to_string())?)
            }
            _ => heap.allocate(empty),
        };
        self.objects.push(value);
        Ok(())
    }

    pub(super) fn fill_objects(&mut self) -> Checked {
        let saved = &self.saved.objects.0;
        self.each("objects", saved, Loader::fill)?;
        // A key can be hashed only once all its parts are there.
        self.each("objects", saved, Loader::fill_table)?;
        // One of Racket's tables may itself be part of a key, and has its entries only now.
        if saved.iter().any(|object| matches!(object, Saved::Table { mutable: Some(_), .. })) {
            self.each("objects", saved, Loader::fill_table)?;
        }
        let mut walked_from = vec![None; saved.len()];
        self.each("objects", saved, |loader, id, _| loader.check_forwarding(id, &mut walked_from))
    }

    fn fill(&mut self, id: usize, saved: &Saved) -> Checked {
        match (saved, self.objects[id]) {
            (Saved::Pair(car, cdr), Value::Pair(pair)) => {
                self.machine.heap.pairs[pair] =
                    PackedPair::new(self.value(car)?.parts(), self.value(cdr)?.parts());
            }
            (&Saved::Closure { lambda, env }, Value::Closure(closure)) => {
                self.machine.heap.closures[closure] = self.closure(lambda, env)?;
            }
            (_, Value::Object(object) | Value::Operand(object)) => {
                let Some(contents) = self.contents(saved)? else { return Ok(()) };
                self.machine.heap.charge(contents.extra_bytes());
                self.machine.heap.objects[object] = contents;
            }
            _ => {}
        }
        Ok(())
    }

    fn closure(&self, lambda: Id, env: Option<Id>) -> Checked<Closure> {
        let lambda = self.node(lambda)?;
        let is_lambda = matches!(self.machine.code[lambda].kind, Kind::Lambda(_));
        require(is_lambda, "a closure's code must be a `lambda`")?;
        if self.machine.is_dynamic(lambda) {
            require(env.is_none(), "under dynamic scope the closure keeps no environment")?;
            return Ok(Closure { lambda, env: Ref::NONE });
        }
        Ok(Closure { lambda, env: self.env_for(lambda, env)? })
    }

    /// What belongs in the place of an empty object, if one was made for `saved`.
    fn contents(&mut self, saved: &Saved) -> Checked<Option<Object>> {
        Ok(Some(match saved {
            Saved::Pair(..) | Saved::Closure { .. } => return Ok(None),
            Saved::Symbol(_) | Saved::Number(_) | Saved::Complex(..) => return Ok(None),
            Saved::String(text) => Object::String(text.chars().collect()),
            Saved::Vector(items) => Object::Vector(self.values(items)?),
            Saved::Bytevector(bytes) => Object::Bytevector(bytes.bytes()?),
            Saved::Box(contents) => Object::Box(self.value(contents)?),
            Saved::MutablePair(a, d) => Object::MutablePair(vec![self.value(a)?, self.value(d)?]),
            Saved::Values(values) => Object::Values(self.values(values)?),
            Saved::Continuation { top, extent } => {
                Object::Continuation { top: self.continuation(*top)?, extent: self.value(extent)? }
            }
            Saved::CaseLambda(clauses) => Object::CaseLambda(self.values(clauses)?),
            Saved::Parameter { value, converter } => {
                Object::Parameter(Box::new([self.value(value)?, self.value(converter)?]))
            }
            Saved::Promise(promise) => Object::Promise(self.promise(promise)?),
            Saved::RecordType { name, fields, style, ancestors, guards, procedure, writer } => {
                let names = fields.iter().map(|field| field.as_str().into()).collect();
                let mut of = RecordType::new(name.as_str().into(), names, (*style).into());
                for &ancestor in ancestors {
                    let (ancestor, count) = self.record_type(ancestor)?;
                    require(count <= fields.len(), "a type must have the fields of its ancestors")?;
                    of.ancestors.push(ancestor);
                }
                of.guards = guards.as_ref().map_or(Ok(of.guards), |saved| self.value(saved))?;
                of.procedure =
                    procedure.as_ref().map_or(Ok(of.procedure), |saved| self.value(saved))?;
                of.writer = writer.as_ref().map_or(Ok(of.writer), |saved| self.value(saved))?;
                Object::RecordType(Box::new(of))
            }
            Saved::Record { of, fields } => {
                let (of, count) = self.record_type(*of)?;
                require(fields.len() == count, "a record must have the fields of its type")?;
                Object::Record { of, fields: self.values(fields)?.into() }
            }
            Saved::RecordProcedure { name, of, role: saved } => {
                let (of, count) = self.record_type(*of)?;
                let (name, role) = (name.as_str().into(), role(saved, count)?);
                Object::RecordProcedure(Box::new(RecordProcedure { name, of, role }))
            }
            Saved::Error { kind, message, irritants, help } => {
                Object::Error(Box::new(ErrorObject {
                    kind: (*kind).into(),
                    message: self.value(message)?,
                    irritants: self.value(irritants)?,
                    help: help.clone(),
                }))
            }
            Saved::Table { equivalence, mutable, .. } => {
                let kind = match mutable {
                    None => TableKind::Plain,
                    Some(true) => TableKind::Mutable,
                    Some(false) => TableKind::Immutable,
                };
                Object::Table(Box::new(Table::new((*equivalence).into(), kind)))
            }
            Saved::Regexp { source, perl } => {
                Object::Regexp(Regexp::new(source.clone(), *perl)?.into())
            }
            Saved::Port(saved) => Object::Port(Box::new(port(saved)?)),
            Saved::Form(written) => Object::Form(Box::new(self.read_form(*written)?)),
            Saved::HostProcedure(name) => Object::HostProcedure(name.as_str().into()),
            Saved::DelayedOperand { exp, env } => {
                let exp = self.node(*exp)?;
                Object::Operand(Operand::Delayed(exp, self.env_for(exp, *env)?))
            }
            Saved::ForcedOperand(value) => Object::Operand(Operand::Forced(self.value(value)?)),
            Saved::SlotOperand { env, slot } => {
                let slots = &entry("environments", &self.saved.environments.0, *env)?.slots;
                require((*slot as usize) < slots.len(), "the environment has no such slot")?;
                Object::Operand(Operand::Location(Place::Slot(self.env(Some(*env))?, *slot)))
            }
            Saved::GlobalOperand(saved) => Object::Operand(Operand::Location(self.global(saved)?)),
        }))
    }

    fn global(&mut self, saved: &format::Variable) -> Checked<Place> {
        let id = match self.variable(saved)? {
            Variable::Global(global) => self.machine.globals.slot(&global),
            Variable::Library(name) => self.machine.globals.library_slot(&name),
            Variable::Local { .. } => return Err("the variable must not be local".into()),
        };
        self.machine.resolve_defaults();
        Ok(Place::Global(id))
    }

    fn promise(&mut self, saved: &format::Promise) -> Checked<Promise> {
        Ok(match saved {
            format::Promise::Delayed(thunk) => Promise::Delayed(self.value(thunk)?),
            format::Promise::Chained(thunk) => Promise::Chained(self.value(thunk)?),
            format::Promise::Forced(value) => Promise::Forced(self.value(value)?),
            format::Promise::Forwarded(other) => Promise::Forwarded(self.value(other)?),
        })
    }

    /// A record type, and how many fields it has.
    fn record_type(&self, id: Id) -> Checked<(Ref<Object>, usize)> {
        match (self.object(id)?, &self.saved.objects.0[id as usize]) {
            (Value::Object(of), Saved::RecordType { fields, .. }) => Ok((of, fields.len())),
            _ => Err(format!("entry {id} is not a record type")),
        }
    }

    fn fill_table(&mut self, id: usize, saved: &Saved) -> Checked {
        if let (Saved::Table { entries, .. }, Value::Object(table)) = (saved, self.objects[id]) {
            let entries =
                entries.iter().map(|(key, value)| Ok((self.value(key)?, self.value(value)?)));
            let entries = entries.collect::<Checked<Vec<_>>>()?;
            self.machine.heap.restore_table(table, &entries);
        }
        Ok(())
    }

    /// Forwarded promises must lead to one that is not. No entry is passed twice in all.
    fn check_forwarding(&self, start: usize, walked_from: &mut [Option<usize>]) -> Checked {
        let (saved, mut at) = (&self.saved.objects.0, start);
        while let Saved::Promise(format::Promise::Forwarded(next)) = &saved[at] {
            if let Some(earlier) = walked_from[at].replace(start) {
                return require(earlier != start, "promises are forwarded in a circle");
            }
            at = match *next {
                format::Value::Tagged(Tagged::Object(next))
                    if matches!(saved[next as usize], Saved::Promise(_)) =>
                {
                    next as usize
                }
                _ => return Err("a promise is forwarded to something else".into()),
            };
        }
        Ok(())
    }
}

fn role(saved: &Role, count: usize) -> Checked<RecordRole> {
    let field = |&field: &u32| {
        require((field as usize) < count, "the record type has no such field")?;
        Checked::Ok(field as usize)
    };
    Ok(match saved {
        Role::Constructor(given) => {
            RecordRole::Constructor(given.iter().map(field).collect::<Checked<_>>()?)
        }
        Role::Predicate => RecordRole::Predicate,
        Role::Accessor(number) => RecordRole::Accessor(field(number)?),
        Role::Modifier(number) => RecordRole::Modifier(field(number)?),
    })
}

fn port(saved: &format::Port) -> Checked<Port> {
    let stream = match &saved.stream {
        format::Stream::TextInput(input) => Stream::TextInput(text_input(input)),
        format::Stream::BinaryInput(unread) => Stream::BinaryInput(unread.bytes()?, 0),
        format::Stream::TextOutput(text) => Stream::TextOutput(text.clone()),
        format::Stream::BinaryOutput(bytes) => Stream::BinaryOutput(bytes.bytes()?),
        format::Stream::TextFile(path) => Stream::TextFile(path.clone()),
        format::Stream::BinaryFile(path) => Stream::BinaryFile(path.clone()),
    };
    Ok(Port { open: saved.open, stream })
}

pub(super) fn text_input(saved: &format::TextInput) -> TextInput {
    TextInput { text: saved.unread.clone(), position: 0, fold_case: saved.fold_case }
}
