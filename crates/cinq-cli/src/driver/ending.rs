//! The end of a run: the snapshot, the report, the statistics and the exit status.

use std::path::{Path, PathBuf};

use cinq::{ErrorKind, Machine, Status};

use super::{Driver, interrupts};
use crate::failure::{FAILED, Failure, INTERRUPTED, LIMIT, Outcome};
use crate::setup::{Origin, protect_sources};
use crate::terminal;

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

impl EndingArgs {
    /// Finds out before the run, and not after it, that the snapshot has nowhere to go.
    pub fn check(&self, origin: &Origin) -> Outcome {
        let Some(path) = &self.save else { return Ok(()) };
        let folder = path.parent().filter(|folder| *folder != Path::new(""));
        let why = match folder {
            _ if path == Path::new("-") => "--save needs the name of a file".into(),
            _ if path.is_dir() => "it is a directory".into(),
            Some(folder) if !folder.is_dir() => {
                format!("there is no directory {}", folder.display())
            }
            _ => return origin.protect_from_snapshot(path),
        };
        Err(Failure::usage(format!("cannot save {}: {why}", path.display())))
    }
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
        protect_sources(machine, path)?;
        Ok(machine.save(path)?)
    }

    fn print_stats(&self, machine: &Machine) {
        if self.ending.stats {
            terminal::note(&format!(
                "steps {}, max depth {}, pushes {}, time {:.3} s",
                machine.steps(),
                machine.max_depth(),
                machine.pushes(),
                self.started.elapsed().as_secs_f64()
            ));
        }
    }
}

/// Says on standard error why the run stopped, and how to go on if it was `saved`.
pub fn report(machine: &Machine, status: &Status, saved: Option<&Path>) {
    let steps = machine.steps();
    let saved = saved.map(|path| quoted(&path.to_string_lossy()));
    let resume = saved.as_ref().map(|path| format!("`cinq resume {path}` goes on from there"));
    match status {
        Status::Limit(error) if error.kind() == ErrorKind::StepLimit => {
            let resume = resume.map(|resume| format!("; {resume}")).unwrap_or_default();
            terminal::note(&format!("stopped by the --max-steps limit after step {steps}{resume}"));
        }
        Status::Limit(error) => {
            terminal::report(error);
            resume.inspect(|resume| terminal::note(&format!("saved step {steps}; {resume}")));
        }
        Status::Failed(error) => {
            terminal::report(error);
            if let Some(path) = saved {
                terminal::note(&format!("saved step {steps}; `cinq step {path}` inspects it"));
            }
        }
        Status::Interrupted => {
            let resume = resume.map(|resume| format!("; {resume}")).unwrap_or_default();
            terminal::note(&format!("interrupted after step {steps}{resume}"));
        }
        _ => {}
    }
}

/// `path` as it is typed in a shell.
fn quoted(path: &str) -> String {
    let is_plain = path.chars().all(|c| c.is_alphanumeric() || "/\\:._-+".contains(c));
    if is_plain { path.to_owned() } else { format!("'{}'", path.replace('\'', r"'\''")) }
}

/// The exit status of a run that stopped with `status`.
pub fn exit(machine: &Machine, status: &Status) -> Outcome {
    let status = match status {
        Status::Halted => match machine.exit_status().unwrap_or(0) {
            0 => return Ok(()),
            own => u8::try_from(own).unwrap_or(FAILED),
        },
        Status::Paused => return Ok(()),
        Status::Failed(_) => FAILED,
        Status::Limit(_) => LIMIT,
        _ => INTERRUPTED,
    };
    Err(Failure::Exit(status))
}
