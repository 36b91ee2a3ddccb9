//! Building the graph of the calls that one procedure can lead to.

use cinq_machine::Machine;
use cinq_machine::code::{Address, Code, Kind, NodeId};
use cinq_machine::ctx::Tag;
use cinq_machine::heap::{Env, Ref};
use cinq_machine::primitives::Body;
use cinq_machine::value::Value;
use rustc_hash::FxHashMap;

use super::names::{Closure, Meaning, meaning};
use crate::explain::library::{self, Cost};

/// When a procedure runs, from the point of view of the code that names it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// In its place.
    Tail,
    /// While that code waits.
    Waited,
    /// Some time later or never, since it is only stored or returned.
    Delayed,
}

/// One procedure calls another, or hands it to something that may.
pub struct Edge {
    /// The call, or else the expression that is stored or returned.
    pub site: NodeId,
    pub from: usize,
    pub to: usize,
    pub manner: Manner,
    /// The operand that is the procedure, if `site` does not call it itself.
    pub handed: Option<NodeId>,
}

/// A call of anything but a known procedure of the user's.
pub struct Exit {
    pub site: NodeId,
    pub from: usize,
    pub callee: Meaning,
}

/// The first procedure is the one that is being read.
#[derive(Default)]
pub struct Graph {
    pub procedures: Vec<Closure>,
    pub edges: Vec<Edge>,
    pub exits: Vec<Exit>,
    /// The literals and the data of globals that the procedures mention.
    pub data: Vec<Value>,
    numbers: FxHashMap<NodeId, usize>,
}

impl Graph {
    pub fn of(core: &Machine, root: Closure) -> Graph {
        let mut graph = Graph::default();
        graph.number(root);
        let mut from = 0;
        while let Some(&(lambda, _)) = graph.procedures.get(from) {
            body(&core.code, lambda).into_iter().for_each(|node| graph.visit(core, from, node));
            from += 1;
        }
        graph
    }

    fn number(&mut self, closure: Closure) -> usize {
        *self.numbers.entry(closure.0).or_insert_with(|| {
            self.procedures.push(closure);
            self.procedures.len() - 1
        })
    }

    fn visit(&mut self, core: &Machine, from: usize, node: NodeId) {
        let (code, env) = (&core.code, self.procedures[from].1);
        let parent = code[node].parent;
        let is_last = code[node].next.get().is_none();
        match (code[node].kind, code[parent].kind) {
            (Kind::Application, _) => match meaning(core, code[node].first, env) {
                Meaning::Procedure(closure) => {
                    let (to, manner) = (self.number(closure), manner_of(code, node));
                    self.edges.push(Edge { site: node, from, to, manner, handed: None });
                }
                callee => self.exits.push(Exit { site: node, from, callee }),
            },
            // An operator has had its edge, and a name gets one wherever it is used.
            (_, Kind::Application) if code[node].position == 0 => {}
            (Kind::Lambda(_), Kind::Let | Kind::Letrec) if !is_last => {}
            (Kind::Lambda(_) | Kind::Variable(_) | Kind::Constant(_), outer) => {
                match meaning(core, node, env) {
                    Meaning::Procedure(closure) => {
                        let (site, manner) = match outer {
                            Kind::Application => (parent, manner_of_operand(core, node, env)),
                            Kind::CallCc => (parent, manner_of(code, parent)),
                            _ => (node, Manner::Delayed),
                        };
                        let to = self.number(closure);
                        let handed = Some(node).filter(|_| !is_keyword_operator(core, node, env));
                        self.edges.push(Edge { site, from, to, manner, handed });
                    }
                    Meaning::Data(value) => self.data.push(value),
                    // As in (map length rows).
                    callee @ Meaning::Library(_) if matches!(outer, Kind::Application) => {
                        self.exits.push(Exit { site: parent, from, callee });
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
}

/// The expressions of `lambda`, parents first, without those of the procedures inside it.
pub fn body(code: &Code, lambda: NodeId) -> Vec<NodeId> {
    let mut nodes = vec![code[lambda].first];
    let mut next = 0;
    while let Some(&node) = nodes.get(next) {
        if !matches!(code[node].kind, Kind::Lambda(_)) {
            nodes.extend(code.children(node));
        }
        next += 1;
    }
    nodes
}

/// `node` and the expressions around it, out to the body of its procedure.
pub fn enclosing(code: &Code, node: NodeId) -> impl Iterator<Item = NodeId> {
    std::iter::successors(Some(node), |&inner| {
        code[inner].parent.get().filter(|&outer| !matches!(code[outer].kind, Kind::Lambda(_)))
    })
}

/// The expression that a frame waits for while `node` runs, unless `node` is in tail position.
pub fn awaited(code: &Code, node: NodeId) -> Option<NodeId> {
    enclosing(code, node).find(|&hole| Tag::awaiting(code, hole).is_some())
}

/// Whether `node` is the `f` of `(f a #:key b)`, which is expanded into a call that is handed it.
fn is_keyword_operator(core: &Machine, node: NodeId, env: Ref<Env>) -> bool {
    let receiver = meaning(core, core.code[core.code[node].parent].first, env);
    core.code[node].position == 2
        && matches!(receiver, Meaning::Library(it) if core.procedure_name(it) == Some("%call/keywords"))
}

fn manner_of(code: &Code, call: NodeId) -> Manner {
    if awaited(code, call).is_some() { Manner::Waited } else { Manner::Tail }
}

/// When the procedure that is the operand `node` runs, which is up to the one that receives it.
fn manner_of_operand(core: &Machine, node: NodeId, env: Ref<Env>) -> Manner {
    let code = &core.code;
    let (call, position) = (code[node].parent, code[node].position);
    let received = match meaning(core, code[call].first, env) {
        Meaning::Procedure((receiver, _)) => use_of_parameter(core, receiver, position - 1),
        Meaning::Library(Value::Primitive(primitive)) => match primitive.definition().body {
            Body::Pure(_) | Body::Effect(_) => Manner::Delayed,
            Body::Delegating { .. } => Manner::Waited,
            _ => Manner::Tail,
        },
        Meaning::Library(value @ Value::Closure(_)) => match core.procedure_name(value) {
            Some("call-with-values" | "%guard") if position == 2 => Manner::Tail,
            Some("call/ec" | "call-with-escape-continuation") => Manner::Tail,
            _ if library::cost(core, value) == Cost::Lazy => Manner::Delayed,
            _ => Manner::Waited,
        },
        // A helper that is missing is most likely one such as `accumulate`.
        Meaning::Missing(_) => Manner::Waited,
        _ => Manner::Delayed,
    };
    if received == Manner::Tail { manner_of(code, call) } else { received }
}

/// How `lambda` treats a procedure that it gets as the parameter `index`.
fn use_of_parameter(core: &Machine, lambda: NodeId, index: u32) -> Manner {
    let code = &core.code;
    let is_use = |&&node: &&NodeId| {
        matches!(code[node].kind, Kind::Variable(Address::Local { depth, index: slot })
            if slot == index && code.binding_form(node, depth) == Some(lambda))
            && matches!(code[code[node].parent].kind, Kind::Application)
    };
    let (mut manner, mut is_passed_on) = (Manner::Delayed, false);
    for &node in code.nodes_of(code[lambda].root).iter().filter(is_use) {
        let call = code[node].parent;
        let holder = enclosing(code, call).last().map_or(lambda, |body| code[body].parent);
        // As in `compose`, whose calls are made by the procedure that it returns.
        let is_returned = holder != lambda
            && code[holder].next.get().is_none()
            && awaited(code, holder).is_none();
        match (code[node].position, manner_of(code, call)) {
            _ if is_returned => {}
            (0, Manner::Waited) => return Manner::Waited,
            (0, _) => manner = Manner::Tail,
            _ => {
                let receiver = meaning(core, code[call].first, Ref::NONE);
                is_passed_on |= !matches!(receiver, Meaning::Library(Value::Primitive(_)));
            }
        }
    }
    if manner == Manner::Delayed && is_passed_on { Manner::Waited } else { manner }
}
