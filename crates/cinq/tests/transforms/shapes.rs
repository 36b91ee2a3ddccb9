//! The exact text of small results, and the size and depth of large ones.

use cinq::{Language, Options, Program, Transform};

use crate::support::on_small_stack;
use crate::{ALL, Run, transformed};

fn options(language: Language) -> Options {
    Options::new().language(language)
}

/// The result on one line, after checking that it does what the source does.
#[track_caller]
fn shown(language: Language, transform: Transform, source: &str) -> String {
    let program = Program::new("test", source, &options(language)).unwrap();
    let (text, result) =
        transformed(&program, "test", &options(language), transform).unwrap().unwrap();
    assert_eq!(Run::of_program(&program).result(), Run::of_program(&result).result(), "{text}");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn cps_has_no_administrative_redexes() {
    let factorial = "(letrec ((fact (lambda (n) (if (= n 0) 1 (* n (fact (- n 1))))))) (fact 10))";
    for language in [Language::Mini, Language::Scheme] {
        assert_eq!(
            shown(language, Transform::Cps, factorial),
            "(letrec ((fact.0 (lambda (n.1 k.2) (if (= n.1 0) (k.2 1) (fact.0 (- n.1 1) \
             (lambda (v.3) (k.2 (* n.1 v.3)))))))) (fact.0 10 (lambda (v.4) v.4)))"
        );
    }
    assert_eq!(
        shown(Language::Mini, Transform::Cps, "(lambda (f) (+ 1 (if #t (f 2) 3)))"),
        "(lambda (f.0 k.1) (let k.2 (lambda (v.3) (k.1 (+ 1 v.3))) (if #t (f.0 2 k.2) (k.2 3))))"
    );
}

#[test]
fn cps_keeps_failures_in_their_place() {
    shown(Language::Scheme, Transform::Cps, "(define (f) (display 1) 2) (+ (car '()) (f))");
    shown(Language::Scheme, Transform::Cps, "(define (f) (display 1) 2) (+ later (f))");
    shown(Language::Mini, Transform::Cps, "(try 1 catch e 2) (raise 3) 4");
}

#[test]
fn binders_are_numbered_from_left_to_right() {
    assert_eq!(
        shown(Language::Mini, Transform::Alpha, "(let a (lambda b b) (try (let a 1 a) catch c a))"),
        "(let a.0 (lambda b.1 b.1) (try (let a.2 1 a.2) catch c.3 a.0))"
    );
    assert_eq!(shown(Language::Mini, Transform::Alpha, "(let x 1 x.0)"), "(let x.1 1 x.0)");
}

#[test]
fn expansion_renames_only_what_clashes() {
    let swap = "(define-syntax swap! (syntax-rules ()
                  ((_ a b) (let ((old a)) (set! a b) (set! b old)))))";
    let expanded = |source: &str| shown(Language::Scheme, Transform::Expanded, source);
    assert_eq!(
        expanded(&format!("{swap} (lambda (x y) (swap! x y)) (lambda (x old) (swap! x old))")),
        "(lambda (x y) (let ((old x)) (set! x y) (set! y old))) \
         (lambda (x old) (let ((old.0 x)) (set! x old) (set! old old.0)))"
    );
    assert_eq!(
        expanded("(define (cons a b) 0) (car (cons-stream 1 2))"),
        "(import (rename (only (cinq internal) cons %delay) (cons cons.0))) \
         (define cons (lambda (a b) 0)) (car (cons.0 1 (%delay (lambda () 2))))"
    );
}

#[test]
fn awkward_names_and_data_survive() {
    for source in [
        "(define (f if quote) (when if (cons quote `(1)))) (f 1 2)",
        "(define old-abs abs) (define (abs n) (+ 1 (old-abs n))) (abs -3)",
        "(set! abs -) (abs 3)",
        "(define (+ a b) (- a b)) (let ((|a b| 1) (- 2)) (+ |a b| -))",
        "(define-syntax both (syntax-rules () ((_ x) (list x x)))) (both '#0=(1 . #0#))",
        "(import (scheme base)) (square 2) (display 1)",
        "(define f (case-lambda ((a . more) 'some) (() 'none))) (list (f) (f 1))",
        "(define (same? a b) (eq? a b)) (same? car car)",
        "(define-record-type point (point x) point? (x point-x)) (point-x (point 1))",
    ] {
        for transform in [Transform::Expanded, Transform::Alpha, Transform::Cps] {
            shown(Language::Scheme, transform, source);
        }
    }
    for transform in ALL {
        shown(Language::Mini, transform, "(define (lambda var) var) (define (var n) n) (var 0)");
    }
}

#[test]
fn cps_runs_at_a_depth_that_does_not_grow() {
    let tree =
        "(define (leaves n) (if (= n 0) 1 (+ (leaves (- n 1)) (leaves (- n 1))))) (leaves N)";
    let handlers = "(define (down n) (if (= n 0) (raise 0) (try (down (- n 1)) catch e (raise e))))
        (try (call/cc (lambda out (throw out (down N)))) catch e e)";
    let variadic = "(define (fold f . all) (if (null? (car all)) 0 (f 1 (fold f (cdar all)))))
        (fold + (iota N))";
    for (language, source) in [
        (Language::Mini, tree),
        (Language::Mini, handlers),
        (Language::Scheme, tree),
        (Language::Scheme, variadic),
    ] {
        let depths = ["2", "10"].map(|n| {
            let text = shown(language, Transform::Cps, &source.replace('N', n));
            let run = Run::of_program(&Program::new("cps", &text, &options(language)).unwrap());
            assert!(run.halted, "{text}");
            run.max_depth
        });
        assert_eq!(depths[0], depths[1], "{source}");
    }
}

/// Checks that each result is of a size like the source's, and gives `output`.
fn check_large(language: Language, source: &str, transforms: &[Transform], output: &str) {
    let program = Program::new("large", source, &options(language)).unwrap();
    for &transform in transforms {
        let made = on_small_stack(|| transformed(&program, "large", &options(language), transform));
        let Some((text, result)) = made.unwrap() else { continue };
        assert!(text.len() < 30 * source.len(), "{transform:?}: {}", text.len());
        assert_eq!(Run::of_program(&result).result(), (true, output));
    }
}

#[test]
fn large_nesting_gives_a_result_of_like_size() {
    for (language, open, close, output) in [
        (Language::Mini, "(+ (if (= 0 0) (f 1) 2) ", ")", "2001\n"),
        (Language::Mini, "(try (let x (f ", ") x) catch e e)", "1\n"),
        (Language::Scheme, "((lambda (x) (or (f #f) ", ")) 0)", "1\n"),
    ] {
        let source = format!("(define (f n) n) {}1{}", open.repeat(2000), close.repeat(2000));
        check_large(language, &source, &ALL, output);
    }
}

/// CPS goes through every pass that the other transforms do.
#[test]
fn large_numbers_of_definitions_are_converted() {
    let chain = (1..50_000).map(|n| format!("(define (f{n} x) (+ 1 (f{} x)))", n - 1));
    let source = format!("(define (f0 x) x) {} (f49999 0)", chain.collect::<String>());
    check_large(Language::Scheme, &source, &[Transform::Cps], "49999\n");
}
