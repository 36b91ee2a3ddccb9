//! The worked results of `tests/vectors.json`, transition by transition.

mod support;

use cinq::{Machine, Program, Summary};
use serde_json::Value;

#[test]
fn every_vector_holds() {
    let text = std::fs::read_to_string(support::root().join("tests/vectors.json")).unwrap();
    let vectors: Vec<Value> = serde_json::from_str(&text).unwrap();
    assert_eq!(vectors.len(), 34);
    for vector in vectors {
        let text = vector["program"].as_str().unwrap();
        let flags: Vec<&str> = vector["options"]
            .as_array()
            .unwrap()
            .iter()
            .map(|flag| flag.as_str().unwrap())
            .collect();
        let mut stepped =
            Machine::new(&Program::new("vector", text, &support::options(&flags)).unwrap())
                .unwrap();
        let mut run = stepped.clone();

        let mut transitions = Vec::new();
        let status = stepped.observe(u64::MAX, |_, t| {
            transitions.push(format!("{} {} {}", t.label(), t.rule(), t.depth()))
        });
        if let Some(expected) = vector.get("label_rule_depth") {
            assert_eq!(&Value::from(transitions), expected, "{text} {flags:?}");
        }
        let run_status = run.run(u64::MAX);
        for (machine, status) in [(stepped, status), (run, run_status)] {
            let result =
                serde_json::to_value(Summary::new(&machine, &status, String::new())).unwrap();
            for field in ["status", "value", "steps", "max_depth", "pushes"] {
                assert_eq!(result[field], vector[field], "{field} of {text} {flags:?}");
            }
        }
    }
}

#[test]
fn the_manual_has_a_row_for_every_rule() {
    let page = std::fs::read_to_string(support::root().join("docs/machine.md")).unwrap();
    let first_cells: String = page.lines().filter_map(|row| row.split('|').nth(1)).collect();
    for rule in cinq_machine::Rule::all() {
        assert!(first_cells.contains(&format!("`{}`", rule.name())), "{}", rule.name());
    }
}
