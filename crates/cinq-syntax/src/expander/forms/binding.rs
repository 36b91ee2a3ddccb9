//! The `let` family and `do`.

use super::define::Definition;
use super::lambda::closure;
use crate::core::{ExprId, Kind, Lambda, Origin};
use crate::datum::Syntax;
use crate::expander::Expanded;
use crate::expander::body::Recursive;
use crate::expander::context::{Context, hidden};
use crate::expander::keywords::Use;

/// The largest initialisers that are searched for the name of a named `let`.
const SEARCHED: u32 = 200;

/// Splits `((name value) …) body …`. As in MIT Scheme, `(name)` has no value yet.
fn split<'a>(usage: &Use, operands: &'a [Syntax]) -> Expanded<(Vec<Definition>, &'a [Syntax])> {
    let [bindings, _, ..] = operands else { return Err(usage.malformed()) };
    let parse = |binding: &Syntax| {
        let definition = match binding.as_list() {
            Some([name]) => Definition::new(name, None, &binding.span),
            Some([name, value]) => Definition::new(name, Some(value.clone()), &binding.span),
            _ => None,
        };
        definition.ok_or_else(|| usage.malformed_at(binding))
    };
    Ok((usage.list(bindings)?.iter().map(parse).collect::<Expanded<_>>()?, &operands[1..]))
}

fn values(cx: &mut Context, bindings: &[Definition]) -> Expanded<Vec<ExprId>> {
    bindings.iter().map(|binding| cx.value_of(binding)).collect()
}

fn identifiers(bindings: &[Definition]) -> impl Iterator<Item = &Syntax> {
    bindings.iter().map(|binding| &binding.identifier)
}

pub fn let_form(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    if let [name, operands @ ..] = usage.operands
        && name.name().is_some()
    {
        return named_let(cx, usage, name, operands);
    }
    let (bindings, body) = split(usage, usage.operands)?;
    let mut children = values(cx, &bindings)?;
    let binders = cx.open_frame(identifiers(&bindings))?;
    children.push(cx.body(body, usage.span)?);
    cx.scopes.close();
    Ok(cx.arena.add(Kind::Let(binders), children, usage.span))
}

/// The first call goes inside the `Letrec`, which saves two steps, unless an initialiser seems to
/// name the loop: it would then be misread by whatever goes by names, such as dynamic scope.
fn named_let(
    cx: &mut Context,
    usage: &Use,
    name: &Syntax,
    operands: &[Syntax],
) -> Expanded<ExprId> {
    let (bindings, body) = split(usage, operands)?;
    let span = usage.span;
    let may_clash = bindings.iter().filter_map(|binding| binding.value.as_ref()).any(|value| {
        value.summary().size > SEARCHED || value.walk().any(|part| part.name() == name.name())
    });
    let mut call = match may_clash {
        true => values(cx, &bindings)?,
        false => {
            cx.scopes.open_hidden();
            let values = values(cx, &bindings)?;
            cx.scopes.close();
            values
        }
    };
    let place = cx.scopes.next_place(0);
    let binders = cx.open_frame([name])?;
    let parameters: Vec<Syntax> = identifiers(&bindings).cloned().collect();
    let procedure = closure(cx, &parameters, None, body, Origin::Lambda, span)?;
    cx.arena.name_procedure(procedure, &binders[0].name);
    let operator = cx.reference(place, &name.span);
    cx.scopes.close();
    if may_clash {
        call.insert(0, cx.arena.add(Kind::Letrec(binders), vec![procedure, operator], span));
        return Ok(cx.arena.add(Kind::Application, call, span));
    }
    call.insert(0, operator);
    let call = cx.arena.add(Kind::Application, call, span);
    Ok(cx.arena.add(Kind::Letrec(binders), vec![procedure, call], span))
}

pub fn let_star(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let (bindings, body) = split(usage, usage.operands)?;
    let mut frames = Vec::new();
    for binding in &bindings {
        frames.push((cx.value_of(binding)?, cx.open_frame([&binding.identifier])?));
    }
    let mut inner = cx.body(body, usage.span)?;
    for (value, binders) in frames.into_iter().rev() {
        cx.scopes.close();
        inner = cx.arena.add(Kind::Let(binders), vec![value, inner], usage.span);
    }
    Ok(inner)
}

/// `letrec` and `letrec*`.
pub fn letrec(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let (bindings, body) = split(usage, usage.operands)?;
    let span = usage.span;
    // Opened only to refuse a name that is bound twice.
    cx.open_frame(identifiers(&bindings))?;
    cx.scopes.close();

    cx.scopes.open();
    let Recursive { binders, mut procedures, places } = cx.recursive_frame(&bindings)?;
    let assigned: Vec<_> = bindings
        .iter()
        .zip(places)
        .filter_map(|(binding, place)| Some((binding, place?)))
        .collect();
    let mut exprs = Vec::new();
    if usage.keyword.name == "letrec*" || cx.dialect().letrec_in_order || assigned.len() < 2 {
        for (binding, place) in assigned {
            let value = cx.value_of(binding)?;
            exprs.push(cx.initialise(place, value, &binding.span));
        }
    } else {
        // All values are computed before any is stored, which re-entering one of them can tell.
        let values = assigned.iter().map(|(binding, _)| cx.value_of(binding));
        let mut children = values.collect::<Expanded<Vec<_>>>()?;
        let mut temporary = cx.scopes.open_hidden();
        let mut stores = Vec::new();
        for (binding, place) in &assigned {
            let value = cx.reference(temporary, &binding.span);
            stores.push(cx.initialise(*place, value, &binding.span));
            temporary.index += 1;
        }
        cx.scopes.close();
        children.push(cx.sequence(stores, span));
        let temporaries = assigned.iter().map(|(binding, _)| hidden(&binding.name)).collect();
        exprs.push(cx.arena.add(Kind::Let(temporaries), children, span));
    }
    exprs.push(cx.body(body, span)?);
    cx.scopes.close();
    procedures.push(cx.sequence(exprs, span));
    Ok(cx.arena.add(Kind::Letrec(binders), procedures, span))
}

pub fn do_loop(cx: &mut Context, usage: &Use) -> Expanded<ExprId> {
    let [variables, exit, commands @ ..] = usage.operands else { return Err(usage.malformed()) };
    let (test, results) =
        usage.list(exit)?.split_first().ok_or_else(|| usage.malformed_at(exit))?;
    let span = usage.span;
    let place = cx.scopes.open_hidden();
    let (mut names, mut steps, mut start) =
        (Vec::new(), Vec::new(), vec![cx.reference(place, span)]);
    for variable in usage.list(variables)? {
        let (name, value, step) = match variable.as_list() {
            Some([name, value]) => (name, value, name),
            Some([name, value, step]) => (name, value, step),
            _ => return Err(usage.malformed_at(variable)),
        };
        names.push(name);
        steps.push(step.clone());
        start.push(cx.expression(value)?);
    }
    let parameters = cx.open_frame(names)?;
    let (test, result) = (cx.expression(test)?, cx.body(results, span)?);
    let mut round = if commands.is_empty() { Vec::new() } else { vec![cx.body(commands, span)?] };
    let again = [vec![cx.reference(place, span)], cx.expressions(&steps)?].concat();
    round.push(cx.arena.add(Kind::Application, again, span));
    let round = cx.sequence(round, span);
    cx.scopes.close();
    cx.scopes.close();
    let body = cx.arena.add(Kind::If, vec![test, result, round], span);
    let lambda =
        Lambda { name: Some("do".into()), parameters, rest: false, origin: Origin::Derived };
    let procedure = cx.arena.add(Kind::Lambda(lambda), vec![body], span);
    let start = cx.arena.add(Kind::Application, start, span);
    Ok(cx.arena.add(Kind::Letrec(vec![hidden("loop")]), vec![procedure, start], span))
}
