//! The unfinished calls, and the children of values.

use cinq::{Machine, Status};

fn watched(text: &str) -> Machine {
    let mut machine = Machine::load(text).unwrap();
    machine.set_keep_variables(true);
    machine
}

fn calls(machine: &Machine) -> Vec<String> {
    machine.calls().map(|call| format!("{call} at {}", call.place())).collect()
}

fn calls_at_failure(text: &str) -> Vec<String> {
    let mut machine = watched(text);
    while machine.step().is_ok() {}
    calls(&machine)
}

#[test]
fn each_unfinished_call_has_its_procedure_place_and_arguments() {
    for (text, expected) in [
        (
            "(define (f n) (if (= n 0) (car n) (+ 1 (* 2 (f (- n 1)))))) (display (f 1))",
            &["(f 0) at (car n)", "(f 1) at (f (- n 1))", "top level at (f 1)"][..],
        ),
        ("(define (g x) (car x)) (define (f y) (g (+ y 1))) (f 1)", &["(g 2) at (car x)"]),
        (
            "(define (f xs) (map (lambda (x) (car x)) xs)) (f '(7))",
            &["(lambda 7) at (car x)", "(f (7)) at (map (lambda (x) (car x)) xs)"],
        ),
        (
            "(define (g i) (car i)) (define (f n) (+ 1 (do ((i n)) ((g i) 0)))) (f 4)",
            &["(g 4) at (car i)", "(f 4) at (g i)"],
        ),
        (
            "(define (g) (car 0)) (define (f n) (+ 1 (if n (g) (- n)))) (f 4)",
            &["(g) at (car 0)", "(f 4) at (g)"],
        ),
        (
            "(define (g) (car 0)) (define (f n) (+ n (call/cc (lambda (k) (g))))) (f 4)",
            &["(g) at (car 0)", "(f 4) at (call/cc (lambda (k) (g)))"],
        ),
        (
            "#lang mini\n(define (f n) (if (= n 0) (car n) (* n (f (- n 1))))) (f 1)",
            &["(f 0) at (car n)", "(f 1) at (f (- n 1))"],
        ),
    ] {
        assert_eq!(calls_at_failure(text), expected);
    }
}

#[test]
fn a_call_tells_its_own_variables_from_those_that_it_closes_over() {
    let mut machine = watched(
        "(define (make k) (lambda (x y) (define z 3) (let ((x 9)) (+ 1 (car x))))) ((make 5) 1 2)",
    );
    while machine.step().is_ok() {}
    let call = machine.calls().next().unwrap();
    assert_eq!(format!("{:?}", call.variables().unwrap()), r#"[("y", 2), ("z", 3), ("x", 9)]"#);
    assert_eq!(format!("{:?}", call.enclosing().unwrap().locals()), r#"[("k", 5)]"#);
}

const SUM: &str = "(define (sum n) (if (= n 0) (car 0) (+ n (car (map sum (list (- n 1)))))))";

#[test]
fn the_fast_path_keeps_every_callers_variables_and_changes_no_snapshot() {
    let text = format!("{SUM} (define (f n) (if (= n 0) (sum 300) (+ 1 (f (- n 1))))) (f 300)");
    let (mut machine, mut plain) = (watched(&text), Machine::load(&text).unwrap());
    assert!(matches!(machine.run(u64::MAX), Status::Failed(_)));
    plain.run(u64::MAX);
    let expected = ["sum", "f"].map(|name| (1..=300).map(move |n| format!("({name} {n})")));
    let callers = machine.calls().skip(1);
    assert!(callers.map(|call| call.to_string()).eq(expected.into_iter().flatten()));
    assert!(machine.calls().skip(1).all(|call| !call.needs_env()));
    assert_eq!(plain.calls().last().unwrap().to_string(), "(f …)");
    assert!(machine.snapshot() == plain.snapshot());
}

#[test]
fn kept_variables_are_given_up_before_the_memory_limit() {
    let mut machine = watched(
        "(define (f n junk) (if (= n 0) 0 (+ 1 (f (- n 1) (make-vector 10000 0))))) (f 200 0)",
    );
    machine.set_max_memory(4 << 20);
    assert!(matches!(machine.run(u64::MAX), Status::Halted));
}

#[test]
fn children_come_a_page_at_a_time() {
    for (text, count, last_two) in [
        ("(iota 50)", 50, r#"[("48", 48), ("49", 49)]"#),
        ("'(a b . c)", 3, r#"[("1", b), ("tail", c)]"#),
        ("'(a . #0=(b c . #0#))", 4, r#"[("2", c), ("tail", #0=(b c . #0#))]"#),
        ("(vector 1 2 3)", 3, r#"[("1", 2), ("2", 3)]"#),
        ("(let ((a 1) (b 2)) (lambda () a))", 2, r#"[("a", 1), ("b", 2)]"#),
        ("(define-record-type t (p x y) p? (x x) (y y)) (p 1 2)", 2, r#"[("x", 1), ("y", 2)]"#),
        (
            "(define t (make-equal-hash-table)) (hash-table-set! t 'a 1) (hash-table-set! t 0 2) t",
            2,
            r#"[("a", 1), ("0", 2)]"#,
        ),
    ] {
        let mut machine = Machine::load(text).unwrap();
        machine.run(1000);
        let value = machine.val().unwrap();
        assert_eq!(value.child_count(), count, "{text}");
        assert_eq!(format!("{:?}", value.children(count - 2..count + 5)), last_two);
        assert!(value.has_children() && value.children(count..usize::MAX).is_empty());
    }
}
