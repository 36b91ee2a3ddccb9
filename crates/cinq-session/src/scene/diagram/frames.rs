//! Choosing the frames of a diagram, and saying what their variables hold.

use std::collections::VecDeque;

use cinq::inspect::{self, EnvKey, ObjectKey, Purpose, Shape};
use cinq::{Env, Machine, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lists::Chain;
use super::model::{Diagram, EnvFrame, Pointer, Slot, State};
use super::things::Unfilled;
use crate::scene::envs::{Envs, outwards};
use crate::text::{counted, cut};

/// The most frames and things that are drawn for the variables. Loose objects and finished frames
/// get a little more.
const FRAMES: usize = 40;
const THINGS: usize = 100;
const MORE: usize = 24;

/// The most variables in one frame.
const VARIABLES: usize = 30;

/// If the program has more top-level procedures than this, they would crowd out its data.
const PROCEDURES: usize = 8;

/// A variable's name as it is drawn.
pub fn label(variable: &str) -> String {
    cut(variable, 22)
}

/// A diagram in the making. It is filled breadth first, so that every root gets its share.
pub struct Sketch<'a> {
    pub machine: &'a Machine,
    pub envs: &'a mut Envs,
    pub diagram: Diagram,
    pub found: Found,
    /// Pairs that must be drawn, however deep in a list they are.
    pub joins: &'a FxHashSet<ObjectKey>,
    /// By thing, what is known of those that are lists.
    pub chains: FxHashMap<usize, Chain<'a>>,
    pub unfilled: [VecDeque<Unfilled<'a>>; 2],
    pub most_things: usize,
    pub items_drawn: usize,
    most_frames: usize,
    /// The frames to draw, of which the first `diagram.frames.len()` have been.
    chosen: Vec<(EnvKey, State)>,
    /// The state of a frame that is drawn because something points to it.
    pointed_state: State,
    left_out: Vec<ObjectKey>,
}

/// What is learnt in making a diagram.
pub struct Found {
    pub places: FxHashMap<ObjectKey, Pointer>,
    /// Pairs that should have been among the `joins`.
    pub joins: Vec<ObjectKey>,
    /// How many more pairs may be counted.
    pub allowance: usize,
}

impl<'a> Sketch<'a> {
    pub fn new(
        machine: &'a Machine,
        envs: &'a mut Envs,
        joins: &'a FxHashSet<ObjectKey>,
        allowance: usize,
    ) -> Sketch<'a> {
        Sketch {
            machine,
            envs,
            diagram: Diagram::default(),
            found: Found { places: FxHashMap::default(), joins: Vec::new(), allowance },
            joins,
            chains: FxHashMap::default(),
            unfilled: Default::default(),
            most_things: THINGS,
            items_drawn: 0,
            most_frames: FRAMES,
            chosen: vec![(EnvKey::GLOBAL, State::Global)],
            pointed_state: State::Kept,
            left_out: Vec::new(),
        }
    }

    /// Adds the environments in progress, which come outermost first, and all that they lead to.
    pub fn add_unfinished(&mut self, roots: &[(EnvKey, bool)]) {
        let machine = self.machine;
        let roots = roots.iter().filter_map(|&(key, is_kept)| Some((key.get(machine)?, is_kept)));
        let roots = Vec::from_iter(roots);
        for &(env, _) in &roots {
            // The `let`s around it are unfinished too, as far out as its call.
            let own = outwards(env).take(FRAMES).position(|(_, why)| why == Purpose::Call);
            let own = Vec::from_iter(outwards(env).take(own.map_or(FRAMES, |call| call + 1)));
            own.into_iter().rev().for_each(|(env, _)| self.choose(env, State::Dropped));
        }
        for (env, is_kept) in roots {
            self.choose_outwards(env, is_kept);
        }
        self.fill();
    }

    /// The objects that need not be drawn again if a register holds them.
    pub fn named(&self) -> FxHashSet<ObjectKey> {
        self.found.places.keys().chain(&self.left_out).copied().collect()
    }

    pub fn add_loose(&mut self, key: ObjectKey) {
        self.most_things = THINGS + MORE;
        if !self.found.places.contains_key(&key) && self.diagram.things.len() < self.most_things {
            let name = format!("loose value {}", self.diagram.loose.len() + 1);
            let (cell, says) = self.cell(key.get(self.machine), &name);
            let says = format!("A register or a frame of CTX {says}.");
            self.diagram.loose.push(Slot { name: String::new(), cell, says });
            self.fill();
        }
    }

    pub fn add_finished(&mut self) {
        self.pointed_state = State::Finished;
        (self.most_frames, self.most_things) = (FRAMES + MORE, THINGS + 2 * MORE);
        for key in self.envs.recent() {
            if let Some(env) = key.get(self.machine) {
                self.choose_outwards(env, false);
            }
        }
        self.fill();
    }

    /// Draws `env`, since something points to it, and gives its name.
    pub fn point_to(&mut self, env: Env<'a>) -> String {
        self.choose_outwards(env, self.pointed_state != State::Finished);
        self.envs.name_of(env)
    }

    /// Chooses `env` and the frames around it. If `is_needed`, the machine has not dropped them.
    fn choose_outwards(&mut self, env: Env<'a>, is_needed: bool) {
        for (env, _) in outwards(env).take(FRAMES) {
            self.choose(env, self.pointed_state);
            let key = self.envs.meet(env);
            if let Some(chosen) = self.chosen.iter_mut().find(|c| **c == (key, State::Dropped)) {
                chosen.1 = if is_needed { State::Unfinished } else { State::Dropped };
            }
        }
    }

    fn choose(&mut self, env: Env<'a>, state: State) {
        let key = self.envs.meet(env);
        if self.chosen.len() < self.most_frames && self.chosen.iter().all(|&(k, _)| k != key) {
            self.chosen.push((key, state));
        }
    }

    /// Draws what has been chosen or pointed to, and whatever that leads to.
    fn fill(&mut self) {
        loop {
            if let Some(&(key, state)) = self.chosen.get(self.diagram.frames.len()) {
                let frame = self.frame(key, state);
                self.diagram.frames.push(frame);
            } else if let Some(item) = self.unfilled.iter_mut().find_map(VecDeque::pop_front) {
                self.fill_item(item);
            } else {
                return;
            }
        }
    }

    fn frame(&mut self, key: EnvKey, state: State) -> EnvFrame {
        let (name, mut bindings) = (self.envs.name(key), self.envs.bindings(self.machine, key));
        let mut omitted = Vec::new();
        let procedures =
            Vec::from_iter(bindings.iter().filter_map(|&(_, v)| top_level_procedure(v)));
        if state == State::Global && procedures.len() > PROCEDURES {
            bindings.retain(|&(_, value)| top_level_procedure(value).is_none());
            omitted.push(counted(procedures.len(), "procedure"));
            self.left_out = procedures;
        }
        if bindings.len() > VARIABLES {
            omitted.push(counted(bindings.len() - VARIABLES, "more name"));
        }
        let slots = bindings.into_iter().take(VARIABLES).map(|(variable, value)| {
            let variable = label(variable);
            let way = if state == State::Global {
                variable.clone()
            } else {
                format!("{variable} in {name}")
            };
            let (cell, says) = self.cell(value, &way);
            Slot { says: format!("{variable} {says}."), name: variable, cell }
        });
        let slots = slots.collect();
        let maker = key.get(self.machine).and_then(|env| env.made_by());
        let maker = maker.map_or("", |form| match inspect::purpose(form) {
            Purpose::Call => form.name().unwrap_or("lambda"),
            _ => inspect::keyword(form),
        });
        let note =
            if omitted.is_empty() { String::new() } else { format!("+ {}", omitted.join(", ")) };
        let (maker, says) = (label(maker), String::new());
        EnvFrame { name, maker, state, within: None, is_direct: true, slots, note, says }
    }

    /// Ties each frame to its parent, now that it is known which are drawn.
    pub fn finish(mut self) -> (Diagram, Found) {
        let mut frames = Vec::new();
        for (mut frame, &(key, state)) in self.diagram.frames.drain(..).zip(&self.chosen) {
            let env = key.get(self.machine);
            let parent = env.and_then(|env| env.parent()).map(|parent| self.envs.meet(parent));
            let is_drawn = |&(other, its): &(EnvKey, State)| {
                Some(other) == parent && (its != State::Finished || state == State::Finished)
            };
            let parent = parent.map(|parent| self.envs.name(parent));
            frame.is_direct = self.chosen.iter().any(is_drawn);
            frame.within =
                parent.clone().map(|name| if frame.is_direct { name } else { "global".into() });
            let is_call =
                env.and_then(|env| env.made_by()).map(inspect::purpose) == Some(Purpose::Call);
            frame.state = state;
            frame.says = match parent {
                Some(parent) => introduce(&frame, &parent, is_call),
                None => "The global environment.".into(),
            };
            frames.push((self.envs.age(key), frame));
        }
        frames.sort_by_key(|&(age, _)| age);
        self.diagram.frames = frames.into_iter().map(|(_, frame)| frame).collect();
        (self.diagram, self.found)
    }
}

fn introduce(
    EnvFrame { name, maker, state, .. }: &EnvFrame,
    parent: &str,
    is_call: bool,
) -> String {
    let cause = if is_call { format!("a call of {maker}") } else { format!("a {maker}") };
    let state = match state {
        State::Dropped => "It is unfinished, but the machine has dropped this frame",
        State::Kept => "It has finished, but something still points to this frame",
        State::Finished => "It has finished",
        _ => "It is unfinished",
    };
    format!("{name} extends {parent}, for {cause}. {state}.")
}

fn top_level_procedure(value: Value<'_>) -> Option<ObjectKey> {
    match inspect::shape(value) {
        Shape::Procedure(_, env) if env.is_none_or(|env| env.parent().is_none()) => {
            ObjectKey::of(value)
        }
        _ => None,
    }
}
