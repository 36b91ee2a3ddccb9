//! A thousand machines share one thread. Each gets the same fuel in turn, so a program that never
//! ends holds up no other.

use std::collections::VecDeque;

use cinq::{Error, Machine, Status};

const COUNTDOWN: &str = "(define (count n) (if (= n 0) 'done (count (- n 1))))";
const FUEL: u64 = 200;

/// Runs a countdown from each of `starts`, and gives the starts in the order that they finished.
fn race(starts: impl Iterator<Item = i64>) -> Result<Vec<i64>, Error> {
    let template = Machine::load(COUNTDOWN)?;
    let mut queue = VecDeque::new();
    for start in starts {
        let mut machine = template.clone();
        machine.feed("<job>", &format!("(count {start})"))?;
        machine.set_max_steps(Some(100_000));
        queue.push_back((start, machine));
    }
    let mut finished = Vec::new();
    while let Some((start, mut machine)) = queue.pop_front() {
        match machine.run(FUEL) {
            Status::Paused => queue.push_back((start, machine)),
            Status::Halted => finished.push(start),
            _ => println!("gave up on (count {start}) after {} steps", machine.steps()),
        }
    }
    Ok(finished)
}

fn main() -> Result<(), Error> {
    // The countdown from -1 never reaches zero.
    println!("{} of 1000 machines finished", race(-1..999)?.len());
    Ok(())
}

#[test]
fn short_jobs_finish_first_and_an_endless_one_is_dropped() {
    assert_eq!(race([-1, 300, 3, 30].into_iter()).unwrap(), [3, 30, 300]);
    assert_eq!(race(-1..999).unwrap().len(), 999);
}
