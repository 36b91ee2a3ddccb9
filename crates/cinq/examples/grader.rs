//! A grader that accepts a solution only if it is right, iterative and at most linear in time.

use cinq::{Analysis, Error, Growth, Machine, Process, Question, Status};

const RECURSIVE: &str = "(define (sum xs) (if (null? xs) 0 (+ (car xs) (sum (cdr xs)))))";
const SLOW: &str =
    "(define (sum xs) (do ((xs xs (cdr xs)) (s 0 (+ s (car xs)))) ((= (length xs) 0) s)))";
const ITERATIVE: &str =
    "(define (sum xs) (do ((xs xs (cdr xs)) (s 0 (+ s (car xs)))) ((null? xs) s)))";

fn grade(solution: &str) -> Result<String, Error> {
    let program = Machine::load(solution)?;
    let mut machine = program.clone();
    machine.set_max_steps(Some(1_000_000));
    machine.feed("<test>", "(sum '(1 2 3 4))")?;
    let has_halted = matches!(machine.run(u64::MAX), Status::Halted);
    if !has_halted || machine.val().and_then(|value| value.as_integer()) != Some(10) {
        return Ok("rejected: (sum '(1 2 3 4)) should give 10".into());
    }
    let verdicts = Analysis::new(&program, &[Question::Procedure("sum".into())]).verdicts();
    let Some(verdict) = verdicts.first() else { return Ok("rejected: sum is missing".into()) };
    let mut calls = verdict.recursive_calls().iter();
    let waiting = calls.find_map(|call| Some((call.waiting.as_ref()?, &call.text)));
    let is_linear = verdict.time().is_at_most(Growth::Linear);
    Ok(match (verdict.process(), waiting, verdict.costly()) {
        (Process::Iterative, ..) if is_linear == Some(true) => "accepted".into(),
        (Process::Recursive, Some((work, call)), _) => format!("rejected: {work} waits for {call}"),
        (Process::Iterative, _, Some(costly)) => {
            format!("rejected: {} makes it {}", costly.text, verdict.time().growth().name())
        }
        _ => "rejected: it could not be shown to be iterative and linear".into(),
    })
}

fn main() -> Result<(), Error> {
    for solution in [RECURSIVE, SLOW, ITERATIVE] {
        println!("{solution}\n  {}", grade(solution)?);
    }
    Ok(())
}

#[test]
fn only_the_right_iterative_and_linear_solution_passes() {
    assert_eq!(grade(ITERATIVE).unwrap(), "accepted");
    assert_eq!(grade(RECURSIVE).unwrap(), "rejected: (+ (car xs) □) waits for (sum (cdr xs))");
    assert_eq!(grade(SLOW).unwrap(), "rejected: (length xs) makes it quadratic");
    assert!(grade("(define (sum xs) (sum xs))").unwrap().contains("should give 10"));
}
