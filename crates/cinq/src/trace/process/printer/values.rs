//! A value as an expression that would make it.

use std::fmt::Write;

use cinq_machine::heap::{Object, Operand, Pair, Promise, RecordRole, RecordStyle, Ref, TableKind};
use cinq_machine::print::Style;
use cinq_machine::value::Value;

use super::Printer;
use crate::trace::process::names::is_redefined;

impl Printer<'_> {
    pub fn value(&mut self, value: Value) {
        self.nested(|printer| printer.any_value(value));
    }

    /// Writes `value` as `write` would.
    pub(super) fn datum(&mut self, value: Value) {
        match value {
            _ if self.is_full() => {}
            Value::Int(n) => _ = write!(self.out, "{n}"),
            _ => self.out += &self.core.abbreviate(value, self.core.view_style(), self.width + 1),
        }
    }

    fn any_value(&mut self, value: Value) {
        let (core, heap) = (self.core, &self.core.heap);
        match (value, heap.object(value)) {
            (Value::Int(_) | Value::Float(_) | Value::Char(_) | Value::True | Value::False, _)
            | (
                _,
                Some(
                    Object::Number(_)
                    | Object::Complex(..)
                    | Object::String(_)
                    | Object::Bytevector(_),
                ),
            ) => {
                self.datum(value);
            }
            (Value::Operand(operand), _) => match heap.objects[operand] {
                Object::Operand(Operand::Delayed(exp, env)) => self.code(exp, env),
                Object::Operand(Operand::Forced(value)) => self.value(value),
                Object::Operand(Operand::Location(place)) => self.value(core.fetch(place)),
                _ => self.unwritable(value),
            },
            _ if let Some(given) = core.keyword_arguments(value, self.width) => {
                for (index, Pair { car, cdr }) in given.into_iter().enumerate() {
                    self.push(if index == 0 { "" } else { " " });
                    self.datum(car);
                    self.push(" ");
                    self.value(cdr);
                }
            }
            _ if heap.is_procedure(value) => self.procedure(value),
            (Value::Pair(pair), _) if !core.is_scheme() => {
                let Pair { car, cdr } = heap.pairs[pair].get();
                self.construct("cons", [car, cdr]);
            }
            (_, Some(&Object::Box(contents))) if !core.is_scheme() => {
                self.construct("newref", [contents]);
            }
            _ if !core.is_scheme() => self.unwritable(value),
            _ if core.view_style() != Style::Write => self.datum(value),
            _ if self.is_datum(value) => {
                self.push("'");
                self.datum(value);
            }
            (Value::Unspecified, _) if core.printing().unspecified == "#<void>" => {
                self.construct("void", [])
            }
            (Value::Unspecified, _) => self.construct("if", [Value::False; 2]),
            (Value::Eof, _) => self.construct("eof-object", []),
            (Value::Pair(pair), _) => self.pair(value, heap.pairs[pair].get()),
            (_, Some(Object::Vector(items))) => self.construct("vector", items.iter().copied()),
            (_, Some(Object::Values(values))) => self.construct("values", values.iter().copied()),
            (_, Some(Object::MutablePair(fields))) => {
                self.construct("mcons", fields.iter().copied())
            }
            (_, Some(&Object::Box(contents))) => self.construct("box", [contents]),
            (_, Some(Object::Table(table))) if table.kind == TableKind::Immutable => {
                let parts = table.entries().flat_map(<[Value; 2]>::from);
                self.construct(table.equivalence.constructor(), parts);
            }
            _ if let Some((of, &[members])) = heap.record(value)
                && of.style == RecordStyle::Set
                && let Some(Object::Table(table)) = heap.object(members)
                && table.kind == TableKind::Immutable =>
            {
                let name = table.equivalence.constructor().replace("hash", "set");
                self.construct(&name, table.entries().map(|(member, _)| member));
            }
            (_, Some(Object::Regexp(_))) => self.datum(value),
            (_, Some(Object::Record { of, fields })) => match self.constructor(*of, fields.len()) {
                Some(name) => self.construct(name, fields.iter().copied()),
                None => self.unwritable(value),
            },
            (_, Some(&Object::Promise(promise))) if self.is_writable(promise) => {
                self.open("delay");
                self.promised(promise);
            }
            _ => self.unwritable(value),
        }
    }

    /// Whether `value` can be quoted, as far as a line would show it.
    fn is_datum(&self, value: Value) -> bool {
        let heap = &self.core.heap;
        let mut parts = vec![value];
        for _ in 0..=self.width.saturating_mul(2) {
            let Some(part) = parts.pop() else { break };
            match (part, heap.object(part)) {
                (Value::Pair(pair), _) => {
                    parts.extend([heap.pairs[pair].cdr(), heap.pairs[pair].car()])
                }
                (_, Some(Object::Vector(items))) => {
                    parts.extend(items.iter().take(self.width).rev())
                }
                (
                    _,
                    Some(
                        Object::Number(_)
                        | Object::Complex(..)
                        | Object::String(_)
                        | Object::Bytevector(_),
                    ),
                ) => {}
                (
                    Value::Nil | Value::Symbol(_) | Value::Char(_) | Value::True | Value::False,
                    _,
                ) => {}
                (Value::Int(_) | Value::Float(_), _) => {}
                _ => return false,
            }
        }
        true
    }

    /// A pair that holds something which cannot be quoted.
    fn pair(&mut self, pair: Value, Pair { car, cdr }: Pair) {
        let heap = &self.core.heap;
        if let Some(&Object::Promise(promise)) = heap.object(cdr) {
            // A stream may hold itself, and then only its name can write it.
            if let Some(name) = self.global_holding(pair) {
                return self.free_name(name);
            }
            if self.is_writable(promise) && self.is_keyword("cons-stream") {
                self.open("cons-stream");
                self.push(" ");
                self.value(car);
                return self.promised(promise);
            }
        }
        // A list that is circular, or just too long to show, is written until the line is full.
        let tails = std::iter::successors(Some(pair), |&at| Some(heap.pair(at)?.cdr));
        let end = tails.clone().take(self.width).last();
        let is_list = end.is_some_and(|end| end == Value::Nil || heap.pair(end).is_some());
        if is_list && !is_redefined(self.core, "list") {
            self.construct("list", tails.filter_map(|tail| Some(heap.pair(tail)?.car)));
        } else if !is_redefined(self.core, "cons") {
            self.construct("cons", [car, cdr]);
        } else {
            self.push("`(,");
            self.value(car);
            self.push(" . ,");
            self.value(cdr);
            self.push(")");
        }
    }

    fn is_writable(&self, promise: Promise) -> bool {
        match promise {
            Promise::Delayed(Value::Closure(thunk)) => {
                !self.code[self.core.heap.closures[thunk].lambda].library
            }
            _ => matches!(promise, Promise::Forced(_)),
        }
    }

    /// Writes the expression that `promise` delays, and closes the form.
    fn promised(&mut self, promise: Promise) {
        self.push(" ");
        match promise {
            Promise::Delayed(Value::Closure(thunk)) => {
                let thunk = self.core.heap.closures[thunk];
                self.within(thunk.lambda, thunk.env, None, |printer| {
                    printer.expression(printer.code[thunk.lambda].first);
                });
            }
            Promise::Forced(value) => self.value(value),
            _ => {}
        }
        self.push(")");
    }

    /// Writes a value that no expression makes: by a variable that holds it, or else as it prints.
    pub(super) fn unwritable(&mut self, value: Value) {
        let is_continuation =
            matches!(self.core.heap.object(value), Some(Object::Continuation { .. }));
        if let Some(name) = self.global_holding(value).filter(|_| value != Value::Unspecified) {
            return self.free_name(name);
        }
        let text = self.core.abbreviate(value, Style::Write, 48);
        self.caveat(|| match is_continuation {
            true => "a continuation cannot be written as an expression".into(),
            false => format!("{text} cannot be written as an expression"),
        });
        self.push(&text);
    }
}

impl<'a> Printer<'a> {
    /// The name of a constructor that takes all the fields of the record type `of`, in order.
    fn constructor(&self, of: Ref<Object>, fields: usize) -> Option<&'a str> {
        self.global_where(|value| {
            matches!(self.core.heap.object(value), Some(Object::RecordProcedure(made))
                if made.of == of && matches!(&made.role, RecordRole::Constructor(order)
                    if order.iter().copied().eq(0..fields)))
        })
    }
}
