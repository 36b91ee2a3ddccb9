//! CTX as the views show it, followed step by step.
//!
//! The machine drops a frame's environment as soon as it can. The textbook keeps it until the call
//! ends, so each frame is noted with the environment that it was pushed in.

use std::cell::Cell;
use std::rc::Rc;

use cinq::inspect::{self, CtxKey, EnvKey, ObjectKey, Purpose, Shape};
use cinq::{Frame, Label, Location, Machine, Order, Value};
use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use super::envs::{Envs, Pin, outwards};

/// So many frames are read from a CTX that was not followed, whenever fewer than `FEWEST` are known.
const READ: usize = 256;
const FEWEST: usize = 64;

/// The most objects that are shown for one frame.
const HELD: usize = 10;

/// A frame in words.
#[derive(Hash, Serialize)]
pub struct Row {
    tag: &'static str,
    text: String,
    pub waiting: String,
    awaits: String,
    env: Option<String>,
}

/// A frame, on top of those below it that are known.
pub struct Waiting {
    pub row: Row,
    pub below: Stack,
    /// Its place in CTX, from 1 at the bottom, and how many frames are known from it downwards.
    depth: usize,
    known: usize,
    /// The user's expression that it waits for, or else the nearest frame of the user's below.
    pub site: Option<Location>,
    /// The expression that pushed it, if the user wrote that.
    pub form: Option<Location>,
    /// The objects among its values.
    pub held: Vec<ObjectKey>,
    /// The environment of the user's code that it was pushed in, unless that was not seen.
    pub env: Option<Pin>,
    /// Whether the machine keeps that environment, in this frame or in those just below.
    pub is_kept: bool,
    /// The nearest frame below that has another environment.
    pub outer: Stack,
    /// The frame of the call that it is part of, and the unfinished calls up to that one.
    pub call: Option<EnvKey>,
    pub calls: usize,
    /// Whether a call may be missing from that count.
    pub has_gap: bool,
    /// Its number in a recording, once it has one.
    pub recorded: Cell<Option<u32>>,
}

/// The known frames of a CTX. They serialize as a list of rows, top first.
#[derive(Clone, Default)]
pub struct Stack(pub Option<Rc<Waiting>>);

impl Stack {
    pub fn top(&self) -> Option<&Waiting> {
        self.0.as_deref()
    }

    pub fn frames(&self) -> impl Iterator<Item = &Waiting> {
        std::iter::successors(self.top(), |frame| frame.below.top())
    }

    fn cut_to(&mut self, depth: usize) {
        while let Some(top) = self.top().filter(|top| top.depth > depth) {
            *self = top.below.clone();
        }
    }
}

impl Serialize for Stack {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.frames().take(READ).map(|frame| &frame.row))
    }
}

impl Drop for Waiting {
    /// The chain is as long as the program's recursion is deep.
    fn drop(&mut self) {
        self.outer.0 = None;
        let mut below = self.below.0.take();
        while let Some(mut frame) = below.and_then(Rc::into_inner) {
            frame.outer.0 = None;
            below = frame.below.0.take();
        }
    }
}

/// Follows the CTX of a machine.
pub struct Follower {
    pub stack: Stack,
    /// The environment of the user's code that is in progress, whether or not ENV is live.
    pub env: Option<Pin>,
    captured: FxHashMap<CtxKey, Stack>,
    captured_kept: usize,
    /// The shared part of CTX as it was before the step, and what a pop would leave of it.
    shared: [CtxKey; 2],
    depth: usize,
    pushes: u64,
}

/// What a step did to CTX, besides popping and pushing.
#[derive(Clone, Copy)]
pub enum Leap {
    Captured(CtxKey),
    Entered(CtxKey),
}

impl Follower {
    pub fn new(machine: &Machine, envs: &mut Envs) -> Follower {
        let mut follower = Follower {
            stack: Stack::default(),
            env: None,
            captured: FxHashMap::default(),
            captured_kept: 0,
            shared: [CtxKey::shared(machine).0; 2],
            depth: 0,
            pushes: 0,
        };
        follower.read(machine, envs);
        follower.env = machine.calls().next().and_then(|call| Some(envs.enter(call.env()?)));
        follower.settle(machine, envs);
        follower
    }

    /// Follows the step that `machine` has made by `rule`.
    pub fn follow(&mut self, machine: &Machine, rule: &str, envs: &mut Envs) -> Option<Leap> {
        let (depth, (shared, above)) = (machine.depth(), CtxKey::shared(machine));
        let has_pushed = machine.pushes() > self.pushes;
        let kept = depth - usize::from(has_pushed);
        let takes_ctx = |&argument: &Value<'_>| match inspect::shape(argument) {
            Shape::Continuation(key, _) => key == shared,
            _ => false,
        };
        let may_capture = rule == "call/cc-ctx" || (rule == "primitive" && kept == self.depth);
        let has_captured = may_capture
            && above == 0
            && machine.arguments().is_some_and(|all| matches!(&all[..], [one] if takes_ctx(one)));
        let is_same_ctx = self.shared.contains(&shared) || has_captured;
        if !is_same_ctx {
            self.stack = self.captured.get(&shared).cloned().unwrap_or_default();
        }
        self.stack.cut_to(kept);
        let has_entered = matches!(rule, "continuation" | "throw-ctx-1")
            || (rule == "primitive" && !has_captured && (!is_same_ctx || kept < self.depth));
        if has_entered && !has_pushed {
            self.env = self.stack.top().and_then(|top| top.env.clone());
        }
        if has_captured {
            self.captured.insert(shared, self.stack.clone());
        }
        if let Some(frame) = has_pushed.then(|| machine.frames().next()).flatten() {
            self.push(machine, &frame, depth, self.env.clone(), envs);
        }
        if self.stack.top().map_or(0, |top| top.known) < depth.min(FEWEST) {
            self.read(machine, envs);
        }
        self.settle(machine, envs);
        has_captured
            .then_some(Leap::Captured(shared))
            .or(has_entered.then_some(Leap::Entered(shared)))
    }

    /// Works out the environment in progress, and notes what the next step starts from.
    fn settle(&mut self, machine: &Machine, envs: &mut Envs) {
        let is_users = machine.exp().is_some_and(|exp| exp.library_procedure().is_none());
        match machine.env().filter(|_| is_users) {
            Some(env) if self.env.as_deref() == Some(&EnvKey::of(env)) => {}
            Some(env) => self.env = Some(envs.enter(env)),
            None if machine.label() == Label::ApplyClo => {}
            None => self.env = self.stack.top().and_then(|top| top.env.clone()),
        }
        let shared = CtxKey::shared(machine).0;
        self.shared = [shared, shared.below(machine)];
        (self.depth, self.pushes) = (machine.depth(), machine.pushes());
        if self.captured.len() > 2 * self.captured_kept + 16 {
            self.captured.retain(|key, _| key.exists(machine));
            self.captured_kept = self.captured.len();
        }
    }

    /// Reads the top of CTX afresh, keeping the environments that it has noted.
    fn read(&mut self, machine: &Machine, envs: &mut Envs) {
        let former = std::mem::take(&mut self.stack);
        let mut noted = former.frames().map(|frame| frame.env.clone());
        let frames = machine.frames().take(READ).map(|frame| (frame, noted.next().flatten()));
        let frames: Vec<_> = frames.collect();
        let floor = machine.depth() - frames.len();
        for (depth, (frame, noted)) in (floor + 1..).zip(frames.into_iter().rev()) {
            let env = match frame.hole().library_procedure() {
                Some(_) => self.stack.top().and_then(|top| top.env.clone()),
                None => noted.or_else(|| Some(envs.find(inspect::pushed_in(&frame)?, depth))),
            };
            self.push(machine, &frame, depth, env, envs);
        }
    }

    fn push(
        &mut self,
        machine: &Machine,
        frame: &Frame<'_>,
        depth: usize,
        env: Option<Pin>,
        envs: &mut Envs,
    ) {
        let (below, hole) = (std::mem::take(&mut self.stack), frame.hole());
        let (under, is_users) = (below.top(), hole.library_procedure().is_none());
        let kept = frame.env().filter(|_| is_users);
        let alike = under.filter(|under| under.env == env);
        let call = match alike {
            Some(alike) => alike.call,
            None => env.as_ref().and_then(|env| call_of(machine, **env)),
        };
        let is_new_call = call.is_some() && under.is_none_or(|under| under.call != call);
        // A waiting call's operator is nearly always a procedure with a name of its own.
        let has_operator = frame.tag() == "rand-ctx" && machine.order() == Order::LeftToRight;
        let values = frame.values().into_iter().skip(has_operator.into());
        self.stack.0 = Some(Rc::new(Waiting {
            row: Row {
                tag: frame.tag(),
                text: frame.to_string(),
                waiting: frame.waiting(),
                awaits: super::registers::expression(hole, 60),
                env: kept.map(|env| envs.name_of(env)).filter(|name| name != "global"),
            },
            depth,
            known: under.map_or(1, |under| under.known + 1),
            site: if is_users { Some(hole.location()) } else { under.and_then(|u| u.site.clone()) },
            form: is_users.then(|| frame.form().location()),
            held: values.rev().take(HELD).rev().filter_map(ObjectKey::of).collect(),
            is_kept: kept.is_some() || alike.is_some_and(|alike| alike.is_kept),
            outer: alike.map_or(&below, |alike| &alike.outer).clone(),
            call,
            calls: under.map_or(0, |under| under.calls) + usize::from(is_new_call),
            has_gap: (is_users && env.is_none()) || under.map_or(depth > 1, |under| under.has_gap),
            env,
            recorded: Cell::new(None),
            below,
        }));
    }
}

/// The frame of the call whose body is evaluated in `env`.
pub fn call_of(machine: &Machine, env: EnvKey) -> Option<EnvKey> {
    let call = outwards(env.get(machine)?).find(|&(_, purpose)| purpose == Purpose::Call);
    call.map(|(env, _)| EnvKey::of(env))
}
