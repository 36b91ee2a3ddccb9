//! The program's expressions, in an arena that the collector also sweeps, since `eval` can make
//! code without end.

mod captures;
pub mod globals;
mod node;
mod order;

use std::ops::Index;

use cinq_syntax::core::Binder;
use cinq_syntax::datum::Name;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use captures::{SlotSet, capture};
pub use node::{Address, Detail, Kind, Node, NodeId, Signature};
pub use order::Order;

use crate::heap::{Env, Place, Ref};
use crate::value::Value;

/// Every expression that a machine holds.
#[derive(Clone, Default)]
pub struct Code {
    nodes: Vec<Node>,
    /// Parallel to `nodes`; `None` where a node is free.
    details: Vec<Option<Detail>>,
    free: Vec<NodeId>,
    generation: u64,
    /// By root.
    forms: FxHashMap<NodeId, Form>,
    /// Every name that the user's code has bound, so that dynamic scope need not search for others.
    pub(crate) bound_names: FxHashSet<Name>,
    /// Where dynamic scope has found a name from an environment, since the code was last swept.
    pub(crate) shortcuts: FxHashMap<Binder, FxHashMap<Ref<Env>, Option<Place>>>,
    /// The memory of the code that the expander holds as macros and libraries.
    pub(crate) macro_bytes: usize,
    /// Whether any has been added since the last collection.
    pub(crate) has_grown: bool,
    /// The length of the forms' source text.
    text_bytes: usize,
}

/// Whose code a form is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The user's, at top level.
    User,
    /// The user's, as if written inside this binding form.
    Within(NodeId),
    /// The built-in library's.
    Library,
}

/// What one top-level form owns.
#[derive(Clone, Default)]
struct Form {
    nodes: Vec<NodeId>,
    constants: Vec<Value>,
    text_bytes: usize,
}

impl Code {
    pub(crate) const NODE_BYTES: usize = size_of::<Node>() + size_of::<Detail>();

    /// What is known about `node` beyond its shape.
    pub fn detail(&self, node: NodeId) -> &Detail {
        self.details[node.index()].as_ref().expect("reachable code is never freed")
    }

    pub(crate) fn detail_mut(&mut self, node: NodeId) -> Option<&mut Detail> {
        self.details.get_mut(node.index())?.as_mut()
    }

    pub(crate) fn node_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node.index()]
    }

    /// Whether `node` has not been collected. A freed id is given to other code later.
    pub fn contains(&self, node: NodeId) -> bool {
        self.details.get(node.index()).is_some_and(Option::is_some)
    }

    /// The subexpressions of `node`.
    #[inline]
    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(self[node].first.get(), |&child| self[child].next.get())
    }

    /// All the expressions of the top-level form `root`, parents first and left to right.
    pub fn nodes_of(&self, root: NodeId) -> &[NodeId] {
        self.forms.get(&root).map_or(&[], |form| &form.nodes)
    }

    /// The root of every top-level form, in no order that may be shown.
    pub fn roots(&self) -> impl Iterator<Item = NodeId> {
        self.forms.keys().copied()
    }

    /// How the `lambda` is called.
    #[inline]
    pub fn signature(&self, lambda: NodeId) -> Signature {
        match self[lambda].kind {
            Kind::Lambda(signature) => signature,
            _ => unreachable!("a closure's code is a lambda"),
        }
    }

    /// Whether `node` is a `lambda` that was written as one, and not added by a form such as `do`.
    pub fn is_written_procedure(&self, node: NodeId) -> bool {
        matches!(self[node].kind, Kind::Lambda(signature) if signature.origin != cinq_syntax::core::Origin::Derived)
    }

    /// The binding form whose frame is `depth` frames out from where `node` is evaluated.
    pub fn binding_form(&self, node: NodeId, depth: u32) -> Option<NodeId> {
        (0..=depth).try_fold(node, |node, _| self.detail(node).scope.get())
    }

    /// The binder that a local variable's address means at `node`.
    pub fn binder(&self, node: NodeId, depth: u32, index: u32) -> Option<&Binder> {
        self.detail(self.binding_form(node, depth)?).binders.get(index as usize)
    }

    pub(crate) fn constants(&self, root: NodeId) -> &[Value] {
        self.forms.get(&root).map_or(&[], |form| &form.constants)
    }

    pub(crate) fn node_limit(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        let shortcuts: usize = self.shortcuts.values().map(FxHashMap::len).sum();
        (self.nodes.len() - self.free.len()) * Code::NODE_BYTES
            + shortcuts * size_of::<(Ref<Env>, Option<Place>)>()
            + self.text_bytes
            + self.macro_bytes
    }

    /// Frees the forms whose roots are not marked. Returns whether there were any.
    pub(crate) fn sweep(&mut self, marked: &[bool]) -> bool {
        self.shortcuts.clear();
        let before = self.forms.len();
        self.forms.retain(|root, form| {
            if !marked[root.index()] {
                form.nodes.iter().for_each(|node| self.details[node.index()] = None);
                self.text_bytes -= form.text_bytes;
                self.free.append(&mut form.nodes);
            }
            marked[root.index()]
        });
        self.generation += u64::from(self.forms.len() < before);
        self.forms.len() < before
    }

    /// A number that changes when code is freed. Until then a [`NodeId`] keeps its meaning.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// Stores an expression. One without a root becomes the root of a new form.
    pub(crate) fn insert(&mut self, mut node: Node, detail: Detail) -> NodeId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(node);
            self.details.push(None);
            NodeId(self.nodes.len() as u32 - 1)
        });
        self.has_grown = true;
        node.root = node.root.get().unwrap_or(id);
        let form = self.forms.entry(node.root).or_default();
        if node.root == id {
            form.text_bytes = detail.span.text().len();
            self.text_bytes += form.text_bytes;
        }
        form.nodes.push(id);
        if let Kind::Constant(value) = node.kind {
            form.constants.push(value);
        }
        form.constants.extend(detail.clauses.iter().flatten());
        self.nodes[id.index()] = node;
        self.details[id.index()] = Some(detail);
        id
    }
}

impl Index<NodeId> for Code {
    type Output = Node;

    #[inline(always)]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }
}
