//! Trials: runs of a call that have a budget, and whose operands are built outside the count.
//!
//! A trial prints nothing, writes no file and takes its time of day from its steps. It is cut into
//! slices that do not depend on the caller's fuel. So its counts are the same on every computer.

use std::sync::atomic::Ordering;

use cinq_machine::request::{Answer, Request};
use cinq_machine::stop::{Outcome, Stop};
use cinq_machine::traps::Traps;
use cinq_machine::variants::Variants;

use super::call::Call;
use crate::task::Fuel;
use crate::{Capability, Error, Machine, Status};

/// The most steps in one slice.
const SLICE: u64 = 1 << 16;
/// What a copy of a machine costs, in steps, besides its objects.
const FORK_COST: u64 = 20_000;
/// How many fused steps take as long as one that `step()` makes.
pub(crate) const UNFUSED: u64 = 8;
/// Arithmetic is one step whatever its size, so a trial's numbers must stay this small, in bytes.
const LARGEST_NUMBER: usize = 2048;
/// The most work that building the operands may take.
const BUILDING: u64 = 4_000_000;

/// What one run of a call cost, apart from building its operands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Run {
    pub(crate) n: i64,
    pub(crate) steps: u64,
    pub(crate) extra_work: u64,
    pub(crate) max_depth: usize,
    /// What building the operands took.
    pub(crate) building: Building,
}

/// The cost of building a call's operands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Building {
    pub steps: u64,
    pub work: u64,
    pub max_depth: usize,
}

impl Building {
    /// The counts of a machine that has just built the operands, which then counts afresh.
    pub(super) fn taken_from(machine: &mut Machine) -> Building {
        let (steps, work, max_depth) = (machine.steps(), machine.work(), machine.max_depth());
        machine.reset_counts();
        Building { steps, work, max_depth }
    }
}

impl Run {
    /// The value of n.
    pub fn n(&self) -> i64 {
        self.n
    }

    /// The transitions made.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The steps, plus the items that primitives walked, copied, compared or made.
    pub fn work(&self) -> u64 {
        self.steps + self.extra_work
    }

    /// The greatest length of CTX.
    pub fn max_depth(&self) -> usize {
        self.max_depth
    }

    pub(super) fn of(machine: &Machine, n: i64, building: Building) -> Run {
        let (steps, max_depth) = (machine.steps(), machine.max_depth());
        Run { n, steps, extra_work: machine.work() - steps, max_depth, building }
    }
}

/// Why a trial did not finish.
#[derive(Clone, Debug)]
pub(crate) enum Stopped {
    /// It used up its budget of work.
    OverBudget,
    /// It met a limit on steps, depth, memory or the size of a number.
    Limit(Error),
    /// It failed after this many steps.
    Failed(Error, u64),
    ReadsInput,
    Exits,
    Interrupted,
}

impl Stopped {
    /// Whether a smaller n might have finished.
    pub fn is_too_large(&self) -> bool {
        matches!(self, Stopped::OverBudget | Stopped::Limit(_))
    }
}

/// A call, and the state from which each of its trials starts.
#[derive(Clone, Copy)]
pub(crate) struct Trials<'a> {
    pub base: &'a Machine,
    pub call: &'a Call,
    pub fuel: &'a Fuel,
}

impl Trials<'_> {
    /// Makes the call for `n`, within `budget` units of work.
    pub async fn run(self, n: i64, budget: u64) -> Result<Run, Stopped> {
        let (mut machine, building) = self.prepare(n).await?;
        finish(&mut machine, budget, self.fuel).await?;
        Ok(Run::of(&machine, n, building))
    }

    /// Like [`Trials::run`], but shows `watcher` the machine before every step.
    pub async fn watch(
        self,
        n: i64,
        budget: u64,
        mut watcher: impl FnMut(&cinq_machine::Machine),
    ) -> Result<Run, Stopped> {
        let (mut machine, building) = self.prepare(n).await?;
        let mut watched = None;
        let slice = |core: &mut cinq_machine::Machine, steps| {
            for _ in 0..steps {
                // A step that asks the host for something is tried twice.
                if watched.replace(core.counts.steps) != Some(core.counts.steps) {
                    watcher(core);
                }
                core.step()?;
            }
            Ok(false)
        };
        drive(&mut machine, budget, UNFUSED, self.fuel, slice).await?;
        Ok(Run::of(&machine, n, building))
    }

    /// A machine that has built the operands for `n`, and has its counts at zero.
    pub async fn prepare(self, n: i64) -> Result<(Machine, Building), Stopped> {
        self.fuel.spend(FORK_COST + 4 * self.base.core.census_bound() as u64).await;
        let mut machine = self.base.fork();
        machine.confine(LARGEST_NUMBER);
        self.call.start(&mut machine, n).map_err(|error| Stopped::Failed(error, 0))?;
        if !self.call.builds_operands() {
            return Ok((machine, Building::default()));
        }
        let (built, weight) = (Traps { shallow: Some(0), ..Traps::default() }, weight(&machine));
        let slice = |core: &mut cinq_machine::Machine, steps| core.run_to_trap(steps, &built);
        drive(&mut machine, BUILDING, weight, self.fuel, slice).await.map_err(|stopped| {
            match stopped {
                Stopped::Failed(error, _) => Stopped::Failed(error, 0),
                stopped => stopped,
            }
        })?;
        let building = Building::taken_from(&mut machine);
        Ok((machine, building))
    }
}

impl Machine {
    /// Takes away the right to write files, and bounds the bytes of a number.
    pub(crate) fn confine(&mut self, largest_number: usize) {
        self.host.granted.retain(|&capability| capability != Capability::WriteFiles);
        self.core.limits_mut().number_bytes = largest_number;
    }
}

/// What one of the machine's steps costs in fuel.
pub(crate) fn weight(machine: &Machine) -> u64 {
    if machine.core.variants() == Variants::default() { 1 } else { UNFUSED }
}

/// Runs `machine` until it halts, unless its work passes `budget` first.
pub(crate) async fn finish(machine: &mut Machine, budget: u64, fuel: &Fuel) -> Result<(), Stopped> {
    let weight = weight(machine);
    drive(machine, budget, weight, fuel, |core, steps| core.run(steps).map(|()| false)).await
}

/// Calls `slice` with a number of steps to make, until the machine halts or `slice` returns true.
pub(crate) async fn drive(
    machine: &mut Machine,
    budget: u64,
    weight: u64,
    fuel: &Fuel,
    mut slice: impl FnMut(&mut cinq_machine::Machine, u64) -> Outcome<bool>,
) -> Result<(), Stopped> {
    let mut length = SLICE / 16;
    loop {
        let (before, mut has_arrived) = (machine.core.counts, false);
        let steps = length.min(budget.saturating_sub(before.work()).saturating_add(1));
        let status = machine.run_with(steps, |core, steps| match slice(core, steps) {
            Err(stop) => tell_time(core, stop),
            arrived => arrived.inspect(|&arrived| has_arrived = arrived),
        });
        machine.take_output();
        let extra = machine.core.counts.extra_work - before.extra_work;
        fuel.spend((machine.steps() - before.steps) * weight + extra).await;
        // One step may walk a long list, and the slices must stay short all the same.
        length = if extra > 4 * SLICE { (length / 8).max(64) } else { (length * 2).min(SLICE) };
        return match status {
            Status::Halted if machine.exit_status().is_some() => Err(Stopped::Exits),
            Status::Halted => Ok(()),
            Status::Paused if has_arrived => Ok(()),
            Status::Paused if machine.work() <= budget => continue,
            Status::Paused => Err(Stopped::OverBudget),
            Status::Failed(error) => Err(Stopped::Failed(error, machine.steps())),
            Status::Limit(error) => Err(Stopped::Limit(error)),
            Status::NeedsInput | Status::Waiting(_) => Err(Stopped::ReadsInput),
            Status::Interrupted => {
                // It is left pending, so that later trials end at once and the host still sees it.
                machine.core.interrupt_flag().store(true, Ordering::Relaxed);
                Err(Stopped::Interrupted)
            }
        };
    }
}

/// Answers a request for the time as if each step took a microsecond.
fn tell_time(core: &mut cinq_machine::Machine, stop: Box<Stop>) -> Outcome<bool> {
    match *stop {
        Stop::Request(request @ (Request::Clock | Request::Elapsed)) => {
            core.answer(request, Answer::Integer(core.counts.steps as i64));
            Ok(false)
        }
        _ => Err(stop),
    }
}
