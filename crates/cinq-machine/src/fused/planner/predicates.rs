//! Predicates while planning. One becomes a guard at once, so that `not`, `and` and `if` on its
//! result are decided while planning.

use super::{Label, Planner, Sym};
use crate::fused::op::Op;
use crate::fused::opcode::Opcode;
use crate::primitives::Intrinsic::{self, *};
use crate::value::{Sort, Value};

const TRUE: Sym = Sym::Constant(Value::True);
const FALSE: Sym = Sym::Constant(Value::False);

impl Planner<'_> {
    pub(super) fn predicate(&mut self, intrinsic: Intrinsic, args: &[Sym]) -> Option<Sym> {
        let immediate = |value| match value {
            Sym::Constant(value) if !matches!(value, Value::Pair(_) | Value::Object(_)) => {
                Some(value)
            }
            _ => None,
        };
        Some(match (intrinsic, args) {
            (Not, &[a @ Sym::Register(_)]) => self.ask(Opcode::IfTrue, a, false),
            (Not, &[a]) => Sym::Constant((a == FALSE).into()),
            (IsNull, &[a]) => self.same(a, Value::Nil),
            (IsPair, &[Sym::Constant(a)]) => Sym::Constant(matches!(a, Value::Pair(_)).into()),
            (IsPair, &[a]) => {
                self.split_or(a, Label::ApplyCtx(FALSE), 0);
                TRUE
            }
            (IsSymbol | IsChar, &[a]) => {
                let sort = if intrinsic == IsSymbol { Sort::Symbol } else { Sort::Char };
                let guard = Op { sort, ..self.op(Opcode::IfSort, &[a]) };
                self.decide(guard, true)
            }
            (IsEof, &[a]) => self.same(a, Value::Eof),
            (IsString, &[a]) => self.ask(Opcode::IfString, a, true),
            (IsVector, &[a]) => self.ask(Opcode::IfVector, a, true),
            (IsNumber, &[a]) => self.ask(Opcode::IfNumber, a, true),
            (Eq | Eqv | Equal, &[a, b] | &[b, a]) if let Some(b) = immediate(b) => self.same(a, b),
            (Eq | Eqv | Equal, &[a, b]) => self.compare(intrinsic, a, b, true),
            _ => return None,
        })
    }

    /// Whether `a` is `b`, which is neither a pair nor an object.
    fn same(&mut self, a: Sym, b: Value) -> Sym {
        match a {
            Sym::Constant(a) => Sym::Constant((a == b).into()),
            _ if self.made(a).is_some() || self.known_pair(a).is_some() => FALSE,
            _ => {
                let opcode = if b == Value::Nil { Opcode::IfSort } else { Opcode::IfConstant };
                let guard = self.op(opcode, &[a]).with(b);
                self.decide(guard, true);
                if b == Value::Nil {
                    self.refine(guard.a(), Sym::Constant(b));
                }
                TRUE
            }
        }
    }

    fn ask(&mut self, opcode: Opcode, a: Sym, result: bool) -> Sym {
        let guard = self.op(opcode, &[a]);
        self.decide(guard, result)
    }

    /// Gives `result` where `guard` holds, and its opposite at its side exit.
    pub(super) fn decide(&mut self, guard: Op, result: bool) -> Sym {
        self.guard(guard, Label::ApplyCtx(if result { FALSE } else { TRUE }));
        if result { TRUE } else { FALSE }
    }
}
