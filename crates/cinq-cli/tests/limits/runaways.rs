//! One table of runaways, run against every command that runs a program.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Write};
use std::process::Command;
use std::thread;

use cinq_session::trace::FORMATS;

use crate::support::{Folder, Ran, cinq};

/// The body of a procedure `go` that never returns, and the limit that stops it.
const RUNAWAYS: [(&str, [&str; 2]); 9] = [
    ("(go n)", ["--max-steps", "2000"]),
    ("(go n)", ["--timeout", "0.2"]),
    ("(display \"more\") (display \"!\" (current-error-port)) (go n)", ["--max-steps", "2000"]),
    ("(+ 1 (go n))", ["--max-depth", "200"]),
    ("(make-vector 100000000000 n)", ["--max-memory", "1M"]),
    ("(let grow ((l (list n))) (grow (append l l)))", ["--max-memory", "512K"]),
    ("(let grow ((s \"a\")) (grow (string-append s s)))", ["--max-memory", "1M"]),
    ("(cons (make-string 10000) (go n))", ["--max-memory", "1M"]),
    (
        "(let grow ((k n)) (grow (list k (make-string 10000) (call/cc values))))",
        ["--max-memory", "1M"],
    ),
];

/// What an editor sends to run `p.scm`.
const LAUNCH: &str = concat!(
    "Content-Length: 77\r\n\r\n",
    r#"{"seq":1,"type":"request","command":"launch","arguments":{"program":"p.scm"}}"#,
    "Content-Length: 56\r\n\r\n",
    r#"{"seq":2,"type":"request","command":"configurationDone"}"#,
);

/// One way to make a command run `p.scm`, which defines `go` and calls it.
struct Way {
    arguments: Vec<&'static str>,
    input: &'static str,
    /// An interactive command reports the limit and goes on, and so does `cinq explain`.
    status: i32,
}

fn ways() -> Vec<Way> {
    let way = |arguments: &[&'static str], input, status| Way {
        arguments: arguments.into(),
        input,
        status,
    };
    let mut ways = vec![
        way(&["run", "p.scm"], "", 3),
        way(&["run", "p.scm", "--save", "end.json"], "", 3),
        way(&["resume", "start.json"], "", 3),
        way(&["depth", "p.scm"], "", 3),
        way(&["depth", "go.scm", "--call", "(go n)", "--for", "n=1,2"], "", 3),
        way(&["explain", "p.scm"], "", 0),
        way(&["explain", "go.scm", "--call", "(go n)"], "", 0),
        way(&["step", "p.scm"], "continue\nback\nstep\n", 0),
        way(&["repl", "p.scm"], "", 0),
        way(&["repl", "go.scm"], ",depth (go 1)\n,step (go 1)\ncontinue\n", 0),
        way(&["dap"], LAUNCH, 0),
    ];
    let traces = FORMATS.iter().map(|format| ["trace", "p.scm", "-o", "trace", "-f", format.name]);
    ways.extend(traces.map(|arguments| way(&arguments, "", 3)));
    ways
}

/// The commands that run no program.
const HARMLESS: [&str; 5] = ["show", "example", "completions", "manual", "help"];

fn folder_for(body: &str) -> Folder {
    let go = format!("(define (go n) {body})\n");
    let folder = Folder::with(&[("go.scm", &go), ("p.scm", &format!("{go}(go 1)\n"))]);
    folder.run(&["run", "p.scm", "--max-steps", "0", "--save", "start.json"]).expect(3);
    folder
}

impl Way {
    /// Runs it with `options` after the shell has run `setup`, and checks that it met `limit`.
    fn meets(&self, limit: &str, folder: &Folder, setup: &str, options: &[&str]) {
        // `cinq explain` gives a runaway up by itself, so the timeout has a test of its own.
        if self.arguments[0] == "explain" && limit == "--timeout" {
            return;
        }
        let arguments = [&self.arguments, options].concat();
        let mut command = folder.shell(&format!("{setup}; exec \"$@\""), &arguments);
        let ran = match self.input {
            LAUNCH => launch_until_stopped(&mut command),
            input => Ran::with_input(&mut command, input),
        };
        let is_named = ran.stderr.contains(limit) || ran.stdout.contains(limit);
        let program = folder.read("go.scm");
        assert!(ran.status == self.status && is_named, "{arguments:?} on {program}: {ran:#?}");
    }
}

/// The adapter ends when its input does, so that stays open until the program has stopped.
fn launch_until_stopped(command: &mut Command) -> Ran {
    let mut child = command.spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(LAUNCH.as_bytes()).unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    let mut said = Vec::new();
    while output.read_until(b'}', &mut said).unwrap() > 0
        && !String::from_utf8_lossy(&said).contains("ThreadsStopped")
    {}
    drop(input);
    Ran { stdout: String::from_utf8(said).unwrap(), ..Ran::of(child) }
}

#[test]
fn the_table_has_every_command() {
    let help = cinq(&["--help"]).expect(0).stdout;
    let rows = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = rows.map_while(|row| row.strip_prefix("  ")?.split(' ').next());
    let listed: BTreeSet<_> = names.filter(|name| !name.is_empty()).collect();
    let known = ways().iter().map(|way| way.arguments[0]).chain(HARMLESS).collect();
    assert_eq!(listed, known, "a command that runs programs needs a line in `ways`");
}

#[test]
#[cfg(unix)]
fn every_command_stops_every_runaway_and_names_the_limit() {
    thread::scope(|scope| {
        for (body, limit) in RUNAWAYS {
            scope.spawn(move || {
                let folder = folder_for(body);
                ways().iter().for_each(|way| way.meets(limit[0], &folder, ":", &limit));
            });
        }
    });
}

#[test]
#[cfg(target_os = "linux")]
fn the_default_memory_limit_comes_before_the_end_of_the_address_space() {
    let folder = folder_for("(make-vector 70000000 n)");
    // A plain run keeps the whole default, since it makes no copy of its state.
    for way in ways().iter().filter(|way| !matches!(way.arguments[..], ["run" | "resume", _])) {
        way.meets("--max-memory", &folder, "ulimit -v 1048576", &[]);
    }
}

/// The process is given a fixed amount of writable memory, which includes its threads' stacks and
/// the unused ends of its tables. Building all of one record at once takes more than twice as much.
#[test]
#[cfg(target_os = "linux")]
fn a_step_that_makes_much_is_traced_in_little_memory() {
    let large =
        "(define s (string->list (make-string 250000 #\\a))) (define b (make-bytevector 1000000))";
    let folder = Folder::with(&[("p.scm", large)]);
    for format in FORMATS.iter().filter(|format| format.name != "json") {
        let arguments =
            ["trace", "p.scm", "--max-memory", "10M", "-f", format.name, "-o", "/dev/null"];
        Ran::with_input(&mut folder.shell("ulimit -d 50000; exec \"$@\"", &arguments), "")
            .expect(0);
    }
}

#[test]
fn what_a_trace_keeps_about_calls_has_a_limit_too() {
    let deep =
        ["-e", "(define (go n) (+ 1 (go n))) (go 1)", "--from", "1000000", "--to", "1000001"];
    for format in ["calls", "process", "perfetto", "folded", "dot"] {
        let trace = ["trace", "-f", format, "--max-memory", "8M"];
        cinq(&[&trace[..], &deep].concat()).expect(3).says("--max-memory");
    }
}
