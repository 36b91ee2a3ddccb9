//! A run that is cut, saved and restored is the same run.

mod support;

use cinq::{Capability, ErrorKind, Language, Machine, Options, Program, Status, Summary};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use support::Case;

/// Runs are compared up to this step.
const LAST_STEP: u64 = 30_000;

/// A program that names one of these reads a clock, and so differs from run to run.
const CLOCKS: &[&str] = &[
    "current-jiffy",
    "current-second",
    "current-time",
    "milliseconds",
    "runtime",
    "real-time",
    "with-timings",
];

fn repeatable_cases() -> Vec<Case> {
    let mut cases = support::short_cases();
    let fixtures = support::cases("tests/fixtures/snapshots-v1").into_iter();
    cases.extend(fixtures.filter(|case| !case.text.contains("open-output-file")));
    // Where the memory limit stops a run depends on when the collector ran.
    cases.retain(|case| {
        !CLOCKS.iter().chain(&["--max-memory"]).any(|word| case.text.contains(word))
    });
    cases
}

#[derive(Clone, Copy, PartialEq)]
enum Manner {
    Uncut,
    /// Goes on from each snapshot in a new machine.
    Cut,
    /// Also makes plain steps, and collects at every allocation.
    CutAndStepped,
}

/// Runs up to `step`, adding to `output`.
fn advance(machine: &mut Machine, step: u64, manner: Manner, output: &mut String) -> Status {
    loop {
        let fuel = step - machine.steps();
        let status = if manner == Manner::CutAndStepped {
            machine.collect_always();
            machine.observe(fuel, |_, _| {})
        } else {
            machine.run(fuel)
        };
        output.extend(machine.take_output().iter().map(|piece| piece.text()));
        match status {
            Status::Waiting(_) => machine.answer("0").unwrap(),
            Status::Paused if machine.steps() < step => {}
            _ => return status,
        }
    }
}

/// The snapshot at each of `steps`, and then the result.
fn history(case: &Case, steps: &[u64], manner: Manner) -> Result<Vec<String>, String> {
    let (mut machine, mut output, mut seen) = (case.load().unwrap(), String::new(), Vec::new());
    machine.define_host_procedure("pause-here");
    let text = |machine: &Machine| String::from_utf8(machine.snapshot()).unwrap();
    for &step in steps {
        advance(&mut machine, step, manner, &mut output);
        let saved = text(&machine);
        if manner != Manner::Uncut {
            machine = Machine::restore(saved.as_bytes()).map_err(|e| format!("at {step}: {e}"))?;
            case.equip(&mut machine);
            same(&saved, &text(&machine)).map_err(|why| format!("saved again at {step}: {why}"))?;
        }
        seen.push(saved);
    }
    let status = advance(&mut machine, LAST_STEP, manner, &mut output);
    seen.push(serde_json::to_string_pretty(&Summary::new(&machine, &status, output)).unwrap());
    Ok(seen)
}

fn same(expected: &str, got: &str) -> Result<(), String> {
    if expected == got {
        return Ok(());
    }
    let (a, b) = expected.lines().zip(got.lines()).find(|(a, b)| a != b).unwrap_or_default();
    Err(format!("\nexpected {a:.300}\n but got {b:.300}"))
}

/// Cuts each program at its end and at `cuts` random steps.
fn check_cuts(cases: &[Case], cuts: usize, manner: Manner) {
    let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut failures = Vec::new();
    for case in cases {
        let _files = case.lock_files();
        // A program that does not read has no state.
        let Ok(mut whole) = case.load() else { continue };
        whole.define_host_procedure("pause-here");
        advance(&mut whole, LAST_STEP, Manner::Uncut, &mut String::new());
        let mut steps: Vec<u64> = (0..cuts).map(|_| rng.random_range(0..=whole.steps())).collect();
        steps.push(whole.steps());
        steps.sort_unstable();
        let uncut = history(case, &steps, Manner::Uncut).unwrap();
        let compare = |cut: Vec<String>| uncut.iter().zip(&cut).try_for_each(|(a, b)| same(a, b));
        if let Err(why) = history(case, &steps, manner).and_then(compare) {
            let options = case.directives("options");
            failures.push(format!("{} {options:?} cut at {steps:?}: {why}", case.name()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn a_cut_run_saves_the_same_bytes_and_gives_the_same_result() {
    support::on_small_stack(|| check_cuts(&repeatable_cases(), 4, Manner::Cut));
}

#[test]
fn neither_the_collector_nor_the_runner_leaves_a_mark() {
    check_cuts(&repeatable_cases(), 1, Manner::CutAndStepped);
}

#[test]
fn every_variant_resumes() {
    let variants = [
        "--scope dynamic",
        "--call-by reference",
        "--call-by name",
        "--call-by need",
        "--no-tail-calls",
        "--order right-to-left",
        "--order right-to-left --call-by name",
        "--scope dynamic --call-by need --no-tail-calls",
        "--call-by reference --no-tail-calls",
    ];
    let mut cases = repeatable_cases();
    cases.retain(|case| case.directives("options").is_empty());
    for (case, flags) in cases.iter_mut().zip(variants.iter().cycle()) {
        case.text = format!(";; options: {flags}\n{}", case.text);
    }
    check_cuts(&cases, 3, Manner::CutAndStepped);
}

fn mini(text: &str) -> Machine {
    let options = Options::new().language(Language::Mini);
    Machine::new(&Program::new("test.mini", text, &options).unwrap()).unwrap()
}

fn result(mut machine: Machine) -> String {
    let (status, _) = support::finish(&mut machine);
    assert!(matches!(status, Status::Halted), "{status:?}");
    machine.val().unwrap().to_string()
}

const FACTORIAL: &str = "(letrec fact (lambda n (if (= n 0) 1 (* n (fact (- n 1))))) (fact 10))";

#[test]
fn a_small_program_has_a_small_snapshot_at_every_step() {
    let scheme = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1))))) (fact 10)";
    for (mut machine, most) in [(mini(FACTORIAL), 10_000), (Machine::load(scheme).unwrap(), 50_000)]
    {
        while machine.step().is_ok() {
            let bytes = machine.snapshot();
            assert!(bytes.len() < most, "{} bytes", bytes.len());
            assert!(bytes.starts_with(b"{\n  \"format\": \"cinq-snapshot\",\n  \"version\": 1,\n"));
            assert_eq!(result(Machine::restore(&bytes).unwrap()), "3628800");
        }
    }
}

#[test]
fn a_million_frames_resume_on_a_small_stack() {
    support::on_small_stack(|| {
        let mut machine =
            mini("(letrec f (lambda n (if (= n 0) 0 (+ 1 (f (- n 1))))) (f 1000000))");
        machine.set_max_depth(1_000_000);
        assert!(matches!(machine.run(u64::MAX), Status::Limit(_)));
        let resumed = Machine::restore(&machine.snapshot()).unwrap();
        assert_eq!(resumed.depth(), 1_000_000);
        assert_eq!(result(resumed), "1000000");
    });
}

#[test]
fn size_is_linear_however_much_is_shared() {
    let size = |n: usize| {
        let mut machine = Machine::load(&format!(
            "(define name (string->symbol (make-string {n} #\\x)))
             (define kept '())
             (define (dive n nested)
               (set! kept (cons name (cons (call/cc (lambda (k) k)) kept)))
               (if (= n 0) nested (car (list (dive (- n 1) (vector nested nested))))))
             (define tree (dive {n} 0))"
        ))
        .unwrap();
        assert!(matches!(machine.run(u64::MAX), Status::Halted));
        let bytes =
            support::on_small_stack(|| Machine::restore(&machine.snapshot()).unwrap().snapshot());
        assert!(bytes == machine.snapshot());
        bytes.len()
    };
    assert!(size(10_000) < 11 * size(1_000));
}

#[test]
fn a_waiting_machine_asks_again_and_keeps_its_unread_input() {
    let mut machine = Machine::load("(list (read) (price 'tea) (read))").unwrap();
    machine.define_host_procedure("price");
    machine.give_input("first second ");
    assert!(matches!(machine.run(1_000), Status::Waiting(_)));
    let mut resumed = Machine::restore(&machine.snapshot()).unwrap();
    assert!(matches!(resumed.run(1_000), Status::Waiting(call) if call.arguments() == ["tea"]));
    resumed.answer("3").unwrap();
    assert_eq!(result(resumed), "(first 3 second)");
}

#[test]
fn awkward_states_resume_from_every_step() {
    let programs = [
        // Values that only `eval` can put in code and in macros.
        "(define cell (list 1)) (define f (eval `(lambda () (,eq? ',cell (,values ',cell))))) (f)",
        "(eval `(define-syntax head (syntax-rules () ((_ e) (,car e))))) (head '(1))",
        "(eval (read (open-input-string \"   ((lambda (x) (+ x 1)) 2)\")))",
        "(define-syntax odd (syntax-rules () ((_) '(|a b| +nan.0 #\\x0 \"\\x7f;\" #u8(1) || . #(1.0))))) (odd)",
        // A literal of the library's, kept while its procedure is not running.
        "(define (message) (guard (e (#t (error-object-message e))) (amb)))
         (define first (message)) (eq? first (message))",
        // A name that only dead code has mentioned, and then is defined.
        "(length '(1)) (define (size x) (length x)) (define (length x) 'mine) (size 1)",
        // Keys that have become equal.
        "(define t (make-equal-hash-table)) (define k (list 1))
         (hash-table-set! t k 'a) (hash-table-set! t (list 2) 'b) (set-car! k 2) (hash-table-count t)",
        "(define z (make-rectangular (/ 0. 0.) -0.)) (list (eqv? (real-part z) (- (/ 0. 0.))) z)",
        "(dynamic-wind list (lambda () (exit 3)) (lambda () (display 'left)))",
    ];
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    for text in programs {
        let case = Case { path: folder.path().join("awkward.scm"), text: text.into() };
        std::fs::write(&case.path, text).unwrap();
        let mut whole = case.load().unwrap();
        advance(&mut whole, LAST_STEP, Manner::Uncut, &mut String::new());
        let steps: Vec<u64> = (0..=whole.steps()).collect();
        let [uncut, cut] = [Manner::Uncut, Manner::Cut].map(|manner| {
            history(&case, &steps, manner).unwrap_or_else(|why| panic!("{text}: {why}")).concat()
        });
        same(&uncut, &cut).unwrap_or_else(|why| panic!("{text}: {why}"));
    }
}

#[test]
fn a_snapshot_grants_nothing() {
    let mut machine = Machine::load("(open-input-file \"Cargo.toml\")").unwrap();
    machine.grant(Capability::ReadFiles);
    let status = Machine::restore(&machine.snapshot()).unwrap().run(100);
    assert!(matches!(&status, Status::Failed(error) if error.message().contains("sandbox")));
    assert!(matches!(machine.run(100), Status::Halted));
}

#[test]
fn files_are_compressed_by_name_and_recognised_by_content() {
    let (folder, mut machine) = (tempfile::tempdir().unwrap(), mini(FACTORIAL));
    machine.run(100);
    for name in ["state.json", "state.json.gz"] {
        let path = folder.path().join(name);
        std::fs::write(&path, "earlier").unwrap();
        machine.save(&path).unwrap();
        let bytes = std::fs::read(&path).unwrap();
        assert_eq!(bytes.len() < machine.snapshot().len() / 2, name.ends_with("gz"));
        assert!(Machine::is_snapshot(&bytes));
        assert!(Machine::restore(&bytes).unwrap().snapshot() == machine.snapshot());
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
    assert!(!Machine::is_snapshot(FACTORIAL.as_bytes()) && !Machine::is_snapshot(b"{+ 1 2}"));
    for path in [folder.path().join("missing/state.json"), folder.path().to_owned()] {
        assert_eq!(machine.save(path).unwrap_err().kind(), ErrorKind::Unreadable);
    }
}

#[cfg(unix)]
#[test]
fn saving_follows_a_link_and_keeps_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    std::fs::write(&file, "earlier").unwrap();
    std::fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    mini(FACTORIAL).save(&link).unwrap();
    assert!(link.is_symlink() && std::fs::read(&file).unwrap() == mini(FACTORIAL).snapshot());
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn code_that_a_debugger_linked_inside_a_scope_resumes() {
    use cinq_machine::code::Origin;
    use cinq_syntax::core::{Expr, Form, Kind, Variable};
    let mut outer = mini("(let x 21 (+ x x))");
    outer.run(3);
    let mut core = cinq_machine::Machine::read_snapshot(&outer.snapshot()).unwrap();
    let detail = core.code.detail(core.exp).clone();
    let kind = Kind::Variable(Variable::Local { depth: 0, index: 0 });
    let form =
        Form { exprs: vec![Expr { kind, children: Vec::new(), span: detail.span }], root: 0 };
    let root = core.link(&form, Origin::Within(detail.scope), &[]).unwrap().root;
    core.evaluate(root, core.env);
    let mut bytes = Vec::new();
    core.write_snapshot(&mut bytes).unwrap();
    assert_eq!(result(Machine::restore(&bytes).unwrap()), "21");
}
