//! States from which a measured run can be replayed.

use std::sync::Arc;

use super::call::Call;
use crate::Machine;

/// A copy of a machine is kept only while it takes at most this share of the memory limit. A run
/// keeps about ten copies at most, so it stays within twice the limit.
const SHARE_OF_LIMIT: usize = 12;

/// A state of a run. Cloning it copies no machine.
#[derive(Clone)]
pub(super) struct Checkpoint {
    machine: Arc<Machine>,
    /// The start of a run is shared by all values of n, so it has yet to bind this one.
    unbound: Option<(Arc<Call>, i64)>,
}

impl Checkpoint {
    /// The start of the run of `call` for `n`. `machine` is about to make the call.
    pub fn start(machine: &Arc<Machine>, call: &Arc<Call>, n: i64) -> Checkpoint {
        Checkpoint { machine: machine.clone(), unbound: Some((call.clone(), n)) }
    }

    /// The present state of `machine`, unless a copy would take too much memory.
    pub fn of(machine: &Machine) -> Option<Checkpoint> {
        let copy = || Checkpoint { machine: Arc::new(machine.fork()), unbound: None };
        machine.is_cheap_to_copy().then(copy)
    }

    /// A machine in this state.
    pub fn resume(&self) -> Machine {
        let mut machine = self.machine.fork();
        if let Some((call, n)) = &self.unbound {
            call.bind(&mut machine, *n);
        }
        machine
    }

    pub fn steps(&self) -> u64 {
        self.machine.steps()
    }

    pub fn heap(&self) -> &cinq_machine::heap::Heap {
        &self.machine.core.heap
    }
}

impl Machine {
    /// A clone that listens to the same interrupter.
    pub(crate) fn fork(&self) -> Machine {
        let mut fork = self.clone();
        fork.core.set_interrupt_flag(self.core.interrupt_flag().clone());
        fork
    }

    /// Whether several copies of it would fit in its memory limit.
    pub(crate) fn is_cheap_to_copy(&self) -> bool {
        let bytes = self.core.bytes_in_use().max(self.core.heap.footprint());
        bytes <= (self.core.limits().memory / SHARE_OF_LIMIT).max(1 << 20)
    }
}
