//! Guile's modules: `define-module` and `use-modules`.

use super::import::{Imports, library_name, name_in};
use super::module;
use crate::core::ExprId;
use crate::datum::{Name, Syntax};
use crate::dialect::{Dialect, Prelude};
use crate::error::SyntaxError;
use crate::expander::context::{Context, compose};
use crate::expander::keywords::Use;
use crate::expander::namespace::Meaning;
use crate::expander::{ExpandError, Expanded};
use crate::spelling::excerpt;

/// The modules whose usual names every Guile file sees.
const BUILT_IN: &str = "guile ice-9/control ice-9/curried-definitions ice-9/exceptions \
    ice-9/format ice-9/hash-table ice-9/local-eval ice-9/optargs ice-9/pretty-print ice-9/r5rs \
    ice-9/rdelim ice-9/readline ice-9/receive ice-9/streams ice-9/textual-ports rnrs rnrs/base \
    rnrs/lists rnrs/sorting scheme/base scheme/char scheme/cxr scheme/inexact scheme/lazy scheme/write \
    srfi/srfi-1 srfi/srfi-2 srfi/srfi-6 srfi/srfi-8 srfi/srfi-9 srfi/srfi-11 srfi/srfi-13 \
    srfi/srfi-16 srfi/srfi-23 srfi/srfi-27 srfi/srfi-34 srfi/srfi-39 srfi/srfi-98";

fn unsupported(part: &Syntax) -> ExpandError {
    let message = format!("`{}` is not supported in a Guile module", excerpt(part));
    SyntaxError::new(message, &part.span).into()
}

/// A name, or the two names of `(from . to)`.
fn renaming(written: &Syntax) -> (&Syntax, &Syntax) {
    match written.items_and_tail() {
        ([from], Some(to)) => (from, to),
        _ => (written, written),
    }
}

pub fn define_module(cx: &mut Context, usage: &Use) -> Expanded<Option<ExprId>> {
    let (name, mut options) = usage.operands.split_first().ok_or_else(|| usage.malformed())?;
    library_name(name)?;
    cx.unit.folders = name.items_and_tail().0.len() - 1;
    let mut exprs = Vec::new();
    while let [option, value, rest @ ..] = options {
        match name_in(option)?.trim_start_matches(['#', ':']) {
            "use-module" => use_module(cx, value, &mut exprs)?,
            "export" | "export-syntax" | "replace" | "re-export" => {
                export_all(cx, usage.list(value)?);
            }
            "declarative?" => {}
            _ => return Err(unsupported(option)),
        }
        options = rest;
    }
    options.first().map_or(Ok(()), |option| Err(unsupported(option)))?;
    Ok(cx.effects(exprs, usage.span))
}

pub fn export(cx: &mut Context, usage: &Use) -> Expanded<Option<ExprId>> {
    export_all(cx, usage.operands);
    Ok(None)
}

fn export_all(cx: &mut Context, names: &[Syntax]) {
    for (from, to) in names.iter().map(renaming) {
        cx.unit.exports.push(compose("rename", [from.clone(), to.clone()], &from.span));
    }
}

pub fn use_modules(cx: &mut Context, usage: &Use) -> Expanded<Option<ExprId>> {
    let mut exprs = Vec::new();
    usage.operands.iter().try_for_each(|written| use_module(cx, written, &mut exprs))?;
    Ok(cx.effects(exprs, usage.span))
}

fn use_module(cx: &mut Context, written: &Syntax, exprs: &mut Vec<ExprId>) -> Expanded<()> {
    let (name, mut options) = match written.as_list() {
        Some([name, options @ ..]) if name.as_list().is_some() => (name, options),
        _ => (written, &[][..]),
    };
    library_name(name)?;
    let parts: Vec<String> = name.items_and_tail().0.iter().map(Syntax::to_string).collect();
    let path = parts.join("/");
    let preludes: Vec<Prelude> = Prelude::required_as(&format!("({path})")).collect();
    let is_built_in = !preludes.is_empty() || BUILT_IN.split(' ').any(|known| known == path);
    if is_built_in && options.is_empty() {
        cx.see_preludes(preludes);
        return Ok(());
    }
    let mut imports = match is_built_in {
        true => built_in(&preludes, options),
        false => from_file(cx, &path, name, exprs)?,
    };
    while let [option, value, rest @ ..] = options {
        let items = value.items_and_tail().0;
        imports = match (name_in(option)?.trim_start_matches(['#', ':']), value.as_tagged()) {
            ("select", _) => imports.select(items.iter().map(renaming))?,
            ("hide", _) => imports.except(items)?,
            ("prefix", _) => imports.prefix(cx, value)?,
            ("renamer", Some(("symbol-prefix-proc", [quoted])))
                if let Some(("quote", [prefix])) = quoted.as_tagged() =>
            {
                imports.prefix(cx, prefix)?
            }
            _ => return Err(unsupported(option)),
        };
        options = rest;
    }
    imports.install(cx);
    Ok(())
}

/// The names of a built-in module. Those that the options mention mean what they do in Guile.
fn built_in(preludes: &[Prelude], options: &[Syntax]) -> Imports {
    let guile = Dialect::named("guile").expect("the table has this row");
    let mentioned = options.iter().filter(|option| option.as_list().is_some());
    let mentioned = mentioned.flat_map(Syntax::walk).filter_map(Syntax::name);
    let meaning = |name: &Name| {
        let own = Meaning::in_preludes(name, preludes.iter().copied());
        Some((name.clone(), own.or_else(|| Meaning::by_default(name, guile))?))
    };
    let own = preludes.iter().flat_map(|prelude| prelude.public_names()).filter_map(meaning);
    Imports {
        names: own.chain(mentioned.filter_map(meaning)).collect(),
        everything: Some(String::new()),
    }
}

/// The module `(a b)` is the file `a/b.scm`, beside this file or at the root of this file's module.
fn from_file(
    cx: &mut Context,
    path: &str,
    name: &Syntax,
    exprs: &mut Vec<ExprId>,
) -> Expanded<Imports> {
    for up in [cx.unit.folders, 0, 1] {
        let file = format!("{}{path}.scm", "../".repeat(up));
        if cx.find_file(&file, &name.span)?.is_ok() {
            return module::module(cx, &file, &name.span, exprs).map(Imports::of);
        }
    }
    let message = format!("the module {} is not available", excerpt(name));
    let help = format!("it is not built in, and there is no file {}.scm", excerpt(path));
    Err(SyntaxError::new(message, &name.span).with_help(help).into())
}
