//! The frames of CTX.

use std::fmt;

use cinq_machine::code::Kind;
use cinq_machine::ctx::{self, Tag};
use cinq_machine::print::cut;
use cinq_machine::value;

use crate::{Env, Expr, Machine, Value};

/// The most characters of one value or subexpression in a frame's text.
const PART_WIDTH: usize = 24;

/// The most values and subexpressions in a frame's text.
const PARTS: usize = 8;

/// Work that waits for a value. It displays with its tag, as in `(op-ctx-2 * 3)`.
#[derive(Clone)]
pub struct Frame<'m> {
    pub(crate) machine: &'m Machine,
    pub(crate) frame: ctx::Frame,
    pub(crate) held: Vec<value::Value>,
}

impl<'m> Frame<'m> {
    /// Its tag, such as `rand-ctx`.
    pub fn tag(&self) -> &'static str {
        self.frame.tag.name()
    }

    /// The expression that pushed it.
    pub fn form(&self) -> Expr<'m> {
        self.machine.expr(self.frame.form(&self.machine.core.code))
    }

    /// The expression whose value it waits for.
    pub fn hole(&self) -> Expr<'m> {
        self.machine.expr(self.frame.hole)
    }

    /// The values that it already has, such as the earlier operands, in the order of evaluation.
    pub fn values(&self) -> Vec<Value<'m>> {
        self.held.iter().map(|&value| self.machine.view(value)).collect()
    }

    /// Its environment, if it keeps one.
    pub fn env(&self) -> Option<Env<'m>> {
        let (core, frame) = (&self.machine.core, self.frame);
        let env = core.needed_env(frame);
        let is_kept = frame.tag.needs_env(&core.code, frame.hole) || env.get().is_some();
        is_kept.then_some(Env { machine: self.machine, env })
    }

    /// What it will do with the value, as in `(* 3 □)`. A library's frame gives only the name of
    /// the procedure, as in `(map … □)`.
    pub fn waiting(&self) -> String {
        let form = self.form();
        if let Some(procedure) = form.library_procedure() {
            return format!("({procedure} … □)");
        }
        let parts =
            self.machine.core.code.in_turn(form.node).map(|part| self.machine.expr(part).span());
        let mut done: Vec<_> = parts.zip(self.held_texts()).collect();
        done.sort_by_key(|(span, _)| span.start);
        match self.frame.tag {
            Tag::Return => "(return □)".into(),
            // In (define (f x) …) the procedure has no text of its own to leave out.
            Tag::Define if let Kind::Define(address) = self.machine.core.code[form.node].kind => {
                format!(
                    "(define {} □)",
                    cut(self.machine.core.variable_name(address, form.node).to_string(), 60)
                )
            }
            Tag::Force => format!("(remember {} □)", form.abbreviated(PART_WIDTH)),
            _ => form.around(&done, self.hole().span(), 72),
        }
    }

    fn held_texts(&self) -> impl Iterator<Item = String> {
        self.held.iter().take(PARTS).map(|&value| self.machine.view(value).as_operand(PART_WIDTH))
    }
}

impl fmt::Display for Frame<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (core, form) = (&self.machine.core, self.form());
        if let Some(procedure) = form.library_procedure().or(form.macro_name()) {
            return write!(f, "({} in {procedure})", self.tag());
        }
        let text = |node| self.machine.expr(node).abbreviated(PART_WIDTH);
        let mut parts = vec![self.tag().to_owned()];
        if form.node == self.frame.hole {
            parts.push(text(form.node));
        } else {
            match core.code[form.node].kind {
                Kind::Op(op) => parts.push(op.name().into()),
                Kind::Set(address) | Kind::Define(address) => {
                    parts.push(core.variable_name(address, form.node).to_string());
                }
                _ => {}
            }
            let binders = core.code.detail(form.node).binders.iter().take(PARTS);
            parts.extend(binders.map(|binder| binder.name.to_string()).chain(self.held_texts()));
            let later = |node| core.code[node].then.get();
            let rest = std::iter::successors(later(self.frame.hole), |&node| later(node));
            parts.extend(rest.take(PARTS + 1).map(text));
        }
        if parts.len() > PARTS + 1 {
            parts.splice(PARTS.., ["…".to_owned()]);
        }
        write!(f, "({})", parts.join(" "))
    }
}
