//! The test programs and the examples, through every transform.

use cinq::{ErrorKind, Language, Machine, Program, Transform};

use crate::support::{self, Case};
use crate::{ALL, Run, transformed};

/// The programs whose results a transform is documented to change, and the reason.
const EXCEPTIONS: &[(&str, &[Transform], &str)] = &[
    ("5-06-libraries.scm", &ALL, "it asks `environment` for a library of its own"),
    ("htdp-printing.rkt", &[Transform::Cps], "it prints the parameters of a procedure"),
    ("racket-control.scm", &[Transform::Alpha], "it asks for the name of a procedure"),
];

fn run(case: &Case, program: &Program) -> Option<Run> {
    let mut machine = Machine::new(program).ok()?;
    machine.set_print_values(true);
    machine.set_seed(1);
    case.directives("input").iter().for_each(|line| machine.give_input(&format!("{line}\n")));
    case.equip(&mut machine);
    Some(Run::of(machine))
}

fn check(transform: Transform) -> usize {
    let (mut compared, mut wrong) = (0, Vec::new());
    for case in support::short_cases() {
        let flags = case.directives("options").join(" ");
        let options = support::options(&flags.split_whitespace().collect::<Vec<_>>());
        let Ok(program) = Program::from_file(&case.path, &options) else { continue };
        let _lock = case.lock_files();
        let (name, path) = (case.name(), case.path.to_str().unwrap());
        let result = match transformed(&program, path, &options, transform) {
            Ok(Some((_, result))) => result,
            Ok(None) => continue,
            Err(error) => {
                let is_expected = !case.directives("error").is_empty()
                    || (error.kind() == ErrorKind::Usage && !flags.is_empty())
                    || error.message().contains("cannot be converted to CPS");
                wrong.extend((!is_expected).then(|| format!("{name}: {error}")));
                continue;
            }
        };
        let (before, after) = (run(&case, &program).unwrap(), run(&case, &result));
        let keeps_steps = transform != Transform::Cps && program.language() != Language::Scheme;
        let is_same = after.as_ref().is_some_and(|after| {
            before.result() == after.result() && (!keeps_steps || before.steps == after.steps)
        });
        let is_exception = |(file, transforms, _): &(&str, &[Transform], &str)| {
            name.ends_with(file) && transforms.contains(&transform)
        };
        if is_same == EXCEPTIONS.iter().any(is_exception) {
            wrong.push(format!("{name}:\n  {before:?}\n  {after:?}"));
        }
        compared += 1;
    }
    assert!(wrong.is_empty(), "{transform:?}:\n{}", wrong.join("\n"));
    compared
}

#[test]
fn expansion_keeps_results() {
    assert!(check(ALL[0]) > 200);
}

#[test]
fn renaming_keeps_results() {
    assert!(check(ALL[1]) > 200);
}

#[test]
fn nameless_programs_keep_results_and_steps() {
    assert!(check(ALL[2]) > 60);
}

#[test]
fn cps_keeps_results() {
    assert!(check(ALL[3]) > 70);
}
