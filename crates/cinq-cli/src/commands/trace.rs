//! `cinq trace`: the options, the destination and the loop that drives a [`Trace`].

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use cinq::Status;
use cinq_session::quantities;
use cinq_session::trace::{FORMATS, Format, Request, Stage, Trace};
use clap::builder::{PossibleValue, PossibleValuesParser};

use crate::driver::Driver;
use crate::failure::Outcome;
use crate::files;
use crate::setup::MachineArgs;
use crate::terminal::{self, Progress};

/// The fuel between two updates of the progress bar.
const SLICE: u64 = 1 << 10;

/// Write a program's transitions
#[derive(clap::Args)]
#[command(after_help = "\
PROGRAM may be a snapshot. The program's own output goes into the trace.

Examples:
  cinq trace factorial.scm --format process
  cinq trace factorial.scm --from 100 --to 120
  cinq trace factorial.scm -o run.html
  cinq trace factorial.scm -o run.jsonl.gz
  cinq trace fibonacci.scm -o run.perfetto.json")]
pub struct Args {
    /// What to write [default: by the extension of -o, else text on a terminal and jsonl elsewhere]
    #[arg(long, short, value_name = "F", value_parser = formats())]
    format: Option<String>,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Start with step N, which is reached at full speed
    #[arg(long, value_name = "N", value_parser = quantities::count)]
    from: Option<u64>,
    /// Stop after step N
    #[arg(long, value_name = "N", value_parser = quantities::count)]
    to: Option<u64>,
    /// Write to FILE: .jsonl, .json, .txt, .process, .calls, .dot, .html, .perfetto.json or
    /// .folded; a further .gz compresses it
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,
    #[command(flatten)]
    machine: MachineArgs,
}

fn formats() -> PossibleValuesParser {
    let choice = |format: &Format| PossibleValue::new(format.name).help(format.about);
    PossibleValuesParser::new(FORMATS.iter().map(choice))
}

pub fn run(args: &Args) -> Outcome {
    let file = args.output.as_deref().filter(|path| *path != Path::new("-"));
    let is_watched = file.is_none() && io::stdout().is_terminal();
    let chosen = args.format.as_deref().or(args.json.then_some("json"));
    let named = || Some(Format::of_file(&files::plain_name(file?).to_string_lossy())?.name);
    let format = chosen.or_else(named).unwrap_or(if is_watched { "text" } else { "jsonl" });
    let has_step_limit = args.machine.common.host.max_steps.is_some();
    let request = Request { from: args.from, to: args.to, has_step_limit, ..Request::new(format) };
    request.check()?;

    let (machine, mut driver) = args.machine.load()?;
    let origin = driver.origin.clone();
    let width = terminal::width().filter(|_| is_watched);
    let mut trace = Trace::new(machine, Request { name: origin.name(), width, ..request })?;
    let write = |out: &mut dyn Write| {
        let status = drive(&mut trace, &mut driver, out, |stage| match stage {
            Stage::Before(start) => Some(Progress::new("steps", Some(start))),
            // The bar would be drawn among the trace's own lines.
            Stage::Within if is_watched => None,
            Stage::Within => Some(Progress::new("steps", args.to)),
            Stage::After(_) => Some(Progress::new("steps", None)),
        })?;
        let finished = trace.finish(&status, out)?;
        out.flush()?;
        Ok((finished, status))
    };
    let (finished, status) = match file {
        Some(path) => files::write(path, &origin, write),
        None if is_watched => write(&mut io::stdout()),
        None => write(&mut terminal::stdout()),
    }?;
    finished.remarks.iter().for_each(|remark| terminal::note(remark));
    driver.finish(&finished.machine, &status)
}

/// Advances `trace` until its run stops for good, with a progress bar for each stage.
fn drive(
    trace: &mut Trace,
    driver: &mut Driver,
    out: &mut dyn Write,
    bar_for: impl Fn(Stage) -> Option<Progress>,
) -> Outcome<Status> {
    loop {
        let stage = trace.stage();
        let mut bar = bar_for(stage);
        while trace.stage() == stage {
            match trace.advance(SLICE, out)? {
                None => {}
                Some(Status::Paused) => return Ok(Status::Paused),
                Some(status) => {
                    out.flush()?;
                    if let Some(end) = trace.with_machine(|machine| driver.attend(machine, status))
                    {
                        return Ok(end);
                    }
                }
            }
            if let Some(bar) = &mut bar {
                bar.set(trace.with_machine(|machine| machine.steps()));
            }
        }
    }
}
