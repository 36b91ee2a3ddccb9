//! The primitives that pass a call on, while planning: `apply`, `call/cc` and `force`. Each has its
//! common cases behind guards, and leaves the others to the dispatcher.

use super::objects::Made;
use super::{Flow, Label, Planner, Sym, direct_arity};
use crate::Rule;
use crate::code::NodeId;
use crate::fused::op::Op;
use crate::fused::opcode::Opcode;
use crate::fused::plans::MOST_VALUES;
use crate::fused::state::EnvId;
use crate::primitives::{Intrinsic, MANY};
use crate::value::Value;

/// The most items of a list that `apply` takes apart in a plan.
const MOST_SPREAD: usize = 4;

/// As many misses as leave nothing to try.
const HOPELESS: u8 = 2;

impl Planner<'_> {
    /// Plans the `primitive` step of `intrinsic`, or gives `None` if it is none of these cases.
    pub(super) fn pass_on(
        &mut self,
        site: NodeId,
        intrinsic: Intrinsic,
        args: &[Sym],
        misses: u8,
    ) -> Option<Flow> {
        match (intrinsic, args) {
            (Intrinsic::Apply, &[procedure, ref leading @ .., list]) => {
                self.apply(site, procedure, leading.to_vec(), list, misses)
            }
            (Intrinsic::CallCc, &[receiver]) => {
                let (lambda, env) = self.receiver(receiver, Rule::Primitive)?;
                self.path.steps += 1;
                Some(self.capture(lambda, env))
            }
            _ if misses >= HOPELESS => None,
            (Intrinsic::Force, &[promise]) => Some(self.force(site, promise, misses)),
            (Intrinsic::StreamCdr, &[stream]) => {
                let (_, rest) = self.split_or(stream, self.state.label.clone(), HOPELESS);
                Some(self.force(site, rest, misses))
            }
            (Intrinsic::StreamCar, &[stream]) => {
                let (first, rest) = self.split_or(stream, self.state.label.clone(), HOPELESS);
                let guard = self.op(Opcode::IfPromise, &[rest]);
                self.guard(guard, self.state.label.clone()).misses = HOPELESS;
                self.path.steps += 1;
                Some(self.give(first))
            }
            _ => None,
        }
    }

    /// The code and the environment of what `call/cc` is given, if that is a `lambda` of one
    /// parameter that the path has just evaluated, and calling it meets no trap.
    pub(super) fn receiver(&self, receiver: Sym, rule: Rule) -> Option<(NodeId, EnvId)> {
        let &Made::Closure(lambda, env) = self.made(receiver)? else { return None };
        let is_plain = direct_arity(self.m, &self.plans.traps, lambda) == Some(1);
        (is_plain && !self.plans.traps.rules.contains(&rule)).then_some((lambda, env))
    }

    /// The `closure` step on such a receiver. Its argument is the first input of the entry, which
    /// is in register 0, and the dispatcher puts the continuation there.
    pub(super) fn capture(&mut self, lambda: NodeId, env: EnvId) -> Flow {
        self.path.steps += 1;
        self.state.running.push((lambda, self.state.frames.len()));
        let env = self.state.extend(env, lambda, vec![Sym::Register(0)]);
        self.evaluate(self.m.code[lambda].first, env)?;
        self.suspend_beneath_evaluation();
        self.jump_by(Opcode::Capture)
    }

    /// The guess is that the list ends after the items known so far. After a miss, one more is
    /// taken, and the step is planned again.
    fn apply(
        &mut self,
        site: NodeId,
        procedure: Sym,
        mut args: Vec<Sym>,
        mut list: Sym,
        misses: u8,
    ) -> Option<Flow> {
        let leading = args.len();
        while let Some((car, cdr)) = self.known_pair(list) {
            (args.len() < MOST_VALUES - 1).then(|| args.push(car))?;
            list = cdr;
        }
        match list {
            Sym::Constant(Value::Nil) => {
                self.add_work(args.len() - leading);
                self.path.steps += 1;
                self.state.label = Label::ApplyClo { site, procedure, args };
            }
            _ if let Some(op) = self.spread_call(procedure, &args, list) => {
                let result = self.compute(op);
                self.add_work(args.len() - leading);
                self.path.steps += 2;
                return Some(self.give(Sym::Register(result)));
            }
            _ if self.crowded || args.len() - leading > MOST_SPREAD => return None,
            Sym::Register(_) if misses > 0 => _ = self.split(list),
            Sym::Register(register) => {
                self.suppose(Op::new(Opcode::IfSort, &[register]).with(Value::Nil), 0);
                self.refine(register, Sym::Constant(Value::Nil));
            }
            _ => return None,
        }
        Some(Flow::Continue(()))
    }

    /// Counts the work of walking pairs that the plan has no need to walk.
    fn add_work(&mut self, pairs: usize) {
        if pairs > 0 {
            self.emit(Op::new(Opcode::AddWork, &[]).with(Value::Int(pairs as i64)));
        }
    }

    /// The instruction for `(apply procedure args … list)`, if the procedure is pure and takes any
    /// number of arguments.
    fn spread_call(&mut self, procedure: Sym, args: &[Sym], list: Sym) -> Option<Op> {
        let Sym::Constant(Value::Primitive(primitive)) = procedure else { return None };
        let function =
            primitive.definition().pure_for(MANY).filter(|_| self.plans.traps.is_empty())?;
        let op = self.op(Opcode::PrimitiveSpread, &[list]).with(Value::Primitive(primitive));
        Some(Op { function, ..self.listing(op, args) })
    }

    /// The first guess is that the promise has its value, and the second that it is a plain `delay`.
    fn force(&mut self, site: NodeId, promise: Sym, misses: u8) -> Flow {
        let guard = if misses == 0 { Opcode::IfForced } else { Opcode::IfDelayed };
        let guard = self.op(guard, &[promise]);
        self.suppose(guard, misses);
        self.path.steps += 1;
        let inside = Sym::Register(self.state.register());
        if misses == 0 {
            return self.give(inside);
        }
        let procedure = Sym::Constant(self.m.library_value("%force"));
        self.state.label = Label::ApplyClo { site, procedure, args: vec![promise, inside] };
        Flow::Continue(())
    }
}
