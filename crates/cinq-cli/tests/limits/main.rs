//! Large programs simply run, and endless ones are stopped, in every command.

mod runaways;
#[path = "../support/mod.rs"]
mod support;

use support::Folder;

const SHARED_TREE: &str = "(define (tree n) (if (= n 0) '() (let ((t (tree (- n 1)))) (cons t t))))
                           (define t (tree 100))";

/// Runs `text`, whose value is `value`, in every command.
fn simply_runs(text: &str, value: &str) {
    let folder = Folder::with(&[("p.scm", text)]);
    let run = |arguments: &[&str]| folder.run(arguments).expect(0);
    assert_eq!(run(&["run", "p.scm", "--json"]).json()["value"], value);
    folder.run(&["run", "p.scm", "--max-steps", "1500", "--save", "s.json"]).expect(3);
    assert_eq!(run(&["resume", "s.json", "--json"]).json()["value"], value);
    assert_eq!(run(&["trace", "p.scm", "--to", "100"]).json_lines().len(), 102);
    assert!(run(&["depth", "p.scm", "--json"]).json()["calls"].is_array());
    for form in ["expanded", "cps"] {
        assert!(run(&["show", form, "p.scm"]).stdout.len() > text.len() / 2, "{form}");
    }
    let stepped = folder.run_with_input(&["step", "p.scm", "--json"], "goto end\ngoto 1500\n");
    assert_eq!(stepped.expect(0).json_lines()[1]["step"], 1500);
}

#[test]
fn code_nested_2000_deep_simply_runs() {
    let nest = "(let ((x (+ x 1))) (+ 1 ".repeat(1000) + "x" + &"))".repeat(1000);
    simply_runs(&format!("(define x 0) {nest}"), "2000");
}

#[test]
fn fifty_thousand_definitions_simply_run() {
    let definitions: String = (0..50_000).map(|n| format!("(define v{n} {n})\n")).collect();
    simply_runs(&(definitions + "v49999"), "49999");
}

#[test]
fn a_hugely_shared_tree_is_cut_short_wherever_it_is_shown() {
    let folder = Folder::with(&[
        ("value.scm", &format!("{SHARED_TREE} t")),
        ("error.scm", &format!("{SHARED_TREE} (error \"lost\" t)")),
    ]);
    let commands: [(&[&str], i32); 5] = [
        (&["run", "value.scm", "--values"], 3),
        (&["run", "value.scm", "--json"], 0),
        (&["run", "error.scm"], 1),
        (&["trace", "error.scm", "--format", "calls"], 1),
        (&["step", "value.scm"], 0),
    ];
    for (command, status) in commands {
        let arguments = [command, &["--max-memory", "1M"]].concat();
        let ran = folder.run_with_input(&arguments, "goto end\nprint t\nenv\n").expect(status);
        let shown = ran.stdout + &ran.stderr;
        assert!((1..200_000).contains(&shown.len()), "{command:?} showed {} bytes", shown.len());
    }
}

#[test]
fn input_that_never_ends_a_datum_or_a_line_meets_the_memory_limit() {
    for program in ["(read)", "(read-line)", "(read-string 1000000000)"] {
        Folder::new()
            .run_with_input(&["-e", program, "--max-memory", "1M"], "(".repeat(4 << 20))
            .expect(3)
            .says("memory would pass its limit");
    }
}

#[test]
fn a_file_larger_than_the_memory_limit_is_not_read() {
    Folder::with(&[("large", &"a".repeat(2 << 20))])
        .run(&["-e", "(open-input-file \"large\")", "--max-memory", "1M"])
        .expect(1)
        .says("larger than the memory limit of 1 MiB");
}

#[test]
fn endless_output_ends_a_result_object() {
    let program = "(let loop () (display \"more\") (loop))";
    let result = support::cinq(&["-e", program, "--json", "--max-memory", "1M"]).expect(3).json();
    assert_eq!(result["error"]["kind"], "memory-limit");
}

#[test]
fn standard_error_is_bounded_under_json_too() {
    let program = "(let loop () (display (make-string 5000 #\\e) (current-error-port)) (loop))";
    let ran = support::cinq(&["-e", program, "--json", "--max-memory", "1M"]).expect(3);
    assert_eq!(ran.json()["error"]["kind"], "memory-limit");
    assert_eq!(ran.stderr.len(), 1 << 20);

    let arguments = ["step", "-e", program, "--json"];
    let ran = Folder::new().run_with_input(&arguments, "step 150000\nstep 100\n").expect(0);
    let beyond_first = ran.stderr.len() - (16 << 20);
    assert!((1..100_000).contains(&beyond_first), "each command has its own room");
}

#[test]
fn a_closure_keeps_variables_that_it_never_reads_only_for_a_snapshot() {
    let text = "(define (link earlier n) (lambda () n))
                (do ((n 0 (+ n 1)) (last #f (link last n))) ((= n 200000) (last)))";
    let (folder, run) = (Folder::with(&[]), ["run", "-e", text, "--max-memory", "4M", "--json"]);
    assert_eq!(folder.run(&run).expect(0).json()["value"], "199999");
    let saved = folder.run(&[&run[..], &["--save", "s.json"]].concat()).expect(3);
    assert_eq!(saved.json()["error"]["kind"], "memory-limit");
}
