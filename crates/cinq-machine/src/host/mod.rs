//! What passes between the machine and the program that hosts it: requests and their answers,
//! output, the seed of `random`, limits and interrupts.

pub mod output;
pub(crate) mod random;
pub mod request;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use output::Output;

use crate::{Limits, Machine};

impl Machine {
    /// What the run may not exceed.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// The limits, to change. A lower memory limit is first checked at the next collection;
    /// [`Machine::limit_memory`] checks it sooner.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.limits
    }

    /// A flag that any thread may set to make [`Machine::run`] return soon. The host clears it.
    pub fn interrupt_flag(&self) -> &Arc<AtomicBool> {
        &self.interrupt
    }

    /// Makes the machine watch another flag for interrupts.
    pub fn set_interrupt_flag(&mut self, flag: Arc<AtomicBool>) {
        self.interrupt = flag;
    }

    /// What the program has written and the host has not yet taken.
    pub fn output(&self) -> &Output {
        &self.output
    }

    /// The output, to take it or to say how it is wanted.
    pub fn output_mut(&mut self) -> &mut Output {
        &mut self.output
    }

    /// How many bytes of standard input the machine holds.
    pub fn input_bytes(&self) -> usize {
        self.outside.input.text.len()
    }

    /// The status that the program gave to `exit`, if it has called that.
    pub fn exit_status(&self) -> Option<i32> {
        self.exit_status
    }
}
