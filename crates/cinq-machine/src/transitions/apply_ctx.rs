//! `APPLY_CTX`: pops a frame and hands it VAL. Reads VAL and CTX.

use crate::code::{Kind, NodeId};
use crate::ctx::{Ctx, Frame, Tag};
use crate::heap::equality::eqv;
use crate::heap::{Object, Slots};
use crate::stop::{Fault, Outcome, Stop};
use crate::value::Value;
use crate::variants::CallBy;
use crate::{Label, Machine, Rule};

impl Machine {
    #[inline(always)]
    pub(super) fn apply_ctx(&mut self) -> Outcome<Rule> {
        let Some(&Frame { tag, hole, env }) = self.ctx.top(&self.heap, &self.code) else {
            return self.done();
        };
        let frame = Frame { tag, hole, env };
        match tag {
            Tag::If => self.if_ctx(frame)?,
            Tag::Or => self.or_ctx(frame),
            Tag::Case => self.case_ctx(frame),
            Tag::Let => self.let_ctx(frame),
            Tag::Set | Tag::Define => self.set_ctx(frame)?,
            Tag::Begin => self.next_in_sequence(frame),
            Tag::Op1 => self.op_ctx_1(frame),
            Tag::Op2 | Tag::Op => self.op_ctx(frame)?,
            Tag::Rator if self.delays_operands(frame) => self.call_delayed(frame),
            Tag::Rator | Tag::Rand => self.rand_ctx(frame),
            Tag::CallCc => self.call_cc_ctx(frame),
            Tag::Throw1 => self.throw_ctx_1(frame)?,
            Tag::Throw2 | Tag::Try | Tag::Return | Tag::Library => self.pop(frame),
            Tag::Raise => self.raise_ctx(frame)?,
            Tag::Force => self.force_ctx(frame),
        }
        Ok(Rule::Pop(tag))
    }

    #[inline(always)]
    fn if_ctx(&mut self, frame: Frame) -> Outcome<()> {
        let consequent = self.code[frame.hole].next;
        let branch = match self.val {
            Value::False => self.code[consequent].next.get(),
            Value::True => Some(consequent),
            _ if self.is_scheme() => Some(consequent),
            other => return Err(Box::<Stop>::from(Fault::expected("#t or #f", other)).blame("if")),
        };
        self.take_branch(frame, branch);
        Ok(())
    }

    fn or_ctx(&mut self, frame: Frame) {
        if self.val.is_true() { self.pop(frame) } else { self.next_in_sequence(frame) }
    }

    fn case_ctx(&mut self, frame: Frame) {
        let form = self.code[frame.hole].parent;
        let clauses = &self.code.detail(form).clauses;
        let has_key =
            |data: &Vec<Value>| data.iter().any(|&datum| eqv(&self.heap, datum, self.val));
        let chosen = clauses.iter().position(has_key).unwrap_or(clauses.len());
        let branch = self.code.children(form).nth(1 + chosen);
        self.take_branch(frame, branch);
    }

    #[inline(always)]
    fn take_branch(&mut self, frame: Frame, branch: Option<NodeId>) {
        self.pop(frame);
        match branch {
            Some(branch) => self.evaluate(branch, frame.env),
            None => self.give(Value::Unspecified),
        }
    }

    /// The last expression of a `begin` or an `or` is in tail position: no frame waits for it.
    fn next_in_sequence(&mut self, frame: Frame) {
        let next = self.code[frame.hole].next;
        if self.code[next].next == NodeId::NONE {
            self.pop(frame);
            self.evaluate(next, frame.env);
        } else {
            self.go_on_to(frame.tag, next, frame.env);
        }
    }

    fn let_ctx(&mut self, frame: Frame) {
        let node = self.code[frame.hole];
        self.ctx.held.push(self.val);
        if self.code[node.then].then != NodeId::NONE {
            return self.go_on_to(Tag::Let, node.then, frame.env);
        }
        let start = self.ctx.held.len() - 1 - node.turn as usize;
        self.code[node.parent].order.arrange(&mut self.ctx.held[start..]);
        let env = self.heap.extend(frame.env, node.parent, Slots::new(&self.ctx.held[start..]));
        self.ctx.held.truncate(start);
        self.ctx.frames.pop();
        self.evaluate(node.then, env);
    }

    fn set_ctx(&mut self, frame: Frame) -> Outcome<()> {
        let form = self.code[frame.hole].parent;
        let place = match self.code[form].kind {
            Kind::Set(address) => self.assignable_place(address, form, frame.env)?,
            Kind::Define(address) => self.lexical_place(address, frame.env),
            _ => unreachable!("only `set!` and `define` push these frames"),
        };
        self.store(place, self.val);
        self.pop(frame);
        self.give(Value::Unspecified);
        Ok(())
    }

    #[inline(always)]
    fn op_ctx_1(&mut self, frame: Frame) {
        self.ctx.held.push(self.val);
        self.go_on_to(Tag::Op2, self.code[frame.hole].then, frame.env);
    }

    #[inline(always)]
    fn op_ctx(&mut self, frame: Frame) -> Outcome<()> {
        let form = self.code[frame.hole].parent;
        let Kind::Op(op) = self.code[form].kind else {
            unreachable!("only operators push these frames")
        };
        let first =
            if frame.tag == Tag::Op2 { self.ctx.held[self.ctx.held.len() - 1] } else { self.val };
        let mut operands = [first, self.val];
        self.code[form].order.arrange(&mut operands);
        let [a, b] = operands;
        let result = self.operate(form, op, a, b).map_err(|stop| stop.blame(op.name()))?;
        self.pop(frame);
        self.give(result);
        Ok(())
    }

    /// The rule for both `rand-ctx` and `rator-ctx`. They differ only in whether the frame waits
    /// for an operand or for the operator.
    #[inline(always)]
    fn rand_ctx(&mut self, frame: Frame) {
        let node = &self.code[frame.hole];
        let (next, call, start) =
            (node.then, node.parent, self.ctx.held.len() - node.turn as usize);
        self.ctx.held.push(self.val);
        if next != NodeId::NONE {
            return self.go_on_to(Tag::in_call(&self.code, next), next, frame.env);
        }
        self.code[call].order.arrange(&mut self.ctx.held[start..]);
        self.clo = self.ctx.held[start];
        self.args.clear();
        self.args.extend(self.ctx.held[start + 1..].iter().copied());
        self.ctx.held.truncate(start);
        self.ctx.frames.pop();
        (self.exp, self.env, self.label) = (call, frame.env, Label::ApplyClo);
        if self.variants.call_by == CallBy::Reference {
            self.pass_locations();
        }
    }

    fn call_cc_ctx(&mut self, frame: Frame) {
        self.pop(frame);
        let continuation = self.capture();
        (self.exp, self.env) = (self.code[frame.hole].parent, frame.env);
        self.call(self.val, &[continuation]);
    }

    /// Replaces CTX by the continuation in VAL, and only then evaluates the expression to throw.
    fn throw_ctx_1(&mut self, frame: Frame) -> Outcome<()> {
        let Some(&Object::Continuation { top, .. }) = self.heap.object(self.val) else {
            return Err(
                Box::<Stop>::from(Fault::expected("a continuation", self.val)).blame("throw")
            );
        };
        self.check_depth(Ctx::depth_of(top, &self.heap) + 1)?;
        self.ctx.reinstate(top, &self.heap);
        // `reinstate` emptied the vector of frames, so this pops nothing and only pushes.
        self.go_on_to(Tag::Throw2, self.code[frame.hole].next, frame.env);
        Ok(())
    }

    fn raise_ctx(&mut self, frame: Frame) -> Outcome<()> {
        if !self.ctx.frames(&self.heap).any(|frame| frame.tag == Tag::Try) {
            return Stop::Raised(self.val).into();
        }
        self.pop(frame);
        self.label = Label::ApplyHandler;
        Ok(())
    }

    #[cold]
    fn done(&mut self) -> Outcome<Rule> {
        if let Some(style) = self.output.values {
            self.print_top_level(self.val, |m, value| m.print(value, style))?;
        }
        self.label = Label::NextForm;
        Ok(Rule::Done)
    }

    /// Captures CTX as a continuation that the program can hold.
    pub(crate) fn capture(&mut self) -> Value {
        let top = self.ctx.capture(&mut self.heap, &self.code);
        Value::Object(self.heap.insert_in_line(Object::Continuation { top, extent: self.extent }))
    }
}
