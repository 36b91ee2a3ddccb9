//! Arithmetic and comparisons while planning.

use super::{Planner, Sym};
use crate::fused::op::Op;
use crate::fused::opcode::Opcode;
use crate::primitives::Intrinsic::{self, *};
use crate::primitives::Relation;
use crate::value::Value;

const EQUAL: Intrinsic = CompareNumbers(Relation::Equal);
const LESS: Intrinsic = CompareNumbers(Relation::Less);
const AT_MOST: Intrinsic = CompareNumbers(Relation::AtMost);

const fn int(n: i64) -> Sym {
    Sym::Constant(Value::Int(n))
}

impl Planner<'_> {
    pub(super) fn numeric(&mut self, intrinsic: Intrinsic, args: &[Sym]) -> Option<Sym> {
        Some(match (intrinsic, args) {
            (Add | Subtract | Multiply, [_, _, ..])
            | (Divide | Quotient | Remainder | Modulo, [_, _]) => self.fold(intrinsic, args),
            (Increment, &[a]) => self.fold(Add, &[a, int(1)]),
            (Decrement, &[a]) => self.fold(Subtract, &[a, int(1)]),
            (Square, &[a]) => self.fold(Multiply, &[a, a]),
            (CompareNumbers(Relation::Greater), &[a, b]) => self.compare(LESS, b, a, true),
            (CompareNumbers(Relation::AtLeast), &[a, b]) => self.compare(AT_MOST, b, a, true),
            (CompareNumbers(_), &[a, b]) => self.compare(intrinsic, a, b, true),
            (CompareChars(relation), &[a, b]) => {
                let codes = [self.code_point(a), self.code_point(b)];
                return self.numeric(CompareNumbers(relation), &codes);
            }
            (IsZero, &[a]) => self.compare(EQUAL, a, int(0), true),
            (IsPositive, &[a]) => self.compare(LESS, int(0), a, true),
            (IsNegative, &[a]) => self.compare(LESS, a, int(0), true),
            (IsEven | IsOdd, &[a]) => {
                let remainder = self.fold(Remainder, &[a, int(2)]);
                self.compare(EQUAL, remainder, int(0), intrinsic == IsEven)
            }
            _ => return None,
        })
    }

    pub(super) fn code_point(&mut self, char: Sym) -> Sym {
        match char {
            Sym::Constant(Value::Char(c)) => int(u32::from(c.get()).into()),
            _ => {
                let op = self.op(Opcode::CharToInteger, &[char]);
                Sym::Truthy(self.compute(op))
            }
        }
    }

    /// The instruction for `intrinsic` on two operands.
    fn binary(&mut self, intrinsic: Intrinsic, a: Sym, b: Sym) -> Op {
        let (any, with_integer) = match intrinsic {
            Add => (Opcode::Add, Some(Opcode::AddConstant)),
            Subtract => (Opcode::Subtract, Some(Opcode::SubtractConstant)),
            EQUAL => (Opcode::IfEqual, Some(Opcode::IfEqualConstant)),
            LESS => (Opcode::IfLess, Some(Opcode::IfLessConstant)),
            AT_MOST => (Opcode::IfAtMost, None),
            Multiply => (Opcode::Multiply, None),
            Divide => (Opcode::Divide, None),
            Quotient => (Opcode::Quotient, None),
            Remainder => (Opcode::Remainder, None),
            Modulo => (Opcode::Modulo, None),
            _ => (Opcode::IfAlike, None),
        };
        let primitive = intrinsic.primitive();
        let op = match (with_integer, b) {
            (Some(opcode), Sym::Constant(n @ Value::Int(_))) => self.op(opcode, &[a, b]).with(n),
            _ => self.op(any, &[a, b]).with(Value::Primitive(primitive)),
        };
        let function = primitive.definition().pure_for(2);
        Op { function: function.expect("arithmetic and comparisons are pure"), ..op }
    }

    fn fold(&mut self, intrinsic: Intrinsic, operands: &[Sym]) -> Sym {
        operands[1..].iter().fold(operands[0], |a, &b| {
            let op = self.binary(intrinsic, a, b);
            Sym::Truthy(self.compute(op))
        })
    }

    /// Gives `result` where the comparison holds, and its opposite at the side exit.
    pub(super) fn compare(&mut self, intrinsic: Intrinsic, a: Sym, b: Sym, result: bool) -> Sym {
        let guard = self.binary(intrinsic, a, b);
        self.decide(guard, result)
    }
}
