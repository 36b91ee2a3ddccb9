//! The short text of a call, such as `(fact 3)`.

use cinq_machine::code::NodeId;
use cinq_machine::print::cut;
use cinq_machine::value::Value;

use super::process;
use crate::Machine;

/// The most characters of a name or an argument.
const WIDTH: usize = 48;

/// The most arguments and parameters that are shown.
const ARGUMENTS: usize = 12;

pub(super) fn name(name: &str) -> String {
    cut(name.chars().take(WIDTH + 1).collect(), WIDTH)
}

/// A procedure without a name, such as `(lambda (x) …)`.
pub(super) fn lambda(machine: &Machine, lambda: NodeId) -> String {
    let binders = machine.core.code.detail(lambda).binders.iter().take(ARGUMENTS);
    let names: Vec<_> = binders.map(|binder| name(&binder.name)).collect();
    format!("(lambda ({}) …)", names.join(" "))
}

pub(super) fn call(machine: &Machine, operator: String, arguments: &[Value]) -> String {
    let shown = arguments.iter().take(ARGUMENTS).map(|&value| argument(machine, value));
    let more = (arguments.len() > ARGUMENTS).then(|| "…".to_owned());
    format!("({})", [operator].into_iter().chain(shown).chain(more).collect::<Vec<_>>().join(" "))
}

fn argument(machine: &Machine, value: Value) -> String {
    let view = machine.view(value);
    let needs_quote = machine.core.view_style() == cinq_machine::print::Style::Write;
    match value {
        Value::Pair(_) | Value::Nil | Value::Symbol(_) if needs_quote => {
            format!("'{}", view.abbreviated(WIDTH))
        }
        Value::Closure(closure) if view.procedure_name().is_none() => {
            lambda(machine, machine.core.heap.closures[closure].lambda)
        }
        Value::Operand(_) => cut(process::expression_for(machine, value, WIDTH), WIDTH),
        _ => view.as_operand(WIDTH),
    }
}
