//! `cinq completions`: a completion script for a shell.

use clap::CommandFactory;
use clap_complete::Shell;

use super::Cli;
use crate::failure::Outcome;
use crate::terminal;

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  cinq completions bash > ~/.local/share/bash-completion/completions/cinq
  cinq completions zsh > ~/.zfunc/_cinq
  cinq completions fish > ~/.config/fish/completions/cinq.fish")]
pub struct Args {
    /// The shell that is to read it
    shell: Shell,
}

pub fn run(args: &Args) -> Outcome {
    // The generator panics if a write fails, so it does not get the real stream.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "cinq", &mut script);
    terminal::print(&String::from_utf8_lossy(&script))
}
