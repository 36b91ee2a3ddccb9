//! The forms that bind macros.

use std::sync::Arc;

use super::quotation::check_labels;
use crate::core::ExprId;
use crate::datum::{Datum, Syntax};
use crate::error::SyntaxError;
use crate::expander::Expanded;
use crate::expander::context::{Context, compose};
use crate::expander::keywords::Use;
use crate::expander::namespace::Meaning;
use crate::expander::rules::Macro;
use crate::expander::scope::{Denotation, Key};
use crate::source::Span;
use crate::spelling::excerpt;

/// The most characters of a `syntax-error`'s own message, and the most data after it.
const MESSAGE_LIMITS: (usize, usize) = (400, 8);

/// The macro that `specification` describes, or the keyword that it names.
fn transformer(cx: &mut Context, specification: &Syntax) -> Expanded<Denotation> {
    if let Some(other @ (Denotation::Keyword(_) | Denotation::Macro(_))) = cx.resolve(specification)
    {
        return Ok(other);
    }
    let (rules, keyword) = cx.expand_head(specification)?;
    if keyword.is_none_or(|keyword| keyword.name != "syntax-rules") {
        let help =
            "`syntax-case`, `er-macro-transformer` and other procedural macros are not supported";
        let error = SyntaxError::new("a macro must be written with `syntax-rules`", &rules.span);
        return Err(error.with_help(help).into());
    }
    cx.charge(rules.summary().size as usize, &rules.span)?;
    let is_local =
        |identifier: &Syntax| matches!(cx.resolve(identifier), Some(Denotation::Local(_)));
    let compiled = Macro::compile(&rules, cx.scopes.level(), cx.namespace, &is_local)?;
    Ok(Denotation::Macro(Arc::new(compiled)))
}

fn binding(cx: &mut Context, usage: &Use, parts: &[Syntax]) -> Expanded<(Key, Denotation)> {
    match parts {
        [name, specification] if let Some(key) = Key::of(name) => {
            Ok((key, transformer(cx, specification)?))
        }
        [_, _, ..] if parts[0].as_list().is_some() => {
            let message = "a macro must be written with `syntax-rules` or `define-syntax-rule`";
            Err(SyntaxError::new(message, usage.span).into())
        }
        _ => Err(usage.malformed()),
    }
}

pub fn define_local(cx: &mut Context, usage: &Use) -> Expanded<()> {
    let (key, denotation) = binding(cx, usage, usage.operands)?;
    cx.scopes.bind(key, denotation);
    Ok(())
}

pub fn define_global(cx: &mut Context, usage: &Use) -> Expanded<()> {
    let meaning = match binding(cx, usage, usage.operands)?.1 {
        Denotation::Keyword(keyword) => Meaning::Keyword(keyword),
        Denotation::Macro(rules) if !rules.specification.summary().opaques => {
            check_labels(&rules.specification)?;
            Meaning::Macro(rules)
        }
        _ => {
            let message = "a top-level macro cannot hold a value that has no written form";
            return Err(SyntaxError::new(message, usage.span).into());
        }
    };
    let identifier = &usage.operands[0];
    let name = identifier.name().ok_or_else(|| usage.malformed())?;
    cx.unit.defined.insert(name.clone());
    cx.bind_global(cx.home_of(identifier), name, meaning);
    Ok(())
}

/// `let-syntax` and `letrec-syntax`.
pub fn let_syntax(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let [bindings, _, ..] = usage.operands else { return Err(usage.malformed()) };
    let recursive = usage.keyword.name == "letrec-syntax";
    if recursive {
        cx.scopes.open();
    }
    let macros = usage.list(bindings)?.iter().map(|each| binding(cx, usage, usage.list(each)?));
    let macros = macros.collect::<Expanded<Vec<_>>>()?;
    if !recursive {
        cx.scopes.open();
    }
    for (key, denotation) in macros {
        cx.scopes.bind(key, denotation);
    }
    let body = cx.body(&usage.operands[1..], usage.span)?;
    cx.scopes.close();
    Ok(body)
}

pub fn define_syntax_rule(_: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let [pattern, _] = usage.operands else { return Err(usage.malformed()) };
    let name = pattern.items_and_tail().0.first().ok_or_else(|| usage.malformed())?;
    let span = usage.span;
    Ok(compose("define-syntax", [name.clone(), only_rule(usage.operands, span)], span))
}

/// The `syntax-rules` form that has one pattern and template.
pub fn only_rule(rule: &[Syntax], span: &Span) -> Syntax {
    let parts = [Syntax::list(Vec::new(), span), Syntax::list(rule.to_vec(), span)];
    compose("syntax-rules", parts, span)
}

pub fn syntax_error(_: &mut Context, usage: &Use) -> Expanded<Syntax> {
    let [Syntax { datum: Datum::String(text), .. }, data @ ..] = usage.operands else {
        return Err(usage.malformed());
    };
    let printable = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut words = vec![printable.take(MESSAGE_LIMITS.0).collect::<String>()];
    words.extend(data.iter().take(MESSAGE_LIMITS.1).map(excerpt));
    Err(SyntaxError::new(words.join(" "), usage.span).into())
}
