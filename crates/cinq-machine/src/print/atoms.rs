//! Printing the values that show no parts.

use std::fmt::Write;

use cinq_number::Number;
use cinq_syntax::dialect::bare_name;
use cinq_syntax::{reader, spelling};

use super::{Printer, Style, cut};
use crate::ctx::Ctx;
use crate::heap::{Object, Operand, Stream, complex_number};
use crate::value::{Console, Value};

const HUGE_NUMBER_BYTES: usize = 4096;

impl Printer<'_> {
    pub(super) fn atom(&mut self, value: Value) {
        let (machine, display) = (self.machine, self.style == Style::Display);
        match value {
            Value::Unspecified => self.text += machine.printing().unspecified,
            Value::Nil => self.text += "()",
            Value::False => self.text += machine.printing().booleans[0],
            Value::True => self.text += machine.printing().booleans[1],
            Value::Eof => self.text += "#<eof>",
            Value::Int(n) => self.show(n),
            Value::Float(x) => {
                self.text += &machine.printing().floats.spell(&Number::Float(x.get()))
            }
            Value::Char(c) if display => self.text.push(c.get()),
            Value::Char(c) => machine.printing().escapes.write_char(&mut self.text, c.get()),
            Value::Symbol(symbol) if display => self.text += machine.heap.name(symbol),
            Value::Symbol(symbol) => {
                spelling::write_symbol(&mut self.text, machine.heap.name(symbol))
            }
            Value::Primitive(_) | Value::Closure(_) => {
                self.procedure(machine.procedure_name(value))
            }
            Value::Console(Console::INPUT) => self.text += "#<input-port>",
            Value::Console(_) => self.text += "#<output-port>",
            Value::Environment(_) => self.text += "#<environment>",
            Value::Unassigned | Value::Pair(_) | Value::Object(_) | Value::Operand(_) => {
                self.text += "#<unassigned>";
            }
        }
    }

    pub(super) fn opaque(&mut self, object: &Object) {
        let machine = self.machine;
        match object {
            // Finding the digits of a huge number costs more than a glance at it should.
            Object::Number(number) if number.byte_size() > self.most.max(HUGE_NUMBER_BYTES) => {
                self.show(format_args!(
                    "#<number of about {} digits>",
                    number.byte_size() * 241 / 100
                ));
            }
            Object::Number(number) if number.byte_size() > HUGE_NUMBER_BYTES => self.huge(number),
            Object::Number(number) => self.text += &machine.printing().floats.spell(number),
            &Object::Complex(re, im) => {
                self.text += &machine.printing().floats.spell(&complex_number(re, im))
            }
            Object::Regexp(regexp) => self.show(regexp),
            Object::String(chars) => {
                let chars = chars.iter().take(self.most.saturating_add(1));
                if self.style == Style::Display {
                    self.text.extend(chars);
                } else {
                    machine
                        .printing()
                        .escapes
                        .write_string(&mut self.text, &chars.collect::<String>());
                }
            }
            Object::Bytevector(bytes) => {
                let (bytes, display) = (
                    &bytes[..bytes.len().min(self.most.saturating_add(1))],
                    self.style == Style::Display,
                );
                machine.printing().escapes.write_bytes(&mut self.text, bytes, display);
            }
            Object::Continuation { top, .. } => {
                self.show(format_args!(
                    "#<continuation of depth {}>",
                    Ctx::depth_of(*top, &machine.heap)
                ));
            }
            Object::RecordProcedure(procedure) => self.procedure(Some(&procedure.name)),
            Object::HostProcedure(name) => self.procedure(Some(name)),
            Object::CaseLambda(clauses) => {
                self.procedure(clauses.first().and_then(|&clause| machine.procedure_name(clause)));
            }
            Object::Parameter(_) => self.text += "#<parameter>",
            Object::Promise(_) => self.text += "#<promise>",
            Object::RecordType(of) => {
                self.show(format_args!("#<record-type {}>", bare_name(&of.name)))
            }
            Object::Table(table) => {
                self.show(format_args!("#<hash-table of {}>", table.entries().len()))
            }
            Object::Port(port) => {
                let input = matches!(port.stream, Stream::TextInput(_) | Stream::BinaryInput(..));
                self.text += if input { "#<input-port>" } else { "#<output-port>" };
            }
            Object::Operand(Operand::Delayed(exp, _)) => {
                let text =
                    machine.code.detail(*exp).span.text().chars().take(200).collect::<String>();
                self.show(format_args!("#<delayed {}>", cut(reader::one_line(&text), 40)));
            }
            _ => self.text += "#<form>",
        }
    }

    fn huge(&mut self, number: &Number) {
        let (address, start) = (std::ptr::from_ref(number), self.text.len());
        match self.digits.get(&address) {
            Some(earlier) => self.text.extend_from_within(earlier.clone()),
            None => self.show(number),
        }
        self.digits.insert(address, start..self.text.len());
    }

    pub(super) fn procedure(&mut self, name: Option<&str>) {
        let opening = self.machine.printing().before_procedure_name;
        match name {
            Some(name) => self.show(format_args!("{opening}{name}>")),
            None => self.text += "#<procedure>",
        }
    }

    fn show(&mut self, shown: impl std::fmt::Display) {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{shown}");
    }
}

impl crate::Machine {
    /// The name that a `lambda` was defined under.
    pub fn lambda_name(&self, lambda: crate::code::NodeId) -> Option<&str> {
        let name = self.code.detail(lambda).name.as_deref()?;
        Some(bare_name(name))
    }

    /// The name that a procedure was defined under.
    pub fn procedure_name(&self, procedure: Value) -> Option<&str> {
        let name = match (procedure, self.heap.object(procedure)) {
            (Value::Primitive(primitive), _) => primitive.definition().name,
            (Value::Closure(closure), _) => {
                return self.lambda_name(self.heap.closures[closure].lambda);
            }
            (_, Some(Object::RecordProcedure(procedure))) => &procedure.name,
            (_, Some(Object::HostProcedure(name))) => name,
            _ if let Some((of, _)) = self.heap.record(procedure)
                && of.procedure.is_true() =>
            {
                &of.name
            }
            (_, Some(Object::CaseLambda(clauses))) => match clauses.first()? {
                &clause @ Value::Closure(_) => self.procedure_name(clause)?,
                _ => return None,
            },
            _ => return None,
        };
        Some(bare_name(name))
    }
}
