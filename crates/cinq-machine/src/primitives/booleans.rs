//! Booleans, the unspecified value, and the equivalences.

use super::scaffolding::blamed;
use super::{Definition, Intrinsic, MANY, args};
use crate::heap::equality::{eq, equal, eqv};
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

pub(super) const DEFINITIONS: &[Definition] = &[
    // The teaching languages take only a boolean as the question of the form named first.
    Definition::pure("%question", 2, 2, |m, args| match args[1] {
        Value::True | Value::False => Ok(args[1]),
        _ => {
            let fault =
                Fault::new(FaultKind::Type, "question result is not true or false:", &args[1..]);
            blamed(m, args[0], fault.into())
        }
    }),
    Definition::constant("true", || Value::True),
    Definition::constant("false", || Value::False),
    Definition::pure("not", 1, 1, |_, args| Ok((!args[0].is_true()).into()))
        .intrinsic(Intrinsic::Not),
    Definition::pure("false?", 1, 1, |_, args| Ok((!args[0].is_true()).into()))
        .intrinsic(Intrinsic::Not),
    Definition::pure("boolean?", 1, 1, |_, args| Ok(boolean(args[0]).is_some().into())),
    Definition::pure("boolean=?", 2, MANY, |_, args| args::chain(args, same_boolean)),
    Definition::pure("xor", 2, 2, |_, args| match (args[0], args[1]) {
        (Value::False, only) | (only, Value::False) => Ok(only),
        _ => Ok(Value::False),
    }),
    Definition::pure("eq?", 2, 2, |m, args| Ok(eq(&m.heap, args[0], args[1]).into()))
        .intrinsic(Intrinsic::Eq),
    Definition::pure("eqv?", 2, 2, |m, args| Ok(eqv(&m.heap, args[0], args[1]).into()))
        .intrinsic(Intrinsic::Eqv),
    Definition::pure("equal?", 2, 2, |m, args| Ok(equal(&m.heap, args[0], args[1]).into()))
        .intrinsic(Intrinsic::Equal),
    Definition::pure("void", 0, MANY, |_, _| Ok(Value::Unspecified)),
    Definition::pure("void?", 1, 1, |_, args| Ok((args[0] == Value::Unspecified).into())),
    Definition::pure("identity", 1, 1, |_, args| Ok(args[0])),
];

fn boolean(value: Value) -> Option<bool> {
    matches!(value, Value::True | Value::False).then_some(value.is_true())
}

fn same_boolean(a: Value, b: Value) -> Outcome<bool> {
    let truth = |value| boolean(value).map_or_else(|| args::expected("a boolean", value), Ok);
    Ok(truth(a)? == truth(b)?)
}
