//! Environment diagrams, as in chapter 3 of SICP.
//!
//! | module | job |
//! |---|---|
//! | this one | what a diagram starts from, and when it must be drawn again |
//! | `frames` | the frames and their variables |
//! | `things` | the objects that those point to |
//! | `lists` | how much of a list is drawn, and where it meets another |

mod frames;
mod lists;
mod model;
mod things;

use std::rc::Rc;

use cinq::inspect::{EnvKey, ObjectKey, Stored};
use cinq::{Label, Machine, Value};
use rustc_hash::{FxHashMap, FxHashSet};

pub use model::{Diagram, Spotlight};

use super::envs::{Envs, shown};
use super::stack::{Follower, call_of};
use crate::text::{counted, grouped};
use frames::Sketch;
use model::Pointer;

/// The most environments of unfinished calls and `let`s.
const UNFINISHED: usize = 24;

/// The values of so many frames of CTX are drawn, and so many arguments.
const HOLDERS: usize = 12;

/// The pairs that may be counted, in all the diagrams of an artist and again at the end of a run.
const PAIRS_COUNTED: usize = 10_000_000;

/// What a diagram starts from, besides the global environment and the loose objects.
#[derive(PartialEq)]
struct Roots {
    /// The environments in progress, outermost first, and whether the machine keeps each.
    unfinished: Vec<(EnvKey, bool)>,
    /// The unfinished calls below those, and whether there may be more.
    deeper: (usize, bool),
}

/// Draws the diagrams of a run. Most steps change none of it, so the last one is kept.
pub struct Artist {
    last: Option<Drawn>,
    /// The step from which the run has been followed.
    since: u64,
    allowance: usize,
}

struct Drawn {
    diagram: Rc<Diagram>,
    roots: Roots,
    version: u64,
    loose: Vec<ObjectKey>,
    places: FxHashMap<ObjectKey, Pointer>,
    /// The objects that would not be drawn as loose: those that variables lead to, for instance.
    named: FxHashSet<ObjectKey>,
}

impl Artist {
    pub fn new(since: u64) -> Artist {
        Artist { last: None, since, allowance: PAIRS_COUNTED }
    }

    /// Says that the machine has overwritten something.
    pub fn forget(&mut self) {
        self.last = None;
    }

    pub fn draw(
        &mut self,
        machine: &Machine,
        follower: &Follower,
        envs: &mut Envs,
        stores: &[Stored],
    ) -> (Rc<Diagram>, Spotlight) {
        let (roots, held) = (Roots::of(machine, follower), held(machine, follower));
        let is_current = |last: &Drawn| {
            let loose = held.iter().filter(|key| !last.named.contains(key));
            last.version == envs.version && last.roots == roots && loose.eq(&last.loose)
        };
        let last = self.last.take().filter(is_current);
        let drawn = last.unwrap_or_else(|| self.draw_afresh(machine, roots, held, envs));
        let Drawn { diagram, places, .. } = self.last.insert(drawn);

        let place = |value: Value<'_>| places.get(&ObjectKey::of(value)?).copied();
        let name = |key: EnvKey| Some(envs.name(shown(key.get(machine)?)));
        let (mut stored_slots, mut stored_things) = (Vec::new(), Vec::new());
        for store in stores {
            match store {
                Stored::Variable(env, variable) => {
                    stored_slots.extend(name(*env).map(|frame| (frame, frames::label(variable))));
                }
                Stored::Object(key) => stored_things.extend(places.get(key)),
            }
        }
        let spotlight = Spotlight {
            current: follower.env.as_deref().and_then(|&env| name(env)),
            val: in_val(machine).filter_map(place).collect(),
            clo: machine.clo().and_then(place),
            stored_slots,
            stored_things,
        };
        (diagram.clone(), spotlight)
    }

    fn draw_afresh(
        &mut self,
        machine: &Machine,
        roots: Roots,
        mut loose: Vec<ObjectKey>,
        envs: &mut Envs,
    ) -> Drawn {
        if machine.label() == Label::Halt {
            self.allowance = PAIRS_COUNTED;
        }
        let mut joins = FxHashSet::default();
        loop {
            let mut sketch = Sketch::new(machine, envs, &joins, self.allowance);
            sketch.add_unfinished(&roots.unfinished);
            let named = sketch.named();
            let kept = loose.iter().filter(|key| !named.contains(key));
            kept.for_each(|&key| sketch.add_loose(key));
            sketch.add_finished();
            let (mut diagram, found) = sketch.finish();
            self.allowance = found.allowance;
            // Two lists met among pairs that were left out, so that pair has to be drawn too.
            if !found.joins.is_empty() && joins.len() < 8 {
                joins.extend(found.joins);
                continue;
            }
            diagram.notes.extend(roots.notes(self.since));
            loose.retain(|key| !named.contains(key));
            let (diagram, version) = (Rc::new(diagram), envs.version);
            return Drawn { diagram, roots, version, loose, places: found.places, named };
        }
    }
}

impl Roots {
    fn of(machine: &Machine, follower: &Follower) -> Roots {
        let top = follower.stack.top();
        let mut waiting = std::iter::successors(top, |frame| frame.outer.top());
        let mut unfinished = Vec::from_iter(follower.env.as_deref().map(|&env| (env, true)));
        for frame in waiting.by_ref().take(UNFINISHED) {
            let env = frame.env.as_deref().filter(|&env| Some(env) != follower.env.as_deref());
            unfinished.extend(env.map(|&env| (env, frame.is_kept)));
        }
        unfinished.retain(|&(env, _)| env != EnvKey::GLOBAL);
        unfinished.reverse();
        let outermost = unfinished.first().and_then(|&(env, _)| call_of(machine, env));
        let deeper = waiting.next().map_or(0, |frame| {
            frame.calls - usize::from(frame.call.is_some() && frame.call == outermost)
        });
        Roots { unfinished, deeper: (deeper, top.is_some_and(|top| top.has_gap)) }
    }

    fn notes(&self, since: u64) -> impl Iterator<Item = String> {
        let deeper = match self.deeper {
            (0, false) => None,
            (calls, false) => {
                Some(format!("Not drawn: {}.", counted(calls, "older unfinished call")))
            }
            (_, true) => Some("Older unfinished calls may not be drawn.".to_owned()),
        };
        let numbering = format!("Frames are numbered from step {}.", grouped(since));
        deeper.into_iter().chain((since > 0).then_some(numbering))
    }
}

/// The objects in the top frames of CTX and in the registers, in the order of their making.
fn held(machine: &Machine, follower: &Follower) -> Vec<ObjectKey> {
    let frames = Vec::from_iter(follower.stack.frames().take(HOLDERS));
    let in_frames = frames.into_iter().rev().flat_map(|frame| frame.held.iter().copied());
    let in_registers = machine.clo().into_iter().chain(in_val(machine));
    in_frames.chain(in_registers.filter_map(ObjectKey::of)).collect()
}

fn in_val(machine: &Machine) -> impl Iterator<Item = Value<'_>> {
    machine.val().into_iter().chain(machine.arguments().into_iter().flatten().take(HOLDERS))
}
