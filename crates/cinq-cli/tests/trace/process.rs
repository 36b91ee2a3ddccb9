//! What `--format process` shows. The `cinq` crate's tests check its two laws on generated programs.

use crate::support::Folder;
use crate::support::terminal::Terminal;
use crate::{FACT, lines};

const SQUARE: &str = "(define (sq x) (* x x))";
const SUM: &str = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))";

fn process(program: &str, options: &[&str]) -> Vec<String> {
    lines("process", program, options)
}

/// The lines of `expression`, which may call `sq`.
fn squaring(expression: &str) -> Vec<String> {
    process(&format!("{SQUARE} {expression}"), &[])
}

#[test]
fn a_recursive_process_swells_and_an_iterative_one_is_flat() {
    let swelling = [
        "(fact 3)",
        "(* 3 (fact 2))",
        "(* 3 (* 2 (fact 1)))",
        "(* 3 (* 2 (* 1 (fact 0))))",
        "(* 3 (* 2 (* 1 1)))",
        "(* 3 (* 2 1))",
        "(* 3 2)",
        "6",
    ];
    for language in ["scheme", "mini"] {
        assert_eq!(process(&format!("{FACT} (fact 3)"), &["--lang", language]), swelling);
    }
    let gcd = "(define (gcd a b) (if (= b 0) a (gcd b (remainder a b)))) (gcd 9 6)";
    assert_eq!(process(gcd, &[]), ["(gcd 9 6)", "(gcd 6 3)", "(gcd 3 0)", "3"]);
    assert_eq!(process(gcd, &["--no-tail-calls"])[2], "(return (return (gcd 3 0)))");
}

#[test]
fn pending_operands_have_values_in_place_of_variables() {
    let tree =
        "(define (ways n) (cond ((< n 2) 1) (else (+ (ways (- n 1)) (ways (- n 2)))))) (ways 2)";
    let expected = ["(+ (ways 1) (ways (- 2 2)))", "(+ 1 (ways (- 2 2)))", "(+ 1 (ways 0))"];
    assert_eq!(process(tree, &[])[1..4], expected);
    let squares = "(define (square x) (* x x)) (+ (square 2) (square 3))";
    let expected = ["(+ (square 2) (square 3))", "(+ 4 (square 3))", "(+ 4 9)", "13"];
    assert_eq!(process(squares, &[]), expected);
    let copy = "(define (copy l) (if (null? l) l (cons (car l) (copy (cdr l))))) (copy '(a b))";
    assert_eq!(process(copy, &[])[1], "(cons 'a (copy '(b)))");
    let lazy = "(define (id x) x) (define (twice n) (+ (id n) n)) (twice (* 2 3))";
    assert_eq!(process(lazy, &["--call-by", "name"])[1], "(+ (id (* 2 3)) (* 2 3))");
}

#[test]
fn deep_lines_keep_both_ends() {
    let program = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1))))) (sum 300)";
    let deep = process(program, &[]);
    assert!(deep[300].starts_with("(+ 300 (+ 299 ") && deep[300].contains("(+ 1 (sum 0))"));
    for format in ["process", "calls", "text"] {
        assert!(lines(format, program, &[]).iter().all(|line| line.len() < 700), "{format}");
    }
    assert_eq!(process(program, &["--from", "5000"]).last().unwrap(), "45150");
}

#[test]
fn long_lines_fit_a_pipe_or_the_terminal() {
    let wide = format!("{SUM} (define (id x) x) (sum 60) (id (iota 500)) (list (id 1) (iota 500))");
    let piped = process(&wide, &[]);
    let length = |line: &String| line.chars().count();
    assert!(piped.iter().all(|line| length(line) <= 200));
    assert!(piped.iter().any(|line| length(line) > 194 && !line.contains('…')));
    assert!(piped.iter().all(|line| length(line) > 150 || !line.contains('…')));
    let (folder, arguments) =
        (Folder::new(), ["trace", "-f", "process", "-e", &format!("{SUM} (sum 9)")]);
    let mut terminal = Terminal::start_with(&folder, &arguments, (40, 40), &[]);
    assert_eq!(terminal.status(), 0);
    let (screen, shown) = (terminal.screen(), terminal.screen().contents());
    assert!((0..40).all(|row| !screen.row_wrapped(row)), "{shown}");
    let deepest = shown.lines().nth(9).unwrap();
    assert!(deepest.starts_with("(+ 9 (+ 8 … ") && deepest.contains("(+ 1 (sum 0))"), "{shown}");
}

#[test]
fn finished_parts_do_not_come_back() {
    let cond = squaring("(define (no? x) #f) (cond ((no? 1) 'a) ((no? 2) 'b) (else 'c))");
    assert_eq!(cond[2..], ["(cond ((no? 2) 'b) (else 'c))", "(cond (#f 'b) (else 'c))", "'c"]);
    assert_eq!(squaring("(let* ((a (sq 2)) (b (sq a))) b)")[2], "(let* ((b (sq 4))) b)");
    assert_eq!(squaring("(and (sq 1) (sq 2) (sq 3))")[2], "(and (sq 2) (sq 3))");
    assert_eq!(squaring("(or (not (sq 1)) (sq 2) (sq 3))")[2], "(or (sq 2) (sq 3))");
    assert_eq!(squaring("(let ([a (sq 2)] ; four\n [b(sq 3)]) a)")[3], "(let ([a 4] [b 9]) a)");
    let body = squaring("(let () (define a (sq 2)) (define b (sq a)) (+ a b))");
    assert_eq!(body[2], "(let () (define b (sq 4)) (+ 4 b))");
}

#[test]
fn a_do_loop_is_a_call_and_a_template_keeps_its_backquote() {
    let rounds =
        squaring("(define (f n) (do ((i 0 (+ i 1)) (s 0 (+ s (sq i)))) ((= i n) s))) (f 1)");
    let expected =
        ["(f 1)", "(loop 0 0)", "(loop 1 (+ 0 (sq 0)))", "(loop 1 (+ 0 0))", "(loop 1 0)", "0"];
    assert_eq!(rounds, expected);
    assert_eq!(squaring("`(a ,(sq 2))"), ["`(a ,(sq 2))", "`(a ,4)", "'(a 4)"]);
    assert_eq!(squaring("`(a (b ,(sq 2)) ,@(list 1))")[0], "`(a (b ,(sq 2)) ,@(list 1))");
}

#[test]
fn an_anonymous_procedure_is_its_lambda() {
    let program = "(define (adder n) (lambda (x) (+ x n))) (define (both f g) (+ (f 1) (g 1)))
        (both (adder 10) (adder 20))";
    let expected = [
        "(both (lambda (x) (+ x 10)) (lambda (x) (+ x 20)))",
        "(+ ((lambda (x) (+ x 10)) 1) ((lambda (x) (+ x 20)) 1))",
    ];
    assert_eq!(process(program, &[])[2..4], expected);
}

#[test]
fn names_that_would_clash_are_told_apart() {
    let two_steps = "(define (step n) (* n 2))
        (define (run outer) (define (step n) (+ n 1)) (+ (step 5) (outer 5))) (run step)";
    assert_eq!(process(two_steps, &[])[1], "(+ (step.1 5) (step 5))");
    let captured = "(define (id v) v) (define (g) 1)
        (define (f h) (+ (id 0) (let ((g (lambda () 100))) (+ (h) (g))))) (f g)";
    assert_eq!(process(captured, &[])[2], "(+ 0 (let ((g.1 (lambda () 100))) (+ (g) (g.1))))");
    let loops = "(define (f n) (let loop ((i n)) (if (= i 0) 0 (loop (f (- i 1)))))) (f 1) (f 0)";
    let expected = ["(f 1)", "(loop 1)", "(loop (f 0))", "(loop (loop.1 0))", "(loop 0)", "0"];
    assert_eq!(process(loops, &[]), [&expected[..], &["(f 0)", "(loop 0)", "0"]].concat());
}

#[test]
fn a_macro_is_as_written_until_it_starts() {
    let program = "(define-syntax doubled (syntax-rules () ((_ e) (+ e e))))
        (define (f n) (* (sq n) (doubled (sq n)))) (f 2)";
    assert_eq!(
        squaring(program)[1..5],
        [
            "(* (sq 2) (doubled (sq 2)))",
            "(* 4 (doubled (sq 2)))",
            "(* 4 (+ (sq 2) (sq 2)))",
            "(* 4 (+ 4 (sq 2)))",
        ]
    );
    let swap = "(define (id x) x)
        (define-syntax swap! (syntax-rules () ((_ a b) (let ((tmp (id a))) (set! a b) (set! b tmp)))))
        (define (flip tmp other) (swap! tmp other) (list tmp other)) (flip 1 2)";
    let expected =
        "(begin (let ((tmp.1 (id 1))) (set! tmp other) (set! other tmp.1)) (list tmp other)) ;";
    assert!(process(swap, &[])[1].starts_with(expected));
}

#[test]
fn the_librarys_work_is_written_out_or_follows_in_a_comment() {
    assert_eq!(squaring("(map sq '(1 2 3))")[3], "(cons 1 (cons (sq 2) (map sq '(3))))");
    assert_eq!(squaring("(guard (e (#t 0)) (sq 1) (- (sq 2)))")[3], "(guard (e (#t 0)) (- 4))");
    assert_eq!(
        squaring("(receive (a) (sq 2) a)"),
        ["(receive (a) (sq 2) a)", "(receive (a) 4 a)", "4"]
    );
    assert_eq!(squaring("(filter sq '(1 2))")[3], "(filter sq '(1 2)) ; in filter: (sq 2)");
    let sum = "(for/sum ((i '(1 2))) (sq i))";
    assert_eq!(squaring(sum)[2], format!("{sum} ; in for/sum: (+ 1 (sq 2))"));
}

#[test]
fn data_are_written_as_expressions() {
    let last = |expression: &str| squaring(expression).pop().unwrap();
    assert_eq!(last("(list 'a \"b\" (vector))"), "'(a \"b\" #())");
    assert_eq!(last("(list 'a sq car)"), "(list 'a sq car)");
    assert_eq!(
        last("(define old sq) (define (sq x) x) (vector old)"),
        "(vector (lambda (x) (* x x)))"
    );
    assert_eq!(
        last("(define (from n) (cons-stream n (from (+ n 1)))) (from 1)"),
        "(cons-stream 1 (from (+ 1 1)))"
    );
    assert_eq!(process("(cons 1 (cons 2 3))", &["--lang", "mini"]), ["(cons 1 (cons 2 3))"]);
}

#[test]
fn the_first_untrue_line_says_so() {
    let noted = |program: &str, options: &[&str]| {
        process(program, options)
            .into_iter()
            .filter(|line| line.contains("not exact"))
            .collect::<Vec<_>>()
    };
    let note = |line: &str, cause: &str| {
        [format!("{line} ; substitution is not exact from here on: {cause}")]
    };
    let ticks = "(define n 0) (define (tick) (set! n (+ n 1)) n) (+ (tick) (tick)) (tick)";
    assert_eq!(noted(ticks, &[]), note("(+ 1 (tick))", "n changes by assignment"));
    let pair = "(define (poke p) (set-car! p 2) 0) (let ((p (list 1))) (list p (poke p)))";
    assert_eq!(noted(pair, &[]), note("(list '(2) 0)", "set-car! changes data by assignment"));
    let escape = "(define (f k) (* 2 (k 1))) (+ 1 (call/cc f))";
    let cause = "a continuation cannot be written as an expression";
    assert_eq!(noted(escape, &[]), note("(+ 1 (f #<continuation of depth 1>))", cause));
    let same = "(define (same? a b) (eq? a b)) (let ((p (list 1))) (same? p p))";
    assert_eq!(noted(same, &[]), note("#t", "eq? can tell a pair from its copy"));
    assert_eq!(
        noted(&format!("{FACT} (define (f n) (+ (fact 1) n)) (f 1)"), &["--scope", "dynamic"])
            .len(),
        1
    );
    assert!(noted("(define (f) (define x (sort '(2 1) <)) (display x)) (f)", &[]).is_empty());
}

#[test]
fn the_lines_of_a_loaded_file_stand_alone() {
    let loaded = format!("{SQUARE} (+ 1 (sq 2)) (filter sq '(1))");
    let folder = Folder::with(&[("main.scm", "(load \"part.scm\") (sq 3)"), ("part.scm", &loaded)]);
    let shown = folder.run(&["trace", "main.scm", "-f", "process"]).expect(0).stdout;
    assert_eq!(Vec::from_iter(shown.lines()), process(&format!("{loaded} (sq 3)"), &[]));
}

#[test]
fn the_nameless_language_keeps_its_indices() {
    let program = "(define id (lambda (var 0))) (let 5 (+ (id 1) (let 2 (* (var 0) (var 1)))))";
    assert_eq!(process(program, &["--lang", "nameless"])[0], "(+ (id 1) (let 2 (* (var 0) 5)))");
}
