//! Applying the objects that are procedures of one step: parameters, record procedures and the
//! host's procedures.

use super::Arity;
use crate::Machine;
use crate::ctx::extent;
use crate::heap::{Object, RecordProcedure, RecordRole, Ref};
use crate::request::{Answer, Request};
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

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
    let Object::RecordType(record_type) = &m.heap.objects[procedure.of] else {
        unreachable!("a record procedure has a record type")
    };
    let count = match &procedure.role {
        RecordRole::Constructor(given) => given.len(),
        RecordRole::Predicate | RecordRole::Accessor(_) => 1,
        RecordRole::Modifier(_) => 2,
    };
    Arity::exactly(count).check(args.len())?;
    let instance = args.first().and_then(|&value| match (value, m.heap.object(value)) {
        (Value::Object(record), Some(Object::Record { of, fields })) if *of == procedure.of => {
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
