//! Version 1 of the format: its schema, and the files that every release must resume.
//! `CINQ_BLESS=1` rewrites the schema, makes missing fixtures and lists new library names.

mod support;

use std::collections::BTreeSet;
use std::fs;

use cinq::{Machine, Status};
use serde_json::Value as Json;
use support::Case;

fn blesses() -> bool {
    std::env::var_os("CINQ_BLESS").is_some()
}

fn schema() -> Json {
    cinq_machine::snapshot::schema().to_value()
}

/// Each fixture's program, and the snapshot that was once made of it.
fn fixtures() -> Vec<(Case, Vec<u8>)> {
    let with_snapshot = |case: Case| {
        let path = case.path.with_extension("json");
        if blesses() && !path.exists() {
            let text = String::from_utf8(cut(&case).snapshot()).unwrap();
            fs::write(&path, text.replace(&format!("{}/", support::root().display()), "")).unwrap();
        }
        (case, fs::read(&path).unwrap())
    };
    support::cases("tests/fixtures/snapshots-v1").into_iter().map(with_snapshot).collect()
}

/// The machine at the program's call of `pause-here`, or `;; cut: N` steps later.
fn cut(case: &Case) -> Machine {
    let mut machine = case.load().unwrap();
    machine.define_host_procedure("pause-here");
    let status = machine.run(u64::MAX);
    assert!(matches!(status, Status::Waiting(_)), "{}: {status:?}", case.name());
    if let [steps] = case.directives("cut")[..] {
        machine.answer("0").unwrap();
        machine.run(steps.parse().unwrap());
    }
    machine
}

#[test]
fn fixtures_resume_to_their_results() {
    for (case, bytes) in fixtures() {
        let mut machine = Machine::restore(&bytes).unwrap();
        case.equip(&mut machine);
        let (mut status, mut output) = support::finish(&mut machine);
        if let Status::Waiting(_) = status {
            machine.answer("0").unwrap();
            (status, output) = support::finish(&mut machine);
        }
        assert_eq!(output.lines().collect::<Vec<_>>(), case.expected_output(), "{}", case.name());
        match (&status, &case.directives("error")[..]) {
            (Status::Halted, []) => {}
            (Status::Failed(error), [words]) if error.message().contains(words) => {}
            _ => panic!("{}: {status:?}", case.name()),
        }
    }
}

/// Every key and every string in `json`.
fn words<'a>(json: &'a Json, found: &mut BTreeSet<&'a str>) {
    match json {
        Json::String(word) => _ = found.insert(word),
        Json::Array(items) => items.iter().for_each(|item| words(item, found)),
        Json::Object(fields) => fields.iter().for_each(|(key, field)| {
            found.insert(key);
            words(field, found);
        }),
        _ => {}
    }
}

#[test]
fn fixtures_hold_every_kind_of_entry() {
    let files: Vec<Json> =
        fixtures().iter().map(|(_, bytes)| serde_json::from_slice(bytes).unwrap()).collect();
    let (schema, mut used, mut missing) = (schema(), BTreeSet::new(), BTreeSet::new());
    files.iter().for_each(|file| words(file, &mut used));
    let kinds = "Object Kind FrameTag Word Tagged Variable Promise Role Stream Pending Style \
                 Equivalence CallBy Scope LambdaOrigin";
    for name in kinds.split_whitespace() {
        let definition = &schema["$defs"][name];
        let mut named = BTreeSet::new();
        for choice in definition["oneOf"].as_array().into_iter().flatten().chain([definition]) {
            ["required", "enum", "const"].iter().for_each(|key| words(&choice[key], &mut named));
        }
        assert!(named.len() > 1, "the schema names no kinds of {name}");
        missing.extend(named.difference(&used).copied());
    }
    assert_eq!(missing, BTreeSet::<&str>::new());
}

#[test]
fn the_published_schema_is_that_of_the_types() {
    let path = support::root().join("docs/schemas/snapshot-v1.json");
    if blesses() {
        fs::write(&path, format!("{:#}\n", schema())).unwrap();
    }
    let published: Json = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    assert!(published == schema(), "the schema has changed, and version 1 must stay readable");
}

#[test]
fn snapshots_obey_the_schema() {
    let validator = jsonschema::validator_for(&schema()).unwrap();
    for (case, old) in fixtures() {
        let mut machine = Machine::restore(&old).unwrap();
        machine.run(25);
        for bytes in [old, machine.snapshot()] {
            let mut json: Json = serde_json::from_slice(&bytes).unwrap();
            validator.validate(&json).unwrap_or_else(|error| panic!("{}: {error}", case.name()));
            json["code"]["0"]["kind"] = "goto".into();
            assert!(!validator.is_valid(&json));
        }
    }
}

#[test]
fn the_library_has_lost_no_name() {
    let path = support::root().join("tests/fixtures/library-names-v1.txt");
    let listed = fs::read_to_string(&path).unwrap();
    if blesses() {
        let mut all: BTreeSet<&str> = cinq_machine::library::names().collect();
        all.extend(listed.lines());
        fs::write(path, Vec::from_iter(all).join("\n") + "\n").unwrap();
    }
    assert!(listed.lines().any(|name| name == "car"));
    let is_lost = |name: &&str| cinq_machine::library::defining_name(name).is_none();
    assert_eq!(listed.lines().filter(is_lost).collect::<Vec<_>>(), Vec::<&str>::new());
}

#[test]
fn the_example_in_the_manual_is_real() {
    let page = fs::read_to_string(support::root().join("docs/snapshot-format.md")).unwrap();
    let example = page.split("```json\n").nth(1).unwrap().split("```").next().unwrap();
    let program = cinq::Program::new("double.mini", "(let x 21 (+ x x))", &cinq::Options::new());
    let mut machine = Machine::new(&program.unwrap()).unwrap();
    machine.set_print_values(true);
    machine.run(6);
    assert_eq!(String::from_utf8(machine.snapshot()).unwrap(), example);
}
