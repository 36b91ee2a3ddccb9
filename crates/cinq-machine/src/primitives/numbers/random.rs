//! Random choices.

use std::cmp::Ordering;

use super::arithmetic::{add, subtract};
use super::predicates::compare;
use crate::Machine;
use crate::host::random::Random;
use crate::primitives::{Definition, args};
use crate::stop::Outcome;
use crate::value::Value;

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::effect("random", 0, 2, random),
    Definition::effect("random-integer", 1, 1, random),
    Definition::effect("random-real", 0, 0, random),
    Definition::effect("random-seed", 1, 1, |m, args| {
        m.random = Some(Random::new(args::natural(m, args[0])? as u64));
        Ok(Value::Unspecified)
    }),
    Definition::effect("shuffle", 1, 1, shuffle),
];

fn random(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    match *args {
        [low, high] => {
            if compare(m, low, high)? != Some(Ordering::Less) {
                return args::out_of_range("expected a lower and a higher bound, but got", args);
            }
            let width = subtract(m, &[high, low])?;
            let offset = m.random_below(width)?;
            add(m, &[low, offset])
        }
        [bound] => m.random_below(bound),
        _ => m.random_below(Value::float(1.0)),
    }
}

fn shuffle(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let mut items = args::list(m, args[0])?;
    m.reserve_pairs(items.len())?;
    for last in 1..items.len() {
        let chosen = m.random_below(args::count(last + 1))?;
        items.swap(last, args::natural(m, chosen)?);
    }
    Ok(m.heap.list(&items))
}
