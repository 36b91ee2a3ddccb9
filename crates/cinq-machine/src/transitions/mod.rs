//! The definition of the machine: each label has a file, and each rule has a function.
//!
//! A rule checks whatever can fail before it changes anything, so that a failed transition leaves
//! the state as it was. No rule calls the next: each sets the registers and returns.

mod apply_clo;
mod apply_ctx;
mod apply_handler;
mod interp;
mod operators;
mod passing;
mod rule;
mod signal;
pub mod stop;
mod variables;
pub mod variants;
mod work;

pub use rule::Rule;
pub(crate) use work::Ledger;

use crate::code::NodeId;
use crate::ctx::{Frame, Tag};
use crate::heap::{Env, Ref};
use crate::stop::{Limit, Outcome, Stop};
use crate::value::Value;
use crate::{Label, Machine};

impl Machine {
    /// Makes one transition.
    ///
    /// # Errors
    /// Why it could not. Nothing has been counted or changed.
    pub fn step(&mut self) -> Outcome<Rule> {
        self.step_in_line()
    }

    /// [`Machine::step`], but always inlined, so that a loop does not pay for a call at each step.
    #[inline(always)]
    pub(crate) fn step_in_line(&mut self) -> Outcome<Rule> {
        if self.collection_is_due() {
            self.collect_due()?;
        }
        let rule = match self.transition() {
            Ok(rule) => rule,
            Err(stop) => self.recover(stop)?,
        };
        self.counts.steps += 1;
        self.counts.max_depth = self.counts.max_depth.max(self.ctx.depth());
        if self.label == Label::NextForm {
            self.next_form();
        }
        Ok(rule)
    }

    #[inline(always)]
    fn transition(&mut self) -> Outcome<Rule> {
        match self.label {
            Label::Interp => self.interp(),
            Label::ApplyCtx => self.apply_ctx(),
            Label::ApplyClo => self.apply_clo(),
            Label::ApplyHandler => self.apply_handler(),
            Label::Halt => Stop::Halted.into(),
            Label::NextForm => self.settle().and_then(|()| self.retry()),
        }
    }

    /// Deals with a stop inside the machine, if it can. At the memory limit it collects garbage and
    /// tries again. A fault or a raise goes to the program's handler, if there is one.
    #[cold]
    fn recover(&mut self, stop: Box<Stop>) -> Outcome<Rule> {
        match *stop {
            Stop::Limit(Limit::Memory) => {
                self.release_variables();
                self.collect()?;
                self.retry().or_else(|stop| self.signal(stop))
            }
            _ => self.signal(stop),
        }
    }

    #[cold]
    #[inline(never)]
    fn retry(&mut self) -> Outcome<Rule> {
        self.transition()
    }

    /// Puts `value` in VAL, so that the next step hands it to the top frame.
    #[inline(always)]
    pub(crate) fn give(&mut self, value: Value) {
        self.val = value;
        self.label = Label::ApplyCtx;
    }

    /// Sets EXP and ENV, so that the next step evaluates `exp`.
    #[inline(always)]
    pub fn evaluate(&mut self, exp: NodeId, env: Ref<Env>) {
        (self.exp, self.env) = (exp, env);
        self.label = Label::Interp;
    }

    /// Sets CLO and VAL, so that the next step applies `procedure` to `args`. EXP must be the call.
    #[inline]
    pub(crate) fn call(&mut self, procedure: Value, args: &[Value]) {
        self.clo = procedure;
        self.args.clear();
        self.args.extend_from_slice(args);
        self.label = Label::ApplyClo;
    }

    /// Pushes a frame that waits for `hole`.
    #[inline(always)]
    pub(crate) fn push(&mut self, tag: Tag, hole: NodeId, env: Ref<Env>) -> Outcome<()> {
        self.check_depth(self.ctx.depth() + 1)?;
        let frame = self.frame(tag, hole, env);
        self.ctx.frames.push(frame);
        self.counts.pushes += 1;
        Ok(())
    }

    /// Pops a frame, pushes one that waits for `hole`, and evaluates that.
    #[inline(always)]
    fn go_on_to(&mut self, tag: Tag, hole: NodeId, env: Ref<Env>) {
        let frame = self.frame(tag, hole, env);
        self.ctx.frames.pop();
        self.ctx.frames.push(frame);
        self.counts.pushes += 1;
        self.evaluate(hole, env);
    }

    #[inline(always)]
    fn frame(&self, tag: Tag, hole: NodeId, env: Ref<Env>) -> Frame {
        Frame { tag, hole, env: if self.keeps_env(tag, hole) { env } else { Ref::NONE } }
    }

    /// Whether a frame keeps its environment. It does if it will use it, if a variant such as
    /// dynamic scope needs it, or if a debugger wants to show it.
    #[inline(always)]
    pub(crate) fn keeps_env(&self, tag: Tag, hole: NodeId) -> bool {
        tag.needs_env(&self.code, hole) || self.variants.keeps_envs() || self.keeps_variables
    }

    /// Pops the top frame and the values that it holds.
    #[inline(always)]
    fn pop(&mut self, frame: Frame) {
        let held = frame.tag.held(&self.code, frame.hole);
        self.ctx.held.truncate(self.ctx.held.len() - held);
        self.ctx.frames.pop();
    }

    /// Refuses to grow CTX to `depth` if that passes the limit.
    #[inline(always)]
    pub(crate) fn check_depth(&self, depth: usize) -> Outcome<()> {
        let passes = depth > self.limits.depth && depth > self.ctx.depth();
        if passes { Stop::Limit(Limit::Depth).into() } else { Ok(()) }
    }
}
