//! A job that survives a restart. Each start of this program does one shift of the work and saves
//! the machine; run it until it prints the result.

use std::path::Path;
use std::{env, fs};

use cinq::{Machine, Status};

const JOB: &str = "(do ((i 1 (+ i 1)) (sum 0 (+ sum (* i i)))) ((> i 10000) sum))";
const STEPS_PER_SHIFT: u64 = 150_000;

/// Goes on from the snapshot at `path`, if there is one. Gives the result once the job is done.
fn work_one_shift(path: &Path) -> Result<Option<String>, Box<dyn std::error::Error>> {
    let mut machine =
        if path.exists() { Machine::restore(&fs::read(path)?)? } else { Machine::load(JOB)? };
    match machine.run(STEPS_PER_SHIFT) {
        Status::Halted => Ok(machine.val().map(|value| value.to_string())),
        Status::Failed(error) | Status::Limit(error) => Err(error.into()),
        _ => Ok(machine.save(path).map(|()| None)?),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = env::args_os().nth(1).unwrap_or("job.json".into());
    match work_one_shift(path.as_ref())? {
        Some(result) => println!("done: {result}"),
        None => println!("saved in {}; run me again", path.display()),
    }
    Ok(())
}

#[test]
fn the_job_ends_after_several_restarts() {
    let folder = tempfile::tempdir().unwrap();
    let shift = || work_one_shift(&folder.path().join("job.json")).unwrap();
    assert_eq!(shift(), None);
    assert_eq!((0..10).find_map(|_| shift()).as_deref(), Some("333383335000"));
}
