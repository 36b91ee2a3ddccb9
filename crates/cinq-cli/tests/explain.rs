//! `cinq explain`, through the real binary.

mod support;

use std::fs;

use serde_json::{Value, json};
use support::{Folder, Ran, cinq, repository};

fn explain(program: &str, arguments: &[&str]) -> Ran {
    Folder::with(&[("p.scm", program)]).run(&[&["explain", "p.scm"], arguments].concat())
}

fn report(program: &str, arguments: &[&str]) -> Value {
    explain(program, &[arguments, &["--json"]].concat()).expect(0).json()
}

fn homework() -> String {
    fs::read_to_string(repository("examples/homework.scm")).unwrap()
}

/// Each verdict as `name: summary`.
fn summaries(verdicts: &Value) -> Vec<String> {
    let line = |it: &Value| {
        format!("{}: {}", it["name"].as_str().unwrap(), it["summary"].as_str().unwrap())
    };
    verdicts.as_array().unwrap().iter().map(line).collect()
}

/// Checks the verdicts on the cases of a file in `tests/verdicts`, as `ask` asks for them.
fn check_cases(file: &str, ask: impl Fn(&Value) -> Value) {
    let text = fs::read_to_string(repository("tests/verdicts").join(file)).unwrap();
    let mut faults = Vec::new();
    for case in serde_json::from_str::<Value>(&text).unwrap()["cases"].as_array().unwrap() {
        let verdict = ask(case);
        let is_near =
            |base: f64| (base / verdict["time"]["base"].as_f64().unwrap_or(0.0) - 1.0).abs() < 0.02;
        let size = verdict["size"].as_str().map(|size| size.replace(',', " "));
        let names =
            |name: &str| size.as_ref().is_none_or(|size| size.split(' ').any(|it| it == name));
        let agrees = |key: &str, found: &Value| case[key].is_null() || case[key] == *found;
        let is_right = ["process", "shape"].iter().all(|key| agrees(key, &verdict[key]))
            && ["time", "stack", "heap"].iter().all(|key| agrees(key, &verdict[key]["growth"]))
            && agrees("degree", &verdict["time"]["degree"])
            && case["base"].as_f64().is_none_or(is_near)
            && case["size_of"].as_str().is_none_or(names);
        if !is_right {
            faults.push(format!("{}: {} on {}", case["name"], verdict["summary"], verdict["call"]));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn verdict(case: &Value, question: &[&str]) -> Value {
    report(case["program"].as_str().unwrap(), question)["procedures"][0].take()
}

#[test]
fn textbook_procedures_get_their_verdicts_from_the_file_alone() {
    check_cases("textbook.json", |case| verdict(case, &[case["procedure"].as_str().unwrap()]));
}

#[test]
fn homework_in_every_dialect_gets_its_verdicts() {
    check_cases("homework.json", |case| verdict(case, &[case["procedure"].as_str().unwrap()]));
}

#[test]
fn textbook_procedures_get_their_verdicts_from_a_call() {
    check_cases("textbook.json", |case| verdict(case, &["--call", case["call"].as_str().unwrap()]));
}

#[test]
fn json_has_the_verdict_its_marks_and_a_call_that_repeats_it() {
    let found = report(&homework(), &["backwards"]);
    let verdict = &found["procedures"][0];
    let pick = |object: &Value, keys: &str| {
        Value::from_iter(keys.split(' ').map(|key| object[key].clone()))
    };
    assert_eq!(
        pick(verdict, "name file line column process shape basis call size why_unknown"),
        json!([
            "backwards",
            "p.scm",
            26,
            1,
            "recursive",
            "linear recursion",
            "measured",
            "(backwards (iota n))",
            "the length of xs",
            null
        ])
    );
    assert_eq!(
        pick(&verdict["calls"][0], "text line column end_line end_column tail waiting"),
        json!(["(backwards (cdr xs))", 29, 15, 29, 35, false, "(append □ (list (car xs)))"])
    );
    assert_eq!(
        pick(&verdict["costly"], "text line column"),
        json!(["(append (backwards (cdr xs)) (list (car xs)))", 29, 7])
    );
    let again = report(&homework(), &["--call", verdict["call"].as_str().unwrap()]);
    let same = "name runs time stack heap calls costly";
    assert_eq!(pick(&again["procedures"][0], same), pick(verdict, same));
    assert_eq!((&found["error"], &found["finished"]), (&Value::Null, &json!(true)));
}

#[test]
fn the_schema_is_current() {
    let path = repository("docs/schemas/explain-v1.json");
    let schema = format!("{:#}\n", cinq_session::explain::Report::schema());
    if std::env::var_os("CINQ_BLESS").is_some() {
        fs::write(&path, &schema).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == schema, "bless it with CINQ_BLESS=1");
}

#[test]
fn a_messy_file_spoils_only_what_depends_on_its_faults() {
    let program = "(define (f k) (if (= k 0) 0 (+ 1 (f (- k 1)))))
        (car '())
        (define (p) (p))
        (p)
        (define answer (read))
        (define (f k) (if (= k 0) 0 (f (- k 1))))
        (if)
        (define (g xs) (accumulate + 0 xs))
        (define (save k) (call-with-output-file \"made.txt\" (lambda (port) (write k port))))
        (save 1)
        (exit 7)
        (define (show k) (when (> k 0) (display \"noise\") (show (- k 1))))";
    let folder = Folder::with(&[("p.scm", program)]);
    let ran = folder.run(&["explain", "p.scm", "--json"]).expect(0);
    let found = ran.json();
    assert_eq!(
        summaries(&found["procedures"]),
        [
            "p: iteration · stack constant · read, not measured",
            "f: iteration · time n · stack constant",
            "g: process unknown",
            "save: process unknown",
            "show: iteration · time n · stack constant",
        ]
    );
    assert_eq!(summaries(&found["replaced"]), ["f: linear recursion · time n · stack n"]);
    assert!(found["procedures"][2]["why_unknown"].as_str().unwrap().contains("accumulate"));
    let problems = found["problems"].as_array().unwrap().iter();
    let problems: Vec<_> =
        problems.map(|it| format!("{} {}", it["line"], it["kind"].as_str().unwrap())).collect();
    assert_eq!(
        problems,
        ["2 failed", "4 unfinished", "5 reads-input", "7 failed", "9 failed", "6 redefined"]
    );
    assert!(ran.stderr.is_empty() && !ran.stdout.starts_with("noise"));
    folder.run(&["-e", "(exit (file-exists? \"made.txt\"))"]).expect(1);
}

#[test]
fn claims_decide_the_exit_status() {
    let program =
        homework() + "(define (p) (p)) (define (lost k) (if (= k 0) 0 (lost (absent k))))";
    for (claim, status, words) in [
        ("power: iterative", 0, "holds"),
        ("power: time <= O(log n)", 0, "holds"),
        ("total: time <= cubic", 0, "holds"),
        ("fib: time <= 2^n", 0, "holds"),
        ("p: iterative", 0, "by reading alone"),
        ("fact: iterative", 1, "is false"),
        ("total: time <= n log n", 1, "is false"),
        ("fib: time <= 1.5^n", 1, "is false"),
        ("backwards: heap <= constant", 1, "is false"),
        ("p: time <= n", 1, "cannot be shown"),
        ("lost: iterative", 1, "cannot be shown"),
        ("absent: iterative", 1, "cannot be shown"),
    ] {
        let name = claim.split(':').next().unwrap();
        let shown = explain(&program, &[name, "--expect", claim]).expect(status).stdout;
        assert!(shown.lines().last().unwrap().contains(words), "{shown}");
    }
    explain(&program, &["--expect", "fact is slow"]).expect(2).says("NAME: iterative");
    explain(&program, &["--expect", "fact: time <= fast"]).expect(2).says("linearithmic");
}

#[test]
fn mistakes_are_explained() {
    explain("(define (f) 1)", &["g"]).expect(2).says("no procedure named `g`");
    explain("(define (f) 1)", &["--call", "f n"]).expect(1).says("one expression");
    assert_eq!(explain("(define (f", &["--json"]).expect(1).json()["error"]["kind"], "syntax");
    cinq(&["explain", "absent.scm"]).expect(2).says("absent.scm");
    let fixed = report(&homework(), &["--call", "(fact 5)", "--call", "(total n)"]);
    let why = |index: usize| fixed["procedures"][index]["why_unknown"].as_str().unwrap();
    assert!(why(0).contains("nothing that grows") && why(1).contains("length: expected a list"));
}

#[test]
fn mini_and_the_variants_are_explained() {
    let mini =
        "(letrec down (lambda (k total) (if (= k 0) total (down (- k 1) (+ total 1)))) (down 9 0))";
    for (options, summary) in [
        (&[][..], "iteration · time n · stack constant"),
        (&["--scope", "dynamic"], "iteration · time n · stack constant"),
        (&["--no-tail-calls"], "linear recursion · time n · stack n"),
        (&["--call-by", "need"], "linear recursion · time n · stack n"),
        (&["--call-by", "name"], "linear recursion · time n² · stack n"),
    ] {
        let found = report(mini, &[&["--lang", "mini"], options].concat());
        assert_eq!(summaries(&found["procedures"]), [format!("down: {summary}")], "{options:?}");
    }
    let shown = explain(mini, &["--lang", "mini", "--call-by=need"]).expect(0).stdout;
    assert!(
        shown.contains("cinq explain p.scm --lang mini --call-by=need --call '(down n"),
        "{shown}"
    );
}

#[test]
fn the_timeout_shows_what_is_finished() {
    let slow = |index| {
        format!("(define (f{index} k) (if (< k 2) k (+ (f{index} (- k 1)) (f{index} (- k 2)))))")
    };
    let program: String = (0..500).map(slow).collect();
    let found = explain(&program, &["--timeout", "0.5", "--json"]).expect(3).json();
    assert_eq!(
        (&found["finished"], &found["error"]["kind"]),
        (&json!(false), &json!("time-limit"))
    );
    assert!(summaries(&found["procedures"]).iter().all(|it| it.contains("tree recursion")));
}

#[test]
fn users_text_stays_text() {
    let program = "(define (|f\\x1b;[2J| k) (if (= k 0) \"\x1b[2J\" (list \"\x1b[2J\" (|f\\x1b;[2J| (- k 1)))))";
    let shown = explain(program, &[]).expect(0).stdout;
    assert!(shown.contains("linear recursion") && !shown.contains('\x1b'), "{shown}");
}
