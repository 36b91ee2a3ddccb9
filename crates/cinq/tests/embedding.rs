//! What a host can rely on: limits, host procedures, forks and capabilities.

mod support;

use cinq::{Capability, ErrorKind, Interrupter, Machine, Status};

const SUM: &str = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))";

fn value(machine: &mut Machine) -> String {
    let (status, _) = support::finish(machine);
    assert!(matches!(status, Status::Halted), "{status:?}");
    machine.val().unwrap().to_string()
}

fn error(machine: &mut Machine) -> cinq::Error {
    match support::finish(machine).0 {
        Status::Failed(error) | Status::Limit(error) => error,
        other => panic!("{other:?}"),
    }
}

#[test]
fn each_limit_stops_exactly_and_the_run_goes_on_once_it_is_raised() {
    let mut machine =
        Machine::load(&format!("{SUM} (+ (sum 1000) (vector-length (make-vector 1000000 0)))"))
            .unwrap();
    let mut unlimited = machine.clone();

    machine.set_max_steps(Some(777));
    assert_eq!((error(&mut machine).kind(), machine.steps()), (ErrorKind::StepLimit, 777));
    machine.set_max_steps(None);

    machine.set_max_depth(500);
    assert_eq!((error(&mut machine).kind(), machine.max_depth()), (ErrorKind::DepthLimit, 500));
    machine.set_max_depth(5000);

    machine.set_max_memory(4 << 20);
    assert_eq!(error(&mut machine).kind(), ErrorKind::MemoryLimit);
    machine.set_max_memory(64 << 20);

    assert_eq!((value(&mut machine), value(&mut unlimited)), ("1500500".into(), "1500500".into()));
    assert_eq!(machine.snapshot(), unlimited.snapshot());
}

#[test]
fn a_run_that_halts_on_its_last_allowed_step_has_halted() {
    let mut machine = Machine::load("#lang mini\n((lambda x (* x 2)) 21)").unwrap();
    machine.set_max_steps(Some(12));
    assert_eq!(value(&mut machine), "42");
}

#[test]
fn a_failed_step_changes_nothing() {
    let mut machine = Machine::load(
        "(define v (vector 1)) (do ((i 0 (+ i 1))) (#f) (vector-set! v 0 i) (quotient 1 (- 50 i)))",
    )
    .unwrap();
    let first = error(&mut machine);
    let state = machine.snapshot();
    assert!(
        matches!(machine.step(), Err(Status::Failed(again)) if again.message() == first.message())
    );
    assert_eq!(machine.snapshot(), state);
}

#[test]
fn garbage_and_its_cycles_take_no_room() {
    let text = "#lang mini\n(letrec go (lambda n (if (= n 0) 0 (let p (cons n n) (begin (set-cdr! p p) (go (- n 1)))))) (go 10000000))";
    let mut machine = Machine::load(text).unwrap();
    machine.set_max_memory(1 << 20);
    assert_eq!((value(&mut machine), machine.max_depth()), ("0".into(), 2));
}

#[test]
fn an_error_a_million_frames_deep_is_reported_briefly() {
    support::on_small_stack(|| {
        let text =
            "#lang mini\n(letrec f (lambda n (if (= n 0) (car n) (+ 1 (f (- n 1))))) (f 1000000))";
        let report = error(&mut Machine::load(text).unwrap()).report(false);
        assert!(report.contains("(+ 1 □)") && report.contains("999999 more"), "{report}");
        assert!(report.lines().count() < 12, "{report}");
    });
}

#[test]
fn a_machine_saved_while_it_waits_asks_again() {
    let mut machine =
        Machine::load("(list (ask 1) (guard (e (#t (error-object-message e))) (ask 2)))").unwrap();
    machine.define_host_procedure("ask");
    assert!(matches!(machine.run(1000), Status::Waiting(call) if call.arguments() == ["1"]));

    let mut restored = Machine::restore(&machine.snapshot()).unwrap();
    assert_eq!(restored.answer("0").unwrap_err().kind(), ErrorKind::Usage);
    assert!(matches!(restored.run(1000), Status::Waiting(call) if call.arguments() == ["1"]));
    restored.answer("(yes \"please\")").unwrap();
    assert!(matches!(restored.run(1000), Status::Waiting(call) if call.arguments() == ["2"]));
    restored.refuse("no").unwrap();
    assert_eq!(value(&mut restored), "((yes \"please\") \"ask: no\")");
}

#[test]
fn forks_share_nothing_and_move_between_threads() {
    let mut original = Machine::load("(define tally (list 0))").unwrap();
    original.run(100);
    let forks = (1..=3).map(|n| {
        let mut fork = original.clone();
        fork.feed("<test>", &format!("(set-car! tally (+ (car tally) {n})) tally")).unwrap();
        std::thread::spawn(move || value(&mut fork))
    });
    let results: Vec<String> = forks.map(|thread| thread.join().unwrap()).collect();
    assert_eq!(results, ["(1)", "(2)", "(3)"]);
}

#[test]
fn an_interrupt_stops_an_endless_loop_once() {
    let mut machine = Machine::load("(let loop () (loop))").unwrap();
    let interrupter = Interrupter::new();
    machine.set_interrupter(&interrupter);
    machine.run(1000);
    let thread = std::thread::spawn(move || interrupter.interrupt());
    assert!(matches!(machine.run(u64::MAX), Status::Interrupted));
    thread.join().unwrap();
    assert!(matches!(machine.run(1000), Status::Paused));
}

#[test]
fn files_and_the_environment_need_a_capability() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("one.scm");
    std::fs::write(&path, "1").unwrap();
    let attempts = [
        (format!("(load {path:?})"), Capability::ReadFiles),
        (format!("(include {path:?})"), Capability::ReadFiles),
        (format!("(read (open-input-file {path:?}))"), Capability::ReadFiles),
        (format!("(delete-file {path:?})"), Capability::WriteFiles),
        ("(get-environment-variables)".to_owned(), Capability::Environment),
    ];
    for (text, capability) in attempts {
        assert!(error(&mut Machine::load(&text).unwrap()).message().contains("sandbox"), "{text}");
        let mut granted = Machine::load(&text).unwrap();
        granted.grant(capability);
        value(&mut granted);
    }
}

#[test]
fn a_run_until_output_pauses_at_each_line_of_a_hot_loop() {
    let mut machine = Machine::load("(do ((n 0 (+ n 1))) ((= n 200)) (display n))").unwrap();
    for n in 0..200 {
        assert!(matches!(machine.run_until_output(), Status::Paused));
        let written: String = machine.take_output().iter().map(|output| output.text()).collect();
        assert_eq!(written, n.to_string());
    }
    assert!(matches!(machine.run_until_output(), Status::Halted));
}
