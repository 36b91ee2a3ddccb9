//! Arithmetic and comparisons while planning.

use super::intrinsics::definition;
use super::{Planner, Sym};
use crate::fused::instructions::{data, numbers, questions};
use crate::fused::op::{Op, Run};
use crate::value::Value;

const fn int(n: i64) -> Sym {
    Sym::Constant(Value::Int(n))
}

impl Planner<'_> {
    pub(super) fn numeric(&mut self, name: &str, args: &[Sym]) -> Option<Sym> {
        Some(match (name, args) {
            ("+" | "-" | "*", [_, _, ..]) | ("/" | "quotient" | "remainder" | "modulo", [_, _]) => {
                self.fold(name, args)
            }
            ("add1" | "1+" | "inc", &[a]) => self.fold("+", &[a, int(1)]),
            ("sub1" | "-1+" | "dec", &[a]) => self.fold("-", &[a, int(1)]),
            ("square" | "sqr", &[a]) => self.fold("*", &[a, a]),
            ("=", &[a, b]) => self.compare("=", a, b, true),
            ("<", &[a, b]) | (">", &[b, a]) => self.compare("<", a, b, true),
            ("<=", &[a, b]) | (">=", &[b, a]) => self.compare("<=", a, b, true),
            ("char=?" | "char<?" | "char>?" | "char<=?" | "char>=?", &[a, b]) => {
                let codes = [self.code_point(a), self.code_point(b)];
                return self.numeric(&name["char".len()..name.len() - 1], &codes);
            }
            ("zero?", &[a]) => self.compare("=", a, int(0), true),
            ("positive?", &[a]) => self.compare("<", int(0), a, true),
            ("negative?", &[a]) => self.compare("<", a, int(0), true),
            ("even?" | "odd?", &[a]) => {
                let remainder = self.fold("remainder", &[a, int(2)]);
                self.compare("=", remainder, int(0), name == "even?")
            }
            _ => return None,
        })
    }

    pub(super) fn code_point(&mut self, char: Sym) -> Sym {
        match char {
            Sym::Constant(Value::Char(c)) => int(u32::from(c.get()).into()),
            _ => {
                let op = self.op(data::char_to_integer, &[char]);
                Sym::Truthy(self.compute(op))
            }
        }
    }

    /// The instruction for the primitive `name` on two operands.
    fn binary(&mut self, name: &str, a: Sym, b: Sym) -> Op {
        let (any, with_integer): (Run, Option<Run>) = match name {
            "+" => (numbers::add::<false>, Some(numbers::add::<true>)),
            "-" => (numbers::subtract::<false>, Some(numbers::subtract::<true>)),
            "=" => (numbers::if_equal::<false>, Some(numbers::if_equal::<true>)),
            "<" => (numbers::if_less::<false>, Some(numbers::if_less::<true>)),
            "<=" => (numbers::if_at_most, None),
            "*" => (numbers::multiply, None),
            "/" => (numbers::divide, None),
            "quotient" => (numbers::quotient, None),
            "remainder" => (numbers::remainder, None),
            "modulo" => (numbers::modulo, None),
            _ => (questions::if_alike, None),
        };
        let op = match (with_integer, b) {
            (Some(run), Sym::Constant(n @ Value::Int(_))) => self.op(run, &[a, b]).with(n),
            _ => self.op(any, &[a, b]),
        };
        let function = definition(name).pure_for(2).expect("arithmetic and comparisons are pure");
        Op { function, ..op }
    }

    fn fold(&mut self, name: &str, operands: &[Sym]) -> Sym {
        operands[1..].iter().fold(operands[0], |a, &b| {
            let op = self.binary(name, a, b);
            Sym::Truthy(self.compute(op))
        })
    }

    pub(super) fn compare(&mut self, name: &str, a: Sym, b: Sym, result: bool) -> Sym {
        let test = self.binary(name, a, b);
        self.decide(test, result)
    }
}
