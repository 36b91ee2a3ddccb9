//! The trampoline.

use std::sync::atomic::Ordering;

use crate::Machine;
use crate::stop::Outcome;

impl Machine {
    /// Makes `fuel` steps, or fewer if it is interrupted or has output for the host to take.
    ///
    /// # Errors
    /// Why the next transition cannot be made.
    pub fn run(&mut self, fuel: u64) -> Outcome<()> {
        let goal = self.counts.steps.saturating_add(fuel);
        while self.counts.steps < goal && !self.needs_host() {
            self.step()?;
        }
        self.settle()
    }

    #[inline(always)]
    pub(crate) fn needs_host(&self) -> bool {
        self.output.is_full() || self.interrupt.load(Ordering::Relaxed)
    }
}
