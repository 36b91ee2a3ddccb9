//! Seeded programs that shadow, assign, print, jump and raise in every position.

use cinq::{CallBy, Language, Options, Program, Transform};

use crate::support::generator::Generator;
use crate::{ALL, Run, transformed};

/// Few, so that they shadow each other, and like the names that the transforms make and use.
const NAMES: &[&str] = &["x", "x.1", "k", "v.3", "temp", "list", "car"];

/// Every expression gives an integer, and ends.
const BOTH: &[&str] = &[
    "(+ E E)",
    "(- E (* 2 E))",
    "(note E)",
    "(if (= (random 2) 0) E E)",
    "(if (= E E) E E)",
    "(begin (set! V E) E)",
    "(+ V (begin (set! V (note E)) 1))",
    "((lambda (X Y) B) E E)",
    "(twice (lambda (X) B) E)",
    "(cdr (cons E E))",
    "(letrec ((loop (lambda (n X) (if (= n 0) X (+ 1 (loop (- n 1) B)))))) (loop 2 E))",
    "(call/cc (lambda (out) (+ E (if (= (random 2) 0) (out E) E))))",
    "(+ E (call/cc (lambda (back) (begin (set! again back) E))))",
];

const MINI: &[&str] = &[
    "(let X E B)",
    "(try E catch X B)",
    "(try (+ E (raise E)) catch X B)",
    "(try (if (= (random 2) 0) (raise E) E) catch X (note B))",
    "(try (call/cc (lambda out (try (throw out (+ E (raise E))) catch X 0))) catch X B)",
    "(call/cc (lambda out (+ E (throw out E))))",
    "(let cell (newref E) (+ (deref cell) (begin (setref cell (note E)) (deref cell))))",
];

const SCHEME: &[&str] = &[
    "(let ((X E) (Y E)) B)",
    "(let* ((first E) (X first)) B)",
    "(or (and (odd? E) E) (and (odd? E) E) E)",
    "(cond ((memv E '(1 2)) => length) ((even? E) E) (else E))",
    "(case (modulo E 3) ((0) E) ((1) => -) (else E))",
    "(begin (when (odd? E) (display E)) E)",
    "(let () (define a E) (define (get) a) (define b E) (+ (get) b))",
    "(letrec ((a E) (b E)) (- a b))",
    "(do ((i 0 (+ i 1)) (X E B)) ((= i 2) X))",
    "(cadr `(,E ,E ,@(cons E '())))",
    "((lambda (X . more) (+ (length more) B)) E E E)",
    "(twice (if (odd? E) - abs) E)",
    "(sum-backwards E E)",
];

const PRELUDE: &str = "(define log 0) (define again #f) (define rounds 0) (define g 1)
    (define (note n) (begin (set! log (+ n (* 3 log))) n))
    (define (twice f n) (f (f n)))";

const MACRO: &str = "(define-syntax sum-backwards
    (syntax-rules () ((_ a b) (let ((temp b)) (+ (car (list a)) temp)))))";

fn generate(seed: u8, language: Language) -> String {
    let (own, macros) = if language == Language::Mini { (MINI, "") } else { (SCHEME, MACRO) };
    let mut generator = Generator::new(seed, NAMES, [BOTH, own].concat());
    let start = "(+ 1 (call/cc (lambda (back) (begin (set! again back) 0))))";
    // Without `call/cc` and `try` the translation is another one.
    let is_plain = seed.is_multiple_of(3);
    generator.templates.retain(|form| !is_plain || !(form.contains("/cc") || form.contains("try")));
    let start = if is_plain { "(set! again note)" } else { start };
    let (first, second) = (generator.expression(3, &["g"]), generator.expression(4, &["g", "top"]));
    format!(
        "{PRELUDE} {macros} {start}\n(define top {first})\n{second}\n\
         (if (= rounds 0) (begin (set! rounds 1) (again 5)) 0)\n(cons top (cons g log))"
    )
}

fn check(language: Language, options: Options, transforms: &[Transform], seeds: u8) {
    let options = options.language(language);
    for seed in 0..seeds {
        let source = generate(seed, language);
        let program = Program::new("generated", &source, &options).unwrap();
        let before = Run::of_program(&program);
        assert!(before.halted, "{source}");
        for &transform in transforms {
            let made = transformed(&program, "generated", &options, transform).unwrap();
            let Some((text, result)) = made else { continue };
            let after = Run::of_program(&result);
            assert_eq!(before.result(), after.result(), "{transform:?} of\n{source}\nis\n{text}");
            if transform == Transform::Cps {
                let jumps = ["(call/cc ", "(throw ", "(try ", "(raise "];
                assert!(!jumps.iter().any(|jump| text.contains(jump)), "{text}");
            } else if language == Language::Mini {
                assert_eq!((before.steps, before.max_depth), (after.steps, after.max_depth));
            }
        }
    }
}

#[test]
fn mini_programs_keep_their_results() {
    check(Language::Mini, Options::new(), &ALL, 200);
}

#[test]
fn scheme_programs_keep_their_results() {
    check(Language::Scheme, Options::new(), &ALL, 200);
}

#[test]
fn names_make_no_difference_to_the_variants() {
    for language in [Language::Mini, Language::Scheme] {
        check(language, Options::new().order(cinq::Order::RightToLeft), &ALL[..3], 15);
        for call_by in [CallBy::Reference, CallBy::Need] {
            check(language, Options::new().call_by(call_by), &ALL[..3], 30);
        }
        check(language, Options::new().tail_calls(false), &ALL, 30);
    }
}
