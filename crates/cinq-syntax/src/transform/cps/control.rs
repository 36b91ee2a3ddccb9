//! Choices and jumps: the forms that use their continuation twice, or not at all.

use super::{Block, Context, Converter};
use crate::core::Namespace;
use crate::datum::{Datum, Syntax};
use crate::transform::tree::{Home, NodeId, Shape, VariableId};

/// What a raise that nothing catches calls. It is unbound, so the run fails and says this name.
const UNCAUGHT: &str = "uncaught-exception";

impl Converter<'_> {
    /// Names the rest of the block, so that `node` can use it more than once.
    pub(super) fn join(&mut self, node: NodeId, context: Context, block: &mut Block) -> NodeId {
        let (k, (rest, value)) = (self.fresh("k"), self.continuation());
        let body = self.tail(node, Context { k: Some(k), ..context });
        let binding = self.add(Shape::Let(vec![k]), vec![rest, body]);
        self.extend(block, binding, rest);
        value
    }

    /// An `if` or `case`, which has `full` children unless it lacks its last branch.
    pub(super) fn branch(
        &mut self,
        node: NodeId,
        full: usize,
        context: Context,
        block: &mut Block,
    ) -> NodeId {
        let parts = self.children(node);
        let mut children = vec![self.value(parts[0], context, block)];
        children.extend(parts[1..].iter().map(|&branch| self.tail(branch, context)));
        if children.len() < full && context.k.is_some() {
            let nothing = self.add(Shape::Unspecified, Vec::new());
            children.push(self.give(nothing, context));
        }
        self.with_children(node, children)
    }

    pub(super) fn or(&mut self, node: NodeId, context: Context, block: &mut Block) -> NodeId {
        let parts = self.children(node);
        for &part in &parts[..parts.len() - 1] {
            let (value, v) = (self.value(part, context, block), self.fresh("v"));
            self.bind(vec![v], vec![value], block);
            let (test, result) = (self.reference(v), self.reference(v));
            let children = vec![test, self.give(result, context)];
            let choice = self.add(Shape::If, children);
            self.extend(block, choice, choice);
        }
        self.tail(parts[parts.len() - 1], context)
    }

    /// The handler of the top-level forms, if the program needs handlers at all.
    pub(super) fn last_handler(&mut self) -> Option<VariableId> {
        self.survey.handles.then(|| {
            let (handler, value) = self.continuation();
            let failure = self.uncaught(value);
            self.with_children(handler, vec![failure]);
            self.define("h", handler)
        })
    }

    fn uncaught(&mut self, value: NodeId) -> NodeId {
        let known = self.helpers.uncaught.get_or_insert_with(|| {
            let mut variables = self.tree.variables.iter();
            let own = variables.position(|variable| &*variable.name == UNCAUGHT);
            own.unwrap_or_else(|| {
                self.tree.variable(UNCAUGHT, Home::Global(Namespace::PROGRAM, None))
            })
        });
        let operator = *known;
        self.apply(operator, vec![value])
    }

    pub(super) fn try_form(
        &mut self,
        node: NodeId,
        binder: VariableId,
        context: Context,
        block: &mut Block,
    ) -> NodeId {
        let (parts, h) = (self.children(node), self.fresh("h"));
        let handler = self.tail(parts[1], context);
        let handler = self.lambda(vec![binder], Some(handler));
        self.bind(vec![h], vec![handler], block);
        self.tail(parts[0], Context { handler: Some(h), ..context })
    }

    pub(super) fn raise(&mut self, node: NodeId, context: Context, block: &mut Block) -> NodeId {
        let value = self.value(self.tree.nodes[node].children[0], context, block);
        match context.handler {
            Some(handler) => self.apply(handler, vec![value]),
            None => self.uncaught(value),
        }
    }

    pub(super) fn call_cc(&mut self, node: NodeId, context: Context, block: &mut Block) -> NodeId {
        let parts = self.children(node);
        let receiver = parts[parts.len() - 1];
        if let Shape::Lambda { parameters, rest: false, .. } =
            self.tree.nodes[receiver].shape.clone()
            && parameters.len() == 1
        {
            let escape = self.escape(context);
            self.bind(parameters, vec![escape], block);
            return self.tail(self.tree.nodes[receiver].children[0], context);
        }
        let parts = vec![self.value(receiver, context, block), self.escape(context)];
        let k = self.reify(context);
        self.call(parts, context, k)
    }

    /// The context as a procedure, which ignores the context of its own call.
    pub(super) fn escape(&mut self, context: Context) -> NodeId {
        if self.input.dialect().is_some() {
            let k = self.reify(context);
            return self.escape_with_any_values(k);
        }
        let mut parameters = vec![self.fresh("v")];
        parameters.extend(context.handler.map(|_| self.fresh("h")));
        parameters.push(self.fresh("k"));
        let value = self.reference(parameters[0]);
        let mut body = self.give(value, context);
        if let Some(throwing) = self.throwing() {
            let (thunk, k) = (self.reference(parameters[0]), self.reify(context));
            let thrown = vec![self.set_flag(throwing, false), self.call(vec![thunk], context, k)];
            let children = vec![self.reference(throwing), self.add(Shape::Begin, thrown), body];
            body = self.add(Shape::If, children);
        }
        self.lambda(parameters, Some(body))
    }

    /// `throw` jumps first, so what its operand raises goes to the handler of the destination.
    /// Where that can matter, the operand travels as a procedure and this global says so.
    fn throwing(&mut self) -> Option<VariableId> {
        if self.survey.handles && self.survey.throws_serious && self.helpers.throwing.is_none() {
            let no = self.boolean(false);
            self.helpers.throwing = Some(self.define("throwing", no));
        }
        self.helpers.throwing
    }

    pub(super) fn throw(&mut self, node: NodeId, context: Context, block: &mut Block) -> NodeId {
        let mut parts = self.children(node);
        if let [_, target, thunk] = parts[..] {
            parts = vec![target, self.tree.nodes[thunk].children[0]];
        }
        let flag = self.throwing().filter(|_| self.survey.is_serious(parts[1]));
        if flag.is_some() {
            parts[1] = self.lambda(Vec::new(), Some(parts[1]));
        }
        let mut parts = self.operands(parts, context, block);
        if let Some(throwing) = flag {
            if !self.is_stable(parts[0]) {
                parts[0] = self.named(parts[0], block);
            }
            let announcement = self.set_flag(throwing, true);
            self.perform(announcement, block);
        }
        // A continuation ignores these, and any other procedure fails when it returns to them.
        parts.extend(context.handler.map(|_| self.boolean(false)));
        parts.push(self.boolean(false));
        self.add(Shape::Application, parts)
    }

    fn set_flag(&mut self, flag: VariableId, value: bool) -> NodeId {
        let value = self.boolean(value);
        self.add(Shape::Set(flag), vec![value])
    }

    pub(super) fn boolean(&mut self, value: bool) -> NodeId {
        self.add(Shape::Constant(Syntax::new(Datum::Boolean(value), &self.span)), Vec::new())
    }
}
