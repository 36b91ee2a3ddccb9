//! The evidence that a call of a library procedure gives about its operands and its result.

use cinq_machine::code::{Kind, NodeId};
use cinq_machine::value::Value;

use super::infer::Scope;
use super::records::{matched_type, named_type};
use super::{Inference, Part, Type, Types, kind};
use crate::explain::library;
use crate::explain::reading::{Meaning, meaning};

/// The predicates that tell kinds apart.
const TESTS: &[(&str, u16)] = &[
    ("null? empty?", kind::NULL),
    ("pair? cons? list? atom? mpair?", kind::PAIR),
    ("number? integer? real? rational? exact-integer? natural?", kind::NUMBER),
    ("string?", kind::STRING),
    ("char?", kind::CHAR),
    ("symbol?", kind::SYMBOL),
];

impl Inference<'_> {
    /// A library procedure that is passed as a value.
    pub(super) fn library_value(&mut self, procedure: Value, of: Type) {
        let name = self.core.procedure_name(procedure).unwrap_or("");
        let is_binary = library::signature(name).is_some_and(|signature| {
            let takes_one = match procedure {
                Value::Primitive(it) => !it.definition().arity.accepts(2),
                _ => signature.find(':') == Some(1),
            };
            !takes_one && !signature.starts_with("_*")
        });
        let operands: Vec<Type> =
            (0..=usize::from(is_binary)).map(|_| self.types.fresh()).collect();
        let (result, arity) = (self.types.fresh(), self.types.of(of).arity);
        if !self.record_call(procedure, &operands, result) {
            self.named_call(name, &operands, result);
        }
        if let ("cdr" | "rest" | "map", Some(&row)) = (name, operands.last()) {
            self.types.about(row).hints |= kind::ROW;
        }
        self.types.call(of, &operands, result);
        // Its caller knows better how many arguments it gets.
        self.types.about(of).arity = arity;
    }

    pub(super) fn library_call(
        &mut self,
        procedure: Value,
        nodes: &[NodeId],
        scope: Scope,
        operands: &[Type],
        result: Type,
    ) {
        if self.record_call(procedure, operands, result) {
            return;
        }
        let (core, name) = (self.core, self.core.procedure_name(procedure).unwrap_or(""));
        let given = |position: usize| match meaning(core, *nodes.get(position)?, scope.env) {
            Meaning::Data(value) => Some(value),
            _ => None,
        };
        match (name, operands, given(1)) {
            ("vector-ref", &[vector, _], Some(Value::Int(slot @ 0..8))) => {
                self.types.set_part(vector, Part::Slot(slot as usize), result);
            }
            ("%record-of?", &[subject, _, ..], _) | ("%variant", &[_, subject, _], _) => {
                let record =
                    named_type(core, nodes[if name == "%variant" { 2 } else { 1 }], scope.env);
                record.inspect(|&record| self.types.about(subject).add_record(record));
            }
            ("%record-ref", &[subject, _], Some(Value::Int(index @ 0..))) => {
                if let Some(record) = matched_type(core, nodes[0], scope.env) {
                    self.types.about(subject).add_record(record);
                    self.types.set_part(subject, Part::Field(record, index as usize), result);
                }
            }
            ("%call/keywords", &[_, operator, ref all @ ..], _) => {
                let keywords = core.heap.items(given(0).unwrap_or_default());
                let plain = all.iter().zip(keywords).filter(|(_, keyword)| !keyword.is_true());
                self.types.call(operator, &plain.map(|it| *it.0).collect::<Vec<_>>(), result);
            }
            ("list-ref", &[list, _], Some(Value::Int(place @ 0..8))) => {
                self.named_call(&format!("ca{}r", "d".repeat(place as usize)), &[list], result);
            }
            ("eq?" | "eqv?" | "equal?", &[a, b], _) => {
                self.types.compare(a, b);
                // A value such as `the-empty-tree` may be known only by its name.
                for (position, other) in [(0, b), (1, a)] {
                    let Some(value) = given(position) else { continue };
                    let is_named = matches!(core.code[nodes[position]].kind, Kind::Variable(_));
                    if is_named && matches!(value, Value::Pair(_) | Value::Object(_)) {
                        let name = core.code.detail(nodes[position]).span.text();
                        self.types.about(other).add_literal(name.to_owned());
                    }
                    self.types.absorb(core, value, other);
                }
            }
            _ => self.named_call(name, operands, result),
        }
    }

    pub(super) fn named_call(&mut self, name: &str, operands: &[Type], result: Type) {
        let types = &mut self.types;
        let tested = TESTS.iter().find(|test| test.0.split(' ').any(|it| it == name));
        match (name, operands) {
            (_, &[subject]) if let Some(test) = tested => types.about(subject).hints |= test.1,
            (_, &[pair]) if let Some(path) = library::selector(name) => {
                let step =
                    |at, letter| types.part(at, if letter == 'a' { Part::Car } else { Part::Cdr });
                let part = path.chars().rev().fold(pair, step);
                types.unify(part, result);
            }
            ("list", _) => {
                let end = operands.iter().fold(result, |pair, &item| {
                    types.set_part(pair, Part::Car, item);
                    types.part(pair, Part::Cdr)
                });
                types.about(end).hints |= kind::NULL;
            }
            ("vector", _) => (operands.iter().enumerate())
                .for_each(|(slot, &item)| types.set_part(result, Part::Slot(slot), item)),
            ("apply", &[procedure, ref given @ .., list]) => {
                let item = types.list_item(list);
                let arity = types.of(procedure).arity;
                types.call(procedure, &[given, &[item]].concat(), result);
                types.about(procedure).arity = arity;
                types.set_part(procedure, Part::Rest, list);
            }
            // Each of the lists gives the procedure one of its arguments.
            (
                "map" | "for-each" | "andmap" | "ormap" | "every" | "any" | "append-map"
                | "stream-map",
                &[procedure, ref lists @ ..],
            ) if lists.len() > 1 => {
                let sequence =
                    if name == "stream-map" { Types::stream_item } else { Types::list_item };
                let items: Vec<Type> = lists.iter().map(|&list| sequence(types, list)).collect();
                let item = if name.ends_with("-map") || name == "map" {
                    sequence(types, result)
                } else {
                    types.fresh()
                };
                lists.iter().for_each(|&list| types.about(list).hints |= kind::ROW);
                types.call(procedure, &items, item);
            }
            _ => match library::signature(name) {
                Some(signature) => types.apply(signature, operands, result),
                None => operands.iter().for_each(|&it| types.about(it).hints |= kind::OPAQUE),
            },
        }
        let compares = matches!(name, "=" | "<" | ">" | "<=" | ">=")
            || (name.ends_with('?') && name.contains(['=', '<', '>']));
        if let (true, &[a, b]) = (compares, operands) {
            types.compare(a, b);
        }
    }
}

/// A signature that is being read. Its nesting is bounded by the table's text.
struct Reader<'s> {
    rest: &'s str,
    /// The types of `a`, `b` and `d`.
    letters: [Type; 3],
}

impl Types {
    fn compare(&mut self, a: Type, b: Type) {
        self.about(a).peers.push(b);
        self.about(b).peers.push(a);
    }

    /// Makes `list` a list, and gives the type of its items.
    pub(super) fn list_item(&mut self, list: Type) -> Type {
        self.set_part(list, Part::Cdr, list);
        self.about(list).needs |= kind::LIST;
        self.part(list, Part::Car)
    }

    fn stream_item(&mut self, stream: Type) -> Type {
        let rest = self.part(stream, Part::Cdr);
        self.set_part(rest, Part::Promised, stream);
        self.part(stream, Part::Car)
    }

    fn apply(&mut self, signature: &str, operands: &[Type], result: Type) {
        let mut reader = Reader { rest: signature, letters: [(); 3].map(|()| self.fresh()) };
        for &operand in operands {
            let start = reader.rest;
            if !start.starts_with(':') {
                self.read(&mut reader, operand, true);
                reader.rest = if reader.rest.starts_with('*') { start } else { reader.rest };
            }
        }
        while !reader.rest.starts_with(':') {
            let unused = self.fresh();
            self.read(&mut reader, unused, true);
        }
        reader.rest = &reader.rest[1..];
        self.read(&mut reader, result, false);
    }

    /// Reads one kind, and gives it to `of` as a need or else as a hint.
    fn read(&mut self, reader: &mut Reader, of: Type, is_needed: bool) {
        let (sign, [a, b, d]) = (reader.rest.as_bytes()[0], reader.letters);
        reader.rest = &reader.rest[1..];
        let mut parts =
            |parts: &[(Part, Type)]| parts.iter().for_each(|it| self.set_part(of, it.0, it.1));
        let kinds = match sign {
            b'#' if !is_needed => kind::NUMBER | kind::COMPUTED,
            b'#' => kind::NUMBER,
            b'%' => kind::NUMBER | kind::DIVIDED,
            b'$' => kind::STRING,
            b'c' => kind::CHAR,
            b'y' => kind::SYMBOL,
            b'?' => return self.about(of).hints |= kind::FALSE,
            b'a' | b'b' | b'd' => return self.unify(of, [a, b, b, d][usize::from(sign - b'a')]),
            b'k' => return self.compare(of, a),
            b'p' => return parts(&[(Part::Car, a), (Part::Cdr, b)]),
            b'm' => return parts(&[(Part::MutableCar, a), (Part::MutableCdr, b)]),
            b'h' => return parts(&[(Part::Key, a), (Part::Entry, b)]),
            b'e' => return parts(&[(Part::Member, a)]),
            b'o' => return parts(&[(Part::Boxed, a)]),
            b'z' => return parts(&[(Part::Promised, a)]),
            b'[' | b'<' | b'{' | b'(' => return self.read_compound(sign, reader, of, is_needed),
            _ => 0,
        };
        let evidence = self.about(of);
        *if is_needed { &mut evidence.needs } else { &mut evidence.hints } |= kinds;
    }

    fn read_compound(&mut self, sign: u8, reader: &mut Reader, of: Type, is_needed: bool) {
        let last = match sign {
            b'[' => self.list_item(of),
            b'<' => self.part(of, Part::Item),
            b'{' => self.stream_item(of),
            _ => {
                let mut operands = Vec::new();
                while !reader.rest.starts_with(':') {
                    operands.push(self.fresh());
                    self.read(reader, operands[operands.len() - 1], false);
                }
                reader.rest = &reader.rest[1..];
                let result = self.fresh();
                self.call(of, &operands, result);
                result
            }
        };
        self.read(reader, last, is_needed);
        reader.rest = &reader.rest[1..];
    }
}
