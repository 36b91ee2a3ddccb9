//! `INTERP`: takes EXP apart. Reads EXP, ENV and CTX.

use cinq_syntax::core::Origin;
use cinq_syntax::error::SyntaxError;

use crate::code::{Address, Kind, NodeId};
use crate::ctx::Tag;
use crate::heap::{Env, Ref, Slots};
use crate::stop::Outcome;
use crate::value::Value;
use crate::{Machine, Rule};

impl Machine {
    #[inline(always)]
    pub(super) fn interp(&mut self) -> Outcome<Rule> {
        match self.code[self.exp].kind {
            Kind::Constant(value) => self.constant(value),
            Kind::Variable(address) => self.variable(address),
            Kind::Lambda(signature) => self.lambda(signature.origin),
            Kind::If => self.start(Rule::If, Tag::If),
            Kind::Or => self.start(Rule::Or, Tag::Or),
            Kind::Case => self.start(Rule::Case, Tag::Case),
            Kind::Let => self.let_(),
            Kind::Letrec => self.letrec(),
            Kind::Set(_) => self.start(Rule::Set, Tag::Set),
            Kind::Define(_) => self.start(Rule::Define, Tag::Define),
            Kind::Begin => self.begin(),
            Kind::Op(op) if op.arity() == 2 => self.start(Rule::Op, Tag::Op1),
            Kind::Op(_) => self.start(Rule::Op, Tag::Op),
            Kind::Application => self.application(),
            Kind::CallCc => self.start(Rule::CallCc, Tag::CallCc),
            Kind::Throw => self.start(Rule::Throw, Tag::Throw1),
            Kind::Try => self.start(Rule::Try, Tag::Try),
            Kind::Raise => self.start(Rule::Raise, Tag::Raise),
            Kind::Invalid => self.invalid(),
        }
    }

    /// What most rules do: push a frame, and evaluate the first subexpression.
    #[inline(always)]
    fn start(&mut self, rule: Rule, tag: Tag) -> Outcome<Rule> {
        let first = self.code[self.exp].start;
        self.push(tag, first, self.env)?;
        self.evaluate(first, self.env);
        Ok(rule)
    }

    #[inline(always)]
    fn application(&mut self) -> Outcome<Rule> {
        self.start(Rule::Application, Tag::in_call(&self.code, self.code[self.exp].start))
    }

    #[inline(always)]
    fn constant(&mut self, value: Value) -> Outcome<Rule> {
        self.give(value);
        Ok(Rule::Constant)
    }

    #[inline(always)]
    fn variable(&mut self, address: Address) -> Outcome<Rule> {
        let place = self.place(address, self.exp, self.env);
        match self.fetch(place) {
            Value::Unassigned => return Err(self.no_value(self.exp, place)),
            Value::Operand(operand) => self.use_operand(operand)?,
            value => self.give(value),
        }
        Ok(Rule::Variable)
    }

    fn lambda(&mut self, origin: Origin) -> Outcome<Rule> {
        let closure = self.close(self.exp, self.env);
        self.give(closure);
        Ok(if origin == Origin::Function { Rule::Function } else { Rule::Lambda })
    }

    fn let_(&mut self) -> Outcome<Rule> {
        let first = self.code[self.exp].first;
        if self.code[first].next == NodeId::NONE {
            let env = self.heap.extend(self.env, self.exp, Slots::default());
            self.evaluate(first, env);
        } else if self.delays_bindings(self.exp) {
            self.let_delayed();
        } else {
            self.start(Rule::Let, Tag::Let)?;
        }
        Ok(Rule::Let)
    }

    fn letrec(&mut self) -> Outcome<Rule> {
        let (env, body) = self.bind_closures(self.exp, self.env);
        self.evaluate(body, env);
        Ok(Rule::Letrec)
    }

    /// Makes the environment of a `letrec`, and then its closures, which close over that
    /// environment. Returns the environment and the body.
    pub(crate) fn bind_closures(&mut self, letrec: NodeId, parent: Ref<Env>) -> (Ref<Env>, NodeId) {
        let unassigned = self.code.detail(letrec).binders.iter().map(|_| Value::Unassigned);
        let env = self.heap.extend(parent, letrec, Slots::collect(unassigned));
        let mut part = self.code[letrec].first;
        while let Some(next) = self.code[part].next.get() {
            let closure = self.close(part, env);
            self.heap.envs[env].slots.replace(self.code[part].position as usize, closure.parts());
            part = next;
        }
        (env, part)
    }

    fn begin(&mut self) -> Outcome<Rule> {
        let first = self.code[self.exp].first;
        if self.code[first].next != NodeId::NONE {
            self.push(Tag::Begin, first, self.env)?;
        }
        self.evaluate(first, self.env);
        Ok(Rule::Begin)
    }

    #[cold]
    fn invalid(&self) -> Outcome<Rule> {
        let detail = self.code.detail(self.exp);
        let (message, help) = detail.error.as_deref().cloned().unwrap_or_default();
        Err(SyntaxError { message, help, span: detail.span.clone() }.into())
    }

    fn close(&mut self, lambda: NodeId, env: Ref<Env>) -> Value {
        self.heap.close(lambda, if self.is_dynamic(lambda) { Ref::NONE } else { env })
    }
}
