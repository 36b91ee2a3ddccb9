//! Work, against counts that are made without it.

use cinq_machine::Machine;
use cinq_machine::traps::Traps;

use super::compare::{advance, machines};

/// Runs a program that must halt.
fn halted(mut machine: Machine) -> Machine {
    assert_eq!(advance(&mut machine, 100_000_000, &Traps::default()), "halted");
    machine
}

/// The extra work of `call` alone, once `definitions` have run.
fn extra_work(definitions: &str, call: &str) -> u64 {
    let [before, after] = [definitions.to_owned(), format!("{definitions} {call}")].map(|text| {
        let (mut fused, plain) = machines(&text, false);
        fused.plan_eagerly();
        let (fused, plain) = (halted(fused), halted(plain));
        assert_eq!(fused.counts, plain.counts, "{call}");
        plain.counts.extra_work
    });
    after - before
}

/// Data of size `n`.
fn data(n: usize) -> String {
    format!(
        "(define n {n}) (define xs (iota n)) (define ys (iota n)) (define rows (map list xs))
         (define v (list->vector xs)) (define s (make-string n #\\a)) (define z (string-copy s))
         (define bytes (make-bytevector n 97)) (define table (alist->hash-table rows))"
    )
}

/// The same algorithms in Scheme, which count each pair as they come to it.
const MODELS: &str = "
    (define visits 0)
    (define (visit pair) (set! visits (+ visits 1)) (cdr pair))
    (define (my-length xs) (if (null? xs) 0 (+ 1 (my-length (visit xs)))))
    (define (my-append a b) (if (null? a) b (cons (car a) (my-append (visit a) b))))
    (define (my-reverse xs) (do ((xs xs (visit xs)) (r '() (cons (car xs) r))) ((null? xs) r)))
    (define (my-list-ref xs k) (if (= k 0) (car xs) (my-list-ref (visit xs) (- k 1))))
    (define (my-equal? a b)
      (if (and (pair? a) (pair? b) (not (eq? a b)))
          (let ((rest (visit a))) (and (my-equal? (car a) (car b)) (my-equal? rest (cdr b))))
          (eqv? a b)))
    (define (my-member x xs)
      (and (pair? xs) (let ((rest (visit xs))) (if (my-equal? x (car xs)) xs (my-member x rest)))))
    (define (my-assoc x xs)
      (and (pair? xs)
           (let ((rest (visit xs))) (if (my-equal? x (caar xs)) (car xs) (my-assoc x rest)))))";

#[test]
fn list_primitives_cost_the_pairs_that_a_model_visits() {
    let calls = [
        "length xs",
        "append xs ys",
        "append '() ys",
        "reverse xs",
        "list-ref xs (quotient n 2)",
        "member 7 xs",
        "member -1 xs",
        "member (list 9) rows",
        "assoc (- n 1) rows",
        "equal? xs ys",
        "equal? xs xs",
        "equal? xs (cons 0 (cons 1 ys))",
    ];
    for n in [10, 100, 5000] {
        for call in calls {
            let model =
                halted(machines(&format!("{} {MODELS} (my-{call}) visits", data(n)), false).0);
            let visits = model.print(model.val, cinq_machine::print::Style::Write).unwrap();
            assert_eq!(
                extra_work(&data(n), &format!("({call})")).to_string(),
                visits,
                "{call}, {n}"
            );
        }
    }
}

#[test]
fn what_touches_a_few_items_costs_only_its_steps() {
    let calls =
        "(list (car xs) (cadr xs) (cons 1 xs) (third xs) (rest xs) (vector 1 2) (vector-ref v 3)
                       (vector-set! v 3 0) (string-length s) (string-set! s 0 #\\b) (expt 7 1000)
                       (display (expt 7 1000)) (number->string (expt 7 1000)) (hash-ref table 5)
                       (hash-set! table -1 0) (hash-count table) (eq? xs ys) (values 1 2))";
    assert_eq!(extra_work(&data(50), calls), 0);
}

#[test]
fn what_goes_through_its_input_costs_a_few_times_its_size() {
    let calls = "(list? xs);(list-copy xs);(last xs);(take xs (- n 1));(list-tail xs n);(make-list n 0);\
        (iota n);(range n);(flatten rows);(zip xs ys);(append! xs ys);(delete 3 xs);(remove-duplicates xs);\
        (apply + xs);(apply (lambda all 0) xs);(list->vector xs);(vector->list v);(vector-fill! v 0);\
        (make-vector n);(vector-copy v);(vector-copy! v 0 v);(equal? v (vector-copy v));(equal? s z);\
        (string=? s z);(string-ci<? s z);(string-append s z);(substring s 1 n);(string->list s);\
        (string->symbol s);(string-upcase s);(string-prefix? s z);(string-index s #\\b);\
        (string-search-forward \"b\" s 0);(string-trim s);(utf8->string bytes);(string->utf8 s);\
        (display xs);(display s);(write v);(write-string s);(format s);(read-line (open-input-string s));\
        (hash-keys table);(hash->list table);(hash-copy table);(hash-ref table s 0);(make-hash rows);\
        (eval (cons '+ xs))";
    for call in calls.split(';') {
        for n in [300, 1200] {
            let work = extra_work(&data(n), call) as usize;
            assert!((n - 1..=8 * n).contains(&work), "{call} cost {work} for {n}");
        }
    }
}

#[test]
fn a_primitive_that_fails_adds_nothing() {
    assert_eq!(
        extra_work(&data(50), "(guard (e (#t 0)) (list-tail xs 51))"),
        extra_work(&data(50), "(guard (e (#t 0)) (list-tail '() 1))")
    );
    let (mut machine, _) = machines("(length '(1 2 3 . 4))", false);
    assert!(machine.run(100).is_err());
    assert_eq!(machine.counts.extra_work, 0);
}

#[test]
fn mini_pays_for_comparing_strings() {
    let machine = halted(machines(r#"(string=? "abcde" "abcdx")"#, true).0);
    assert_eq!(machine.counts.extra_work, 5);
}

#[test]
fn work_survives_a_snapshot() {
    let machine = halted(machines("(length (iota 40))", false).0);
    let mut bytes = Vec::new();
    machine.write_snapshot(&mut bytes).unwrap();
    assert_eq!(Machine::read_snapshot(&bytes).unwrap().counts.work(), machine.counts.steps + 80);
}

#[test]
fn extra_work_belongs_to_the_users_calls() {
    let text =
        "(define (backwards xs) (if (null? xs) xs (append (backwards (cdr xs)) (list (car xs)))))
                (define rows (make-list 500 '(1 2 3)))
                (backwards (iota 100))
                (list (fold-right append '() rows) (map length rows))";
    let (mut machine, _) = machines(text, false);
    machine.attribute_work(true);
    let mut machine = halted(machine);
    machine.collect().unwrap();
    let found =
        machine.work_by_call().map(|(call, work)| (machine.code.detail(call).span.text(), work));
    let expected = [
        ("(make-list 500 '(1 2 3))", 500),
        ("(iota 100)", 100),
        ("(append (backwards (cdr xs)) (list (car xs)))", 4950),
        ("(fold-right append '() rows)", 1500),
        ("(map length rows)", 1500),
    ];
    assert_eq!(found.collect::<Vec<_>>(), expected);
}
