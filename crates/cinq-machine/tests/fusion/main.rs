//! `run(n)` ends in the same state as n calls of `step()`. `CINQ_SEEDS=N` tries more programs.

mod choices;
mod compare;
mod listing;
mod programs;
mod work;

use choices::Choices;
use cinq_machine::Machine;
use compare::compare;

fn seeds() -> u64 {
    std::env::var("CINQ_SEEDS").map_or(120, |seeds| seeds.parse().unwrap())
}

/// The steps of the runs that a test has compared.
#[derive(Default)]
struct Steps {
    all: u64,
    fused: u64,
}

impl Steps {
    fn add(&mut self, machine: Machine) {
        self.all += machine.counts.steps;
        self.fused += machine.fused_steps();
    }

    /// Two machines that both made plain steps would agree, and prove nothing.
    fn assert_mostly_fused(&self) {
        assert!(2 * self.fused > self.all, "only {} of {} steps were fused", self.fused, self.all);
    }
}

fn compare_generated(is_mini: bool) {
    let (seeds, mut steps) = (seeds(), Steps::default());
    for seed in 0..seeds {
        let mut choices = Choices::new(&[], seed);
        steps.add(compare(&programs::generate(&mut choices, is_mini), is_mini, &mut choices));
    }
    steps.assert_mostly_fused();
    let mean = steps.all / seeds;
    assert!(mean > 1000, "the programs ran for only {mean} steps each");
}

#[test]
fn generated_mini_programs_run_as_they_step() {
    compare_generated(true);
}

#[test]
fn generated_scheme_programs_run_as_they_step() {
    compare_generated(false);
}

#[test]
fn clearing_unread_variables_changes_no_result() {
    for seed in 0..seeds() {
        let is_mini = seed % 4 == 0;
        compare::compare_pruned(
            &programs::generate(&mut Choices::new(&[], seed), is_mini),
            is_mini,
        );
    }
}

/// Every primitive that has an instruction of its own, on every pair of awkward operands.
#[test]
fn instructions_agree_with_their_primitives() {
    let operands = "(list 0 1 -1 2 -7 9223372036854775807 -9223372036854775808 (expt 2 70) (expt 2 70) 1/2 0. -0. 2. -2.5
                    1e308 +inf.0 +nan.0 1+2i 1.5-2.i (bytevector 1 2) (eof-object) 'a #\\a \"\" (string) (string #\\a) \"a\" '() (list 1) (list 1) #f #t (vector) (vector 1 2)
                    (box 1) (mcons 1 2) car + #\\b (delay 1) (make-promise 2) (delay-force (delay 3)) (cons-stream 1 2) (cons 1 2) (iota 9))";
    let unary = "add1 1+ inc sub1 -1+ dec square sqr zero? positive? negative? even? odd? not null? empty? pair? symbol? char? string? vector? eof-object? unbox number? car cdr cadr cdar first third rest vector-length
                 string-length char->integer values force stream-car stream-cdr";
    let binary =
        "+ - * / quotient remainder modulo = < > <= >= eq? eqv? equal? vector-ref set-car! set-box!
                  string-ref bytevector-u8-ref char=? char<? char>? char<=? char>=? apply";
    let calls = unary
        .split_whitespace()
        .map(|name| format!("({name} a)"))
        .chain(binary.split_whitespace().map(|name| format!("({name} a b)")));
    let others = [
        "(+ a b a)",
        "(- a b b)",
        "(* a b 0)",
        "(eq? a 'a)",
        "(equal? a 0.)",
        "(eqv? a +nan.0)",
        "(vector-set! a b 1)",
        "(begin (string-set! a 0 b) (string-ref a 0))",
        "(let ((s (string #\\x))) (guard (e (#t s)) (string-set! s a #\\y) (car b) s))",
        "(let ((u (bytevector 7))) (guard (e (#t u)) (bytevector-u8-set! u 0 a) (car b) u))",
        "(apply + a b)",
        "(apply list a b)",
        "(apply (lambda (x . y) y) a)",
        "(a b)",
        "(apply list a (list a b))",
        "(apply + 1 (cons 2 a))",
        "(apply (lambda (x y z) z) 1 (list a b))",
        "(begin (length a) (car b))",
        "(call-with-values (lambda () (values a b)) list)",
        "(- a 1)",
        "(+ a 0)",
        "(< a 0)",
        "(case a ((0 0. 1/2 #\\a) 1) ((a) 2) (else 3))",
    ];
    let mut steps = Steps::default();
    for call in calls.chain(others.map(String::from)) {
        let second = if call.contains(" b") { "xs" } else { "'(0)" };
        let text = format!(
            "(define xs {operands}) (map (lambda (a) (map (lambda (b) (guard (e (#t 'fault)) {call})) {second})) xs)"
        );
        steps.add(compare::compare_whole(&text));
    }
    steps.assert_mostly_fused();
}

/// Shapes that exhaust registers, paths or the room for arguments.
#[test]
fn extreme_shapes_run_as_they_step() {
    let row = |count: usize, item: &dyn Fn(usize) -> String| {
        (0..count).map(item).collect::<Vec<_>>().join(" ")
    };
    let bodies = [
        format!("(list {})", row(300, &|i| format!("(id (+ n {i}))"))),
        format!(
            "(begin {} n)",
            row(60, &|i| format!("(if (odd? (quotient n {})) (set! n (+ n 1)))", i + 1))
        ),
        format!("(cond {})", row(1200, &|i| format!("((= (* n 13) {i}) 'c{i})"))),
        format!("(let ({}) (id a0) (+ a3 a39))", row(40, &|i| format!("(a{i} (+ n {i}))"))),
        format!(
            "((lambda ({}) (id a0) a14) {})",
            row(15, &|i| format!("a{i}")),
            row(15, &|_| "(id n)".into())
        ),
        format!("(let () {} (f0))", row(300, &|i| format!("(define (f{i}) n)"))),
        format!("{} n {}", row(200, &|_| "(let ((n (+ n 1))) (+ 1".into()), "))".repeat(200)),
        format!(
            "(+ {})",
            row(14, &|i| format!("(id ((if (odd? (quotient n {})) abs -) n))", i + 1))
        ),
        format!(
            "{} n {}",
            row(20, &|i| format!("(let go{i} ((k 0) (a n)) (if (> k 0) a (go{i} 1 (+ a")),
            "))))".repeat(20)
        ),
        format!(
            "{} n {}",
            row(22, &|_| format!("(+ {} (id", row(13, &|_| "(id n)".into()))),
            "))".repeat(22)
        ),
        format!(
            "(begin {} n)",
            row(80, &|i| format!("(for-each (lambda (x) (id (+ x {i}))) '(1 2 3 4))"))
        ),
        format!("(case (* n 3) {})", row(300, &|i| format!("(({i}) {i})"))),
        format!("(list {})", row(14, &|i| format!("(odd? (quotient (* n 7919) {}))", 1 << i))),
        "(let () (define op id) (define k 3) (op (+ n k)))".into(),
        format!("(case n (({}) 1) (else 2))", row(2000, &|i| (3 * i).to_string())),
    ];
    let mut steps = Steps::default();
    for body in bodies {
        steps.add(compare::compare_whole(&format!(
            "(define (id x) x) (set! id id) (map (lambda (n) {body}) (iota 300))"
        )));
    }
    steps.assert_mostly_fused();
}
