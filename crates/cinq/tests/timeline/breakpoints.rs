//! Which breakpoints can be hit, and their conditions, hit counts and log messages.

use cinq::{
    Arrival, Breakpoint, BreakpointOptions, Capability, HitCount, Machine, MemoryHost, Move,
    Options, Program, Reach, Timeline,
};

use super::{print, seeded, stops, timeline, written};

const COUNT: &str = "(define seen (list 0))
(define (up i) (if (< i 400) (up (+ i 1)) (display seen)))
(up 1)";

fn counting(options: BreakpointOptions) -> Timeline {
    let mut timeline = timeline(COUNT);
    timeline.set_breakpoint(Breakpoint::Call("up".into()), options).unwrap();
    timeline
}

/// The value of `expression` at each stop of `to`.
fn values(timeline: &mut Timeline, to: Move, expression: &str) -> String {
    let value =
        || matches!(timeline.go(to), Arrival::Breakpoint(_)).then(|| print(timeline, expression));
    std::iter::from_fn(value).collect::<Vec<_>>().join(" ")
}

#[test]
fn conditions_and_hit_counts_choose_the_same_stops_in_both_directions() {
    let new = BreakpointOptions::new;
    for (options, expected) in [
        (new().condition("(= (modulo i 150) 7)"), "7 157 307"),
        (new().condition("(and (= i 9) (pair? (iota 100000)))"), "9"),
        (new().hit_count(HitCount::Exactly(30)), "30"),
        (new().hit_count(HitCount::AtLeast(398)), "398 399 400"),
        (new().condition("(odd? i)").hit_count(HitCount::Every(80)), "159 319"),
    ] {
        assert_eq!(values(&mut counting(options.clone()), Move::Continue, "i"), expected);
        let mut timeline = counting(options);
        timeline.go(Move::End);
        let backwards = values(&mut timeline, Move::ReverseContinue, "i");
        assert!(backwards.split(' ').rev().eq(expected.split(' ')), "{backwards}");
        assert_eq!(values(&mut timeline, Move::Continue, "i"), expected);
    }
}

#[test]
fn a_condition_never_changes_the_run() {
    let meddling =
        "(begin (set! i 0) (set-car! seen (list i)) (set! seen 1) (display 'no) (random 9) #f)";
    let (mut timeline, mut plain) =
        (counting(BreakpointOptions::new().condition(meddling)), seeded(COUNT));
    assert!(matches!(timeline.go(Move::Continue), Arrival::Stopped(_)));
    plain.run(u64::MAX);
    assert!(timeline.machine().snapshot() == plain.snapshot());
    assert_eq!(written(timeline.take_output()), "(0)");
}

#[test]
fn a_condition_that_fails_stops_with_its_error() {
    let mut timeline = counting(BreakpointOptions::new().condition("(and (= i 5) (car i))"));
    for to in [Move::ContinueTimes(9), Move::ReverseContinueTimes(9)] {
        assert!(matches!(timeline.go(to), Arrival::Breakpoint(1)));
        assert!(timeline.condition_error().unwrap().message().contains("car"));
        assert_eq!(print(&mut timeline, "i"), "5");
        timeline.go(Move::End);
        assert!(timeline.condition_error().is_none());
    }
}

#[test]
fn a_move_can_pass_many_stops() {
    let mut timeline = counting(BreakpointOptions::new());
    for (to, i) in [(Move::ContinueTimes(307), "307"), (Move::ReverseContinueTimes(300), "7")] {
        timeline.go(to);
        assert_eq!(print(&mut timeline, "i"), i);
    }
    assert!(matches!(timeline.go(Move::ReverseContinueTimes(7)), Arrival::Start));
}

#[test]
fn a_log_message_is_written_once_for_each_hit() {
    let mut timeline =
        counting(BreakpointOptions::new().condition("(> i 398)").log("i is {i}, {(car i)}"));
    for to in [Move::Continue, Move::ReverseContinue, Move::Continue] {
        assert!(!matches!(timeline.go(to), Arrival::Breakpoint(_)));
    }
    let text = written(timeline.take_output());
    let starts: Vec<&str> = text.lines().filter_map(|line| line.split(": ").next()).collect();
    assert_eq!(starts, ["i is 399, <error", "i is 400, <error", "(0)"]);
}

const FORMS: &str = "(display 'start)
(define-syntax either
  (syntax-rules ()
    ((_ a) (list a))
    ((_ a b)
     (or a b))))
(define (classify n)
  (define (small? k)
    (< k 2))
  (cond ((small? n) (either n))
        (else
         (either #f n))))
;; Nothing is on this line.
(define (adder n) (lambda (x) (+ x n)))
(define add5 (adder 5))
(guard (e (#t e)) (map add5 (list 1 2 'three)))
(for-each classify
          '(1
            2 3))";

#[test]
fn an_accepted_breakpoint_is_hit_and_any_other_is_refused() {
    let hits = |breakpoint: Breakpoint| {
        let mut timeline = timeline(FORMS);
        timeline.set_breakpoint(breakpoint, BreakpointOptions::new()).ok()?;
        let mut forwards = stops(&mut timeline, Move::Continue);
        forwards.reverse();
        assert_eq!(stops(&mut timeline, Move::ReverseContinue), forwards);
        Some(forwards.len())
    };
    let by_line: Vec<_> = (1..=19).map(|line| hits(Breakpoint::Line(line)).unwrap_or(99)).collect();
    assert_eq!(by_line, [1, 3, 3, 1, 2, 2, 3, 3, 3, 3, 2, 2, 99, 4, 1, 3, 1, 1, 99]);
    for (name, count) in
        [("small?", Some(3)), ("add5", Some(3)), ("either", Some(3)), ("k", None), ("assq", None)]
    {
        assert_eq!(hits(Breakpoint::Call(name.into())), count, "{name}");
    }
    assert_eq!((hits(Breakpoint::Raise), hits(Breakpoint::Watch("n".into()))), (Some(1), None));

    let nearest = |breakpoint| match timeline(FORMS).reach(&breakpoint) {
        Reach::Impossible { nearest, .. } => nearest,
        other => panic!("{other:?}"),
    };
    assert_eq!(nearest(Breakpoint::Line(13)), Some(Breakpoint::Line(14)));
    assert_eq!(
        nearest(Breakpoint::Call("clasify".into())),
        Some(Breakpoint::Call("classify".into()))
    );
    assert_eq!(timeline(FORMS).reach(&Breakpoint::Line(11)), Reach::Moved(12));
}

#[test]
fn a_breakpoint_waits_for_a_file_that_is_loaded_later() {
    let host = MemoryHost::new();
    host.set_file("work/helper.scm", "; Doubles.\n(define (twice n)\n  (* 2 n))");
    host.set_file("work/other.scm", "(display 1)");
    let start = |text: &str| {
        let program = Program::new("work/main.scm", text, &Options::new().host(host.clone()));
        let mut machine = Machine::new(&program.unwrap()).unwrap();
        machine.grant(Capability::ReadFiles);
        Timeline::new(machine)
    };
    let in_file = |file: &str, line| Breakpoint::FileLine(file.into(), line);
    for (load, is_verified) in [("\"helper\"", true), ("(string-append \"help\" \"er\")", false)] {
        for breakpoint in [
            in_file("helper.scm", 2),
            in_file("work/helper.scm", 3),
            Breakpoint::Call("twice".into()),
        ] {
            let mut timeline = start(&format!("0 (load {load}) (twice (twice 1))"));
            let (_, reach) = timeline.set_breakpoint(breakpoint, BreakpointOptions::new()).unwrap();
            assert_eq!(reach == Reach::Verified, is_verified);
            assert_eq!(values(&mut timeline, Move::Continue, "n"), "1 2");
        }
    }
    for file in ["other.scm", "missing.scm"] {
        assert!(matches!(
            start("(load \"helper\")").reach(&in_file(file, 1)),
            Reach::Impossible { .. }
        ));
    }
}
