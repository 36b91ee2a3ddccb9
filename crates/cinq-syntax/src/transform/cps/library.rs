//! Where converted code meets Scheme's library, which takes no continuations.

use std::sync::Arc;

use cinq_number::Number;
use rustc_hash::FxHashMap;

use super::{Block, Context, Converter};
use crate::core::Origin;
use crate::datum::{Datum, Name, Syntax};
use crate::dialect::bare_name;
use crate::transform::Order;
use crate::transform::tree::{NodeId, Shape, VariableId};

/// The globals that the conversion has added, each when it was first needed.
#[derive(Default)]
pub struct Helpers {
    pub uncaught: Option<VariableId>,
    pub throwing: Option<VariableId>,
    lift: Option<VariableId>,
    escape: Option<VariableId>,
    /// One for each library procedure that is used as a value, so that `eq?` still holds.
    lifted: FxHashMap<Name, VariableId>,
}

impl Converter<'_> {
    pub(super) fn library_call(
        &mut self,
        node: NodeId,
        order: Order,
        context: Context,
        block: &mut Block,
    ) -> NodeId {
        let mut parts = self.children(node);
        let operands = parts.split_off(1);
        parts.extend(self.operands(operands, context, block));
        self.with_children(node, parts);
        if order == Order::Maker { self.lift(node) } else { node }
    }

    /// A variable as a value. A library procedure must now take a continuation like any other.
    pub(super) fn variable(&mut self, node: NodeId) -> NodeId {
        let Some(name) = self.tree.library_name(node).cloned() else { return node };
        if let Some(&lifted) = self.helpers.lifted.get(&name) {
            return self.reference(lifted);
        }
        let value = match self.input.library.order(&name) {
            Order::Constant => return node,
            Order::CallCc => {
                let (receiver, k) = (self.fresh("f"), self.fresh("k"));
                let operands =
                    vec![self.escape(Context { k: Some(k), handler: None }), self.reference(k)];
                let body = self.apply(receiver, operands);
                self.lambda(vec![receiver, k], Some(body))
            }
            _ => self.lift(node),
        };
        let lifted = self.define(&format!("{}/k", bare_name(&name)), value);
        self.helpers.lifted.insert(name, lifted);
        self.reference(lifted)
    }

    /// `(lift f)`, where `lift` is `(lambda (f) (lambda all ((last all) (apply f …))))`.
    fn lift(&mut self, procedure: NodeId) -> NodeId {
        let lift = self.helpers.lift.unwrap_or_else(|| {
            self.define_adapter("lift", "f", |this, f, all| {
                let list = this.reference(all);
                (this.built_in("last", vec![list]), this.reference(f))
            })
        });
        self.helpers.lift = Some(lift);
        self.apply(lift, vec![procedure])
    }

    /// `(escape k)`, where `escape` is `(lambda (k) (lambda all (k (apply values …))))`.
    pub(super) fn escape_with_any_values(&mut self, k: NodeId) -> NodeId {
        let escape = self.helpers.escape.unwrap_or_else(|| {
            self.define_adapter("escape", "k", |this, k, _| {
                let values = this.tree.library_variable("values");
                (this.reference(k), this.reference(values))
            })
        });
        self.helpers.escape = Some(escape);
        self.apply(escape, vec![k])
    }

    /// Defines a maker of procedures that apply something to all their arguments but the last,
    /// and hand on the result. `parts` gives its receiver and what is applied.
    fn define_adapter(
        &mut self,
        name: &str,
        parameter: &str,
        parts: impl FnOnce(&mut Self, VariableId, VariableId) -> (NodeId, NodeId),
    ) -> VariableId {
        let (parameter, all) = (self.fresh(parameter), self.fresh("all"));
        let (receiver, applied) = parts(self, parameter, all);
        let list = self.reference(all);
        let operands = vec![applied, self.all_but_last(list)];
        let result = self.built_in("apply", operands);
        let body = self.add(Shape::Application, vec![receiver, result]);
        let shape = Shape::Lambda { parameters: vec![all], rest: true, origin: Origin::Lambda };
        let adapter = self.add(shape, vec![body]);
        let maker = self.lambda(vec![parameter], Some(adapter));
        self.define(name, maker)
    }

    /// Binds a rest parameter and the continuation that comes after its arguments. Gives the two
    /// parameters that take them in: one is required, as the continuation is.
    pub(super) fn split_arguments(
        &mut self,
        rest: VariableId,
        k: VariableId,
        block: &mut Block,
    ) -> [VariableId; 2] {
        let parameters = [self.fresh("next"), self.fresh("more")];
        let mut all = || {
            let parts = parameters.map(|id| self.reference(id)).to_vec();
            self.built_in("cons", parts)
        };
        let (arguments, again) = (all(), all());
        let values = vec![self.all_but_last(arguments), self.built_in("last", vec![again])];
        self.bind(vec![rest, k], values, block);
        parameters
    }

    fn all_but_last(&mut self, list: NodeId) -> NodeId {
        let one = Syntax::new(Datum::Number(Arc::new(Number::Int(1))), &self.span);
        let one = self.add(Shape::Constant(one), Vec::new());
        self.built_in("drop-right", vec![list, one])
    }

    fn built_in(&mut self, name: &str, operands: Vec<NodeId>) -> NodeId {
        let operator = self.tree.library_variable(name);
        self.apply(operator, operands)
    }
}
