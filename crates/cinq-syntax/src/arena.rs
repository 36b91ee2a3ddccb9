//! Builds a [`Form`], children before their parents.

use crate::core::{Expr, ExprId, Form, Kind};
use crate::datum::{Name, Syntax};
use crate::source::Span;

#[derive(Default)]
pub(crate) struct Arena {
    pub exprs: Vec<Expr>,
    /// The number of expressions, and of the data that they quote.
    pub size: usize,
}

impl Arena {
    pub fn add(&mut self, kind: Kind, children: Vec<ExprId>, span: &Span) -> ExprId {
        let size = |datum: &Syntax| datum.summary().size as usize;
        self.size = self.size.saturating_add(match &kind {
            Kind::Constant(datum) => size(datum),
            Kind::Case(clauses) => 1 + clauses.iter().flatten().map(size).sum::<usize>(),
            _ => 1,
        });
        self.exprs.push(Expr { kind, children, span: span.clone() });
        self.exprs.len() - 1
    }

    /// If `value` is a procedure without a name, names it after the variable that it is bound to.
    pub fn name_procedure(&mut self, value: ExprId, name: &Name) {
        if let Kind::Lambda(lambda) = &mut self.exprs[value].kind {
            lambda.name.get_or_insert_with(|| name.clone());
        }
    }

    pub fn finish(self, root: ExprId) -> Form {
        Form { exprs: self.exprs, root }
    }
}
