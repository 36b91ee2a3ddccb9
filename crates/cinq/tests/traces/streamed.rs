//! A streamed trace has the same bytes as the serialized headers and records.

use cinq::Machine;
use cinq::trace::{Fields, Tracer, is_harmful};
use serde::Serialize;

use super::{MUTATIONS, support};

/// Each mentions more in one step than a streamed record holds at once.
const LARGE: [&str; 8] = [
    "(string->list (make-string 3000 #\\a))",
    "(define v (make-vector 3000 'x)) (vector-fill! v (list v) 1) (bytevector-copy (make-bytevector 3000))",
    "(apply + (iota 3000))",
    "(define l (iota 3000)) (reverse! l)",
    "(define text (make-string 40000 #\\λ)) (list text text (string-copy text) '(a b))",
    "(define (chain n) (if (= n 0) '() (cons (lambda () n) (chain (- n 1))))) (chain 700)",
    "(define (down n) (if (= n 0) (call/cc list) (cons n (down (- n 1))))) (down 700)",
    "(define k #f) (define (down n) (if (= n 0) (call/cc (lambda (c) (set! k c) 0)) (+ 1 (down (- n 1)))))
     (down 700) (if k (let ((again k)) (set! k #f) (again 1)))",
];

const AWKWARD: &str =
    r#"(display "\"\\\a\b\t\n\xc;\r\x1b;\x7f;\x9b;\xa0;é□\x2028;\x202e;😀") '|a"b|"#;

fn serialized(line: &impl Serialize) -> String {
    let escaped = |c| if is_harmful(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    let text = serde_json::to_string(line).unwrap();
    if text.contains(is_harmful) { text.chars().map(escaped).collect() } else { text }
}

fn streamed(mut fields: Fields<'_>) -> String {
    let mut bytes = Vec::new();
    fields.write("{", "}", &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// Compares the header and at most `steps` records.
fn compare(machine: &Machine, steps: u64) {
    let (mut first, mut second) = (machine.clone(), machine.clone());
    let (mut whole, mut streaming) = (Tracer::new(&mut first), Tracer::new(&mut second));
    assert_eq!(streamed(streaming.begin_streamed()), serialized(&whole.begin()));
    for _ in 0..steps {
        let Ok(record) = whole.step() else { break };
        assert_eq!(streamed(streaming.step_streamed().unwrap()), serialized(&record));
    }
}

#[test]
fn for_the_examples_and_every_kind_of_store() {
    for case in support::cases("examples").iter().filter(|case| !case.is_long()) {
        let mut machine = case.load().unwrap();
        machine.set_seed(1);
        compare(&machine, 200);
    }
    for text in [MUTATIONS, AWKWARD] {
        compare(&Machine::load(text).unwrap(), u64::MAX);
    }
}

#[test]
fn for_what_is_too_large_to_hold_at_once() {
    for text in LARGE {
        let mut machine = Machine::load(text).unwrap();
        let steps = {
            let mut whole = machine.clone();
            assert!(matches!(whole.run(u64::MAX), cinq::Status::Halted), "{text}");
            whole.steps()
        };
        // The header of a late start holds a deep CTX, or a large heap.
        for eighth in 0..=8 {
            machine.run(steps * eighth / 8 - machine.steps());
            compare(&machine, 60);
        }
    }
}

#[test]
fn for_a_jump_into_a_deep_continuation_from_before_the_trace() {
    let mut machine = Machine::load(LARGE[7]).unwrap();
    while machine.max_depth() < 700 || machine.depth() > 0 {
        machine.run(1);
    }
    compare(&machine, 100);
}
