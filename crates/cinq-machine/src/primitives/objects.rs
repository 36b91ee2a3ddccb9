//! Applying the objects that are procedures of one step: parameters, record procedures and the
//! host's procedures.

use super::{Arity, datatypes};
use crate::Machine;
use crate::ctx::extent;
use crate::heap::{Object, RecordProcedure, RecordRole, Ref};
use crate::request::{Answer, Request};
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

/// Passes the call on, if applying `object` must call another procedure. Says whether it did.
pub(crate) fn pass_on(m: &mut Machine, object: Ref<Object>, args: &[Value]) -> bool {
    let whole = Value::Object(object);
    let (helper, leading) = match &m.heap.objects[object] {
        Object::Parameter(_) if args.len() == 1 && m.language.dialect().settable_parameters => {
            ("racket::%assign-parameter!", vec![whole])
        }
        Object::RecordProcedure(procedure)
            if let RecordRole::Constructor(given) = &procedure.role
                && let Some(of) = m.heap.record_type(procedure.of)
                && of.guards != Value::Nil
                && given.len() == args.len() =>
        {
            let (name, guards, of) = (of.name.clone(), of.guards, Value::Object(procedure.of));
            if m.without_work(|m| datatypes::pass_at_once(m, guards, args)) {
                return false;
            }
            ("racket::%construct", vec![of, m.heap.symbol(&name), guards])
        }
        _ => {
            let Some((procedure, takes_record)) = called_for(m, whole) else { return false };
            m.call(procedure, &[&[whole][..usize::from(takes_record)], args].concat());
            return true;
        }
    };
    super::delegate(m, &[&leading, args].concat(), helper);
    true
}

/// What a call of a record calls, and whether that gets the record as its first argument.
pub(super) fn called_for(m: &Machine, record: Value) -> Option<(Value, bool)> {
    match m.heap.record(record).map(|(of, fields)| (of.procedure, fields))? {
        (Value::False, _) => None,
        (Value::Int(index), fields) => Some((*fields.get(usize::try_from(index).ok()?)?, false)),
        (procedure, _) => Some((procedure, true)),
    }
}

/// Gives the result, or fails if the call is one to [`pass_on`].
pub(crate) fn apply_object(m: &mut Machine, object: Ref<Object>, args: &[Value]) -> Outcome<()> {
    let result = match &m.heap.objects[object] {
        Object::Parameter(_) => {
            Arity::exactly(0).check(args.len()).map_err(|stop| stop.blame("parameter"))?;
            parameter_value(m, &[Value::Object(object)])?
        }
        Object::RecordProcedure(procedure) => {
            let procedure = RecordProcedure::clone(procedure);
            apply_to_record(m, &procedure, args).map_err(|stop| stop.blame(&procedure.name))?
        }
        Object::HostProcedure(name) => match m.ask(Request::Call(name.clone(), args.to_vec()))? {
            Answer::Datum(datum) => m.heap.quote(&datum, &[]),
            Answer::Refused(why) => {
                return Fault::new(FaultKind::User, format!("{name}: {why}"), &[]).into();
            }
            _ => Value::Unspecified,
        },
        _ => return Fault::expected("a procedure", Value::Object(object)).into(),
    };
    m.give(result);
    Ok(())
}

/// The value of the parameter that is the only argument.
pub(crate) fn parameter_value(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let Some(Object::Parameter(fields)) = m.heap.object(args[0]) else {
        return Fault::expected("a parameter", args[0]).into();
    };
    Ok(extent::parameter(&m.heap, m.extent, args[0]).unwrap_or(fields[0]))
}

fn apply_to_record(m: &mut Machine, procedure: &RecordProcedure, args: &[Value]) -> Outcome<Value> {
    Arity::exactly(procedure.role.argument_count()).check(args.len())?;
    if let RecordRole::Constructor(_) = procedure.role
        && let Some(guards) = m.heap.record_type(procedure.of).map(|of| of.guards)
        && guards != Value::Nil
        && !datatypes::pass_at_once(m, guards, args)
    {
        return Fault::new(FaultKind::Type, "the type's guard has not run", &[]).into();
    }
    let Object::RecordType(record_type) = &m.heap.objects[procedure.of] else {
        unreachable!("a record procedure has a record type")
    };
    let instance = args.first().and_then(|&value| match (value, m.heap.object(value)) {
        (Value::Object(record), Some(Object::Record { of, fields }))
            if m.heap.is_subtype(*of, procedure.of) =>
        {
            Some((record, fields))
        }
        _ => None,
    });
    match (&procedure.role, instance) {
        (RecordRole::Constructor(given), _) => {
            let mut fields: Box<[Value]> =
                vec![Value::Unspecified; record_type.fields.len()].into();
            given.iter().zip(args).for_each(|(&index, &value)| fields[index] = value);
            Ok(m.heap.allocate(Object::Record { of: procedure.of, fields }))
        }
        (RecordRole::Predicate, _) => Ok(Value::from(instance.is_some())),
        (&RecordRole::Accessor(index), Some((_, fields))) => Ok(fields[index]),
        (&RecordRole::Modifier(index), Some((record, _))) => {
            m.heap.set_element(record, index, args[1]);
            Ok(Value::Unspecified)
        }
        (_, None) => {
            Fault::expected(&format!("a record of type {}", record_type.name), args[0]).into()
        }
    }
}
