//! `cinq step`, in line mode and on a terminal.

mod support;

use serde_json::{Value, json};
use support::terminal::Terminal;
use support::{ENDLESS, FACTORIAL, Folder, MINI_FACTORIAL};

/// The answers to `commands`, of which there must be one each.
fn answers(folder: &Folder, arguments: &[&str], commands: &[&str]) -> Vec<Value> {
    let arguments = [&["step", "--json"], arguments].concat();
    let answers = folder.run_with_input(&arguments, commands.join("\n")).expect(0).json_lines();
    assert_eq!(answers.len(), commands.len(), "{answers:#?}");
    answers
}

fn step(program: &str, commands: &[&str]) -> Vec<Value> {
    answers(&Folder::new(), &["-e", program], commands)
}

fn field(answers: &[Value], name: &str) -> Value {
    answers.iter().map(|answer| answer[name].clone()).collect()
}

#[test]
fn moves_answer_with_the_position() {
    assert!(step(FACTORIAL, &[]).is_empty());
    let commands =
        ["step 4", "next", "reverse next", "back", "goto end", "back 1e3", "goto 9", "quit"];
    let answers = step(FACTORIAL, &commands);
    assert_eq!(field(&answers, "step"), json!([4, 321, 4, 3, 322, 0, 9, 9]));
    assert_eq!((&answers[4]["label"], &answers[4]["value"]), (&json!("HALT"), &json!("3628800")));
    assert_eq!(answers[5]["stop"], "start");
    assert!(answers.iter().all(|answer| answer.get("error").is_none()));
}

#[test]
fn breakpoints_work_in_both_directions() {
    let folder = Folder::with(&[("fact.mini", MINI_FACTORIAL)]);
    let commands =
        ["break fact", "c", "c", "c", "rc", "p n", "delete 1", "goto deepest", "stack 2"];
    let answers = answers(&folder, &["fact.mini"], &commands);
    assert_eq!((&answers[4]["step"], &answers[4]["breakpoint"]), (&answers[2]["step"], &json!(1)));
    assert_eq!(answers[5]["value"], "9");
    assert_eq!(answers[7]["depth"], 12);
    assert_eq!(answers[8]["frames"].as_array().unwrap().len(), 2);
}

#[test]
fn a_wrong_command_is_answered_and_the_session_goes_on() {
    let wrong = [
        "jump",
        "step -1",
        "goto",
        "goto far",
        "break 99",
        "break rule x",
        "break depth 0",
        "watch",
        "delete 7",
        "print (",
        "print nope",
        "reverse",
        "next 2",
        "continue 0",
        "break fact if",
        "break fact if (",
        "break nowhere.scm:1",
        "up",
        "down",
        "frame 3",
        "save .",
        "(+ 1 2)",
    ];
    let answers = step(FACTORIAL, &[&wrong[..], &["step"]].concat());
    for (command, answer) in wrong.iter().zip(&answers) {
        assert!(answer["error"]["message"].is_string() && answer["step"] == 0, "{command}");
    }
    assert_eq!(answers[wrong.len()]["step"], 1);
}

#[test]
fn a_failure_can_be_inspected_and_walked_back_from() {
    let program = "(define total 0) (define (f x) (set! total x) (car x)) (f 5)";
    let answers = step(program, &["goto error", "print x", "env", "watch total", "rc", "rc"]);
    assert_eq!(answers[0]["error"]["kind"], "type");
    assert_eq!((&answers[1]["value"], answers[1].get("error")), (&json!("5"), None));
    assert_eq!(answers[2]["env"][0], json!({"name": "f", "bindings": {"x": "5"}}));
    assert_eq!(field(&answers[4..], "rule"), json!(["set-ctx", "define-ctx"]));
}

#[test]
fn conditions_and_counts_choose_a_stop() {
    let program = "(define (count-up i) (if (< i 400) (count-up (+ i 1)) i)) (count-up 0)";
    let commands =
        ["break count-up if (= i 307)", "c", "p i", "d", "break count-up", "rc 7", "c 3", "p i"];
    let answers = step(program, &commands);
    assert_eq!(answers[0]["breakpoints"][0]["text"], "call of count-up if (= i 307)");
    assert_eq!((&answers[2]["value"], &answers[7]["value"]), (&json!("307"), &json!("303")));
    let answers = step(program, &["break rule if if (car i)", "c", "p i"]);
    assert_eq!(
        (&answers[1]["stop"], &answers[1]["error"]["kind"]),
        (&json!("breakpoint"), &json!("type"))
    );
}

#[test]
fn up_and_down_choose_whose_variables_are_used() {
    let program = "(define (f n)\n (if (= n 0)\n (car n)\n (* n (f (- n 1)))))\n(f 4)";
    let commands = ["c", "up", "p n", "frame 4", "env", "down 2", "p n", "calls 2", "back", "p n"];
    let answers = step(program, &commands);
    assert_eq!(field(&answers, "frame"), json!([0, 1, 1, 4, 4, 2, 2, 2, 0, 0]));
    assert_eq!([2, 6, 9].map(|index| &answers[index]["value"]), ["1", "2", "0"]);
    assert_eq!(
        (&answers[1]["call"]["text"], &answers[1]["location"]["line"]),
        (&json!("(f 1)"), &json!(4))
    );
    assert_eq!(answers[4]["env"][0]["bindings"], json!({"n": "4"}));
    assert_eq!(field(answers[7]["calls"].as_array().unwrap(), "text"), json!(["(f 2)", "(f 3)"]));
}

#[test]
fn a_snapshot_does_not_pretend_to_know_its_callers_variables() {
    let folder = Folder::with(&[("fact.scm", &format!("(define n 99) {FACTORIAL}"))]);
    answers(&folder, &["fact.scm"], &["break fact", "c 5", "save a.json"]);
    let answers = answers(&folder, &["a.json"], &["p n", "up", "p n", "env", "p (fact 3)"]);
    assert_eq!((&answers[0]["value"], &answers[4]["value"]), (&json!("6"), &json!("6")));
    assert!(answers[2]["error"]["message"].as_str().unwrap().contains("not known"));
    assert!(answers[3]["message"].as_str().unwrap().contains("dropped"));
}

#[test]
fn a_breakpoint_that_cannot_be_hit_is_refused_with_the_nearest_that_can() {
    let program =
        "(define (classify n)\n (cond ((< n 0) 'negative)\n (else\n 'positive)))\n\n(classify 1)";
    let answers = step(program, &["break clasify", "break 5", "break 3", "c"]);
    let message = |index: usize| answers[index]["error"]["message"].as_str().unwrap();
    assert!(
        message(0).ends_with("did you mean `classify`?") && message(1).ends_with("can stop is 6")
    );
    assert_eq!(answers[3]["registers"]["exp"], "'positive");
}

#[test]
fn exp_is_the_body_on_entering_one() {
    for (body, exp) in [
        ("(display x) x", "(begin (display x) x)"),
        ("(define (g) x) ; Local.\n (g)", "(begin (define (g) x) (g))"),
        ("(begin (display x) x)", "(begin (display x) x)"),
    ] {
        let answers = step(&format!("(define (f x) {body}) (f 1)"), &["break f", "c"]);
        assert_eq!(
            (&answers[1]["registers"]["exp"], &answers[1]["location"]["column"]),
            (&json!(exp), &json!(15))
        );
    }
    let answers = step("(define (f x) (display x) x) (f 1)", &["break f", "c", "s", "stack"]);
    assert_eq!(answers[3]["frames"][0]["waiting"], "(begin □ x)");
}

#[test]
fn a_macros_use_is_opaque_throughout() {
    let program = "(define-syntax swap! (syntax-rules () ((_ a b) (let ((kept a)) (set! a b) (set! b kept)))))
        (define (flip x y) (swap! x y) (list x y)) (flip 1 2)";
    let answers = step(program, &[&["break swap!", "c"], &["s"; 11][..]].concat());
    let all = serde_json::to_string(&answers[1..]).unwrap();
    assert!(!all.contains("kept") && !all.contains("swap! {") && !all.contains("Bound"), "{all}");
    assert!(
        all.contains("Inside swap!: Assigned 2 to x.") && all.contains("flip {x = 2, y = 2}"),
        "{all}"
    );
}

#[test]
fn sentences_use_the_name_that_the_call_used() {
    let program = "(define (id x) x) (define (both f g) (f (g 1))) (both id (lambda (y) y))";
    let answers = step(program, &["break rule closure", "c 2", "c"]);
    assert!(answers[1]["sentence"].as_str().unwrap().starts_with("Called g with y = 1"));
    assert!(
        answers[2]["sentence"].as_str().unwrap().starts_with("Called f (that is, id) with x = 1")
    );
}

#[test]
fn input_is_read_once_and_output_written_once() {
    let folder = Folder::with(&[("echo.scm", "(display (read))"), ("in.txt", "hello")]);
    let commands = ["continue", "goto 0", "continue"];
    let given = answers(&folder, &["echo.scm", "--input", "in.txt"], &commands);
    assert_eq!(field(&given, "output"), json!(["hello", "", ""]));
    assert_eq!(answers(&folder, &["echo.scm"], &commands)[2]["status"], "halted");
}

#[test]
fn a_saved_step_is_the_state_of_a_plain_run_and_the_floor_of_the_next_session() {
    let folder = Folder::with(&[("fact.scm", FACTORIAL)]);
    let saved = answers(&folder, &["fact.scm"], &["c", "g 100", "save a.json", "save fact.scm"]);
    assert!(saved[3]["error"].is_object() && folder.read("fact.scm") == FACTORIAL);
    folder.run(&["run", "fact.scm", "--max-steps", "100", "--save", "b.json"]).expect(3);
    assert_eq!(folder.read("a.json"), folder.read("b.json"));
    let resumed = answers(&folder, &["a.json"], &["step 5", "back 50", "continue"]);
    assert_eq!(field(&resumed, "step"), json!([105, 100, 322]));
}

#[test]
fn limits_stop_a_move_but_not_the_session() {
    for limit in [["--max-steps", "500"], ["--timeout", "500ms"]] {
        let answers =
            answers(&Folder::new(), &[&limit[..], &["-e", ENDLESS]].concat(), &["c", "g 7"]);
        assert_eq!((&answers[0]["stop"], &answers[1]["step"]), (&json!("limit"), &json!(7)));
    }
}

#[test]
fn plain_answers_say_what_the_step_did() {
    let commands = "break spin\nc\nc\nshow\nstack\n";
    let ran = Folder::new().run_with_input(&["step", "-e", ENDLESS], commands).expect(0);
    assert!(ran.stdout.contains("a tail call, which pushed nothing"), "{}", ran.stdout);
    assert!(ran.stdout.ends_with("^^^^^^\nCTX is empty\n"), "{}", ran.stdout);
}

#[test]
fn the_repl_steps_a_copy_of_its_machine() {
    let typed = "(define n 1)\n,step (set! n 20)\nc\np (+ n 1)\nq\n(+ n 100)\n";
    let ran = Folder::new().run_with_input(&["repl"], typed).expect(0);
    assert!(ran.stdout.ends_with("21\n101\n"), "{}", ran.stdout);
}

#[test]
fn on_a_terminal_an_empty_line_repeats_a_move() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, &["step", "--plain", "-e", FACTORIAL]);
    for (keys, shown) in [("", "step 0 "), ("step 10\r", "step 10 "), ("\r", "step 20 ")] {
        terminal.press(keys);
        terminal.wait_until(shown, |screen| {
            let text = screen.contents();
            text.contains(shown) && text.trim_end().ends_with("(cinq)")
        });
    }
}

#[test]
fn the_full_screen_stops_an_endless_loop_and_gives_the_terminal_back() {
    let (folder, program) = (Folder::new(), format!("(write (list (read))) {ENDLESS}"));
    let mut terminal = Terminal::start_with(&folder, &["step", "-e", &program], (24, 80), &[]);
    terminal.wait_for("step 0");
    assert!(terminal.screen().alternate_screen());
    for (keys, shown) in [
        ("\x1b[C\x1b[C\x1b[C\x1b[D", "step 2 "),
        ("c", "The program reads"),
        ("typed\r", "running"),
        ("", "(typed)"),
        ("\x03", "stopped"),
        ("g5\r", "step 5 "),
        ("p(* 6 7)\r", "⇒ 42"),
    ] {
        terminal.press(keys);
        terminal.wait_for(shown);
    }
    terminal.press("q");
    assert_eq!(terminal.status(), 0);
    assert!(!terminal.screen().alternate_screen() && !terminal.screen().hide_cursor());
}

#[test]
fn a_program_cannot_drive_the_full_screen_and_no_color_is_respected() {
    let (folder, program) = (Folder::new(), r#"(display "\x1b;[?1049l\x1b;[31mred")"#);
    let variables = [("NO_COLOR", "1")];
    let mut terminal =
        Terminal::start_with(&folder, &["step", "-e", program], (24, 80), &variables);
    terminal.wait_for("step 0");
    terminal.press("c");
    terminal.wait_for("the program has halted");
    let screen = terminal.screen();
    let mut cells =
        (0..24).flat_map(|row| (0..80).filter_map(move |column| screen.cell(row, column)));
    assert!(screen.alternate_screen() && cells.all(|cell| cell.fgcolor() == vt100::Color::Default));
}
