//! The calls that one run really makes. They show its shape, and where its work goes, even when
//! the procedures are passed as arguments and reading cannot follow them.

use cinq_machine::code::NodeId;
use cinq_machine::value::Value;
use cinq_machine::{Label, Machine};
use rustc_hash::{FxHashMap, FxHashSet};

use super::reading::components;
use crate::measure::trial::Trials;

/// A call that the user's code made, or a call of the user's code.
struct Activation {
    site: NodeId,
    /// Its procedure, unless that is the library's.
    procedure: Option<usize>,
    /// The activation of the user's code that led to it. A tail call has one too.
    caller: Option<usize>,
    /// The call of the library through which that one did, as `map` calls its procedure.
    through: Option<usize>,
    depth: usize,
    began: u64,
    ended: u64,
}

#[derive(Default)]
struct Recorder {
    activations: Vec<Activation>,
    unfinished: Vec<usize>,
    /// A `lambda` counts as another procedure for each procedure that it is given, so that nested
    /// loops through one `accumulate` are not taken for recursion.
    procedures: FxHashMap<(NodeId, Vec<NodeId>), usize>,
}

impl Recorder {
    fn observe(&mut self, core: &Machine) {
        let (depth, work) = (core.ctx.depth(), core.counts.work());
        let floor = match core.label {
            Label::ApplyCtx => depth,
            Label::ApplyClo => depth + 1,
            _ => return,
        };
        while let Some(done) = self.unfinished.pop_if(|&mut it| self.activations[it].depth >= floor)
        {
            self.activations[done].ended = work;
        }
        if core.label == Label::ApplyCtx {
            return;
        }
        let lambda = |value: &Value| match *value {
            Value::Closure(closure) => Some(core.heap.closures[closure].lambda),
            _ => None,
        };
        let procedure = lambda(&core.clo).filter(|&it| !core.code[it].library).map(|own| {
            let (key, next) =
                ((own, core.args.iter().filter_map(lambda).collect()), self.procedures.len());
            *self.procedures.entry(key).or_insert(next)
        });
        if procedure.is_some() || !core.code[core.exp].library {
            let caller = self.unfinished.last().and_then(|&top| {
                self.activations[top].procedure.map(|_| top).or(self.activations[top].caller)
            });
            let through = self.unfinished.last().copied().filter(|&top| Some(top) != caller);
            self.unfinished.push(self.activations.len());
            self.activations.push(Activation {
                site: core.exp,
                procedure,
                caller,
                through,
                depth,
                began: work,
                ended: work,
            });
        }
    }
}

/// What the calls of one run add up to.
#[derive(Default)]
pub(super) struct Summary {
    work: u64,
    /// The calls that closed a cycle, or that the library made.
    repeats: usize,
    /// The calls that made two or more that led back to their own procedure.
    forks: usize,
    /// For each site that leaves its cycle: its calls, their work, and whether it calls the library.
    sites: Vec<(NodeId, Site)>,
}

#[derive(Clone, Copy, Default)]
struct Site {
    calls: u64,
    work: u64,
    is_library: bool,
}

impl Summary {
    pub async fn of(trials: Trials<'_>, n: i64, budget: u64) -> Option<Summary> {
        let mut recorder = Recorder::default();
        let run = trials.watch(n, budget, |core| recorder.observe(core)).await.ok()?;
        let all = &recorder.activations;
        let edge = |callee: &Activation| Some((all[callee.caller?].procedure?, callee.procedure?));
        let mut edges: Vec<(usize, usize)> = all.iter().filter_map(edge).collect();
        edges.sort_unstable();
        edges.dedup();
        let cycle = components(recorder.procedures.len(), edges.into_iter());
        let mut summary = Summary { work: run.work(), ..Summary::default() };
        let (mut recursions, mut places) =
            (vec![0; all.len()], FxHashMap::<NodeId, usize>::default());
        let is_recursive =
            |it: &Activation| edge(it).is_some_and(|(from, to)| cycle[from] == cycle[to]);
        let relays = all.iter().filter(|it| is_recursive(it)).filter_map(|it| it.through);
        let relays: FxHashSet<NodeId> = relays.map(|relay| all[relay].site).collect();
        for activation in
            all.iter().filter(|it| it.procedure.is_some() || !relays.contains(&it.site))
        {
            let Some(caller) = activation.caller else { continue };
            if is_recursive(activation) {
                recursions[caller] += 1;
                summary.repeats += 1;
            } else if !trials.base.core.code.contains(activation.site)
                || trials.base.core.code[activation.site].library
            {
                summary.repeats += 1;
            } else {
                let place = *places.entry(activation.site).or_insert(summary.sites.len());
                summary.sites.extend(
                    (place == summary.sites.len()).then(|| (activation.site, Site::default())),
                );
                let site = &mut summary.sites[place].1;
                site.calls += 1;
                site.work += activation.ended - activation.began;
                site.is_library = activation.procedure.is_none();
            }
        }
        summary.forks = recursions.iter().filter(|&&count| count >= 2).count();
        Some(summary)
    }

    /// Whether a loop of the user's goes round more often than in the `smaller` run.
    pub fn loops_more_than(&self, smaller: &Summary) -> bool {
        self.repeats > smaller.repeats
    }

    pub fn forks_more_than(&self, smaller: &Summary) -> bool {
        self.forks > smaller.forks
    }

    /// The site whose calls each cost more than in the `smaller` run, and whose total keeps up with
    /// the whole, with whether it is called more often too. One that `is_own` is preferred.
    pub fn costly(
        &self,
        smaller: &Summary,
        is_own: impl Fn(NodeId) -> bool,
    ) -> Option<(NodeId, bool)> {
        let whole = self.work as f64 / smaller.work.max(1) as f64;
        let costly = |&(node, site): &(NodeId, Site)| {
            let before = smaller.sites.iter().find(|other| other.0 == node)?.1;
            let (total, calls) = (
                site.work as f64 / before.work.max(1) as f64,
                site.calls as f64 / before.calls as f64,
            );
            let is_repeated = site.calls > before.calls;
            let matters = total >= 1.15 * calls && total >= 0.85 * whole;
            // A helper that is called once is simply where the loop is.
            (matters && (is_repeated || (site.is_library && !self.loops_more_than(smaller))))
                .then_some((node, is_repeated, site.work))
        };
        let best = self.sites.iter().filter_map(costly).max_by_key(|it| (it.1, is_own(it.0), it.2));
        best.map(|(node, is_repeated, _)| (node, is_repeated))
    }
}
