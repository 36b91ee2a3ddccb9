//! Running the present forwards and restoring it, so that each effect happens once.

use std::mem;

use cinq_machine::stop::Outcome;

use super::{Moment, Timeline};
use crate::{Machine, Output, Status};

/// The most steps between two chances to take a checkpoint or to pause.
const STRETCH: u64 = 1 << 19;

/// After copying a state of n bytes, a run makes at least n times this many steps before it copies
/// again. So copying takes only a small part of the run's time.
const STEPS_PER_BYTE: u64 = 4;

/// Replaying one step is quicker than copying this many bytes. This decides between the two.
const BYTES_PER_STEP: u64 = 8;

/// While the machine is small, a move leaves a savepoint within about this many steps of its end.
const NEAR_SAVEPOINT: u64 = 8;

/// A machine counts as small if it takes less than this without its heap.
const SMALL: u64 = 2 << 20;

/// A replay may take twice the memory limit, or this much more than the limit.
const REPLAY_SLACK: usize = 16 << 20;

/// How much of the output a moment is sure to keep.
const OUTPUT_KEPT: usize = 16 << 10;

impl Timeline {
    /// Runs one stretch towards the step `until`. The function `slice` makes the steps.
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
        status
    }

    /// Keeps a copy of the present state, if enough steps have been made since the last copy that
    /// this one adds little to the run's time.
    pub(super) fn keep_if_due(&mut self) {
        self.checkpoint_every(self.present.bytes() as u64 * STEPS_PER_BYTE);
        self.savepoint_every(self.present.bytes_beside_heap() as u64 * STEPS_PER_BYTE);
    }

    /// The step from which a replay to `step` would start, if the present were beyond it.
    pub(super) fn replay_start(&self, step: u64) -> u64 {
        self.checkpoints.before(step).steps().max(self.savepoint_before(step).unwrap_or(0))
    }

    /// Comes one stretch nearer to `target`, which may be before or after the present. The nearer
    /// it comes, the more often it keeps a state, so that the next step back will be quick.
    pub(super) fn approach(&mut self, target: u64, fuel: &mut u64) -> Status {
        let checkpoint = self.checkpoints.before(target);
        let (restored, near) = (checkpoint.steps(), checkpoint.bytes() as u64 / BYTES_PER_STEP);
        let start =
            if self.steps() <= target { Some(self.steps()) } else { self.savepoint_before(target) };
        match start.filter(|start| start + near >= restored) {
            Some(start) if start < self.steps() => self.roll_back_to(start),
            Some(_) => {}
            None => self.restore_checkpoint_before(target),
        }

        let bytes = self.present.bytes_beside_heap() as u64;
        let near_savepoint = if bytes < SMALL { NEAR_SAVEPOINT } else { bytes / BYTES_PER_STEP };
        let distance = target.saturating_sub(self.steps());
        let left = if distance > near_savepoint { distance / 8 } else { 0 };
        let status =
            self.run_towards(target - left, fuel, |core, fuel| core.run(fuel).map(|()| false));
        if matches!(status, Status::Paused) {
            self.keep_if_due();
            let left = target.saturating_sub(self.steps());
            if left > 0 {
                self.savepoint_every(left.max(near_savepoint));
            }
            if target <= self.furthest && left >= self.present.bytes() as u64 / BYTES_PER_STEP {
                self.checkpoint_every(left);
            }
        }
        status
    }

    /// Makes one step, and keeps the sentence that explains it.
    pub(super) fn explain_step(&mut self) -> Result<(), Status> {
        self.explained = Some(self.advance(Machine::step_explained)?);
        Ok(())
    }

    /// Makes `moment` the present. The log of the host's answers and the interrupt flag carry over
    /// from the state that it replaces.
    pub(super) fn replace_present(&mut self, moment: Moment) {
        self.explained = None;
        let mut former = mem::replace(&mut self.present, moment);
        let machine = &mut self.present.machine;
        machine.host.recorder.0 = former.machine.host.recorder.0.take();
        machine.host.waiting = None;
        machine.core.set_interrupt_flag(former.machine.core.interrupt_flag().clone());
    }

    /// Calls `make`, which makes some steps, and then records their output and greatest depth. The
    /// steps must be either all new or all replayed.
    fn advance<T>(&mut self, make: impl FnOnce(&mut Machine) -> T) -> T {
        let (before, is_new) = (self.steps(), self.steps() >= self.furthest);
        let machine = &mut self.present.machine;
        let (greatest, limit) =
            (mem::take(&mut machine.core.counts.max_depth), machine.core.limits());
        // A replay may collect garbage at other steps than the first run did. That must not make it
        // stop at the memory limit, so it gets a higher one.
        let slack = if is_new { 0 } else { limit.memory.max(REPLAY_SLACK) };
        machine.core.limits_mut().memory = limit.memory.saturating_add(slack);
        let made = make(machine);
        *machine.core.limits_mut() = limit;
        let peak = machine.core.counts.max_depth;
        machine.core.counts.max_depth = greatest.max(peak);

        let written = machine.take_output();
        written.iter().for_each(|output| self.present.remember(output.text()));
        if is_new {
            written.into_iter().for_each(|output| self.deliver(output));
        }
        if self.steps() != before {
            self.explained = None;
        }
        if self.steps() > self.furthest {
            (self.furthest, self.ending) = (self.steps(), None);
            self.peaks.record_peak(self.furthest, peak);
            self.keep_to_budget();
        }
        made
    }

    /// Adds to the output that waits to be taken.
    pub(super) fn deliver(&mut self, output: Output) {
        self.fresh_bytes += output.text().len();
        self.fresh.push(output);
    }

    /// Takes a checkpoint if the one before is `spacing` steps behind.
    fn checkpoint_every(&mut self, spacing: u64) {
        let (now, reserved) = (self.steps(), self.log().bytes());
        // The log can be shortened only up to a checkpoint.
        let spacing = if reserved > self.checkpoints.budget / 2 { 1 } else { spacing };
        if now - self.checkpoints.before(now).steps() >= spacing {
            let reserved = reserved.min(self.checkpoints.budget / 2) + self.savepoint_share() / 2;
            self.checkpoints.keep(&self.present, reserved);
            self.keep_to_budget();
        }
    }

    pub(super) fn keep_to_budget(&mut self) {
        let now = self.steps();
        while self.log().bytes() > self.checkpoints.budget / 2 && self.checkpoints.drop_first(now) {
            let answered = self.checkpoints.first().machine.host.answered;
            self.log().forget_before(answered);
        }
        if self.history_bytes() > self.checkpoints.budget {
            self.limit_savepoints(self.savepoint_share() / 2);
            let reserved = self.log().bytes() + self.savepoint_bytes();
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
