//! What Scheme and mini become, what is refused, and what a snapshot keeps.

mod support;

use cinq_syntax::core::{Expr, Kind, Variable};
use cinq_syntax::expander::{ExpandError, Expander};
use cinq_syntax::language::Language;
use cinq_syntax::mini;
use cinq_syntax::reader::read_program;
use cinq_syntax::source::Source;
use support::{error, expand, expander, show};

fn shown(with: &mut Expander, text: &str, files: &[(&str, &str)]) -> String {
    let forms = expand(with, text, files).unwrap_or_else(|error| panic!("{text}: {error:?}"));
    forms.iter().map(show).collect::<Vec<_>>().join(" ")
}

fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(shown(&mut expander(), text, &[]), *expected, "{text}");
    }
}

#[test]
fn kernel_forms_keep_their_shape() {
    check(&[
        ("(define (f x) x)", "(define f (lambda/1 0.0))"),
        ("(lambda () (begin 1))", "(lambda/0 (begin '1))"),
        ("(lambda () (begin 1 2) 3)", "(lambda/0 (begin (begin '1 '2) '3))"),
        ("(let () (if a b))", "(let/0 (if a b))"),
        ("(begin (define a 1) (set! a 2))", "(begin (define a '1) (set! a '2))"),
    ]);
}

#[test]
fn derived_forms_are_lean() {
    check(&[
        ("(let go ((i 0)) (go i))", "(letrec/1 (lambda/1 (1.0 0.0)) (0.0 '0))"),
        ("(let go ((i go)) i)", "((letrec/1 (lambda/1 0.0) 0.0) go)"),
        (
            "(lambda () (define a 1) (define (g) a) (g))",
            "(lambda/0 (letrec/2 (lambda/0 1.1) (begin (define 0.1 '1) (0.0))))",
        ),
        ("(cond (a) (b => f) (else 1))", "(or a (let/1 b (if 0.0 (f 0.0) '1)))"),
        ("(case k ((a) 1) (else 2))", "(case [[a]] k '1 '2)"),
        ("(do ((i 0 (f i))) (i))", "(letrec/1 (lambda/1 (if 0.0 ? (1.0 (f 0.0)))) (0.0 '0))"),
        ("`(1 ,a ,@b . ,c)", "($append ($list '1 a) b c)"),
        ("`(1 `(2 ,a))", "'(1 (quasiquote (2 (unquote a))))"),
        ("(cons-stream 1 s)", "($cons '1 ($%delay (lambda/0 s)))"),
        ("(define ((f a) b) a)", "(define f (lambda/1 (lambda/1 1.0)))"),
        ("(parameterize ((p 1) (q 2)) 3)", "($%parameterize (lambda/0 '3) p '1 q '2)"),
    ]);
}

#[test]
fn macros_are_hygienic() {
    check(&[
        (
            "(define-syntax-rule (m e) (let ((t 1)) (f t e))) (lambda (t f) (m t))",
            "(lambda/2 (let/1 '1 (f 0.0 1.0)))",
        ),
        ("(lambda (else) (cond (else 1)))", "(lambda/1 (if 0.0 '1))"),
        (
            "(lambda (x) (let-syntax ((m (syntax-rules () ((_) x)))) (lambda (x) (m))))",
            "(lambda/1 (lambda/1 1.0))",
        ),
        (
            "(define-syntax-rule (m (a b ...) ...) '((a b) ... ...)) (m (1 2 3) (4 5))",
            "'((1 2) (1 3) (4 5))",
        ),
        (
            "(define-syntax-rule (m (a ...) (b ...)) '((a b ...) ...)) (m (1 2) (3))",
            "'((1 3) (2 3))",
        ),
        (
            "(define-syntax m (syntax-rules ::: () ((_ #(a ::: z) . r) '(z ... a ::: . r)))) (m #(1 2) . 3)",
            "'(2 ... 1 . 3)",
        ),
        (
            "(define (f) (thunk 1)) (define thunk 2)",
            "(define f (lambda/0 (thunk '1))) (define thunk '2)",
        ),
    ]);
}

#[test]
fn require_may_be_both_a_declaration_and_a_procedure() {
    check(&[(
        "(require racket/list) (define (f) (require 1)) (define require 2) (require 3)",
        "(define f (lambda/0 (require '1))) (define require '2) (require '3)",
    )]);
}

#[test]
fn learners_forms_use_only_the_library() {
    for text in [
        "(for ([i (in-range 3)] [j '(1)] #:when i [k (in-naturals)]) i j k)",
        "(for*/list ([i (in-range 1 9 2)] [j (in-list '())] #:unless i) j)",
        "(for/fold ([a 0] [b 1]) ([i 3]) a b i)",
        "(begin (for/and ([i 1]) i) (for/or ([i 1]) i) (for/vector ([i 1]) i) (for/sum ([i 1]) i))",
        "(lambda (a #!optional b #!rest c) (default-object? b))",
        "(lambda (a [b a]) (fluid-let ((a 1) (b 2)) (trace a) (time b)))",
        "(let () (struct p (x) #:mutable) (define-values (a . b) 1) (set-p-x! (p a) b))",
        "(let-values (((a) 1) ((b . c) 2)) (guard (e (a b)) (with-handlers ([a b]) c)))",
        "(let/cc k (local [(define a (amb 1))] (test-case a (and-let* ((b a)) (k b)))))",
    ] {
        let form = &expand(&mut expander(), text, &[]).unwrap()[0];
        let is_global = |expr: &Expr| {
            matches!(&expr.kind, Kind::Variable(name) | Kind::Set(name) | Kind::Define(name)
                if matches!(name, Variable::Global(_)))
        };
        assert!(!form.exprs.iter().any(is_global), "{}", show(form));
    }
}

#[test]
fn libraries_and_modules_run_once_in_their_own_namespaces() {
    let files = [
        (
            "a/b.sld",
            "(define-library (a b) (export (rename f g)) (import (scheme base)) (begin (define f 1)))",
        ),
        ("m.rkt", "#lang racket (provide (all-defined-out)) (define v 1) v (module+ main 2)"),
    ];
    let run = |text| shown(&mut expander(), text, &files);
    assert_eq!(
        run("(import (prefix (a b) b:)) (import (a b)) b:g g"),
        "(begin (begin (define 1:f '1) ?) ?) 1:f 1:f"
    );
    assert_eq!(
        run("(require \"m.rkt\" racket/list) (require (rename-in \"m.rkt\" [v w])) w"),
        "(begin (define 1:v '1) ($%print-value 'print 1:v) ?) 1:v"
    );
}

#[test]
fn errors_name_the_cause() {
    let files = [("self.scm", "(include \"self.scm\")"), ("loop.rkt", "(require \"loop.rkt\")")];
    for (text, expected) in [
        ("(if)", "malformed `if`"),
        ("(let x 1 x)", "--lang mini"),
        ("(lambda (a a) a)", "bound twice"),
        ("(if a (define b 1))", "cannot be used as an expression"),
        ("(class object% (define x 1))", "classes"),
        ("(import (no such))", "unknown library (no such)"),
        ("(require 2htdp/image)", "`2htdp/image` is not available"),
        ("(include \"self.scm\")", "includes itself"),
        ("(require \"loop.rkt\")", "depends on itself"),
        ("(define-syntax-rule (m a) a) (m)", "no rule of the macro `m`"),
        ("(define-syntax-rule (m) (m)) (m)", "does not end"),
        ("(define-syntax-rule (m) (f (m))) (m)", "nested more than"),
        ("(define-syntax-rule (m a) (m (a a))) (m 1)", "has grown past"),
    ] {
        let error = error(text, &files);
        let said = format!("{} {:?}", error.message, error.help);
        assert!(said.contains(expected), "{text}: {said}");
    }
}

#[test]
fn large_programs_expand_on_a_small_stack() {
    let numbered = |count, each: fn(usize) -> String| (0..count).map(each).collect::<String>();
    let programs = [
        format!("{}1{}", "(let ((a 1)) ".repeat(2_000), ")".repeat(2_000)),
        format!("(let () {} 1)", numbered(50_000, |n| format!("(define a{n} {n})"))),
        format!("(cond {})", "(a => b)".repeat(5_000)),
        format!("(f {})", "1 ".repeat(100_000)),
        format!(
            "(define-syntax-rule (m d) '(x d)) (m {}{})",
            "(".repeat(200_000),
            ")".repeat(200_000)
        ),
    ];
    let count = move || {
        programs.map(|text| expand(&mut expander(), &text, &[]).ok().map(|forms| forms.len()))
    };
    let thread = std::thread::Builder::new().stack_size(256 * 1024).spawn(count).unwrap();
    assert_eq!(thread.join().unwrap(), [Some(1); 5]);
}

#[test]
fn failure_and_plain_definitions_leave_no_trace() {
    let mut with = expander();
    shown(&mut with, "1", &[]);
    let before = with.image();
    let text = "(begin (define-library (a)) (define-syntax-rule (m) 1) (import (srfi 1)) (include \"slow.scm\"))";
    assert!(matches!(expand(&mut with, text, &[]), Err(ExpandError::Waiting)));
    shown(&mut with, "(define car 1) (define fresh 2)", &[]);
    assert_eq!(with.image(), before);
}

#[test]
fn an_image_keeps_hygiene_and_is_canonical() {
    let first = "(define-library (l) (export def) (import (scheme base)) (begin (define k 1)
        (define-syntax def (syntax-rules () ((_ m t) (define-syntax m (syntax-rules ()
          ((_ e (... ...)) (lambda (x t) (k x t e (... ...)))))))))))
        (import (l)) (def m x)";
    let second = "(def n x~1) (m k) (n)";
    let mut original = expander();
    shown(&mut original, first, &[]);
    let json = serde_json::to_string(&original.image()).unwrap();
    let mut restored = Expander::from_image(&serde_json::from_str(&json).unwrap()).unwrap();
    for with in [&mut original, &mut restored] {
        assert_eq!(shown(with, second, &[]), "(lambda/2 (1:k 0.0 0.1 k)) (lambda/2 (1:k 0.0 0.1))");
    }
    assert_eq!(restored.image(), original.image());
    let edited = serde_json::from_str(&json.replace("\"namespace\":1", "\"namespace\":9")).unwrap();
    assert_eq!(Expander::from_image(&edited).err().unwrap(), "there is no namespace `9`");
}

fn parse(text: &str, language: Language) -> Result<String, String> {
    let program = read_program(&Source::new("main", text), false).unwrap();
    let forms: Vec<_> = program.forms.into_iter().map(|form| form.syntax).collect();
    let forms =
        mini::parse(&forms, language, &[]).map_err(|error| error.help.unwrap_or_default())?;
    Ok(forms.iter().map(show).collect::<Vec<_>>().join(" "))
}

#[test]
fn nameless_programs_are_their_named_sources() {
    let named = "(letrec ((f (lambda (a b) (try (set! a b) catch e (+ e f))))) (let y g (f y y)))";
    let nameless = "(letrec (lambda 2 (try (set! (var 1) (var 0)) catch (+ (var 0) (var 3))))
        (let g ((var 1) (var 0) (var 0))))";
    assert_eq!(parse(named, Language::Mini).unwrap(), parse(nameless, Language::Nameless).unwrap());
}

#[test]
fn mini_definitions_hide_keywords_everywhere_and_scheme_is_noticed() {
    assert_eq!(parse("(if 1) (define if 2)", Language::Mini).unwrap(), "(if '1) (define if '2)");
    for text in ["(let ((x 1)) x)", "(+ 1 2 3)", "'a", "(cond (1 2))", "1.5"] {
        assert!(parse(text, Language::Mini).unwrap_err().contains("--lang scheme"), "{text}");
    }
}
