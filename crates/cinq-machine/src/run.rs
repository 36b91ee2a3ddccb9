//! The trampoline.

use std::sync::atomic::Ordering;

use crate::Machine;
use crate::stop::Outcome;
use crate::traps::Traps;

impl Machine {
    /// Makes `fuel` steps, or fewer if it is interrupted or has output for the host to take.
    ///
    /// # Errors
    /// Why the next transition cannot be made.
    pub fn run(&mut self, fuel: u64) -> Outcome<()> {
        self.run_to_trap(fuel, &Traps::default()).map(drop)
    }

    /// Like [`Machine::run`], but also stops after a step that meets any of `traps`, and says so.
    ///
    /// # Errors
    /// Why the next transition cannot be made.
    pub fn run_to_trap(&mut self, fuel: u64, traps: &Traps) -> Outcome<bool> {
        let goal = self.counts.steps.saturating_add(fuel);
        while self.counts.steps < goal && !self.needs_host() {
            if self.step_watching(traps)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline(always)]
    pub(crate) fn needs_host(&self) -> bool {
        self.output.is_full() || self.interrupt.load(Ordering::Relaxed)
    }
}
