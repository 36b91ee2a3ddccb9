//! Random programs that are mostly well typed, so that they run a while before they fail.
//!
//! A template is program text in which `I`, `B`, `L`, `P` and `S` stand for an integer, a boolean,
//! a list, a procedure of one integer and a statement. `V` is a variable in scope, `F` a global
//! procedure of two integers, and `X` and `Y` are new variables, in scope between `{` and `}`.

use super::choices::Choices;

struct Grammar {
    /// By the letters `IBLPS`: the templates without holes, and the others.
    rules: [(&'static [&'static str], &'static [&'static str]); 5],
    prelude: &'static str,
    top_level: &'static [&'static str],
}

const INTEGERS: &[&str] =
    &["V", "V", "V", "V", "V", "0", "1", "2", "7", "-3", "g", "4611686018427387904"];

const MINI: Grammar = Grammar {
    rules: [
        (
            INTEGERS,
            &[
                "(+ I I)",
                "(- I I)",
                "(* I 2)",
                "(if B I I)",
                "(if B I I)",
                "(F I I)",
                "(F V I)",
                "(P I)",
                "(let X I {I})",
                "(begin S I)",
                "(begin S S I)",
                "(car L)",
                "(deref r)",
                "(random 5)",
                "((lambda (X Y) {I}) I I)",
                "(call/cc (lambda k (if B (throw k I) I)))",
                "(+ 1 (call/cc (lambda k (begin (set! again k) I))))",
                "(try (if B (raise I) I) catch X {I})",
                "(letrec go (lambda (X Y) {(if (= X 0) Y (go (- X 1) I))}) (go 3 I))",
                "(letrec go (lambda X {(if (= X 0) I (+ I (go (- X 1))))}) (go 3))",
                "(let Y I (letrec go (lambda (X k) {(if (= X 0) (k Y) (go (- X 1) (lambda z (k (+ z I)))))}) (go 3 P)))",
                "(let q (cons I I) (begin (set-car! q I) S (+ (car q) (cdr q))))",
            ],
        ),
        (&["#t", "#f", "flag"], &["(= I I)", "(= V 0)", "(if B B B)", "(string=? \"a\" \"b\")"]),
        (&["p"], &["(cons I L)", "(if B L L)", "(cdr (cons I L))"]),
        (
            &["h"],
            &["(lambda X {I})", "(let Y I {(lambda z (begin (set! Y (+ Y z)) Y))})", "(if B P P)"],
        ),
        (
            // Stores that show if they are made twice.
            &["(set! g (+ g 1))", "(setref r (+ (deref r) 1))", "(set-car! p (+ (car p) 1))"],
            &[
                "(set! V I)",
                "(set! g I)",
                "(set! flag B)",
                "(set! h P)",
                "(setref r I)",
                "(set-car! L I)",
                "(set-cdr! p L)",
                "(newref I)",
            ],
        ),
    ],
    prelude: "(define g 5) (define flag #t) (define r (newref 1)) (define p (cons 1 (cons 2 0)))
              (define (h x) x) (define again h)",
    top_level: &[
        "(letrec go (lambda X {(if (= X 0) 0 (begin (try I catch e e) (go (- X 1))))}) (go 6))",
        "(F 3 4)",
        "(again 2)",
        "(define (f0 X Y) {I})",
    ],
};

const SCHEME: Grammar = Grammar {
    rules: [
        (
            INTEGERS,
            &[
                "(+ I I)", "(- I I)", "(* I 3)", "(+ I I I)", "(- I)", "(add1 I)", "(quotient I 2)", "(remainder I 7)",
                "(modulo I -5)", "(quotient 100 I)", "(exact (round (* 0.5 I)))", "(abs I)", "(if B I I)",
                "(cond (B I) (B I) (else I))", "(or (and B I) I)", "(case I ((0) I) ((1 2 7) I) (else I))",
                "(F I I)", "(F V I)", "(F V V)", "(P I)", "(let ((X I)) {I})", "(let ((X I) (Y I)) {I})", "(let () I)",
                "(begin S I)", "(begin S S I)", "(car L)", "(cadr (cons 0 L))", "(length L)", "(apply + L)",
                "(vector-ref v (modulo I 3))", "(vector-ref v V)", "(point-x (make-point I I))", "(point-y o)", "(unbox r)",
                "((lambda (X Y) {I}) I I)", "((lambda (X . more) {(+ I (length more))}) I I I)", "(many I I V V I 1)",
                "(call/cc (lambda (k) (if B (k I) I)))", "(+ 1 (call/cc (lambda (k) (set! again k) I)))",
                "(guard (e (#t I)) (if B (car I) I))", "(dynamic-wind (lambda () S) (lambda () I) (lambda () S))",
                "(let go ((X 3) (Y I)) {(if (< X 1) Y (go (- X 1) I))})",
                "(let go ((X 3)) {(if (<= X 0) I (+ I (go (- X 1))))})", "(do ((X 0 (+ X 1))) ((>= X 3) {I}) {S})",
                "(let () (define X I) (define (inner Y) {I}) (+ (inner X) (inner I)))",
                "(let () (define (early) late) (define X (if B (early) 1)) (define late I) {(+ (early) I)})",
                "(let ((X I)) (letrec ((f (lambda (Y) {I}))) (if B (set! f P)) (f X)))",
                "(let-values (((X Y) (values I I))) {I})", "(force (delay I))", "(stack-depth)", "(random 5)",
                "(apply F (list I I))", "(apply many I I V (cons I (cons I (if B '(1) L))))", "(apply max I L)",
                "(apply (lambda (X . more) {(apply + I more)}) L)", "(call-with-values (lambda () (if B (values I I) (two I))) F)",
                "(let ((q (cons I I))) (let ((X (car q))) (if B (set-car! q I)) {(+ X (car q) (if (eq? q (h q)) 1 0))}))",
                "(let ((q (list I I))) (set! p q) S (cadr q))", "(force (if B lazy (delay I)))", "(stream-car (stream-cdr (from I)))",
                "((list-ref all (modulo I 7)) I)", "(fold-left (lambda (X f) {(f I)}) I all)", "(twice P I)", "(deep P I 4)",
                "(let ((X I)) (let go ((Y 3) (k h)) {(if (< Y 1) (k X) (begin S (go (- Y 1) (lambda (z) (k (+ z I))))))}))",
                "(let ((X I)) (define (odd Y) {(if (< Y 1) I (even (- Y 1)))}) (define (even n) (set! X (+ X 1)) (+ X (odd n))) (+ (odd 3) X))",
                "(do ((X 0 (+ X 1)) (sum 0 (+ sum (do ((Y 0 (+ Y 1))) ((>= Y 2) {I}) {S})))) ((>= X 2) sum))",
                "(char->integer (string-ref text (modulo I (string-length text))))", "(vector-ref (vector-map P v) 1)",
                "(parameterize ((setting I)) (+ (setting) I))", "(eval (list '+ 1 I) (interaction-environment))",
            ],
        ),
        (
            &["#t", "#f", "flag"],
            &[
                "(= I I)", "(< I I)", "(> V I)", "(<= I 2.5)", "(>= I V)", "(zero? I)", "(positive? I)", "(even? I)", "(odd? V)",
                "(not B)", "(and B B)", "(or B B B)", "(null? (cdr L))", "(pair? (cdr L))", "(eq? L L)", "(eqv? I I)",
                "(equal? L L)", "(number? I)", "(symbol? I)", "(point? (if B o I))", "(memv I L)",
                "(char<? #\\b (string-ref text (modulo I 3)))", "(char=? #\\a (if B #\\a I))", "(eq? P h)", "(null? (if B '() L))",
            ],
        ),
        (&["p", "'(1 2 3)"], &["(cons I L)", "(list I I)", "(map P L)", "(reverse L)", "(map F L L)", "(map + L L L)", "(if B L L)", "(cons 1 (filter even? L))"]),
        (
            &["h", "abs", "-", "(cadr all)"],
            &["(lambda (X) {I})", "(let ((Y I)) {(lambda (z) (set! Y (+ Y z)) Y)})", "(if B P P)", "(case-lambda ((X) {I}) (more 0))", "(letrec ((f (lambda (X) {I}))) f)"],
        ),
        (
            &["(newline)", "(set! g (+ g 1))", "(set-box! r (+ (unbox r) 1))", "(set-car! p (+ (car p) 1))", "(vector-set! v 0 (+ (vector-ref v 0) 1))", "(set-point-y! o (+ (point-y o) 1))"],
            &[
                "(set! V I)", "(set! V I)", "(set! g I)", "(set! flag B)", "(set! h P)", "(set-box! r I)", "(set-car! L I)",
                "(vector-set! v (modulo I 3) I)", "(set-point-y! o I)", "(display I)", "(string-set! text 0 (if B #\\a #\\z))", "(set! lazy (delay I))", "(when B S S)", "(for-each P L)",
                "(if (= 0 (modulo I 7)) (eval '(set! abs add1) (interaction-environment)))",
                "(if (= 0 (modulo I 7)) (eval '(define + -) (interaction-environment)))",
            ],
        ),
    ],
    prelude: "(import (cinq control))
              (define g 5) (define flag #t) (define r (box 1)) (define p (list 1 2)) (define v (vector 1 2 3))
              (define-record-type point (make-point x y) point? (x point-x) (y point-y set-point-y!))
              (define o (make-point 1 2)) (define setting (make-parameter 1)) (define (h x) x) (define again h)
              (define text (string-copy \"abc\")) (define lazy (delay g)) (define (two n) (values n 2))
              (define (from n) (cons-stream n (from (+ n 1)))) (define (twice f x) (f (f x)))
              (define (deep f x n) (if (= n 0) x (- (f n) (deep f (f x) (- n 1)))))
              (define all (list h abs (lambda (x) g) (lambda (x) (+ x 1)) (lambda x 2) (let ((k 3)) (lambda (x) k)) -))
              (define (many a b c d e n) (if (= n 0) (- a b c d e) (many e a d c b (- n 1))))",
    top_level: &[
        "(do ((X 0 (add1 X))) ((> X 5)) {(guard (e (#t 0)) I)})", "(do ((X 0 (add1 X))) ((> X 5)) {(guard (e (#t 0)) (F X I))})",
        "(F 3 4)", "(again 2)", "(define (f0 X Y) {I})", "(define * +)", "(set! car length)",
    ],
};

pub fn generate(choices: &mut Choices, is_mini: bool) -> String {
    let grammar = if is_mini { &MINI } else { &SCHEME };
    let mut writer =
        Writer { choices, grammar, text: grammar.prelude.into(), scope: Vec::new(), procedures: 0 };
    for procedure in 0..4 {
        // Calls go to earlier procedures, or to this one with a smaller first argument.
        let bounded = if is_mini { "(= X 0)" } else { "(not (< 0 X 6))" };
        let recursive = format!("(if {bounded} I (+ I (f{procedure} (- X 1) I)))");
        let body = if writer.choices.one_in(4) { &recursive } else { "I" };
        writer.fill(&format!("\n(define (f{procedure} X Y) {{{body}}})"), 3);
        writer.procedures += 1;
    }
    for form in 0..5 {
        let template =
            if form < 2 { grammar.top_level[0] } else { writer.choices.pick(grammar.top_level) };
        writer.fill(&format!("\n{template}"), 4);
    }
    writer.text
}

struct Writer<'a> {
    choices: &'a mut Choices,
    grammar: &'a Grammar,
    text: String,
    scope: Vec<String>,
    procedures: usize,
}

impl Writer<'_> {
    fn fill(&mut self, template: &str, size: usize) {
        let outer = self.scope.len();
        let name = |letter: char| format!("{}{outer}", letter.to_ascii_lowercase());
        for c in template.chars() {
            match c {
                'X' | 'Y' => self.text += &name(c),
                '{' => self
                    .scope
                    .extend(['X', 'Y'].into_iter().filter(|&c| template.contains(c)).map(name)),
                '}' => self.scope.truncate(outer),
                'V' if self.scope.is_empty() => self.text += "g",
                'V' => self.text += self.choices.pick(&self.scope).as_str(),
                'F' if self.procedures == 0 => self.text += "(lambda (a b) b)",
                'F' => self.text += &format!("f{}", self.choices.below(self.procedures)),
                _ if let Some(sort) = "IBLPS".find(c) => self.hole(sort, size),
                _ => self.text.push(c),
            }
        }
    }

    fn hole(&mut self, sort: usize, size: usize) {
        let sort = if self.choices.one_in(200) { self.choices.below(5) } else { sort };
        let (leaves, others) = self.grammar.rules[sort];
        let templates = if size == 0 || self.choices.one_in(4) { leaves } else { others };
        let template = *self.choices.pick(templates);
        self.fill(template, size.saturating_sub(1));
    }
}
