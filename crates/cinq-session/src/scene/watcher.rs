//! Following a machine step by step, in order to give the scene of any step on the way.

use cinq::inspect::{self, Stored};
use cinq::{Label, Machine, Transition};

use super::diagram::Artist;
use super::envs::Envs;
use super::stack::{Follower, Leap};
use super::{Mark, Registers, Scene, output_tail};

/// The most stores of one step that are shown.
const STORES: usize = 8;

/// It takes the machine's output, and keeps some environments from the collector.
pub struct Watcher {
    envs: Envs,
    follower: Follower,
    artist: Artist,
    mark: Option<Mark>,
    rule: &'static str,
    sentence: String,
    stores: Vec<Stored>,
    written: String,
}

impl Watcher {
    /// Starts to follow `machine` from where it is.
    pub fn new(machine: &mut Machine) -> Watcher {
        machine.run(0);
        inspect::watch_stores(machine, true);
        let mut envs = Envs::default();
        let follower = Follower::new(machine, &mut envs);
        envs.pin(machine);
        let sentence = match machine.steps() {
            0 => "Nothing has run yet. Press Play, or drag along the chart.",
            _ => "The steps that can be shown start here. Press Play, or drag along the chart.",
        };
        Watcher {
            mark: Mark::of(machine, follower.stack.top(), None),
            artist: Artist::new(machine.steps()),
            envs,
            follower,
            rule: "start",
            sentence: sentence.into(),
            stores: Vec::new(),
            written: String::new(),
        }
    }

    /// Follows the step that `machine` has just made, of which `sentence` tells.
    pub fn follow(
        &mut self,
        machine: &mut Machine,
        transition: Transition,
        sentence: String,
    ) -> Option<Leap> {
        (self.rule, self.sentence) = (transition.rule(), sentence);
        let leap = self.follower.follow(machine, self.rule, &mut self.envs);
        self.envs.pin(machine);
        self.mark = Mark::of(machine, self.follower.stack.top(), self.mark.take());
        self.stores = inspect::take_stores(machine, STORES);
        if !self.stores.is_empty() || machine.label() == Label::Halt {
            self.forget_diagram();
        }
        self.written.clear();
        self.written.extend(machine.take_output().iter().map(|piece| output_tail(piece.text())));
        leap
    }

    /// The scene of the step that `machine` is at, without the earlier output.
    pub fn scene(&mut self, machine: &Machine) -> Scene {
        let (diagram, spotlight) =
            self.artist.draw(machine, &self.follower, &mut self.envs, &self.stores);
        Scene {
            step: machine.steps(),
            depth: machine.depth(),
            rule: self.rule,
            sentence: self.sentence.clone(),
            registers: Registers::of(machine, &mut self.envs),
            mark: self.mark.clone(),
            stack: self.follower.stack.clone(),
            diagram,
            spotlight,
            output: (String::new(), output_tail(&self.written).to_owned()),
        }
    }

    /// Makes the next scene draw its diagram afresh.
    pub(super) fn forget_diagram(&mut self) {
        self.artist.forget();
    }

    /// Lets the collector take the frames that only diagrams need, since memory is short.
    pub fn release(&mut self, machine: &mut Machine) {
        self.envs.release(machine);
    }

    /// Leaves the machine as it would be had it never been watched.
    pub fn leave(mut self, machine: &mut Machine) {
        self.release(machine);
        inspect::watch_stores(machine, false);
    }
}
