//! `cinq trace`. Each format is a module with a `write`, a variant of [`Format`] and an arm of
//! [`Format::write`].

mod calls;
mod folded;
mod html;
mod json;
mod perfetto;
mod process;
mod text;
mod tracing;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use cinq::Machine;

use crate::failure::{Failure, Outcome};
use crate::setup::{MachineArgs, protect_sources, quantities};
use crate::terminal;
use tracing::Tracing;

/// Write a program's transitions
#[derive(clap::Args)]
#[command(after_help = "\
PROGRAM may be a snapshot. The program's own output goes into the trace.

Examples:
  cinq trace factorial.scm --format process
  cinq trace factorial.scm --from 100 --to 120
  cinq trace factorial.scm -o run.html
  cinq trace factorial.scm -o run.jsonl
  cinq trace fibonacci.scm -o run.perfetto.json")]
pub struct Args {
    /// What to write [default: by the extension of -o, else text on a terminal and jsonl elsewhere]
    #[arg(long, short, value_name = "F")]
    format: Option<Format>,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Start with step N, which is reached at full speed
    #[arg(long, value_name = "N", value_parser = quantities::count)]
    from: Option<u64>,
    /// Stop after step N
    #[arg(long, value_name = "N", value_parser = quantities::count)]
    to: Option<u64>,
    /// Write to FILE: .jsonl, .json, .txt, .process, .calls, .html, .perfetto.json or .folded
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,
    #[command(flatten)]
    machine: MachineArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A header, one JSON record a step, and a closing line
    Jsonl,
    /// The same as one JSON document
    Json,
    /// A table of step, rule, registers and CTX
    Text,
    /// The shape of the process, one line a call or return
    Process,
    /// Indented calls and returns
    Calls,
    /// One self-contained page to explore the run; --from and --to set its window of steps
    Html,
    /// Chrome trace events, for Perfetto and Speedscope
    Perfetto,
    /// Folded stacks, for flame graphs
    Folded,
}

impl Format {
    fn write(self, machine: &mut Machine, tracing: &mut Tracing, args: &Args) -> Outcome {
        match self {
            Format::Jsonl => json::write_lines(machine, tracing),
            Format::Json => json::write_document(machine, tracing),
            Format::Text => text::write(machine, tracing),
            Format::Process => process::write(machine, tracing),
            Format::Calls => calls::write(machine, tracing),
            Format::Html => html::write(machine, tracing, args),
            Format::Perfetto => perfetto::write(machine, tracing),
            Format::Folded => folded::write(machine, tracing),
        }
    }

    /// An extension names the format that it spells, or is one of a few other usual ones.
    fn of_file(path: &Path) -> Option<Format> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        match name.rsplit_once('.')?.1 {
            "json" if name.ends_with(".perfetto.json") => Some(Format::Perfetto),
            "ndjson" => Some(Format::Jsonl),
            "htm" => Some(Format::Html),
            "txt" => Some(Format::Text),
            extension => clap::ValueEnum::from_str(extension, false).ok(),
        }
    }
}

pub fn run(args: &Args) -> Outcome {
    let (first, last) = (args.from.unwrap_or(0), args.to.unwrap_or(u64::MAX));
    if first > last {
        return Err(Failure::usage(format!("--from {first} is after --to {last}")));
    }
    let (mut machine, driver) = args.machine.load()?;
    let file = args.output.as_deref().filter(|path| *path != Path::new("-"));
    let is_watched = file.is_none() && io::stdout().is_terminal();
    let default = if is_watched { Format::Text } else { Format::Jsonl };
    let chosen = args.format.or(args.json.then_some(Format::Json));
    let format = chosen.or_else(|| Format::of_file(file?)).unwrap_or(default);
    let out: Box<dyn Write> = match file {
        Some(path) => {
            protect_sources(&machine, path)?;
            Box::new(driver.origin.create(path)?)
        }
        None if is_watched => Box::new(io::stdout()),
        None => Box::new(terminal::stdout()),
    };
    let mut tracing = Tracing::new(driver, out, first, args.to, is_watched);
    format.write(&mut machine, &mut tracing, args)?;
    tracing.finish(&machine)
}
