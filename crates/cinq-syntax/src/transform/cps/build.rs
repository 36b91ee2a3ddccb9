//! Writing into a block's hole, and the small pieces that converted code is made of.

use super::{Block, Context, Converter};
use crate::core::{Namespace, Origin};
use crate::transform::tree::{Home, NodeId, Shape, VariableId};

impl Converter<'_> {
    /// Puts `node` in the hole, which moves to the end of `hole`.
    pub(super) fn extend(&mut self, block: &mut Block, node: NodeId, hole: NodeId) {
        match block.hole.replace(hole) {
            Some(parent) => self.tree.nodes[parent].children.push(node),
            None => block.root = Some(node),
        }
    }

    pub(super) fn close(&mut self, mut block: Block, last: NodeId) -> NodeId {
        self.extend(&mut block, last, last);
        block.root.unwrap_or(last)
    }

    pub(super) fn perform(&mut self, effect: NodeId, block: &mut Block) {
        match block.hole {
            _ if self.is_stable(effect) => {}
            Some(hole) if matches!(self.tree.nodes[hole].shape, Shape::Begin) => {
                self.tree.nodes[hole].children.push(effect);
            }
            _ => {
                let sequence = self.add(Shape::Begin, vec![effect]);
                self.extend(block, sequence, sequence);
            }
        }
    }

    /// Writes a `let`. One that would only rename a continuation's parameter takes its place.
    pub(super) fn bind(
        &mut self,
        binders: Vec<VariableId>,
        values: Vec<NodeId>,
        block: &mut Block,
    ) {
        if let (Some(hole), &[value]) = (block.hole, &values[..])
            && let Shape::Variable(result) = self.tree.nodes[value].shape
            && let Shape::Lambda { parameters, .. } = &mut self.tree.nodes[hole].shape
            && *parameters == [result]
            && !self.tree.variables[result].numbered
        {
            *parameters = binders;
        } else if !binders.is_empty() {
            let binding = self.add(Shape::Let(binders), values);
            self.extend(block, binding, binding);
        }
    }

    /// A reference to a new variable that holds `value`.
    pub(super) fn named(&mut self, value: NodeId, block: &mut Block) -> NodeId {
        let v = self.fresh("v");
        self.bind(vec![v], vec![value], block);
        self.reference(v)
    }

    /// `(lambda (v) …)` without its body, and `v`.
    pub(super) fn continuation(&mut self) -> (NodeId, NodeId) {
        let v = self.fresh("v");
        (self.lambda(vec![v], None), self.reference(v))
    }

    /// The context's continuation as an expression.
    pub(super) fn reify(&mut self, context: Context) -> NodeId {
        if let Some(k) = context.k {
            return self.reference(k);
        }
        let (identity, value) = self.continuation();
        self.with_children(identity, vec![value])
    }

    pub(super) fn give(&mut self, value: NodeId, context: Context) -> NodeId {
        context.k.map_or(value, |k| self.apply(k, vec![value]))
    }

    pub(super) fn call(&mut self, mut parts: Vec<NodeId>, context: Context, k: NodeId) -> NodeId {
        parts.extend(context.handler.map(|handler| self.reference(handler)));
        parts.push(k);
        self.add(Shape::Application, parts)
    }

    pub(super) fn apply(&mut self, operator: VariableId, mut operands: Vec<NodeId>) -> NodeId {
        operands.insert(0, self.reference(operator));
        self.add(Shape::Application, operands)
    }

    pub(super) fn lambda(&mut self, parameters: Vec<VariableId>, body: Option<NodeId>) -> NodeId {
        let shape = Shape::Lambda { parameters, rest: false, origin: Origin::Lambda };
        self.add(shape, Vec::from_iter(body))
    }

    /// Adds a top-level definition before the form being converted.
    pub(super) fn define(&mut self, name: &str, value: NodeId) -> VariableId {
        let id = self.tree.variable(name, Home::Global(Namespace::PROGRAM, None));
        self.tree.variables[id].definitions = 1;
        let definition = self.add(Shape::Define(id), vec![value]);
        self.tree.forms.push(definition);
        id
    }

    pub(super) fn fresh(&mut self, name: &str) -> VariableId {
        self.tree.variable(name, Home::Local)
    }

    pub(super) fn reference(&mut self, id: VariableId) -> NodeId {
        self.add(Shape::Variable(id), Vec::new())
    }

    pub(super) fn add(&mut self, shape: Shape, children: Vec<NodeId>) -> NodeId {
        self.tree.add(shape, children, &self.span)
    }

    pub(super) fn children(&self, node: NodeId) -> Vec<NodeId> {
        self.tree.nodes[node].children.clone()
    }

    pub(super) fn with_children(&mut self, node: NodeId, children: Vec<NodeId>) -> NodeId {
        self.tree.nodes[node].children = children;
        node
    }
}
