//! `cinq repl`, piped and on a terminal.

mod support;

use support::terminal::Terminal;
use support::{ENDLESS, FACTORIAL, Folder, Ran};

fn piped(options: &[&str], input: &str) -> Ran {
    let files = [("fact.scm", FACTORIAL), ("r.rkt", "#lang racket\n'first"), ("open.mini", "(+ 1")];
    Folder::with(&files).run_with_input(&[&["repl"], options].concat(), input)
}

#[test]
fn a_pipe_gets_values_and_no_prompts() {
    let ran = piped(&[], "(define (twice n)\n  (* 2 n)) ; )\n\n(twice 4) \"(\"\n(display 1)\n2");
    assert_eq!((&*ran.stdout, &*ran.stderr), ("8\n\"(\"\n1\n2\n", ""));
}

#[test]
fn errors_and_limits_keep_the_definitions() {
    let input = format!("(define x 1)\n(car x) 'skipped\n)\n,what\n{ENDLESS}\nx\n(+ 1");
    let ran = piped(&["--max-steps", "100"], &input).expect(0);
    assert_eq!(ran.says("car").says(",what").says("--max-steps").says("missing").stdout, "1\n");
}

#[test]
fn depth_measures_one_entry_and_runs_it_once() {
    let input = "(begin (display 'once) (newline) (fact 20))\n,depth\n,depth (+ 1 2)\n";
    let printed = piped(&["fact.scm"], input).expect(0).stdout;
    let lines: Vec<&str> = printed.lines().collect();
    assert_eq!(lines[..2], ["once", "2432902008176640000"]);
    assert!(lines[2].contains("max depth 22"), "{printed}");
    let why = "(fact (- n 1)) at fact.scm:2:22 piled up, because (* n □) waits for each result";
    assert_eq!(lines[3..], [why, "3", "steps 9, max depth 1, pushes 3", "no call piled up"]);
    piped(&[], ",depth\n").says("nothing has been evaluated");
}

#[test]
fn the_depth_limit_stays_exact() {
    assert_eq!(piped(&["--max-depth", "12"], &format!("{FACTORIAL}(fact 11)")).stdout, "3628800\n");
}

#[test]
fn files_are_loaded_first_or_on_request() {
    assert_eq!(piped(&[], ",load fact.scm\n(fact 3)\n").stdout, "6\n");
    assert_eq!(piped(&["r.rkt"], "'second\n").stdout, "'first\n'second\n");
    assert_eq!(piped(&["open.mini"], "(let x 2 x)\n").says("missing").stdout, "2\n");
    assert_eq!(piped(&[], ",load absent.scm\n1\n").says("cannot read absent.scm").stdout, "1\n");
    piped(&["absent.scm"], "").expect(2);
}

#[test]
fn mini_has_a_repl_too() {
    let input = "(define (next n) (+ n 1))\n(try (raise 1) catch e (next e))\n";
    assert_eq!(piped(&["--lang", "mini"], input).stdout, "2\n");
}

#[test]
fn a_program_reads_the_lines_after_its_entry() {
    assert_eq!(piped(&[], "(read-line)\nnot code\n1\n").stdout, "\"not code\"\n1\n");
}

#[test]
fn quit_and_exit_leave() {
    assert_eq!(piped(&[], "1\n,quit\n2\n").expect(0).stdout, "1\n");
    assert_eq!(piped(&[], "(exit)\n2\n").expect(0).stdout, "");
    assert_eq!(piped(&[], "(exit 4)\n2\n").expect(4).stdout, "");
}

/// Types `keys` once the editor is at an empty prompt.
#[track_caller]
fn enter(terminal: &mut Terminal, keys: &str) {
    terminal.wait_until("a prompt", |screen| screen.contents().trim_end().ends_with("\n>"));
    terminal.press(keys);
}

#[test]
fn a_terminal_has_long_entries_completion_and_history() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, &[]);
    enter(&mut terminal, "(define (quadruple n)\r(* 4 n)) 'defined\r");
    terminal.wait_for("\ndefined");
    enter(&mut terminal, "(quadr\t 111)\r");
    terminal.wait_for("(quadruple 111)\n444");
    enter(&mut terminal, "\x04");
    assert_eq!(terminal.status(), 0);

    let mut terminal = Terminal::start(&folder, &["repl"]);
    enter(&mut terminal, "\x1b[A");
    terminal.wait_for("> (quadruple 111)");
}

#[test]
fn ctrl_c_stops_each_run_and_keeps_the_definitions() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, &["repl"]);
    for (round, stuck) in [(1, ENDLESS), (2, "(read)"), (3, ENDLESS)] {
        enter(&mut terminal, &format!("(define kept {round}) (* kept 111) {stuck}\r"));
        terminal.wait_for(&format!("\n{}", round * 111));
        terminal.press("\x03");
    }
    enter(&mut terminal, "(* kept 1000)\r");
    terminal.wait_for("\n3000");
}
