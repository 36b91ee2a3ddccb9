//! Environments as the textbook has them: numbered in the order of their making, with a body's
//! definitions in the frame of its call, and without the frames of the library or of expansions.

use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use cinq::inspect::{self, EnvKey, Purpose};
use cinq::{Env, Machine, Value};
use rustc_hash::FxHashMap;

/// So many of the latest frames are kept after they have finished.
const RECENT: usize = 24;

/// The collector keeps an environment while one of these names it.
pub type Pin = Rc<EnvKey>;

#[derive(Default)]
pub struct Envs {
    known: FxHashMap<EnvKey, Known>,
    count: u64,
    recent: VecDeque<Pin>,
    pins: Vec<Weak<EnvKey>>,
    /// How many of `pins` the machine has been given, and how many were left by the last weeding.
    pins_given: usize,
    pins_kept: usize,
    known_kept: usize,
    /// Counts the changes to what [`Envs::bindings`] and [`Envs::recent`] give, stores apart.
    pub version: u64,
}

struct Known {
    number: u64,
    /// For a frame that was made before the run was followed, the depth at which it was found.
    found_at: Option<usize>,
    /// The frame that the machine made for the definitions in this one's body.
    definitions: Option<EnvKey>,
}

/// `env` and the frames around it, apart from the global one, each with its purpose.
pub fn outwards(env: Env<'_>) -> impl Iterator<Item = (Env<'_>, Purpose)> {
    let frames = std::iter::successors(Some(env), Env::parent);
    frames.map_while(|env| Some((env, inspect::purpose(env.made_by()?))))
}

/// The frame in which the textbook evaluates what the machine evaluates in `env`.
pub fn shown(env: Env<'_>) -> EnvKey {
    let is_shown = |(env, purpose): &(Env<'_>, Purpose)| match purpose {
        Purpose::Call | Purpose::Block => true,
        Purpose::Definitions => !joins_parent(*env),
        Purpose::Hidden => false,
    };
    outwards(env).find(is_shown).map_or(EnvKey::GLOBAL, |(env, _)| EnvKey::of(env))
}

/// Definitions keep their own frame if the one around it is not shown, as in `(let () …)`.
fn joins_parent(definitions: Env<'_>) -> bool {
    matches!(outwards(definitions).nth(1), Some((_, Purpose::Call | Purpose::Block)))
}

impl Envs {
    /// Takes note of an environment that the machine evaluates in, and keeps it from the collector.
    pub fn enter(&mut self, env: Env<'_>) -> Pin {
        let (pin, count) = (Rc::new(EnvKey::of(env)), self.count);
        self.pins.push(Rc::downgrade(&pin));
        let version = self.version;
        self.meet(env);
        if self.count > count {
            self.recent.push_back(pin.clone());
            self.recent.drain(..self.recent.len().saturating_sub(RECENT));
        } else if self.version > version {
            // The definitions of the latest frame. They keep that frame too.
            let owner = env.parent().map(EnvKey::of);
            if let Some(latest) = self.recent.back_mut().filter(|pin| Some(***pin) == owner) {
                *latest = pin.clone();
            }
        }
        pin
    }

    /// Like [`Envs::enter`], for the environment of a frame that was found at `depth` in CTX.
    pub fn find(&mut self, env: Env<'_>, depth: usize) -> Pin {
        let (pin, count, key) = (Rc::new(EnvKey::of(env)), self.count, self.meet(env));
        self.pins.push(Rc::downgrade(&pin));
        if let Some(known) = self.known.get_mut(&key).filter(|known| known.number > count) {
            known.found_at = Some(depth);
        }
        pin
    }

    /// Gives the frame that is [`shown`] for `env`, and numbers it if it is new.
    pub fn meet(&mut self, env: Env<'_>) -> EnvKey {
        let key = shown(env);
        if key == EnvKey::GLOBAL {
            return key;
        }
        let known = self.known.entry(key).or_insert_with(|| {
            (self.count, self.version) = (self.count + 1, self.version + 1);
            Known { number: self.count, found_at: None, definitions: None }
        });
        let inner = outwards(env).take_while(|&(env, _)| EnvKey::of(env) != key).last();
        if let (None, Some((definitions, Purpose::Definitions))) = (known.definitions, inner) {
            known.definitions = Some(EnvKey::of(definitions));
            self.version += 1;
        }
        key
    }

    /// Sorts frames by age, as far as that is known. The global environment comes first.
    pub fn age(&self, key: EnvKey) -> Option<(usize, u64)> {
        self.known.get(&key).map(|known| (known.found_at.unwrap_or(usize::MAX), known.number))
    }

    /// The name of a frame that has been [met](Envs::meet).
    pub fn name(&self, key: EnvKey) -> String {
        self.known.get(&key).map_or("global".into(), |known| format!("E{}", known.number))
    }

    pub fn name_of(&mut self, env: Env<'_>) -> String {
        let key = self.meet(env);
        self.name(key)
    }

    /// The variables of a frame that has been met, followed by the definitions in its body.
    pub fn bindings<'m>(&self, machine: &'m Machine, key: EnvKey) -> Vec<(&'m str, Value<'m>)> {
        let definitions = self.known.get(&key).and_then(|known| known.definitions);
        let frames = [key].into_iter().chain(definitions).filter_map(|key| key.get(machine));
        frames.flat_map(|env| env.bindings()).collect()
    }

    /// The latest frames to be made, oldest first.
    pub fn recent(&self) -> Vec<EnvKey> {
        self.recent.iter().map(|pin| **pin).collect()
    }

    /// Gives the machine the new pins. Now and then it takes back those that nothing holds.
    pub fn pin(&mut self, machine: &mut Machine) {
        if self.pins.len() > 2 * self.pins_kept + 8 {
            self.pins.retain(|pin| pin.strong_count() > 0);
            (self.pins_kept, self.pins_given) = (self.pins.len(), 0);
            inspect::unpin_all(machine);
        }
        let new = self.pins[self.pins_given..].iter().filter_map(Weak::upgrade);
        inspect::pin(machine, new.map(|pin| *pin));
        self.pins_given = self.pins.len();
        if self.known.len() > 2 * self.known_kept + 1024 {
            self.known.retain(|key, _| key.get(machine).is_some());
            self.known_kept = self.known.len();
        }
    }

    /// Lets the collector take all that the machine is done with.
    pub fn release(&mut self, machine: &mut Machine) {
        inspect::unpin_all(machine);
        self.pins.clear();
        (self.pins_given, self.pins_kept, self.version) = (0, 0, self.version + 1);
    }
}
