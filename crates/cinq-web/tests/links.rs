//! Links that have been released open, new ones come back whole, and damaged ones get a message.

use std::path::Path;

use cinq_web::link::Link;
use cinq_web::project::{File, Project};
use serde_json::{Value, json};

fn fixtures() -> Vec<(String, Value)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures/links-v1");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: &Path| std::fs::read_to_string(path).unwrap().trim().to_owned();
    let links = paths.filter(|path| path.extension().unwrap() == "txt");
    let found: Vec<_> = links
        .map(|path| (read(&path), read(&path.with_extension("json")).parse().unwrap()))
        .collect();
    assert!(found.len() >= 5);
    found
}

/// Whether `whole` has every field of `part`, so that a field which is no longer read is noticed.
fn holds(whole: &Value, part: &Value) -> bool {
    match part {
        Value::Object(fields) => fields.iter().all(|(name, value)| holds(&whole[name], value)),
        _ => whole == part,
    }
}

fn link_to(text: String) -> Link {
    let files = vec![File { name: "a.scm".into(), text }];
    Link { project: Project { files, ..Project::default() }, watch: None }
}

fn refusal(fragment: &str) -> String {
    Link::open(fragment).unwrap_err().message().to_owned()
}

#[test]
fn released_links_open_whole_and_can_be_shared_again() {
    for (fragment, expected) in fixtures() {
        let link = Link::open(&fragment).unwrap();
        assert!(holds(&json!(link), &expected), "{fragment} gave {link:?}");
        assert_eq!(Link::open(&link.fragment().unwrap()).unwrap(), link);
    }
}

#[test]
fn a_link_that_is_cut_or_changed_never_opens_as_another_program() {
    for (fragment, _) in fixtures().iter().filter(|(fragment, _)| fragment.starts_with("v1=")) {
        let whole = Link::open(fragment).unwrap();
        for at in 0..fragment.len() {
            let changed = format!("{}Z{}", &fragment[..at], &fragment[at + 1..]);
            for damaged in [&fragment[..at], &changed] {
                match Link::open(damaged) {
                    Ok(link) => assert_eq!(link, whole, "{damaged}"),
                    Err(error) => assert!(error.message().contains("damaged"), "{error}"),
                }
            }
        }
    }
}

#[test]
fn each_refusal_names_its_cause() {
    assert!(refusal("v2=abc").contains("needs a newer playground"));
    assert!(refusal("code=%ff").contains("UTF-8"));
    assert!(refusal(&format!("code={}", "a".repeat(2 << 20))).contains("too large"));

    let mut link = link_to("1".into());
    link.project.main = 1;
    assert!(refusal(&link.fragment().unwrap()).contains("no file to run"));
    link.project.main = 0;
    link.project.settings.scope = Some("wide".into());
    assert!(refusal(&link.fragment().unwrap()).contains("`wide` is not a value of scope"));
}

#[test]
fn a_short_link_cannot_unpack_to_a_huge_program() {
    use base64::Engine;
    use std::io::Write;

    let huge = link_to(" ".repeat(2 << 20));
    assert!(huge.fragment().unwrap_err().message().contains("at most"));
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&serde_json::to_vec(&huge).unwrap()).unwrap();
    let packed = base64::prelude::BASE64_URL_SAFE_NO_PAD.encode(packer.finish().unwrap());
    assert!(refusal(&format!("v1={packed}")).contains("too large"));
}
