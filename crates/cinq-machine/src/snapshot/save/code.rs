//! Saving code, by whole top-level forms, and the sources that it points into.

use std::sync::Arc;

use cinq_syntax::core::Binder;
use cinq_syntax::reader::TopLevel;
use cinq_syntax::source::{Source, Span};

use super::Saver;
use crate::code::globals::{GlobalId, LIBRARY};
use crate::code::{Address, Kind, NodeId};
use crate::snapshot::format::{self, Id, Variable};

impl Saver<'_> {
    /// Numbers the whole form that `node` is in, after any form whose scope that lies within.
    pub(super) fn node(&mut self, node: NodeId) -> Id {
        if let Some(id) = self.nodes.get_index_of(&node) {
            return id as Id;
        }
        let code = &self.machine.code;
        let outer = |&root: &NodeId| code.detail(root).scope.get().map(|scope| code[scope].root);
        let roots = std::iter::successors(Some(code[node].root), outer);
        let unsaved: Vec<_> = roots.take_while(|root| !self.nodes.contains(root)).collect();
        for root in unsaved.into_iter().rev() {
            self.forms.push(format::Form {
                root: self.nodes.len() as Id,
                library: code[root].library,
                within: self.nodes.get_index_of(&code.detail(root).scope).map(|id| id as Id),
            });
            self.nodes.extend(code.nodes_of(root));
        }
        self.nodes.insert_full(node).0 as Id
    }

    pub(super) fn expression(&mut self, node: NodeId) -> format::Expression {
        let code = &self.machine.code;
        format::Expression {
            kind: self.kind(node),
            parts: code.children(node).map(|part| self.node(part)).collect(),
            span: self.span(&code.detail(node).span),
        }
    }

    fn kind(&mut self, node: NodeId) -> format::Kind {
        use format::Kind as Saved;
        let detail = self.machine.code.detail(node);
        let binders = || detail.binders.iter().map(binder).collect();
        match self.machine.code[node].kind {
            Kind::Constant(value) => Saved::Constant(self.value(value)),
            Kind::Variable(address) => Saved::Variable(self.variable(address, node)),
            Kind::Lambda(signature) => Saved::Lambda {
                name: detail.name.as_deref().map(str::to_owned),
                parameters: binders(),
                rest: signature.rest,
                origin: signature.origin.into(),
            },
            Kind::If => Saved::If,
            Kind::Or => Saved::Or,
            Kind::Case => {
                Saved::Case(detail.clauses.iter().map(|data| self.values(data)).collect())
            }
            Kind::Let => Saved::Let(binders()),
            Kind::Letrec => Saved::Letrec(binders()),
            Kind::Set(address) => Saved::Set(self.variable(address, node)),
            Kind::Define(address) => Saved::Define(self.variable(address, node)),
            Kind::Begin => Saved::Begin,
            Kind::Op(op) => Saved::Op(op.into()),
            Kind::Application => Saved::Application,
            Kind::CallCc => Saved::CallCc,
            Kind::Throw => Saved::Throw,
            Kind::Try => Saved::Try(binder(&detail.binders[0])),
            Kind::Raise => Saved::Raise,
            Kind::Invalid => {
                let (message, help) = detail.error.as_deref().cloned().unwrap_or_default();
                Saved::Invalid { message, help }
            }
        }
    }

    fn variable(&self, address: Address, node: NodeId) -> Variable {
        match address {
            Address::Global(id) => self.global(id),
            Address::Local { depth, index } => {
                let name = self.machine.variable_name(address, node).to_string();
                Variable::Local { name, depth, index }
            }
        }
    }

    pub(super) fn global(&self, id: GlobalId) -> Variable {
        let slot = &self.machine.globals[id];
        let (name, namespace) = (slot.global.name.to_string(), slot.global.namespace);
        if namespace == LIBRARY {
            return Variable::Library(name);
        }
        // Once it is defined, its default tells only which code happened to mention it first.
        let default = slot.global.default.as_deref().filter(|_| !slot.defined).map(str::to_owned);
        Variable::Global(format::Global { name, namespace: namespace.0, default })
    }

    pub(super) fn written(&mut self, form: &TopLevel) -> format::Written {
        format::Written { span: self.span(&form.syntax.span), fold_case: form.fold_case }
    }

    fn span(&mut self, span: &Span) -> format::Span {
        // What was read from a port has offsets but no text.
        let has_text = span.source.text.get(span.start as usize..span.end as usize).is_some();
        let (start, end) = if has_text { (span.start, span.end) } else { (0, 0) };
        format::Span(self.source(&span.source), start, end)
    }

    fn source(&mut self, source: &Arc<Source>) -> Id {
        let number = || self.sources.insert_full(source.clone()).0 as Id;
        *self.source_addresses.entry(Arc::as_ptr(source)).or_insert_with(number)
    }
}

fn binder(binder: &Binder) -> format::Binder {
    let name = binder.name.to_string();
    if binder.hidden {
        format::Binder::Hidden { hidden: name }
    } else {
        format::Binder::Named(name)
    }
}
