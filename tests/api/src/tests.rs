//! Small crates before and after a change, put through the real rustdoc.

use std::process::Command;

use crate::{breaks, items};

fn api(source: &str) -> Vec<items::Item> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("sample.rs"), source).unwrap();
    let rustdoc = Command::new("rustdoc")
        .args(["sample.rs", "-o", ".", "-Z", "unstable-options", "--output-format", "json"])
        .env("RUSTC_BOOTSTRAP", "1")
        .current_dir(&folder)
        .status();
    assert!(rustdoc.unwrap().success(), "{source}");
    items::read(folder.path().join("sample.json").to_str().unwrap()).unwrap()
}

#[test]
fn breaking_changes_are_found() {
    for (before, after) in [
        ("pub fn f() {} pub fn g() {}", "pub fn f() {}"),
        ("pub fn f(_: u8) {}", "pub fn f(_: u16) {}"),
        ("pub struct S(u8);", "pub struct S(std::rc::Rc<u8>);"),
        ("#[derive(Clone)] pub struct S;", "pub struct S;"),
        ("pub enum E { A }", "pub enum E { A, B }"),
        ("pub enum E { A }", "#[non_exhaustive] pub enum E { A }"),
        ("pub enum E { A { x: u8 } }", "pub enum E { A { x: u8, y: u8 } }"),
        ("pub struct S { pub x: u8 }", "pub struct S { pub x: u8, pub y: u8 }"),
        ("pub struct S { pub x: u8 }", "pub struct S { pub x: u8, y: u8 }"),
        ("pub trait T {}", "pub trait T { fn f(); }"),
    ] {
        assert!(!breaks::between(&api(before), &api(after)).is_empty(), "{before} to {after}");
    }
}

#[test]
fn additions_are_allowed() {
    for (before, after) in [
        ("pub fn f(a: u8) {}", "pub fn f(b: u8) {} pub fn g() {}"),
        ("pub struct S(std::rc::Rc<u8>);", "#[derive(Clone)] pub struct S(u8);"),
        ("#[non_exhaustive] pub enum E { A }", "#[non_exhaustive] pub enum E { A, B }"),
        ("pub enum E { A }", "pub enum E { A } impl E { pub fn f() {} }"),
        ("pub struct S { x: u8 }", "pub struct S { x: u8, pub y: u8 }"),
        ("pub trait T {}", "pub trait T { fn f() {} }"),
    ] {
        assert_eq!(breaks::between(&api(before), &api(after)), [""; 0], "{before} to {after}");
    }
}
