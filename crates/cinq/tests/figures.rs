//! The figures of `docs/machine.md`, and the results of the benchmark programs.

mod support;

use cinq::{Machine, Options, Order, Program, Status};

const FACT: &str = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1))))) (fact 10)";
const ITER: &str = "(define (iter n a) (if (= n 0) a (iter (- n 1) (* n a)))) (iter 10 1)";

fn counts(text: &str, options: &Options) -> (u64, usize) {
    let mut machine = Machine::new(&Program::new("figure", text, options).unwrap()).unwrap();
    assert!(matches!(machine.run(u64::MAX), Status::Halted));
    (machine.steps(), machine.max_depth())
}

#[test]
fn the_factorials_take_their_steps_and_depth() {
    for n in [0, 10, 20, 30, 1000] {
        let text = format!(
            "#lang mini\n(letrec fact (lambda n (if (= n 0) 1 (* n (fact (- n 1))))) (fact {n}))"
        );
        assert_eq!(counts(&text, &Options::new()), (21 * n + 16, n as usize + 2));
    }
    assert_eq!(counts(FACT, &Options::new()), (322, 12));
    assert_eq!(counts(ITER, &Options::new()), (344, 2));
    assert_eq!(counts(ITER, &Options::new().tail_calls(false)).1, 13);
}

/// The sentence for each step of `text` from right to left, which must use the rules of the other
/// order as often and give the same value.
fn right_to_left(text: &str) -> Vec<String> {
    let [(_, forwards), (sentences, backwards)] =
        [Order::LeftToRight, Order::RightToLeft].map(|order| {
            let program = Program::new("figure", text, &Options::new().order(order)).unwrap();
            let mut machine = Machine::new(&program).unwrap();
            let steps = std::iter::from_fn(|| machine.step_explained().ok());
            let (mut rules, sentences): (Vec<_>, Vec<_>) =
                steps.map(|(step, says)| (step.rule(), says)).unzip();
            rules.sort();
            (sentences, (rules, machine.pushes(), machine.val().unwrap().to_string()))
        });
    assert_eq!(forwards, backwards, "{text}");
    sentences
}

#[test]
fn the_other_order_has_the_same_rules_and_shows_what_waits() {
    right_to_left(FACT);
    right_to_left(ITER);
    let call = right_to_left("(- (* 2 5) (+ 1 2))");
    assert_eq!(call[0], "Pushed (- (* 2 5) □), which waits for the last operand, (+ 1 2).");
    assert!(call.contains(&"Kept 3 in (- □ 3), which now waits for the operand (* 2 5).".into()));
    assert!(call.contains(&"Kept 10 in (□ 10 3), which now waits for the operator -.".into()));
    let op = right_to_left("#lang mini\n(- (* 2 5) (+ 1 2))");
    assert!(op.contains(&"Kept 3 in (- □ 3), which now waits for the operand (* 2 5).".into()));
    let bound = right_to_left("(let ((a 1) (b 2)) a)");
    assert_eq!(bound[4], "Bound a = 1, b = 2 in a new environment and went on to a.");
}

#[test]
fn every_benchmark_prints_its_result() {
    let fixed = [
        ("fib.scm", 489_055_624, 36),
        ("tak.scm", 478_848_103, 29),
        ("deep.scm", 244_000_538, 500_006),
    ];
    let mut counted = 0;
    for case in support::cases("tests/benches/programs")
        .into_iter()
        .chain(support::cases("tests/benches/ordinary"))
    {
        let mut machine =
            Machine::new(&Program::from_file(&case.path, &Options::new()).unwrap()).unwrap();
        let (status, output) = support::finish(&mut machine);
        assert!(matches!(status, Status::Halted), "{}: {status:?}", case.name());
        assert_eq!(output, std::fs::read_to_string(case.path.with_extension("out")).unwrap());
        if let Some(&(_, steps, depth)) = fixed.iter().find(|figure| case.path.ends_with(figure.0))
        {
            assert_eq!((machine.steps(), machine.max_depth()), (steps, depth), "{}", case.name());
            counted += 1;
        }
    }
    assert_eq!(counted, fixed.len());
}
