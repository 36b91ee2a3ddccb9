//! The forms of a program, library or module, whose definitions are global.

use super::Expanded;
use super::context::Context;
use super::forms::{datatype, define, sllgen, syntax, teaching};
use super::keywords::{Action, Reach};
use super::library::module;
use super::namespace::Meaning;
use crate::core::{ExprId, Global, Kind, Namespace, Variable};
use crate::datum::{Datum, Name, Syntax};
use crate::reader::TopLevel;

/// Expands one top-level form. `None` is a form that takes no steps.
pub(super) fn form(cx: &mut Context, form: &Syntax) -> Expanded<Option<ExprId>> {
    cx.check_size(cx.arena.exprs.len(), &form.span)?;
    cx.nested(&form.span, |cx| {
        let (form, keyword) = cx.expand_head(form)?;
        let span = &form.span;
        match keyword.map(|keyword| (keyword, &keyword.action)) {
            Some((keyword, Action::Begin)) => {
                let exprs = forms(cx, keyword.used_in(&form)?.operands)?;
                Ok((!exprs.is_empty()).then(|| cx.arena.add(Kind::Begin, exprs, span)))
            }
            Some((keyword, Action::Define)) => {
                let definition = define::parse(&keyword.used_in(&form)?)?;
                let global = declare(cx, cx.home_of(&definition.identifier), &definition.name);
                let value = cx.value_of(&definition)?;
                sllgen::note_definition(cx, &global, definition.value.as_ref());
                Ok(Some(cx.arena.add(Kind::Define(Variable::Global(global)), vec![value], span)))
            }
            Some((keyword, Action::DefineSyntax)) => {
                syntax::define_global(cx, &keyword.used_in(&form)?).map(|()| None)
            }
            Some((keyword, Action::Declaration(declare))) => declare(cx, &keyword.used_in(&form)?),
            _ => {
                let value = cx.expanded_expression(&form, keyword)?;
                let by_call = cx.dialect().printing.top_level.filter(|_| cx.expander.has_writers);
                let Some(style) = cx.unit.print_style.or(by_call) else { return Ok(Some(value)) };
                let style = cx.literal(Datum::Symbol(style.name().into()), span);
                Ok(Some(cx.call("%print-value", vec![style, value], span)))
            }
        }
    })
}

/// Expands top-level forms in order.
pub(super) fn forms<'a>(
    cx: &mut Context,
    all: impl IntoIterator<Item = &'a Syntax>,
) -> Expanded<Vec<ExprId>> {
    all.into_iter().filter_map(|each| form(cx, each).transpose()).collect()
}

/// Makes `name` a variable of `namespace` itself, in place of any macro or import.
fn declare(cx: &mut Context, namespace: Namespace, name: &Name) -> Global {
    let meaning = cx.expander.space(namespace).and_then(|space| space.meaning(name));
    if !matches!(meaning, None | Some(Meaning::BuiltIn(_))) {
        cx.bind_global(namespace, name, Meaning::Variable(namespace, name.clone()));
    }
    if namespace == cx.namespace {
        cx.unit.defined.insert(name.clone());
    }
    cx.expander.global(namespace, name)
}

/// Makes a file's definitions hold for the forms before them. In MIT's manner they then hide only
/// the keywords that the standard lacks; in Racket's they hide any, and macros are known early too.
pub(super) fn look_ahead(cx: &mut Context, forms: &[TopLevel]) {
    let Some(space) = cx.expander.space(cx.namespace) else { return };
    let is_module = space.dialect.is_module;
    let mut pending: Vec<&Syntax> = forms.iter().rev().map(|form| &form.syntax).collect();
    let (mut variables, mut macros, mut declared) = (Vec::new(), Vec::new(), Vec::new());
    let mut required = Vec::new();
    while let Some(form) = pending.pop() {
        if let Some(("require" | "#%require", libraries)) = form.as_tagged() {
            required.extend(libraries.iter().flat_map(module::preludes_of));
        }
        match form.as_tagged() {
            Some(("begin", inner)) => pending.extend(inner.iter().rev()),
            Some(("struct" | "define-struct", [name, ..])) => variables.extend(name.name()),
            Some(("module+", [_, body @ ..])) => {
                let requires =
                    body.iter().filter(|form| matches!(form.as_tagged(), Some(("require", _))));
                pending.extend(requires);
            }
            Some((
                "define" | "define-integrable" | "define/contract" | "define/match",
                [target, ..],
            )) => {
                let mut target = target;
                while let Some(inner) = target.items_and_tail().0.first() {
                    target = inner;
                }
                variables.extend(target.name().filter(|name| !declared.contains(&&***name)));
            }
            Some(
                ("define-datatype", [name, _, variants @ ..])
                | ("define-type", [name, variants @ ..]),
            ) if is_module => {
                datatype::note_variants(cx, name, variants);
                let constructors = variants.iter().filter_map(|variant| variant.as_list()?.first());
                variables.extend(constructors.chain([name]).filter_map(Syntax::name));
            }
            Some(("define-values", [targets, ..])) => {
                variables.extend(targets.walk().filter_map(Syntax::name));
            }
            Some(("define-syntax" | "define-syntax-rule", _)) if is_module => macros.push(form),
            // These keep their meaning until the definition that takes their name is reached.
            Some((keyword @ ("import" | "require" | "provide"), _))
                if !declared.contains(&keyword) =>
            {
                declared.push(keyword);
            }
            _ => {}
        }
    }
    teaching::note_last_check(cx, forms);
    // Of two macros with one name, the first is the one that earlier forms see.
    for definition in macros.into_iter().rev() {
        cx.admit(definition);
        if let Ok((form, Some(keyword))) = cx.expand_head(definition)
            && let (Action::DefineSyntax, Ok(usage)) = (&keyword.action, keyword.used_in(&form))
        {
            // A mistake in it is reported when the form's own turn comes.
            syntax::define_global(cx, &usage).ok();
        }
    }
    for name in variables {
        let meaning = cx.expander.space(cx.namespace).and_then(|space| space.meaning(name));
        if let Some(Meaning::Keyword(keyword)) = meaning
            && (keyword.reach == Reach::Extension || is_module || keyword.is_declaration())
        {
            declare(cx, cx.namespace, name);
        } else if Meaning::in_preludes(name, required.iter().copied())
            .is_some_and(|own| own.is_syntax())
        {
            cx.bind_global(cx.namespace, name, Meaning::Variable(cx.namespace, name.clone()));
        }
    }
}
