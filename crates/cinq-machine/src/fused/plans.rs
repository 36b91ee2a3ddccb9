//! The plans made so far, and their entries. They are never saved or copied.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::anchors::Anchors;
use super::op::{EntryId, Op, Pc, Reg};
use super::planner::SideExit;
use super::runner::{Lists, Runner, SCRATCH};
use super::state::{Label, State};
use crate::code::NodeId;
use crate::heap::{Object, Ref};
use crate::traps::CodeTraps;
use crate::value::Value;

/// The most arguments, bindings or held values of one form that a plan keeps in registers.
pub(super) const MOST_VALUES: usize = 16;

/// The most entries at one expression that differ in what they know. Any more know nothing.
const MOST_VERSIONS: u32 = 48;

/// A state from which a plan can start.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Entry {
    pub state: State,
    /// Whether its inputs after the first wait on the runner's stack, and not in registers.
    pub suspended: bool,
}

/// The paths from an entry: where their instructions start, and what any of them may need.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub pc: Pc,
    /// The most steps on any path. Without a plan it is more than any slice of fuel.
    pub steps: u32,
    /// The most that the depth rises on any path.
    pub peak: i32,
    /// How many paths have been planned.
    pub paths: u32,
}

impl Plan {
    const UNPLANNED: Plan = Plan { pc: 0, steps: u32::MAX, peak: 0, paths: 0 };
}

/// Every plan of one machine.
///
/// Plans keep nothing alive between runs. Each value in them is a constant of live code, is reached
/// from an assumed global, or is used only after a guard has found it in a register. All plans are
/// forgotten when code is freed or such a global changes.
#[derive(Default)]
pub(super) struct Plans {
    pub ops: Vec<Op>,
    pub entries: IndexSet<Entry, FxBuildHasher>,
    /// The plan of each entry.
    pub by_entry: Vec<Plan>,
    /// By guard: the side exits that have not been taken yet.
    pub side_exits: FxHashMap<Pc, SideExit>,
    /// The traps that the plans stop short of.
    pub traps: CodeTraps,
    /// The objects that plans have guessed at. A plan may be all that holds one while it runs.
    pub guessed: Vec<Ref<Object>>,
    /// The most that any one cell of the runner's stack grows to when it is written out.
    pub bytes_per_cell: usize,
    pub anchors: Anchors,
    /// Whether they have ever been full.
    has_overflowed: bool,
    versions: FxHashMap<(NodeId, bool), u32>,
    constants: FxHashMap<Value, Reg>,
}

impl Plans {
    /// Forgets every plan, in time proportional to their size.
    pub fn forget(&mut self, r: &mut Runner) {
        self.anchors.cool(r);
        let has_overflowed = self.has_overflowed || self.is_full();
        let Plans { traps, anchors, .. } = std::mem::take(self);
        *self = Plans { traps, anchors, has_overflowed, ..Plans::default() };
        r.lists = Lists::default();
    }

    /// Whether the plans have grown past what any program's hot code needs.
    pub fn is_full(&self) -> bool {
        self.ops.len() > 1 << 19 || self.side_exits.len() > 1 << 15 || self.entries.len() > 1 << 16
    }

    /// Whether they are so many that new ones should copy as little code as they can.
    pub fn is_crowded(&self) -> bool {
        self.has_overflowed
            || self.ops.len() > 1 << 17
            || self.side_exits.len() > 1 << 13
            || self.entries.len() > 1 << 14
    }

    /// Where the next instruction will go.
    pub fn end(&self) -> Pc {
        self.ops.len() as Pc
    }

    /// Makes the side exit of `guard` go to the next instruction.
    pub fn attach(&mut self, guard: Pc) {
        self.ops[guard as usize].side_exit = self.end() - guard;
    }

    /// A register that always holds `value`, unless all are taken.
    pub fn constant(&mut self, r: &mut Runner, value: Value) -> Option<Reg> {
        let Ok(next) = Reg::try_from(usize::from(SCRATCH) + 1 + self.constants.len()) else {
            return self.constant_register(value);
        };
        let register = *self.constants.entry(value).or_insert(next);
        r.set(register, value.parts());
        Some(register)
    }

    pub fn constant_register(&self, value: Value) -> Option<Reg> {
        self.constants.get(&value).copied()
    }

    /// Whether `entry` exists, or its expression may have one more.
    pub fn admits(&self, entry: &Entry) -> bool {
        let versions = self.versions.get(&entry.place()).copied().unwrap_or(0);
        (versions < MOST_VERSIONS && !self.is_crowded()) || self.entries.contains(entry)
    }

    /// The number of `entry`, which is made if need be.
    pub fn entry(&mut self, entry: Entry) -> EntryId {
        let place = entry.place();
        let (number, is_new) = self.entries.insert_full(entry);
        if is_new {
            self.by_entry.push(Plan::UNPLANNED);
            *self.versions.entry(place).or_default() += 1;
        }
        EntryId(number as u32)
    }
}

impl Entry {
    /// The expression that it is about to evaluate, or whose value it takes.
    fn place(&self) -> (NodeId, bool) {
        match self.state.label {
            Label::Interp(exp, _) => (exp, true),
            _ => (self.state.frames.last().map_or(NodeId::NONE, |frame| frame.hole), false),
        }
    }
}
