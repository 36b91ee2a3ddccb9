//! Time travel through the public API.

mod breakpoints;
mod calls;
mod savepoints;
mod statements;
#[path = "../support/mod.rs"]
mod support;

use cinq::{
    Arrival, Breakpoint, CallBy, Capability, ErrorKind, Interrupter, Label, Machine, Move, Options,
    Program, Scope, Status, Timeline,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const FACTORIAL: &str = "(define (fact n)\n  (if (= n 0)\n 1\n (* n (fact (- n 1)))))\n(fact 10)";

const PROGRAMS: [&str; 4] = [
    FACTORIAL,
    "(define total 0) (define again #f)
     (define (fact n) (set! total (+ total (random 9))) (display n) (map - (list n total)))
     (fact (call/cc (lambda (k) (set! again k) 1)))
     (guard (e (#t (fact 2))) (dynamic-wind newline (lambda () (car 0)) newline))
     (if (< total 400) (again total))
     (vector-ref (vector) total)",
    "#lang mini\n(define (fact n) (if (= n 0) (raise 7) (* n (fact (- n 1)))))
     (try (fact 150) catch e (+ e (call/cc (lambda k (+ 1 (throw k 2))))))",
    "(define (fact n) (if (< n 2) (list n) (cons (fact (- n 1)) (fact (- n 2))))) (fact 19) 0",
];

fn seeded(text: &str) -> Machine {
    let mut machine = Machine::load(text).unwrap();
    machine.set_seed(1);
    machine
}

fn timeline(text: &str) -> Timeline {
    Timeline::new(seeded(text))
}

fn print(timeline: &mut Timeline, text: &str) -> String {
    timeline.evaluate(text).unwrap().val().unwrap().to_string()
}

fn written(outputs: Vec<cinq::Output>) -> String {
    outputs.iter().map(cinq::Output::text).collect()
}

fn any_move() -> impl Strategy<Value = Move> {
    use Move::*;
    let distance = || (0..20u32, any::<u64>()).prop_map(|(bits, n)| n % (1 << bits));
    let named = [Next, Finish, Continue, ReverseNext, ReverseFinish, ReverseContinue, End, Deepest];
    let named = [
        &named[..],
        &[Into, Over, Out, ReverseInto, ReverseOver, ContinueTimes(3), ReverseContinueTimes(2)],
    ]
    .concat();
    prop_oneof![
        1 => distance().prop_map(Step),
        1 => distance().prop_map(Back),
        1 => distance().prop_map(Goto),
        3 => prop::sample::select(named),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn any_moves_give_the_state_of_a_fresh_run(
        program in prop::sample::select(PROGRAMS.to_vec()),
        moves in prop::collection::vec((any_move(), 200..50_000u64), 1..12),
        has_breakpoint: bool,
    ) {
        let mut timeline = timeline(program);
        if has_breakpoint {
            timeline.add_breakpoint(Breakpoint::Call("fact".into())).unwrap();
        }
        for (to, fuel) in moves {
            timeline.begin(to);
            while let Arrival::Stopped(Status::Paused) = timeline.travel(fuel) {}
            let (mut fresh, steps) = (seeded(program), timeline.machine().steps());
            fresh.run(steps.saturating_sub(1));
            let last = (steps > 0).then(|| fresh.step_explained().unwrap());
            prop_assert!(fresh.snapshot() == timeline.machine().snapshot(), "{to:?} to {steps}");
            prop_assert_eq!(timeline.last_step().map(|(step, text)| (step, text.into())), last);
            prop_assert_eq!(timeline.output(), written(fresh.take_output()));
        }
    }
}

/// The steps at which `to` stops, until it meets no breakpoint.
fn stops(timeline: &mut Timeline, to: Move) -> Vec<u64> {
    let stop =
        || matches!(timeline.go(to), Arrival::Breakpoint(_)).then(|| timeline.machine().steps());
    std::iter::from_fn(stop).collect()
}

#[test]
fn breakpoints_stop_at_the_same_steps_in_both_directions() {
    for (breakpoints, count) in [
        (vec![Breakpoint::Call("fact".into())], 11),
        (vec![Breakpoint::Line(4)], 10),
        (vec![Breakpoint::Rule("if-ctx".into())], 11),
        (vec![Breakpoint::Watch("fact".into())], 1),
        (vec![Breakpoint::Depth(12)], 2),
        (vec![Breakpoint::Depth(12), Breakpoint::Depth(13), Breakpoint::Line(3)], 3),
    ] {
        let mut timeline = timeline(FACTORIAL);
        breakpoints.iter().for_each(|each| _ = timeline.add_breakpoint(each.clone()).unwrap());
        let mut forwards = stops(&mut timeline, Move::Continue);
        assert_eq!(forwards.len(), count, "{breakpoints:?}");
        forwards.reverse();
        assert_eq!(stops(&mut timeline, Move::ReverseContinue), forwards);
        assert_eq!(timeline.machine().steps(), 0);
    }
}

#[test]
fn next_and_finish_go_over_and_out_and_back() {
    let mut timeline = timeline(FACTORIAL);
    let number = timeline.add_breakpoint(Breakpoint::Call("fact".into())).unwrap();
    (0..8).for_each(|_| _ = timeline.go(Move::Continue));
    timeline.remove_breakpoint(number);
    let entry = timeline.machine().steps();
    timeline.go(Move::Step(1));
    timeline.go(Move::Next);
    assert_eq!(timeline.machine().val().unwrap().as_bool(), Some(false));
    timeline.go(Move::ReverseNext);
    assert_eq!(timeline.machine().steps(), entry + 1);
    timeline.go(Move::ReverseFinish);
    assert_eq!(
        (timeline.machine().steps(), timeline.machine().label()),
        (entry - 1, Label::ApplyClo)
    );
    timeline.go(Move::Step(4));
    for (value, n) in [(6, "4"), (24, "5")] {
        timeline.go(Move::Finish);
        assert_eq!(timeline.machine().val().unwrap().as_integer(), Some(value));
        assert_eq!(print(&mut timeline, "n"), n);
    }
}

#[test]
fn finish_leaves_the_whole_of_a_library_procedure() {
    let mut timeline = timeline("(length (map abs '(-1 -2 -3)))");
    timeline.add_breakpoint(Breakpoint::Call("abs".into())).unwrap();
    (0..3).for_each(|_| _ = timeline.go(Move::Continue));
    timeline.go(Move::Finish);
    assert_eq!(timeline.machine().val().unwrap().to_string(), "(1 2 3)");
}

#[test]
fn deepest_is_the_first_step_at_the_greatest_depth() {
    for program in PROGRAMS {
        let mut deepest = (0, 0);
        seeded(program).observe(u64::MAX, |_, step| {
            if step.depth() > deepest.0 {
                deepest = (step.depth(), step.step());
            }
        });
        let mut timeline = timeline(program);
        timeline.go(Move::Deepest);
        assert_eq!((timeline.machine().depth(), timeline.machine().steps()), deepest);
        assert_eq!(timeline.peak_depth(0..=u64::MAX), Some(deepest.0));
    }
}

#[test]
fn a_failing_call_shows_its_variables_as_they_are_now() {
    let text = "(define (f x y) (car (begin (set! y (+ y 1)) x))) (let ((x 0)) (+ (f 5 6) x))";
    let mut timeline = timeline(text);
    assert!(matches!(timeline.go(Move::End), Arrival::Stopped(Status::Failed(_))));
    let before = timeline.machine().snapshot();
    assert_eq!(print(&mut timeline, "(begin (set! x 1) (list x y))"), "(1 7)");
    assert_eq!(print(&mut timeline, "x"), "5");
    assert_eq!(timeline.evaluate("(let f () (f))").unwrap_err().kind(), ErrorKind::StepLimit);
    assert_eq!(timeline.evaluate("(open-input-file \"a\")").unwrap_err().kind(), ErrorKind::File);
    assert!(timeline.machine().snapshot() == before);
    timeline.go(Move::Back(1));
    assert!(matches!(timeline.status(), Status::Paused));
}

#[test]
fn print_follows_the_variants() {
    let text = "#lang mini\n(let x 1 (let f (lambda (y) (car y)) (let x 2 (f (+ x 1)))))";
    for (options, expected) in [
        (Options::new(), "(1 . 3)"),
        (Options::new().scope(Scope::Dynamic), "(2 . 3)"),
        (Options::new().call_by(CallBy::Need), "(1 . 3)"),
    ] {
        let program = Program::new("variants", text, &options).unwrap();
        let mut timeline = Timeline::new(Machine::new(&program).unwrap());
        timeline.go(Move::End);
        assert_eq!(print(&mut timeline, "(cons x y)"), expected);
    }
}

#[test]
fn a_replay_repeats_no_effect_and_asks_nothing_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    let text = format!(
        "(call-with-output-file {path:?} (lambda (port) (write 'once port)))
         (display \"hello\")
         (list (read) (random 1000000000) (current-jiffy) (ask))"
    );
    let mut machine = Machine::load(&text).unwrap();
    machine.grant(Capability::WriteFiles);
    machine.define_host_procedure("ask");
    let mut timeline = Timeline::new(machine);
    assert!(matches!(timeline.go(Move::End), Arrival::Stopped(Status::NeedsInput)));
    timeline.give_input("typed\n");
    assert!(matches!(timeline.travel(1000), Arrival::Stopped(Status::Waiting(_))));
    timeline.answer("42").unwrap();
    assert!(matches!(timeline.travel(1000), Arrival::Stopped(Status::Halted)));
    let end = timeline.machine().snapshot();
    assert_eq!(written(timeline.take_output()), "hello");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "once");

    std::fs::remove_file(&path).unwrap();
    timeline.go(Move::Goto(0));
    assert_eq!(timeline.output(), "");
    assert!(matches!(timeline.go(Move::End), Arrival::Stopped(Status::Halted)));
    assert!(timeline.machine().snapshot() == end && !path.exists());
    assert_eq!((timeline.output().to_owned(), timeline.take_output()), ("hello".into(), vec![]));
}

#[test]
fn a_restored_snapshot_is_the_floor() {
    let mut machine = seeded(FACTORIAL);
    machine.run(100);
    let mut timeline = Timeline::new(Machine::restore(&machine.snapshot()).unwrap());
    for to in [Move::Back(500), Move::Goto(3), Move::ReverseContinue] {
        timeline.go(Move::End);
        assert!(matches!(timeline.go(to), Arrival::Start));
        assert!(timeline.machine().snapshot() == machine.snapshot());
    }
}

#[test]
fn the_history_keeps_to_its_budget() {
    let budget = 4 << 20;
    for (text, forgets) in [
        ("(let loop ((all '())) (loop (if (< (random 99) 1) (cons 0 all) all)))", false),
        ("(let loop () (current-jiffy) (loop))", true),
    ] {
        let mut timeline = timeline(text);
        timeline.set_budget(budget);
        for _ in 0..8 {
            timeline.go(Move::Step(if forgets { 200_000 } else { 2_000_000 }));
            assert!(timeline.history_bytes() <= budget);
        }
        assert_eq!(timeline.first_step() > 0, forgets);
        let end = timeline.machine().snapshot();
        timeline.go(Move::Goto(0));
        timeline.go(Move::Goto(timeline.furthest_step()));
        assert!(timeline.machine().snapshot() == end);
    }
}

#[test]
fn an_interrupted_move_can_go_on() {
    let (mut machine, interrupter) = (seeded(FACTORIAL), Interrupter::new());
    machine.set_interrupter(&interrupter);
    let mut timeline = Timeline::new(machine);
    for (to, step) in [(Move::End, 322), (Move::Back(7), 315)] {
        interrupter.interrupt();
        assert!(matches!(timeline.go(to), Arrival::Stopped(Status::Interrupted)));
        timeline.travel(u64::MAX);
        assert_eq!(timeline.machine().steps(), step);
    }
}
