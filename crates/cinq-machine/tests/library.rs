//! The library as a whole: its names, and the links between its definitions.

use std::collections::BTreeSet;

use cinq_machine::value::Value;
use cinq_machine::variants::Variants;
use cinq_machine::{Machine, library};
use cinq_syntax::core::Namespace;
use cinq_syntax::dialect::Prelude;
use cinq_syntax::expander::{check_macros, is_keyword, standard_libraries};
use cinq_syntax::language::{Dialect, Language};

fn machine() -> Machine {
    Machine::new(Language::Scheme(Dialect::PLAIN), Variants::default(), false)
}

fn keywords() -> BTreeSet<String> {
    let keywords = machine().program.expander.keywords(Namespace::PROGRAM);
    keywords.iter().map(|keyword| keyword.to_string()).collect()
}

#[test]
fn every_name_is_defined_once() {
    let mut seen = keywords();
    let repeated: Vec<&str> = library::names().filter(|&name| !seen.insert(name.into())).collect();
    assert_eq!(repeated, [""; 0]);
}

#[test]
fn every_definition_mentions_only_names_that_exist() {
    let mut machine = machine();
    for name in library::names() {
        assert_ne!(machine.library_value(name), Value::Unassigned, "{name}");
    }
    let unbound = machine.globals.iter().filter(|(_, slot)| slot.value == Value::Unassigned);
    let unbound: Vec<&str> = unbound.map(|(_, slot)| &*slot.global.name).collect();
    assert_eq!(unbound, [""; 0]);
}

#[test]
fn every_standard_name_exists() {
    let keywords = keywords();
    let names: Vec<&str> = standard_libraries().into_iter().flat_map(|(_, names)| names).collect();
    assert!(names.contains(&"call/cc"));
    let exists = |name: &&str| library::defining_name(name).is_some() || keywords.contains(*name);
    let missing: Vec<&str> = names.into_iter().filter(|name| !exists(name)).collect();
    assert_eq!(missing, [""; 0]);
}

#[test]
fn every_documented_name_exists() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/scheme-library.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    let section = manual.split("\n## ").find(|section| section.starts_with("Names")).unwrap();
    let cells = section.lines().filter_map(|row| row.split('|').nth(2));
    let code = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2));
    let names: Vec<&str> = code.flat_map(str::split_whitespace).collect();
    assert!(names.contains(&"stream-car"));
    let missing = names.into_iter().filter(|name| library::defining_name(name).is_none());
    assert_eq!(missing.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn every_prelude_is_whole() {
    check_macros().unwrap();
    for dialect in Dialect::all() {
        assert_eq!(dialect.preludes().count(), dialect.preludes.len(), "{dialect:?}");
    }
    let dangling = Prelude::all()
        .flat_map(Prelude::offered)
        .filter(|name| !is_keyword(name) && library::defining_name(name).is_none());
    assert_eq!(dangling.collect::<Vec<_>>(), [""; 0]);
}
