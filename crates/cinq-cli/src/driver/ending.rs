//! The end of a run: the snapshot, the report, the statistics and the exit status.

use std::path::{Path, PathBuf};

use cinq::{Machine, Status};
use cinq_session::ending::{self, Ending};

use super::{Driver, interrupts};
use crate::failure::{Failure, Outcome};
use crate::{files, terminal};

/// `--save` and `--stats`.
#[derive(clap::Args, Clone, Default)]
pub struct EndingArgs {
    /// Write a snapshot of the state in which the run stops; a .gz name compresses it
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    pub save: Option<PathBuf>,
    /// Print the steps, greatest depth, pushes and time on standard error
    #[arg(long)]
    pub stats: bool,
}

impl Driver {
    /// Saves, says on standard error why the run stopped, prints the statistics and gives the exit
    /// status. Flush the results first. `Status::Paused` is a stop that the command chose: status 0.
    pub fn finish(&self, machine: &Machine, status: &Status) -> Outcome {
        let saved = self.save(machine);
        report(machine, status, self.ending.save.as_deref().filter(|_| saved.is_ok()));
        self.print_stats(machine);
        saved.and(exit(machine, status))
    }

    /// As [`Driver::finish`], where a result object says why the run stopped.
    pub fn finish_quietly(&self, machine: &Machine, status: &Status) -> Outcome {
        let saved = self.save(machine);
        self.print_stats(machine);
        saved.and(exit(machine, status))
    }

    fn save(&self, machine: &Machine) -> Outcome {
        interrupts::stop_clock();
        let Some(path) = &self.ending.save else { return Ok(()) };
        files::save(machine, path, &self.origin)
    }

    fn print_stats(&self, machine: &Machine) {
        if self.ending.stats {
            let seconds = self.started.elapsed().as_secs_f64();
            terminal::note(&format!("{}, time {seconds:.3} s", ending::counts(machine)));
        }
    }
}

/// Says on standard error why the run stopped, and how to go on if it was `saved`.
pub fn report(machine: &Machine, status: &Status, saved: Option<&Path>) {
    let Ending { error, remark } =
        Ending::of(machine, status, saved.map(Path::to_string_lossy).as_deref());
    error.inspect(terminal::report);
    remark.inspect(|remark| terminal::note(remark));
}

/// The exit status of a run that stopped with `status`.
pub fn exit(machine: &Machine, status: &Status) -> Outcome {
    match ending::exit_status(machine, status) {
        0 => Ok(()),
        status => Err(Failure::Exit(status)),
    }
}
