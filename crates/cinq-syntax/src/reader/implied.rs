//! The dialect that a file's forms show, when it has no `#lang` line.

use super::{Fault, Program, TopLevel};
use crate::datum::Syntax;
use crate::dialect::{Dialect, module_path};
use crate::language::Language;
use crate::spelling::excerpt;

/// A file that is one `(module name language form …)` has that language and those forms. An idiom
/// counts only if no dialect was `chosen`.
pub(super) fn program(text: &str, forms: Vec<TopLevel>, chosen: Dialect) -> Result<Program, Fault> {
    if let [TopLevel { syntax, fold_case }] = &forms[..]
        && let Some(("module", [name, language, body @ ..])) = syntax.as_tagged()
        && name.name().is_some()
    {
        let dialect = Dialect::of_module(language).ok_or_else(|| {
            let message = format!("the language `{}` is not supported", excerpt(language));
            Fault::new(message, language.span.start as usize, language.span.end as usize)
                .with_help(super::header::languages())
        })?;
        let body = match body {
            [only] if let Some(("#%module-begin", body)) = only.as_tagged() => body,
            _ => body,
        };
        let forms =
            body.iter().map(|form| TopLevel { syntax: form.clone(), fold_case: *fold_case });
        return Ok(Program { language: Some(Language::Scheme(dialect)), forms: forms.collect() });
    }
    let shows = |dialect: &Dialect| {
        let has_sign = forms.iter().any(|form| is_sign(&form.syntax, *dialect, &forms));
        let is_used = |name: &&str| text.contains(name) && only_calls(&forms, name);
        has_sign || (chosen == Dialect::PLAIN && dialect.idioms.iter().any(is_used))
    };
    let mut candidates = Dialect::all().filter(|dialect| !dialect.signs.is_empty());
    Ok(Program { language: candidates.find(shows).map(Language::Scheme), forms })
}

fn is_sign(form: &Syntax, dialect: Dialect, forms: &[TopLevel]) -> bool {
    match form.as_tagged() {
        Some(("import", sets)) => sets.iter().any(|set| dialect.has_whole(set)),
        Some((head, _)) if dialect.signs.contains(&head) => {
            !forms.iter().any(|form| defines(&form.syntax, head))
        }
        _ => false,
    }
}

fn defines(form: &Syntax, name: &str) -> bool {
    let Some((head, [target, ..])) = form.as_tagged() else { return false };
    head.starts_with("define") && target.items_and_tail().0.first().unwrap_or(target).is_named(name)
}

/// Whether `name` is called and nothing else, in a file that takes no names from another.
fn only_calls(forms: &[TopLevel], name: &str) -> bool {
    let parts = || forms.iter().flat_map(|form| form.syntax.walk());
    let heads = || parts().filter_map(|part| Some(part.as_tagged()?.0));
    let calls = heads().filter(|head| *head == name).count();
    calls > 0
        && calls == parts().filter(|part| part.is_named(name)).count()
        && !parts().any(|part| defines(part, name) || is_data_with(part, name))
        && !heads().any(|head| matches!(head, "load" | "include" | "import" | "require"))
}

/// Whether `form` is a quotation or a binding form that could make `(name …)` something else than a call.
fn is_data_with(form: &Syntax, name: &str) -> bool {
    let starts_with_name = |part: &Syntax| part.as_tagged().is_some_and(|(head, _)| head == name);
    match form.as_tagged() {
        Some(("quote" | "lambda", [first, ..])) => starts_with_name(first),
        Some((head, [bindings, ..])) if head.starts_with("let") => {
            bindings.items_and_tail().0.iter().any(starts_with_name)
        }
        _ => false,
    }
}

impl Dialect {
    /// The dialect of `(module name language …)`.
    pub(crate) fn of_module(language: &Syntax) -> Option<Dialect> {
        // The name `eopl` is short for `eopl/eopl`, which may have a row of its own.
        let path = module_path(language)?;
        Dialect::of_lang(&format!("{path}/{path}")).or_else(|| Dialect::of_lang(&path))
    }
}
