//! How much data a call holds at once, apart from its input.

use crate::Trend;
use crate::measure::fit::fit;
use crate::measure::trial::{Run, Trials, drive, weight};

/// The most runs that are made again, and the most work of one.
const RUNS: usize = 7;
const LARGEST: u64 = 700_000;
/// How many times each is stopped for a count.
const SAMPLES: u64 = 12;
/// A loop may or may not be caught with this many objects in hand.
const WOBBLE: u64 = 3;

/// The growth of the heap over `runs`, which `trials` has made before.
pub(super) async fn growth(trials: Trials<'_>, runs: &[Run]) -> Trend {
    let affordable = &runs[..runs.partition_point(|run| run.work() <= LARGEST)];
    // A count needs a third copy of the heap.
    if affordable.len() < 3 || !trials.base.is_cheap_to_copy() {
        return Trend::UNKNOWN;
    }
    let ends = [affordable[1], affordable[affordable.len() - 1]];
    let (Some(first), Some(last)) = (peak(trials, &ends[0]).await, peak(trials, &ends[1]).await)
    else {
        return Trend::UNKNOWN;
    };
    if last <= first + WOBBLE {
        return Trend::BOUNDED;
    }
    let mut points = Vec::new();
    for run in &affordable[affordable.len().saturating_sub(RUNS)..affordable.len() - 1] {
        points.extend(peak(trials, run).await.map(|peak| (run.n, peak)));
    }
    points.push((ends[1].n, last));
    fit(&points)
}

async fn peak(trials: Trials<'_>, run: &Run) -> Option<u64> {
    let (mut machine, _) = trials.prepare(run.n).await.ok()?;
    let (earlier, weight, mut most) = (machine.core.heap.clone(), weight(&machine), 0);
    for sample in 1..=SAMPLES {
        // The last sample is just before the end, when the result is whole.
        let goal = run.steps.saturating_sub(1) * sample / SAMPLES;
        let slice = |core: &mut cinq_machine::Machine, steps: u64| {
            core.run(steps.min(goal.saturating_sub(core.counts.steps)))?;
            Ok(core.counts.steps >= goal)
        };
        drive(&mut machine, u64::MAX, weight, trials.fuel, slice).await.ok()?;
        most = most.max(machine.core.data_made_since(&earlier) as u64);
        trials.fuel.spend(8 * machine.core.census_bound() as u64).await;
    }
    Some(most)
}
