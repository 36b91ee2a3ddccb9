//! Scenes on demand, at any step of a timeline.

use cinq::{Machine, Timeline};

use super::{Scene, Story, Teller, Watcher, output_tail};

/// A run is followed from a multiple of this many steps, at least that far back.
const RUN_UP: u64 = 10_000;

/// Makes the scenes of one timeline, by following a fork of it through the last few thousand
/// steps. A step forwards costs one step. Use a new one for each timeline.
#[derive(Default)]
pub struct Live {
    /// The step from which the fork has been followed, the fork and its watcher.
    followed: Option<(u64, Machine, Watcher)>,
}

impl Live {
    /// The scene of the timeline's present step. In a long run, its frames are numbered from a
    /// recent step, which the diagram names.
    pub fn scene(&mut self, timeline: &mut Timeline) -> Scene {
        let (now, from) = (timeline.machine().steps(), start(timeline));
        let is_of_use =
            |(start, fork, _): &(u64, Machine, Watcher)| *start == from && fork.steps() <= now;
        let followed = self.followed.take().filter(is_of_use).unwrap_or_else(|| {
            let mut fork = timeline.fork_at(from);
            let watcher = Watcher::new(&mut fork);
            (from, fork, watcher)
        });
        let (_, fork, watcher) = self.followed.insert(followed);
        timeline.replay(fork, |fork| {
            while fork.steps() < now {
                let step = match fork.steps() + 1 == now {
                    true => fork.step_explained(),
                    false => fork.step().map(|transition| (transition, String::new())),
                };
                let Ok((transition, sentence)) = step else { break };
                watcher.follow(fork, transition, sentence);
            }
        });
        let mut scene = watcher.scene(fork);
        let (output, (earlier, latest)) = (timeline.output(), &mut scene.output);
        *earlier = output_tail(output.strip_suffix(&**latest).unwrap_or(output)).to_owned();
        scene
    }

    /// The story of at most 20,000 steps around the present, as far as the run has been.
    pub fn story(&mut self, timeline: &mut Timeline) -> Story {
        let from = start(timeline);
        let last = timeline.furthest_step().min(from / RUN_UP * RUN_UP + 2 * RUN_UP);
        let mut fork = timeline.fork_at(from);
        timeline.replay(&mut fork, |fork| {
            let mut teller = Teller::new(fork);
            while teller.machine().steps() < last && teller.step(Machine::step).is_ok() {
                teller.machine().take_output();
            }
            teller.close()
        })
    }
}

fn start(timeline: &Timeline) -> u64 {
    (timeline.machine().steps().saturating_sub(RUN_UP) / RUN_UP * RUN_UP).max(timeline.first_step())
}
