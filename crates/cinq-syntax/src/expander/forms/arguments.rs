//! Racket's optional and keyword arguments.
//!
//! A procedure that has them takes a hidden rest parameter, and its body starts with
//! `(let ((given (%optional-arguments 'description rest))) …)`. The description is
//! `(name required rest? slot …)`, where a slot is `(keyword . required?)`, or `#f` for an optional
//! argument. The machine reads it there to learn what the procedure accepts.

use super::define::integer;
use super::lambda::{binder, closure};
use crate::core::{ExprId, Origin};
use crate::datum::{Datum, Syntax};
use crate::dialect::Prelude;
use crate::error::SyntaxError;
use crate::expander::context::{Context, compose};
use crate::expander::{ExpandError, Expanded};
use crate::source::Span;
use crate::spelling::excerpt;

/// Whether `syntax` is written `#:name`.
pub fn is_keyword(syntax: &Syntax) -> bool {
    syntax.name().is_some_and(|name| name.starts_with("#:"))
}

fn complaint(keyword: &Syntax, what: &str) -> ExpandError {
    SyntaxError::new(format!("the keyword `{}` {what}", excerpt(keyword)), &keyword.span).into()
}

/// Operands or parameters, each with the keyword that stands before it.
fn with_keywords(items: &[Syntax]) -> Expanded<Vec<(Option<&Syntax>, &Syntax)>> {
    let (mut items, mut paired) = (items.iter(), Vec::new());
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(item) = items.next() {
        if !is_keyword(item) {
            paired.push((None, item));
        } else if !seen.insert(item.name()) {
            return Err(complaint(item, "is given twice"));
        } else {
            let next = items.next().filter(|next| !is_keyword(next));
            paired.push((
                Some(item),
                next.ok_or_else(|| complaint(item, "needs an argument after it"))?,
            ));
        }
    }
    Ok(paired)
}

impl Context<'_> {
    /// Whether `#:name` marks an argument here. It does in all preludes.
    pub fn has_keyword_arguments(&self) -> bool {
        self.dialect().keyword_arguments || Prelude::of_namespace(self.namespace).is_some()
    }
}

/// `(f a #:k b)` becomes `(%call/keywords '(#f #:k) f a b)`.
pub fn call(
    cx: &mut Context,
    operator: &Syntax,
    operands: &[Syntax],
    span: &Span,
) -> Expanded<ExprId> {
    let operands = with_keywords(operands)?;
    let none = Syntax::new(Datum::Boolean(false), span);
    let keywords = operands.iter().map(|operand| operand.0.unwrap_or(&none).clone()).collect();
    let mut parts =
        vec![cx.constant(&Syntax::list(keywords, span), span)?, cx.expression(operator)?];
    for (_, operand) in operands {
        parts.push(cx.expression(operand)?);
    }
    Ok(cx.call("%call/keywords", parts, span))
}

/// A `lambda` some of whose parameters have keywords or defaults.
pub fn procedure(
    cx: &mut Context,
    formals: &Syntax,
    body: &[Syntax],
    origin: Origin,
    span: &Span,
) -> Expanded<ExprId> {
    let (parameters, rest) = formals.items_and_tail();
    let (more, given) = (cx.fresh("optional", span), cx.fresh("given", span));
    let boolean = |truth| Syntax::new(Datum::Boolean(truth), span);
    let slot = |index| compose("vector-ref", [given.clone(), integer(index, span)], span);
    let (mut required, mut names, mut bindings) = (Vec::new(), Vec::new(), Vec::new());
    // For each slot of `given` but the rest's: its keyword and whether it must be given, or `#f`.
    let mut slots = Vec::new();
    let mut has_optional = false;
    for (keyword, parameter) in with_keywords(parameters)? {
        let (name, default) = match parameter.as_list() {
            Some([name, default]) => (name, Some(default)),
            _ => (parameter, None),
        };
        binder(name)?;
        names.push(name);
        if keyword.is_none() && default.is_none() {
            if has_optional {
                let message = "a required parameter cannot follow an optional one";
                return Err(SyntaxError::new(message, &parameter.span).into());
            }
            required.push(name.clone());
            continue;
        }
        has_optional |= keyword.is_none();
        let mut value = slot(slots.len());
        if let Some(default) = default {
            // A slot that got no argument holds the vector itself.
            let is_missing = compose("eq?", [value.clone(), given.clone()], span);
            value = compose("if", [is_missing, default.clone(), value], span);
        }
        bindings.push(Syntax::list(vec![name.clone(), value], &parameter.span));
        slots.push(keyword.map_or(boolean(false), |keyword| {
            // A prelude marks with `#:%all` a parameter that takes whatever keywords there are.
            let is_required = default.is_none() && !keyword.is_named("#:%all");
            Syntax::dotted(vec![keyword.clone()], boolean(is_required), span)
        }));
    }
    bindings.extend(rest.map(|rest| Syntax::list(vec![rest.clone(), slot(slots.len())], span)));
    // Opened only to refuse a name that is bound twice.
    cx.open_frame(names.into_iter().chain(rest))?;
    cx.scopes.close();

    let name =
        cx.name_for(span).map_or(boolean(false), |name| Syntax::new(Datum::Symbol(name), span));
    let head = [name, integer(required.len(), span), boolean(rest.is_some())];
    let description = compose("quote", [Syntax::list([&head[..], &slots].concat(), span)], span);
    let sorted = compose("%optional-arguments", [description, more.clone()], span);
    let inner = compose("let*", [&[Syntax::list(bindings, span)], body].concat(), span);
    let outer = Syntax::list(vec![Syntax::list(vec![given, sorted], span)], span);
    closure(cx, &required, Some(&more), &[compose("let", [outer, inner], span)], origin, span)
}
