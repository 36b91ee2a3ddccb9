//! The plans made so far. They are derived from the code, and never saved or copied.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::op::{EnvReg, List, Op, Pc, Reg};
use super::planner::Branch;
use super::undo::Undo;
use crate::code::NodeId;
use crate::heap::{Env, Ref};
use crate::traps::CodeTraps;
use crate::value::Value;

/// Registers below this are temporaries.
pub(super) const TEMPORARIES: Reg = 256;
const REGISTERS: usize = 1024;

/// The environment that a plan starts with.
pub(super) const ENTRY_ENV: EnvReg = 0;
/// Always the global environment.
pub(super) const NO_ENV: EnvReg = 1;

/// The most arguments, bindings or held values that a plan keeps in registers.
pub(super) const MOST_VALUES: usize = 16;

/// A state from which a plan can start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Door {
    /// About to evaluate the body of this `lambda`. Its frame is not on the heap: the arguments
    /// are in the first registers and [`ENTRY_ENV`] is its parent.
    Body(NodeId),
    /// The frame that waited for this expression has been popped, but not its held values. The
    /// value is in register 0 and the frame's environment is [`ENTRY_ENV`].
    Resume(NodeId),
    /// About to evaluate this expression in [`ENTRY_ENV`].
    Eval(NodeId),
}

impl Door {
    #[inline(always)]
    pub fn number(self) -> usize {
        match self {
            Door::Body(node) => 3 * node.index(),
            Door::Resume(node) => 3 * node.index() + 1,
            Door::Eval(node) => 3 * node.index() + 2,
        }
    }

    pub fn numbered(number: usize) -> Door {
        [Door::Body, Door::Resume, Door::Eval][number % 3](NodeId::at(number / 3))
    }
}

/// What is behind a door.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub pc: Pc,
    /// The most steps on any path. Without a plan it is more than any slice of fuel.
    pub steps: u32,
    /// The most that the depth rises on any path.
    pub peak: u8,
    /// The argument count with which any call may come straight in.
    pub arity: u8,
    /// How often the machine has stood here without a plan.
    pub visits: u8,
    /// How many paths have been planned.
    pub paths: u16,
}

impl Entry {
    pub const UNPLANNED: Entry =
        Entry { pc: 0, steps: u32::MAX, peak: 0, arity: u8::MAX, visits: 0, paths: 0 };
}

/// The runner's registers. Indices are masked, so no access needs a bounds check.
pub(super) struct Registers {
    pub values: [Value; REGISTERS],
    pub envs: [Ref<Env>; 256],
}

impl Index<Reg> for Registers {
    type Output = Value;

    #[inline(always)]
    fn index(&self, register: Reg) -> &Value {
        &self.values[usize::from(register) % REGISTERS]
    }
}

impl IndexMut<Reg> for Registers {
    #[inline(always)]
    fn index_mut(&mut self, register: Reg) -> &mut Value {
        &mut self.values[usize::from(register) % REGISTERS]
    }
}

/// Every plan of one machine.
///
/// The values in here are not roots. Each is a constant of live code or reached from an assumed
/// global, and all plans are forgotten when code is freed or such a global changes.
pub(super) struct Plans {
    pub ops: Vec<Op>,
    /// By door number.
    pub entries: Vec<Entry>,
    /// The doors that have plans.
    pub planned: Vec<usize>,
    /// The branches not yet taken.
    pub branches: Vec<Option<Branch>>,
    pub lists: Vec<Reg>,
    /// The constants that did not get a register.
    pub spilled: Vec<Value>,
    /// Lent to [`super::execute`] on their own, so that the compiler knows that nothing aliases them.
    pub registers: Option<Box<Registers>>,
    pub undo: Vec<Undo>,
    /// The traps that the plans stop short of.
    pub traps: CodeTraps,
    constants: FxHashMap<Value, Reg>,
}

impl Plans {
    pub fn new() -> Box<Plans> {
        Box::new(Plans {
            ops: Vec::new(),
            entries: Vec::new(),
            planned: Vec::new(),
            branches: Vec::new(),
            lists: Vec::new(),
            spilled: Vec::new(),
            registers: Some(Box::new(Registers {
                values: [Value::Unspecified; REGISTERS],
                envs: [Ref::NONE; 256],
            })),
            undo: Vec::new(),
            traps: CodeTraps::default(),
            constants: FxHashMap::default(),
        })
    }

    /// Forgets every plan, in time proportional to their size.
    pub fn forget(&mut self) {
        self.planned.drain(..).for_each(|door| self.entries[door] = Entry::UNPLANNED);
        self.ops.clear();
        self.branches.clear();
        self.lists.clear();
        self.spilled.clear();
        self.constants.clear();
    }

    /// Whether the plans have grown past what any program's hot code needs.
    pub fn is_full(&self) -> bool {
        self.ops.len() > 1 << 19 || self.branches.len() > 1 << 15
    }

    pub fn registers(&mut self) -> &mut Registers {
        self.registers.as_mut().expect("they are lent only while a plan runs")
    }

    /// Where the next instruction will go.
    pub fn end(&self) -> Pc {
        self.ops.len() as Pc
    }

    /// Makes the test at `test` go to the next instruction when it is false.
    pub fn land(&mut self, test: Pc) {
        let end = self.end();
        self.ops[test as usize].set_alternative(end);
    }

    pub fn entry_mut(&mut self, door: Door) -> &mut Entry {
        if self.entries.len() <= door.number() {
            self.entries.resize(door.number() + 1, Entry::UNPLANNED);
        }
        &mut self.entries[door.number()]
    }

    /// A register that always holds `value`, unless all are taken.
    pub fn constant(&mut self, value: Value) -> Option<Reg> {
        let next = TEMPORARIES + self.constants.len() as Reg;
        if usize::from(next) == REGISTERS {
            return self.constants.get(&value).copied();
        }
        let register = *self.constants.entry(value).or_insert(next);
        self.registers()[register] = value;
        Some(register)
    }

    pub fn list(&mut self, registers: &[Reg]) -> List {
        let list = List { start: self.lists.len() as u32, len: registers.len() as u32 };
        self.lists.extend(registers);
        list
    }
}
