//! A move in progress. It advances a stretch at a time, so that it can pause anywhere.

use cinq_machine::Label;
use cinq_machine::code::Kind;
use cinq_machine::stop::Limit;
use cinq_machine::traps::Traps;

use super::breakpoints::Net;
use super::{Arrival, Timeline};
use crate::{Error, Status};

/// The steps that a search looks through first.
const FIRST_WINDOW: u64 = 1 << 10;

/// A slice of a move ends once it has produced this many bytes of output.
const OUTPUT_PER_SLICE: usize = 1 << 20;

/// The end of a run goes without its sentence if finding that would replay more steps than this.
const LONG_REPLAY: u64 = 1 << 24;

/// What remains of a move.
pub(super) enum Journey {
    /// Go to this step, making the last one singly to learn what it does.
    Land(u64, Arrival),
    /// Run until a trap is met.
    Run(Net),
    /// Look back for a landmark, for a move that began at this step.
    Search(Search, u64),
    /// Look back for a breakpoint, and failing that go on with the other journey.
    SearchBreakpoint(Search, Box<Journey>),
    /// Run to the end, to learn the greatest depth.
    Survey,
    /// Go to this step, then on to this depth.
    Descend(u64, usize),
}

impl Journey {
    pub fn to(step: u64) -> Journey {
        Journey::Land(step, Arrival::Reached)
    }
}

/// A kind of state to look back for.
#[derive(Clone, Copy)]
pub(super) enum Landmark {
    Breakpoint,
    /// The frame at this depth has its value, or is gone.
    Value(usize),
    /// A procedure's body starts at this depth, or the depth is less.
    Entry(usize),
    /// An expression starts at this depth or less.
    Expression(usize),
}

impl Landmark {
    fn net(self, timeline: &Timeline) -> Net {
        match self {
            Landmark::Breakpoint => timeline.breakpoints.net(),
            Landmark::Value(depth) => {
                Net::of(Traps { returns_to: Some(depth), ..Traps::default() })
            }
            Landmark::Entry(depth) | Landmark::Expression(depth) => {
                Net::of(Traps { shallow: Some(depth), ..Traps::default() })
            }
        }
    }

    /// Whether a state that the net has caught is one.
    fn is_at(self, core: &cinq_machine::Machine) -> bool {
        let is_lambda = |node| matches!(core.code[node].kind, Kind::Lambda(_));
        let is_body = || core.code[core.exp].parent.get().is_some_and(is_lambda);
        match self {
            Landmark::Breakpoint | Landmark::Value(_) => true,
            Landmark::Entry(depth) => {
                core.ctx.depth() < depth || (core.label == Label::Interp && is_body())
            }
            Landmark::Expression(_) => core.label == Label::Interp,
        }
    }
}

/// Finds the latest landmark in a range of steps. The machine runs only forwards, so it replays
/// ever larger windows, each ending where the one before began.
pub(super) struct Search {
    landmark: Landmark,
    /// The range starts after this step.
    after: u64,
    /// The window is the `width` steps up to `last`.
    last: u64,
    width: u64,
    is_in_window: bool,
    pub found: Option<u64>,
}

impl Search {
    pub fn new(landmark: Landmark, after: u64, last: u64) -> Search {
        Search { landmark, after, last, width: FIRST_WINDOW, is_in_window: false, found: None }
    }
}

/// Whether a part of a journey is complete, unless the machine stopped first.
type Progress = Result<bool, Status>;

impl Timeline {
    /// Goes on with the move that was begun, for about `fuel` steps, replayed ones included. If
    /// that does not finish it, the result is [`Status::Paused`], and the machine is at some step
    /// on the way.
    pub fn travel(&mut self, fuel: u64) -> Arrival {
        self.recovered = None;
        let (mut fuel, enough_output) = (fuel, self.fresh_bytes + OUTPUT_PER_SLICE);
        while let Some(mut journey) = self.journey.take() {
            let stop = if self.fresh_bytes > self.machine().core.limits().memory {
                Some(Status::Limit(Error::limit(self.machine(), Limit::Memory)))
            } else if fuel == 0 || self.fresh_bytes >= enough_output {
                Some(Status::Paused)
            } else {
                match self.pursue(&mut journey, &mut fuel) {
                    Ok(Some(arrival)) => return arrival,
                    Ok(None) => None,
                    Err(ending @ (Status::Halted | Status::Failed(_) | Status::Limit(_))) => {
                        journey = self.meet(ending, &journey);
                        None
                    }
                    Err(status) => Some(status),
                }
            };
            self.journey = Some(journey);
            if let Some(status) = stop {
                return Arrival::Stopped(status);
            }
        }
        Arrival::Reached
    }

    /// Makes one stretch of `journey`.
    fn pursue(&mut self, journey: &mut Journey, fuel: &mut u64) -> Result<Option<Arrival>, Status> {
        match journey {
            Journey::Land(step, arrival) => return self.land(*step, arrival, fuel),
            Journey::Run(net) => {
                let mut is_caught = false;
                let ran = self.scan(u64::MAX, fuel, net, |_| {
                    is_caught = true;
                    true
                });
                match (is_caught, net.has_breakpoints) {
                    (true, true) => *journey = self.caught_at(self.steps()),
                    (true, false) => *journey = Journey::to(self.steps()),
                    (false, _) => ran?,
                }
            }
            Journey::Search(search, began) => {
                if self.search(search, fuel)? {
                    let step = match (search.landmark, search.found) {
                        (Landmark::Entry(_), Some(entry)) => entry - 1,
                        (_, found) => found.map_or(self.first_step(), |value| value + 1),
                    };
                    *journey = self.backwards(step, *began, Arrival::Reached);
                }
            }
            Journey::SearchBreakpoint(search, otherwise) => {
                if self.search(search, fuel)? {
                    *journey = match search.found {
                        Some(step) => self.caught_at(step),
                        None => std::mem::replace(otherwise, Journey::Survey),
                    };
                }
            }
            Journey::Survey => match self.ending.clone() {
                Some(ending) => return Err(ending),
                None => _ = self.seek(u64::MAX, fuel)?,
            },
            Journey::Descend(step, depth) => {
                if self.seek(*step, fuel)? {
                    *journey = if self.machine().depth() >= *depth {
                        Journey::to(*step)
                    } else {
                        Journey::Run(Net::of(Traps { deep: vec![*depth], ..Traps::default() }))
                    };
                }
            }
        }
        Ok(None)
    }

    /// The journey back from `began` to `step`, or to a breakpoint between them.
    pub(super) fn backwards(&self, step: u64, began: u64, arrival: Arrival) -> Journey {
        let landing = Journey::Land(step, arrival);
        if self.breakpoints.is_empty() {
            return landing;
        }
        let search = Search::new(Landmark::Breakpoint, step, began.saturating_sub(1));
        Journey::SearchBreakpoint(search, Box::new(landing))
    }

    /// Which breakpoint it was, if any, comes out when the step is made again.
    fn caught_at(&mut self, step: u64) -> Journey {
        self.explained = None;
        Journey::Land(step, Arrival::Breakpoint(0))
    }

    /// What becomes of `journey` when the run turns out to end.
    fn meet(&mut self, ending: Status, journey: &Journey) -> Journey {
        self.ending = Some(ending.clone());
        if let Journey::Survey = journey {
            let (depth, step) = self.highest_peak();
            return Journey::Descend(step, depth);
        }
        Journey::Land(self.steps(), Arrival::Stopped(ending))
    }

    fn land(
        &mut self,
        step: u64,
        arrival: &mut Arrival,
        fuel: &mut u64,
    ) -> Result<Option<Arrival>, Status> {
        let first = self.first_step();
        if step <= first {
            let arrival = if step < first { Arrival::Start } else { arrival.clone() };
            return Ok(self.seek(first, fuel)?.then_some(arrival));
        }
        let replay = step - self.checkpoints.before(step - 1).steps();
        let is_worth_a_sentence = replay <= LONG_REPLAY || !matches!(arrival, Arrival::Stopped(_));
        if self.steps() != step || (self.last_step().is_none() && is_worth_a_sentence) {
            if !self.seek(step - 1, fuel)? {
                return Ok(None);
            }
            let met = self.explain_step()?;
            if let Arrival::Breakpoint(_) = arrival {
                *arrival = met.map_or(Arrival::Reached, Arrival::Breakpoint);
            }
        }
        Ok(Some(arrival.clone()))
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

    /// Looks through one stretch of the window.
    pub(super) fn search(&mut self, search: &mut Search, fuel: &mut u64) -> Progress {
        let after = search.after.max(self.first_step());
        if search.last <= after {
            return Ok(true);
        }
        let start = search.last.saturating_sub(search.width).max(after);
        if !search.is_in_window {
            search.is_in_window = self.seek(start, fuel)?;
        } else if self.steps() < search.last {
            let scanned = self.scan(search.last, fuel, &search.landmark.net(self), |core| {
                if search.landmark.is_at(core) {
                    search.found = Some(core.counts.steps);
                }
                false
            });
            if self.steps() < search.last || matches!(scanned, Err(Status::Interrupted)) {
                scanned?;
            }
        } else if search.found.is_some() {
            return Ok(true);
        } else {
            (search.last, search.is_in_window) = (start, false);
            search.width = search.width.saturating_mul(4);
        }
        Ok(false)
    }

    /// Runs one stretch towards `until`, showing `stops` each state that `net` catches.
    fn scan(
        &mut self,
        until: u64,
        fuel: &mut u64,
        net: &Net,
        mut stops: impl FnMut(&cinq_machine::Machine) -> bool,
    ) -> Result<(), Status> {
        go_on(self.run_towards(until, fuel, |core, fuel| {
            Ok(core.run_to_trap(fuel, &net.traps)? && stops(core))
        }))
    }
}

fn go_on(status: Status) -> Result<(), Status> {
    if let Status::Paused = status { Ok(()) } else { Err(status) }
}
