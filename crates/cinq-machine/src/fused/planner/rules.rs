//! The rules of `INTERP` and `APPLY_CTX`, as the planner runs them. Each mirrors its namesake in
//! `transitions`, and decides whether to leave before it counts the step.

use cinq_syntax::core::Origin;

use super::envs::EnvId;
use super::{Flow, Label, PlannedClosure, PlannedFrame, Planner, Sym};
use crate::Rule;
use crate::code::{Address, Kind, NodeId};
use crate::ctx::Tag;
use crate::fused::op::{Op, Reg};
use crate::fused::plans::MOST_VALUES;
use crate::value::Value;

impl Planner<'_> {
    pub(super) fn step(&mut self) -> Flow {
        match self.path.label.clone() {
            Label::Interp(exp, env) => self.interp(exp, env),
            Label::ApplyCtx(value) => self.apply_ctx(value),
            Label::Clause(key, index) => self.clause(key, index),
            Label::ApplyClo { site, procedure, args } => self.apply_clo(site, procedure, args),
        }
    }

    fn interp(&mut self, exp: NodeId, env: EnvId) -> Flow {
        let node = self.m.code[exp];
        if self.plans.traps.traps_entry(self.m, exp) {
            return self.leave();
        }
        let is_join =
            matches!(node.kind, Kind::If | Kind::Or | Kind::Case | Kind::Let | Kind::Begin);
        if self.path.steps > 0 && (self.path.is_long() || (self.crowded && is_join)) {
            return self.jump_to_expression(exp, env);
        }
        let rule = match node.kind {
            Kind::Constant(value) => {
                self.count(Rule::Constant)?;
                return self.give(Sym::Constant(value));
            }
            Kind::Variable(address) => return self.variable(address, env),
            Kind::Lambda(signature) => {
                self.count(if signature.origin == Origin::Function {
                    Rule::Function
                } else {
                    Rule::Lambda
                })?;
                self.path.closures.push(PlannedClosure { lambda: exp, env, allocated: None });
                return self.give(Sym::Closure(self.path.closures.len() - 1));
            }
            Kind::Letrec => {
                self.count(Rule::Letrec)?;
                let body = self.m.code.children(exp).last().expect("a letrec has a body");
                let env = self.path.extend(env, exp, []);
                return self.evaluate(body, env);
            }
            Kind::If => Rule::If,
            Kind::Or => Rule::Or,
            Kind::Case => Rule::Case,
            Kind::Let => Rule::Let,
            Kind::Set(_) => Rule::Set,
            Kind::Define(_) => Rule::Define,
            Kind::Begin => Rule::Begin,
            Kind::Op(_) => Rule::Op,
            Kind::Application => Rule::Application,
            Kind::CallCc => Rule::CallCc,
            Kind::Throw => Rule::Throw,
            Kind::Try => Rule::Try,
            Kind::Raise => Rule::Raise,
            Kind::Invalid => return self.leave(),
        };
        self.count(rule)?;
        self.go_on_to(PlannedFrame {
            tag: Tag::Begin,
            hole: node.first,
            env,
            kept: 0,
            held: Vec::new(),
        })
    }

    /// Evaluates the hole of `frame`: under that frame if its form waits for it, and otherwise in
    /// tail position, after binding the values if the form is a `let`.
    fn go_on_to(&mut self, mut frame: PlannedFrame) -> Flow {
        let (hole, mut env) = (frame.hole, frame.env);
        let form = self.m.code[hole].parent;
        if let Some(tag) = Tag::awaiting(&self.m.code, hole) {
            frame.tag = tag;
            self.push(frame);
        } else if matches!(self.m.code[form].kind, Kind::Let) {
            let values = self.take_held(frame, None);
            env = self.path.extend(env, form, values);
        }
        self.evaluate(hole, env)
    }

    fn apply_ctx(&mut self, value: Sym) -> Flow {
        let Some(frame) = self.path.frames.last() else { return self.return_(value) };
        let (tag, hole, env) = (frame.tag, frame.hole, frame.env);
        if frame.kept + frame.held.len() >= MOST_VALUES {
            return self.leave();
        }
        let node = self.m.code[hole];
        match tag {
            Tag::If | Tag::Or => return self.test(tag, value),
            Tag::Set | Tag::Define => return self.assign(tag, node.parent, env, value),
            Tag::Op | Tag::Op2 => return self.operate(tag, node.parent, value),
            Tag::CallCc | Tag::Throw1 | Tag::Raise | Tag::Force => return self.leave(),
            _ => self.count(Rule::Pop(tag))?,
        }
        if tag == Tag::Case {
            return self.clause(value, 0);
        }
        let mut frame = self.pop();
        match tag {
            Tag::Throw2 | Tag::Try | Tag::Return | Tag::Library => return self.give(value),
            Tag::Begin => {}
            _ => frame.held.push(value),
        }
        if let Some(next) = node.next.get() {
            return self.go_on_to(PlannedFrame { hole: next, ..frame });
        }
        let operator = self.expected_operator(node.parent);
        let mut args = self.take_held(frame, operator);
        self.path.label = Label::ApplyClo { site: node.parent, procedure: args.remove(0), args };
        Flow::Continue(())
    }

    pub(super) fn pop(&mut self) -> PlannedFrame {
        self.path.frames.pop().expect("the rule was chosen by this frame")
    }

    /// All the values of a frame that is finished with. Those on the real stack are fetched, with
    /// a check that the first is still `operator`.
    pub(super) fn take_held(&mut self, frame: PlannedFrame, operator: Option<Value>) -> Vec<Sym> {
        if frame.kept == 0 {
            return frame.held;
        }
        let known = operator.map(Sym::Constant);
        let operator = known.map(|operator| self.register(operator));
        let (to, count) =
            (self.path.registers as Reg, (frame.kept - usize::from(known.is_some())) as u8);
        self.emit(match operator {
            Some(operator) => Op::HeldOperands { count, to, operator },
            None => Op::Held { count, to },
        });
        self.path.registers += u32::from(count);
        self.path.drop += frame.kept;
        known
            .into_iter()
            .chain((to..to + Reg::from(count)).map(Sym::Register))
            .chain(frame.held)
            .collect()
    }

    /// What the operator of `call` gives, if it is a global that can be assumed not to change.
    fn expected_operator(&mut self, call: NodeId) -> Option<Value> {
        match self.m.code[self.m.code[call].first].kind {
            Kind::Variable(Address::Global(id)) => self.m.globals.assume(id),
            _ => None,
        }
    }

    /// `if-ctx` and `or-ctx`. A value that is not known is tested first, which takes no step.
    fn test(&mut self, tag: Tag, value: Sym) -> Flow {
        let truth = match value {
            Sym::Constant(Value::False) => false,
            Sym::Constant(Value::True) => true,
            Sym::Register(a) if self.m.is_scheme() => {
                self.branch(Op::IfTrue { a, or: 0 }, Label::ApplyCtx(Sym::Constant(Value::False)));
                return self.give(Sym::Truthy(a));
            }
            Sym::Register(a) => {
                self.branch(Op::IfTrue { a, or: 0 }, Label::ApplyCtx(Sym::Constant(Value::False)));
                // Mini takes nothing else for true, and a `Truthy` is left to `step()` below.
                let b = self.register(Sym::Constant(Value::True));
                self.branch(Op::IfSame { a, b, or: 0 }, Label::ApplyCtx(Sym::Truthy(a)));
                return self.give(Sym::Constant(Value::True));
            }
            _ if self.m.is_scheme() => true,
            _ => return self.leave(),
        };
        self.count(Rule::Pop(tag))?;
        let frame = self.pop();
        let next = self.m.code[frame.hole].next;
        match (tag, truth) {
            (Tag::Or, true) => self.give(value),
            (Tag::Or, false) => self.go_on_to(PlannedFrame { hole: next, ..frame }),
            (_, true) => self.evaluate(next, frame.env),
            (_, false) => self.take_branch(self.m.code[next].next.get(), frame.env),
        }
    }

    /// The rest of a `case-ctx` step, which has been counted.
    fn clause(&mut self, key: Sym, index: usize) -> Flow {
        let form = self.m.code[self.path.frames[self.path.frames.len() - 1].hole].parent;
        if let Some(data) = self.m.code.detail(form).clauses.get(index) {
            let data: Vec<Sym> = data.iter().copied().map(Sym::Constant).collect();
            let (a, registers) = (self.register(key), self.registers(&data));
            let test = match (&data[..], &registers[..]) {
                ([Sym::Constant(datum)], &[b]) if !matches!(datum, Value::Object(_)) => {
                    Op::IfSame { a, b, or: 0 }
                }
                _ => Op::IfAmong { a, or: 0, data: self.plans.list(&registers) },
            };
            self.branch(test, Label::Clause(key, index + 1));
        }
        let (env, body) = (self.pop().env, self.m.code.children(form).nth(1 + index));
        self.take_branch(body, env)
    }

    fn take_branch(&mut self, branch: Option<NodeId>, env: EnvId) -> Flow {
        match branch {
            Some(branch) => self.evaluate(branch, env),
            None => self.give(Sym::Constant(Value::Unspecified)),
        }
    }
}
