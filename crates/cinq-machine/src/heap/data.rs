//! Making and reading ordinary data: numbers, strings, and data as the reader gives it.

use std::borrow::Cow;

use cinq_number::{Doubles, Number};
use cinq_syntax::datum::{Datum, Prefix, Syntax};
use rustc_hash::FxHashMap;

use super::equality::Equivalence;
use super::utf8::decode;
use super::{Heap, Object, Ref, Table, TableKind};
use crate::value::Value;

/// A pair or vector, the items that spell it, whether they are dotted, and the next one to store.
type Unfilled<'a> = (Value, (&'a [Syntax], bool), usize);

/// An [`Object::Complex`] as the tower has it.
pub(crate) fn complex_number(re: f64, im: f64) -> Number {
    Doubles { re, im: Some(im) }.into()
}

impl Heap {
    /// A number as a value: on the heap unless it fits a word.
    pub fn number(&mut self, number: Number) -> Value {
        match number {
            Number::Int(n) => Value::Int(n),
            Number::Float(x) => Value::float(x),
            z if let Some((re, im)) = z.as_complex_doubles() => self.complex(re, im),
            other => self.allocate(Object::Number(Box::new(other))),
        }
    }

    /// Allocates an inexact complex number.
    pub(crate) fn complex(&mut self, re: f64, im: f64) -> Value {
        Value::Object(self.insert_in_line(Object::Complex(re, im)))
    }

    /// The number that `value` is, if it is one.
    #[inline]
    pub fn as_number(&self, value: Value) -> Option<Cow<'_, Number>> {
        match (value, self.object(value)) {
            (Value::Int(n), _) => Some(Cow::Owned(Number::Int(n))),
            (Value::Float(x), _) => Some(Cow::Owned(Number::Float(x.get()))),
            (_, Some(Object::Number(number))) => Some(Cow::Borrowed(number)),
            (_, Some(&Object::Complex(re, im))) => Some(Cow::Owned(complex_number(re, im))),
            _ => None,
        }
    }

    /// Allocates a string.
    pub fn string(&mut self, text: &str) -> Value {
        self.allocate(Object::String(decode(text)))
    }

    /// The characters of `value`, if it is a string.
    pub fn as_string(&self, value: Value) -> Option<&[char]> {
        match self.object(value)? {
            Object::String(chars) => Some(chars),
            _ => None,
        }
    }

    /// What `(values …)` returns: a single value stands for itself.
    pub fn values(&mut self, values: &[Value]) -> Value {
        match *values {
            [value] => value,
            _ => {
                let values = self.row(values.iter().copied());
                self.allocate(Object::Values(values.into()))
            }
        }
    }

    /// Whether `value` can be applied.
    pub fn is_procedure(&self, value: Value) -> bool {
        use Object::*;
        matches!(value, Value::Closure(_) | Value::Primitive(_))
            || matches!(
                self.object(value),
                Some(
                    Continuation { .. }
                        | CaseLambda(_)
                        | Parameter(_)
                        | RecordProcedure(_)
                        | HostProcedure(_)
                )
            )
            || self.record(value).is_some_and(|(of, _)| of.procedure.is_true())
    }

    /// The value that `syntax` spells, however deep, with its labels tied. `opaque` holds what
    /// [`Datum::Opaque`] stands for.
    pub fn quote(&mut self, syntax: &Syntax, opaque: &[Value]) -> Value {
        let mut labels = FxHashMap::default();
        let (mut unfilled, mut tables) = (Vec::new(), Vec::new());
        let root = self.shell(syntax, opaque, &mut labels, &mut unfilled, &mut tables);
        // Children are made depth first and left to right, so a label is met before its uses.
        while let Some((container, (items, dotted), index)) = unfilled.pop() {
            let Some(item) = items.get(index) else { continue };
            let is_tail = dotted && index + 1 == items.len();
            let more_pairs = index + 1 + usize::from(dotted) < items.len();
            let next = match container {
                Value::Pair(pair) if more_pairs => {
                    self.add_work(1);
                    let next = self.cons(Value::Nil, Value::Nil);
                    self.pairs[pair].set_cdr(next);
                    next
                }
                _ => container,
            };
            unfilled.push((next, (items, dotted), index + 1));
            let value = self.shell(item, opaque, &mut labels, &mut unfilled, &mut tables);
            match container {
                Value::Pair(pair) if is_tail => self.pairs[pair].set_cdr(value),
                Value::Pair(pair) => self.pairs[pair].set_car(value),
                Value::Object(vector) => self.objects[vector].elements_mut()[index] = value,
                _ => {}
            }
        }
        // Each table has been a vector of its entries until now, when its keys can be hashed.
        for (object, equivalence) in tables.into_iter().rev() {
            let items = self.objects[object].elements_mut().to_vec();
            let entries: Vec<_> = items
                .into_iter()
                .filter_map(|item| self.pair(item))
                .map(|pair| (pair.car, pair.cdr))
                .collect();
            let table = self.filled(Table::new(equivalence, TableKind::Immutable), &entries);
            self.objects[object] = Object::Table(Box::new(table));
        }
        root
    }

    /// Makes an atom, or a container that is queued in `unfilled` for its contents.
    fn shell<'a>(
        &mut self,
        mut syntax: &'a Syntax,
        opaque: &[Value],
        labels: &mut FxHashMap<u32, Value>,
        unfilled: &mut Vec<Unfilled<'a>>,
        tables: &mut Vec<(Ref<Object>, Equivalence)>,
    ) -> Value {
        let mut names = Vec::new();
        while let Datum::Labelled(label, inner) = &syntax.datum {
            names.push(*label);
            syntax = &inner[0];
        }
        let value = match &syntax.datum {
            Datum::Boolean(truth) => Value::from(*truth),
            Datum::Char(c) => Value::char(*c),
            Datum::String(text) => self.string(text),
            Datum::Symbol(name) => self.symbol(name),
            Datum::Number(number) => self.number(Number::clone(number)),
            Datum::Bytes(bytes) => self.allocate(Object::Bytevector(bytes.to_vec())),
            Datum::List(items) if items.is_empty() => Value::Nil,
            Datum::List(items) | Datum::Dotted(items) => {
                self.add_work(1);
                let pair = self.cons(Value::Nil, Value::Nil);
                unfilled.push((pair, (items, matches!(syntax.datum, Datum::Dotted(_))), 0));
                pair
            }
            Datum::Vector(items) => {
                let vector = self.allocate(Object::Vector(vec![Value::Nil; items.len()]));
                unfilled.push((vector, (items, false), 0));
                vector
            }
            Datum::Prefixed(prefix, items) => {
                let object = self.insert(match prefix {
                    Prefix::Box => Object::Box(Value::Nil),
                    _ => Object::Vector(vec![Value::Nil; items.len()]),
                });
                tables.extend(
                    Equivalence::of_constructor(prefix.constructor()).map(|kind| (object, kind)),
                );
                unfilled.push((Value::Object(object), (items, false), 0));
                Value::Object(object)
            }
            Datum::Regexp(regexp) => self.allocate(Object::Regexp(regexp.clone())),
            Datum::LabelRef(label) => labels.get(label).copied().unwrap_or_default(),
            Datum::Opaque(index) => opaque.get(*index as usize).copied().unwrap_or_default(),
            _ => Value::Unspecified,
        };
        labels.extend(names.into_iter().map(|label| (label, value)));
        value
    }
}
