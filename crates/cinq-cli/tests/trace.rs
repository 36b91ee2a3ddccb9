//! `cinq trace` in each format. `CINQ_BLESS=1` rewrites the files in `traces/`.

#[path = "trace/process.rs"]
mod process;
mod support;

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use support::terminal::Terminal;
use support::{CINQ, ENDLESS, FACTORIAL, Folder, MINI_FACTORIAL, Ran, cinq, repository};

const FACT: &str = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))";

const JUMPS: &str = "
    (define again #f)
    (define (mark) (+ 1 (call/cc (lambda (k) (set! again k) 1))))
    (define (fail n) (if (= n 0) (raise 'oops) (+ 1 (fail (- n 1)))))
    (map (lambda (x) (mark)) '(1))
    (again 5)
    (guard (e (#t e)) (fail 2))";

fn lines(format: &str, program: &str, options: &[&str]) -> Vec<String> {
    let ran = cinq(&[&["trace", "--format", format, "-e", program], options].concat()).expect(0);
    ran.stdout.lines().map(str::to_owned).collect()
}

#[test]
fn keyword_arguments_and_patterns_are_shown_as_written() {
    let text = "#lang racket (define (f xs #:by by) (match xs ['() by] [(cons x r) (+ x (f r #:by by))])) \
                (set-count (set (f '(1) #:by 2)))";
    let shown = |format| cinq(&["trace", "--format", format, "-e", text]).expect(0).stdout;
    let process = shown("process");
    assert!(process.contains("(+ 1 (f '() #:by 2))") && process.contains("(set 3)"), "{process}");
    assert!(shown("calls").contains("(f '() #:by 2)"));
}

#[test]
fn jsonl_has_a_header_a_record_a_step_and_the_result() {
    let folder = Folder::with(&[("fact.scm", FACTORIAL)]);
    let trace = folder.run(&["trace", "fact.scm"]).expect(0).json_lines();
    assert_eq!((&trace[0]["format"], trace.len()), (&json!("cinq-trace"), 324));
    assert_eq!(trace[323]["end"], folder.run(&["run", "fact.scm", "--json"]).json());

    folder.run(&["trace", "fact.scm", "-o", "run.json"]).expect(0);
    let document: Value = serde_json::from_str(&folder.read("run.json")).unwrap();
    assert_eq!((&document["steps"], &document["end"]), (&json!(trace[1..323]), &trace[323]["end"]));
}

#[test]
fn a_range_includes_both_ends_and_a_snapshot_goes_on() {
    let folder = Folder::with(&[("fact.mini", MINI_FACTORIAL)]);
    let range = ["trace", "fact.mini", "--from", "50", "--to", "52", "--save", "state.json"];
    let trace = folder.run(&range).expect(0).json_lines();
    let steps: Vec<_> = trace.iter().filter_map(|line| line["step"].as_u64()).collect();
    assert_eq!((steps, &trace[0]["state"]["step"]), (vec![50, 51, 52], &json!(49)));
    let rest = folder.run(&["trace", "state.json"]).expect(0).json_lines();
    assert_eq!((&rest[1]["step"], &rest[175]["end"]["value"]), (&json!(53), &json!("3628800")));
}

#[test]
fn exit_statuses_are_those_of_run() {
    let failed = cinq(&["trace", "-e", "(car 1)"]).expect(1).says("car").json_lines();
    assert_eq!(failed.last().unwrap()["end"]["status"], "failed");
    cinq(&["trace", "-e", ENDLESS, "--max-steps", "9"]).expect(3);
    cinq(&["trace", "-e", "(exit 7)"]).expect(7);
    cinq(&["trace", "-e", "1", "--from", "3", "--to", "2"]).expect(2).says("after --to");
    Folder::with(&[("a.scm", "1")]).run(&["trace", "a.scm", "-o", "a.scm"]).expect(2);
}

#[test]
fn the_table_shows_ctx_as_the_manual_does() {
    let table = lines("text", &MINI_FACTORIAL.replace("10", "5"), &["--lang", "mini"]);
    let third = table.iter().filter(|row| row.contains("EXP (fact (- n 1))")).nth(2).unwrap();
    assert!(third.ends_with(" ((op-ctx-2 * 3) (op-ctx-2 * 4) (op-ctx-2 * 5))"), "{third}");
    assert!(table.iter().any(|row| row.ends_with("… 3 more)")));
}

#[test]
fn a_terminal_gets_the_table() {
    let folder = Folder::new();
    Terminal::start(&folder, &["trace", "-e", "1"]).wait_for("registers");
}

#[test]
fn the_table_fits_the_terminal() {
    let program = format!("{FACT} (display (make-string 150 #\\漢)) (fact 6)");
    let folder = Folder::with(&[("p.scm", &program)]);
    for columns in [30, 80, 100, 140] {
        let mut terminal = Terminal::start_with(&folder, &["trace", "p.scm"], (300, columns), &[]);
        assert_eq!(terminal.status(), 0);
        let (screen, shown) = (terminal.screen(), terminal.screen().contents());
        assert!((0..300).all(|row| !screen.row_wrapped(row)), "{shown}");
        assert!(shown.contains("HALT") && shown.matches('漢').count() >= 150, "{shown}");
        assert!(columns < 80 || shown.contains("EXP (fact (- n 1))  ENV {n=2}"), "{shown}");
    }
}

#[test]
fn a_tail_call_takes_its_callers_place() {
    let program = format!("{FACT} (define (go n) (map fact (list n))) (go 1)");
    let expected =
        ["(go 1)", "(map fact '(1))", "  (fact 1)", "    (fact 0)", "    => 1", "  => 1", "=> (1)"];
    assert_eq!(lines("calls", &program, &[]), expected);
}

#[test]
fn a_call_that_a_jump_leaves_shows_the_value_given_in_its_place() {
    let calls = |program: &str| lines("calls", program, &[]).join("; ");
    let leave = "(define out #f) (define (g) (* 2 (out 5)))";
    assert_eq!(
        calls(&format!("{leave} (define (f) (let/cc k (set! out k) (- (g)))) (+ 1 (f))")),
        "(f);   (g);   left (g) by a jump; left (f) by a jump; => 5"
    );
    // Here the work that waited for (g) is dropped too, so nothing stands for its result.
    assert_eq!(
        calls(&format!("{leave} (define (f) (+ 1 (let/cc k (set! out k) (- (g))))) (f)")),
        "(f);   (g);   left (g) by a jump; => 6"
    );
    assert_eq!(calls("(define (f) (guard (e (#t 7)) (raise 1))) (+ 1 (f))"), "(f); => 7");
    assert_eq!(
        calls("(define (g) (raise 1)) (define (f) (+ 1 (guard (e (#t 7)) (g)))) (f)"),
        "(f);   (g);   left (g) by a raise; => 8"
    );
}

#[test]
fn unfinished_calls_count_against_the_memory_limit() {
    let program =
        "(define (down a b c) (+ 1 (down a b c))) (define s (make-string 60)) (down s s s)";
    let options =
        ["trace", "-f", "dot", "--max-memory", "8M", "--max-depth", "50000", "-e", program];
    cinq(&options).expect(3).says("--max-memory");
}

#[test]
fn a_raise_is_told_from_a_jump() {
    let left = |program: &str, options: &[&str]| {
        let mut lines = lines("calls", program, options);
        lines.retain(|line| line.contains("left (g)"));
        lines.concat().trim().to_owned()
    };
    let handled = "(call/cc (lambda (k) (with-exception-handler k g)))";
    for (body, user) in [
        ("(car 1)", "(guard (e (#t 1)) (g))"),
        ("(raise-continuable 1)", "(guard (e (#t 1)) (g))"),
        ("(error \"no\")", handled),
        ("(dynamic-wind list (lambda () (raise 1)) list)", handled),
    ] {
        let program = format!("(define (g) (+ 1 {body})) {user}");
        assert_eq!(left(&program, &[]), "left (g) by a raise", "{program}");
    }
    let mini = "(define (g) (+ 1 (raise 2))) (try (g) catch x x)";
    assert_eq!(left(mini, &["--lang", "mini"]), "left (g) by a raise");
    let inside_a_handler = "(define out #f) (define (g) (+ 1 (out 1)))
        (with-exception-handler (lambda (e) (let/cc k (set! out k) (- (g))))
                                (lambda () (raise-continuable 1)))";
    assert_eq!(left(inside_a_handler, &[]), "left (g) by a jump");
}

/// The text of each label in the picture that Graphviz draws of `program`.
fn drawn(program: &str) -> Vec<String> {
    let folder = Folder::with(&[("calls.scm", program)]);
    folder.run(&["trace", "calls.scm", "-o", "calls.dot"]).expect(0);
    let dot = Command::new("dot").arg("-Tjson").arg(folder.path("calls.dot")).output();
    let dot = dot.expect("this test needs Graphviz, which scripts/test installs");
    assert!(dot.status.success() && dot.stderr.is_empty(), "{dot:?}");
    let graph: Value = serde_json::from_slice(&dot.stdout).unwrap();
    let label = |node: &Value| {
        let texts = node["_ldraw_"].as_array()?.iter().filter_map(|part| part["text"].as_str());
        Some(texts.collect::<Vec<_>>().join(" / "))
    };
    graph["objects"].as_array().into_iter().flatten().filter_map(label).collect()
}

#[test]
fn graphviz_draws_the_tree_of_calls() {
    let fib = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";
    let expected =
        ["(fib 3) / ⇒ 2", "(fib 2) / ⇒ 1", "(fib 1) / ⇒ 1", "(fib 0) / ⇒ 0", "(fib 1) / ⇒ 1"];
    assert_eq!(drawn(&format!("{fib} (fib 3)")), expected);
    let large = drawn(&format!("{fib} (fib 13)"));
    assert!(large.len() < 200 && large.iter().any(|label| label.ends_with(" more calls")));
    assert_eq!(drawn("(define (f) (raise 1)) (guard (e (#t e)) (f))"), ["(f) / left by a raise"]);
    assert_eq!(drawn("1"), ["no calls"]);
}

#[test]
fn a_programs_text_stays_text_in_graphviz() {
    let text = r#""\\N \\l \" ]; <b>&amp; {a|b} é\\""#;
    assert_eq!(drawn(&format!("(define (f s) 0) (f {text})")), [format!("(f {text}) / ⇒ 0")]);
}

#[test]
fn slices_nest_across_jumps_and_cuts() {
    assert!(lines("calls", JUMPS, &[]).iter().any(|line| line.trim() == "back in (mark)"));
    let text = lines("text", JUMPS, &[]);
    let jump = text.iter().find(|row| row.contains("EXP (again 5)")).unwrap();
    let late = lines("calls", JUMPS, &["--from", jump.split_whitespace().next().unwrap()]);
    assert_eq!(late[0], "back in (mark …)");
    for range in [&[][..], &["--from", "40", "--to", "200"]] {
        let trace: Value = serde_json::from_str(&lines("perfetto", JUMPS, range).concat()).unwrap();
        let (mut open, mut slices) = (Vec::new(), 0);
        for event in trace["traceEvents"].as_array().unwrap() {
            if event["ph"] == "B" {
                open.push(&event["name"]);
            } else if event["ph"] == "E" {
                assert_eq!(open.pop(), Some(&event["name"]));
                slices += 1;
            }
        }
        assert!(open.is_empty() && slices > 1);
    }
}

#[test]
fn folded_stacks_count_every_step() {
    let stacks = lines("folded", FACTORIAL, &[]);
    let counts = stacks.iter().map(|line| line.rsplit_once(' ').unwrap().1.parse::<u64>().unwrap());
    assert_eq!((counts.sum::<u64>(), stacks.len()), (322, 12));
    assert!(stacks[2].starts_with("top-level;fact;fact "));
}

#[test]
fn no_format_passes_on_control_characters() {
    let program = "(define (|a\x1b[2J| s) (display s) s) (|a\x1b[2J| \"\x1b]0;\u{9b}\u{202e}\")";
    for format in ["jsonl", "json", "text", "process", "calls", "dot", "perfetto", "folded"] {
        let text = lines(format, program, &[]).concat();
        assert!(text.contains("[2J") && !text.contains(['\x1b', '\u{9b}', '\u{202e}']), "{format}");
    }
}

#[test]
fn the_example_traces_are_current() {
    for example in ["gcd.scm", "early-exit.mini", "shared-pairs.mini"] {
        let mut command = Command::new(CINQ);
        command.current_dir(repository("examples")).stdout(std::process::Stdio::piped());
        command.args(["trace", example, "--format", "json"]);
        let trace = Ran::of(command.spawn().unwrap()).expect(0).stdout;
        let path = repository("traces").join(example).with_extension("json");
        if std::env::var_os("CINQ_BLESS").is_some() {
            fs::write(&path, &trace).unwrap();
        }
        assert!(fs::read_to_string(path).unwrap() == trace, "{example}: run with CINQ_BLESS=1");
    }
}
