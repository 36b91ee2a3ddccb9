//! Runs every program in `tests/programs` and `examples` against the results in its comments.
//! `CINQ_ONLY=text` picks the programs whose paths contain the text.

mod support;

use cinq::{Error, Status};
use support::Case;

#[test]
fn programs_give_their_results() {
    check_all(|_| true, false);
}

#[test]
fn programs_give_their_results_with_a_collection_at_every_allocation() {
    check_all(|case| !case.is_long(), true);
}

fn check_all(wanted: impl Fn(&Case) -> bool, collect_always: bool) {
    let only = std::env::var("CINQ_ONLY").unwrap_or_default();
    let all = support::cases("tests/programs").into_iter().chain(support::cases("examples"));
    let cases: Vec<Case> = all.filter(|case| case.name().contains(&only)).collect();
    assert!(!cases.is_empty(), "no program matches {only}");
    let mut failures = Vec::new();
    for case in cases.iter().filter(|case| wanted(case)) {
        let _files = case.lock_files();
        if let Err(why) = support::on_small_stack(|| check(case, collect_always)) {
            failures.push(format!("{}: {why}", case.name()));
        }
    }
    assert!(
        failures.is_empty(),
        "{} programs failed:\n\n{}",
        failures.len(),
        failures.join("\n\n")
    );
}

fn check(case: &Case, collect_always: bool) -> Result<(), String> {
    let mut machine = match case.load() {
        Ok(machine) => machine,
        Err(error) => return check_error(case, Some(&error)),
    };
    if collect_always {
        machine.collect_always();
        machine.set_keep_whole_environments(false);
    }
    machine.set_max_steps(Some(2_000_000_000));
    let (status, output) = support::finish(&mut machine);
    let error = match &status {
        Status::Halted => None,
        Status::Failed(error) | Status::Limit(error) => Some(error),
        other => return Err(format!("stopped with {other:?}")),
    };
    let faults: Vec<String> = [check_output(case, &output), check_error(case, error)]
        .into_iter()
        .filter_map(Result::err)
        .collect();
    if !faults.is_empty() {
        return Err(faults.join("\n"));
    }
    for (key, count) in [
        ("steps", machine.steps()),
        ("max-depth", machine.max_depth() as u64),
        ("pushes", machine.pushes()),
    ] {
        if let Some(expected) =
            case.directives(key).iter().find(|expected| **expected != count.to_string())
        {
            return Err(format!("expected {key} {expected}, but got {count}"));
        }
    }
    Ok(())
}

fn check_output(case: &Case, output: &str) -> Result<(), String> {
    let (expected, got): (_, Vec<&str>) =
        (case.expected_output(), output.lines().map(str::trim_end).collect());
    let lines = (0..expected.len().max(got.len())).map(|line| (expected.get(line), got.get(line)));
    let wrong = lines.filter(|(expected, got)| expected != got).take(4);
    let shown: Vec<String> = wrong
        .map(|(expected, got)| format!("\n  expected {expected:.300?}\n   but got {got:.300?}"))
        .collect();
    if shown.is_empty() { Ok(()) } else { Err(shown.concat()) }
}

fn check_error(case: &Case, error: Option<&Error>) -> Result<(), String> {
    let (words, places) = (case.directives("error"), case.directives("at"));
    let Some(error) = error else {
        return if words.is_empty() && places.is_empty() {
            Ok(())
        } else {
            Err("expected an error".into())
        };
    };
    let report = error.report(false);
    let place = error.location().map(|at| format!("{}:{}", at.line(), at.column()));
    let is_expected = !(words.is_empty() && places.is_empty())
        && words.iter().all(|word| report.contains(word))
        && places.iter().all(|expected| place.as_deref() == Some(expected));
    if is_expected {
        Ok(())
    } else {
        Err(format!("expected the error {words:?} at {places:?}, but got\n{report}"))
    }
}
