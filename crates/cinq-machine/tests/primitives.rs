//! What every primitive promises, whatever it is given: it ends without a panic, and it stores
//! nothing if it fails or is declared pure.

use cinq_machine::Machine;
use cinq_machine::heap::Object;
use cinq_machine::primitives::{self, Body};
use cinq_machine::value::Value;
use cinq_machine::variants::Variants;
use cinq_syntax::language::{Dialect, Language};
use cinq_syntax::reader;
use cinq_syntax::source::Source;

const SAMPLES: &str = r#"#(
    0 1 2 3 -1 255 9223372036854775807 -9223372036854775808 100000000000000000000
    1/2 0.0 2.0 +inf.0 +nan.0 1+2i #t #f #\a #\x10FFFF a record
    "" "a" "añ語a" #() #(1 #\a) #u8() #u8(97 255)
    () (1 2 3) (#\a) ("a" "b") ((a . 1) (b 2 3)) (1 . 2) #0=((1) . #0#) #1=(#1#))"#;

const CALLS: usize = 3000;

/// A machine, and values of many kinds on its heap.
fn samples() -> (Machine, Vec<Value>) {
    let mut m = Machine::new(Language::Scheme(Dialect::PLAIN), Variants::default(), false);
    m.limits_mut().memory = 64 << 10;
    m.seed(1);
    let program = reader::read_program(&Source::new("samples", SAMPLES), false).unwrap();
    let all = m.heap.quote(&program.forms[0].syntax, &[]);
    let Some(Object::Vector(mut values)) = m.heap.object(all).cloned() else { panic!() };
    for (maker, count) in [("make-hash-table", 0), ("box", 1), ("mcons", 2)] {
        let Some(Value::Primitive(maker)) = primitives::lookup(maker) else { panic!() };
        let Body::Pure(make) = maker.definition().body else { panic!() };
        values.push(make(&mut m, &values[..count]).unwrap());
    }
    m.heap.journal = Some(Vec::new());
    (m, values)
}

#[test]
fn primitives_survive_any_arguments_and_fail_before_they_store() {
    let (fresh, values) = samples();
    let mut state = 1u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    for name in primitives::names() {
        let Some(Value::Primitive(primitive)) = primitives::lookup(name) else { continue };
        let definition = primitive.definition();
        let (function, is_pure) = match definition.body {
            Body::Pure(function) => (function, true),
            Body::Effect(function) => (function, false),
            Body::Delegating { direct, .. } => (direct, true),
            Body::Calling(_) | Body::Reflecting(_) | Body::Control(_) | Body::Constant(_) => {
                continue;
            }
        };
        let counts: Vec<usize> = (0..6).filter(|&count| definition.arity.accepts(count)).collect();
        let mut m = fresh.clone();
        for _ in 0..CALLS {
            // Small integers come up often, so that optional ranges are sometimes valid.
            let args: Vec<Value> = (0..counts[below(counts.len())])
                .map(|_| values[if below(3) == 0 { below(4) } else { below(values.len()) }])
                .collect();
            let failed = function(&mut m, &args).is_err();
            let stored = m.heap.journal.as_ref().is_some_and(|stores| !stores.is_empty());
            assert!(!(stored && (failed || is_pure)), "{name} stored, given {args:?}");
            if stored || m.bytes_in_use() > m.limits_mut().memory / 2 {
                m = fresh.clone();
            }
        }
    }
}
