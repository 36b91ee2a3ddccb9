//! Every file that cinq writes for the user takes one safe path.

use std::fs;
use std::io::Read;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::process::Command;

use flate2::read::GzDecoder;

use crate::support::{FACTORIAL, Folder, Ran, signal};

/// Each way to have `main.scm` run and a file written, as arguments and input. `OUT` is its name.
const WRITERS: [(&[&str], &str); 7] = [
    (&["trace", "main.scm", "-o", "OUT"], ""),
    (&["trace", "main.scm", "-f", "html", "-o", "OUT"], ""),
    (&["depth", "main.scm", "--plot", "OUT"], ""),
    (&["run", "main.scm", "--save", "OUT"], ""),
    (&["step", "main.scm", "--save", "OUT"], "continue\ngoto start\n"),
    (&["step", "main.scm"], "continue\ngoto start\nsave OUT\n"),
    (&["repl", "main.scm"], ",step 1\nsave OUT\n"),
];

/// Runs each writer through a line of shell, in a fresh folder, and hands both to `check`.
fn for_each_writer(line: &str, out: &str, make: impl Fn() -> Folder, check: impl Fn(&Folder, Ran)) {
    for (arguments, input) in WRITERS {
        println!("{arguments:?} to {out}");
        let arguments: Vec<_> =
            arguments.iter().map(|&word| if word == "OUT" { out } else { word }).collect();
        let folder = make();
        let ran = Ran::with_input(&mut folder.shell(line, &arguments), input.replace("OUT", out));
        check(&folder, ran);
        assert_no_draft(&folder);
    }
}

const PLAINLY: &str = "exec \"$@\"";

fn assert_no_draft(folder: &Folder) {
    let mut names = fs::read_dir(folder.path("")).unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(names.find(|name| name.to_string_lossy().starts_with(".cinq-")), None);
}

fn with_earlier_file() -> Folder {
    Folder::with(&[("main.scm", FACTORIAL), ("out", "earlier")])
}

#[test]
fn a_file_that_is_loaded_late_is_not_replaced() {
    let name = "(string-append \"hel\" \"per\")";
    let cases = [
        (format!("{FACTORIAL} (load {name})"), "(define x 1)"),
        (format!("(load {name})"), "(define unfinished"),
        (format!("(load {name})"), "; only a comment"),
        (format!("(eval (call-with-input-file {name} read) (interaction-environment))"), "1"),
    ];
    for (main, helper) in cases {
        let make = || Folder::with(&[("main.scm", &main), ("helper", helper)]);
        for_each_writer(PLAINLY, "helper", make, |folder, ran| {
            ran.says("will not overwrite helper");
            assert_eq!(folder.read("helper"), helper);
        });
    }
}

#[test]
fn nor_under_another_name() {
    let make = || {
        let folder = Folder::with(&[("main.scm", "(require \"lib/h.rkt\")"), ("lib/h.rkt", "1")]);
        fs::hard_link(folder.path("lib/h.rkt"), folder.path("hard")).unwrap();
        symlink("lib/h.rkt", folder.path("soft")).unwrap();
        symlink("lib", folder.path("detour")).unwrap();
        folder
    };
    for out in ["hard", "soft", "detour/../soft"] {
        for_each_writer(PLAINLY, out, make, |folder, ran| {
            ran.says("will not overwrite");
            assert_eq!(folder.read(out), "1");
        });
    }
}

#[test]
fn nor_one_that_a_run_stopped_short_of() {
    let files = [
        ("main.scm", "(car '()) (load \"lib/first\")"),
        ("lib/first.scm", "(load \"second.scm\")"),
        ("lib/second.scm", "2"),
        ("shape.scm", "earlier"),
    ];
    let folder = Folder::with(&files);
    folder.run(&["trace", "main.scm", "-o", "lib/second.scm"]).expect(2).says("may load it");
    folder.run(&["-e", files[0].1, "--save", "lib/first.scm"]).expect(2).says("may load it");
    assert_eq!(folder.read("lib/second.scm"), "2");
    folder.run(&["trace", "main.scm", "-o", "shape.scm"]).expect(1);
    assert!(folder.read("shape.scm").contains("cinq-trace"));
}

#[test]
fn nor_what_the_user_gave_the_debugger_or_the_repl() {
    let folder = with_earlier_file();
    let step = ["step", "main.scm", "--input", "out"];
    folder.run_with_input(&step, "save out\n").says("will not overwrite");
    folder.run_with_input(&["repl"], ",load out\n,step 1\nsave out\n").says("will not overwrite");
    assert_eq!(folder.read("out"), "earlier");
}

#[test]
fn a_write_that_fails_leaves_the_earlier_file_whole() {
    for_each_writer("ulimit -f 1; exec \"$@\"", "out", with_earlier_file, |folder, ran| {
        ran.says(" out: ").says("ile too large");
        assert_eq!(folder.read("out"), "earlier");
    });
}

#[test]
fn links_stay_links_and_permissions_are_kept() {
    let make = || {
        let folder = with_earlier_file();
        fs::set_permissions(folder.path("out"), fs::Permissions::from_mode(0o640)).unwrap();
        symlink("out", folder.path("link")).unwrap();
        fs::create_dir(folder.path("sub")).unwrap();
        symlink("../new", folder.path("sub/dangling")).unwrap();
        folder
    };
    for (link, target, mode) in [("link", "out", 0o640), ("sub/dangling", "new", 0o664)] {
        for_each_writer("umask 002; exec \"$@\"", link, make, |folder, ran| {
            ran.expect(0);
            assert!(folder.path(link).is_symlink() && folder.read(target).len() > 100);
            assert_eq!(folder.path(target).metadata().unwrap().permissions().mode() & 0o777, mode);
        });
    }
}

#[test]
fn pipes_and_devices_are_written_to() {
    let is_whole = |text: &str| {
        ["cinq-trace", "</html>", "</svg>", "cinq-snapshot"].iter().any(|mark| text.contains(mark))
    };
    for_each_writer(PLAINLY, "/dev/stdout", with_earlier_file, |_, ran| {
        assert!(is_whole(&ran.expect(0).stdout));
    });
    for_each_writer("exec \"$@\" >> out", "/dev/stdout", with_earlier_file, |folder, _| {
        assert!(folder.read("out").starts_with("earlier") && is_whole(&folder.read("out")));
    });
    let through_pipe = "mkfifo pipe; cat pipe > out & \"$@\"; wait";
    for_each_writer(through_pipe, "pipe", with_earlier_file, |folder, _| {
        assert!(folder.path("pipe").metadata().unwrap().file_type().is_fifo());
        assert!(is_whole(&folder.read("out")));
    });
}

#[test]
fn a_run_that_fails_or_is_interrupted_has_its_trace() {
    let folder = with_earlier_file();
    folder.run(&["trace", "-e", "(car 1)", "-o", "out"]).expect(1);
    assert!(folder.read("out").lines().last().unwrap().contains("\"status\":\"failed\""));

    assert!(Command::new("mkfifo").arg(folder.path("ready")).status().unwrap().success());
    let program = "(open-input-file \"ready\") (read-line)";
    for name in ["INT", "TERM"] {
        folder.write("out", "earlier");
        let child = folder.command(&["trace", "-e", program, "-o", "out"]).spawn().unwrap();
        // This returns once the program is running.
        folder.write("ready", "");
        assert_eq!(folder.read("out"), "earlier");
        signal(name, child.id());
        Ran::of(child).expect(130);
        assert!(folder.read("out").lines().last().unwrap().contains("\"status\":\"interrupted\""));
    }
}

#[test]
fn a_process_that_must_end_at_once_leaves_no_draft() {
    let folder = with_earlier_file();
    let stuck = ["trace", "-e", "(open-input-file \"pipe\")", "-o", "out", "--timeout", "0.2"];
    Ran::with_input(&mut folder.shell("mkfifo pipe; exec \"$@\"", &stuck), "").expect(3);
    assert_eq!(folder.read("out"), "earlier");
    assert_no_draft(&folder);
}

#[test]
fn a_name_that_ends_in_gz_is_compressed_and_still_names_the_format() {
    let folder = with_earlier_file();
    let (trace, plot) = (["trace", "main.scm", "-o"], ["depth", "main.scm", "--plot"]);
    for (command, name) in
        [(trace, "t.jsonl"), (trace, "t.calls"), (trace, "t.perfetto.json"), (plot, "p.svg")]
    {
        let (packed, mut text) = (format!("{name}.gz"), String::new());
        for name in [name, &packed] {
            folder.run(&[&command[..], &[name]].concat()).expect(0);
        }
        GzDecoder::new(fs::File::open(folder.path(&packed)).unwrap())
            .read_to_string(&mut text)
            .unwrap();
        assert_eq!(text, folder.read(name));
    }
}
