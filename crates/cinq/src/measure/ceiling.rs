//! An upper bound on a run's live objects, found without walking the heap.
//!
//! The machine always knows how many objects and frames it holds, garbage included. A large heap
//! is often nearly all live when that count is greatest. One census there shows it, and then no
//! other step need be searched.

use std::collections::VecDeque;

use super::checkpoint::Checkpoint;
use crate::Machine;

/// The fewest steps between two looks.
const LEAST_INTERVAL: u64 = 1 << 13;
/// The allowance for what may come and go between two such looks.
const UNSEEN: usize = 1 << 9;

/// The most objects and frames that the machine has held, and when.
#[derive(Default)]
pub(super) struct Ceiling {
    most: usize,
    /// A few looks that came near to `most`, earliest first.
    highs: VecDeque<High>,
}

struct High {
    held: usize,
    step: u64,
    checkpoint: Checkpoint,
}

impl Ceiling {
    /// The steps that `machine` may make before the next look.
    pub fn interval(machine: &Machine) -> u64 {
        LEAST_INTERVAL.max(machine.core.census_bound() as u64 / 16)
    }

    /// Takes note of what `machine` holds. Its present state can be replayed from `checkpoint`.
    pub fn look(&mut self, machine: &Machine, checkpoint: &Checkpoint) {
        let held = machine.core.census_bound();
        self.most = self.most.max(held);
        if self.highs.back().is_none_or(|last| held > last.held + last.held / 1024) {
            let checkpoint = checkpoint.clone();
            self.highs.push_back(High { held, step: machine.steps(), checkpoint });
            self.highs.retain(|high| high.held >= held - held / 256);
        }
    }

    /// The first step that came near to the ceiling, with a checkpoint before it. Later ones may
    /// owe their count to garbage.
    pub fn fullest(&self) -> Option<(&Checkpoint, u64)> {
        self.highs.front().map(|high| (&high.checkpoint, high.step))
    }

    /// Whether no step had notably more than `live` objects and frames, besides `older` ones that
    /// were there throughout. A small count never passes, and is cheap to search for.
    pub fn is_met_by(&self, live: usize, older: usize) -> bool {
        live + live / 64 + older >= self.most + UNSEEN
    }

    /// Whether any count could meet the ceiling.
    pub fn can_be_met(&self, older: usize) -> bool {
        self.is_met_by(self.most.saturating_sub(older), older)
    }
}
