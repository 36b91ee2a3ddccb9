//! What the code of a procedure shows without being run: its loops, and what waits for each call.

mod cycles;
mod graph;
mod names;

use cinq_machine::code::{Code, Kind, NodeId};
use cinq_machine::value::Value;
use cinq_syntax::core::Origin;
use cinq_syntax::source::Span;
use rustc_hash::FxHashMap;

pub(super) use cycles::components;
use graph::Graph;
pub(super) use graph::{Edge, Exit, Manner, body, enclosing};
pub(super) use names::{
    Closure, Meaning, captured, captured_values, closure_of, meaning, of_value,
};

use super::RecursiveCall;
use super::library::{self, Cost};
use crate::Machine;
use crate::view::WIDTH;

/// The calls that one procedure can lead to.
pub(super) struct Reading<'m> {
    machine: &'m Machine,
    graph: Graph,
    /// The text of its definition.
    span: Span,
    /// By procedure: whether a call of the first one can run it, without a delay.
    runs: Vec<bool>,
    /// By procedure: its cycle, without the delayed calls and with them.
    cycle: Vec<usize>,
    lazy_cycle: Vec<usize>,
    /// By procedure: whether it can lead to a loop, or to a walk of a sequence.
    is_costly: Vec<bool>,
}

impl<'m> Reading<'m> {
    pub fn of(machine: &'m Machine, procedure: Value, span: &Span) -> Reading<'m> {
        let core = &machine.core;
        let mut graph =
            closure_of(core, procedure).map(|it| Graph::of(core, it)).unwrap_or_default();
        if graph.procedures.is_empty() {
            // An alias such as (define entry car) has no code of its own.
            graph.exits.push(Exit {
                site: NodeId::NONE,
                from: 0,
                callee: Meaning::Library(procedure),
            });
        }
        let count = graph.procedures.len().max(1);
        let prompt = || graph.edges.iter().filter(|edge| edge.manner != Manner::Delayed);
        let ends = |edge: &Edge| (edge.from, edge.to);
        let cycle = components(count, prompt().map(ends));
        let lazy_cycle = components(count, graph.edges.iter().map(ends));
        let runs = reachable(count, [0].into_iter(), prompt().map(ends));
        let loops = prompt().filter(|edge| cycle[edge.from] == cycle[edge.to]).map(|edge| edge.to);
        let walks = graph.exits.iter().filter(|exit| is_costly_exit(core, exit)).map(|it| it.from);
        let is_costly = reachable(count, loops.chain(walks), prompt().map(|it| (it.to, it.from)));
        Reading { machine, graph, span: span.clone(), runs, cycle, lazy_cycle, is_costly }
    }

    fn code(&self) -> &'m Code {
        &self.machine.core.code
    }

    /// Whether `node` was written inside the procedure's definition.
    pub fn is_own(&self, node: NodeId) -> bool {
        node.get().is_some_and(|node| self.span.contains(&self.code().detail(node).span))
    }

    /// The calls that close a loop which a call of the procedure can run, in its helpers too.
    pub fn loop_edges(&self) -> impl Iterator<Item = &Edge> {
        self.edges().filter(|edge| self.cycle[edge.from] == self.cycle[edge.to])
    }

    fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.graph
            .edges
            .iter()
            .filter(|edge| self.runs[edge.from] && edge.manner != Manner::Delayed)
    }

    /// The calls that it can make of anything but known procedures of the user's.
    pub fn exits(&self) -> impl Iterator<Item = &Exit> {
        self.graph.exits.iter().filter(|exit| self.runs[exit.from])
    }

    pub fn loops(&self) -> bool {
        self.loop_edges().next().is_some()
    }

    /// Whether a loop waits for one of its own calls.
    pub fn piles(&self) -> bool {
        self.loop_edges().any(|edge| edge.manner == Manner::Waited)
    }

    /// Whether it can loop, walk a sequence or call something unknown.
    pub fn is_costly(&self) -> bool {
        self.is_costly[0]
    }

    /// Whether it puts off a loop, for whoever uses the stream or the procedure that it returns.
    pub fn delays_loop(&self) -> bool {
        let is_cyclic = |edge: &Edge| self.lazy_cycle[edge.from] == self.lazy_cycle[edge.to];
        let is_put_off = |edge: &&Edge| edge.manner == Manner::Delayed || !self.runs[edge.from];
        self.graph.edges.iter().filter(is_put_off).any(is_cyclic) || self.uses(Cost::Lazy)
    }

    /// Whether it can call a library procedure of this cost.
    pub fn uses(&self, cost: Cost) -> bool {
        self.exits().any(|exit| {
            matches!(exit.callee, Meaning::Library(it) if library::cost(&self.machine.core, it) == cost)
        })
    }

    /// A name that it can call and that has no value.
    pub fn missing(&self) -> Option<&str> {
        self.exits().find_map(|exit| match &exit.callee {
            Meaning::Missing(name) => Some(&**name),
            _ => None,
        })
    }

    /// The calls in its definition that leave their loop for something costly, each with whether
    /// it is inside a loop. Those that only help to report an error are left out.
    pub fn costly_sites(&self) -> Vec<(NodeId, bool)> {
        let core = &self.machine.core;
        let leaves = |edge: &&Edge| self.cycle[edge.from] != self.cycle[edge.to];
        let calls = self.edges().filter(leaves).filter(|edge| self.is_costly[edge.to]);
        let named = self.exits().filter(|exit| !matches!(exit.callee, Meaning::Unknown));
        let exits = named.filter(|exit| is_costly_exit(core, exit));
        let sites = calls.map(|it| (it.site, it.from)).chain(exits.map(|it| (it.site, it.from)));
        let reports = |site: NodeId| {
            enclosing(&core.code, site).any(|outer| {
                let is_call = matches!(core.code[outer].kind, Kind::Application);
                let operator = || core.code.detail(core.code[outer].first).span.text();
                is_call && (operator().contains("error") || operator().starts_with("raise"))
            })
        };
        let is_in_loop = |from: usize| self.loop_edges().any(|edge| edge.from == from);
        let own = sites.filter(|&(site, _)| self.is_own(site) && !reports(site));
        own.map(|(site, from)| (site, is_in_loop(from))).collect()
    }

    /// Whether one run of a procedure's body can make two calls that lead back to it. If `own`,
    /// only the procedure's own definition counts.
    pub fn branches(&self, own: bool) -> bool {
        let code = self.code();
        let mut weights = FxHashMap::<usize, FxHashMap<NodeId, u32>>::default();
        for edge in self.loop_edges().filter(|edge| !own || self.is_own(edge.site)) {
            // The procedure that `map` is given runs once for each item.
            let is_mapped = edge.handed.is_some_and(|_| {
                let receiver = meaning(&self.machine.core, code[edge.site].first, self.graph.procedures[edge.from].1);
                matches!(receiver, Meaning::Library(it @ Value::Closure(_)) if library::cost(&self.machine.core, it) != Cost::Fixed)
            });
            let is_continuation = edge.handed.is_some() && edge.manner == Manner::Tail;
            let weight = if is_mapped { 2 } else { u32::from(!is_continuation) };
            *weights.entry(edge.from).or_default().entry(edge.site).or_default() += weight;
        }
        weights.into_iter().any(|(from, mut most)| {
            let nodes = graph::body(code, self.graph.procedures[from].0);
            for &node in nodes.iter().rev().filter(|&&it| !matches!(code[it].kind, Kind::Lambda(_)))
            {
                let mut parts = code.children(node).map(|it| most.get(&it).copied().unwrap_or(0));
                let inside = match code[node].kind {
                    Kind::If | Kind::Case => parts.next().unwrap_or(0) + parts.max().unwrap_or(0),
                    _ => parts.sum(),
                };
                *most.entry(node).or_default() += inside;
            }
            most.get(&nodes[0]).is_some_and(|&calls| calls >= 2)
        })
    }

    /// The recursive calls that the user wrote in its definition.
    pub fn recursive_calls(&self) -> Vec<RecursiveCall> {
        let code = self.code();
        let is_written = |edge: &&Edge| {
            let is_named = |operand: NodeId| !matches!(code[operand].kind, Kind::Lambda(_));
            self.lazy_cycle[edge.from] == self.lazy_cycle[edge.to]
                && self.is_own(edge.site)
                && code.signature(self.graph.procedures[edge.to].0).origin != Origin::Derived
                && edge.handed.is_none_or(|it| is_named(it) && edge.manner != Manner::Delayed)
                // The first call of a named `let` has the span of the whole form.
                && !code.detail(edge.site).span.contains(&code.detail(self.graph.procedures[edge.to].0).span)
        };
        let describe = |edge: &Edge| {
            let call = self.machine.expr(edge.site);
            let is_delayed = self.cycle[edge.from] != self.cycle[edge.to];
            let (text, location) = (call.abbreviated(WIDTH), call.location());
            RecursiveCall { text, location, waiting: self.waiting(edge), is_delayed }
        };
        let mut calls: Vec<_> = self.graph.edges.iter().filter(is_written).map(describe).collect();
        calls.sort_by_key(|call| call.location.range().start);
        calls.dedup_by(|a, b| a.location == b.location);
        calls
    }

    /// The work that waits for the call of `edge`, in its own procedure or in the one around it.
    fn waiting(&self, edge: &Edge) -> Option<String> {
        let (code, machine) = (self.code(), self.machine);
        if edge.handed.is_some() && edge.manner == Manner::Waited {
            return Some(format!(
                "({} … □)",
                machine.expr(code[edge.site].first).abbreviated(WIDTH)
            ));
        }
        let (mut site, mut from) = (edge.site, edge.from);
        for _ in 0..self.graph.procedures.len() {
            if let Some(hole) = graph::awaited(code, site) {
                return Some(machine.waiting_for(hole, edge.site));
            }
            let lambda = self.graph.procedures[from].0;
            let is_inline = |outer: &&Edge| outer.to == from && outer.handed == Some(lambda);
            let Some(outer) = self.graph.edges.iter().find(is_inline) else { break };
            let is_users = matches!(
                meaning(&machine.core, code[outer.site].first, self.graph.procedures[outer.from].1),
                Meaning::Procedure(_)
            );
            match outer.manner {
                Manner::Waited => {
                    let hole = machine.expr(edge.site).span();
                    return Some(machine.expr(outer.site).around(&[], hole, WIDTH));
                }
                Manner::Tail if !is_users => (site, from) = (outer.site, outer.from),
                _ => break,
            }
        }
        (!machine.has_tail_calls()).then(|| "(return □)".to_owned())
    }

    /// The literals and the data of globals that it can use.
    pub fn data(&self) -> &[Value] {
        &self.graph.data
    }

    /// Whether it gives literal data or a number to a costly helper, which may bound that helper.
    pub fn passes_constant(&self) -> bool {
        let core = &self.machine.core;
        let mut calls =
            self.edges().filter(|edge| self.is_own(edge.site) && self.is_costly[edge.to]);
        calls.any(|edge| {
            core.code.children(edge.site).skip(1).any(|operand| {
                let operand = meaning(core, operand, self.graph.procedures[edge.from].1);
                matches!(
                    operand,
                    Meaning::Data(Value::Pair(_) | Value::Object(_) | Value::Int(2..))
                )
            })
        })
    }
}

fn is_costly_exit(core: &cinq_machine::Machine, exit: &Exit) -> bool {
    match exit.callee {
        Meaning::Library(procedure) => library::cost(core, procedure) != Cost::Fixed,
        Meaning::Parameter => false,
        _ => true,
    }
}

/// For each of `count` vertices, whether `edges` lead to it from one of `starts`.
fn reachable(
    count: usize,
    starts: impl Iterator<Item = usize>,
    edges: impl Iterator<Item = (usize, usize)>,
) -> Vec<bool> {
    let mut onward = vec![Vec::new(); count];
    edges.for_each(|(from, to)| onward[from].push(to));
    let (mut reached, mut work) = (vec![false; count], Vec::from_iter(starts));
    while let Some(vertex) = work.pop() {
        reached[vertex] = true;
        work.append(&mut onward[vertex]);
    }
    reached
}
