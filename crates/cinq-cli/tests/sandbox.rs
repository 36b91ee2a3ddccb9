//! `--sandbox` closes every road to files and the environment.

mod support;

use support::{Folder, Ran};

/// Each prints `hidden` if it gets through.
const ROADS: [&str; 12] = [
    "(load \"a.scm\")",
    "(include \"a.scm\")",
    "(require \"a.rkt\")",
    "(import (a))",
    "(define-library (b) (import (scheme base) (scheme write)) (include \"a.scm\")) (import (b))",
    "(eval '(load \"a.scm\") (interaction-environment))",
    "(eval '(include \"a.scm\") (interaction-environment))",
    "(display (call-with-input-file \"a.scm\" read))",
    "(display (and (read-u8 (open-binary-input-file \"a.scm\")) 'hidden))",
    "(display (and (file-exists? \"a.scm\") 'hidden))",
    "(display (get-environment-variable \"CINQ_PROBE\"))",
    "(display (assoc \"CINQ_PROBE\" (get-environment-variables)))",
];

fn folder() -> Folder {
    let library =
        "(define-library (a) (import (scheme base) (scheme write)) (begin (display 'hidden)))";
    Folder::with(&[
        ("a.scm", "(display 'hidden)"),
        ("a.rkt", "#lang racket\n(display 'hidden)"),
        ("a.sld", library),
    ])
}

fn run(folder: &Folder, arguments: &[&str]) -> Ran {
    Ran::of(folder.command(arguments).env("CINQ_PROBE", "hidden").spawn().unwrap())
}

#[test]
fn nothing_can_be_read() {
    let folder = folder();
    for road in ROADS {
        assert!(run(&folder, &["-e", road]).expect(0).stdout.contains("hidden"), "{road}");
        let ran = run(&folder, &["-e", road, "--sandbox"]);
        assert!(!ran.stdout.contains("hidden"), "{road}");
        assert!(ran.status == 0 || ran.stderr.contains("sandbox"), "{road}: {ran:?}");
    }
}

#[test]
fn a_snapshot_grants_nothing() {
    let folder = folder();
    for road in ROADS {
        let program = format!("(define x 1) {road}");
        run(&folder, &["-e", &program, "--max-steps", "1", "--save", "s.json"]).expect(3);
        assert!(run(&folder, &["resume", "s.json"]).expect(0).stdout.contains("hidden"), "{road}");
        let ran = run(&folder, &["resume", "s.json", "--sandbox"]);
        assert!(!ran.stdout.contains("hidden"), "{road}");
    }
}

#[test]
fn nothing_can_be_written_or_deleted() {
    let folder = folder();
    for road in ["(delete-file \"a.scm\")", "(with-output-to-file \"a.scm\" newline)"] {
        run(&folder, &["-e", road, "--sandbox"]).expect(1).says("sandbox");
    }
    assert_eq!(folder.read("a.scm"), "(display 'hidden)");
}

#[test]
fn a_port_opened_before_the_snapshot_cannot_write() {
    let (folder, program) =
        (Folder::new(), "(define p (open-output-file \"out\")) (read) (write 1 p) (close-port p)");
    run(&folder, &["-e", program, "--timeout", "1", "--save", "s.json"]).expect(3);
    folder.run(&["resume", "s.json", "--sandbox"]).expect(1).says("sandbox");
    assert_eq!(folder.read("out"), "");
}

#[test]
fn the_repl_loads_nothing() {
    let ran = folder().run_with_input(&["repl", "--sandbox"], ",load a.scm\n(load \"a.scm\")\n");
    assert_eq!((&*ran.stdout, ran.stderr.matches("the sandbox").count()), ("", 2));
}
