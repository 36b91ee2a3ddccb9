//! The moves, and what each means at each label.

use cinq_machine::Label;

use super::Timeline;
use super::goal::{Goal, level};
use super::phases::{Phase, Run};
use super::search::Search;
use crate::Status;
use crate::view::activations;

/// A way to move through a run. All stop at breakpoints except `Step`, `Back`, `Goto`, `End` and
/// `Deepest`.
///
/// `Into`, `Over` and `Out` step by lines, as editors do. They stop at the start of a top-level
/// form, of a procedure's body or of a line, and where a call returns to its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// Forwards by so many steps.
    Step(u64),
    /// Backwards by so many steps.
    Back(u64),
    /// To the state after so many steps.
    Goto(u64),
    /// Until EXP, or the call being applied, has its value. Elsewhere, one step.
    Next,
    /// Until the procedure in progress, or else the top-level form, has its value.
    Finish,
    /// To the next breakpoint, or the end.
    Continue,
    /// From a value to the start of the expression that gave it. Elsewhere, one step back.
    ReverseNext,
    /// To the call of the procedure in progress, or else the start of the top-level form.
    ReverseFinish,
    /// To the previous breakpoint, or the start.
    ReverseContinue,
    /// To where the run halts, fails or meets a limit.
    End,
    /// To the first step at the run's greatest depth. It must first run to the end.
    Deepest,
    /// To the breakpoint that `Continue` would come to if it were made so many times.
    ContinueTimes(u64),
    /// The same, backwards.
    ReverseContinueTimes(u64),
    /// To the next line, in whatever call.
    Into,
    /// To the next line of this call or a caller. A tail call takes the place of this call.
    Over,
    /// To where this call has returned to its caller.
    Out,
    /// To the previous line, in whatever call.
    ReverseInto,
    /// To the previous line of this call or a caller. From a value, to the line that gave it.
    ReverseOver,
}

/// Why a move stopped.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Arrival {
    /// It came to where it was going.
    Reached,
    /// It met the breakpoint with this number.
    Breakpoint(usize),
    /// It came to [`Timeline::first_step`], and can go no further back.
    Start,
    /// The machine stopped. After [`Status::Paused`], [`Status::Interrupted`], or a request that
    /// has been answered, [`Timeline::travel`] goes on with the move.
    Stopped(Status),
}

impl Timeline {
    /// Makes a whole move.
    pub fn go(&mut self, to: Move) -> Arrival {
        self.begin(to);
        loop {
            match self.travel(u64::MAX) {
                Arrival::Stopped(Status::Paused) => {}
                arrival => return arrival,
            }
        }
    }

    /// Plans a move for [`Timeline::travel`] to make, in place of any that is unfinished.
    ///
    /// ```
    /// use cinq::{Arrival, Machine, Move, Status, Timeline};
    ///
    /// let mut timeline = Timeline::new(Machine::load("(define (spin) (spin)) (spin)")?);
    /// timeline.begin(Move::Continue);
    /// assert!(matches!(timeline.travel(10_000), Arrival::Stopped(Status::Paused)));
    /// assert_eq!(timeline.machine().steps(), 10_000);
    /// # Ok::<(), cinq::Error>(())
    /// ```
    pub fn begin(&mut self, to: Move) {
        self.breakpoints.failure = None;
        self.phase = Some(self.first_phase(to));
    }

    fn first_phase(&self, to: Move) -> Phase {
        let (now, core) = (self.steps(), &self.machine().core);
        let (depth, (base, in_call)) = (core.ctx.depth(), call_in_progress(core));
        let evaluates = matches!(core.label, Label::Interp | Label::ApplyClo);
        let run_to = |goal| Phase::Run(Run::to(goal));
        let search = |goal, last| Phase::Search(Search::for_goal(goal, last), now);
        let before = now.saturating_sub(1);
        let level = activations(core).next().map_or(0, |call| level(&call));
        let own_return = level.checked_sub(1);
        match to {
            Move::Step(steps) => Phase::to(now.saturating_add(steps)),
            Move::Back(steps) if steps > now => Phase::Land(0, Arrival::Start),
            Move::Back(steps) => Phase::to(now - steps),
            Move::Goto(step) => Phase::to(step),
            Move::End => Phase::to(u64::MAX),
            Move::Deepest => Phase::FindEnd,
            Move::Continue => self.first_phase(Move::ContinueTimes(1)),
            Move::ContinueTimes(0) | Move::ReverseContinueTimes(0) => Phase::to(now),
            Move::ContinueTimes(stops) => {
                // No step leads to the first state, so a breakpoint there needs a check of its own.
                let looks_here = now == self.first_step() && !self.breakpoints.has_stopped;
                Phase::Run(Run { goal: None, stops, looks_here })
            }
            Move::Next if evaluates => run_to(Goal::Value(depth)),
            Move::Finish if evaluates || depth > 0 => run_to(Goal::Value(base)),
            Move::Next | Move::Finish => Phase::to(now.saturating_add(1)),
            Move::Into => run_to(Goal::statement(usize::MAX, own_return)),
            Move::Over => run_to(Goal::statement(level, own_return)),
            Move::Out => run_to(Goal::statement(level.saturating_sub(1), own_return)),
            Move::ReverseContinue => self.backwards(0, now, 1, Arrival::Start),
            Move::ReverseContinueTimes(stops) => self.backwards(0, now, stops, Arrival::Start),
            Move::ReverseNext if core.label == Label::ApplyCtx => {
                search(Goal::Value(depth), before)
            }
            Move::ReverseNext => self.first_phase(Move::Back(1)),
            Move::ReverseFinish if in_call => search(Goal::Entry(base), now),
            Move::ReverseFinish => search(Goal::Value(0), now.saturating_sub(2)),
            Move::ReverseOver if evaluates => search(Goal::statement(level, None), before),
            Move::ReverseOver | Move::ReverseInto => {
                search(Goal::statement(usize::MAX, None), before)
            }
        }
    }
}

/// The depth at which the procedure in progress was called, and whether there is such a procedure.
/// Inside the library, it is the one that the user called.
fn call_in_progress(core: &cinq_machine::Machine) -> (usize, bool) {
    if core.subject().is_some_and(|subject| core.code[subject].library) {
        let frames = core.ctx.frames(&core.heap);
        let own = frames.take_while(|frame| core.code[frame.hole].library).count();
        return (core.ctx.depth() - own, true);
    }
    activations(core).next().map_or((0, false), |call| (call.base, call.lambda.get().is_some()))
}
