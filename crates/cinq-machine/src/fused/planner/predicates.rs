//! Predicates while planning. One branches at once, so that `not`, `and` and `if` on its result are
//! decided while planning.

use super::{Label, Planner, Sym};
use crate::fused::instructions::questions;
use crate::fused::op::{Op, Run};
use crate::value::{Sort, Value};

const TRUE: Sym = Sym::Constant(Value::True);
const FALSE: Sym = Sym::Constant(Value::False);

impl Planner<'_> {
    pub(super) fn predicate(&mut self, name: &str, args: &[Sym]) -> Option<Sym> {
        let immediate = |value| match value {
            Sym::Constant(value) if !matches!(value, Value::Pair(_) | Value::Object(_)) => {
                Some(value)
            }
            _ => None,
        };
        Some(match (name, args) {
            ("not", &[a @ Sym::Register(_)]) => self.ask(questions::if_true, a, false),
            ("not", &[a]) => Sym::Constant((a == FALSE).into()),
            ("null?" | "empty?", &[a]) => self.same(a, Value::Nil),
            ("pair?", &[Sym::Constant(a)]) => Sym::Constant(matches!(a, Value::Pair(_)).into()),
            ("pair?", &[a]) => {
                self.split_or(a, Label::ApplyCtx(FALSE), 0);
                TRUE
            }
            ("symbol?", &[a]) => {
                let test = Op { sort: Sort::Symbol, ..self.op(questions::if_sort, &[a]) };
                self.decide(test, true)
            }
            ("number?", &[a]) => self.ask(questions::if_number, a, true),
            ("eq?" | "eqv?" | "equal?", &[a, b] | &[b, a]) if let Some(b) = immediate(b) => {
                self.same(a, b)
            }
            ("eq?" | "eqv?" | "equal?", &[a, b]) => self.compare(name, a, b, true),
            _ => return None,
        })
    }

    /// Whether `a` is `b`, which is neither a pair nor an object.
    fn same(&mut self, a: Sym, b: Value) -> Sym {
        match a {
            Sym::Constant(a) => Sym::Constant((a == b).into()),
            _ if self.made(a).is_some() || self.known_pair(a).is_some() => FALSE,
            _ => {
                let run = if b == Value::Nil { questions::if_sort } else { questions::if_constant };
                let test = self.op(run, &[a]).with(b);
                self.decide(test, true);
                if b == Value::Nil {
                    self.refine(test.from[0], Sym::Constant(b));
                }
                TRUE
            }
        }
    }

    fn ask(&mut self, test: Run, a: Sym, result: bool) -> Sym {
        let test = self.op(test, &[a]);
        self.decide(test, result)
    }

    /// Gives `result` where `test` holds, and its opposite on the other branch.
    pub(super) fn decide(&mut self, test: Op, result: bool) -> Sym {
        self.branch(test, Label::ApplyCtx(if result { FALSE } else { TRUE }));
        if result { TRUE } else { FALSE }
    }
}
