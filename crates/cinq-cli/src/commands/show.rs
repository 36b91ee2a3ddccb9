//! `cinq show`: a program as another program.

use std::io::{self, Write};

use cinq::{Capability, Transform};

use crate::failure::Outcome;
use crate::setup::{LanguageArgs, ProgramArgs};

/// Print a program expanded, renamed, nameless or in continuation-passing style
#[derive(clap::Args)]
#[command(override_usage = "cinq show [OPTIONS] <TRANSFORM> <PROGRAM|--eval <TEXT>>")]
#[command(after_help = "\
The result runs with the same options as the program. That of debruijn needs --lang nameless, and
for Scheme is only a listing.

Examples:
  cinq show expanded -e '(do ((i 0 (+ i 1))) ((= i 3)) (display i))'
  cinq show debruijn factorial.mini | cinq run --lang nameless -
  cinq show cps factorial.scm | cinq run - --values --stats")]
pub struct Args {
    /// What to make of it
    #[arg(value_enum, value_name = "TRANSFORM")]
    transform: Choice,
    #[command(flatten)]
    program: ProgramArgs,
    /// Read no file that the program includes, imports, requires or loads
    #[arg(long)]
    sandbox: bool,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Choice {
    /// After macro expansion, renamed only where names would clash
    Expanded,
    /// With each bound name as name.N
    Alpha,
    /// With de Bruijn indices (mini) or lexical addresses (Scheme) in place of local names
    Debruijn,
    /// In continuation-passing style
    Cps,
}

pub fn run(args: &Args) -> Outcome {
    let transform = match args.transform {
        Choice::Expanded => Transform::Expanded,
        Choice::Alpha => Transform::Alpha,
        Choice::Debruijn => Transform::DeBruijn,
        Choice::Cps => Transform::Cps,
    };
    let granted: &[Capability] = if args.sandbox { &[] } else { &[Capability::ReadFiles] };
    let text = args.program.read()?.program(&args.language)?.show(transform, granted)?;
    Ok(io::stdout().lock().write_all(text.as_bytes())?)
}
