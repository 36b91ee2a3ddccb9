//! Steps back that undo stores in place, and do not copy the heap.

use cinq::{Machine, Move, Timeline};

use super::{seeded, support};

/// Overwrites every kind of object, old and young, and makes code as it goes.
const STORES: &str = "
(define-record-type cell (make-cell x) cell? (x cell-x set-cell-x!))
(define pair (cons 0 0)) (define small (vector 0 0)) (define large (make-vector 40 0))
(define text (make-string 3 #\\a)) (define table (make-equal-hash-table)) (define cell (make-cell 0))
(define port (open-output-string)) (define again #f) (define count 0)
(define tally (let ((seen '())) (lambda (x) (set! seen (list x (length seen))))))
(define (churn n)
  (define late (delay (list n)))
  (set-car! pair (list n (car small-list))) (vector-set! small 1 (lambda () n))
  (vector-set! large (modulo n 40) (list n)) (if (= (modulo n 7) 0) (vector-fill! large pair))
  (string-set! text 1 (integer->char (+ 65 (modulo n 26)))) (set-cell-x! cell (force late))
  (hash-table-set! table (list (modulo n 5)) (list n)) (hash-table-delete! table (list (modulo n 3)))
  (write (modulo n 10) port) (tally (eval `(lambda () '(,n)) (interaction-environment)))
  (if (> n 0) (+ 1 (churn (- n 1))) (call/cc (lambda (k) (set! again k) 0))))
(define small-list (list 1))
(churn 60)
(set! count (+ count 1))
(if (< count 3) (again count))";

#[test]
fn steps_back_undo_every_kind_of_store() {
    for collects_always in [false, true] {
        let mut machine = seeded(STORES);
        if collects_always {
            machine.collect_always();
        }
        let mut timeline = Timeline::new(machine);
        timeline.go(Move::End);
        let (end, mut states) = (timeline.machine().steps(), Vec::new());
        assert_eq!(timeline.evaluate("count").unwrap().val().unwrap().as_integer(), Some(1));
        for distance in
            (1..).map(|n: u64| n * n * 3 % 701).take(if collects_always { 12 } else { 50 })
        {
            timeline.go(Move::Step(distance / 3));
            timeline.go(Move::Back(distance));
            states.push((timeline.machine().steps(), timeline.machine().snapshot()));
        }
        timeline.go(Move::End);
        states.push((end, timeline.machine().snapshot()));
        states.sort();
        let mut fresh = seeded(STORES);
        for (step, snapshot) in states {
            fresh.run(step - fresh.steps());
            assert!(fresh.snapshot() == snapshot, "step {step}");
        }
    }
}

/// It finds a primitive that writes to the heap without telling the undo log.
#[test]
fn every_test_program_can_be_rolled_back() {
    let mut rolled_back = 0;
    for case in support::short_cases() {
        let (_lock, Ok(machine)) = (case.lock_files(), case.load()) else { continue };
        let mut timeline = Timeline::new(machine);
        for (start, length) in [(40, 300), (340, 3000)] {
            timeline.go(Move::Goto(start));
            let (step, before) = (timeline.machine().steps(), timeline.machine().snapshot());
            timeline.go(Move::Step(length));
            rolled_back += u32::from(timeline.machine().steps() > step);
            timeline.go(Move::Goto(step));
            assert!(timeline.machine().snapshot() == before, "{} at {step}", case.name());
        }
    }
    assert!(rolled_back > 200, "{rolled_back}");
}

/// The fuel that a move takes, to within a hundred steps.
fn fuel_for(timeline: &mut Timeline, to: Move) -> u64 {
    timeline.begin(to);
    let mut fuel = 100;
    while let cinq::Arrival::Stopped(cinq::Status::Paused) = timeline.travel(100) {
        fuel += 100;
    }
    fuel
}

#[test]
fn a_step_back_replays_little_even_when_no_copy_of_the_heap_fits() {
    let text = "(define all (iota 600000))
        (let spin ((n 0)) (set-car! all (list n)) (spin (+ n 1)))";
    let mut timeline = Timeline::new(Machine::load(text).unwrap());
    timeline.set_budget(12 << 20);
    timeline.go(Move::Goto(2_000_000));
    let fuel: u64 = (0..200).map(|_| fuel_for(&mut timeline, Move::Back(1))).sum();
    assert_eq!(timeline.machine().steps(), 2_000_000 - 200);
    assert!(fuel < 40_000, "{fuel}");
    assert!(timeline.history_bytes() <= 12 << 20);
}
