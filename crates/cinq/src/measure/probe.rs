//! What is measured, and how its variable gets a value without a step.

use std::sync::Arc;

use cinq_machine::Label;
use cinq_machine::code::{self, Address, NodeId};
use cinq_machine::program::Pending;
use cinq_machine::traps::Traps;
use cinq_machine::value::Value;
use cinq_syntax::core::{Global, Namespace};

use super::call::{Call, global_named};
use super::checkpoint::Checkpoint;
use super::meter::{self, Measurement, advance, descend};
use super::trial::{Building, Run};
use crate::task::Fuel;
use crate::{Error, Machine, Profile, Status, Task};

/// A call or a whole program, ready to be measured for any value of one variable.
///
/// ```
/// use cinq::{Machine, Probe, Process};
///
/// let mut machine = Machine::load("(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))")?;
/// machine.run(1_000);
/// let sweep = Probe::call(&machine, "(fact n)", Some("n"))?.sweep(&[10, 20, 30], |_, _| {});
/// assert_eq!(sweep.process(), Process::Recursive);
/// assert_eq!(sweep.depth().formula(), Some("n + 2"));
/// assert_eq!(sweep.culprit().unwrap().waiting(), "(* n □)");
/// # Ok::<(), cinq::Error>(())
/// ```
///
/// Every run starts from a fork of the machine, with its limits, capabilities and interrupter,
/// and with seed 0 unless it has a seed. A run's output is dropped and its input is at its end.
/// Parts of a run are made twice, so a run should not write files.
pub struct Probe {
    /// A machine that is about to make the call as it was written.
    pub(super) start: Arc<Machine>,
    /// The call, rearranged to build its operands first.
    pub(super) call: Arc<Call>,
    pub(super) variable: String,
}

impl Probe {
    /// Measures the expression `call` from the state of `machine`, whose program should have
    /// halted. `variable` is bound in `call`, and leaves a definition of that name as it is.
    ///
    /// # Errors
    /// [`crate::ErrorKind::Syntax`] unless `call` is one well-formed expression, and
    /// [`crate::ErrorKind::Usage`] if `variable` is not a name.
    pub fn call(machine: &Machine, call: &str, variable: Option<&str>) -> Result<Probe, Error> {
        let (mut start, global) = prepare(machine, variable)?;
        let mut expander = start.core.program.expander.clone();
        let name = global.as_ref().map(|global| &global.name);
        let mut call = Call::parse(&start, &mut expander, call, name)?;
        start.core.program.expander = expander;
        // The program's procedures see the variable too, if they have no other of that name.
        let globals = &start.core.globals;
        call.globals.extend(global.filter(|global| {
            let slot = globals.find(Namespace::PROGRAM, &global.name);
            slot.is_some_and(|slot| globals[slot].value == Value::Unassigned)
        }));
        call.link(&mut start)?;
        // Each sample looks through the objects that are older than the run, so they should be few.
        // If they pass the memory limit, the first step says so.
        let _ = start.core.collect();
        Ok(Probe::new(start, call.with_operands_first(), variable))
    }

    /// Measures all that `machine` has still to do, with `variable` defined at top level first, in
    /// place of the program's own top-level definitions of it.
    ///
    /// # Errors
    /// [`crate::ErrorKind::Usage`] if `variable` is not a name.
    pub fn program(machine: &Machine, variable: Option<&str>) -> Result<Probe, Error> {
        let (start, global) = prepare(machine, variable)?;
        let mut call = Call::default();
        call.globals.extend(global);
        Ok(Probe::new(start, call, variable))
    }

    fn new(mut start: Machine, call: Call, variable: Option<&str>) -> Probe {
        start.core.take_most_reachable();
        let variable = variable.unwrap_or("n").to_owned();
        Probe { start: Arc::new(start), call: Arc::new(call), variable }
    }

    /// Makes one run with the variable, if there is one, bound to `n`. `progress` is told the steps
    /// so far now and then, and `profile` records the depths.
    pub fn measure(
        &self,
        n: i64,
        profile: Option<&mut Profile>,
        mut progress: impl FnMut(u64),
    ) -> Measurement {
        Task::complete(async |fuel| self.measure_on(fuel, n, profile, &mut progress).await)
    }

    /// [`Probe::measure`], as a task that takes fuel.
    pub fn begin_measure<'a>(
        &self,
        n: i64,
        profile: Option<&'a mut Profile>,
        mut progress: impl FnMut(u64) + 'a,
    ) -> Task<'a, Measurement> {
        let probe = self.share();
        Task::new(async move |fuel| probe.measure_on(fuel, n, profile, &mut progress).await)
    }

    pub(super) async fn measure_on(
        &self,
        fuel: &Fuel,
        n: i64,
        profile: Option<&mut Profile>,
        progress: &mut dyn FnMut(u64),
    ) -> Measurement {
        let mut run = meter::measure(self.start(n), n, profile, progress, fuel).await;
        // Under a variant an operand that the call never needs may fail, and the counts then stay.
        if matches!(run.status, Status::Halted)
            && self.call.has_compound_operand()
            && let Err(Status::Interrupted) = self.leave_out_operands(fuel, &mut run).await
        {
            run.status = Status::Interrupted;
        }
        run
    }

    /// Makes the run again, to find its work, depth and culprit once the operands are built.
    async fn leave_out_operands(&self, fuel: &Fuel, run: &mut Measurement) -> Result<(), Status> {
        let allowed = run.steps().saturating_mul(2).saturating_add(100_000);
        run.own = self.own_run(fuel, run.n(), allowed).await?;
        if run.own.building.max_depth >= run.own.max_depth {
            let (mut machine, _) = self.build_operands(fuel, run.n(), allowed).await?;
            halted(descend(&mut machine, run.own.max_depth, allowed, fuel).await)?;
            run.culprit = machine.culprit();
        }
        Ok(())
    }

    /// The counts of the call itself, if it and its operands each take at most `allowed` steps.
    pub(super) async fn own_run(&self, fuel: &Fuel, n: i64, allowed: u64) -> Result<Run, Status> {
        let (mut machine, building) = self.build_operands(fuel, n, allowed).await?;
        halted(advance(&mut machine, allowed, fuel, Machine::run).await)?;
        Ok(Run::of(&machine, n, building))
    }

    async fn build_operands(
        &self,
        fuel: &Fuel,
        n: i64,
        allowed: u64,
    ) -> Result<(Machine, Building), Status> {
        let mut machine = self.start.fork();
        // The whole run has kept to the step limit, and this one makes a few steps more.
        machine.set_max_steps(None);
        self.call.start(&mut machine, n).map_err(Status::Failed)?;
        let built = Traps { shallow: Some(0), ..Traps::default() };
        let build = |machine: &mut Machine, fuel| {
            if machine.steps() > 0 && machine.depth() == 0 {
                return Status::Halted;
            }
            machine.run_with(fuel, |core, fuel| core.run_to_trap(fuel, &built))
        };
        halted(advance(&mut machine, allowed, fuel, build).await)?;
        let building = Building::taken_from(&mut machine);
        Ok((machine, building))
    }

    /// Another handle on the same probe.
    pub(super) fn share(&self) -> Probe {
        let (start, call) = (self.start.clone(), self.call.clone());
        Probe { start, call, variable: self.variable.clone() }
    }

    pub(super) fn start(&self, n: i64) -> Checkpoint {
        Checkpoint::start(&self.start, &self.call, n)
    }
}

fn halted(status: Status) -> Result<(), Status> {
    if matches!(status, Status::Halted) { Ok(()) } else { Err(status) }
}

/// A quiet, seeded fork of `machine` with its counts at zero, and the global that `variable` names.
fn prepare(machine: &Machine, variable: Option<&str>) -> Result<(Machine, Option<Global>), Error> {
    let global = variable.map(|text| global_named(machine, text)).transpose()?;
    let mut start = machine.fork();
    start.prepare_for_runs();
    global.iter().for_each(|global| drop_definitions(&mut start.core, global));
    Ok((start, global))
}

impl std::fmt::Debug for Probe {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Probe").field("variable", &self.variable).finish_non_exhaustive()
    }
}

impl Machine {
    /// Makes it print no values, seeds it with 0 unless it has a seed, and resets its counts.
    pub(crate) fn prepare_for_runs(&mut self) {
        self.set_print_values(false);
        if !self.is_seeded() {
            self.set_seed(0);
        }
        self.reset_counts();
    }
}

/// Removes the top-level forms that would define `variable` and have made no step yet.
fn drop_definitions(core: &mut cinq_machine::Machine, variable: &Global) {
    let slot = core.globals.find(variable.namespace, &variable.name);
    let code = &core.code;
    let defines = |root: NodeId| matches!(code[root].kind, code::Kind::Define(Address::Global(id)) if Some(id) == slot);
    core.program.pending.retain(|form| match form {
 Pending::Linked(root) => !defines(*root),
 Pending::Read(form) => !matches!(form.syntax.as_list(), Some([keyword, name, _]) if keyword.is_named("define") && name.is_named(&variable.name)),
});
    if core.label == Label::Interp
        && code[core.exp].root == core.exp
        && defines(core.exp)
        && core.ctx.depth() == 0
    {
        core.next_form();
    }
}
