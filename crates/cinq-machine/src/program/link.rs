//! Turning a core form into nodes: constants go to the heap and globals get their slots.
//!
//! Snapshots are loaded through here too, so every shape that a rule relies on is checked.

use cinq_syntax::core::{self, Binder, Expr, Form, Variable};
use cinq_syntax::error::SyntaxError;

use crate::code::{Address, Code, Detail, Kind, Node, NodeId, Origin, Signature, capture};
use crate::value::Value;
use crate::{Machine, library};

/// The nodes made from a form.
pub struct Linked {
    /// The whole form.
    pub root: NodeId,
    /// By expression of the form; [`NodeId::NONE`] for one that the root does not reach.
    pub nodes: Vec<NodeId>,
}

impl Machine {
    /// Adds `form` to the machine's code. `opaque` holds the values that its constants stand for.
    ///
    /// # Errors
    /// If the form is not a tree of well-formed expressions. No parser makes such a form.
    pub fn link(
        &mut self,
        form: &Form,
        origin: Origin,
        opaque: &[Value],
    ) -> Result<Linked, String> {
        let linked = self.link_nodes(form, origin, opaque);
        self.resolve_defaults();
        linked
    }

    /// Like [`Machine::link`], but leaves the new globals' library values for the caller to fetch.
    pub(crate) fn link_nodes(
        &mut self,
        form: &Form,
        origin: Origin,
        opaque: &[Value],
    ) -> Result<Linked, String> {
        let mut nodes = vec![NodeId::NONE; form.exprs.len()];
        let mut root = NodeId::NONE;
        let outer = if let Origin::Within(scope) = origin { scope } else { NodeId::NONE };
        // Expression, parent expression, position in it, and scope.
        let mut work = vec![(form.root, None, 0, outer)];
        while let Some((id, parent, position, scope)) = work.pop() {
            let expr = form.exprs.get(id).filter(|_| nodes[id] == NodeId::NONE);
            let expr = expr.ok_or("an expression is missing or used twice")?;
            check_shape(expr, form)?;
            let mut detail = describe(expr, scope);
            let framed = origin == Origin::Library && parent.is_none();
            let kind = self.link_kind(expr, &mut detail, framed, opaque)?;
            if origin != Origin::Library && self.variants.dynamic_scope {
                self.code.bound_names.extend(detail.binders.iter().map(|b| b.name.clone()));
            }
            let node = Node {
                parent: parent.map_or(NodeId::NONE, |parent: usize| nodes[parent]),
                root,
                position: position as u32,
                library: origin == Origin::Library,
                ..Node::alone(kind)
            };
            nodes[id] = self.code.insert(node, detail);
            root = nodes[form.root];
            match parent {
                Some(parent) if position == 0 => {
                    self.code.node_mut(nodes[parent]).first = nodes[id]
                }
                Some(parent) => {
                    let previous = nodes[form.exprs[parent].children[position - 1]];
                    self.code.node_mut(previous).next = nodes[id];
                }
                None => {}
            }
            for (position, &child) in expr.children.iter().enumerate().rev() {
                let inner = if binds_for(expr, position) { nodes[id] } else { scope };
                work.push((child, Some(id), position, inner));
            }
        }
        for &node in nodes.iter().filter(|&&node| node != NodeId::NONE) {
            let order = self.variants.order_of(&self.code[node]);
            self.code.set_order(node, order);
        }
        self.heap.charge(nodes.len() * Code::NODE_BYTES + self.code.detail(root).span.text().len());
        Ok(Linked { root, nodes })
    }

    /// A top-level form that fails with `error` when it is evaluated.
    pub fn link_error(&mut self, error: SyntaxError) -> NodeId {
        let SyntaxError { message, span, help } = error;
        let error = Some(Box::new((message, help)));
        self.code
            .insert(Node::alone(Kind::Invalid), Detail { error, ..Detail::new(span, NodeId::NONE) })
    }

    fn link_kind(
        &mut self,
        expr: &Expr,
        detail: &mut Detail,
        top_of_library: bool,
        opaque: &[Value],
    ) -> Result<Kind, String> {
        let scope = detail.scope;
        Ok(match &expr.kind {
            core::Kind::Constant(syntax) => Kind::Constant(self.heap.quote(syntax, opaque)),
            core::Kind::Unspecified => Kind::Constant(Value::Unspecified),
            core::Kind::Variable(variable) => Kind::Variable(self.address(variable, scope, false)?),
            core::Kind::Set(variable) => {
                let address = self.address(variable, scope, true)?;
                if let Address::Global(id) = address {
                    self.globals.stop_assuming(id);
                }
                Kind::Set(address)
            }
            core::Kind::Define(variable) => Kind::Define(self.address(variable, scope, true)?),
            core::Kind::Lambda(lambda) => Kind::Lambda(Signature {
                required: (lambda.parameters.len() - usize::from(lambda.rest)) as u32,
                rest: lambda.rest,
                origin: lambda.origin,
                framed: top_of_library
                    && !lambda.name.as_deref().is_some_and(library::ends_in_tail_call),
            }),
            core::Kind::Case(clauses) => {
                for data in clauses {
                    detail
                        .clauses
                        .push(data.iter().map(|datum| self.heap.quote(datum, opaque)).collect());
                }
                Kind::Case
            }
            core::Kind::If => Kind::If,
            core::Kind::Or => Kind::Or,
            core::Kind::Let(_) => Kind::Let,
            core::Kind::Letrec(_) => Kind::Letrec,
            core::Kind::Begin => Kind::Begin,
            core::Kind::Op(op) => Kind::Op(*op),
            core::Kind::Application => Kind::Application,
            core::Kind::CallCc => Kind::CallCc,
            core::Kind::Throw => Kind::Throw,
            core::Kind::Try(_) => Kind::Try,
            core::Kind::Raise => Kind::Raise,
        })
    }

    fn address(
        &mut self,
        variable: &Variable,
        scope: NodeId,
        stored: bool,
    ) -> Result<Address, String> {
        Ok(match *variable {
            Variable::Global(ref global) => Address::Global(self.globals.slot(global)),
            Variable::Library(_) if stored => return Err("a library name is assigned".into()),
            Variable::Library(ref name) => Address::Global(self.globals.library_slot(name)),
            Variable::Local { depth, index } => {
                let mut form = scope;
                for outer in (0..depth).rev() {
                    let Some(detail) = self.code.detail_mut(form) else { break };
                    capture(&mut detail.captures, outer, index);
                    form = detail.scope;
                }
                let detail = self.code.detail_mut(form);
                let assigned = detail.and_then(|detail| detail.assigned.get_mut(index as usize));
                *assigned.ok_or("a variable's address is outside its scope")? |= stored;
                Address::Local { depth, index }
            }
        })
    }
}

fn describe(expr: &Expr, scope: NodeId) -> Detail {
    let (binders, name): (&[Binder], _) = match &expr.kind {
        core::Kind::Lambda(lambda) => (&lambda.parameters, lambda.name.clone()),
        core::Kind::Let(binders) | core::Kind::Letrec(binders) => (binders, None),
        core::Kind::Try(binder) => (std::slice::from_ref(binder), None),
        _ => (&[], None),
    };
    let assigned = vec![false; binders.len()];
    Detail { name, binders: binders.to_vec(), assigned, ..Detail::new(expr.span.clone(), scope) }
}

/// Whether the child at `position` is evaluated in the frame that `expr` makes.
fn binds_for(expr: &Expr, position: usize) -> bool {
    match expr.kind {
        core::Kind::Lambda(_) | core::Kind::Letrec(_) => true,
        core::Kind::Let(_) | core::Kind::Try(_) => position + 1 == expr.children.len(),
        _ => false,
    }
}

fn check_shape(expr: &Expr, form: &Form) -> Result<(), String> {
    use core::Kind::*;
    let count = expr.children.len();
    let is_lambda =
        |&child: &usize| form.exprs.get(child).is_some_and(|e| matches!(e.kind, Lambda(_)));
    let fits = match &expr.kind {
        Constant(_) | Unspecified | Variable(_) => count == 0,
        Lambda(lambda) => count == 1 && lambda.parameters.len() >= usize::from(lambda.rest),
        Set(_) | Define(_) | CallCc | Raise => count == 1,
        Throw | Try(_) => count == 2,
        If => count == 2 || count == 3,
        Or => count >= 2,
        Begin | Application => count >= 1,
        Case(clauses) => count == clauses.len() + 1 || count == clauses.len() + 2,
        Let(binders) => count == binders.len() + 1,
        Letrec(binders) => {
            (1..=binders.len() + 1).contains(&count)
                && expr.children[..count - 1].iter().all(is_lambda)
        }
        Op(op) => count == op.arity(),
    };
    if fits { Ok(()) } else { Err("an expression has the wrong parts for its kind".into()) }
}
