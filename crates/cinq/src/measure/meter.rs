//! One measured run.
//!
//! Steps and depth are the machine's own counts. Counting live objects costs a walk of the heap,
//! so the run is sampled: at every step to begin with, then ever more seldom, until the walks cost
//! a fraction of the steps between them. Afterwards the stretches around the deepest step and the
//! best samples are replayed from checkpoints and searched closely, unless the peak
//! found already meets the run's [`Ceiling`].

use cinq_machine::traps::Traps;
use cinq_machine::variants::Variants;

use super::ceiling::Ceiling;
use super::checkpoint::Checkpoint;
use super::trial::{Building, Run};
use crate::task::Fuel;
use crate::{Culprit, Machine, Profile, Status};

/// The fixed cost of a sample, in objects walked.
const SAMPLE_COST: u64 = 200;
/// The interval between samples doubles each time that they have walked this many objects.
const WORK_PER_DOUBLING: u64 = 250_000;
/// The longest interval, in steps for each object that a sample walks.
const STEPS_PER_OBJECT: u64 = 32;
/// The fewest steps between two checkpoints.
const CHECKPOINT_STEPS: u64 = 1 << 18;
/// The fused steps between two checkpoints for each byte copied. Fewer are quicker to replay.
const STEPS_PER_BYTE: u64 = 2;
/// From this many live objects on, a search goes by the slope that it sees, and not the worst.
const LARGE: usize = 1 << 14;
/// The steps searched on each side of the deepest one.
const AROUND_DEEPEST: u64 = 64;

/// What one run cost. If it did not halt, what it cost until it stopped.
#[derive(Clone, Debug)]
pub struct Measurement {
    n: i64,
    pub(super) status: Status,
    steps: u64,
    max_depth: usize,
    deepest_step: u64,
    peak_live: usize,
    pub(super) culprit: Option<Culprit>,
    /// The counts that leave out the building of the operands.
    pub(super) own: Run,
}

impl Measurement {
    /// The value of the variable.
    pub fn n(&self) -> i64 {
        self.n
    }

    /// How the run ended.
    pub fn status(&self) -> &Status {
        &self.status
    }

    /// The transitions made.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The steps, plus the items that primitives walked, copied, compared or made. It leaves out
    /// the building of a call's operands, if the run halted.
    pub fn work(&self) -> u64 {
        self.own.work()
    }

    /// The greatest length of CTX once a call's operands were built, if the run halted.
    pub fn call_depth(&self) -> usize {
        self.own.max_depth()
    }

    /// The greatest length of CTX.
    pub fn max_depth(&self) -> usize {
        self.max_depth
    }

    /// The first step that reached that depth. It is approximate if the run was interrupted.
    pub fn deepest_step(&self) -> u64 {
        self.deepest_step
    }

    /// The most objects and frames made by the run that were reachable at once. It is sampled, so
    /// for a long run it may fall a little short.
    pub fn peak_live(&self) -> usize {
        self.peak_live
    }

    /// The call that most frames were waiting for at the deepest step, if several were. The
    /// building of a call's operands is left out.
    pub fn culprit(&self) -> Option<&Culprit> {
        self.culprit.as_ref()
    }
}

/// Steps that may be replayed, and a checkpoint at or before the first of them.
#[derive(Clone)]
struct Stretch {
    checkpoint: Checkpoint,
    from: u64,
    to: u64,
}

struct Meter {
    /// The state before the run, whose objects do not count.
    start: Checkpoint,
    peak_live: usize,
    /// The objects of `start` that the last sample found, which have thus been held all along.
    older: usize,
    /// What the last sample cost.
    cost: u64,
    /// What all the samples have cost.
    work: u64,
    /// The best samples that were higher than the next, with the steps on both sides of each.
    peaks: Vec<(usize, Stretch)>,
    /// Whether an interrupt came during a replay.
    interrupted: bool,
    fuel: Fuel,
}

pub(super) async fn measure(
    start: Checkpoint,
    n: i64,
    mut profile: Option<&mut Profile>,
    progress: &mut dyn FnMut(u64),
    fuel: &Fuel,
) -> Measurement {
    let mut machine = start.resume();
    let mut here = Stretch { checkpoint: start.clone(), from: 0, to: 0 };
    let (mut deepest, mut max_depth) = (here.clone(), machine.depth());
    let (mut meter, mut ceiling) = (Meter::new(start, fuel), Ceiling::default());
    let (mut last_live, mut rising) = (0, None::<Stretch>);
    let status = loop {
        here.from = machine.steps();
        let goal = here.from.saturating_add(meter.interval(last_live));
        let status = advance(&mut machine, goal, fuel, |machine, fuel| {
            progress(machine.steps());
            let fuel = fuel.min(Ceiling::interval(machine));
            let status = match &mut profile {
                Some(profile) => profile.run(machine, fuel),
                None => machine.run(fuel),
            };
            ceiling.look(machine, &here.checkpoint);
            status
        })
        .await;
        here.to = machine.steps();
        if machine.max_depth() > max_depth {
            (deepest, max_depth) = (here.clone(), machine.max_depth());
        }
        let live = meter.sample(&mut machine).await;
        if let Some(before) = rising.take().filter(|_| live <= last_live) {
            meter.note_peak(last_live, Stretch { to: here.to, ..before });
        }
        rising = (live > last_live).then(|| here.clone());
        last_live = live;
        if !matches!(status, Status::Paused) {
            break status;
        }
        if here.to - here.checkpoint.steps() >= checkpoint_spacing(&machine)
            && let Some(checkpoint) = Checkpoint::of(&machine)
        {
            here.checkpoint = checkpoint;
        }
    };
    let mut result = Measurement {
        n,
        status,
        steps: here.to,
        max_depth,
        deepest_step: deepest.to,
        peak_live: 0,
        culprit: None,
        own: Run::of(&machine, n, Building::default()),
    };
    let (older, is_interrupted) = (meter.older, matches!(result.status, Status::Interrupted));
    if is_interrupted && machine.depth() == max_depth {
        result.culprit = machine.culprit();
    }
    drop(machine);
    if !is_interrupted {
        meter.visit_deepest(&deepest, &mut result).await;
    }
    if matches!(result.status, Status::Halted) {
        // Data that a run builds is often at its largest just before the end.
        meter.peaks.push((last_live, here));
        meter.find_peak(&ceiling, older).await;
    }
    if meter.interrupted {
        result.status = Status::Interrupted;
    }
    Measurement { peak_live: meter.peak_live, ..result }
}

fn checkpoint_spacing(machine: &Machine) -> u64 {
    // The variants are not fused, and their steps are too slow to replay in place of a copy.
    let is_fused = machine.core.variants() == Variants::default();
    let copying = if is_fused { machine.core.bytes_in_use() as u64 * STEPS_PER_BYTE } else { 0 };
    CHECKPOINT_STEPS.max(machine.steps() / 8).max(copying)
}

/// Runs silently, and without input, until step `goal` or a stop.
pub(super) async fn advance(
    machine: &mut Machine,
    goal: u64,
    fuel: &Fuel,
    mut run: impl FnMut(&mut Machine, u64) -> Status,
) -> Status {
    loop {
        let before = machine.steps();
        let status = run(machine, goal.saturating_sub(before).min(Fuel::SLICE));
        machine.take_output();
        fuel.spend(machine.steps() - before).await;
        match status {
            Status::NeedsInput => machine.end_input(),
            Status::Paused if machine.steps() < goal => {}
            status => return status,
        }
    }
}

/// Like [`advance`], but stops as soon as CTX is `depth` frames deep.
pub(super) async fn descend(machine: &mut Machine, depth: usize, goal: u64, fuel: &Fuel) -> Status {
    let traps = Traps { deep: vec![depth], ..Traps::default() };
    advance(machine, goal, fuel, |machine, fuel| {
        if machine.depth() >= depth {
            return Status::Halted;
        }
        machine.run_with(fuel, |core, fuel| core.run_to_trap(fuel, &traps))
    })
    .await
}

impl Meter {
    fn new(start: Checkpoint, fuel: &Fuel) -> Meter {
        let (cost, peaks, fuel) = (SAMPLE_COST, Vec::new(), fuel.clone());
        Meter { start, peak_live: 0, older: 0, cost, work: 0, peaks, interrupted: false, fuel }
    }

    fn interval(&self, live: usize) -> u64 {
        let doublings = (self.work / WORK_PER_DOUBLING).min(62);
        let longest = (1 << doublings).min(self.cost * STEPS_PER_OBJECT);
        // A count that has fallen far takes long to recover, and its empty heap is slow to sample.
        let fall = self.peak_live - live;
        let longest = if fall >= 4 * LARGE { longest.max(fall as u64 / 4) } else { longest };
        // An even pace could meet a loop at the same point of every turn.
        longest - self.work % longest.div_ceil(4)
    }

    async fn sample(&mut self, machine: &mut Machine) -> usize {
        let census = machine.core.census(self.start.heap());
        self.cost = SAMPLE_COST + census.all as u64;
        self.work += self.cost;
        self.older = census.all - census.made - census.linked;
        // A primitive's large result may die at once, but it sets off the collector first.
        let older = census.linked + self.start.heap().object_count();
        let collected = machine.core.take_most_reachable().saturating_sub(older);
        self.peak_live = self.peak_live.max(census.made).max(collected);
        self.fuel.spend(self.cost).await;
        census.made
    }

    fn note_peak(&mut self, live: usize, stretch: Stretch) {
        // A stretch of two steps has no step that was not sampled.
        if stretch.to - stretch.from > 2 {
            let place = self.peaks.partition_point(|&(other, _)| other > live);
            self.peaks.insert(place, (live, stretch));
            self.peaks.truncate((WORK_PER_DOUBLING / self.cost).clamp(1, 4) as usize);
        }
    }

    /// Whether `machine` got to step `goal` without an interrupt.
    async fn replay(&mut self, machine: &mut Machine, goal: u64) -> bool {
        self.interrupted = self.interrupted
            || matches!(
                advance(machine, goal, &self.fuel, Machine::run).await,
                Status::Interrupted
            );
        !self.interrupted
    }

    async fn visit_deepest(&mut self, stretch: &Stretch, result: &mut Measurement) {
        let mut machine = stretch.checkpoint.resume();
        let status = descend(&mut machine, result.max_depth, stretch.to, &self.fuel).await;
        self.interrupted |= matches!(status, Status::Interrupted);
        let step = machine.steps();
        (result.deepest_step, result.culprit) = (step, machine.culprit());
        self.sample(&mut machine).await;
        drop(machine);
        let to = result.steps.min(step + AROUND_DEEPEST);
        self.search(&stretch.checkpoint, step.saturating_sub(AROUND_DEEPEST), to).await;
    }

    /// Samples the fullest step, and searches the peaks if that still leaves room for doubt.
    async fn find_peak(&mut self, ceiling: &Ceiling, older: usize) {
        if ceiling.can_be_met(older)
            && !ceiling.is_met_by(self.peak_live, older)
            && let Some((checkpoint, step)) = ceiling.fullest()
        {
            let mut machine = checkpoint.resume();
            if self.replay(&mut machine, step).await {
                self.sample(&mut machine).await;
            }
        }
        for (_, stretch) in std::mem::take(&mut self.peaks) {
            if !ceiling.is_met_by(self.peak_live, older) {
                self.search(&stretch.checkpoint, stretch.from, stretch.to).await;
            }
        }
    }

    /// Samples the steps in `from..=to` evenly, then those around the best sample, and so on, until
    /// the samples are too close for the count to change by a hundredth between them.
    async fn search(&mut self, checkpoint: &Checkpoint, from: u64, mut to: u64) {
        let mut from = from.max(checkpoint.steps());
        let is_close = |meter: &Meter, steps: u64| steps <= (meter.peak_live as u64 / 64).max(1);
        if is_close(self, to.saturating_sub(from)) {
            return;
        }
        let mut base = checkpoint.clone();
        loop {
            let mut scout = base.resume();
            if !self.replay(&mut scout, from).await {
                break;
            }
            base = Checkpoint::of(&scout).unwrap_or(base);
            let samples = (WORK_PER_DOUBLING / 2 / self.peak_cost()).clamp(6, 256);
            let interval = (to - from).div_ceil(samples).max(1);
            let (mut best, mut last, mut steepest) = ((0, from), None, 0);
            for step in (0..=samples).map(|index| from + index * interval) {
                if step >= to + interval || !self.replay(&mut scout, step.min(to)).await {
                    break;
                }
                let live = self.sample(&mut scout).await;
                best = best.max((live, step.min(to)));
                steepest = steepest.max(live.abs_diff(last.replace(live).unwrap_or(live)));
            }
            // A stretch far below the peak, or too gentle to pass it, is not worth a closer look.
            let peak = self.peak_live;
            let is_too_gentle = peak >= LARGE && best.0 + steepest <= peak + peak / 64;
            if is_close(self, interval) || best.0 < peak / 2 || is_too_gentle {
                break;
            }
            (from, to) = (from.max(best.1.saturating_sub(interval)), to.min(best.1 + interval));
        }
    }

    fn peak_cost(&self) -> u64 {
        self.cost.max(self.peak_live as u64)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Machine, Probe, Status};

    #[test]
    fn sampling_agrees_with_a_look_at_every_step() {
        let mut program = Machine::load(include_str!("../../tests/processes.scm")).unwrap();
        assert!(matches!(program.run(10_000), Status::Halted));
        for call in [
            "(sum 500)",
            "(sum-cps 400 -)",
            "(rabbits 13)",
            "(sawtooth 70)",
            "(escape 400)",
            "(ordered (scrambled 90))",
            "(begin (sum-loop 900) (sum-cps 150 -) (sum 20) (sum-loop 900))",
            "(spike 2000)",
        ] {
            let probe = Probe::call(&program, call, None).unwrap();
            let (start, mut peak, mut deepest) = (probe.start(0).resume(), 0, (0, 0));
            start.clone().observe(u64::MAX, |machine, step| {
                peak = peak.max(machine.core.census(&start.core.heap).made);
                if step.depth() > deepest.0 {
                    deepest = (step.depth(), step.step());
                }
            });
            let run = probe.measure(0, None, |_| {});
            let found = run.peak_live();
            assert!(found <= peak && found * 100 >= peak * 98, "{call}: {found} of {peak}");
            assert_eq!((run.max_depth(), run.deepest_step()), deepest, "{call}");
        }
    }

    #[test]
    fn large_peaks_are_found_with_and_without_garbage() {
        let mut program = Machine::load(include_str!("../../tests/processes.scm")).unwrap();
        assert!(matches!(program.run(10_000), Status::Halted));
        // Each call has this many objects and frames for each n at its peak, and a few besides.
        for (call, each) in [
            ("(sum n)", 1),
            ("(sum-cps n -)", 2),
            ("(begin (sum n) (sum-cps n -) (sum-loop n))", 2),
            ("(begin (length (upto n)) (sum-cps n -) (length (upto n)))", 2),
            ("(let more ((i n) (l '())) (if (= i 0) (sum-loop n) (more (- i 1) (cons i l))))", 1),
        ] {
            let n = 120_000;
            let run = Probe::call(&program, call, Some("n")).unwrap().measure(n, None, |_| {});
            let (found, peak) = (run.peak_live() as i64, each * n);
            assert!(found <= peak + 20 && found * 100 >= peak * 98, "{call}: {found} of {peak}");
        }
    }
}
