//! The moves, and what each means at each label.

use cinq_machine::Label;
use cinq_machine::code::{Kind, NodeId};
use cinq_machine::ctx::Tag;

use super::Timeline;
use super::journey::{Journey, Landmark, Search};
use crate::Status;

/// A way to move through a run. Those from `Next` to `ReverseContinue` stop at breakpoints.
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
        let (now, core) = (self.steps(), &self.machine().core);
        let (depth, (base, in_call)) = (core.ctx.depth(), activation(core));
        let evaluates = matches!(core.label, Label::Interp | Label::ApplyClo);
        let search = |landmark, last| Journey::Search(Search::new(landmark, 0, last), now);
        let before = now.saturating_sub(1);
        self.journey = Some(match to {
            Move::Step(steps) => Journey::to(now.saturating_add(steps)),
            Move::Back(steps) if steps > now => Journey::Land(0, Arrival::Start),
            Move::Back(steps) => Journey::to(now - steps),
            Move::Goto(step) => Journey::to(step),
            Move::End => Journey::to(u64::MAX),
            Move::Deepest => Journey::Survey,
            Move::Continue => self.forwards(None),
            Move::Next if evaluates => self.forwards(Some(depth)),
            Move::Finish if evaluates || depth > 0 => self.forwards(Some(base)),
            Move::Next | Move::Finish => Journey::to(now.saturating_add(1)),
            Move::ReverseContinue => self.backwards(0, now, Arrival::Start),
            Move::ReverseNext if core.label == Label::ApplyCtx => {
                search(Landmark::Value(depth), before)
            }
            Move::ReverseNext => return self.begin(Move::Back(1)),
            Move::ReverseFinish if in_call => search(Landmark::Entry(base), now),
            Move::ReverseFinish => search(Landmark::Value(0), now.saturating_sub(2)),
        });
    }

    fn forwards(&self, returns_to: Option<usize>) -> Journey {
        let mut net = self.breakpoints.net();
        net.traps.returns_to = returns_to;
        Journey::Run(net)
    }
}

/// The depth at which the procedure in progress was called, and whether there is such a procedure.
/// Inside the library, it is the one that the user called.
fn activation(core: &cinq_machine::Machine) -> (usize, bool) {
    let mut frames = core.ctx.frames(&core.heap).peekable();
    let mut depth = core.ctx.depth();
    if core.subject().is_some_and(|subject| core.code[subject].library) {
        return (depth - frames.take_while(|frame| core.code[frame.hole].library).count(), true);
    }
    let mut node = match core.label {
        Label::Interp | Label::ApplyClo => core.exp,
        _ => {
            depth = depth.saturating_sub(1);
            frames.next().map_or(NodeId::NONE, |top| top.form(&core.code))
        }
    };
    while let Some(parent) = node.get().and_then(|node| core.code[node].parent.get()) {
        if matches!(core.code[parent].kind, Kind::Lambda(_)) {
            return (depth, true);
        }
        if let Some(tag) = Tag::awaiting(&core.code, node)
            && frames.next_if(|frame| frame.hole == node && frame.tag == tag).is_some()
        {
            depth -= 1;
        }
        node = parent;
    }
    (depth, false)
}
