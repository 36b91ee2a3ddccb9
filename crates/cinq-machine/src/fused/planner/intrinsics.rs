//! Primitives while planning. The commonest have instructions of their own, and any other is
//! called from the middle of a path if it is pure, or at the end of one if it has an effect.

use cinq_syntax::core::Op as Operator;

use super::objects::Made;
use super::{Flow, Planner, Sym};
use crate::Rule;
use crate::code::{Kind, NodeId};
use crate::ctx::Tag;
use crate::fused::instructions::{data, functions, questions, stores};
use crate::fused::op::{Op, Run};
use crate::heap::{Object, RecordProcedure, RecordRole};
use crate::primitives::{self, Body, Definition, Function};
use crate::value::Value;

const NIL: Sym = Sym::Constant(Value::Nil);
const UNSPECIFIED: Sym = Sym::Constant(Value::Unspecified);

pub(super) fn definition(name: &str) -> &'static Definition {
    match primitives::lookup(name) {
        Some(Value::Primitive(primitive)) => primitive.definition(),
        _ => unreachable!("the planner names only primitives that exist"),
    }
}

impl Planner<'_> {
    /// The `primitive` step, on a procedure that is a constant of the plan.
    pub(super) fn primitive(
        &mut self,
        site: NodeId,
        procedure: Value,
        args: &[Sym],
        misses: u8,
    ) -> Flow {
        if self.is_application_trapped(Rule::Primitive, procedure) {
            return self.leave();
        }
        let definition = match procedure {
            Value::Primitive(primitive) => Some(primitive.definition()),
            _ => None,
        };
        let definition = definition.filter(|definition| definition.arity.accepts(args.len()));
        if let Some(flow) = definition.and_then(|it| self.pass_on(site, it.name, args, misses)) {
            return flow;
        }
        // Counted first, because a predicate's other branch is a copy of the path.
        self.path.steps += 1;
        let result = match (definition, self.m.heap.object(procedure)) {
            (Some(definition), _) => self.in_line(definition, args),
            (_, Some(Object::RecordProcedure(procedure))) => {
                self.on_record(&RecordProcedure::clone(procedure), args)
            }
            (_, Some(Object::Parameter(_))) if args.is_empty() => {
                Some(self.call_function(primitives::parameter_value, &[Sym::Constant(procedure)]))
            }
            _ => None,
        };
        match (result, definition.map(|definition| definition.body)) {
            (Some(result), _) => self.give(result),
            // An effect cannot be undone, so the path ends with it.
            (None, Some(Body::Effect(function))) => {
                let result = self.call_function(function, args);
                self.emit(Op {
                    index: self.path.steps.into(),
                    ..Op::new(functions::heed_host, &[])
                });
                self.give(result)?;
                self.jump()
            }
            _ => {
                self.path.steps -= 1;
                self.call(site, Sym::Constant(procedure), args)
            }
        }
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
        let mut operands = self.pop().held;
        operands.push(last);
        self.m.code[form].order.arrange(&mut operands);
        let result = self
            .in_line(definition(name), &operands)
            .expect("every operator has an instruction or is pure");
        self.give(result)
    }

    /// Plans the primitive within the path, or emits nothing and gives `None`.
    fn in_line(&mut self, definition: &Definition, args: &[Sym]) -> Option<Sym> {
        let name = definition.name;
        self.numeric(name, args)
            .or_else(|| self.predicate(name, args))
            .or_else(|| self.on_data(name, args))
            .or_else(|| self.store(name, args))
            .or_else(|| Some(self.call_function(definition.pure_for(args.len())?, args)))
    }

    fn call_function(&mut self, function: Function, args: &[Sym]) -> Sym {
        let op = match functions::CALL.get(args.len()) {
            Some(&call) => self.op(call, args),
            None => self.listing(Op::new(functions::call_listed, &[]), args),
        };
        Sym::Register(self.compute(Op { function, ..op }))
    }

    fn on_data(&mut self, name: &str, args: &[Sym]) -> Option<Sym> {
        let accesses = name.strip_prefix('c').and_then(|name| name.strip_suffix('r'));
        let accesses =
            accesses.filter(|letters| letters.bytes().all(|letter| b"ad".contains(&letter)));
        let run: Run = match (name, args) {
            ("list", _) => return Some(self.list(args)),
            ("cons", &[a, b]) => return Some(self.make(Made::Pair(a, b))),
            ("values", &[a]) => return Some(a),
            ("values", _) => return Some(self.make(Made::Values(args.to_vec()))),
            ("%values->list", &[a]) if let Some(Made::Values(values)) = self.made(a) => {
                return Some(self.list(&values.clone()));
            }
            ("%list-end", &[_, Sym::Constant(Value::Nil), _]) => return Some(NIL),
            ("%option", &[_, Sym::Constant(Value::Nil), default]) => return Some(default),
            (_, &[a]) if let Some(accesses) = accesses => {
                let access = |pair, letter| {
                    let (car, cdr) = self.split(pair);
                    if letter == b'a' { car } else { cdr }
                };
                return Some(accesses.bytes().rev().fold(a, access));
            }
            ("vector-length", _) => data::vector_length,
            ("vector-ref", _) => data::vector_ref,
            ("string-ref", _) => data::string_ref,
            ("string-length", _) => data::string_length,
            ("char->integer", &[a]) => return Some(self.code_point(a)),
            _ => return None,
        };
        let op = self.op(run, args);
        Some(Sym::Register(self.compute(op)))
    }

    fn store(&mut self, name: &str, args: &[Sym]) -> Option<Sym> {
        let (run, result): (Run, _) = match name {
            "set-car!" => (stores::set_pair::<0>, UNSPECIFIED),
            "set-cdr!" => (stores::set_pair::<1>, UNSPECIFIED),
            "set-box!" => (stores::set_box, UNSPECIFIED),
            "vector-set!" => (stores::set_item, UNSPECIFIED),
            "%set-extent!" => (stores::set_extent, self.in_line(definition("%extent"), &[])?),
            _ => return None,
        };
        let op = self.storing(run, args);
        self.emit(op);
        if matches!(name, "set-car!" | "set-cdr!") {
            self.path.pairs.clear();
        }
        Some(result)
    }

    /// An instruction that stores the last of `args`.
    fn storing(&mut self, run: Run, args: &[Sym]) -> Op {
        let op = self.op(run, args);
        Op { to: op.from[args.len() - 1], ..op }
    }

    fn on_record(&mut self, procedure: &RecordProcedure, args: &[Sym]) -> Option<Sym> {
        let of = Value::Object(procedure.of);
        Some(match (&procedure.role, args) {
            (RecordRole::Predicate, [_]) => {
                let test = self.op(questions::if_record, args).with(of);
                self.decide(test, true)
            }
            (&RecordRole::Accessor(index), [_]) => {
                let op = self.op(data::field, args).with(of);
                Sym::Register(self.compute(Op { index: index as u32, ..op }))
            }
            (&RecordRole::Modifier(index), [_, _]) => {
                let op = self.storing(stores::set_field, args).with(of);
                self.emit(Op { index: index as u32, ..op });
                UNSPECIFIED
            }
            (RecordRole::Constructor(given), _) if given.len() == args.len() => {
                let Object::RecordType(record_type) = self.m.heap.object(of)? else { return None };
                let mut fields = vec![UNSPECIFIED; record_type.fields.len()];
                given.iter().zip(args).for_each(|(&index, &value)| fields[index] = value);
                let op = self.op(data::record, &[Sym::Constant(of)]);
                let op = self.listing(op, &fields);
                Sym::Truthy(self.compute(op))
            }
            _ => return None,
        })
    }
}
