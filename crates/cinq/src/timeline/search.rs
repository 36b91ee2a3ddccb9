//! Looking through steps for a goal or a breakpoint: onwards from the present, or back.

use std::collections::VecDeque;

use cinq_machine::traps::Traps;

use super::breakpoints::{Purpose, Stop};
use super::goal::Goal;
use super::phases::{Progress, go_on};
use super::{Arrival, Timeline};
use crate::Status;

/// The steps that a search looks through first.
const FIRST_WINDOW: u64 = 1 << 10;

/// The most stops that a search remembers from one window. It looks again for earlier ones.
const MOST_REMEMBERED: u64 = 1 << 16;

/// How one stretch of looking onwards ended.
pub(super) struct Scan {
    pub stop: Option<Stop>,
    pub is_at_goal: bool,
    pub outcome: Result<(), Status>,
}

/// A search backwards through a range of steps, for the latest step that meets a goal, or for the
/// nth latest that hits a breakpoint. The machine runs only forwards, so the search replays a short
/// *window* of steps at the end of the range. If that is not enough, it replays a larger window
/// that ends where the last one began, and so on.
pub(super) struct Search {
    /// What it looks for, or `None` for breakpoints.
    goal: Option<Goal>,
    /// Which of them it wants, counted back from 1.
    wanted: u64,
    /// The range starts after this step, or with the timeline's first step if `takes_first`.
    after: u64,
    takes_first: bool,
    /// The window is the `width` steps up to `last`.
    last: u64,
    width: u64,
    /// While the present is in the window: the goal's state, and the latest finds.
    window: Option<(Option<Goal>, VecDeque<Stop>)>,
    pub found: Option<Stop>,
}

impl Search {
    pub fn for_goal(goal: Goal, last: u64) -> Search {
        Search { goal: Some(goal), ..Search::for_breakpoint(1, 0, last, false) }
    }

    pub fn for_breakpoint(wanted: u64, after: u64, last: u64, takes_first: bool) -> Search {
        let (width, window, found) = (FIRST_WINDOW, None, None);
        Search { goal: None, wanted, after, takes_first, last, width, window, found }
    }

    /// The last step of the window that it will look through next, unless it is in one.
    pub fn next_window_end(&self) -> Option<u64> {
        self.window.is_none().then_some(self.last)
    }

    /// Where a move that began at `began` goes, now that the search for its goal is over.
    pub fn destination(&self, first: u64, began: u64) -> (u64, Arrival) {
        match (self.goal, self.found.as_ref().map(|found| found.step)) {
            (Some(Goal::Statement { .. }), None) if began == first => (first, Arrival::Start),
            (_, None) => (first, Arrival::Reached),
            (Some(Goal::Entry(_)), Some(entry)) => (entry - 1, Arrival::Reached),
            (Some(Goal::Value(_)), Some(value)) => (value + 1, Arrival::Reached),
            (_, Some(step)) => (step, Arrival::Reached),
        }
    }

    /// Counts back through the finds of the window that starts after `start`, and says whether the
    /// search is over.
    fn close_window(&mut self, start: u64, finds: VecDeque<Stop>, is_earliest: bool) -> bool {
        let is_full = finds.len() as u64 == MOST_REMEMBERED;
        let earliest = finds.front().map_or(0, |find| find.step);
        for find in finds.into_iter().rev() {
            self.wanted -= 1;
            if self.wanted == 0 || find.failure.is_some() {
                self.found = Some(find);
                return true;
            }
        }
        let has_more = is_full && earliest > start;
        self.last = if has_more { earliest - 1 } else { start };
        self.width = self.width.saturating_mul(if has_more { 1 } else { 4 });
        is_earliest && !has_more
    }
}

impl Timeline {
    /// Looks through one stretch of a search's window.
    pub(super) fn search(&mut self, search: &mut Search, fuel: &mut u64) -> Progress {
        let after = search.after.max(self.first_step());
        if search.last < after || (search.last == after && !search.takes_first) {
            return Ok(true);
        }
        let start = search.last.saturating_sub(search.width).max(after);
        let Some((goal, finds)) = &mut search.window else {
            if self.seek(start, fuel)? {
                let looks_here = search.takes_first && start == after;
                let here = looks_here.then(|| self.scan_here(Purpose::Backwards, fuel).stop);
                search.window = Some((search.goal, here.flatten().into_iter().collect()));
            }
            return Ok(false);
        };
        if self.steps() >= search.last {
            let finds = std::mem::take(finds);
            search.window = None;
            return Ok(search.close_window(start, finds, start == after));
        }
        let purpose = goal.is_none().then_some(Purpose::Backwards);
        let scan = self.scan(search.last, goal.as_mut(), purpose, fuel);
        let reached = Stop { step: self.steps(), number: 0, failure: None };
        finds.extend(scan.stop.or(scan.is_at_goal.then_some(reached)));
        if finds.len() as u64 > search.wanted.min(MOST_REMEMBERED) {
            finds.pop_front();
        }
        if self.steps() < search.last || matches!(scan.outcome, Err(Status::Interrupted)) {
            scan.outcome?;
        }
        Ok(false)
    }

    /// Runs one stretch towards `until`, or to the first step that reaches `goal` or meets one of
    /// the breakpoints that matter for `purpose`.
    pub(super) fn scan(
        &mut self,
        until: u64,
        mut goal: Option<&mut Goal>,
        purpose: Option<Purpose>,
        fuel: &mut u64,
    ) -> Scan {
        let breakpoints = std::mem::take(&mut self.breakpoints);
        let mut traps = purpose.map_or_else(Traps::default, |purpose| breakpoints.traps(purpose));
        let (mut met, mut is_at_goal) = (Vec::new(), false);
        let status = self.run_towards(until, fuel, |core, fuel| {
            goal.iter().for_each(|goal| goal.set_traps(&mut traps));
            let Some(event) = core.run_to_event(fuel, &traps)? else { return Ok(false) };
            is_at_goal = goal.as_mut().is_some_and(|goal| goal.is_reached(core, &event));
            met = purpose.map(|purpose| breakpoints.met(core, &event, purpose)).unwrap_or_default();
            Ok(is_at_goal || !met.is_empty())
        });
        self.breakpoints = breakpoints;
        let stop = purpose.and_then(|purpose| self.judge(&met, purpose, fuel));
        if matches!(status, Status::Paused) {
            self.keep_if_due();
        }
        Scan { stop, is_at_goal, outcome: go_on(status) }
    }

    /// Looks whether the present state itself is at a breakpoint.
    pub(super) fn scan_here(&mut self, purpose: Purpose, fuel: &mut u64) -> Scan {
        let core = &self.machine().core;
        let met = self.breakpoints.met(core, &core.standstill(), purpose);
        Scan { stop: self.judge(&met, purpose, fuel), is_at_goal: false, outcome: Ok(()) }
    }
}
