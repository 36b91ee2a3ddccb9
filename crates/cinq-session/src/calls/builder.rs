//! Growing the tree as a run goes, in bounded memory.
//!
//! Every call has a rank, which is greater than its parent's. Only the calls up to some rank are
//! listed, and that rank is lowered whenever there are too many.

use std::collections::HashMap;

use cinq::Machine;
use cinq::trace::{CallEvent, CallKind};

use super::{Call, CallTree, Outcome};

/// The most characters of a result.
const RESULT_WIDTH: usize = 48;

/// So many children of one call, and so many calls at top level, share the best rank.
const EQUAL_CHILDREN: u64 = 4;
const EQUAL_ROOTS: u64 = 16;

/// Turns the events of a [`cinq::trace::CallTracer`] into a [`CallTree`].
#[derive(Clone)]
pub struct TreeBuilder {
    nodes: Vec<Node>,
    most_calls: usize,
    last_rank: u32,
    /// The listed calls that have no outcome yet, outermost first.
    path: Vec<usize>,
    /// The level of the outermost call in progress that is not listed.
    hidden_level: Option<usize>,
    roots: u64,
    total: u64,
    folded: u64,
}

#[derive(Clone)]
struct Node {
    call: Call,
    event: CallEvent,
    rank: u32,
    children: u64,
}

impl TreeBuilder {
    /// A builder that lists at most `most_calls` calls.
    pub fn new(most_calls: usize) -> TreeBuilder {
        TreeBuilder {
            nodes: Vec::new(),
            most_calls,
            last_rank: u32::MAX,
            path: Vec::new(),
            hidden_level: None,
            roots: 0,
            total: 0,
            folded: 0,
        }
    }

    /// Takes in the events of the step that `machine` has just made.
    pub fn follow(&mut self, events: &[CallEvent], machine: &Machine) {
        for event in events {
            match event.kind() {
                _ if event.begins() => self.begin(event, machine.steps()),
                CallKind::Returned => self.end(event, Outcome::Returned, machine),
                CallKind::Abandoned if event.is_raise() => self.end(event, Outcome::Raise, machine),
                CallKind::Abandoned => self.end(event, Outcome::Jump, machine),
                // A call that is replaced stays on the path, to share its successor's outcome.
                _ => {}
            }
        }
    }

    /// The tree so far.
    pub fn tree(&self) -> CallTree {
        let mut calls: Vec<Call> = self.nodes.iter().map(|node| node.call.clone()).collect();
        for index in (0..calls.len()).rev() {
            calls[index].size += calls[index].folded;
            if let Some(parent) = calls[index].parent {
                calls[parent].size += 1 + calls[index].size;
            }
        }
        let mut firsts: HashMap<_, Vec<usize>> = HashMap::new();
        for (index, Node { call, event, .. }) in self.nodes.iter().enumerate() {
            let Some(result) = &call.result else { continue };
            let alike = firsts.entry((&call.text, result)).or_default();
            match alike.iter().find(|&&first| self.nodes[first].event.is_same_call(event)) {
                Some(&first) => calls[index].repeats = Some(first),
                None if event.is_same_call(event) => alike.push(index),
                None => {}
            }
        }
        CallTree { calls, total: self.total, folded: self.folded }
    }

    fn begin(&mut self, event: &CallEvent, step: u64) {
        self.total += 1;
        let parent = self.path.last().copied();
        let Some(rank) = self.rank_of_next_call().filter(|&rank| rank <= self.last_rank) else {
            self.hidden_level.get_or_insert(event.level());
            return *self.folded_beneath(parent) += 1;
        };
        let call = Call {
            text: event.text().to_owned(),
            name: event.name().to_owned(),
            step,
            end: None,
            parent,
            tail: parent.is_some_and(|parent| self.nodes[parent].event.level() == event.level()),
            resumed: event.kind() == CallKind::Resumed,
            outcome: Outcome::Unfinished,
            result: None,
            repeats: None,
            size: 0,
            folded: 0,
        };
        self.path.push(self.nodes.len());
        self.nodes.push(Node { call, event: event.clone(), rank, children: 0 });
        while self.nodes.len() > self.most_calls {
            self.fold_last_rank();
        }
    }

    /// Counts the call among its parent's, unless that is hidden. In a long row the rank rises by
    /// one each time that the row doubles.
    fn rank_of_next_call(&mut self) -> Option<u32> {
        if self.hidden_level.is_some() {
            return None;
        }
        let (above, earlier, equal) = match self.path.last().map(|&at| &mut self.nodes[at]) {
            Some(parent) => (parent.rank, &mut parent.children, EQUAL_CHILDREN),
            None => (0, &mut self.roots, EQUAL_ROOTS),
        };
        let rank = above + 1 + (1 + *earlier / equal).ilog2();
        *earlier += 1;
        Some(rank)
    }

    fn end(&mut self, event: &CallEvent, outcome: Outcome, machine: &Machine) {
        self.hidden_level.take_if(|level| *level >= event.level());
        while let Some(at) = self.path.pop_if(|at| self.nodes[*at].event.level() >= event.level()) {
            let call = &mut self.nodes[at].call;
            let value = machine.val().filter(|_| outcome == Outcome::Returned);
            call.result = value.map(|value| value.abbreviated(RESULT_WIDTH));
            (call.outcome, call.end) = (outcome, Some(machine.steps()));
        }
    }

    fn folded_beneath(&mut self, parent: Option<usize>) -> &mut u64 {
        match parent {
            Some(parent) => &mut self.nodes[parent].call.folded,
            None => &mut self.folded,
        }
    }

    /// Replaces the calls of the greatest rank, which have no listed children, by a count.
    fn fold_last_rank(&mut self) {
        let rank = self.nodes.iter().map(|node| node.rank).max().unwrap_or(1);
        self.last_rank = rank - 1;
        if let Some(at) = self.path.pop_if(|at| self.nodes[*at].rank == rank) {
            self.hidden_level = Some(self.nodes[at].event.level());
        }
        let mut new_indices = Vec::with_capacity(self.nodes.len());
        for mut node in std::mem::take(&mut self.nodes) {
            node.call.parent = node.call.parent.map(|parent| new_indices[parent]);
            new_indices.push(self.nodes.len());
            if node.rank == rank {
                *self.folded_beneath(node.call.parent) += 1 + node.call.folded;
            } else {
                self.nodes.push(node);
            }
        }
        self.path.iter_mut().for_each(|at| *at = new_indices[*at]);
    }
}
