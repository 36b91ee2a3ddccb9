//! What must be known about the whole program before any of it is converted.

use crate::error::SyntaxError;
use crate::spelling::excerpt;
use crate::transform::tree::{Home, Node, NodeId, Shape, Tree, VariableId};
use crate::transform::{Input, Order};

/// What a call or a jump does.
#[derive(Clone, Copy, PartialEq)]
pub enum Call {
    /// It calls a procedure that takes a continuation.
    Program,
    /// It calls the library directly.
    Library(Order),
    Capture,
    Throw,
}

#[derive(Default)]
pub struct Survey {
    /// Whether the program has a `call/cc`.
    pub captures: bool,
    /// Whether it has a `try`.
    pub handles: bool,
    /// Whether it throws a serious expression.
    pub throws_serious: bool,
    nodes: Vec<Facts>,
    may_change: Vec<bool>,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    call: Option<Call>,
    serious: bool,
    defines: bool,
}

impl Survey {
    /// Fails at the first use of the library that calls back into the program.
    pub fn of(tree: &Tree, input: &Input) -> Result<Survey, SyntaxError> {
        check_library(tree, input)?;
        let mut survey = Survey::default();
        for (id, node) in tree.nodes.iter().enumerate() {
            let call = classify(tree, input, node);
            let any = |fact: fn(Facts) -> bool| {
                node.children.iter().any(|&child| fact(survey.nodes[child]))
            };
            let serious = match (&node.shape, call) {
                (Shape::Lambda { .. }, _) => false,
                (Shape::Try(_) | Shape::Raise, _) => true,
                (_, None | Some(Call::Library(_))) => any(|facts| facts.serious),
                (_, Some(_)) => true,
            };
            let defines = match node.shape {
                Shape::Begin => any(|facts| facts.defines),
                ref shape => matches!(shape, Shape::Define(_)),
            };
            survey.nodes.push(Facts { call, serious, defines });
            let order = tree.library_name(id).map(|name| input.library.order(name));
            survey.captures |= call == Some(Call::Capture) || order == Some(Order::CallCc);
            survey.handles |= matches!(node.shape, Shape::Try(_));
            survey.throws_serious |=
                call == Some(Call::Throw) && survey.is_serious(node.children[1]);
        }
        survey.find_changes(tree);
        Ok(survey)
    }

    fn find_changes(&mut self, tree: &Tree) {
        let changes = tree.variables.iter().map(|variable| {
            let is_unbound = matches!(variable.home, Home::Global(..)) && variable.definitions == 0;
            // Re-entering a continuation can run a definition again.
            let runs_again =
                self.captures && variable.home == Home::Local && variable.definitions > 0;
            variable.assigned
                || variable.early
                || variable.definitions > 1
                || is_unbound
                || runs_again
        });
        self.may_change = changes.collect();
        let forms = tree.forms.iter().copied();
        let reentered: Vec<NodeId> =
            forms.filter(|&form| self.captures && self.is_serious(form)).collect();
        for node in tree.descendants(&reentered) {
            if let Shape::Define(id) = node.shape {
                self.may_change[id] = true;
            }
        }
    }

    /// The nodes that the conversion adds are all simple.
    fn facts(&self, node: NodeId) -> Facts {
        self.nodes.get(node).copied().unwrap_or_default()
    }

    pub fn call(&self, node: NodeId) -> Option<Call> {
        self.facts(node).call
    }

    pub fn is_serious(&self, node: NodeId) -> bool {
        self.facts(node).serious
    }

    /// Whether it is a definition, or a `begin` with one.
    pub fn defines(&self, node: NodeId) -> bool {
        self.facts(node).defines
    }

    /// Whether reading the variable may fail, or give another value after a call.
    pub fn may_change(&self, id: VariableId) -> bool {
        self.may_change.get(id) == Some(&true)
    }
}

fn classify(tree: &Tree, input: &Input, node: &Node) -> Option<Call> {
    let operator = match node.shape {
        Shape::CallCc => return Some(Call::Capture),
        Shape::Throw => return Some(Call::Throw),
        Shape::Application => tree.library_name(node.children[0]),
        _ => return None,
    };
    Some(match (operator.map(|name| input.library.order(name)), &node.children[1..]) {
        (Some(Order::CallCc), [_]) => Call::Capture,
        (Some(Order::Throw), &[_, thunk]) if is_thunk(tree, thunk) => Call::Throw,
        (None | Some(Order::CallCc), _) => Call::Program,
        (Some(order), _) => Call::Library(order),
    })
}

fn is_thunk(tree: &Tree, node: NodeId) -> bool {
    matches!(&tree.nodes[node].shape, Shape::Lambda { parameters, .. } if parameters.is_empty())
}

fn check_library(tree: &Tree, input: &Input) -> Result<(), SyntaxError> {
    let library_name = |node: &Node| match &tree.variables[node.shape.mention()?].home {
        Home::Library(name) => Some(name),
        // Only a program that evaluates code leaves the library's values in its globals.
        Home::Global(_, Some(name)) if matches!(&**name, "eval" | "load") && tree.names_matter => {
            Some(name)
        }
        _ => None,
    };
    for node in tree.descendants(&tree.forms) {
        let is_constant = |&id: &NodeId| matches!(tree.nodes[id].shape, Shape::Constant(_));
        let culprit = match classify(tree, input, node) {
            Some(Call::Library(Order::FirstUpTo(count))) => {
                let is_safe = node.children.iter().skip(1 + count).all(is_constant);
                tree.library_name(node.children[0]).filter(|_| !is_safe)
            }
            Some(Call::Library(Order::Throw)) => tree.library_name(node.children[0]),
            _ => library_name(node).filter(|name| input.library.order(name) == Order::Higher),
        };
        if let Some(name) = culprit {
            return Err(refusal(name, node));
        }
    }
    Ok(())
}

fn refusal(name: &str, node: &Node) -> SyntaxError {
    // A derived form is blamed by its keyword, not by the procedure that it expands into.
    let text = node.span.text().trim_start_matches(['(', '[']);
    let written = text.split([' ', '\n', '(', ')']).next().filter(|word| !word.is_empty());
    let name = excerpt(written.unwrap_or(name));
    let message =
        format!("`{name}` cannot be converted to CPS: it has the library call a procedure");
    SyntaxError::new(message, &node.span).with_help(
        "only first-order library calls and call/cc are covered; define it in the program",
    )
}
