//! `cinq depth`, through the real binary.

mod support;

use serde_json::{Value, json};
use support::{ENDLESS, FACTORIAL, Folder, Ran, cinq, repository};

fn depth(program: &str, arguments: &[&str]) -> Ran {
    Folder::with(&[("p.scm", program)]).run(&[&["depth", "p.scm"], arguments].concat())
}

fn values(call: &Value) -> Vec<i64> {
    call["runs"].as_array().unwrap().iter().map(|run| run["n"].as_i64().unwrap()).collect()
}

#[test]
fn json_has_the_runs_the_trends_and_the_culprit() {
    let program = format!("{FACTORIAL}(display \"noise\")");
    let result = depth(&program, &["--call", "(fact n)", "--for", "n=10,20,30", "--json"]);
    let call = &result.expect(0).json()["calls"][0];
    assert_eq!(call["call"], "(fact n)");
    assert_eq!(
        call["runs"][0],
        json!({"n": 10, "steps": 318, "work": 318, "max_depth": 12, "peak_live": 13, "deepest_step": 277})
    );
    assert_eq!(call["depth"], json!({"growth": "linear", "formula": "n + 2"}));
    assert_eq!(call["steps"], json!({"growth": "linear", "formula": "30n + 18"}));
    assert_eq!(call["work"], call["steps"]);
    assert_eq!(call["live"], json!({"growth": "linear", "formula": null}));
    assert_eq!(call["process"], "recursive");
    assert_eq!(
        call["culprit"],
        json!({"text": "(fact (- n 1))", "line": 2, "column": 22, "waiting": "(* n □)",
               "file": "p.scm", "frames": 30})
    );
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let read = |path| std::fs::read_to_string(repository(path)).unwrap();
    let folder = Folder::with(&[("examples/factorial.scm", &read("examples/factorial.scm"))]);
    for arguments in [
        &["--call", "(fact n)", "--call", "(fact-iter n)", "--for", "n=10..50:10"][..],
        &["--call", "(fact 6)"],
    ] {
        let shown = folder.run(&[&["depth", "examples/factorial.scm"], arguments].concat());
        let shown = shown.expect(0).stdout;
        assert!(
            shown.contains("is the cause") && read("docs/depth.md").contains(&shown),
            "{shown}"
        );
        assert!(shown.lines().count() < 30 && shown.lines().all(|line| line.chars().count() <= 80));
    }
    let call = ["--call", "(fact-cps n)", "--for", "n=10,20,30"];
    let shown = depth(&read("examples/factorial.scm"), &call).expect(0).stdout;
    assert!(shown.contains("the live objects grow (linear)"), "{shown}");
}

#[test]
fn a_whole_program_is_measured_with_the_variable_bound() {
    let text = "(letrec fact (lambda n (if (= n 0) 1 (* n (fact (- n 1))))) (fact k))";
    let result = cinq(&["depth", "--lang", "mini", "-e", text, "--for", "k=10..30:10", "--json"]);
    let call = &result.expect(0).json()["calls"][0];
    assert_eq!((&call["call"], &call["steps"]["formula"]), (&json!("<-e>"), &json!("21k + 16")));
}

#[test]
fn one_run_gives_its_profile() {
    let call = depth(FACTORIAL, &["--json"]).expect(0).json()["calls"][0].take();
    assert_eq!((&call["runs"][0]["steps"], &call["process"]), (&json!(322), &json!("unknown")));
    let profile = call["profile"].as_array().unwrap();
    assert_eq!(profile.iter().filter_map(|bucket| bucket["max_depth"].as_u64()).max(), Some(12));
}

#[test]
fn ranges_are_read_or_explained() {
    for (range, expected) in [
        ("n=30, 10,10", &[10, 30][..]),
        ("n=-1..1", &[-1, 0, 1]),
        ("n=10..35:10,1e3", &[10, 20, 30, 1000]),
        ("n=1..9:x2", &[1, 2, 4, 8]),
    ] {
        let result = depth("n", &["--for", range, "--json"]).expect(0).json();
        assert_eq!(values(&result["calls"][0]), expected);
    }
    for (range, reason) in [
        ("1..5", "a name and its values"),
        ("n=", "missing"),
        ("n=5..1", "empty"),
        ("n=1..5:0", "stride"),
        ("n=1..5:x1", "factor"),
        ("n=0..5:x2", "start at 1"),
        ("n=1.5", "whole numbers"),
        ("n=1..1e18", "more than 10000 runs"),
        ("n=1e30", "at most"),
        ("(n)=1", "cannot name a variable"),
    ] {
        depth("n", &["--for", range]).expect(2).says(reason);
    }
}

#[test]
fn a_run_that_stops_keeps_the_earlier_ones() {
    for (call, limit, status, kind) in [
        ("(fact n)", "--max-depth=25", 3, "depth-limit"),
        ("(fact n)", "--max-steps=618", 3, "step-limit"),
        ("(/ 1 (- n 30))", "--sandbox", 1, "arithmetic"),
    ] {
        let calls = ["--call", call, "--call", "n", "--for", "n=10..40:10", "--json", limit];
        let result = depth(FACTORIAL, &calls).expect(status).says("with n = 30").json();
        assert_eq!(values(&result["calls"][0]), [10, 20]);
        assert_eq!(result["calls"][0]["stopped"]["error"]["kind"], kind);
        assert_eq!(values(&result["calls"][1]), [10, 20, 30, 40]);
    }
    depth(ENDLESS, &["--timeout", "200ms"]).expect(3).says("--timeout");
}

#[test]
fn mistakes_are_explained() {
    depth(FACTORIAL, &["--call", "(fact size)"]).expect(1).says("--for size=");
    depth(FACTORIAL, &["--call", "fact n"]).expect(1).says("one expression");
    depth(FACTORIAL, &["--plot", "out.png"]).expect(2).says(".svg");
    let result = depth("(car 1)", &["--call", "1", "--json"]).expect(1).says("before any call");
    assert_eq!(result.json()["error"]["kind"], "type");
}

#[test]
fn random_programs_are_repeatable() {
    let run = |seed: &[&str]| {
        let arguments = [&["--call", "(fact (random n))", "--for", "n=50..55", "--json"], seed];
        depth(FACTORIAL, &arguments.concat()).expect(0).stdout
    };
    assert_eq!(run(&[]), run(&[]));
    assert_ne!(run(&[]), run(&["--seed", "5"]));
}

#[test]
fn plots_have_titles_and_keep_markup_as_text() {
    let folder = Folder::with(&[("p.scm", FACTORIAL)]);
    let plot = ["depth", "p.scm", "--plot", "p.svg", "--call", "(list \"<b>&\x1b\" (fact 5))"];
    for (more, title) in [(&["--for", "n=1..5"][..], "against n"), (&[], "over the steps")] {
        let shown = folder.run(&[&plot, more].concat()).expect(0).stdout;
        let svg = folder.read("p.svg");
        assert!(svg.contains(title) && svg.contains("depth (frames)"));
        assert!(svg.contains("&lt;b&gt;&amp;") && !(svg + &shown).contains('\x1b'));
    }
}

#[test]
fn the_swept_value_takes_the_place_of_the_programs_own() {
    let down = "(define (down k) (if (= k 0) 0 (+ 1 (down (- k 1)))))";
    for (before, after) in [("(define n 5)", ""), ("", "(define n 5)")] {
        for language in ["scheme", "mini"] {
            let program = format!("{before} {down} {after} (down n)");
            let result =
                depth(&program, &["--for", "n=1..5", "--lang", language, "--json", "--stats"]);
            assert_eq!(
                result.expect(0).json()["calls"][0]["depth"]["formula"],
                "n + 2",
                "{program}"
            );
        }
    }
}

#[test]
fn the_verdict_rests_on_work_and_leaves_the_operands_out() {
    let program = "(define (upto a b) (if (> a b) '() (cons a (upto (+ a 1) b))))
        (define (len xs k) (if (null? xs) k (len (cdr xs) (+ k 1))))
        (define (back xs) (if (null? xs) '() (append (back (cdr xs)) (list (car xs)))))
        (define (ways k coins)
          (cond ((= k 0) 1) ((or (< k 0) (null? coins)) 0)
                (else (+ (ways k (cdr coins)) (ways (- k (car coins)) coins)))))";
    let call = |call| {
        depth(program, &["--call", call, "--for", "n=10,20,30", "--json"]).expect(0).json()["calls"]
            [0]
        .take()
    };
    let len = call("(len (upto 1 n) 0)");
    assert_eq!((&len["process"], &len["culprit"]), (&json!("iterative"), &Value::Null));
    assert_eq!(
        (&len["depth"]["growth"], &len["call_depth"]["growth"]),
        (&json!("linear"), &json!("constant"))
    );
    let back = call("(back (upto 1 n))");
    assert_eq!(
        (&back["steps"]["growth"], &back["work"]["growth"]),
        (&json!("linear"), &json!("quadratic"))
    );
    assert_eq!(back["culprit"]["text"], "(back (cdr xs))");
    // It is of degree 5, which three small values cannot show.
    assert_eq!(call("(ways n '(50 25 10 5 1))")["work"]["growth"], "unknown");
}

/// Copies of the run, kept to replay it, used to take several times the limit.
#[test]
#[cfg(target_os = "linux")]
fn a_run_that_fills_the_memory_keeps_the_earlier_ones() {
    let program = "(define (extend x from onto)
          (if (null? from) onto (extend x (cdr from) (cons (cons x (car from)) onto))))
        (define (power-set s)
          (if (null? s) '(()) (let ((rest (power-set (cdr s)))) (extend (car s) rest rest))))";
    let call = ["--call", "(power-set (iota n))", "--for", "n=5,10,30", "--max-memory", "24M"];
    let arguments = [&["depth", "p.scm", "--json"][..], &call].concat();
    let folder = Folder::with(&[("p.scm", program)]);
    let ran = Ran::with_input(&mut folder.shell("ulimit -d 100000; exec \"$@\"", &arguments), "");
    assert_eq!(values(&ran.expect(3).json()["calls"][0]), [5, 10]);
}
