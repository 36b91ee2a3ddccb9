//! The states that end a move, apart from breakpoints.

use cinq_machine::code::{Code, Kind, NodeId};
use cinq_machine::ctx::Tag;
use cinq_machine::traps::{Event, Traps};
use cinq_machine::{Label, Machine};

use crate::view::{Activation, activations};

/// A kind of state to run on to, or to look back for.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// The frame at this depth has its value, or is gone.
    Value(usize),
    /// A procedure's body starts at this depth, or the depth is less.
    Entry(usize),
    /// The depth rises to this.
    Depth(usize),
    /// A statement starts; see [`is_statement`].
    Statement {
        /// Statements of calls at a deeper [`level`] are passed over.
        deepest: usize,
        /// It also ends where the user's frame at this depth or less gets its value.
        returns_to: Option<usize>,
        /// While a deeper call is being passed over at full speed, the depth at which it began.
        skipping: Option<usize>,
    },
}

impl Goal {
    pub fn statement(deepest: usize, returns_to: Option<usize>) -> Goal {
        Goal::Statement { deepest, returns_to, skipping: None }
    }

    /// Sets the traps that catch every such state, and perhaps others.
    pub fn set_traps(self, traps: &mut Traps) {
        (traps.shallow, traps.returns_to) = match self {
            Goal::Value(depth) | Goal::Statement { skipping: Some(depth), .. } => {
                (None, Some(depth))
            }
            Goal::Entry(depth) => (Some(depth), None),
            Goal::Statement { .. } => (Some(usize::MAX), None),
            Goal::Depth(depth) => return traps.deep = vec![depth],
        };
    }

    /// Whether the step that did `event` has reached this goal. This may change the goal, so its
    /// traps must be set again afterwards.
    pub fn is_reached(&mut self, core: &Machine, event: &Event) -> bool {
        let (mut traps, depth) = (Traps::default(), core.ctx.depth());
        self.set_traps(&mut traps);
        if !core.meets(&traps, event) {
            return false;
        }
        let evaluates = core.label == Label::Interp;
        match self {
            Goal::Value(_) | Goal::Depth(_) => true,
            Goal::Entry(base) => {
                let is_body = || {
                    core.code[core.exp]
                        .parent
                        .get()
                        .is_some_and(|at| core.code.is_written_procedure(at))
                };
                depth < *base || (evaluates && is_body())
            }
            Goal::Statement { deepest, returns_to, skipping } => {
                *skipping = None;
                if core.label == Label::ApplyCtx && returns_to.is_some_and(|base| depth <= base) {
                    let top = core.ctx.frames(&core.heap).next();
                    return top.is_some_and(|top| !core.code[top.hole].library);
                }
                let is_one = evaluates && is_statement(&core.code, core.exp);
                let Some(call) = is_one.then(|| activations(core).next()).flatten() else {
                    return false;
                };
                *skipping = (level(&call) > *deepest).then_some(call.base);
                skipping.is_none()
            }
        }
    }
}

/// How deep a call is, for comparing with others. The top level is 0, and a tail call keeps its level.
pub(super) fn level(call: &Activation) -> usize {
    if call.lambda == NodeId::NONE { 0 } else { call.base + 1 }
}

/// Whether stepping by lines stops at `node`: a top-level form, a procedure's body, or the first
/// expression to be evaluated on a line, unless that is only a name or a constant to be passed on.
fn is_statement(code: &Code, node: NodeId) -> bool {
    let parent = code[node].parent;
    if code[node].library || parent == NodeId::NONE || code.is_written_procedure(parent) {
        return !code[node].library;
    }
    let (span, is_awaited) = (&code.detail(node).span, |node| Tag::awaiting(code, node).is_some());
    if is_awaited(node) && matches!(code[node].kind, Kind::Constant(_) | Kind::Variable(_)) {
        return false;
    }
    let shares_line = |other: NodeId| {
        let other = &code.detail(other).span;
        let between = span.start.min(other.start) as usize..span.start.max(other.start) as usize;
        other.source.name == span.source.name
            && span.source.text.get(between).is_some_and(|text| !text.contains('\n'))
    };
    let earlier = code.in_turn(parent).take_while(|&part| part != node);
    let has_stopped = |part| is_awaited(part) && code[part].first != NodeId::NONE;
    !shares_line(parent)
        && !earlier.filter(|&part| has_stopped(part)).last().is_some_and(shares_line)
}
