//! What the binary carries for someone who has nothing else: help, a manual and examples.

mod support;

use std::fs;

use support::{Folder, cinq, repository};

fn commands() -> Vec<String> {
    let help = cinq(&["--help"]).expect(0).stdout;
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|l| !l.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let names: Vec<_> = names.filter(|name| !["", "help"].contains(name)).map(Into::into).collect();
    assert!(names.contains(&"resume".into()), "{help}");
    names
}

#[test]
fn every_command_has_examples_a_section_of_the_manual_and_completions() {
    let manual = cinq(&["manual"]).expect(0).stdout;
    let scripts =
        ["bash", "zsh", "fish"].map(|shell| cinq(&["completions", shell]).expect(0).stdout);
    for command in commands() {
        let help = cinq(&[&command, "--help"]).expect(0).stdout;
        let examples = help.split("Examples:").nth(1).expect(&help);
        assert!(examples.contains(&format!("cinq {command}")), "{help}");
        assert!(manual.contains(&format!(".SH \"CINQ {}\"", command.to_uppercase())));
        assert!(scripts.iter().all(|script| script.contains(&command)));
    }
}

#[test]
fn the_version_is_the_crates() {
    assert_eq!(cinq(&["--version"]).stdout, concat!("cinq ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn the_built_in_examples_are_those_of_the_repository_and_run_in_an_empty_folder() {
    let list = cinq(&["example"]).expect(0).stdout;
    assert!(list.starts_with("homework.scm "));
    for name in list.lines().map(|line| line.split(' ').next().unwrap()) {
        let text = cinq(&["example", name]).expect(0).stdout;
        let original = fs::read_to_string(repository("examples").join(name)).unwrap();
        assert!(text == original, "copy examples/{name} to cinq-session/src/examples/programs/");
        Folder::with(&[(name, &text)]).run(&[name]).expect(0);
    }
    assert_eq!(cinq(&["example", "gcd"]).stdout, cinq(&["example", "gcd.scm"]).stdout);
    cinq(&["example", "absent"]).expect(2).says("factorial.scm");
}

#[test]
fn every_crate_carries_the_licences() {
    for folder in fs::read_dir(repository("crates")).unwrap().map(|entry| entry.unwrap().path()) {
        for name in ["LICENSE-MIT", "LICENSE-APACHE"] {
            let copy = fs::read(folder.join(name)).unwrap();
            assert!(copy == fs::read(repository(name)).unwrap(), "{name} in {folder:?}");
        }
    }
}
