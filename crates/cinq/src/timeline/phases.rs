//! A move in progress. It advances a stretch at a time, so that it can pause anywhere.

use cinq_machine::stop::Limit;

use super::breakpoints::{Purpose, Stop};
use super::goal::Goal;
use super::search::Search;
use super::{Arrival, Timeline};
use crate::{Error, Status};

/// A slice of a move ends once it has produced this many bytes of output.
const OUTPUT_PER_SLICE: usize = 1 << 20;

/// The end of a run goes without its sentence if finding that would replay more steps than this.
const LONG_REPLAY: u64 = 1 << 24;

/// A move makes this many last steps singly. The fast path keeps no environment for a call that it
/// leaves half made, and `apply` can draw a call out over several steps.
const MADE_SINGLY: u64 = 4;

/// What remains of a move.
pub(super) enum Phase {
    /// Go to this step. The last few steps are made one at a time, so that they can be explained.
    Land(u64, Arrival),
    /// Run on to a goal or a breakpoint.
    Run(Run),
    /// Look back for a goal, for a move that began at this step.
    Search(Search, u64),
    /// Look back for a breakpoint, and failing that go on with the other phase.
    SearchBreakpoint(Search, Box<Phase>),
    /// Count the hits of breakpoints up to this step, then go on there with the other phase.
    CountHits(u64, Box<Phase>),
    /// Run to the end, to learn the greatest depth.
    FindEnd,
    /// Go to this step, then on to this depth.
    Descend(u64, usize),
}

pub(super) struct Run {
    pub goal: Option<Goal>,
    /// At which breakpoint from here it ends, counted from 1. With 0 it passes them all.
    pub stops: u64,
    /// Whether a breakpoint at the present state counts as one of those.
    pub looks_here: bool,
}

impl Phase {
    pub fn to(step: u64) -> Phase {
        Phase::Land(step, Arrival::Reached)
    }
}

impl Run {
    pub fn to(goal: Goal) -> Run {
        Run { goal: Some(goal), stops: 1, looks_here: false }
    }
}

/// Whether a part of a move is complete, unless the machine stopped first.
pub(super) type Progress = Result<bool, Status>;

impl Timeline {
    /// Goes on with the move that was begun, for about `fuel` steps, replayed ones included. If
    /// that does not finish it, the result is [`Status::Paused`], and the machine is at some step
    /// on the way.
    pub fn travel(&mut self, fuel: u64) -> Arrival {
        let (mut fuel, enough_output) = (fuel, self.fresh_bytes + OUTPUT_PER_SLICE);
        while let Some(mut phase) = self.phase.take() {
            let stop = if self.fresh_bytes > self.machine().core.limits().memory {
                Some(Status::Limit(Error::limit(self.machine(), Limit::Memory)))
            } else if fuel == 0 || self.fresh_bytes >= enough_output {
                Some(Status::Paused)
            } else {
                match self.pursue(&mut phase, &mut fuel) {
                    Ok(Some(arrival)) => {
                        self.breakpoints.has_stopped = matches!(arrival, Arrival::Breakpoint(_));
                        return arrival;
                    }
                    Ok(None) => None,
                    Err(ending @ (Status::Halted | Status::Failed(_) | Status::Limit(_))) => {
                        phase = self.meet(ending, &phase);
                        None
                    }
                    Err(status) => Some(status),
                }
            };
            self.phase = Some(phase);
            if let Some(status) = stop {
                return Arrival::Stopped(status);
            }
        }
        Arrival::Reached
    }

    /// Makes one stretch of `phase`.
    fn pursue(&mut self, phase: &mut Phase, fuel: &mut u64) -> Result<Option<Arrival>, Status> {
        let take = |phase: &mut Phase| std::mem::replace(phase, Phase::FindEnd);
        if let Some(step) = self.uncounted_before(phase) {
            *phase = Phase::CountHits(step, Box::new(take(phase)));
        }
        let next = match phase {
            Phase::Land(step, arrival) => return self.land(*step, arrival, fuel),
            Phase::Run(run) => self.run_on(run, fuel)?,
            Phase::Search(search, began) => self.search(search, fuel)?.then(|| {
                let (step, arrival) = search.destination(self.first_step(), *began);
                self.backwards(step, *began, 1, arrival)
            }),
            Phase::SearchBreakpoint(search, otherwise) => self.search(search, fuel)?.then(|| {
                search.found.take().map_or_else(|| take(otherwise), |stop| self.land_on(stop))
            }),
            Phase::CountHits(step, then) => self.count_hits(*step, fuel)?.then(|| take(then)),
            Phase::FindEnd => match self.ending.clone() {
                Some(ending) => return Err(ending),
                None => self.seek(u64::MAX, fuel).map(|_| None)?,
            },
            Phase::Descend(step, depth) => self.seek(*step, fuel)?.then(|| {
                let run = Run { stops: 0, ..Run::to(Goal::Depth(*depth)) };
                if self.machine().depth() >= *depth { Phase::to(*step) } else { Phase::Run(run) }
            }),
        };
        if let Some(next) = next {
            *phase = next;
        }
        Ok(None)
    }

    /// The step up to which `phase` needs hits counted, if they are not.
    fn uncounted_before(&self, phase: &Phase) -> Option<u64> {
        let step = match phase {
            Phase::Run(run) if run.stops > 0 => self.steps(),
            Phase::SearchBreakpoint(search, _) => search.next_window_end()?,
            _ => return None,
        };
        self.breakpoints.first_uncounted().is_some_and(|first| first <= step).then_some(step)
    }

    /// Runs one stretch, and gives the next phase if the run is over.
    fn run_on(&mut self, run: &mut Run, fuel: &mut u64) -> Result<Option<Phase>, Status> {
        let purpose = (run.stops > 0).then_some(Purpose::Forwards);
        let scan = match std::mem::take(&mut run.looks_here) {
            true => self.scan_here(Purpose::Forwards, fuel),
            false => self.scan(u64::MAX, run.goal.as_mut(), purpose, fuel),
        };
        if let Some(stop) = scan.stop {
            run.stops -= 1;
            if run.stops == 0 || stop.failure.is_some() {
                return Ok(Some(self.land_on(stop)));
            }
        }
        if scan.is_at_goal {
            Ok(Some(Phase::to(self.steps())))
        } else {
            scan.outcome.map(|()| None)
        }
    }

    /// The move back from `began` to `step`, or to the breakpoint that is `stops` back on the way.
    pub(super) fn backwards(&self, step: u64, began: u64, stops: u64, arrival: Arrival) -> Phase {
        let takes_first = matches!(arrival, Arrival::Start) && began > self.first_step();
        let search = Search::for_breakpoint(stops, step, began.saturating_sub(1), takes_first);
        let landing = Phase::Land(step, arrival);
        if self.breakpoints.is_empty() {
            landing
        } else {
            Phase::SearchBreakpoint(search, Box::new(landing))
        }
    }

    fn land_on(&mut self, stop: Stop) -> Phase {
        self.breakpoints.failure = stop.failure;
        Phase::Land(stop.step, Arrival::Breakpoint(stop.number))
    }

    /// What becomes of `phase` when the run turns out to end.
    fn meet(&mut self, ending: Status, phase: &Phase) -> Phase {
        self.ending = Some(ending.clone());
        if let Phase::FindEnd = phase {
            let (depth, step) = self.highest_peak();
            return Phase::Descend(step, depth);
        }
        Phase::Land(self.steps(), Arrival::Stopped(ending))
    }

    fn land(
        &mut self,
        step: u64,
        arrival: &Arrival,
        fuel: &mut u64,
    ) -> Result<Option<Arrival>, Status> {
        let (first, now) = (self.first_step(), self.steps());
        if step <= first {
            let arrival = if step < first { Arrival::Start } else { arrival.clone() };
            return Ok(self.seek(first, fuel)?.then_some(arrival));
        }
        let start = self.start_of_single_steps(step);
        let is_too_far = matches!(arrival, Arrival::Stopped(_))
            && now == step
            && step - self.replay_start(start) > LONG_REPLAY;
        let is_near = (start..=step).contains(&now) && self.last_step().is_some();
        if !is_too_far && !is_near && !self.seek(start, fuel)? {
            return Ok(None);
        }
        while self.steps() < step {
            self.explain_step()?;
        }
        Ok(Some(arrival.clone()))
    }

    /// The step from which a move to `step` makes its steps singly.
    pub(super) fn start_of_single_steps(&self, step: u64) -> u64 {
        step.saturating_sub(MADE_SINGLY).max(self.first_step())
    }

    /// Comes nearer to `step`.
    pub(super) fn seek(&mut self, step: u64, fuel: &mut u64) -> Progress {
        if self.steps() != step {
            let status = self.approach(step, fuel);
            if self.steps() != step || matches!(status, Status::Interrupted) {
                go_on(status)?;
            }
        }
        Ok(self.steps() == step)
    }
}

pub(super) fn go_on(status: Status) -> Result<(), Status> {
    if let Status::Paused = status { Ok(()) } else { Err(status) }
}
