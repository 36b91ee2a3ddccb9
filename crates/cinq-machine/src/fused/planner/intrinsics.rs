//! Primitives while planning. The commonest have instructions of their own, and any other is
//! called from the middle of a path if it is pure, or at the end of one if it has an effect.

use cinq_syntax::core::Op as Operator;

use super::objects::Made;
use super::{Flow, Planner, Sym};
use crate::Rule;
use crate::code::{Kind, NodeId};
use crate::ctx::Tag;
use crate::fused::instructions::functions;
use crate::fused::op::{Cost, Op};
use crate::fused::opcode::Opcode;
use crate::heap::{Object, RecordProcedure, RecordRole};
use crate::primitives::{self, Body, Function, Intrinsic, Primitive, Relation, Selectors};
use crate::value::Value;

const NIL: Sym = Sym::Constant(Value::Nil);
const UNSPECIFIED: Sym = Sym::Constant(Value::Unspecified);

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
        let primitive = match procedure {
            Value::Primitive(it) if it.definition().arity.accepts(args.len()) => Some(it),
            _ => None,
        };
        let intrinsic = primitive.and_then(|primitive| primitive.definition().intrinsic);
        if let Some(flow) = intrinsic.and_then(|it| self.pass_on(site, it, args, misses)) {
            return flow;
        }
        // Counted first, because a predicate's side exit is a copy of the path.
        self.path.steps += 1;
        let result = match (primitive, self.m.heap.object(procedure)) {
            (Some(primitive), _) => self.in_line(primitive, args),
            (_, Some(Object::RecordProcedure(procedure))) => {
                self.on_record(&RecordProcedure::clone(procedure), args)
            }
            (_, Some(Object::Parameter(_))) if args.is_empty() => {
                let itself = [Sym::Constant(procedure)];
                Some(self.call_function(procedure, primitives::parameter_value, &itself))
            }
            _ => None,
        };
        match (result, primitive.map(|primitive| primitive.definition().body)) {
            (Some(result), _) => self.give(result),
            // An effect cannot be undone, so the path ends with it.
            (None, Some(Body::Effect(function))) => {
                let result = self.call_function(procedure, function, args);
                let cost = Cost { steps: self.path.steps, pushes: self.path.pushes, peak: 0 };
                self.emit(Op { cost, ..Op::new(Opcode::HeedHost, &[]) });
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
        let Kind::Op(operator) = self.m.code[form].kind else { return self.leave() };
        let intrinsic = match operator {
            Operator::Add => Intrinsic::Add,
            Operator::Subtract => Intrinsic::Subtract,
            Operator::Multiply => Intrinsic::Multiply,
            Operator::Equal => Intrinsic::CompareNumbers(Relation::Equal),
            Operator::StringEqual => Intrinsic::CompareStrings(Relation::Equal),
            Operator::Cons => Intrinsic::Cons,
            Operator::Car => Intrinsic::Select(Selectors::CAR),
            Operator::Cdr => Intrinsic::Select(Selectors::CDR),
            Operator::SetCar => Intrinsic::SetCar,
            Operator::SetCdr => Intrinsic::SetCdr,
            Operator::NewRef => Intrinsic::Box,
            Operator::Deref => Intrinsic::Unbox,
            Operator::SetRef => Intrinsic::SetBox,
            Operator::Random => return self.leave(),
        };
        self.count(Rule::Pop(tag))?;
        let mut operands = self.pop().held;
        operands.push(last);
        self.m.code[form].order.arrange(&mut operands);
        let result = self.in_line(intrinsic.primitive(), &operands);
        self.give(result.expect("every operator has an instruction or is pure"))
    }

    /// Plans the primitive within the path, or emits nothing and gives `None`.
    fn in_line(&mut self, primitive: Primitive, args: &[Sym]) -> Option<Sym> {
        let definition = primitive.definition();
        let result = definition.intrinsic.and_then(|intrinsic| {
            self.numeric(intrinsic, args)
                .or_else(|| self.predicate(intrinsic, args))
                .or_else(|| self.on_data(intrinsic, args))
                .or_else(|| self.store(intrinsic, args))
        });
        result.or_else(|| {
            let function = definition.pure_for(args.len())?;
            Some(self.call_function(Value::Primitive(primitive), function, args))
        })
    }

    /// Calls `function`, which is the body of `procedure`.
    fn call_function(&mut self, procedure: Value, function: Function, args: &[Sym]) -> Sym {
        let op = if args.len() < functions::CALL.len() {
            self.op(Opcode::Primitive, args)
        } else {
            self.listing(Op::new(Opcode::PrimitiveListed, &[]), args)
        };
        Sym::Register(self.compute(Op { function, ..op.with(procedure) }))
    }

    fn on_data(&mut self, intrinsic: Intrinsic, args: &[Sym]) -> Option<Sym> {
        use Intrinsic::*;
        let opcode = match (intrinsic, args) {
            (List, _) => return Some(self.list(args)),
            (Cons, &[a, b]) => return Some(self.make(Made::Pair(a, b))),
            (Values, &[a]) => return Some(a),
            (Values, _) => return Some(self.make(Made::Values(args.to_vec()))),
            (ValuesToList, &[a]) if let Some(Made::Values(values)) = self.made(a) => {
                return Some(self.list(&values.clone()));
            }
            (ListEnd, &[_, Sym::Constant(Value::Nil), _]) => return Some(NIL),
            (Optional, &[_, Sym::Constant(Value::Nil), default]) => return Some(default),
            (Select(selectors), &[a]) => {
                let select = |pair, is_cdr| {
                    let (car, cdr) = self.split(pair);
                    if is_cdr { cdr } else { car }
                };
                return Some(selectors.cdrs().fold(a, select));
            }
            (CharToInteger, &[a]) => return Some(self.code_point(a)),
            (VectorLength, _) => Opcode::VectorLength,
            (VectorRef, _) => Opcode::VectorRef,
            (StringLength, _) => Opcode::StringLength,
            (StringRef, _) => Opcode::StringRef,
            (ByteRef, _) => Opcode::ByteRef,
            (Unbox, _) => Opcode::Unbox,
            _ => return None,
        };
        let op = self.op(opcode, args);
        Some(Sym::Register(self.compute(op)))
    }

    fn store(&mut self, intrinsic: Intrinsic, args: &[Sym]) -> Option<Sym> {
        use Intrinsic::*;
        let (opcode, result) = match intrinsic {
            SetCar => (Opcode::SetCar, UNSPECIFIED),
            SetCdr => (Opcode::SetCdr, UNSPECIFIED),
            SetBox => (Opcode::SetBox, UNSPECIFIED),
            VectorSet => (Opcode::SetItem, UNSPECIFIED),
            StringSet => (Opcode::SetChar, UNSPECIFIED),
            ByteSet => (Opcode::SetByte, UNSPECIFIED),
            SetExtent => (Opcode::SetExtent, self.in_line(Extent.primitive(), &[])?),
            _ => return None,
        };
        let op = self.op(opcode, args);
        self.emit(op);
        if matches!(intrinsic, SetCar | SetCdr) {
            self.path.pairs.clear();
        }
        Some(result)
    }

    fn on_record(&mut self, procedure: &RecordProcedure, args: &[Sym]) -> Option<Sym> {
        let of = Value::Object(procedure.of);
        Some(match (&procedure.role, args) {
            (RecordRole::Predicate, [_]) => {
                let guard = self.op(Opcode::IfRecord, args).with(of);
                self.decide(guard, true)
            }
            (&RecordRole::Accessor(index), [_]) => {
                let op = self.op(Opcode::Field, args).with(of);
                Sym::Register(self.compute(Op { slot: index as u32, ..op }))
            }
            (&RecordRole::Modifier(index), [_, _]) => {
                let op = self.op(Opcode::SetField, args).with(of);
                self.emit(Op { slot: index as u32, ..op });
                UNSPECIFIED
            }
            (RecordRole::Constructor(given), _) if given.len() == args.len() => {
                let record_type =
                    self.m.heap.record_type(procedure.of).filter(|of| of.guards == Value::Nil)?;
                let mut fields = vec![UNSPECIFIED; record_type.fields.len()];
                given.iter().zip(args).for_each(|(&index, &value)| fields[index] = value);
                let op = self.listing(Op::new(Opcode::Record, &[]).with(of), &fields);
                Sym::Truthy(self.compute(op))
            }
            _ => return None,
        })
    }
}
