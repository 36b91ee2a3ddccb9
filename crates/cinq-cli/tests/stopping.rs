//! Ctrl-C, SIGTERM, the timeout and a closed pipe.

#![cfg(unix)]

mod support;

use std::io::{Read, Write};
use std::process::{Child, Command};

use serde_json::json;
use support::terminal::Terminal;
use support::{ENDLESS, Folder, Ran, cinq, signal};

const READY: &str = "(display \"!\" (current-error-port))";

/// Programs that never end by themselves while standard input stays open.
const STUCK: [&str; 3] =
    [ENDLESS, "(read-line)", "(let loop () (make-vector 1000000 0) (expt 7 20000) (loop))"];

/// Starts `program`, and sends the signal `name` once it is running.
fn interrupted(name: &str, folder: &Folder, program: &str, options: &[&str]) -> Child {
    let program = format!("{READY} {program}");
    let mut child = folder.command(&[&["-e", &program], options].concat()).spawn().unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    signal(name, child.id());
    child
}

#[test]
fn ctrl_c_and_sigterm_stop_a_run_and_save_it() {
    for (program, name) in STUCK.into_iter().flat_map(|stuck| [(stuck, "INT"), (stuck, "TERM")]) {
        let folder = Folder::new();
        let child = interrupted(name, &folder, program, &["--json", "--save", "s.json"]);
        let result = Ran::of(child).expect(130).json();
        assert_eq!(result["status"], "interrupted");
        let resumed = folder.run(&["resume", "s.json", "--max-steps", "0", "--json"]).expect(3);
        assert_eq!(resumed.json()["steps"], result["steps"]);
    }
}

#[test]
fn a_run_that_was_waiting_for_input_gets_it_when_resumed() {
    let folder = Folder::new();
    let child = interrupted("INT", &folder, "(read-line)", &["--save", "s.json"]);
    Ran::of(child).expect(130).says("interrupted after step").says("cinq resume s.json");
    assert_eq!(folder.run_with_input(&["resume", "s.json"], "late\n").stdout, "\"late\"\n");
}

#[test]
fn the_timeout_is_a_limit_and_saves_the_run() {
    for program in STUCK {
        let folder = Folder::new();
        let arguments = ["-e", program, "--timeout", "1", "--json", "--save", "s.json"];
        let result = Ran::of(folder.command(&arguments).spawn().unwrap()).expect(3).json();
        assert_eq!(
            json!([result["status"], result["error"]["kind"]]),
            json!(["limit", "time-limit"])
        );
        folder.run(&["resume", "s.json", "--max-steps", "0"]).expect(3);
    }
    cinq(&["-e", ENDLESS, "--timeout", "200ms"]).expect(3).says("--timeout raises");
    assert_eq!(cinq(&["-e", "1", "--timeout", "1h"]).expect(0).stdout, "1\n");
}

/// A folder with a named pipe, `pipe`, which blocks whoever opens it.
fn with_pipe() -> Folder {
    let folder = Folder::new();
    assert!(Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success());
    folder
}

#[test]
fn the_timeout_ends_what_cannot_be_paused() {
    let result = with_pipe().run(&["run", "pipe", "--timeout", "0.2", "--json"]).expect(3).json();
    assert_eq!(result["error"]["kind"], "time-limit");
    with_pipe().run(&["-e", "(open-input-file \"pipe\")", "--timeout", "0.2"]).expect(3);
}

#[test]
fn another_ctrl_c_ends_what_cannot_be_paused() {
    let folder = with_pipe();
    let mut child = folder.command(&["-e", "(open-input-file \"pipe\")"]).spawn().unwrap();
    // This returns once the program has opened its end, in which it then waits to read.
    let _writer = std::fs::File::create(folder.path("pipe")).unwrap();
    while child.try_wait().unwrap().is_none() {
        Command::new("kill").args(["-INT", &child.id().to_string()]).output().unwrap();
        std::thread::sleep(std::time::Duration::from_millis(150));
    }
    Ran::of(child).expect(130);
}

#[test]
fn one_sigterm_ends_what_cannot_be_paused() {
    let folder = with_pipe();
    let child = folder.command(&["-e", "(open-input-file \"pipe\")"]).spawn().unwrap();
    let _writer = std::fs::File::create(folder.path("pipe")).unwrap();
    signal("TERM", child.id());
    Ran::of(child).expect(130);
}

#[test]
fn sigterm_ends_an_interactive_command_too() {
    let folder = Folder::with(&[("p.scm", &format!("{READY} {ENDLESS}"))]);
    let step = ["step", "p.scm", "--save", "s.json"];
    for (arguments, input) in
        [(&step[..], "continue\ncontinue\n"), (&["repl", "p.scm"], "(spin)\n")]
    {
        let mut child = folder.command(arguments).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
        child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        signal("TERM", child.id());
        Ran::of(child).expect(130);
    }
    let screen = ["step", "p.scm", "--save", "screen.json"];
    for (arguments, sight) in [(&screen[..], "CTX"), (&["repl"], ">")] {
        let mut terminal = Terminal::start(&folder, arguments);
        terminal.wait_for(sight);
        terminal.signal("TERM");
        assert_eq!(terminal.status(), 130);
        assert!(!terminal.screen().alternate_screen());
    }
    for saved in ["s.json", "screen.json"] {
        folder.run(&["resume", saved, "--max-steps", "0"]).expect(3);
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let commands: [&[&str]; 6] = [
        &["-e", "(let loop () (display \"y\") (loop))"],
        &["-e", "1", "--json"],
        &["example", "gcd"],
        &["completions", "bash"],
        &["manual"],
        &["--help"],
    ];
    for arguments in commands {
        let (folder, (_, closed)) = (Folder::new(), std::io::pipe().unwrap());
        let ran = Ran::of(folder.command(arguments).stdout(closed).spawn().unwrap()).expect(0);
        assert_eq!(ran.stderr, "", "{arguments:?}");
    }
}

#[test]
fn a_closed_standard_error_keeps_the_status() {
    let (folder, (_, closed)) = (Folder::new(), std::io::pipe().unwrap());
    Ran::of(folder.command(&["-e", "(car 1)", "--stats"]).stderr(closed).spawn().unwrap())
        .expect(1);
}
