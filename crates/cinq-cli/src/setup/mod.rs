//! The options that commands share, and the program or machine that they describe.
//!
//! A command that runs one machine flattens [`MachineArgs`] into its `Args`:
//!
//! ```text
//! let (mut machine, mut driver) = args.machine.load()?;
//! let status = driver.run(&mut machine, |machine| printer.print(machine))?;
//! driver.finish(&machine, &status)
//! ```
//!
//! Any other flattens the parts that it needs: [`ProgramArgs`], [`LanguageArgs`] and
//! [`HostArgs`].

mod host;
mod language;
mod program;

use cinq::Machine;

pub use host::HostArgs;
pub use language::LanguageArgs;
pub use program::{Origin, ProgramArgs, Source};

use crate::driver::{Driver, EndingArgs, interrupts};
use crate::failure::Outcome;
use crate::files;

/// PROGRAM, or a snapshot in its place, with every common option.
#[derive(clap::Args)]
pub struct MachineArgs {
    #[command(flatten)]
    pub program: ProgramArgs,
    #[command(flatten)]
    pub common: CommonArgs,
}

impl MachineArgs {
    /// Starts the timeout, and gives a machine that is ready to run with the driver for it.
    pub fn load(&self) -> Outcome<(Machine, Driver)> {
        self.common.load(|| self.program.read())
    }
}

/// Every common option.
#[derive(clap::Args)]
pub struct CommonArgs {
    /// Print top-level values [default for -e, mini, nameless, #lang sicp and #lang racket]
    #[arg(long, overrides_with = "no_values")]
    values: bool,
    /// Do not print top-level values
    #[arg(long)]
    no_values: bool,
    #[command(flatten)]
    pub ending: EndingArgs,
    #[command(flatten)]
    pub language: LanguageArgs,
    #[command(flatten)]
    pub host: HostArgs,
}

impl CommonArgs {
    /// As [`MachineArgs::load`], for the program or snapshot that `read` gives.
    pub fn load(&self, read: impl FnOnce() -> Outcome<Source>) -> Outcome<(Machine, Driver)> {
        self.host.start_clock();
        let source = read()?;
        let mut machine = source.machine(&self.language)?;
        if let Some(path) = &self.ending.save {
            files::check_snapshot(path, source.origin())?;
        }
        if self.values || self.no_values {
            machine.set_print_values(self.values);
        }
        self.host.apply(&mut machine, source.origin());
        interrupts::listen(&mut machine);
        Ok((machine, Driver::new(source.origin(), &self.language, &self.ending)))
    }
}
