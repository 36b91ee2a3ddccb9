//! The plan that `docs/architecture.md` shows is the one that its program gets. `CINQ_BLESS=1`
//! rewrites it.

use std::fs;

use cinq_machine::traps::Traps;

use super::compare::{advance, machines};

/// The text of the first block in `page` that opens with `fence`.
fn block<'a>(page: &'a str, fence: &str) -> &'a str {
    page.split_once(fence).unwrap().1.split_once("```").unwrap().0
}

#[test]
fn the_plan_in_the_manual_is_real() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/architecture.md");
    let page = fs::read_to_string(path).unwrap();
    let section = page.split_once("### A plan\n").unwrap().1;
    let (mut machine, _) = machines(block(section, "```scheme\n"), false);
    assert_eq!(advance(&mut machine, 1_000_000, &Traps::default()), "halted");
    let (plans, shown) = (machine.list_plans(), block(section, "```text\n"));
    if std::env::var_os("CINQ_BLESS").is_some() {
        fs::write(path, page.replace(section, &section.replacen(shown, &plans, 1))).unwrap();
    } else {
        assert_eq!(plans, shown);
    }
    assert!(machine.fused_steps() > machine.counts.steps / 10 * 9);
}
