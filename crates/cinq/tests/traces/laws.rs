//! The two laws of the process view, on seeded programs without effects.
//!
//! Each line is evaluated after the program's definitions. It must give the run's value, and make
//! exactly as many calls of `mark` as the run has still to make: more would mean that something
//! which had been evaluated has come back.

use cinq::trace::{CallKind, ProcessTracer};
use cinq::{CallBy, Language, Machine, Options, Order, Program, Status};

use crate::support::generator::Generator;

/// No line of these programs is shortened.
const WIDTH: usize = 50_000;

/// Few, so that they shadow each other, the definitions, and the names that the view makes and uses.
const NAMES: &[&str] = &["x", "g", "g.1", "list", "temp", "loop", "inc", "delay"];

const BOTH: &[&str] = &[
    "(mark E)",
    "(+ (mark E) (mark E))",
    "(- E (* 2 (mark E)))",
    "(if (= (mark E) E) E E)",
    "(begin (mark E) (mark E) E)",
    "((lambda (X Y) (+ (mark 1) B)) E (mark E))",
    "(twice (lambda (X) (mark B)) E)",
    "(twice (adder E) E)",
    "(with (adder E) (lambda (X) B))",
    "(capture one)",
    "(cdr (mark (cons E (mark E))))",
    "((car (mark (cons (lambda (X) B) 0))) E)",
    "(letrec ((down (lambda (n X) (if (= n 0) X (+ 1 (down (- n 1) (mark B))))))) (down 2 E))",
];

const MINI: &[&str] = &[
    "(let X (mark E) B)",
    "(letrec f (lambda X (mark B)) (twice f E))",
    "(try (+ (mark E) (raise (mark E))) catch X B)",
];

const SCHEME: &[&str] = &[
    "(let ((X (mark E)) (Y (mark E))) B)",
    "(let* ([first (mark E)] ; a comment\n [X (mark first)] (last (mark B))) (+ first last B))",
    "(or (and (odd? (mark E)) (mark 1) E) (mark #f) (and (mark E)))",
    "(cond ((memv (mark E) '(1 2)) => (mark length)) ((mark #f)) ((even? (mark E)) (mark 0) E) (else E))",
    "(case (modulo (mark E) 3) ((0 g) E) ((1) => (mark -)) (else E))",
    "(begin (when (odd? (mark E)) (mark 1) E) (unless (mark #f) E))",
    "(let () (define a (mark E)) (define (get n) (mark n)) (define b (mark a)) (+ (get b) a E))",
    "(let () (define (one) (mark E)) (+ (one) (capture one)))",
    "(let () (define-values (a b) (values (mark E) E)) (mark (- a b)))",
    "(letrec ((a (mark E)) (b (mark E))) (- a b))",
    "(let walk ((i (mark 2)) (X E)) (if (= i 0) X (+ (walk (- i 1) (mark B)) 1)))",
    "(do ((i 0 (+ i 1)) (X (mark E) (mark B))) ((= (mark i) 2) (mark 0) X) (mark i))",
    "(leaves `(,(mark E) (g ,(mark E) ,E) ,@(mark (cons E '())) #(1 ,(mark 2)) . ,(mark E)))",
    "(leaves (mark `(x ,(mark `(,(mark E))) `(y ,(z ,(mark E))))))",
    "((lambda (X . more) (+ (length (mark more)) B)) E E E)",
    "((case-lambda ((X) (mark B)) (more 0)) (mark E))",
    "(twice (if (odd? E) - abs) E)",
    "(apply + (map (lambda (X) (mark B)) (cons E '(1 2))))",
    "(apply + (map (lambda (X Y) (mark B)) '(1 2) (cons E '(3))))",
    "(fold-right (lambda (X Y) (mark B)) E '(1 2))",
    "(fold-left (lambda (X Y) (mark B)) E '(1 2))",
    "((cadr (mark (cons 'a (cons (adder E) '())))) E)",
    "((vector-ref (mark (vector \"a b\" #\\( one)) 2))",
    "(let-values (((X Y) (values (mark E) E))) B)",
    "(let*-values (((a) (mark E)) ((X) (mark a))) B)",
    "(stream-car (stream-cdr (mark (cons-stream (mark E) (cons-stream (mark E) '())))))",
    "(point-y (mark (make-point 'g (mark E))))",
    "(guard (X ((symbol? X) 0)) (+ (mark E) E))",
    "(guard (X ((mark #t) B)) (+ (mark E) (raise (mark E))))",
    "(for/sum ((X (mark '(1 2)))) (mark B))",
    "(backwards (mark E) (mark V))",
    "(backwards V V)",
    "(either (mark #f) (mark E) V)",
    "(doubled (mark E))",
    "(named V)",
    "(shaped V)",
    "(let ((X E)) (again X (mark B)))",
    "(let-syntax ((plus (syntax-rules () ((_ e) (+ (mark e) V))))) (let ((X E)) (+ (mark 1) (plus B))))",
];

const DEFINITIONS: &str = "(define marks 0) (define g 1) (define (one) 1)
    (define (twice f n) (f (f n)))
    (define (adder n) (lambda (x) (+ x n)))
    (define (with f k) (k (f 1)))
    (define (capture h) (+ (mark 0) ((lambda (one) (+ (h) (one))) (lambda () 100))))";

const SCHEME_DEFINITIONS: &str = "
    (define-record-type point (make-point x y) point? (x point-x) (y point-y))
    (define (leaves tree) (string-length (call-with-output-string (lambda (port) (write tree port)))))
    (define-syntax backwards (syntax-rules () ((_ a b) (let ((temp b)) (- (car (list a)) temp g)))))
    (define-syntax either
      (syntax-rules () ((_ a) a) ((_ a b ...) (let ((x a)) (cond (x x) (else (either b ...)))))))
    (define-syntax doubled (syntax-rules () ((_ a) (+ a a))))
    (define-syntax named (syntax-rules () ((_ a) (+ a (string-length (symbol->string 'a))))))
    (define-syntax shaped (syntax-rules () ((_ 0) 50) ((_ 1) 60) ((_ a) (- a))))
    (define-syntax again (syntax-rules () ((_ a body) (let ((a (+ a 1))) body))))";

struct Evaluator(Machine);

impl Evaluator {
    /// The value of `expression`, and how many calls of `mark` it makes.
    fn evaluate(&mut self, expression: &str) -> Result<(String, usize), String> {
        let text = format!("(set! marks 0) (define result {expression}\n) (cons marks result)");
        self.0.feed("line", &text).map_err(|error| error.to_string())?;
        let Status::Halted = self.0.run(1_000_000) else {
            return Err("it does not end well".into());
        };
        let pair = self.0.val().unwrap().to_string();
        let (marks, value) = pair.trim_matches(['(', ')']).split_once(" . ").ok_or(pair.clone())?;
        Ok((value.to_owned(), marks.parse().unwrap()))
    }
}

/// Checks each line of `expression`, and gives their number.
fn check(expression: &str, more_definitions: &str, options: &Options) -> usize {
    let load = |mark: &str| {
        let text = format!("{more_definitions} (define (mark v) {mark}) {DEFINITIONS}");
        let mut machine = Machine::new(&Program::new("laws", &text, options).unwrap()).unwrap();
        assert!(matches!(machine.run(10_000), Status::Halted));
        machine
    };
    let mut evaluator = Evaluator(load("((lambda (v) (begin (set! marks (+ marks 1)) v)) v)"));
    let (value, mut marks) = evaluator.evaluate(expression).expect(expression);
    let mut machine = load("v");
    // Putting a delayed operand in its places copies work that call by need shares.
    let counts_marks = machine.call_by() != CallBy::Need;
    machine.feed("program", expression).unwrap();
    let (mut tracer, mut lines) = (ProcessTracer::new(&mut machine, WIDTH), Vec::new());
    while let Ok(line) = tracer.step() {
        let called = |event: &&cinq::trace::CallEvent| event.kind() == CallKind::Called;
        let made = tracer.events().iter().filter(called).filter(|it| it.name() == "mark").count();
        let line = line.map(|line| (line, tracer.definitions()));
        // The line for any other state holds too, where it needs no history and no local procedure.
        let any = tracer
            .machine()
            .steps()
            .is_multiple_of(7)
            .then(|| tracer.machine().process_line(WIDTH));
        let is_alone =
            !["down", "walk", "(do ", "define", "letrec"].iter().any(|it| expression.contains(it));
        let any = any.flatten().filter(|line| is_alone && !line.to_string().contains(['…', ';']));
        marks = marks.saturating_sub(made);
        let (line, definitions, left) = match (line, any) {
            (Some((line, definitions)), _) => (line, definitions, marks + made),
            (None, Some(line)) => (line, Vec::new(), marks),
            (None, None) => continue,
        };
        lines.push(line.to_string());
        let bindings: String =
            definitions.iter().map(|(name, it)| format!("({name} {it})")).collect();
        let whole = match bindings.is_empty() {
            true => line.text().to_owned(),
            false => format!("(letrec ({bindings}) {}\n)", line.text()),
        };
        let context = || {
            format!(
                "\n{expression}\n\n{}\n\n{whole}",
                lines[lines.len().saturating_sub(3)..].join("\n")
            )
        };
        assert_eq!(line.note(), None, "{}", context());
        let (its_value, its_marks) =
            evaluator.evaluate(&whole).unwrap_or_else(|why| panic!("{why}{}", context()));
        assert_eq!(its_value, value, "the first law{}", context());
        // While a comment follows the library's work, the Scheme before it stands still.
        if counts_marks && !line.text().contains(" ; ") {
            assert_eq!(its_marks, left, "the second law{}", context());
        }
    }
    lines.len()
}

fn check_generated(language: Language, options: Options, seeds: std::ops::Range<u8>) {
    let (own, definitions) = match language {
        Language::Mini => (MINI, ""),
        _ => (SCHEME, SCHEME_DEFINITIONS),
    };
    let (options, count) = (options.language(language), seeds.len());
    let templates = [BOTH, own].concat();
    let lines = seeds.map(|seed| {
        let mut generator = Generator::new(seed, NAMES, templates.clone());
        let template = templates[usize::from(seed) % templates.len()];
        // Every template gets its turn, both while it runs and while it waits to start.
        let body = generator.fill(template, 2, &["g", "x"]);
        let expression = format!("((lambda (x) (+ (mark 0) {body})) 3)");
        check(&expression, definitions, &options)
    });
    assert!(lines.sum::<usize>() > 5 * count);
}

#[test]
fn both_laws_hold_in_scheme() {
    check_generated(Language::Scheme, Options::new(), 0..255);
}

#[test]
fn both_laws_hold_from_right_to_left() {
    check_generated(Language::Scheme, Options::new().order(Order::RightToLeft), 0..60);
}

#[test]
fn both_laws_hold_in_mini() {
    check_generated(Language::Mini, Options::new(), 0..48);
}

#[test]
fn lines_have_the_runs_value_when_operands_are_delayed() {
    check_generated(Language::Mini, Options::new().call_by(CallBy::Name), 0..13);
    check_generated(Language::Mini, Options::new().call_by(CallBy::Need), 16..29);
}
