//! Loading values, and keeping those that are never results out of the wrong places.

use cinq_syntax::core::Namespace;

use super::{Checked, Loader, entry, require};
use crate::code::{Kind, NodeId};
use crate::snapshot::format::{self, Id, Tagged, Word};
use crate::value::{Console, Value};

impl Loader<'_> {
    /// A value that a program may be given.
    pub(super) fn value(&mut self, saved: &format::Value) -> Checked<Value> {
        match self.any_value(saved)? {
            Value::Unassigned => Err("only a variable of a `letrec` can be unassigned".into()),
            Value::Operand(_) => Err("an operand stands where a value must".into()),
            value => Ok(value),
        }
    }

    pub(super) fn values(&mut self, saved: &[format::Value]) -> Checked<Vec<Value>> {
        saved.iter().map(|value| self.value(value)).collect()
    }

    /// What the binders of `scope` are bound to.
    pub(super) fn slots(&mut self, scope: NodeId, saved: &[format::Value]) -> Checked<Vec<Value>> {
        let node = self.machine.code[scope];
        let (takes_operands, first_unassigned) = match node.kind {
            Kind::Lambda(signature) => (!node.library && !signature.rest, usize::MAX),
            Kind::Let => (!node.library, usize::MAX),
            Kind::Letrec => (false, self.machine.code.children(scope).count() - 1),
            Kind::Try => (false, usize::MAX),
            _ => return Err("its scope is an expression that binds nothing".into()),
        };
        let slots = saved.iter().enumerate().map(|(index, saved)| match self.any_value(saved)? {
            operand @ Value::Operand(_) if takes_operands => Ok(operand),
            Value::Unassigned if index >= first_unassigned => Ok(Value::Unassigned),
            _ => self.value(saved),
        });
        slots.collect()
    }

    /// VAL at `APPLY_CLO`.
    pub(super) fn arguments(&mut self, clo: Value, saved: &[format::Value]) -> Checked<Vec<Value>> {
        match clo {
            Value::Closure(closure) => {
                self.slots(self.machine.heap.closures[closure].lambda, saved)
            }
            _ => self.values(saved),
        }
    }

    pub(super) fn any_value(&mut self, saved: &format::Value) -> Checked<Value> {
        Ok(match saved {
            format::Value::Boolean(truth) => Value::from(*truth),
            format::Value::Integer(n) => Value::Int(*n),
            format::Value::Word(word) => match word {
                Word::Unspecified => Value::Unspecified,
                Word::Nil => Value::Nil,
                Word::Eof => Value::Eof,
                Word::Stdin => Value::Console(Console::INPUT),
                Word::Stdout => Value::Console(Console::OUTPUT),
                Word::Stderr => Value::Console(Console::ERROR),
                Word::Unassigned => Value::Unassigned,
            },
            format::Value::Tagged(tagged) => match tagged {
                Tagged::Object(id) => self.object(*id)?,
                Tagged::Number(real) => self.machine.heap.number(real.number()?),
                Tagged::Char(c) => Value::char(*c),
                Tagged::Symbol(name) => self.machine.heap.symbol(name),
                Tagged::Library(name) => match self.machine.library_value(name) {
                    Value::Unassigned => return Err(not_in_library(name)),
                    value => value,
                },
                Tagged::Namespace(number) => Value::environment(self.namespace(*number)?),
            },
        })
    }

    pub(super) fn object(&self, id: Id) -> Checked<Value> {
        entry("objects", &self.objects, id).copied()
    }

    pub(super) fn namespace(&self, number: u32) -> Checked<Namespace> {
        require(
            self.machine.program.expander.has_namespace(Namespace(number)),
            "no such namespace",
        )?;
        Ok(Namespace(number))
    }
}

fn not_in_library(name: &str) -> String {
    format!("the library has no `{name}`: a newer release may have made the snapshot")
}
