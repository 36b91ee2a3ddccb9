//! Expressions: constants, variables, calls, and the dispatch on keywords and macros.

use super::context::Context;
use super::forms::arguments;
use super::keywords::{Action, Keyword};
use super::scope::Denotation;
use super::{ExpandError, Expanded, rules, unsupported};
use crate::core::{ExprId, Global, Kind, Namespace, Variable};
use crate::datum::{Datum, Name, Syntax};
use crate::dialect;
use crate::error::SyntaxError;
use crate::spelling::excerpt;

impl Context<'_> {
    /// Rewrites `form` until it is no macro use, and says which keyword it then starts with.
    pub fn expand_head(&mut self, form: &Syntax) -> Expanded<(Syntax, Option<&'static Keyword>)> {
        let mut form = form.clone();
        loop {
            let head = form.items_and_tail().0.first().and_then(|head| self.resolve(head));
            form = match (head, &form.datum) {
                (Some(Denotation::Macro(rules)), _) => {
                    rules.expand(self, &form)?.ok_or_else(|| rules.mismatch(&form))?
                }
                (Some(Denotation::Keyword(keyword)), _) => match keyword.action {
                    Action::Rewrite(rewrite) => rewrite(self, &keyword.used_in(&form)?)?,
                    Action::Prelude => rules::expand_prelude(self, keyword, &form)?,
                    _ => return Ok((form, Some(keyword))),
                },
                (_, Datum::Labelled(_, items)) if !items.is_empty() => items[0].clone(),
                _ => return Ok((form, None)),
            };
        }
    }

    pub fn expression(&mut self, form: &Syntax) -> Expanded<ExprId> {
        self.check_size(self.arena.exprs.len(), &form.span)?;
        if form.parts().is_none() {
            return self.atom(form);
        }
        self.nested(&form.span, |cx| {
            let (form, keyword) = cx.expand_head(form)?;
            cx.expanded_expression(&form, keyword)
        })
    }

    /// Goes on from what [`Context::expand_head`] gave.
    pub fn expanded_expression(
        &mut self,
        form: &Syntax,
        keyword: Option<&'static Keyword>,
    ) -> Expanded<ExprId> {
        match (keyword, &form.datum) {
            (Some(keyword), _) => match keyword.action {
                Action::Expression(expand) => expand(self, &keyword.used_in(form)?),
                Action::Begin => self.explicit_begin(keyword.used_in(form)?.operands, &form.span),
                // Programs that use `amb` call a procedure of this name, defined later or elsewhere.
                Action::Declaration(_) if keyword.name == "require" => {
                    self.expanded_expression(form, None)
                }
                _ => Err(keyword.misplaced(form)),
            },
            (None, Datum::List(items)) if !items.is_empty() => self.application(form, items),
            (None, Datum::Dotted(_)) => {
                Err(SyntaxError::new("a call cannot have a dot", &form.span)
                    .with_help("quote it if it is data, or use `apply` to pass a list of arguments")
                    .into())
            }
            (None, _) => self.atom(form),
        }
    }

    pub fn expressions(&mut self, forms: &[Syntax]) -> Expanded<Vec<ExprId>> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    fn atom(&mut self, form: &Syntax) -> Expanded<ExprId> {
        let span = &form.span;
        match form.name().map(|name| &**name) {
            Some("#!eof") => Ok(self.call("eof-object", Vec::new(), span)),
            Some("#!unspecific") => Ok(self.leaf(Kind::Unspecified, span)),
            Some(name) if name.starts_with("#:") || name == "#!default" => {
                self.constant(form, span)
            }
            _ => match self.variable(form) {
                Some(variable) => Ok(self.leaf(Kind::Variable(variable), span)),
                None if matches!(form.datum, Datum::LabelRef(_)) => {
                    Err(SyntaxError::new("only quoted data may refer to a label", span).into())
                }
                None => self.constant(form, span),
            },
        }
    }

    /// The variable that `syntax` names, if it is an identifier. A keyword names a global that is
    /// unbound, which is an error only when evaluated.
    pub fn variable(&self, syntax: &Syntax) -> Option<Variable> {
        Some(match self.resolve(syntax)? {
            Denotation::Local(place) => self.scopes.address(place),
            Denotation::Global(global) => Variable::Global(global),
            Denotation::Library(name) => Variable::Library(name),
            Denotation::Keyword(keyword)
                if let Some(name) = dialect::procedure_for(keyword.name) =>
            {
                Variable::Library(name)
            }
            Denotation::Keyword(_) | Denotation::Macro(_) => {
                let (namespace, name) = (self.home_of(syntax), syntax.name()?.clone());
                match self.expander.has_namespace(namespace) {
                    true => Variable::Global(Global { namespace, name, default: None }),
                    false => Variable::Library(name),
                }
            }
        })
    }

    /// The namespace in which `identifier` is looked up, and so where it is defined at top level.
    pub fn home_of(&self, identifier: &Syntax) -> Namespace {
        match &identifier.datum {
            Datum::Alias(alias) if self.expander.has_namespace(alias.namespace) => alias.namespace,
            _ => self.namespace,
        }
    }

    fn application(&mut self, form: &Syntax, items: &[Syntax]) -> Expanded<ExprId> {
        let foreign = match items[0].name().and_then(|name| unsupported(name)) {
            Some(why) if matches!(self.resolve(&items[0]), Some(Denotation::Global(_))) => {
                Some(why)
            }
            _ => None,
        };
        // The parts of another Scheme's special form need not be expressions: blame the form.
        let has_keywords = items[1..].iter().any(arguments::is_keyword);
        let call = if has_keywords && self.has_keyword_arguments() {
            arguments::call(self, &items[0], &items[1..], &form.span)
        } else {
            let children = self.expressions(items);
            children.map(|children| self.arena.add(Kind::Application, children, &form.span))
        };
        call.map_err(|error| match (error, foreign) {
            (ExpandError::Syntax(_), Some(why)) => {
                let message = format!("`{}` is not available", excerpt(&items[0]));
                SyntaxError::new(message, &items[0].span).with_help(why).into()
            }
            (error, _) => error,
        })
    }

    /// Expands the value of a variable. A procedure takes the variable's name.
    pub fn named_expression(&mut self, form: &Syntax, name: &Name) -> Expanded<ExprId> {
        self.naming = Some((name.clone(), form.span.clone()));
        let value = self.expression(form)?;
        let exprs = &self.arena.exprs;
        let clauses = match exprs[value].children.split_first() {
            Some((operator, clauses)) => match &exprs[*operator].kind {
                Kind::Variable(Variable::Library(called)) if &**called == "%case-lambda" => clauses,
                _ => &[],
            },
            None => &[],
        };
        for procedure in [clauses, &[value]].concat() {
            self.arena.name_procedure(procedure, name);
        }
        Ok(value)
    }
}
