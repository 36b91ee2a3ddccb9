//! `cinq run` and `cinq resume`, which differ only in where the machine comes from.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cinq::{Error, ErrorKind, Machine, Status, Stream, Summary};

use crate::driver::{Driver, interrupts};
use crate::failure::{Failure, Outcome, USAGE};
use crate::setup::{CommonArgs, ProgramArgs, Source};
use crate::terminal::{self, BoundedErrors, Printer};

/// The most output that a result object holds, unless `--max-memory` says otherwise.
const MAX_OUTPUT_BYTES: usize = 256 << 20;

/// Run a program
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cinq run factorial.scm --values --stats
  cinq run -e '(* 6 7)'
  cinq run long.scm --max-steps 1000000 --save long.json
  cinq run homework.scm --sandbox --timeout 10 --json
  cinq run script.scm -- first second")]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    #[command(flatten)]
    options: Options,
}

/// Go on from a saved state
#[derive(clap::Args)]
#[command(after_help = "\
A snapshot keeps its language, variants, counts and random numbers, and whether values are printed.
Limits and --sandbox apply to one command only.

Examples:
  cinq resume long.json
  cinq resume long.json --max-steps 1000000 --save long.json")]
pub struct ResumeArgs {
    /// A file that --save wrote, or - for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    snapshot: PathBuf,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
struct Options {
    /// Print one result object and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    common: CommonArgs,
}

pub fn run(args: &Args) -> Outcome {
    args.options.run(|| args.program.read())
}

pub fn resume(args: &ResumeArgs) -> Outcome {
    args.options.run(|| Source::read(&args.snapshot).map(Source::into_snapshot))
}

impl Options {
    fn run(&self, read: impl FnOnce() -> Outcome<Source>) -> Outcome {
        if !self.json {
            let (machine, driver) = self.load(read)?;
            return print_output(machine, driver);
        }
        let output = Captured::default();
        let written = output.clone();
        interrupts::set_last_words(move |error| {
            let mut result = serde_json::json!(Summary::of_error(error));
            result["output"] = written.text().as_str().into();
            let _ = terminal::print_json(&result);
        });
        let (machine, driver) = self.load(read).map_err(print_failure)?;
        let most = self.common.host.max_memory.unwrap_or(MAX_OUTPUT_BYTES);
        print_result(machine, driver, &output, most)
    }

    fn load(&self, read: impl FnOnce() -> Outcome<Source>) -> Outcome<(Machine, Driver)> {
        let (mut machine, driver) = self.common.load(read)?;
        // Only a snapshot could show an environment.
        let is_saved = self.common.ending.save.is_some();
        machine.set_keep_whole_environments(is_saved);
        if !is_saved {
            machine.set_max_memory(self.common.host.unwatched_memory_limit());
        }
        Ok((machine, driver))
    }
}

fn print_output(mut machine: Machine, mut driver: Driver) -> Outcome {
    let mut printer = Printer::new(!machine.has_value_dialect());
    let outcome = match driver.run(&mut machine, |machine| printer.print(machine)) {
        Ok(status) => {
            printer.leave_line();
            driver.finish(&machine, &status)
        }
        Err(failure) => driver.finish(&machine, &Status::Paused).and(Err(failure)),
    };
    // The process is about to end, which frees a large heap much faster than dropping it.
    std::mem::forget(machine);
    outcome
}

fn print_result(
    mut machine: Machine,
    mut driver: Driver,
    output: &Captured,
    most: usize,
) -> Outcome {
    let mut errors = BoundedErrors::new(most);
    let take_output = |machine: &mut Machine| output.take_from(machine, &mut errors, most);
    let status = match driver.run(&mut machine, take_output) {
        Err(Failure::Error(error)) => Status::Limit(error),
        status => status?,
    };
    // The snapshot is whole by the time that a reader sees the result.
    let outcome = driver.finish_quietly(&machine, &status);
    let output = std::mem::take(&mut *output.text());
    terminal::print_json(&Summary::new(&machine, &status, output))?;
    std::mem::forget(machine);
    outcome
}

/// Prints the result object of a program that did not load.
fn print_failure(failure: Failure) -> Failure {
    let Failure::Error(error) = &failure else { return failure };
    interrupts::stop_clock();
    match terminal::print_json(&Summary::of_error(error)) {
        Err(unwritten) => unwritten,
        Ok(()) if failure.status() == USAGE => failure,
        Ok(()) => Failure::Exit(failure.status()),
    }
}

/// The program's output so far, shared with the timeout in case that has to end the process.
#[derive(Clone, Default)]
struct Captured(Arc<Mutex<String>>);

impl Captured {
    fn text(&self) -> MutexGuard<'_, String> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take_from(&self, machine: &mut Machine, errors: &mut BoundedErrors, most: usize) -> Outcome {
        for output in machine.take_output() {
            match output.stream() {
                Stream::Stdout => self.text().push_str(output.text()),
                Stream::Stderr => errors.print(output.text()),
                _ => {}
            }
        }
        let what = match (self.text().len() > most, errors.is_cut()) {
            (true, _) => "the output",
            (_, true) => "standard error",
            _ => return Ok(()),
        };
        let message = format!("{what} has passed its limit of {most} bytes");
        Err(Error::at(machine, ErrorKind::MemoryLimit, message).into())
    }
}
