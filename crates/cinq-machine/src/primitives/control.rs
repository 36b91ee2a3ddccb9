//! The primitives that move the machine, and those that the library builds its control forms on.

use super::{Definition, MANY};
use crate::Machine;
use crate::heap::Object;
use crate::stop::{Fault, Outcome, Stop};
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::control("apply", 1, MANY, apply),
    Definition::control("call-with-current-continuation", 1, 1, call_cc),
    Definition::control("call/cc", 1, 1, call_cc),
    Definition::control("%exit", 1, 1, exit),
    Definition::pure("procedure?", 1, 1, |m, args| Ok(m.heap.is_procedure(args[0]).into())),
    Definition::pure("values", 0, MANY, |m, args| Ok(m.heap.values(args))),
    Definition::pure("%values->list", 1, 1, values_to_list),
    Definition::pure("%case-lambda", 0, MANY, |m, args| {
        Ok(m.heap.allocate(Object::CaseLambda(args.to_vec())))
    }),
    Definition::effect("raise", 1, 2, |_, args| Stop::Raised(args[0]).into()),
    Definition::effect("stack-depth", 0, 0, |m, _| Ok(Value::Int(m.ctx.depth() as i64))),
    Definition::effect("%extent", 0, 0, |m, _| Ok(m.extent)),
    Definition::effect("%set-extent!", 1, 1, |m, args| {
        Ok(std::mem::replace(&mut m.extent, args[0]))
    }),
    Definition::effect("%state", 0, 0, |m, _| Ok(m.library_state)),
    Definition::effect("%set-state!", 1, 1, |m, args| {
        Ok(std::mem::replace(&mut m.library_state, args[0]))
    }),
];

fn apply(m: &mut Machine, args: &[Value]) -> Outcome<()> {
    let (list, leading) = args[1..].split_last().unwrap_or((&Value::Nil, &[]));
    m.heap.length(*list).ok_or_else(|| Fault::expected("a list as the last argument", *list))?;
    let spread: Vec<Value> = leading.iter().copied().chain(m.heap.items(*list)).collect();
    m.call(args[0], &spread);
    Ok(())
}

fn call_cc(m: &mut Machine, args: &[Value]) -> Outcome<()> {
    if !m.heap.is_procedure(args[0]) {
        return Fault::expected("a procedure", args[0]).into();
    }
    let continuation = m.capture();
    m.call(args[0], &[continuation]);
    Ok(())
}

/// Halts at once. `exit` has run the outstanding `after` thunks by now.
fn exit(m: &mut Machine, args: &[Value]) -> Outcome<()> {
    m.abandon();
    m.exit_status = Some(match args[0] {
        Value::Int(status) => (status & 0xff) as i32,
        Value::False => 1,
        _ => 0,
    });
    Ok(())
}

fn values_to_list(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let values = match m.heap.object(args[0]) {
        Some(Object::Values(values)) => values.clone(),
        _ => args.to_vec(),
    };
    Ok(m.heap.list(&values))
}
