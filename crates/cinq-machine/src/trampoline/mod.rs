//! The trampoline: the loop that makes one step after another. Each step returns to this loop, so
//! Rust's stack does not grow, however deep the program's recursion goes.

pub mod traps;

use std::sync::atomic::Ordering;

use crate::fused::Handover;
use crate::stop::Outcome;
use crate::traps::{Event, Traps};
use crate::{Machine, Rule};

impl Machine {
    /// Makes `fuel` steps, or fewer if it is interrupted or has output for the host to take. The
    /// state and the counts are those that as many calls of [`Machine::step`] would give.
    ///
    /// # Errors
    /// Why the next transition cannot be made.
    pub fn run(&mut self, fuel: u64) -> Outcome<()> {
        self.run_to_trap(fuel, &Traps::default()).map(drop)
    }

    /// Like [`Machine::run`], but also stops after a step that meets any of `traps`. Returns
    /// whether it stopped for that reason.
    ///
    /// # Errors
    /// Why the next transition cannot be made.
    pub fn run_to_trap(&mut self, fuel: u64, traps: &Traps) -> Outcome<bool> {
        self.run_to_event(fuel, traps).map(|event| event.is_some())
    }

    /// Like [`Machine::run_to_trap`], but returns what the step that met a trap did.
    ///
    /// # Errors
    /// Why the next transition cannot be made.
    pub fn run_to_event(&mut self, fuel: u64, traps: &Traps) -> Outcome<Option<Event>> {
        let goal = self.counts.steps.saturating_add(fuel);
        let (can_fuse, mut entered) = (self.can_fuse(), false);
        if !can_fuse && *traps == Traps::default() {
            return self.run_plainly(goal).map(|()| None);
        }
        while self.counts.steps < goal && !self.needs_host() {
            if can_fuse {
                self.collect_before_fusing()?;
                let before = self.counts.steps;
                let handover = self.fuse(goal - before, traps, entered);
                if self.counts.steps > before {
                    entered = handover == Handover::Pause(true);
                    if self.meets(traps, &self.standstill()) {
                        return Ok(Some(self.standstill()));
                    } else if handover != Handover::Step || self.counts.steps == goal {
                        continue;
                    }
                }
            }
            let (rule, trapped) = self.step_watching(traps)?;
            if trapped.is_some() {
                return Ok(trapped);
            }
            entered = rule == Rule::Closure;
        }
        Ok(None)
    }

    /// The trampoline at its simplest: no transition calls the next, and this loop makes them all.
    #[inline(never)]
    fn run_plainly(&mut self, goal: u64) -> Outcome<()> {
        while self.counts.steps < goal && !self.needs_host() {
            self.step_in_line()?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn needs_host(&self) -> bool {
        self.output.is_full() || self.is_interrupted()
    }

    #[inline(always)]
    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }
}
