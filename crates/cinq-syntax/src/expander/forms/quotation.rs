//! `quote` and `quasiquote`.

use rustc_hash::FxHashSet;

use super::define::rebuild;
use crate::core::{ExprId, Kind};
use crate::datum::{Datum, Prefix, Syntax};
use crate::error::SyntaxError;
use crate::expander::Expanded;
use crate::expander::context::Context;
use crate::expander::keywords::Use;
use crate::source::Span;

/// Fails if `datum` refers to a label that it does not itself define.
pub fn check_labels(datum: &Syntax) -> Result<(), SyntaxError> {
    let mut defined = FxHashSet::default();
    for part in datum.summary().labels.then(|| datum.walk()).into_iter().flatten() {
        match part.datum {
            Datum::Labelled(label, _) => drop(defined.insert(label)),
            Datum::LabelRef(label) if !defined.contains(&label) => {
                let message = format!("#{label}# must be in the same literal as #{label}=");
                return Err(SyntaxError::new(message, &part.span));
            }
            _ => {}
        }
    }
    Ok(())
}

impl Context<'_> {
    /// `datum` with plain symbols in place of aliases.
    pub fn quoted(&mut self, datum: &Syntax) -> Expanded<Syntax> {
        self.charge(datum.summary().size as usize, &datum.span)?;
        check_labels(datum)?;
        Ok(datum.map_atoms(
            |compound| compound.summary().aliases,
            |atom| {
                atom.name().map_or_else(|| atom.datum.clone(), |name| Datum::Symbol(name.clone()))
            },
        ))
    }

    pub fn constant(&mut self, datum: &Syntax, span: &Span) -> Expanded<ExprId> {
        let datum = self.quoted(datum)?;
        Ok(self.leaf(Kind::Constant(datum), span))
    }
}

pub fn quote(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let [datum] = usage.operands else { return Err(usage.malformed()) };
    cx.constant(datum, usage.span)
}

pub fn quasiquote(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let [datum] = usage.operands else { return Err(usage.malformed()) };
    let part = template(cx, datum, 0)?;
    let whole = part.expression(cx)?;
    // What stands for the whole template takes in the backquote.
    let expr = &mut cx.arena.exprs[whole];
    if matches!(expr.kind, Kind::Constant(_)) || expr.span == datum.span {
        expr.span = usage.span.clone();
    }
    Ok(whole)
}

/// What a part of a template contributes.
enum Part {
    /// Data with nothing unquoted in it.
    Fixed(Syntax),
    Computed(ExprId),
    Spliced(ExprId),
}

impl Part {
    fn expression(self, cx: &mut Context) -> Expanded<ExprId> {
        match self {
            Part::Fixed(datum) => cx.constant(&datum, &datum.span),
            Part::Computed(expr) => Ok(expr),
            Part::Spliced(expr) => {
                let span = &cx.arena.exprs[expr].span;
                Err(SyntaxError::new("`,@` must be an item of a list or vector", span).into())
            }
        }
    }
}

/// The keyword and operand, if `items` are a quasiquotation or an unquotation.
fn marked<'a>(cx: &Context, items: &'a [Syntax]) -> Option<(&'static str, &'a Syntax)> {
    let [head, operand] = items else { return None };
    let marks = ["quasiquote", "unquote", "unquote-splicing"];
    Some((marks.into_iter().find(|mark| cx.is_keyword(head, mark))?, operand))
}

/// `level` counts the inner quasiquotations that are open.
fn template(cx: &mut Context, datum: &Syntax, level: usize) -> Expanded<Part> {
    let span = &datum.span;
    cx.nested(span, |cx| {
        let (items, tail, level) = match &datum.datum {
            Datum::List(items) => match (marked(cx, items), level) {
                (Some(("unquote", operand)), 0) => {
                    return cx.expression(operand).map(Part::Computed);
                }
                (Some(("unquote-splicing", operand)), 0) => {
                    return cx.expression(operand).map(Part::Spliced);
                }
                (Some(("quasiquote", _)), _) => (&items[..], None, level + 1),
                (Some(_), _) => (&items[..], None, level - 1),
                // `(a . ,b)` reads as `(a unquote b)`.
                (None, _) => match items.split_at(items.len().saturating_sub(2)) {
                    (items, end) if marked(cx, end).is_some() => {
                        (items, Some(rebuild(end, None, span)), level)
                    }
                    _ => (&items[..], None, level),
                },
            },
            Datum::Dotted(_) => {
                let (items, tail) = datum.items_and_tail();
                (items, tail.cloned(), level)
            }
            Datum::Vector(items) | Datum::Prefixed(_, items) => (&items[..], None, level),
            _ => return Ok(Part::Fixed(datum.clone())),
        };
        let parts = items.iter().map(|item| template(cx, item, level));
        let parts = parts.collect::<Expanded<Vec<_>>>()?;
        let tail = tail.map(|tail| template(cx, &tail, level)).transpose()?;
        if parts.iter().chain(&tail).all(|part| matches!(part, Part::Fixed(_))) {
            return Ok(Part::Fixed(datum.clone()));
        }
        let list = build_list(cx, parts, tail, span)?;
        Ok(Part::Computed(match datum.datum {
            Datum::Vector(_) => cx.call("list->vector", vec![list], span),
            Datum::Prefixed(Prefix::Box, _) => {
                let contents = cx.call("car", vec![list], span);
                cx.call("box", vec![contents], span)
            }
            Datum::Prefixed(table, _) => cx.call(
                &format!("racket::make-immutable-{}", table.constructor()),
                vec![list],
                span,
            ),
            _ => list,
        }))
    })
}

fn build_list(
    cx: &mut Context,
    parts: Vec<Part>,
    tail: Option<Part>,
    span: &Span,
) -> Expanded<ExprId> {
    let (mut lists, mut run) = (Vec::new(), Vec::new());
    for part in parts {
        if let Part::Spliced(list) = part {
            if !run.is_empty() {
                lists.push(cx.call("list", std::mem::take(&mut run), span));
            }
            lists.push(list);
        } else {
            run.push(part.expression(cx)?);
        }
    }
    if !run.is_empty() {
        lists.push(cx.call("list", run, span));
    }
    lists.extend(tail.map(|tail| tail.expression(cx)).transpose()?);
    Ok(if let [only] = lists[..] { only } else { cx.call("append", lists, span) })
}
