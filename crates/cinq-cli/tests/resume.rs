//! `--save` and `cinq resume`, each in a process of its own.

mod support;

use std::fs;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::json;
use support::{FACTORIAL, Folder, MINI_FACTORIAL, repository};

const PROGRAMS: [&str; 6] = [
    "examples/factorial.mini",
    "examples/handlers.mini",
    "examples/shared-pairs.mini",
    "examples/counters.scm",
    "examples/generator.scm",
    "examples/handlers.scm",
];

proptest! {
    #![proptest_config(Config {
        cases: 24,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn a_cut_changes_nothing(
        program in prop::sample::select(&PROGRAMS[..]),
        first: prop::sample::Index,
        second: prop::sample::Index,
    ) {
        let (folder, path) = (Folder::new(), repository(program));
        let run = |arguments: &[&str]| folder.run(&[arguments, &["--json"]].concat());
        let program = path.to_str().unwrap();
        let whole = run(&["run", program]).expect(0).json();
        let later = second.index(whole["steps"].as_u64().unwrap() as usize);
        let cut = first.index(later + 1);
        let stop = |command, from, steps: usize, to| {
            run(&[command, from, "--max-steps", &steps.to_string(), "--save", to]).expect(3).json()
        };

        let before = stop("run", program, cut, "cut.json.gz");
        stop("resume", "cut.json.gz", later - cut, "resumed.json");
        stop("run", program, later, "uncut.json");
        prop_assert_eq!(folder.read("resumed.json"), folder.read("uncut.json"));

        let mut after = run(&["resume", "cut.json.gz"]).expect(0).json();
        let output = [&before, &after].map(|result| result["output"].as_str().unwrap()).concat();
        after["output"] = output.into();
        prop_assert_eq!(after, whole);
    }
}

/// A folder with `s.json`, in which `program` has made 100 steps.
fn saved(name: &str, program: &str, options: &[&str]) -> Folder {
    let folder = Folder::with(&[(name, program)]);
    folder.run(&[&[name, "--max-steps", "100", "--save", "s.json"], options].concat()).expect(3);
    folder
}

#[test]
fn values_are_printed_as_in_the_first_run_unless_an_option_says_otherwise() {
    let printed = |folder: &Folder, options: &[&str]| {
        folder.run(&[&["resume", "s.json"], options].concat()).expect(0).stdout
    };
    let silent = saved("f.scm", FACTORIAL, &[]);
    assert_eq!([printed(&silent, &[]), printed(&silent, &["--values"])], ["", "3628800\n"]);
    let mini = saved("f.mini", MINI_FACTORIAL, &["--json"]);
    assert_eq!([printed(&mini, &[]), printed(&mini, &["--no-values"])], ["3628800\n", ""]);
}

#[test]
fn a_snapshot_needs_no_source_and_can_replace_itself() {
    let folder = saved("f.mini", MINI_FACTORIAL, &[]);
    fs::remove_file(folder.path("f.mini")).unwrap();
    let again = ["resume", "s.json", "--max-steps", "100", "--save", "s.json", "--json"];
    assert_eq!(folder.run(&again).expect(3).json()["steps"], 200);
    assert_eq!(folder.run(&again).expect(0).json()["steps"], 226);
    let halted = folder.run_with_input(&["resume", "-", "--json"], folder.read("s.json")).json();
    assert_eq!(json!([halted["steps"], halted["value"]]), json!([226, "3628800"]));
}

#[test]
fn a_run_goes_on_once_its_limit_is_raised_and_a_failed_one_fails_again() {
    let folder = Folder::with(&[("f.scm", &format!("{FACTORIAL} (car 0)"))]);
    folder.run(&["f.scm", "--max-depth", "5", "--save", "s.json"]).expect(3).says("cinq resume");
    let failed = folder.run(&["resume", "s.json", "--json", "--save", "s.json"]).expect(1).json();
    assert_eq!(failed["max_depth"], 12);
    assert_eq!(folder.run(&["resume", "s.json", "--json"]).expect(1).json(), failed);
}

#[test]
fn repeating_the_seed_does_not_restart_the_numbers() {
    let program = "(do ((i 0 (+ i 1))) ((= i 20)) (display (random 1000)))";
    let folder = Folder::with(&[("r.scm", program)]);
    let before = folder.run(&["r.scm", "--seed", "3", "--max-steps", "200", "--save", "s.json"]);
    let after = folder.run(&["resume", "s.json", "--seed", "3"]).expect(0);
    assert_eq!(
        before.expect(3).stdout + &after.stdout,
        folder.run(&["r.scm", "--seed", "3"]).stdout
    );
}

#[test]
fn options_may_repeat_a_snapshots_variants_but_not_contradict_them() {
    let folder = saved("f.scm", FACTORIAL, &["--call-by", "need"]);
    let resume = |options: &[&str]| folder.run(&[&["resume", "s.json"], options].concat());
    resume(&["--call-by", "need", "--scope", "lexical", "--lang", "scheme"]).expect(0);
    resume(&["--order", "right-to-left"]).expect(2).says("made with --order left-to-right");
    resume(&["--call-by", "value"]).expect(2).says("made with --call-by need");
    resume(&["--scope", "dynamic"]).expect(2).says("made with --scope lexical");
    resume(&["--lang", "mini"]).expect(2).says("made with --lang scheme");
    resume(&["--no-tail-calls"]).expect(2).says("made without --no-tail-calls");
}

#[test]
fn a_bad_snapshot_has_status_2() {
    let folder = saved("f.scm", FACTORIAL, &[]);
    let whole = folder.read("s.json");
    for bad in [&whole[..whole.len() / 2], "", "{\"format\": \"other\"}", FACTORIAL] {
        folder.write("bad.json", bad);
        let ran = folder.run(&["resume", "bad.json", "--json"]).expect(2).says("bad.json");
        assert_eq!(ran.json()["error"]["kind"], "snapshot");
    }
}

#[test]
fn the_source_is_not_overwritten_under_any_name() {
    let folder = Folder::with(&[("f.scm", FACTORIAL), ("sub/other", "")]);
    fs::hard_link(folder.path("f.scm"), folder.path("linked")).unwrap();
    let mut names = vec!["f.scm", "./f.scm", "sub/../f.scm", "linked"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("f.scm", folder.path("pointer")).unwrap();
        names.push("pointer");
    }
    for name in names {
        folder.run(&["f.scm", "--save", name]).expect(2).says("will not overwrite");
    }
    let mut redirected = folder.command(&["-", "--save", "f.scm"]);
    redirected.stdin(fs::File::open(folder.path("f.scm")).unwrap());
    support::Ran::of(redirected.spawn().unwrap()).expect(2).says("will not overwrite");
    assert_eq!(folder.read("f.scm"), FACTORIAL);
}

#[test]
fn a_loaded_file_and_the_source_of_a_snapshot_are_not_overwritten() {
    let folder = saved("f.scm", FACTORIAL, &[]);
    folder.run(&["resume", "s.json", "--save", "f.scm"]).expect(2).says("will not overwrite");
    folder.run(&["-e", "(load \"f\")", "--save", "f.scm"]).expect(2).says("will not overwrite");
    assert_eq!(folder.read("f.scm"), FACTORIAL);
}

#[test]
fn a_dialect_is_kept_in_snapshots_and_traces() {
    let program = "(DISPLAY 'A) (display (list (display 1) (display .5)))";
    let whole = "a.51(#!unspecific #!unspecific)";
    let folder = Folder::with(&[("loud.scm", program)]);
    let refused = folder.run(&["run", "loud.scm"]);
    assert!(refused.stderr.contains("--dialect mit"), "{refused:?}");

    let mut command = folder.command(&["run", "loud.scm"]);
    let ran = support::Ran::with_input(command.env("CINQ_DIALECT", "mit"), "");
    assert_eq!(ran.stdout.trim_end(), whole);

    folder.run(&["run", "loud.scm", "--dialect", "mit", "--max-steps", "1", "--save", "s.json"]);
    assert_eq!(folder.run(&["resume", "s.json"]).expect(0).stdout.trim_end(), whole);

    folder.run(&["trace", "loud.scm", "--dialect", "mit", "-o", "t.json"]).expect(0);
    let trace: serde_json::Value = serde_json::from_str(&folder.read("t.json")).unwrap();
    assert_eq!(trace["dialect"], "mit");
    assert_eq!(trace["variants"]["order"], "right-to-left");
}
