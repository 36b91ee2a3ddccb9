//! Import sets: the names of a library, filtered and renamed.

use std::sync::Arc;

use super::{define_library, standard};
use crate::core::ExprId;
use crate::datum::{Datum, Name, Syntax};
use crate::error::SyntaxError;
use crate::expander::context::Context;
use crate::expander::keywords::{self, Use};
use crate::expander::namespace::{Exports, Meaning};
use crate::expander::{ExpandError, Expanded};
use crate::language::Dialect;
use crate::reader::TopLevel;
use crate::source::Source;
use crate::spelling::excerpt;

/// The names on their way from a library to a namespace.
#[derive(Default)]
pub struct Imports {
    pub names: Exports,
    /// For one of Racket's libraries, which stand for all built-in names: the prefix so far.
    pub everything: Option<String>,
}

pub fn name_in(syntax: &Syntax) -> Expanded<&Name> {
    syntax.name().ok_or_else(|| {
        SyntaxError::new(format!("expected a name, not `{}`", excerpt(syntax)), &syntax.span).into()
    })
}

/// The two names of `(from to)`.
pub fn renaming(pair: &Syntax) -> Expanded<(&Syntax, &Syntax)> {
    match pair.as_list() {
        Some([from, to]) => Ok((from, to)),
        _ => Err(SyntaxError::new("expected (old-name new-name)", &pair.span).into()),
    }
}

impl Imports {
    pub fn of(names: Exports) -> Imports {
        Imports { names, everything: None }
    }

    fn get(&self, written: &Syntax) -> Expanded<Meaning> {
        let name = name_in(written)?;
        let built_in = || {
            let bare = name.strip_prefix(self.everything.as_deref()?)?;
            Meaning::by_default(&bare.into(), Dialect::of_required_libraries())
        };
        self.names.get(name).cloned().or_else(built_in).ok_or_else(|| {
            let message = format!("`{}` is not among the names exported here", excerpt(name));
            SyntaxError::new(message, &written.span).into()
        })
    }

    /// Only the first name of each pair, under the second.
    pub fn select<'a>(
        &self,
        pairs: impl IntoIterator<Item = (&'a Syntax, &'a Syntax)>,
    ) -> Expanded<Imports> {
        let entry = |(from, to)| Ok((name_in(to)?.clone(), self.get(from)?));
        pairs.into_iter().map(entry).collect::<Expanded<_>>().map(Imports::of)
    }

    pub fn except<'a>(mut self, names: impl IntoIterator<Item = &'a Syntax>) -> Expanded<Imports> {
        for name in names {
            self.get(name)?;
            self.names.remove(name_in(name)?);
        }
        Ok(self)
    }

    pub fn rename(self, pairs: &[Syntax]) -> Expanded<Imports> {
        let pairs = pairs.iter().map(renaming).collect::<Expanded<Vec<_>>>()?;
        let renamed = self.select(pairs.iter().copied())?;
        let mut rest = self;
        for (from, _) in pairs {
            rest.names.remove(name_in(from)?);
        }
        rest.names.extend(renamed.names);
        Ok(rest)
    }

    pub fn prefix(self, cx: &mut Context, written: &Syntax) -> Expanded<Imports> {
        let prefix = name_in(written)?;
        cx.charge(self.names.keys().map(|name| name.len() + prefix.len()).sum(), &written.span)?;
        let names = self.names.into_iter().map(|(name, to)| (format!("{prefix}{name}").into(), to));
        let everything = self.everything.map(|inner| format!("{prefix}{inner}"));
        Ok(Imports { names: names.collect(), everything })
    }

    pub fn install(self, cx: &mut Context) {
        for (name, meaning) in self.names {
            cx.bind_global(cx.namespace, &name, meaning);
        }
        if let Some(prefix) = self.everything.filter(|prefix| !prefix.is_empty()).map(Name::from) {
            cx.change_view(|view| {
                if let Err(at) = view.prefixes.binary_search(&prefix) {
                    view.prefixes.insert(at, prefix);
                }
            });
        }
    }
}

/// The operator, inner set and other operands of an import set that modifies another.
fn modifier(set: &Syntax) -> Option<(&str, &Syntax, &[Syntax])> {
    let (operator, [inner, operands @ ..]) = set.as_tagged()? else { return None };
    inner.as_list().map(|_| (operator, inner, operands))
}

/// Whether a program starts by importing something other than extensions, and so sees only that.
pub fn is_strict(forms: &[TopLevel]) -> bool {
    let imports =
        forms.iter().map_while(|form| form.syntax.as_tagged().filter(|f| f.0 == "import"));
    imports.flat_map(|(_, sets)| sets).any(|mut set| {
        while let Some((_, inner, _)) = modifier(set) {
            set = inner;
        }
        !matches!(set.as_tagged(), Some(("cinq" | "srfi", _)))
    })
}

pub fn import(cx: &mut Context, usage: &Use) -> Expanded<Option<ExprId>> {
    let exprs = import_all(cx, usage.operands)?;
    Ok(cx.effects(exprs, usage.span))
}

/// Imports into the current namespace. Gives the bodies of the libraries that had to be loaded.
pub fn import_all(cx: &mut Context, sets: &[Syntax]) -> Expanded<Vec<ExprId>> {
    let mut exprs = Vec::new();
    for set in sets {
        if cx.dialect().has_whole(set) {
            continue;
        }
        let name = library_name(set).ok().filter(|name| !cx.expander.units.contains_key(name));
        match name.and_then(|name| standard::named(&name)) {
            Some(library) => cx.change_view(|view| {
                if let Err(at) = view.libraries.binary_search_by_key(&library.name, |own| own.name)
                {
                    view.libraries.insert(at, library);
                }
            }),
            None => import_set(cx, set, &mut exprs)?.install(cx),
        }
    }
    Ok(exprs)
}

fn import_set(cx: &mut Context, set: &Syntax, exprs: &mut Vec<ExprId>) -> Expanded<Imports> {
    let Some((operator, inner, operands)) = modifier(set) else {
        return exports_of(cx, set, exprs).map(Imports::of);
    };
    let mut imports = cx.nested(&set.span, |cx| import_set(cx, inner, exprs))?;
    if operator == "only" && library_name(inner).is_ok_and(|name| name == "(cinq internal)") {
        // It also offers the library's own value of any public name that is asked for.
        let public = operands.iter().filter_map(Syntax::name).filter(|name| !name.starts_with('%'));
        imports.names.extend(public.map(|name| (name.clone(), Meaning::built_in(name))));
    }
    match (operator, operands) {
        ("only", names) => imports.select(names.iter().zip(names)),
        ("except", names) => imports.except(names),
        ("rename", pairs) => imports.rename(pairs),
        ("prefix", [prefix]) => imports.prefix(cx, prefix),
        _ => {
            let message = "an import set is a library's name, or `only`, `except`, `rename` or \
                `prefix` applied to one";
            Err(SyntaxError::new(message, &set.span).into())
        }
    }
}

/// A library's name as text.
pub fn library_name(name: &Syntax) -> Expanded<String> {
    let is_part = |part: &Syntax| part.name().is_some() || matches!(part.datum, Datum::Number(_));
    match name.as_list() {
        Some(parts @ [_, ..]) if parts.iter().all(is_part) => Ok(name.to_string()),
        _ => {
            Err(SyntaxError::new("a library's name is a list such as (scheme base)", &name.span)
                .into())
        }
    }
}

/// The file `a/b.sld` that would define the library `(a b)`.
pub fn library_file(cx: &mut Context, name: &Syntax) -> Expanded<Result<Arc<Source>, String>> {
    let parts = name.items_and_tail().0.iter();
    let parts: Vec<_> =
        parts.map(|part| part.name().map_or_else(|| part.to_string(), Name::to_string)).collect();
    let path = format!("{}.sld", parts.join("/"));
    // One library's file names another from the same root, which is some folders above it.
    let depth = cx.loading.last().map_or(0, |outer| outer.matches(' ').count());
    let found = cx.find_file(&path, &name.span)?;
    if found.is_err()
        && depth > 0
        && let Ok(source) = cx.find_file(&format!("{}{path}", "../".repeat(depth)), &name.span)?
    {
        return Ok(Ok(source));
    }
    Ok(found
        .map_err(|why| format!("it is not built in, and {} cannot be read: {why}", excerpt(path))))
}

fn exports_of(cx: &mut Context, written: &Syntax, exprs: &mut Vec<ExprId>) -> Expanded<Exports> {
    let name = library_name(written)?;
    let missing = |why: String| -> ExpandError {
        let message = format!("unknown library {}", excerpt(&name));
        SyntaxError::new(message, &written.span).with_help(why).into()
    };
    if !cx.expander.units.contains_key(&name) {
        if let Some(library) = standard::named(&name) {
            return Ok(library.exports().collect());
        }
        cx.refuse_cycle(&name, &written.span)?;
        let source = library_file(cx, written)?.map_err(missing)?;
        for TopLevel { syntax, .. } in cx.read_file(&source, false, &written.span)?.forms {
            match syntax.as_tagged().and_then(|(head, _)| keywords::named(head)) {
                Some(keyword) if keyword.name == "define-library" => {
                    exprs.extend(define_library(cx, &keyword.used_in(&syntax)?)?);
                }
                _ => {
                    let message = "a library's file may hold only `define-library` forms";
                    return Err(SyntaxError::new(message, &syntax.span).into());
                }
            }
        }
    }
    let exports = cx.expander.units.get(&name).map(|exports| Exports::clone(exports));
    exports.ok_or_else(|| missing("its file does not define it".to_owned()))
}
