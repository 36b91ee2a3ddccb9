//! `cinq step`: one [`Session`], driven by lines of text or from the full screen.

mod lines;
mod screen;
mod session;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use cinq::{Machine, Status};
use cinq_session::{debugger, quantities};

use crate::driver::{Driver, interrupts};
use crate::failure::{Failure, Outcome};
use crate::setup::{MachineArgs, Source};
use crate::terminal;
pub(super) use session::Session;

/// Step through a program or a snapshot, forwards and backwards
#[derive(clap::Args)]
#[command(after_help = format!("\
On a terminal this is a full-screen debugger: press ? for its keys. With --plain, or when standard
input is not a terminal, it reads one command a line. --timeout applies to each command, and --save
writes the step at which you leave.

{}
Examples:
  cinq step factorial.scm
  printf 'break fact\\ncontinue\\nprint n\\n' | cinq step factorial.scm --json", debugger::HELP))]
pub struct Args {
    /// Read one command a line, also on a terminal
    #[arg(long)]
    plain: bool,
    /// Answer each command with one line of JSON
    #[arg(long)]
    json: bool,
    /// What the program reads as its standard input [default: typed when asked for, or empty]
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    input: Option<PathBuf>,
    /// The memory to spend on going back quickly [default: 256M]
    #[arg(long, value_name = "SIZE", value_parser = quantities::size)]
    history: Option<usize>,
    #[command(flatten)]
    machine: MachineArgs,
}

pub fn run(args: &Args) -> Outcome {
    let common = &args.machine.common;
    let (machine, mut driver) = args.machine.load()?;
    // The full screen reads its keys from the terminal itself.
    let has_keys = io::stdin().is_terminal() || driver.origin.is_stdin();
    let is_full_screen = !args.plain && !args.json && has_keys && has_screen();
    let takes_stdin = args.input.as_ref().is_some_and(|path| path.as_os_str() == "-");
    if takes_stdin || (driver.origin.is_stdin() && !is_full_screen) {
        return Err(Failure::usage(
            "standard input is for the commands: name a file in place of -",
        ));
    }
    let mut session = Session::new(machine, &driver.origin, common.host.timeout);
    if let Some(path) = &args.input {
        session.debugger.timeline.give_input(&Source::read(path)?.text(&common.language));
        session.debugger.timeline.end_input();
    }
    if let Some(bytes) = args.history {
        session.debugger.timeline.set_budget(bytes);
    }
    let outcome = if is_full_screen {
        screen::run(&mut session)
    } else {
        lines::run(&mut session, &mut driver.input, args.json)
    };
    driver.finish_quietly(session.machine(), &Status::Paused).and(outcome)
}

/// Lets the user step `machine` until they quit. `timeout` applies to each command.
pub fn debug(mut machine: Machine, driver: &mut Driver, timeout: Option<Duration>) -> Outcome {
    interrupts::listen(&mut machine);
    let mut session = Session::new(machine, &driver.origin, timeout);
    if io::stdin().is_terminal() && has_screen() {
        screen::run(&mut session)
    } else {
        lines::run(&mut session, &mut driver.input, false)
    }
}

fn has_screen() -> bool {
    io::stdout().is_terminal() && !terminal::is_dumb()
}
