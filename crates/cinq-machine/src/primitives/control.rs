//! The primitives that move the machine, and those that the library builds its control forms on.

use super::{Definition, Intrinsic, MANY, args, lists};
use crate::Machine;
use crate::ctx::Ctx;
use crate::ctx::extent;
use crate::heap::{Object, PackedPair, Ref};
use crate::stop::{Fault, Outcome, Stop};
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::calling("apply", 2, MANY, apply).intrinsic(Intrinsic::Apply),
    Definition::reflecting("call-with-current-continuation", 1, 1, call_cc)
        .intrinsic(Intrinsic::CallCc),
    Definition::reflecting("call/cc", 1, 1, call_cc).intrinsic(Intrinsic::CallCc),
    Definition::control("%throw", 2, 2, throw),
    Definition::control("emergency-exit", 0, 1, exit),
    Definition::pure("procedure?", 1, 1, |m, args| Ok(m.heap.is_procedure(args[0]).into())),
    Definition::pure("racket::continuation?", 1, 1, |m, args| {
        Ok(matches!(m.heap.object(args[0]), Some(Object::Continuation { .. })).into())
    }),
    Definition::pure("object-name", 1, 1, |m, args| {
        let name = m.procedure_name(args[0]).map(str::to_owned);
        Ok(name.map_or(Value::False, |name| m.heap.symbol(&name)))
    }),
    Definition::pure("values", 0, MANY, |m, args| Ok(m.heap.values(args)))
        .intrinsic(Intrinsic::Values),
    Definition::pure("%values->list", 1, 1, |m, args| m.without_work(|m| values_to_list(m, args)))
        .intrinsic(Intrinsic::ValuesToList),
    Definition::pure("%case-lambda", 0, MANY, |m, args| {
        Ok(m.heap.allocate(Object::CaseLambda(args.to_vec())))
    }),
    Definition::reflecting("stack-depth", 0, 0, |m, _| {
        m.give(args::count(m.ctx.depth()));
        Ok(())
    }),
    Definition::pure("%state-ref", 2, 2, |m, args| {
        Ok(state(m, args::symbol(m, args[0])?).unwrap_or(args[1]))
    }),
    Definition::effect("%state-set!", 2, 2, |m, args| {
        set_state(m, &args::symbol(m, args[0])?.clone(), args[1]);
        Ok(Value::Unspecified)
    }),
];

fn apply(m: &mut Machine, args: &[Value]) -> Outcome<()> {
    let (list, leading) = (&args[args.len() - 1], &args[1..args.len() - 1]);
    let length = m.heap.length(*list);
    let length = length.ok_or_else(|| Fault::expected("a list as the last argument", *list))?;
    m.call(args[0], leading);
    m.heap.walk(*list, length, |item| m.args.push(item.value()));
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

/// Calls a thunk on top of a continuation.
fn throw(m: &mut Machine, args: &[Value]) -> Outcome<()> {
    let Some(&Object::Continuation { top, extent }) = m.heap.object(args[0]) else {
        return Err(Box::<Stop>::from(Fault::expected("a continuation", args[0])).blame("throw"));
    };
    if extent::winds(&m.heap, extent) == extent::winds(&m.heap, m.extent) {
        m.check_depth(Ctx::depth_of(top, &m.heap))?;
        m.ctx.reinstate(top, &m.heap);
        m.extent = extent;
        m.call(args[1], &[]);
    } else {
        let (rewind, again) = (m.library_value("%rewind"), m.heap.list(args));
        m.call(rewind, &[extent, m.clo, again]);
    }
    Ok(())
}

/// Halts at once. `exit` has run the outstanding `after` thunks by now.
fn exit(m: &mut Machine, args: &[Value]) -> Outcome<()> {
    m.abandon();
    m.exit_status = Some(match args.first() {
        Some(Value::Int(status)) => (status & 0xff) as i32,
        Some(Value::False) => 1,
        _ => 0,
    });
    Ok(())
}

fn values_to_list(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    lists::gather(m, Value::Nil, |m, items| {
        let values = match m.heap.object(args[0]) {
            Some(Object::Values(values)) => values,
            _ => args,
        };
        items.extend(values.iter().map(|value| value.parts()));
        Ok(())
    })
}

/// What the library keeps under `key`.
pub(super) fn state(m: &Machine, key: &str) -> Option<Value> {
    state_entry(m, key).map(|entry| m.heap.pairs[entry].cdr())
}

pub(super) fn set_state(m: &mut Machine, key: &str, value: Value) {
    if let Some(entry) = state_entry(m, key) {
        m.heap.pair_mut(entry).set_cdr(value);
    } else {
        let key = m.heap.symbol(key);
        let entry = m.heap.cons(key, value);
        m.library_state = m.heap.cons(entry, m.library_state);
    }
}

fn state_entry(m: &Machine, key: &str) -> Option<Ref<PackedPair>> {
    let with_key = |entry| match (entry, m.heap.pair(entry)?.car) {
        (Value::Pair(entry), Value::Symbol(name)) if **m.heap.name(name) == *key => Some(entry),
        _ => None,
    };
    m.heap.without_work(|| m.heap.items(m.library_state).find_map(with_key))
}
