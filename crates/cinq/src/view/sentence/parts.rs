//! The parts of a sentence: what the registers held before the step, and how each thing is named.

use cinq_machine::code::{Address, Kind, NodeId};
use cinq_machine::ctx::Tag;
use cinq_machine::print::cut;
use cinq_machine::value::Value;

use super::WIDTH;
use crate::{Expr, Machine};

/// What the registers held before a step, as text, since the step may free it.
pub(super) struct Before {
    /// EXP, the call being applied, or the form of the top frame.
    pub subject: String,
    /// VAL, or CLO at `APPLY_CLO`.
    pub value: String,
    pub was_false: bool,
    /// The variable that a `set!` or `define` stores into.
    pub variable: String,
    pub is_tail_call: bool,
    pub library: Option<String>,
    /// The program's macro that made the subject, and whether the subject is the whole use.
    pub macro_name: Option<String>,
    pub is_whole_use: bool,
    pub depth: usize,
}

impl Before {
    pub fn of(machine: &Machine) -> Before {
        let (core, node) = (&machine.core, machine.core.subject());
        let subject = node.map(|node| machine.expr(node));
        let value = match machine.clo() {
            Some(_) => callee(machine),
            None => machine.val().map(describe),
        };
        let variable = node.and_then(|node| match core.code[node].kind {
            Kind::Set(Address::Local { depth, index })
            | Kind::Define(Address::Local { depth, index })
                if core.code.binder(node, depth, index).is_some_and(|binder| binder.hidden) =>
            {
                Some("a variable of its own".into())
            }
            Kind::Set(address) | Kind::Define(address) => Some(core.variable_name(address, node)),
            _ => None,
        });
        Before {
            subject: subject.map(quote).unwrap_or_default(),
            value: value.unwrap_or_default(),
            was_false: core.val == Value::False,
            variable: variable.as_deref().unwrap_or_default().to_owned(),
            is_tail_call: machine.clo().is_some() && is_in_tail_position(machine, core.exp),
            library: subject.and_then(|subject| subject.library_procedure()).map(str::to_owned),
            macro_name: subject.and_then(|subject| subject.macro_name()).map(str::to_owned),
            is_whole_use: machine.exp().is_some_and(|exp| {
                let parent = core.code[exp.node].parent.get();
                parent.is_none_or(|parent| machine.expr(parent).span() != exp.span())
            }),
            depth: machine.depth(),
        }
    }
}

/// CLO, by the name that the call used. The procedure's own name follows if it is another.
pub(super) fn callee(machine: &Machine) -> Option<String> {
    let clo = machine.clo()?;
    let used = machine.operator_name().map(|name| cut(name.to_owned(), WIDTH));
    Some(match (used, clo.procedure_name()) {
        (Some(used), Some(own)) if used != own => {
            format!("{used} (that is, {})", clo.as_operand(WIDTH))
        }
        (Some(used), _) => used,
        (None, _) => clo.as_operand(WIDTH),
    })
}

impl Machine {
    /// At `APPLY_CLO`, the variable that the user called, unless that passed the call on, as `apply` does.
    pub(crate) fn operator_name(&self) -> Option<&str> {
        let (core, site) = (&self.core, &self.core.code[self.core.exp]);
        let operator = site.first.get().filter(|_| !site.library)?;
        let (Kind::Application, Kind::Variable(address)) = (site.kind, core.code[operator].kind)
        else {
            return None;
        };
        let is_callee = match address {
            Address::Global(id) => core.globals[id].value == core.clo,
            Address::Local { .. } => core.code.children(core.exp).count() == core.args.len() + 1,
        };
        let name = self.expr(operator).span().text();
        (is_callee && !name.starts_with(['(', '[', '`', '\''])).then_some(name)
    }
}

/// Whether nothing in the procedure around `node` waits for its value.
fn is_in_tail_position(machine: &Machine, mut node: NodeId) -> bool {
    let code = &machine.core.code;
    while let (None, Some(parent)) = (Tag::awaiting(code, node), code[node].parent.get()) {
        if matches!(code[parent].kind, Kind::Lambda(_)) {
            return true;
        }
        node = parent;
    }
    false
}

/// The library's text would mean nothing to the user. A variable that a derived form made up has no text
/// of its own, only that of the form.
pub(super) fn quote(expr: Expr) -> String {
    let (core, text) = (&expr.machine.core, expr.abbreviated(WIDTH));
    let is_variable = matches!(core.code[expr.node].kind, Kind::Variable(_));
    if expr.library_procedure().is_some() && !matches!(core.code[expr.node].kind, Kind::Constant(_))
    {
        return if is_variable { "one of its variables" } else { "one of its own expressions" }
            .into();
    }
    let is_made_up = is_variable
        && core.is_scheme()
        && expr.macro_name().is_none()
        && text.starts_with(['(', '[']);
    if is_made_up { format!("a hidden variable of {text}") } else { text }
}

pub(super) fn describe(value: crate::Value) -> String {
    if value.is_unspecified() { "no particular value".into() } else { value.abbreviated(WIDTH) }
}
