use cinq::Machine;
use cinq::trace::CallTracer;

use super::{Call, CallTree, Outcome, TreeBuilder};

const FIB: &str = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";
const DOWN: &str = "(define (down n) (if (= n 0) 'done (down (- n 1))))";

fn tree(program: &str, most_calls: usize) -> CallTree {
    let mut machine = Machine::load(program).unwrap();
    let (mut tracer, mut builder) = (CallTracer::new(&mut machine), TreeBuilder::new(most_calls));
    while let Ok(events) = tracer.step() {
        builder.follow(&events, tracer.machine());
    }
    builder.tree()
}

fn column<'t, T>(tree: &'t CallTree, field: impl Fn(&'t Call) -> T) -> Vec<T> {
    tree.calls.iter().map(field).collect()
}

#[test]
fn fibonacci_repeats_its_calls() {
    let program = format!("{FIB} (fib 3)");
    let tree = tree(&program, 100);
    assert_eq!(column(&tree, |call| call.parent), [None, Some(0), Some(1), Some(1), Some(0)]);
    assert_eq!(column(&tree, |call| call.repeats), [None, None, None, None, Some(2)]);
    assert_eq!(column(&tree, |call| call.size), [4, 2, 0, 0, 0]);
    for call in &tree.calls {
        let mut machine = Machine::load(&program).unwrap();
        machine.run(call.step);
        assert_eq!(format!("(fib {})", machine.env().unwrap().bindings()[0].1), call.text);
        machine.run(call.end.unwrap() - call.step);
        assert_eq!(machine.val().map(|value| value.to_string()), call.result);
    }
}

#[test]
fn calls_that_only_look_alike_are_not_repeats() {
    let program = "(define (zero k) (define (times n) (* k n)) (times 0)) (zero 1) (zero 2)
        (define count 0) (define (next) (set! count (+ count 1)) count) (next) (next)
        (define (one items) 1) (one (iota 50)) (one (iota 51))";
    assert_eq!(column(&tree(program, 100), |call| call.repeats), [None; 8]);
}

#[test]
fn tail_calls_are_a_chain_with_one_result() {
    let tree = tree(&format!("{DOWN} (down 2)"), 100);
    let links = [(None, false), (Some(0), true), (Some(1), true)];
    assert_eq!(column(&tree, |call| (call.parent, call.tail)), links);
    assert_eq!(column(&tree, |call| call.result.as_deref()), [Some("done"); 3]);
}

#[test]
fn a_call_says_how_it_was_left() {
    let program = "(define (f k) (+ 1 (k 1))) (call/cc f) (guard (e (#t e)) (f raise)) (f car)";
    let outcomes = [Outcome::Jump, Outcome::Raise, Outcome::Unfinished];
    assert_eq!(column(&tree(program, 100), |call| call.outcome), outcomes);
}

#[test]
fn a_folded_tree_is_the_top_of_the_whole_one() {
    let program =
        format!("{FIB} {DOWN} (fib 9) (down 90) (map fib (iota 7)) {}", "(down 1)".repeat(40));
    let whole = tree(&program, usize::MAX);
    for most_calls in [0, 1, 20, 60, 150, 300] {
        let folded = tree(&program, most_calls);
        assert!(folded.calls.len() <= most_calls && folded.calls.len() >= most_calls / 4);
        let counted: u64 = folded.calls.iter().map(|call| 1 + call.folded).sum();
        assert_eq!(counted + folded.folded, whole.calls.len() as u64);
        let facts = |tree: &CallTree, call: &Call| {
            let caller = call.parent.map(|parent| tree.calls[parent].step);
            (call.text.clone(), call.result.clone(), call.end, call.size, call.tail, caller)
        };
        for call in &folded.calls {
            let same = whole.calls.iter().find(|same| same.step == call.step).unwrap();
            assert_eq!(facts(&folded, call), facts(&whole, same));
        }
    }
}
