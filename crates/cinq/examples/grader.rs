//! A grader that accepts a solution only if it is right and its process is iterative.

use cinq::{Error, Machine, Probe, Process, Status};

const RECURSIVE: &str = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))";
const ITERATIVE: &str = "(define (sum n) (do ((i 0 (+ i 1)) (s 0 (+ s i))) ((> i n) s)))";

fn grade(solution: &str) -> Result<String, Error> {
    let mut machine = Machine::load(solution)?;
    machine.set_max_steps(Some(1_000_000));
    machine.feed("<test>", "(sum 100)")?;
    let has_halted = matches!(machine.run(u64::MAX), Status::Halted);
    if !has_halted || machine.val().and_then(|value| value.as_integer()) != Some(5050) {
        return Ok("rejected: (sum 100) should give 5050".into());
    }
    let sweep = Probe::call(&machine, "(sum n)", Some("n"))?.sweep(&[10, 100, 1000], |_, _| {});
    Ok(match (sweep.process(), sweep.culprit()) {
        (Process::Iterative, _) if sweep.stopped().is_none() => "accepted".into(),
        (_, Some(culprit)) => {
            format!("rejected: {} waits for {}", culprit.waiting(), culprit.text())
        }
        _ => "rejected: the process is not iterative".into(),
    })
}

fn main() -> Result<(), Error> {
    for solution in [RECURSIVE, ITERATIVE] {
        println!("{solution}\n  {}", grade(solution)?);
    }
    Ok(())
}

#[test]
fn only_the_right_iterative_solution_passes() {
    assert_eq!(grade(ITERATIVE).unwrap(), "accepted");
    assert_eq!(grade(RECURSIVE).unwrap(), "rejected: (+ n □) waits for (sum (- n 1))");
    assert!(grade("(define (sum n) (sum n))").unwrap().contains("5050"));
}
