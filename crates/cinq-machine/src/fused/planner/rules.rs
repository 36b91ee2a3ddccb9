//! The rules of `INTERP` and `APPLY_CTX`, as the planner runs them. Each mirrors its namesake in
//! `transitions`, and decides whether to leave before it counts the step.

use cinq_syntax::core::Origin;

use super::objects::Made;
use super::{Flow, Label, PlannedFrame, Planner, Sym};
use crate::Rule;
use crate::code::{Kind, NodeId};
use crate::ctx::Tag;
use crate::fused::op::Op;
use crate::fused::opcode::Opcode;
use crate::fused::plans::MOST_VALUES;
use crate::fused::state::EnvId;
use crate::heap::equality::eqv;
use crate::value::Value;

/// The clauses of a `case` are one step, so a path cannot end among their guards.
const MOST_CLAUSES: usize = 256;

impl Planner<'_> {
    pub(super) fn step(&mut self) -> Flow {
        match self.state.label.clone() {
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
        if self.path.steps > 0 && (self.is_long() || (self.crowded && is_join)) {
            return self.jump();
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
                let closure = self.make(Made::Closure(exp, env));
                return self.give(closure);
            }
            Kind::Letrec => {
                self.count(Rule::Letrec)?;
                let body = self.m.code.children(exp).last().expect("a letrec has a body");
                let env = self.state.extend(env, exp, Vec::new());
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
        self.go_on_to(node.start, env, Vec::new())
    }

    /// Evaluates `hole`: under a frame that holds `held` if its form waits for it, and otherwise in
    /// tail position, after binding those values if the form is a `let`.
    fn go_on_to(&mut self, hole: NodeId, mut env: EnvId, mut held: Vec<Sym>) -> Flow {
        let form = self.m.code[hole].parent;
        if let Some(tag) = Tag::awaiting(&self.m.code, hole) {
            self.push(PlannedFrame { tag, hole, env, held });
        } else if matches!(self.m.code[form].kind, Kind::Let) {
            self.m.code[form].order.arrange(&mut held);
            env = self.state.extend(env, form, held);
        }
        self.evaluate(hole, env)
    }

    fn apply_ctx(&mut self, value: Sym) -> Flow {
        let Some(frame) = self.state.frames.last() else { return self.return_(value) };
        let (tag, hole, env) = (frame.tag, frame.hole, frame.env);
        if frame.held.len() >= MOST_VALUES {
            return self.leave();
        }
        let node = self.m.code[hole];
        match tag {
            Tag::If | Tag::Or => return self.test(tag, value),
            Tag::Set | Tag::Define => return self.assign(tag, node.parent, env, value),
            Tag::Op | Tag::Op2 => return self.operate(tag, node.parent, value),
            Tag::Case if self.m.code.detail(node.parent).clauses.len() > MOST_CLAUSES => {
                return self.leave();
            }
            Tag::CallCc if let Some((lambda, env)) = self.receiver(value, Rule::Pop(tag)) => {
                self.path.steps += 1;
                self.pop();
                return self.capture(lambda, env);
            }
            Tag::Rator | Tag::Rand
                if node.then == NodeId::NONE && self.m.is_watched_library_call(node.parent) =>
            {
                return self.leave();
            }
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
        if let Some(next) = node.then.get() {
            return self.go_on_to(next, env, frame.held);
        }
        let mut args = frame.held;
        self.m.code[node.parent].order.arrange(&mut args);
        self.state.label = Label::ApplyClo { site: node.parent, procedure: args.remove(0), args };
        Flow::Continue(())
    }

    /// `if-ctx` and `or-ctx`. A value that is not known is tested first, which takes no step.
    fn test(&mut self, tag: Tag, value: Sym) -> Flow {
        let truth = match value {
            Sym::Constant(Value::False) => false,
            Sym::Constant(Value::True) => true,
            Sym::Register(a) => {
                self.guard(
                    Op::new(Opcode::IfTrue, &[a]),
                    Label::ApplyCtx(Sym::Constant(Value::False)),
                );
                if self.m.is_scheme() {
                    return self.give(Sym::Truthy(a));
                }
                // Mini takes nothing else for true, and a `Truthy` is left to `step()` below.
                let guard = Op::new(Opcode::IfConstant, &[a]).with(Value::True);
                self.guard(guard, Label::ApplyCtx(Sym::Truthy(a)));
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
            (Tag::Or, false) => self.go_on_to(next, frame.env, frame.held),
            (_, true) => self.evaluate(next, frame.env),
            (_, false) => self.take_branch(self.m.code[next].next.get(), frame.env),
        }
    }

    /// The rest of a `case-ctx` step, which has been counted.
    fn clause(&mut self, key: Sym, index: usize) -> Flow {
        let form = self.m.code[self.state.frames[self.state.frames.len() - 1].hole].parent;
        if let Some(data) = self.m.code.detail(form).clauses.get(index).cloned() {
            let next = Label::Clause(key, index + 1);
            match (key, &data[..]) {
                (Sym::Constant(key), _) => {
                    if !data.iter().any(|&datum| eqv(&self.m.heap, datum, key)) {
                        self.state.label = next;
                        return Flow::Continue(());
                    }
                }
                (_, &[datum]) if !matches!(datum, Value::Object(_)) => {
                    let guard = self.op(Opcode::IfConstant, &[key]).with(datum);
                    self.guard(guard, next);
                }
                _ => {
                    let guard = self.op(Opcode::IfAmong, &[key]);
                    let node =
                        self.m.code.children(form).nth(1 + index).expect("a clause has a body");
                    self.guard(Op { node, ..guard }, next);
                }
            }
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
