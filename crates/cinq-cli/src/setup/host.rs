//! The options that say how far a program may go and what it may reach.

use std::time::Duration;

use cinq::{Capability, Machine};
use cinq_session::quantities;

use super::Origin;
use crate::driver::interrupts;

const MAX_DEPTH: usize = 10_000_000;
const MAX_MEMORY: usize = 2 << 30;

/// A command that watches a run may hold twice the memory limit, and its growing tables reserve up
/// to twice the addresses that they use. One more share is for the history and all the rest.
const SHARES_OF_ADDRESS_SPACE: usize = 5;

/// The limits, `--seed`, `--sandbox` and the program's arguments. A snapshot holds none of them.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Limits and surroundings")]
pub struct HostArgs {
    /// Stop after exactly N more steps
    #[arg(long, value_name = "N", value_parser = quantities::count)]
    pub max_steps: Option<u64>,
    /// Stop before the step that would pass N frames [default: 10,000,000]
    #[arg(long, value_name = "N", value_parser = quantities::count)]
    pub max_depth: Option<u64>,
    /// Stop when reachable memory would pass SIZE, such as 64M [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = quantities::size)]
    pub max_memory: Option<usize>,
    /// Stop after this long: seconds, or such as 500ms or 2m
    #[arg(long, value_name = "TIME", value_parser = quantities::duration)]
    pub timeout: Option<Duration>,
    /// Seed `random` [default: drawn at first use]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = quantities::seed)]
    pub seed: Option<u64>,
    /// Let the program reach no file or environment variable
    #[arg(long)]
    pub sandbox: bool,
    /// What (command-line) gives after the program's name
    #[arg(last = true, value_name = "ARGUMENT", help_heading = None::<&str>)]
    pub arguments: Vec<String>,
}

impl HostArgs {
    /// Starts to watch for Ctrl-C and the timeout. Call it first, since loading may be slow too.
    pub fn start_clock(&self) {
        interrupts::watch(self.timeout);
    }

    /// `--max-depth`, or its default.
    pub fn depth_limit(&self) -> usize {
        self.max_depth.map_or(MAX_DEPTH, |frames| frames.try_into().unwrap_or(usize::MAX))
    }

    /// The memory limit of a run that nothing copies or describes, which needs no room for that.
    pub fn unwatched_memory_limit(&self) -> usize {
        self.max_memory.unwrap_or(MAX_MEMORY)
    }

    /// Sets the limits, seed, capabilities and arguments. `--max-steps` counts from here.
    pub fn apply(&self, machine: &mut Machine, origin: &Origin) {
        machine.set_max_steps(self.max_steps);
        machine.set_max_depth(self.depth_limit());
        let share = || Some((address_space()? / SHARES_OF_ADDRESS_SPACE) >> 20 << 20);
        let default = || share().map_or(MAX_MEMORY, |share| share.min(MAX_MEMORY));
        machine.set_max_memory(self.max_memory.unwrap_or_else(default));
        // A run that is resumed with the options that started it must not start its numbers again.
        if let Some(seed) = self.seed.filter(|_| !machine.is_seeded()) {
            machine.set_seed(seed);
        }
        if !self.sandbox {
            machine.grant(Capability::ReadFiles);
            machine.grant(Capability::WriteFiles);
            machine.grant(Capability::Environment);
        }
        machine.set_arguments([origin.name()].into_iter().chain(self.arguments.clone()).collect());
    }
}

/// The bytes that `ulimit -v` or `ulimit -d` allows this process. Only Linux enforces them.
fn address_space() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let limit = |name| {
        let row = limits.lines().find_map(|line| line.strip_prefix(name))?;
        row.split_whitespace().next()?.parse().ok()
    };
    ["Max address space", "Max data size"].into_iter().filter_map(limit).min()
}
