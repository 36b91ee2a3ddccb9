//! Where a true state of the machine comes into a plan: at the body of a `lambda`, or at a frame
//! that is given a value. A gate opens once it has been visited often enough to be worth a plan.

use super::op::Exit;
use super::planner::open_arity;
use super::plans::{Door, MOST_VALUES, Plans};
use super::runner::{Opening, Runner};
use super::state::State;
use crate::Machine;
use crate::code::NodeId;
use crate::ctx::Tag;

#[derive(Clone, Copy)]
enum Gate {
    Visited(u8),
    Open(Exit),
}

#[derive(Default)]
pub(super) struct Gates {
    /// How many visits a gate waits for.
    pub patience: u8,
    /// By node: the gate of its body, and then that of the frame that waits for it.
    gates: Vec<Gate>,
    open: Vec<usize>,
}

impl Gates {
    /// Shuts the open ones, in time proportional to their number.
    pub fn shut(&mut self, r: &mut Runner) {
        for gate in self.open.drain(..) {
            self.gates[gate] = Gate::Visited(0);
            if let Some(opening) = r.openings.get_mut(gate / 2) {
                *opening = Opening::NONE;
            }
        }
    }

    /// Forgets the visits, since node numbers are about to be reused. All gates must be shut.
    pub fn forget_visits(&mut self) {
        self.gates.clear();
    }

    #[inline(always)]
    fn door(&self, gate: usize) -> Option<Exit> {
        if let Gate::Open(door) = *self.gates.get(gate)? { Some(door) } else { None }
    }

    /// Counts a visit to a shut gate, and says whether it has had enough.
    fn visit(&mut self, gate: usize) -> bool {
        self.gates.resize(self.gates.len().max(gate + 1), Gate::Visited(0));
        match &mut self.gates[gate] {
            Gate::Visited(visits) if *visits < self.patience => {
                *visits += 1;
                false
            }
            _ => true,
        }
    }
}

impl Plans {
    /// The door of the body of `lambda`; see [`State::at_body`].
    #[inline]
    pub fn body(&mut self, m: &Machine, r: &mut Runner, lambda: NodeId) -> Option<Exit> {
        let gate = 2 * lambda.index();
        self.gates.door(gate).or_else(|| {
            (self.gates.visit(gate) && m.code.detail(lambda).binders.len() <= MOST_VALUES)
                .then_some(())?;
            let door = self.open(gate, State::at_body(&m.code, lambda));
            if let Some(arity) = open_arity(m, &self.traps, lambda) {
                r.openings.resize(r.openings.len().max(lambda.index() + 1), Opening::NONE);
                r.openings[lambda.index()] = Opening { door: door.0, arity };
            }
            Some(door)
        })
    }

    /// The door of a frame of the machine's own; see [`State::at_frame`].
    #[inline(always)]
    pub fn frame(&mut self, m: &Machine, tag: Tag, hole: NodeId) -> Option<Exit> {
        let gate = 2 * hole.index() + 1;
        self.gates.door(gate).or_else(|| {
            (self.gates.visit(gate) && tag.held(&m.code, hole) < MOST_VALUES)
                .then(|| self.open(gate, State::at_frame(m, tag, hole)))
        })
    }

    #[cold]
    fn open(&mut self, gate: usize, state: State) -> Exit {
        let door = self.door(Door { state, suspended: false });
        self.gates.gates[gate] = Gate::Open(door);
        self.gates.open.push(gate);
        door
    }
}
