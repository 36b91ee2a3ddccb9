//! Running the present forwards and restoring it, so that each effect happens once.

use std::mem;

use cinq_machine::stop::Outcome;

use super::{Moment, Timeline};
use crate::{Machine, Status};

/// The most steps between two chances to take a checkpoint or to pause.
const STRETCH: u64 = 1 << 19;

/// A run makes this many steps for each byte that it copies, so copying costs a fraction of it.
const STEPS_PER_BYTE: u64 = 4;

/// Replaying a step for each so many bytes is quicker than copying them.
const BYTES_PER_STEP: u64 = 8;

/// How much of the output a moment is sure to keep.
const OUTPUT_KEPT: usize = 16 << 10;

impl Timeline {
    /// Runs one stretch towards the step `until`, by means of `slice`.
    pub(super) fn run_towards(
        &mut self,
        until: u64,
        fuel: &mut u64,
        slice: impl FnMut(&mut cinq_machine::Machine, u64) -> Outcome<bool>,
    ) -> Status {
        let now = self.steps();
        let edge = if now < self.furthest {
            self.furthest
        } else {
            now.saturating_add(self.peaks.stride())
        };
        let steps = until.min(edge).saturating_sub(now).min(STRETCH).min(*fuel);
        let status = self.advance(|machine| machine.run_with(steps, slice));
        *fuel -= self.steps() - now;
        self.checkpoint_every(self.present.bytes() as u64 * STEPS_PER_BYTE);
        status
    }

    /// Comes one stretch nearer to `target`, from either side. In the past it leaves checkpoints
    /// ever closer together, which make the next step back quick.
    pub(super) fn approach(&mut self, target: u64, fuel: &mut u64) -> Status {
        let checkpoint = self.checkpoints.before(target);
        let near = checkpoint.bytes() as u64 / BYTES_PER_STEP;
        if target < self.steps() || self.steps() + near < checkpoint.steps() {
            self.install(checkpoint.clone());
        }
        let (now, is_past) = (self.steps(), target <= self.furthest);
        let halfway = now + (target.saturating_sub(now) / 2).max(near);
        let until = if is_past { target.min(halfway) } else { target };
        let status = self.run_towards(until, fuel, |core, fuel| core.run(fuel).map(|()| false));
        if is_past && self.steps() < target {
            let near = self.present.bytes() as u64 / BYTES_PER_STEP;
            self.checkpoint_every(near.max(target - self.steps()));
        }
        status
    }

    /// Makes `moment` the present, and gives the one that was.
    pub(super) fn install(&mut self, moment: Moment) -> Moment {
        let mut former = mem::replace(&mut self.present, moment);
        let machine = &mut self.present.machine;
        machine.host.recorder.0 = former.machine.host.recorder.0.take();
        machine.host.waiting = None;
        machine.core.set_interrupt_flag(former.machine.core.interrupt_flag().clone());
        former
    }

    /// Lets `make` make steps, which are all new or all replayed, and takes note of them.
    pub(super) fn advance<T>(&mut self, make: impl FnOnce(&mut Machine) -> T) -> T {
        let is_new = self.steps() >= self.furthest;
        let machine = &mut self.present.machine;
        let (greatest, limit) =
            (mem::take(&mut machine.core.counts.max_depth), machine.core.limits());
        // When the collector runs may differ in a replay, which must not stop it any sooner.
        machine.core.limits_mut().memory = if is_new { limit.memory } else { usize::MAX };
        let made = make(machine);
        *machine.core.limits_mut() = limit;
        let peak = machine.core.counts.max_depth;
        machine.core.counts.max_depth = greatest.max(peak);

        let written = machine.take_output();
        written.iter().for_each(|output| self.present.remember(output.text()));
        if is_new {
            self.fresh_bytes += written.iter().map(|output| output.text().len()).sum::<usize>();
            self.fresh.extend(written);
        }
        if self.steps() > self.furthest {
            (self.furthest, self.ending) = (self.steps(), None);
            self.peaks.record_peak(self.furthest, peak);
            self.keep_to_budget();
        }
        made
    }

    /// Takes a checkpoint if the one before is `spacing` steps behind.
    fn checkpoint_every(&mut self, spacing: u64) {
        let (now, reserved) = (self.steps(), self.log().bytes());
        // The log can be shortened only up to a checkpoint.
        let spacing = if reserved > self.checkpoints.budget / 2 { 1 } else { spacing };
        if now - self.checkpoints.before(now).steps() >= spacing {
            self.checkpoints.keep(&self.present, reserved.min(self.checkpoints.budget / 2));
        }
    }

    pub(super) fn keep_to_budget(&mut self) {
        let now = self.steps();
        while self.log().bytes() > self.checkpoints.budget / 2 && self.checkpoints.drop_first(now) {
            let answered = self.checkpoints.first().machine.host.answered;
            self.log().forget_before(answered);
        }
        if self.history_bytes() > self.checkpoints.budget {
            let reserved = self.log().bytes();
            self.checkpoints.thin(now, reserved);
        }
    }
}

impl Moment {
    fn remember(&mut self, text: &str) {
        let last_part =
            |text: &str| text.floor_char_boundary(text.len().saturating_sub(OUTPUT_KEPT));
        self.output += &text[last_part(text)..];
        if self.output.len() > 2 * OUTPUT_KEPT {
            self.output.drain(..last_part(&self.output));
        }
    }
}
