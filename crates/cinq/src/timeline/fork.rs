//! Replaying the past on a fork (a copy of the machine), for code that must see each step.

use super::Timeline;
use crate::{Machine, Status};

impl Timeline {
    /// A fork of the run as it was after `step`, or as near to that as the history goes.
    #[doc(hidden)]
    pub fn fork_at(&mut self, step: u64) -> Machine {
        let (now, waiting) = (self.steps(), self.machine().host.waiting.clone());
        let explained = self.explained.take();
        self.visit(step.clamp(self.first_step(), self.furthest));
        let mut fork = self.machine().clone();
        self.visit(now);
        (self.explained, self.present.machine.host.waiting) = (explained, waiting);
        fork.host.waiting = None;
        fork.core.set_interrupt_flag(Default::default());
        // A replay may collect garbage at other steps than the first run did. That must not make it
        // stop at the memory limit.
        fork.core.limits_mut().memory = usize::MAX;
        fork
    }

    /// Goes to a step that has been reached before, and leaves the move in progress as it is.
    fn visit(&mut self, step: u64) {
        let (start, mut fuel) = (self.start_of_single_steps(step), u64::MAX);
        if self.steps() != step {
            while self.steps() != start
                && matches!(self.approach(start, &mut fuel), Status::Paused | Status::Interrupted)
            {
            }
            while self.steps() < step
                && matches!(self.explain_step(), Ok(()) | Err(Status::Interrupted))
            {}
        }
    }

    /// Lends `fork` the answers that the run was given, so that `make` can make its steps again
    /// without their effects. It must not go beyond [`Timeline::furthest_step`].
    #[doc(hidden)]
    pub fn replay<T>(&mut self, fork: &mut Machine, make: impl FnOnce(&mut Machine) -> T) -> T {
        fork.host.recorder.0 = self.present.machine.host.recorder.0.take();
        let made = make(fork);
        self.present.machine.host.recorder.0 = fork.host.recorder.0.take();
        made
    }
}
