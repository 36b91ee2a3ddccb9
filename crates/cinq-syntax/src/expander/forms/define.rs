//! `define`, `define-values` and `set!`.

use std::sync::Arc;

use cinq_number::Number;

use crate::core::{ExprId, Kind, Variable};
use crate::datum::{Datum, Name, Syntax};
use crate::error::SyntaxError;
use crate::expander::Expanded;
use crate::expander::context::{Context, compose};
use crate::expander::keywords::Use;
use crate::expander::scope::Key;
use crate::source::Span;

/// A variable and its value, from `define` or a `let`'s bindings.
pub struct Definition {
    pub identifier: Syntax,
    pub name: Name,
    pub key: Key,
    pub value: Option<Syntax>,
    pub span: Span,
}

impl Definition {
    /// `None` if `identifier` is not one.
    pub fn new(identifier: &Syntax, value: Option<Syntax>, span: &Span) -> Option<Definition> {
        let (name, key) = (identifier.name()?.clone(), Key::of(identifier)?);
        Some(Definition { identifier: identifier.clone(), name, key, value, span: span.clone() })
    }
}

impl Context<'_> {
    pub fn value_of(&mut self, definition: &Definition) -> Expanded<ExprId> {
        match &definition.value {
            Some(value) => self.named_expression(value, &definition.name),
            None => Ok(self.leaf(Kind::Unspecified, &definition.span)),
        }
    }
}

/// Takes a `define` apart. Each level of a curried header becomes a `lambda`.
pub fn parse(usage: &Use) -> Expanded<Definition> {
    let (mut target, rest) = usage.operands.split_first().ok_or_else(|| usage.malformed())?;
    let mut values = rest.to_vec();
    while let ([inner, parameters @ ..], tail) = target.items_and_tail() {
        if values.is_empty() {
            return Err(usage.malformed());
        }
        values.insert(0, rebuild(parameters, tail, &target.span));
        values = vec![compose("lambda", values, usage.span)];
        target = inner;
    }
    if values.len() > 1 {
        return Err(usage.malformed());
    }
    Definition::new(target, values.pop(), usage.span).ok_or_else(|| usage.malformed_at(target))
}

/// The list that has these items and this tail.
pub fn rebuild(items: &[Syntax], tail: Option<&Syntax>, span: &Span) -> Syntax {
    match tail {
        Some(tail) => Syntax::dotted(items.to_vec(), tail.clone(), span),
        None => Syntax::list(items.to_vec(), span),
    }
}

pub fn integer(value: usize, span: &Span) -> Syntax {
    Syntax::new(Datum::Number(Arc::new(Number::Int(value as i64))), span)
}

/// The last variable holds all the values for a moment, so that no other name is needed.
pub fn define_values(_: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let [formals, value] = usage.operands else { return Err(usage.malformed()) };
    let span = usage.span;
    let (required, rest) = formals.items_and_tail();
    let names: Vec<Syntax> = required.iter().chain(rest).cloned().collect();
    if let Some(wrong) = names.iter().find(|name| name.name().is_none()) {
        return Err(usage.malformed_at(wrong));
    }
    let result = match names.is_empty() {
        true => compose("begin", [], span),
        false => compose("vector", names.clone(), span),
    };
    let values = compose("receive", [formals.clone(), value.clone(), result], span);
    let Some(last) = names.last() else { return Ok(values) };
    let all = compose("define", [last.clone(), values], span);
    let each = names.iter().enumerate().map(|(index, name)| {
        let value = compose("vector-ref", [last.clone(), integer(index, span)], span);
        compose("define", [name.clone(), value], span)
    });
    Ok(compose("begin", std::iter::once(all).chain(each), span))
}

pub fn set(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let [target, value] = usage.operands else { return Err(usage.malformed()) };
    let variable = cx.variable(target).ok_or_else(|| usage.malformed_at(target))?;
    if let Variable::Library(name) = variable {
        let message = format!("the library's own `{name}` cannot be assigned");
        return Err(SyntaxError::new(message, &target.span).into());
    }
    let value = cx.expression(value)?;
    Ok(cx.arena.add(Kind::Set(variable), vec![value], usage.span))
}
