//! A whole program in core forms. Each variable has a number of its own, so code can be moved
//! without capturing any, and names are chosen last.

use rustc_hash::FxHashMap;

use crate::core::{Namespace, Op, Origin};
use crate::datum::{Name, Syntax};
use crate::source::Span;

/// An index into [`Tree::nodes`].
pub type NodeId = usize;

/// An index into [`Tree::variables`].
pub type VariableId = usize;

#[derive(Default)]
pub struct Tree {
    /// Until a transform changes them, children come before their parents.
    pub nodes: Vec<Node>,
    pub variables: Vec<Variable>,
    /// The top-level forms, in order.
    pub forms: Vec<NodeId>,
    /// Whether top-level names can be looked up by their spelling as the program runs.
    pub names_matter: bool,
    library: FxHashMap<Name, VariableId>,
}

pub struct Node {
    pub shape: Shape,
    pub children: Vec<NodeId>,
    pub span: Span,
    /// Whether it was written in mini's short way, as in `(lambda x …)` and `(letrec f …)`.
    pub terse: bool,
}

/// The forms of [`crate::core::Kind`], with the same children.
#[derive(Clone)]
pub enum Shape {
    Constant(Syntax),
    Unspecified,
    Variable(VariableId),
    Lambda {
        parameters: Vec<VariableId>,
        rest: bool,
        origin: Origin,
    },
    If,
    Or,
    Case(Vec<Vec<Syntax>>),
    Let(Vec<VariableId>),
    Letrec(Vec<VariableId>),
    Set(VariableId),
    Define(VariableId),
    Begin,
    Op(Op),
    Application,
    CallCc,
    Throw,
    Try(VariableId),
    Raise,
    /// A macro's definition, kept for the code that the program evaluates.
    Macro(Syntax),
}

pub struct Variable {
    pub name: Name,
    pub home: Home,
    /// Whether an expansion introduced it.
    pub hidden: bool,
    /// Whether its name ends in a number that no other name does.
    pub numbered: bool,
    /// How many `define` forms give it a value.
    pub definitions: usize,
    /// Whether a `set!` does.
    pub assigned: bool,
    /// Whether it is a global that may be used before it is defined.
    pub early: bool,
}

#[derive(Clone, PartialEq)]
pub enum Home {
    Local,
    /// With the defining name of the library value that it starts with.
    Global(Namespace, Option<Name>),
    /// The library's own value of this defining name.
    Library(Name),
}

impl Shape {
    /// The variables that it binds, and the first child that sees them.
    pub fn scope(&self) -> Option<(&[VariableId], usize)> {
        match self {
            Shape::Lambda { parameters: binders, .. } | Shape::Letrec(binders) => {
                Some((binders, 0))
            }
            Shape::Let(binders) => Some((binders, binders.len())),
            Shape::Try(binder) => Some((std::slice::from_ref(binder), 1)),
            _ => None,
        }
    }

    /// The variable that it reads or writes.
    pub fn mention(&self) -> Option<VariableId> {
        match *self {
            Shape::Variable(id) | Shape::Set(id) | Shape::Define(id) => Some(id),
            _ => None,
        }
    }
}

/// One moment of [`Tree::visit`].
#[derive(Clone, Copy)]
pub enum Visit {
    /// A node, before its children.
    Node(NodeId),
    /// The start of the scope of a node's binders.
    Enter(NodeId),
    /// Its end.
    Leave(NodeId),
}

impl Tree {
    pub fn add(&mut self, shape: Shape, children: Vec<NodeId>, span: &Span) -> NodeId {
        self.nodes.push(Node { shape, children, span: span.clone(), terse: false });
        self.nodes.len() - 1
    }

    pub fn variable(&mut self, name: &str, home: Home) -> VariableId {
        self.variables.push(Variable {
            name: name.into(),
            home,
            hidden: false,
            numbered: false,
            definitions: 0,
            assigned: false,
            early: false,
        });
        self.variables.len() - 1
    }

    /// The one variable for the library's value of a defining name.
    pub fn library_variable(&mut self, name: &str) -> VariableId {
        if let Some(&id) = self.library.get(name) {
            return id;
        }
        let id = self.variable(name, Home::Library(name.into()));
        self.library.insert(name.into(), id);
        id
    }

    /// The defining name, if `node` is a reference to the library.
    pub fn library_name(&self, node: NodeId) -> Option<&Name> {
        let Shape::Variable(id) = self.nodes[node].shape else { return None };
        if let Home::Library(name) = &self.variables[id].home { Some(name) } else { None }
    }

    /// Whether `node` is a `begin` whose first part is a definition.
    pub fn starts_with_definition(&self, node: NodeId) -> bool {
        let Node { shape, children, .. } = &self.nodes[node];
        matches!(shape, Shape::Begin) && matches!(self.nodes[children[0]].shape, Shape::Define(_))
    }

    /// The variables that `node` binds.
    pub fn binders(&self, node: NodeId) -> &[VariableId] {
        self.nodes[node].shape.scope().map_or(&[], |(binders, _)| binders)
    }

    /// Everything under `roots`, from left to right.
    pub fn visit(&self, roots: &[NodeId]) -> impl Iterator<Item = Visit> + use<'_> {
        let mut pending: Vec<Visit> = roots.iter().rev().copied().map(Visit::Node).collect();
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            if let Visit::Node(id) = next {
                let Node { shape, children, .. } = &self.nodes[id];
                let first_inside = shape.scope().map(|(_, first)| first);
                pending.extend(first_inside.map(|_| Visit::Leave(id)));
                for (index, &child) in children.iter().enumerate().rev() {
                    pending.push(Visit::Node(child));
                    pending.extend((first_inside == Some(index)).then_some(Visit::Enter(id)));
                }
            }
            Some(next)
        })
    }

    /// The nodes under `roots`, parents first.
    pub fn descendants(&self, roots: &[NodeId]) -> impl Iterator<Item = &Node> + use<'_> {
        self.visit(roots).filter_map(|visit| match visit {
            Visit::Node(id) => Some(&self.nodes[id]),
            _ => None,
        })
    }
}
