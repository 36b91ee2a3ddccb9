//! Continuation-passing style, in one pass. The result has no administrative redexes, which are the
//! `lambda`s that a simple conversion makes only to call them at once.
//!
//! An expression is *serious* if evaluating it may call one of the program's procedures or jump,
//! and *simple* otherwise. Simple expressions stay as they are. The continuation of a serious one
//! is not built ahead of time: a [`Block`] is code with a hole at its end, and whatever comes next
//! is written into the hole. No variable is bound twice, so the code in the hole cannot be captured
//! by a binding around it.

mod build;
mod control;
mod library;
mod survey;

use super::Input;
use super::tree::{Home, NodeId, Shape, Tree, VariableId};
use crate::core::Origin;
use crate::error::SyntaxError;
use crate::limits::with_stack;
use crate::source::Span;
use survey::{Call, Survey};

/// Converts `tree` in place. The variables that it adds are not yet numbered.
pub fn convert(tree: &mut Tree, input: &Input) -> Result<(), SyntaxError> {
    let survey = Survey::of(tree, input)?;
    let Some(span) = tree.nodes.first().map(|node| node.span.clone()) else { return Ok(()) };
    let forms = std::mem::take(&mut tree.forms);
    let declared = vec![false; tree.variables.len()];
    let helpers = library::Helpers::default();
    let mut converter = Converter { tree, input, survey, helpers, declared, span };
    let context = Context { k: None, handler: converter.last_handler() };
    for form in forms {
        let form = converter.top_level(form, context);
        converter.tree.forms.push(form);
    }
    Ok(())
}

/// Where an expression's value goes, and what it raises.
#[derive(Clone, Copy)]
struct Context {
    /// `None` is the end of a top-level form.
    k: Option<VariableId>,
    /// `None` in a program that has no `try`.
    handler: Option<VariableId>,
}

/// Code under construction.
#[derive(Default)]
struct Block {
    root: Option<NodeId>,
    /// The node that still lacks its last child.
    hole: Option<NodeId>,
}

struct Converter<'a> {
    /// Its forms are those converted so far, with the definitions that they need.
    tree: &'a mut Tree,
    input: &'a Input<'a>,
    survey: Survey,
    helpers: library::Helpers,
    /// The globals that have been defined so far.
    declared: Vec<bool>,
    /// The place of the expression being converted, which new nodes take.
    span: Span,
}

impl Converter<'_> {
    fn top_level(&mut self, form: NodeId, context: Context) -> NodeId {
        let is_serious = self.survey.is_serious(form);
        match self.tree.nodes[form].shape {
            // A continuation that outlives the form must hold all the rest of it, stores included.
            _ if is_serious && self.survey.captures => {
                self.declare_first(form);
                return self.tail(form, context);
            }
            Shape::Define(id) => self.declared[id] = true,
            Shape::Begin if self.survey.defines(form) => {}
            _ => return self.tail(form, context),
        }
        let children = self.children(form).into_iter();
        let children =
            children.map(|child| with_stack(|| self.top_level(child, context))).collect();
        self.with_children(form, children)
    }

    /// Defines the globals of `form` ahead of it, since only `set!` can stand in a continuation.
    fn declare_first(&mut self, form: NodeId) {
        let nodes = self.tree.descendants(&[form]);
        let defined = nodes.filter(|node| matches!(node.shape, Shape::Define(_)));
        for id in defined.filter_map(|node| node.shape.mention()).collect::<Vec<_>>() {
            let is_global = self.tree.variables[id].home != Home::Local;
            if is_global && !std::mem::replace(&mut self.declared[id], true) {
                let nothing = self.boolean(false);
                let definition = self.add(Shape::Define(id), vec![nothing]);
                self.tree.forms.push(definition);
            }
        }
    }

    /// Code that hands the value of `node` to the context.
    fn tail(&mut self, node: NodeId, context: Context) -> NodeId {
        let mut block = Block::default();
        let last = with_stack(|| self.finish(node, context, &mut block));
        self.close(block, last)
    }

    /// The last expression of `block`, which hands the value of `node` to the context.
    fn finish(&mut self, mut node: NodeId, context: Context, block: &mut Block) -> NodeId {
        while let Some(body) = self.open(node, context, block) {
            node = body;
        }
        match (self.tree.nodes[node].shape.clone(), self.survey.call(node)) {
            (Shape::If, _) => self.branch(node, 3, context, block),
            (Shape::Case(data), _) => self.branch(node, data.len() + 2, context, block),
            (Shape::Or, _) if self.survey.is_serious(node) => self.or(node, context, block),
            (Shape::Try(binder), _) => self.try_form(node, binder, context, block),
            (Shape::Raise, _) => self.raise(node, context, block),
            (_, Some(Call::Capture)) => self.call_cc(node, context, block),
            (_, Some(Call::Throw)) => self.throw(node, context, block),
            (_, Some(Call::Program)) => {
                let operands = self.operands(self.children(node), context, block);
                let k = self.reify(context);
                self.call(operands, context, k)
            }
            _ => {
                let value = self.value(node, context, block);
                self.give(value, context)
            }
        }
    }

    /// If `node` is a `let`, `letrec` or `begin`, writes all but its last part, and gives that.
    fn open(&mut self, node: NodeId, context: Context, block: &mut Block) -> Option<NodeId> {
        let shape = self.tree.nodes[node].shape.clone();
        if !matches!(shape, Shape::Let(_) | Shape::Letrec(_) | Shape::Begin) {
            return None;
        }
        let mut parts = self.children(node);
        let body = parts.pop();
        match shape {
            Shape::Let(binders) => {
                let values = self.operands(parts, context, block);
                self.bind(binders, values, block);
            }
            Shape::Letrec(mut binders) => {
                let unassigned = binders.split_off(parts.len());
                let values = unassigned.iter().map(|_| self.add(Shape::Unspecified, Vec::new()));
                let values = values.collect();
                self.bind(unassigned, values, block);
                if !binders.is_empty() {
                    let procedures = self.operands(parts, context, block);
                    self.tree.nodes[node].shape = Shape::Letrec(binders);
                    self.with_children(node, procedures);
                    self.extend(block, node, node);
                }
            }
            _ => {
                for part in parts {
                    let effect = self.value(part, context, block);
                    self.perform(effect, block);
                }
            }
        }
        body
    }

    /// A simple expression for the value of `node`, which holds once `block` has run. Unless it
    /// is stable, it must be the next thing to be evaluated.
    fn value(&mut self, node: NodeId, context: Context, block: &mut Block) -> NodeId {
        self.span = self.tree.nodes[node].span.clone();
        with_stack(|| {
            let shape = self.tree.nodes[node].shape.clone();
            let children = self.children(node);
            let is_serious = self.survey.is_serious(node);
            let branches = children.iter().skip(1).any(|&child| self.survey.is_serious(child));
            match (shape, self.survey.call(node)) {
                (Shape::Lambda { .. }, _) => self.procedure(node, context),
                (Shape::Variable(_), _) => self.variable(node),
                (Shape::Let(_) | Shape::Letrec(_) | Shape::Begin, _) if is_serious => {
                    let body = self.open(node, context, block).unwrap_or(node);
                    self.value(body, context, block)
                }
                (Shape::Letrec(_), _) => self.tail(node, Context { k: None, ..context }),
                (Shape::If | Shape::Or | Shape::Case(_), _) if branches => {
                    self.join(node, context, block)
                }
                (Shape::Try(_), _) | (_, Some(Call::Capture)) => self.join(node, context, block),
                (Shape::Raise, _) | (_, Some(Call::Throw)) => {
                    let jump = self.finish(node, context, block);
                    // What follows a jump is written into a continuation that nothing keeps.
                    let (unreachable, value) = self.continuation();
                    self.extend(block, jump, unreachable);
                    value
                }
                (_, Some(Call::Program)) => {
                    let operands = self.operands(children, context, block);
                    let (k, value) = self.continuation();
                    let call = self.call(operands, context, k);
                    self.extend(block, call, k);
                    value
                }
                (_, Some(Call::Library(order))) => self.library_call(node, order, context, block),
                (shape, _) => {
                    if let Shape::Define(id) = shape {
                        self.tree.nodes[node].shape = Shape::Set(id);
                    }
                    let operands = self.operands(children, context, block);
                    self.with_children(node, operands)
                }
            }
        })
    }

    /// Simple expressions for `nodes`. Those that a later call could disturb are named before it.
    fn operands(&mut self, nodes: Vec<NodeId>, context: Context, block: &mut Block) -> Vec<NodeId> {
        let last_serious = nodes.iter().rposition(|&node| self.survey.is_serious(node));
        let operand = |(index, node)| {
            let value = self.value(node, context, block);
            let waits = last_serious.is_some_and(|last| index < last);
            if waits && !self.is_stable(value) { self.named(value, block) } else { value }
        };
        nodes.into_iter().enumerate().map(operand).collect()
    }

    /// Whether evaluating `node` later, or never, makes no difference.
    fn is_stable(&self, node: NodeId) -> bool {
        match self.tree.nodes[node].shape {
            Shape::Variable(id) => !self.survey.may_change(id),
            ref shape => {
                matches!(shape, Shape::Constant(_) | Shape::Unspecified | Shape::Lambda { .. })
            }
        }
    }

    fn procedure(&mut self, node: NodeId, outer: Context) -> NodeId {
        let Shape::Lambda { mut parameters, rest, origin } = self.tree.nodes[node].shape.clone()
        else {
            return node;
        };
        let (k, handler) = (self.fresh("k"), outer.handler.map(|_| self.fresh("h")));
        let mut block = Block::default();
        match parameters.pop_if(|_| rest) {
            Some(list) => parameters.extend(self.split_arguments(list, k, &mut block)),
            None => parameters.extend(handler.into_iter().chain([k])),
        }
        let last = self.finish(
            self.tree.nodes[node].children[0],
            Context { k: Some(k), handler },
            &mut block,
        );
        let body = self.close(block, last);
        let origin = if origin == Origin::Function { Origin::Lambda } else { origin };
        self.add(Shape::Lambda { parameters, rest, origin }, vec![body])
    }
}
