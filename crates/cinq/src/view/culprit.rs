//! Finding the call whose frames pile up.

use cinq_machine::code::{Code, Kind, NodeId};
use cinq_machine::ctx::Tag;
use rustc_hash::{FxHashMap, FxHashSet};

use super::call::tail_calls;
use crate::{Location, Machine};

/// The most characters of a call, or of the work that waits for it.
pub(crate) const WIDTH: usize = 72;

/// The call that most of CTX is waiting for.
#[derive(Clone, Debug, PartialEq)]
pub struct Culprit {
    text: String,
    waiting: String,
    location: Location,
    frames: usize,
}

impl Culprit {
    /// The call, such as `(fact (- n 1))`.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The work that waits for its result, such as `(* n □)`.
    pub fn waiting(&self) -> &str {
        &self.waiting
    }

    /// Where it was written.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// How many frames wait for it.
    pub fn frames(&self) -> usize {
        self.frames
    }
}

/// The frames that wait for one of the user's expressions.
#[derive(Clone, Copy)]
struct Pile {
    tag: Tag,
    frames: usize,
    /// Whether the user's frame, or one of the library's above it, is there more than once.
    repeats: bool,
    /// The hole of the user's frame just above one of them, which is in the procedure called.
    above: NodeId,
}

impl Machine {
    /// The user's call for which the most frames are waiting now, if several are. The library's
    /// frames count towards the user's call to it.
    pub fn culprit(&self) -> Option<Culprit> {
        let code = &self.core.code;
        let mut piles = self.piles();
        piles.retain(|_, pile| pile.repeats);
        // In (+ 1 (* 2 (f n))) both operators wait, and the call is what they are waiting for.
        let mut innermost = piles.clone();
        for (&hole, pile) in &piles {
            let outer = code[hole].parent;
            if piles
                .get(&outer)
                .is_some_and(|outer| outer.tag != Tag::Return && outer.frames <= 2 * pile.frames)
            {
                innermost.remove(&outer);
            }
        }
        let place = |hole| self.expr(hole).span().start;
        let (hole, pile) =
            innermost.into_iter().max_by_key(|&(hole, pile)| (pile.frames, place(hole)))?;
        // Waiting for a variable is waiting for a delayed operand: the one that it is part of.
        let operand = code[hole].parent.get().filter(|&parent| {
            matches!(code[hole].kind, Kind::Variable(_))
                && matches!(code[parent].kind, Kind::Application | Kind::Op(_))
                && Tag::awaiting(code, hole).is_some()
        });
        let call = self.expr(operand.unwrap_or_else(|| tail_call(self, hole, pile.above)));
        let waiting = match pile.tag {
            _ if operand.is_some() => call.around(&[], self.expr(hole).span(), WIDTH),
            Tag::Library => {
                format!(
                    "({} … □)",
                    self.expr(code[hole].first.get().unwrap_or(hole)).abbreviated(WIDTH)
                )
            }
            Tag::Return if context(code, hole) == hole => "(return □)".into(),
            Tag::Force => format!("(remember {call} □)"),
            _ => self.waiting_for(hole, hole),
        };
        let (text, location) = (call.abbreviated(WIDTH), call.location());
        Some(Culprit { text, waiting, location, frames: pile.frames })
    }

    /// The work that waits for `hole`, as in `(* n □)`. `call` is `hole` or a tail call within it,
    /// and is the □ if `hole` has no text of its own.
    pub(crate) fn waiting_for(&self, hole: NodeId, call: NodeId) -> String {
        let (context, hole) = (self.expr(context(&self.core.code, hole)), self.expr(hole).span());
        let is_written = context.span().contains(hole) && context.span() != hole;
        context.around(&[], if is_written { hole } else { self.expr(call).span() }, WIDTH)
    }

    fn piles(&self) -> FxHashMap<NodeId, Pile> {
        let code = &self.core.code;
        let mut piles: FxHashMap<NodeId, Pile> = FxHashMap::default();
        let (mut above, mut library_frames) = (NodeId::NONE, 0);
        let (mut library_holes, mut library_repeats) = (FxHashSet::default(), false);
        for frame in self.core.ctx.frames(&self.core.heap) {
            if code[frame.hole].library {
                library_frames += 1;
                library_repeats = library_repeats || !library_holes.insert(frame.hole);
            } else {
                let fresh = Pile { tag: frame.tag, frames: 0, repeats: false, above };
                let pile = piles.entry(frame.hole).or_insert(fresh);
                pile.repeats |= std::mem::take(&mut library_repeats) || pile.frames > 0;
                library_holes.clear();
                pile.frames += 1 + std::mem::take(&mut library_frames);
                pile.above = std::mem::replace(&mut above, frame.hole);
            }
        }
        piles
    }
}

/// The outermost of the few expressions around `hole` that all wait for it.
fn context(code: &Code, hole: NodeId) -> NodeId {
    let awaited = |&node: &NodeId| Tag::awaiting(code, node).map(|_| code[node].parent);
    let around = std::iter::successors(Some(hole), awaited).take(4);
    around.filter(|&node| !matches!(code[node].kind, Kind::Define(_))).last().unwrap_or(hole)
}

/// The call that `hole` ends in, when it is an `if` or the like with calls in its tail positions:
/// the one that names the procedure around `above`, or else `hole` itself.
fn tail_call(machine: &Machine, hole: NodeId, above: NodeId) -> NodeId {
    let code = &machine.core.code;
    let callee = above.get().and_then(|above| enclosing_name(code, above));
    let names_callee =
        |&call: &NodeId| Some(machine.expr(code[call].first).span().text()) == callee;
    tail_calls(code, hole).find(names_callee).unwrap_or(hole)
}

fn enclosing_name(code: &Code, node: NodeId) -> Option<&str> {
    let mut scopes = std::iter::successors(Some(node), |&node| code.detail(node).scope.get());
    scopes.find_map(|scope| code.detail(scope).name.as_deref())
}
