//! The state from which a procedure's trials start, and the fuel that they may use.

use std::cell::{OnceCell, RefCell};

use cinq_machine::code::{Address, Kind, Origin};
use cinq_machine::value::Value;
use cinq_syntax::datum::Name;
use cinq_syntax::expander::Expander;

use super::inputs::Constructor;
use crate::measure::call::Call;
use crate::measure::study::Budget;
use crate::measure::trial::Trials;
use crate::task::Fuel;
use crate::{Error, Machine};

/// The memory that a trial may take beyond the program's own, if the limit allows.
const TRIAL_MEMORY: usize = 96 << 20;

/// The library procedures that inputs are spelt with, where the dialect has them.
const BUILDERS: &str = "iota range build-list make-list reverse map append apply stream-ref \
    make-posn make-hash make-immutable-hash alist->hash-table list->set";

pub(super) struct Lab<'f> {
    pub machine: Machine,
    pub fuel: &'f Fuel,
    /// A copy of the machine's, since expanding a call may change it.
    expander: RefCell<Expander>,
    /// Those of [`BUILDERS`] that have their library meaning in this program.
    builders: Vec<&'static str>,
    variable: Name,
    /// The program's constructors, found when they are first needed.
    pub constructors: OnceCell<Vec<Constructor>>,
    /// The fuel that had been spent when the present subject began, and what it may spend.
    began: u64,
    allowance: u64,
    /// Whether the file has fuel left for a study in periods.
    is_rich: bool,
}

impl<'f> Lab<'f> {
    pub fn new(mut machine: Machine, fuel: &'f Fuel) -> Lab<'f> {
        machine.abandon();
        machine.reset_counts();
        // If the program is over its memory limit, each trial says so.
        let _ = machine.core.collect();
        let memory = machine.core.bytes_in_use().saturating_add(TRIAL_MEMORY);
        machine.set_max_memory(memory.min(machine.core.limits().memory));
        let mut expander = machine.core.program.expander.clone();
        // Linking them here also saves each trial from doing so.
        let mut is_intact = |name: &&str| {
            let value = link_name(&mut machine, &mut expander, name);
            value.is_some_and(|value| {
                machine.core.procedure_name(value) == Some(name) && is_library(&machine.core, value)
            })
        };
        let builders = BUILDERS.split_whitespace().filter(|name| is_intact(name)).collect();
        let (expander, variable) = (RefCell::new(expander), "n".into());
        Lab {
            machine,
            fuel,
            expander,
            builders,
            variable,
            constructors: OnceCell::new(),
            began: 0,
            allowance: 0,
            is_rich: false,
        }
    }

    pub fn core(&self) -> &cinq_machine::Machine {
        &self.machine.core
    }

    /// Begins a new subject.
    pub fn allow(&mut self, allowance: u64, is_rich: bool) {
        (self.began, self.allowance, self.is_rich) = (self.fuel.spent(), allowance, is_rich);
    }

    /// Whether the subject has used less than `percent` of its allowance.
    pub fn is_within(&self, percent: u64) -> bool {
        self.fuel.spent() - self.began < self.allowance / 100 * percent
    }

    /// The budget of a study, which is smaller in a very long file.
    pub fn budget(&self, period: Option<i64>) -> Budget {
        let run = (self.allowance / 20).clamp(Budget::USUAL.run / 8, Budget::USUAL.run);
        Budget { run, period: period.filter(|_| self.is_rich), ..Budget::USUAL }
    }

    /// Whether an input may use the library procedure `name`.
    pub fn has(&self, name: &str) -> bool {
        self.builders.contains(&name)
    }

    /// Reads an expression in n.
    pub fn parse(&self, text: &str) -> Result<Call, Error> {
        let expander = &mut self.expander.borrow_mut();
        Call::parse(&self.machine, expander, text, Some(&self.variable))
    }

    pub fn trials<'a>(&'a self, call: &'a Call) -> Trials<'a> {
        Trials { base: &self.machine, call, fuel: self.fuel }
    }
}

/// The value of the variable `name` at the program's top level.
fn link_name(machine: &mut Machine, expander: &mut Expander, name: &str) -> Option<Value> {
    let call = Call::parse(machine, expander, name, None).ok()?;
    let root = machine.core.link_parsed(call.form()?, Origin::User, &[]).ok()?;
    let Kind::Variable(Address::Global(id)) = machine.core.code[root].kind else { return None };
    Some(machine.core.globals[id].value)
}

fn is_library(core: &cinq_machine::Machine, value: Value) -> bool {
    let Value::Closure(closure) = value else { return matches!(value, Value::Primitive(_)) };
    core.code[core.heap.closures[closure].lambda].library
}
