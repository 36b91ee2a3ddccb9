//! `html`: one self-contained page on which to explore the run. See `docs/page.md`.
//!
//! The program runs once. Each step inside the window is recorded, and outside it only depths.

mod page;
mod recorder;

use cinq::{Machine, Status, Summary};

use super::tracing::Stepper;
use super::{Args, Tracing};
use crate::failure::{Failure, Outcome};
use crate::terminal;
use page::{Data, MAX_DATA_BYTES};
use recorder::{Notes, Recorder};

/// The steps in a window that has no `--to`.
const WINDOW_STEPS: u64 = 100_000;

/// How far the chart follows a run past the window without `--max-steps`: it may never end.
const CHARTED_STEPS: u64 = 100_000_000;

pub fn write(machine: &mut Machine, tracing: &mut Tracing, args: &Args) -> Outcome {
    let (mut notes, mut data) = (Notes::new(), Data::new());
    let recorder = Recorder::new(machine, &mut notes);
    let (first, last) = record_window(recorder, tracing, args.to, &mut data)?;
    let charted = args.machine.common.host.max_steps.map_or(CHARTED_STEPS, |_| u64::MAX);
    tracing.run_on(&mut Recorder::after_window(machine, &mut notes), last.saturating_add(charted));

    let end = Summary::new(machine, tracing.status(), String::new());
    data.add(&notes.close(tracing.name(), end))?;
    page::write(data, &mut tracing.out)?;
    let steps = machine.steps();
    if last < steps && args.to != Some(last) {
        terminal::note(&format!(
            "the page has steps {first} to {last} of {steps}; --from and --to move this window"
        ));
    }
    if matches!(tracing.status(), Status::Paused) {
        terminal::note("the chart ends before the run does; --max-steps says how far it goes");
    }
    Ok(())
}

/// Runs to the window and through it, or until the page is full. Gives its first and last step.
fn record_window(
    mut recorder: Recorder<'_>,
    tracing: &mut Tracing,
    to: Option<u64>,
    data: &mut Data,
) -> Outcome<(u64, u64)> {
    tracing.skip(&mut recorder);
    let first = recorder.machine().steps();
    if !data.offer(&recorder.begin())? {
        return Err(Failure::usage(format!(
            "the state after step {first} takes more than the {} MiB that a page may hold; \
             choose a smaller one with --from",
            MAX_DATA_BYTES >> 20
        )));
    }
    let (mut last, goal) = (first, to.unwrap_or(first.saturating_add(WINDOW_STEPS)));
    while last < goal
        && let Some(step) = tracing.next(&mut recorder)?
        && data.offer(&step)?
    {
        last += 1;
    }
    Ok((first, last))
}
