//! Primitives while planning. The commonest have instructions of their own, and any other pure
//! one is called from the middle of a path.
//!
//! An instruction must agree with its primitive wherever it succeeds. A predicate branches at
//! once, so that `not`, `and` and `if` on its result are decided while planning.

use cinq_syntax::core::Op as Operator;

use super::ending::padded;
use super::{Flow, Label, Planner, Sym};
use crate::Rule;
use crate::code::{Kind, NodeId};
use crate::ctx::Tag;
use crate::fused::op::{Binary, Op, Reg};
use crate::heap::{Object, RecordProcedure, RecordRole};
use crate::primitives::{self, Definition, Function};
use crate::value::Value;

const TRUE: Sym = Sym::Constant(Value::True);
const FALSE: Sym = Sym::Constant(Value::False);
const UNSPECIFIED: Sym = Sym::Constant(Value::Unspecified);

const fn int(n: i64) -> Sym {
    Sym::Constant(Value::Int(n))
}

fn definition(name: &str) -> &'static Definition {
    match primitives::lookup(name) {
        Some(Value::Primitive(primitive)) => primitive.definition(),
        _ => unreachable!("the planner names only primitives that exist"),
    }
}

fn function(name: &str) -> Function {
    definition(name).pure_for(2).expect("arithmetic and comparisons are pure")
}

/// The quicker instruction that there may be when `second` is a small constant.
fn specialised(op: Op, second: Sym) -> Op {
    let Sym::Constant(Value::Int(n @ -0x7fff_ffff..=0x7fff_ffff)) = second else { return op };
    match op {
        Op::Add(binary) => Op::AddInt(n as i32, binary),
        Op::Subtract(binary) => Op::AddInt(-n as i32, binary),
        Op::IfEqual(binary) => Op::IfEqualInt(n as i32, binary),
        Op::IfLess(binary) => Op::IfLessInt(n as i32, binary),
        _ => op,
    }
}

impl Planner<'_> {
    /// The `primitive` step, on a procedure that is a constant of the plan.
    pub(super) fn primitive(&mut self, site: NodeId, procedure: Value, args: &[Sym]) -> Flow {
        if self.plans.traps.traps_application(Rule::Primitive, self.m.procedure_name(procedure)) {
            return self.leave();
        }
        // Counted first, because a predicate's other branch is a copy of the path.
        self.path.steps += 1;
        let result = match (procedure, self.m.heap.object(procedure)) {
            (Value::Primitive(primitive), _) => self.in_line(primitive.definition(), args),
            (_, Some(Object::RecordProcedure(procedure))) => {
                self.on_record(&RecordProcedure::clone(procedure), args)
            }
            _ => None,
        };
        let Some(result) = result else {
            self.path.steps -= 1;
            return self.call(site, Sym::Constant(procedure), args);
        };
        self.give(result)
    }

    /// `op-ctx` and `op-ctx-2`. Mini's operators succeed exactly where Scheme's namesakes do.
    pub(super) fn operate(&mut self, tag: Tag, form: NodeId, last: Sym) -> Flow {
        let name = match self.m.code[form].kind {
            Kind::Op(Operator::NewRef) => "box",
            Kind::Op(Operator::Deref) => "unbox",
            Kind::Op(Operator::SetRef) => "set-box!",
            Kind::Op(operator) if operator != Operator::Random => operator.name(),
            _ => return self.leave(),
        };
        self.count(Rule::Pop(tag))?;
        let frame = self.pop();
        let mut operands = self.take_held(frame, None);
        operands.push(last);
        let result = self
            .in_line(definition(name), &operands)
            .expect("every operator has an instruction or is pure");
        self.give(result)
    }

    /// Plans the primitive within the path, or emits nothing and gives `None`.
    fn in_line(&mut self, definition: &Definition, args: &[Sym]) -> Option<Sym> {
        let name = definition.name;
        definition.arity.accepts(args.len()).then_some(())?;
        let special = self
            .numeric(name, args)
            .or_else(|| self.predicate(name, args))
            .or_else(|| self.on_data(name, args));
        special.or_else(|| match definition.pure_for(args.len()) {
            Some(function) if args.len() <= 4 => {
                let (count, args) = (args.len() as u8, padded(&self.registers(args)));
                Some(Sym::Register(self.compute(|to| Op::Primitive { count, to, args, function })))
            }
            _ => None,
        })
    }

    fn numeric(&mut self, name: &str, args: &[Sym]) -> Option<Sym> {
        Some(match (name, args) {
            ("+", [_, _, ..]) => self.fold(Op::Add, name, args),
            ("-", [_, _, ..]) => self.fold(Op::Subtract, name, args),
            ("*", [_, _, ..]) => self.fold(Op::Multiply, name, args),
            ("/", [_, _]) => self.fold(Op::Divide, name, args),
            ("quotient", _) => self.fold(Op::Quotient, name, args),
            ("remainder", _) => self.fold(Op::Remainder, name, args),
            ("modulo", _) => self.fold(Op::Modulo, name, args),
            ("add1" | "1+" | "inc", &[a]) => self.fold(Op::Add, "+", &[a, int(1)]),
            ("sub1" | "-1+" | "dec", &[a]) => self.fold(Op::Subtract, "-", &[a, int(1)]),
            ("square" | "sqr", &[a]) => self.fold(Op::Multiply, "*", &[a, a]),
            ("=", &[a, b]) => self.compare(Op::IfEqual, "=", a, b),
            ("<", &[a, b]) | (">", &[b, a]) => self.compare(Op::IfLess, "<", a, b),
            ("<=", &[a, b]) | (">=", &[b, a]) => self.compare(Op::IfAtMost, "<=", a, b),
            ("zero?", &[a]) => self.compare(Op::IfEqual, "=", a, int(0)),
            ("positive?", &[a]) => self.compare(Op::IfLess, "<", int(0), a),
            ("negative?", &[a]) => self.compare(Op::IfLess, "<", a, int(0)),
            ("even?" | "odd?", &[a]) => {
                let remainder = self.fold(Op::Remainder, "remainder", &[a, int(2)]);
                let test = Op::IfEqualInt(0, self.binary("=", remainder, int(0)));
                self.decide(test, name == "even?")
            }
            _ => return None,
        })
    }

    fn predicate(&mut self, name: &str, args: &[Sym]) -> Option<Sym> {
        let is_immediate = |value| matches!(value, Sym::Constant(value) if !matches!(value, Value::Pair(_) | Value::Object(_)));
        Some(match (name, args) {
            ("not", &[Sym::Constant(value)]) => Sym::Constant((!value.is_true()).into()),
            ("not", &[Sym::Truthy(_)]) => FALSE,
            ("not", &[a]) => self.ask(a, |a| Op::IfTrue { a, or: 0 }, false),
            ("null?" | "empty?", &[a]) => self.same(a, Sym::Constant(Value::Nil)),
            ("pair?", &[a]) => self.is_pair(a),
            ("symbol?", &[a]) => self.ask(a, |a| Op::IfSymbol { a, or: 0 }, true),
            ("number?", &[a]) => self.ask(a, |a| Op::IfNumber { a, or: 0 }, true),
            ("eq?" | "eqv?" | "equal?", &[a, b]) if is_immediate(a) || is_immediate(b) => {
                self.same(a, b)
            }
            ("eq?" | "eqv?" | "equal?", &[a, b]) => self.compare(Op::IfAlike, name, a, b),
            _ => return None,
        })
    }

    fn on_data(&mut self, name: &str, args: &[Sym]) -> Option<Sym> {
        let accesses = name.strip_prefix('c').and_then(|name| name.strip_suffix('r'));
        let accesses =
            accesses.filter(|letters| letters.bytes().all(|letter| b"ad".contains(&letter)));
        let store = match (name, args) {
            ("list", _) => return Some(self.list(args)),
            ("cons", &[a, b]) => return Some(self.cons(a, b)),
            (_, &[a]) if let Some(accesses) = accesses => {
                let access = |pair, letter| {
                    let (car, cdr) = self.split(pair);
                    if letter == b'a' { car } else { cdr }
                };
                return Some(accesses.bytes().rev().fold(a, access));
            }
            ("vector-length", &[a]) => {
                let a = self.register(a);
                return Some(Sym::Truthy(self.compute(|to| Op::VectorLength { to, a })));
            }
            ("vector-ref", &[a, index]) => {
                let (a, index) = (self.register(a), self.register(index));
                return Some(Sym::Register(self.compute(|to| Op::VectorRef { to, a, index })));
            }
            ("set-car!", &[a, value]) => {
                Op::SetCar { a: self.register(a), value: self.register(value) }
            }
            ("set-cdr!", &[a, value]) => {
                Op::SetCdr { a: self.register(a), value: self.register(value) }
            }
            ("set-box!", &[a, value]) => {
                Op::SetBox { a: self.register(a), value: self.register(value) }
            }
            ("vector-set!", &[a, index, value]) => Op::VectorSet {
                a: self.register(a),
                index: self.register(index),
                value: self.register(value),
            },
            _ => return None,
        };
        if matches!(store, Op::SetCar { .. } | Op::SetCdr { .. }) {
            self.path.pairs.clear();
        }
        self.emit(store);
        Some(UNSPECIFIED)
    }

    fn on_record(&mut self, procedure: &RecordProcedure, args: &[Sym]) -> Option<Sym> {
        let of = procedure.of;
        Some(match (&procedure.role, args) {
            (RecordRole::Predicate, &[a]) => self.ask(a, |a| Op::IfRecord { a, or: 0, of }, true),
            (&RecordRole::Accessor(index), &[a]) => {
                let a = self.register(a);
                Sym::Register(self.compute(|to| Op::Field { to, a, index: index as u32, of }))
            }
            (&RecordRole::Modifier(index), &[a, value]) => {
                let (a, value) = (self.register(a), self.register(value));
                self.emit(Op::SetField { a, value, index: index as u32, of });
                UNSPECIFIED
            }
            (RecordRole::Constructor(given), _) if given.len() == args.len() => {
                let Object::RecordType(record_type) = &self.m.heap.objects[of] else { return None };
                let mut fields = vec![UNSPECIFIED; record_type.fields.len()];
                given.iter().zip(args).for_each(|(&index, &value)| fields[index] = value);
                let fields = self.registers(&fields);
                let fields = self.plans.list(&fields);
                Sym::Register(self.compute(|to| Op::Record { to, fields, of }))
            }
            _ => return None,
        })
    }

    pub(super) fn list(&mut self, items: &[Sym]) -> Sym {
        items.iter().rev().fold(Sym::Constant(Value::Nil), |rest, &item| self.cons(item, rest))
    }

    fn cons(&mut self, a: Sym, b: Sym) -> Sym {
        let (car, cdr) = (a, b);
        let (a, b) = (self.register(a), self.register(b));
        let pair = self.compute(|to| Op::Cons { to, a, b });
        self.path.pairs.push((pair, car, cdr));
        Sym::Truthy(pair)
    }

    fn is_pair(&mut self, value: Sym) -> Sym {
        if let Sym::Constant(value) = value {
            return Sym::Constant(matches!(value, Value::Pair(_)).into());
        }
        let a = self.register(value);
        if self.known_pair(a).is_none() {
            self.decide(Op::IfPair { a, to: self.path.registers as Reg, or: 0 }, true);
            self.note_split(a);
        }
        TRUE
    }

    /// The car and the cdr. Both are loaded at once, since the other is usually wanted soon.
    fn split(&mut self, pair: Sym) -> (Sym, Sym) {
        let a = self.register(pair);
        self.known_pair(a).unwrap_or_else(|| {
            self.emit(Op::Split { to: self.path.registers as Reg, a });
            self.note_split(a)
        })
    }

    fn known_pair(&self, pair: Reg) -> Option<(Sym, Sym)> {
        self.path.pairs.iter().find(|known| known.0 == pair).map(|&(_, car, cdr)| (car, cdr))
    }

    fn note_split(&mut self, pair: Reg) -> (Sym, Sym) {
        let to = self.path.registers as Reg;
        let (car, cdr) = (Sym::Register(to), Sym::Register(to + 1));
        self.path.registers += 2;
        self.path.pairs.push((pair, car, cdr));
        (car, cdr)
    }

    fn binary(&mut self, name: &str, a: Sym, b: Sym) -> Binary {
        Binary { a: self.register(a), b: self.register(b), out: 0, general: function(name) }
    }

    fn fold(&mut self, op: fn(Binary) -> Op, name: &str, operands: &[Sym]) -> Sym {
        operands[1..].iter().fold(operands[0], |a, &b| {
            let binary = self.binary(name, a, b);
            Sym::Truthy(self.compute(|to| specialised(op(Binary { out: to.into(), ..binary }), b)))
        })
    }

    fn compare(&mut self, op: fn(Binary) -> Op, name: &str, a: Sym, b: Sym) -> Sym {
        let test = specialised(op(self.binary(name, a, b)), b);
        self.decide(test, true)
    }

    fn same(&mut self, a: Sym, b: Sym) -> Sym {
        if let (Sym::Constant(a), Sym::Constant(b)) = (a, b) {
            return Sym::Constant((a == b).into());
        }
        let b = self.register(b);
        self.ask(a, |a| Op::IfSame { a, b, or: 0 }, true)
    }

    fn ask(&mut self, a: Sym, test: impl FnOnce(Reg) -> Op, result: bool) -> Sym {
        let test = test(self.register(a));
        self.decide(test, result)
    }

    /// Gives `result` where `test` holds, and its opposite on the other branch.
    fn decide(&mut self, test: Op, result: bool) -> Sym {
        self.branch(test, Label::ApplyCtx(if result { FALSE } else { TRUE }));
        if result { TRUE } else { FALSE }
    }
}
