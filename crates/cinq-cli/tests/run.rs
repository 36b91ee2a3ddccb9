//! `cinq run`: results, exit statuses and limits.

mod support;

use serde_json::json;
use support::terminal::Terminal;
use support::{ENDLESS, FACTORIAL, Folder, MINI_FACTORIAL, cinq};

fn factorials() -> Folder {
    Folder::with(&[("fact.scm", FACTORIAL), ("fact.mini", MINI_FACTORIAL)])
}

#[test]
fn a_program_is_a_file_or_standard_input_or_text_and_run_is_optional() {
    let folder = Folder::with(&[("answer.scm", "(display 42)"), ("answer", "(display 42)")]);
    let ways: [&[&str]; 10] = [
        &["--sandbox"],
        &["run", "answer.scm"],
        &["answer.scm"],
        &["answer"],
        &["--sandbox", "answer.scm"],
        &["run", "-"],
        &["-"],
        &[],
        &["run", "-e", "(display 42)"],
        &["-e", "(display 42)"],
    ];
    for arguments in ways {
        let ran = folder.run_with_input(arguments, "(display 42)").expect(0);
        assert_eq!((&*ran.stdout, &*ran.stderr), ("42", ""), "{arguments:?}");
    }
    assert_eq!(cinq(&["-e", "-5"]).expect(0).stdout, "-5\n");
    assert_eq!(cinq(&["-e", ""]).expect(0).stdout, "");
}

#[test]
fn the_dialect_decides_whether_and_how_values_are_printed() {
    let printed = |first_line: &str, options: &[&str]| {
        let program = format!("{first_line}\n(display \"a\") '(1 b) (define x 1) \"s\"");
        Folder::with(&[("p.rkt", &program)]).run(&[&["p.rkt"], options].concat()).expect(0).stdout
    };
    assert_eq!(printed("", &[]), "a");
    assert_eq!(printed("#lang r5rs", &[]), "a");
    assert_eq!(printed("", &["--values"]), "a\n(1 b)\n\"s\"\n");
    assert_eq!(printed("#lang sicp", &[]), "a(1 b)\n\"s\"\n");
    assert_eq!(printed("#lang racket", &[]), "a'(1 b)\n\"s\"\n");
    assert_eq!(printed("#lang racket", &["--no-values"]), "a");
    assert_eq!(printed("", &["--values", "--no-values"]), "a");
    assert_eq!(factorials().run(&["fact.mini"]).expect(0).stdout, "3628800\n");
}

#[test]
fn the_result_object_is_all_that_is_printed() {
    let ran = factorials().run(&["run", "fact.mini", "--json"]).expect(0);
    let expected = json!({
        "status": "halted", "value": "3628800", "output": "",
        "steps": 226, "max_depth": 12, "pushes": 95, "error": null,
    });
    assert_eq!((ran.json(), &*ran.stderr), (expected, ""));

    let result = cinq(&["--json", "-e", "1 (display \"é\\n\")"]).expect(0).json();
    assert_eq!((&result["output"], &result["value"]), (&json!("é\n"), &json!(null)));
}

#[test]
fn a_wrong_program_has_status_1_and_a_place() {
    let cases = [
        ("(display 1)\n  (car 5)", "type", 2, 3),
        ("(display 1)\n(+ 1 nothing)", "unbound", 2, 6),
        ("(display 1) (raise 'up)", "raise", 1, 13),
        ("(display 1) (if)", "syntax", 1, 13),
    ];
    for (program, kind, line, column) in cases {
        let ran = cinq(&["-e", program]).expect(1).says(&format!("<-e>:{line}:{column}"));
        assert_eq!(ran.stdout, "1");
        let result = cinq(&["-e", program, "--json"]).expect(1).json();
        let error = &result["error"];
        assert_eq!(
            json!([
                result["status"],
                result["output"],
                error["kind"],
                error["line"],
                error["column"]
            ]),
            json!(["failed", "1", kind, line, column])
        );
    }
}

#[test]
fn a_program_that_does_not_load_still_has_a_result_object() {
    let result = cinq(&["-e", "(+ 1", "--json"]).expect(1).json();
    assert_eq!(json!([result["status"], result["error"]["kind"]]), json!(["failed", "syntax"]));
    let result = cinq(&["run", "absent.scm", "--json"]).expect(2).json();
    assert_eq!(result["error"]["kind"], "unreadable");
}

#[test]
fn wrong_usage_has_status_2() {
    let cases: [(&[&str], &str); 10] = [
        (&["run"], "required"),
        (&["run", "absent.scm"], "cannot read absent.scm: no such file"),
        (&["run", "."], "it is a directory"),
        (&["run", "fact.scm", "-e", "1"], "cannot be used with"),
        (&["resum", "fact.scm"], "'resume'"),
        (&["fact.scm", "--lang", "lisp"], "scheme, mini, nameless"),
        (&["fact.scm", "--max-steps", "many"], "expected a whole number"),
        (&["fact.scm", "--max-memory", "1Q"], "such as 64M"),
        (&["fact.scm", "--encoding", "morse"], "unknown encoding `morse`"),
        (&["fact.scm", "--save", "absent/s.json"], "there is no directory absent"),
    ];
    for (arguments, message) in cases {
        assert_eq!(factorials().run(arguments).expect(2).says(message).stdout, "");
    }
}

#[test]
fn a_program_chooses_its_own_status() {
    for (argument, status) in [("", 0), ("#t", 0), ("#f", 1), ("7", 7), ("255", 255)] {
        let program = format!("(display 1) (exit {argument}) (display 2)");
        assert_eq!(cinq(&["-e", &program]).expect(status).stdout, "1");
        assert_eq!(cinq(&["-e", &program, "--json"]).expect(status).json()["status"], "halted");
    }
}

#[test]
fn the_step_and_depth_limits_are_exact() {
    let folder = factorials();
    let run = |option, limit| folder.run(&["fact.scm", "--json", option, limit]);
    assert_eq!(run("--max-steps", "322").expect(0).json()["value"], "3628800");
    for limit in ["0", "1", "321"] {
        let result = run("--max-steps", limit).expect(3).json();
        assert_eq!(result["steps"].to_string(), limit);
        assert_eq!(json!([result["status"], result["value"]]), json!(["limit", null]));
    }
    assert_eq!(run("--max-depth", "12").expect(0).json()["max_depth"], 12);
    assert_eq!(run("--max-depth", "11").expect(3).json()["max_depth"], 11);
}

#[test]
fn a_stop_at_a_limit_names_its_option() {
    let ran = cinq(&["-e", ENDLESS, "--max-steps", "1e3", "--save", "my run.json"]).expect(3);
    assert_eq!(
        ran.stderr,
        "stopped by the --max-steps limit after step 1000; \
         `cinq resume 'my run.json'` goes on from there\n"
    );
    let deep = ["-e", "(define (down n) (+ 1 (down n))) (down 0)", "--max-depth", "1000"];
    cinq(&deep).expect(3).says("calls of (down n) piled up").says("--max-depth raises");
    let wide = ["-e", "(define (grow l) (grow (cons 1 l))) (grow '())", "--max-memory", "8M"];
    cinq(&wide).expect(3).says("8 MiB").says("--max-memory raises");
}

#[test]
fn the_output_in_a_result_object_is_bounded() {
    let chatter = "(let loop () (display (make-string 1000 #\\a)) (loop))";
    let result = cinq(&["-e", chatter, "--json", "--max-memory", "4M"]).expect(3).json();
    assert_eq!(result["error"]["kind"], "memory-limit");
}

#[test]
fn statistics_go_to_standard_error() {
    let ran = factorials().run(&["fact.mini", "--stats"]).expect(0);
    assert_eq!(ran.says("steps 226, max depth 12, pushes 95, time ").stdout, "3628800\n");
}

#[test]
fn options_reach_the_machine() {
    let printed =
        |text, options: &[&str]| cinq(&[&["-e", text], options].concat()).expect(0).stdout;
    let free = "(let x 1 (let f (lambda () x) (let x 2 (f))))";
    assert_eq!(printed(free, &["--lang", "mini", "--scope", "dynamic"]), "2\n");
    assert_eq!(printed("((lambda (x) 1) (car 0))", &["--call-by", "need"]), "1\n");
    assert_eq!(printed("(DEFINE X 1) x", &["--fold-case"]), "1\n");
    assert_eq!(printed("(cdr (command-line))", &["--", "a b", "-c"]), "(\"a b\" \"-c\")\n");
    let tested = "#lang racket\n(module+ test (display 1))";
    assert_eq!([printed(tested, &[]), printed(tested, &["--test"])], ["", "1"]);
    let draw = |seed| printed("(random 1000000000000)", &["--seed", seed]);
    assert_eq!(draw("-7"), draw("-7"));
    assert_ne!(draw("7"), draw("8"));
    cinq(&["-e", ENDLESS, "--no-tail-calls", "--max-depth", "50"]).expect(3).says("50 frames");
}

#[test]
fn failed_checks_are_counted_and_decide_the_status_of_a_test_run() {
    let text = "#lang racket (require rackunit) (check-equal? (car 1) 2) (check-true #t) \
                (module+ test (test-case \"both\" (check-eq? 1 2) (display 'skipped)) (display 'on))";
    let counts = |options: &[&str], status| {
        let result = cinq(&[&["-e", text, "--json"], options].concat()).expect(status).json();
        (result["checks"].to_string(), result["output"].to_string())
    };
    let expected = |failed, output| {
        (serde_json::json!({"passed": 1, "failed": failed}).to_string(), format!("{output:?}"))
    };
    assert_eq!(counts(&[], 0), expected(1, ""));
    assert_eq!(counts(&["--test"], 1), expected(2, "on"));
    cinq(&["-e", text, "--test"]).expect(1).says("check-eq? failed").says("1 passed, 2 failed");
    cinq(&["-e", "(check-true #t)", "--test"]).expect(0).says("1 passed, 0 failed");
    assert!(cinq(&["-e", "1", "--json"]).json().get("checks").is_none());
}

#[test]
fn a_program_reads_standard_input_unless_it_came_from_there() {
    let sum = "(let loop ((sum 0)) (let ((n (read))) (if (eof-object? n) sum (loop (+ sum n)))))";
    let numbers = "12345 ".repeat(50_000);
    assert_eq!(Folder::new().run_with_input(&["-e", sum], numbers).stdout, "617250000\n");
    assert_eq!(Folder::new().run_with_input(&["-", "--values"], sum).stdout, "0\n");
}

#[test]
fn a_terminal_sees_the_prompt_before_the_read_and_output_before_the_end() {
    let program = format!("(display \"name? \") (display (string-upcase (read-line))) {ENDLESS}");
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, &["-e", &program]);
    terminal.wait_for("name? ");
    terminal.press("plum\r");
    terminal.wait_for("PLUM");
    terminal.press("\x03");
    assert_eq!(terminal.status(), 130);
}

#[test]
fn errors_have_colour_only_on_a_terminal_that_wants_it() {
    let is_coloured = |variables| {
        let folder = Folder::new();
        let mut terminal = Terminal::start_with(&folder, &["-e", "(car 1)"], (24, 80), variables);
        terminal.wait_for("error");
        terminal.screen().cell(0, 0).unwrap().fgcolor() != vt100::Color::Default
    };
    assert!(is_coloured(&[]));
    assert!(!is_coloured(&[("NO_COLOR", "1")]));
    assert!(!cinq(&["-e", "(error \"\\x1b;[2J\") ; \x1b[31m"]).expect(1).stderr.contains('\x1b'));
}

#[test]
fn the_result_object_has_the_status_that_was_given_to_exit() {
    for (program, status) in [("(exit 7)", 7), ("(exit)", 0), ("(exit #f)", 1)] {
        let result = cinq(&["run", "--json", "-e", program]).expect(status).json();
        assert_eq!(result["status"], "halted");
        assert_eq!(result["exit_status"], status);
        let trace = cinq(&["trace", "-e", program]).expect(status).json_lines();
        assert_eq!(trace.last().unwrap()["end"], result);
        let stepped =
            Folder::new().run_with_input(&["step", "--json", "-e", program], "continue\n");
        assert_eq!(stepped.json()["exit_status"], status);
    }
    assert_eq!(cinq(&["run", "--json", "-e", "7"]).json().get("exit_status"), None);
}

#[test]
fn a_teaching_language_reports_its_failed_checks() {
    let program = "#lang htdp/bsl+\n(check-expect (list 0.5) empty)\n(check-expect (/ 1 0) 1)\n\
        (check-expect 1 1)\n";
    let folder = Folder::with(&[("hw.rkt", program)]);
    assert_eq!(folder.run(&["run", "hw.rkt"]).expect(0).stdout, "");
    let report = folder.run(&["run", "hw.rkt", "--test"]).expect(1).stdout;
    for part in [
        "2 of the 3 tests failed.",
        "Actual value (list 0.5) differs from '(), the expected value.\nin hw.rkt, line 2, column 0",
        "/: division by zero\nin hw.rkt, line 3, column 0",
    ] {
        assert!(report.contains(part), "{report}");
    }
}
