//! Reading the registers. Everything here speaks in the user's source, not in its expansion.

mod call;
mod children;
mod culprit;
mod env;
mod expr;
mod frame;
mod sentence;
mod value;

use std::fmt;

pub use call::Call;
pub(crate) use call::{Activation, activations};
pub use culprit::Culprit;
pub(crate) use culprit::WIDTH;
pub use env::Env;
pub(crate) use expr::head_word;
pub use expr::{Expr, Location};
pub use frame::Frame;
pub use value::Value;

use crate::Machine;

/// What the machine does next, and so which registers are live.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Label {
    /// Takes EXP apart.
    Interp,
    /// Pops a frame and hands it VAL.
    ApplyCtx,
    /// Applies CLO to the arguments.
    ApplyClo,
    /// Pops a frame, looking for a `try-ctx`.
    ApplyHandler,
    /// Nothing.
    Halt,
}

impl Label {
    /// Its name in traces, such as `APPLY_CTX`.
    pub fn name(self) -> &'static str {
        match self {
            Label::Interp => "INTERP",
            Label::ApplyCtx => "APPLY_CTX",
            Label::ApplyClo => "APPLY_CLO",
            Label::ApplyHandler => "APPLY_HANDLER",
            Label::Halt => "HALT",
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Machine {
    /// What happens next. A first form that includes or requires a file is at `INTERP` without an
    /// EXP until the machine is run, if only with no fuel.
    #[inline]
    pub fn label(&self) -> Label {
        match self.core.label {
            cinq_machine::Label::Interp | cinq_machine::Label::NextForm => Label::Interp,
            cinq_machine::Label::ApplyCtx => Label::ApplyCtx,
            cinq_machine::Label::ApplyClo => Label::ApplyClo,
            cinq_machine::Label::ApplyHandler => Label::ApplyHandler,
            cinq_machine::Label::Halt => Label::Halt,
        }
    }

    /// EXP, at `INTERP`.
    pub fn exp(&self) -> Option<Expr<'_>> {
        (self.core.label == cinq_machine::Label::Interp).then(|| self.expr(self.core.exp))
    }

    /// ENV, at `INTERP`, and at `APPLY_CLO` under dynamic scope.
    pub fn env(&self) -> Option<Env<'_>> {
        let dynamic = self.label() == Label::ApplyClo && self.core.variants().dynamic_scope;
        (self.exp().is_some() || dynamic).then_some(Env { machine: self, env: self.core.env })
    }

    /// VAL, at `APPLY_CTX` and `APPLY_HANDLER`. At `HALT` it is the last top-level value.
    pub fn val(&self) -> Option<Value<'_>> {
        (!matches!(self.label(), Label::Interp | Label::ApplyClo)).then(|| self.view(self.core.val))
    }

    /// VAL at `APPLY_CLO`, where it is the arguments.
    pub fn arguments(&self) -> Option<Vec<Value<'_>>> {
        self.clo().map(|_| self.core.args.iter().map(|&argument| self.view(argument)).collect())
    }

    /// CLO, at `APPLY_CLO`.
    pub fn clo(&self) -> Option<Value<'_>> {
        (self.label() == Label::ApplyClo).then(|| self.view(self.core.clo))
    }

    /// CTX, top frame first.
    ///
    /// ```
    /// let mut machine = cinq::Machine::load("#lang mini\n(* 3 (+ 1 2))")?;
    /// machine.run(3);
    /// let top = machine.frames().next().unwrap();
    /// assert_eq!((top.to_string(), top.waiting()), ("(op-ctx-2 * 3)".into(), "(* 3 □)".into()));
    /// # Ok::<(), cinq::Error>(())
    /// ```
    pub fn frames(&self) -> impl Iterator<Item = Frame<'_>> {
        let frames = self.core.ctx.frames_with_values(&self.core.heap, &self.core.code);
        frames.map(|(frame, held)| Frame { machine: self, frame, held })
    }

    /// The user's expression that the next transition works on: EXP, the call being applied or the
    /// form of the top frame. Inside the library it is the user's call.
    pub fn focus(&self) -> Option<Expr<'_>> {
        self.core.user_subject().map(|node| self.expr(node))
    }

    /// The program's top-level definitions.
    pub fn globals(&self) -> Env<'_> {
        Env { machine: self, env: cinq_machine::heap::Ref::NONE }
    }

    pub(crate) fn view(&self, value: cinq_machine::value::Value) -> Value<'_> {
        Value { machine: self, value }
    }

    pub(crate) fn expr(&self, node: cinq_machine::code::NodeId) -> Expr<'_> {
        Expr { machine: self, node }
    }
}
