//! Parameters, and the library's handles on the dynamic extent; see [`crate::ctx::extent`].

use super::{Definition, Intrinsic, args, ports};
use crate::Machine;
use crate::ctx::extent;
use crate::heap::Object;
use crate::stop::Outcome;
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    Definition::pure("%extent", 0, 0, |m, _| Ok(m.extent)).intrinsic(Intrinsic::Extent),
    Definition::effect("%set-extent!", 1, 1, |m, args| {
        Ok(std::mem::replace(&mut m.extent, args[0]))
    })
    .intrinsic(Intrinsic::SetExtent),
    Definition::pure("%handlers", 0, 0, |m, _| Ok(extent::handlers(&m.heap, m.extent))),
    Definition::pure("%extent-with-handlers", 1, 1, |m, args| {
        Ok(extent::with_handlers(&mut m.heap, m.extent, args[0]))
    }),
    Definition::pure("%extent-with-wind", 2, 2, |m, args| {
        Ok(extent::with_wind(&mut m.heap, m.extent, args[0], args[1]))
    }),
    Definition::pure("%extent-with-parameter", 3, 3, |m, args| {
        Ok(extent::with_parameter(&mut m.heap, args[0], args[1], args[2]))
    }),
    Definition::pure("%winding-path", 1, 1, winding_path),
    Definition::pure("%make-parameter", 2, 2, |m, args| {
        Ok(m.heap.allocate(Object::Parameter(Box::new([args[0], args[1]]))))
    }),
    Definition::pure("%parameter-converter", 1, 1, |m, args| {
        let converter = converter(m, args[0]);
        let complaint = || args::expected("a parameter", args[0]);
        converter.map_or_else(complaint, Ok).map_err(|stop| stop.blame("parameterize"))
    }),
    Definition::effect("%set-parameter!", 2, 2, set_parameter),
    Definition::pure("parameter?", 1, 1, |m, args| Ok(converter(m, args[0]).is_some().into())),
];

/// A parameter's converter, or `#f` if it has none.
fn converter(m: &Machine, parameter: Value) -> Option<Value> {
    match m.heap.object(parameter) {
        Some(Object::Parameter(fields)) => Some(fields[1]),
        _ => ports::is_port_parameter(parameter).then_some(Value::False),
    }
}

/// A list of `(thunk . extent)`.
fn winding_path(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let path = extent::winding_path(&m.heap, m.extent, args[0]);
    let path: Vec<Value> = path.iter().map(|&(thunk, extent)| m.heap.cons(thunk, extent)).collect();
    Ok(m.heap.list(&path))
}

/// Changes the innermost binding of a parameter, or its own value if it has none.
fn set_parameter(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    match (extent::binding(&m.heap, m.extent, args[0]), m.heap.object(args[0])) {
        (Some(binding), _) => m.heap.pair_mut(binding).set_cdr(args[1]),
        (None, Some(Object::Parameter(fields))) => {
            *m.heap.object_mut(args::reference(args[0])?) =
                Object::Parameter(Box::new([args[1], fields[1]]));
        }
        _ => return args::expected("a parameter", args[0]),
    }
    Ok(Value::Unspecified)
}
