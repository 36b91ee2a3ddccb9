//! Stepping by lines.

use cinq::{Arrival, Move, Timeline};

use super::timeline;

const PROGRAM: &str = "(define (square x)
  (* x x))
(define (sum-squares a b)
  (display a)
  (+ (square a)
     (square b)))
(sum-squares 3 4)
(display (map square '(1 2)))";

/// The name of the innermost call and its line, after each of `moves`.
fn places(timeline: &mut Timeline, moves: &[Move]) -> String {
    let places = moves.iter().map(|&to| {
        let has_ended = matches!(timeline.go(to), Arrival::Stopped(_));
        let call = timeline.machine().calls().next().filter(|_| !has_ended);
        call.map_or("end".into(), |call| {
            format!("{}:{}", call.name(), call.place().location().line())
        })
    });
    places.collect::<Vec<_>>().join(" ").replace("top level", "")
}

#[test]
fn into_stops_on_every_line_and_at_every_return() {
    assert_eq!(
        places(&mut timeline(PROGRAM), &[Move::Into; 13]),
        ":3 :7 sum-squares:4 sum-squares:5 square:2 sum-squares:5 sum-squares:6 square:2 \
         sum-squares:5 :8 square:2 square:2 :8"
    );
}

#[test]
fn over_passes_calls_in_both_directions() {
    use Move::*;
    let mut timeline = timeline(PROGRAM);
    assert_eq!(places(&mut timeline, &[Over; 4]), ":3 :7 :8 end");
    timeline.go(Goto(0));
    assert_eq!(
        places(
            &mut timeline,
            &[Over, Over, Into, Over, Over, ReverseOver, ReverseOver, ReverseOver]
        ),
        ":3 :7 sum-squares:4 sum-squares:5 sum-squares:6 sum-squares:5 sum-squares:4 :7"
    );
    assert_eq!(
        places(&mut timeline, &[Over, ReverseInto, ReverseOver]),
        ":8 square:2 sum-squares:6"
    );
    assert_eq!(places(&mut timeline, &[Into, Out, Out]), "square:2 sum-squares:5 :8");
}

#[test]
fn a_tail_call_takes_the_place_of_its_caller() {
    let mut timeline =
        timeline("(define (down n)\n  (if (> n 0)\n      (down (- n 1))))\n(down 9)");
    places(&mut timeline, &[Move::Over, Move::Into]);
    assert_eq!(places(&mut timeline, &[Move::Over; 3]), "down:3 down:2 down:3");
    assert_eq!(
        timeline.machine().calls().map(|call| call.to_string()).collect::<Vec<_>>(),
        ["(down 8)"]
    );
}
