//! Procedures and their parameters.

use super::arguments;
use super::define::rebuild;
use crate::core::{Binder, ExprId, Kind, Lambda, Origin};
use crate::datum::{Datum, Syntax};
use crate::error::SyntaxError;
use crate::expander::Expanded;
use crate::expander::context::{Context, built_in, compose};
use crate::expander::keywords::Use;
use crate::expander::scope::{Denotation, Key};
use crate::source::Span;
use crate::spelling::excerpt;

pub fn binder(identifier: &Syntax) -> Expanded<Binder> {
    let refuse = |message: String| Err(SyntaxError::new(message, &identifier.span).into());
    match identifier.name() {
        Some(name) if name.starts_with("#:") => {
            refuse(format!("keyword parameters such as `{}` need `#lang racket`", excerpt(name)))
        }
        Some(name) => {
            Ok(Binder { name: name.clone(), hidden: matches!(identifier.datum, Datum::Alias(_)) })
        }
        None => refuse(format!("a parameter must be a name, not `{}`", excerpt(identifier))),
    }
}

impl Context<'_> {
    /// Opens a scope and a frame that bind `identifiers`.
    pub fn open_frame<'a>(
        &mut self,
        identifiers: impl IntoIterator<Item = &'a Syntax>,
    ) -> Expanded<Vec<Binder>> {
        self.scopes.open();
        let mut binders = Vec::new();
        for identifier in identifiers {
            self.charge(1, &identifier.span)?;
            let local = Denotation::Local(self.scopes.next_place(binders.len()));
            binders.push(binder(identifier)?);
            if Key::of(identifier).is_some_and(|key| !self.scopes.bind(key, local)) {
                let message = format!("`{}` is bound twice", excerpt(identifier));
                return Err(SyntaxError::new(message, &identifier.span).into());
            }
        }
        self.scopes.add_frame();
        Ok(binders)
    }
}

pub fn lambda(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let [formals, body @ ..] = usage.operands else { return Err(usage.malformed()) };
    let origin = if usage.keyword.name == "%lambda" { Origin::Derived } else { Origin::Lambda };
    procedure(cx, usage, formals, body, origin)
}

pub fn named_lambda(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let [header, body @ ..] = usage.operands else { return Err(usage.malformed()) };
    let ([name, parameters @ ..], rest) = header.items_and_tail() else {
        return Err(usage.malformed_at(header));
    };
    let name = name.name().ok_or_else(|| usage.malformed_at(name))?;
    let formals = rebuild(parameters, rest, &header.span);
    let procedure = procedure(cx, usage, &formals, body, Origin::Lambda)?;
    cx.arena.name_procedure(procedure, name);
    Ok(procedure)
}

pub fn function(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let [operand] = usage.operands else { return Err(usage.malformed()) };
    let procedure = cx.expression(operand)?;
    let expr = &mut cx.arena.exprs[procedure];
    let Kind::Lambda(lambda) = &mut expr.kind else { return Err(usage.malformed()) };
    lambda.origin = Origin::Function;
    expr.span = usage.span.clone();
    Ok(procedure)
}

fn procedure(
    cx: &mut Context,
    usage: &Use,
    formals: &Syntax,
    body: &[Syntax],
    origin: Origin,
) -> Expanded<ExprId> {
    if body.is_empty() {
        return Err(usage.malformed());
    }
    let (parameters, rest) = formals.items_and_tail();
    let has_default = |parameter: &Syntax| matches!(parameter.as_list(), Some([name, _]) if name.name().is_some());
    if parameters.iter().any(|parameter| has_default(parameter) || arguments::is_keyword(parameter))
        && cx.has_keyword_arguments()
    {
        return arguments::procedure(cx, formals, body, origin, usage.span);
    }
    let is_optional = |parameter: &Syntax| {
        has_default(parameter) || parameter.is_named("#!optional") || parameter.is_named("#!rest")
    };
    let Some(first_optional) = parameters.iter().position(is_optional) else {
        return closure(cx, parameters, rest, body, origin, usage.span);
    };
    let (required, optional) = parameters.split_at(first_optional);
    let more = cx.fresh("optional", usage.span);
    let head = [more.clone(), optional_parameters(optional, rest, usage.span)?];
    let body = compose("%optional", head.into_iter().chain(body.iter().cloned()), usage.span);
    closure(cx, required, Some(&more), &[body], origin, usage.span)
}

/// Turns MIT's and Racket's optional parameters into `((name default) … . rest)`.
fn optional_parameters(written: &[Syntax], rest: Option<&Syntax>, span: &Span) -> Expanded<Syntax> {
    let (written, rest) = match (written, rest) {
        ([before @ .., marker, name], None) if marker.is_named("#!rest") => (before, Some(name)),
        _ => (written, rest),
    };
    let mut marked = false;
    let mut pairs = Vec::new();
    for parameter in written {
        match parameter.as_list() {
            _ if parameter.is_named("#!optional") => marked = true,
            Some([name, _]) => pairs.push(binder(name).map(|_| parameter.clone())?),
            _ => {
                binder(parameter)?;
                if !marked {
                    let message = "a required parameter cannot follow an optional one";
                    return Err(SyntaxError::new(message, &parameter.span).into());
                }
                pairs
                    .push(Syntax::list(vec![parameter.clone(), built_in("#!default", span)], span));
            }
        }
    }
    rest.map(binder).transpose()?;
    Ok(rebuild(&pairs, rest, span))
}

pub fn closure(
    cx: &mut Context,
    required: &[Syntax],
    rest: Option<&Syntax>,
    body: &[Syntax],
    origin: Origin,
    span: &Span,
) -> Expanded<ExprId> {
    let parameters = cx.open_frame(required.iter().chain(rest))?;
    let body = cx.body(body, span)?;
    cx.scopes.close();
    let lambda = Lambda { name: None, parameters, rest: rest.is_some(), origin };
    Ok(cx.arena.add(Kind::Lambda(lambda), vec![body], span))
}
