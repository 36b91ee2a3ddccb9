//! Snapshots that were edited, cut short or never were snapshots.

mod support;

use std::io::Write;

use cinq::{ErrorKind, Machine, Status};
use flate2::write::GzEncoder;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value as Json, json};

fn fixture(name: &str) -> String {
    let folder = support::root().join("tests/fixtures/snapshots-v1");
    std::fs::read_to_string(folder.join(name).with_extension("json")).unwrap()
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    let error = Machine::restore(bytes.as_ref()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Snapshot);
    assert!(error.message().len() < 1_000 && !error.message().contains(char::is_control));
    error.message().to_owned()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn what_an_editor_saves_is_the_same_state() {
    let text = fixture("values");
    let sorted: Json = serde_json::from_str(&text).unwrap();
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let edits: [Vec<u8>; 9] = [
        format!("\u{feff}{text}").into(),
        utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        (text.replace('\n', "\r\n") + "\x1a").into(),
        text.replace('\n', "\r").into(),
        text.replace("\n  ", "\n\u{a0}\t").into(),
        sorted.to_string().into(),
        format!("{sorted:#}").into(),
        gzip(format!("\u{feff}{sorted:#}").as_bytes()),
    ];
    let expected = Machine::restore(text.as_bytes()).unwrap().snapshot();
    for (index, edited) in edits.iter().enumerate() {
        assert!(Machine::is_snapshot(edited), "edit {index}");
        assert!(Machine::restore(edited).unwrap().snapshot() == expected, "edit {index}");
    }
}

#[test]
fn every_truncation_is_called_one() {
    let text = fixture("handler");
    for whole in [text.trim_end().as_bytes(), &gzip(text.as_bytes())] {
        for length in 2..whole.len() {
            let message = refusal(&whole[..length]);
            assert!(message.contains("truncated"), "at {length}: {message}");
        }
    }
}

#[test]
fn foreign_files_are_named() {
    let text = fixture("handler");
    let mut flipped = gzip(text.as_bytes());
    *flipped.last_mut().unwrap() ^= 1;
    let files: [(Vec<u8>, &str); 13] = [
        ("".into(), "empty"),
        ("(define x 1)".into(), "not a snapshot"),
        (vec![0, 159, 146, 150, 255], "not a snapshot"),
        ("[".repeat(100_000).into(), "not a snapshot"),
        (r#"{"name": "cinq"}"#.into(), "not a snapshot"),
        ("{\"format\": \"cinq-trace\", \"version\": 1}\n{\"step\": 1}\n".into(), "a trace"),
        (r#"{"heap": [], "version": 2, "format": "cinq-snapshot"}"#.into(), "newer release"),
        (text.replace("\"version\": 1", "\"version\": 2").into(), "version 2"),
        (text.replace("try-ctx", &"\\u001b".repeat(9_999)).into(), "at line"),
        (text.replace("\"1\": {\"tag\"", "\"0\": {\"tag\"").into(), "two entries numbered 0"),
        (text.replace("[\"n\"]", &("[".repeat(999) + &"]".repeat(999))).into(), "recursion limit"),
        (flipped, "compressed data is damaged"),
        (gzip(&vec![b' '; 20 << 20]), "100 times its size"),
    ];
    for (bytes, words) in files {
        let message = support::on_small_stack(|| refusal(&bytes));
        assert!(message.contains(words), "expected {words}, but got {message}");
    }
}

/// The JSON pointer of everything in `json`, which is at `path`.
fn pointers(json: &Json, path: String, found: &mut Vec<String>) {
    match json {
        Json::Array(items) => {
            items
                .iter()
                .enumerate()
                .for_each(|(at, item)| pointers(item, format!("{path}/{at}"), found));
        }
        Json::Object(fields) => fields.iter().for_each(|(key, field)| {
            pointers(field, format!("{path}/{}", key.replace('~', "~0").replace('/', "~1")), found);
        }),
        _ => {}
    }
    found.push(path);
}

/// A fixture with `new` in the first place whose pointer ends in `place`.
fn edited(name: &str, place: &str, new: Json) -> String {
    let (mut json, mut all) = (serde_json::from_str::<Json>(&fixture(name)).unwrap(), Vec::new());
    pointers(&json, String::new(), &mut all);
    let pointer = all.iter().find(|pointer| pointer.ends_with(place));
    *json.pointer_mut(pointer.unwrap_or_else(|| panic!("{name} has no {place}"))).unwrap() = new;
    json.to_string()
}

#[test]
fn an_impossible_state_is_refused_with_its_entry() {
    let edits = [
        ("handler", "/registers/val", json!({"object": 9999}), "`objects` has no entry 9999"),
        ("handler", "/registers/val", json!("unassigned"), "only a variable of a `letrec`"),
        ("handler", "/registers/val", json!({"library": "frob"}), "the library has no `frob`"),
        ("handler", "/registers/val", json!({"namespace": 7}), "no such namespace"),
        ("handler", "/registers/val", json!({"number": "#e1e999999"}), "is not a number"),
        ("handler", "/registers/label", json!("INTERP"), "not the ones that the label reads"),
        ("handler", "/counts/steps", json!(u64::MAX), "greater than any run"),
        ("handler", "/frames/1/below", json!(1), "entry 1 of `frames`: the frame below"),
        ("handler", "/frames/0/tag", json!("case-ctx"), "no `case-ctx` waits"),
        ("handler", "/held", json!([1, 2, 3]), "too many or too few values"),
        ("handler", "/environments/1/parent", json!(1), "must be an earlier entry"),
        ("handler", "/environments/1/parent", json!(null), "not that of the expression's scope"),
        ("handler", "/environments/0/slots", json!([]), "a slot for each binder"),
        ("handler", "/environments/0/slots/0", json!(5), "has lost a procedure"),
        ("handler", "/environments/0/slots/0", json!("unassigned"), "only a variable of a"),
        ("handler", "/closure/lambda", json!(0), "must be a `lambda`"),
        ("handler", "/code/0/parts/1", json!(0), "used twice"),
        ("handler", "/code/0/span/2", json!(99999), "entry 0 of `code`: its span"),
        ("handler", "/local/depth", json!(40), "outside its scope"),
        ("handler", "/local/name", json!("other"), "another variable's"),
        ("values", "/record/fields", json!([]), "the fields of its type"),
        ("values", "/role/accessor", json!(9), "no such field"),
        ("values", "/bytevector", json!("abc"), "hexadecimal"),
        ("structs", "/mutable_pair", json!([1]), "invalid length 1"),
        ("values", "/forwarded", json!(1), "forwarded to something else"),
        ("values", "/random", json!("00"), "16 hexadecimal digits"),
        ("by-need", "/variants/call_by", json!("value"), "passes no such operand"),
        ("by-reference", "/slot_operand/slot", json!(9), "no such slot"),
    ];
    for (name, place, new, words) in edits {
        let message = refusal(edited(name, place, new));
        assert!(message.contains(words), "{place}: expected {words}, but got {message}");
    }
}

#[test]
fn objects_that_would_lead_in_a_circle_are_refused() {
    for (name, kind, words) in
        [("values", "promise", "in a circle"), ("by-need", "forced_operand", "an operand stands")]
    {
        let mut json: Json = serde_json::from_str(&fixture(name)).unwrap();
        let mut objects = json["objects"].as_object_mut().unwrap().iter_mut();
        let (id, object) = objects.find(|(_, object)| object.get(kind).is_some()).unwrap();
        let itself = json!({"object": id.parse::<u32>().unwrap()});
        object[kind] = if kind == "promise" { json!({"forwarded": itself}) } else { itself };
        assert!(refusal(json.to_string()).contains(words));
    }
}

#[test]
fn a_machine_saved_between_forms_starts_the_next() {
    let text = edited("handler", "/registers", json!({"label": "NEXT_FORM", "val": 0}));
    let (status, output) = support::finish(&mut Machine::restore(text.as_bytes()).unwrap());
    assert!(matches!(status, Status::Halted));
    assert_eq!(output, "\"next form\"\n");
}

/// Changes one part of `json`: to a near number, to another part with its key, or to nothing.
fn mutate(json: &mut Json, all: &[String], rng: &mut TestRng) {
    let pointer = &all[rng.random_range(0..all.len() - 1)];
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    let table = |pointer: &str| pointer.split('/').nth(1).map(str::to_owned);
    let is_alike = |other: &&String| match key.parse::<u32>() {
        Ok(_) => {
            table(other) == table(pointer)
                && other.matches('/').count() == pointer.matches('/').count()
        }
        Err(_) => other.rsplit('/').next() == Some(key),
    };
    let alike: Vec<&String> = all.iter().filter(is_alike).collect();
    let other = json.pointer(alike[rng.random_range(0..alike.len())]).cloned().unwrap_or_default();
    let Some(part) = json.pointer_mut(pointer) else { return };
    match (rng.random_range(0..8), part.as_i64()) {
        (0, _) => match json.pointer_mut(parent).unwrap() {
            Json::Array(items) => _ = items.pop(),
            fields => _ = fields.as_object_mut().unwrap().remove(key),
        },
        (1, Some(_)) => *part = json!([0, u32::MAX.into(), i64::MAX][rng.random_range(0..3)]),
        (2..5, Some(n)) => *part = json!(n.saturating_add(rng.random_range(-3..=3))),
        _ => *part = other,
    }
}

/// Runs the machine, and looks at it in every way that follows references.
fn exercise(mut machine: Machine) {
    machine.set_max_memory(64 << 20);
    machine.end_input();
    for fuel in [1, 10, 3_000] {
        let frames = machine.frames().take(100).inspect(|frame| _ = frame.waiting());
        let envs = frames.filter_map(|frame| frame.env()).chain(machine.env());
        for env in envs.chain([machine.globals()]) {
            env.bindings().iter().for_each(|(_, value)| _ = value.abbreviated(80));
        }
        match machine.run(fuel) {
            Status::Waiting(_) => machine.answer("0").unwrap(),
            Status::Failed(error) | Status::Limit(error) => _ = error.report(false),
            _ => {}
        }
    }
    Machine::restore(&machine.snapshot()).unwrap();
}

#[test]
fn a_random_edit_is_refused_or_runs() {
    let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let rounds = std::env::var("PROPTEST_CASES").map_or(200, |cases| cases.parse().unwrap());
    let (mut refused, mut ran) = (0, 0);
    for case in support::cases("tests/fixtures/snapshots-v1") {
        let name = case.path.file_stem().unwrap().to_str().unwrap();
        let (original, mut all) =
            (serde_json::from_str::<Json>(&fixture(name)).unwrap(), Vec::new());
        pointers(&original, String::new(), &mut all);
        // Spans are most of the numbers, and the least interesting.
        all.retain(|pointer| !pointer.contains("/span/") || rng.random_ratio(1, 10));
        for round in 0..rounds {
            let mut json = original.clone();
            (0..=round % 2).for_each(|_| mutate(&mut json, &all, &mut rng));
            let text = json.to_string();
            match std::panic::catch_unwind(|| Machine::restore(text.as_bytes()).map(exercise)) {
                Ok(Ok(())) => ran += 1,
                Ok(Err(_)) => refused += 1,
                Err(_) => panic!("round {round} of {name} panicked on\n{text}"),
            }
        }
    }
    assert!(refused > rounds && ran > rounds, "{refused} refused and {ran} ran");
}
