//! Racket's modules: `require`, `provide` and submodules.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::contracts;
use super::import::{Imports, name_in, renaming};
use crate::core::ExprId;
use crate::datum::{Datum, Name, Syntax};
use crate::dialect::{Notation, Prelude, module_path};
use crate::error::SyntaxError;
use crate::expander::context::Context;
use crate::expander::keywords::Use;
use crate::expander::namespace::{Exports, Meaning, Space};
use crate::expander::{ExpandError, Expanded, top_level};
use crate::language::{Dialect, Language};
use crate::limits::MAX_FILE_NESTING;
use crate::reader::{TopLevel, read_program};
use crate::source::Span;
use crate::spelling::excerpt;

/// Racket's libraries whose usual names are built in.
const BUILT_IN_MODULES: &str = "racket racket/base racket/bool \
    racket/hash racket/include racket/local racket/mpair racket/promise \
    racket/stream racket/struct racket/symbol racket/file racket/trace scheme scheme/base scheme/list \
    scheme/mpair compatibility/mlist mzlib/trace mzlib/compat mzlib/etc mzlib/list \
    mzlib/string 2htdp/abstraction neil/sicp mzscheme errortrace r5rs r5rs/init \
    rnrs/base-6 rnrs/mutable-pairs-6 sicp srfi/1 srfi/1/list srfi/2 srfi/6 srfi/8 \
    srfi/9 srfi/11 srfi/16 srfi/23 srfi/27 srfi/34 srfi/39 srfi/69";

/// What is learnt about a library or module while it is expanded.
#[derive(Default)]
pub struct Unit {
    pub defined: BTreeSet<Name>,
    /// The operands of its `export` or `provide` forms.
    pub exports: Vec<Syntax>,
    /// The procedures of each `struct`.
    pub structures: FxHashMap<Name, Vec<Name>>,
    /// What must run after its body, to put contracts on its exports.
    pub epilogue: Vec<ExprId>,
    /// How many folders lie between its file and the root from which Guile names modules.
    pub folders: usize,
    /// How its expressions' values are printed, if they are.
    pub print_style: Option<Notation>,
}

impl Context<'_> {
    pub(in crate::expander) fn dialect(&self) -> Dialect {
        self.expander.space(self.namespace).map_or(Dialect::PLAIN, |space| space.dialect)
    }

    /// Lets the current namespace see all the names of `preludes`.
    pub fn see_preludes(&mut self, mut preludes: Vec<Prelude>) {
        let dialect = self.dialect();
        preludes.retain(|&prelude| dialect.preludes().all(|own| own != prelude));
        self.change_view(|view| {
            view.preludes.retain(|seen| !preludes.contains(seen));
            view.preludes.splice(..0, preludes);
        });
    }

    pub fn refuse_cycle(&self, name: &str, span: &Span) -> Expanded<()> {
        let message = if self.loading.iter().any(|outer| outer == name) {
            format!("{} depends on itself", excerpt(name))
        } else if self.loading.len() >= MAX_FILE_NESTING {
            format!("libraries depend on each other more than {MAX_FILE_NESTING} deep")
        } else {
            return Ok(());
        };
        Err(SyntaxError::new(message, span).into())
    }

    /// Expands a library or module in a namespace of its own, and records its exports.
    pub fn expand_unit(
        &mut self,
        name: String,
        space: Space,
        span: &Span,
        expand: impl FnOnce(&mut Self) -> Expanded<(Vec<ExprId>, Exports)>,
    ) -> Expanded<Vec<ExprId>> {
        self.refuse_cycle(&name, span)?;
        self.loading.push(name.clone());
        let unit = Unit { print_style: space.dialect.printing.top_level, ..Unit::default() };
        let outer = (self.namespace, std::mem::replace(&mut self.unit, unit));
        self.namespace = self.expander.add_space(space);
        let (exprs, exports) = self.nested(span, expand)?;
        (self.namespace, self.unit) = outer;
        self.loading.pop();
        self.register_unit(name, exports);
        Ok(exprs)
    }

    /// What an importer gets for a name of the current unit.
    pub fn exported(&self, written: &Syntax) -> Expanded<Meaning> {
        let name = name_in(written)?;
        self.export(name).ok_or_else(|| {
            let message = format!("`{}` is exported but never defined", excerpt(name));
            SyntaxError::new(message, &written.span).into()
        })
    }

    fn export(&self, name: &Name) -> Option<Meaning> {
        match self.expander.space(self.namespace)?.meaning(name) {
            None | Some(Meaning::BuiltIn(_)) if self.unit.defined.contains(name) => {
                Some(Meaning::Variable(self.namespace, name.clone()))
            }
            meaning => meaning,
        }
    }

    pub fn export_all<'a>(&self, names: impl IntoIterator<Item = &'a Name>) -> Exports {
        names.into_iter().filter_map(|name| Some((name.clone(), self.export(name)?))).collect()
    }
}

pub fn require(cx: &mut Context, usage: &Use) -> Expanded<Option<ExprId>> {
    let mut exprs = Vec::new();
    for specification in usage.operands {
        match preludes_of(specification) {
            preludes if preludes.is_empty() => required(cx, specification, &mut exprs)?.install(cx),
            preludes => cx.see_preludes(preludes),
        }
    }
    Ok(cx.effects(exprs, usage.span))
}

/// The preludes that a library's name stands for.
pub fn preludes_of(written: &Syntax) -> Vec<Prelude> {
    module_path(written).iter().flat_map(|name| Prelude::required_as(name)).collect()
}

fn required(cx: &mut Context, written: &Syntax, exprs: &mut Vec<ExprId>) -> Expanded<Imports> {
    let preludes = preludes_of(written);
    let names = preludes.iter().flat_map(|prelude| prelude.public_names());
    let meaning = |name: &Name| Some((name.clone(), Meaning::in_preludes(name, preludes.clone())?));
    let names = names.filter_map(meaning).collect();
    let everything = Imports { names, everything: Some(String::new()) };
    let is_built_in = |name: &str| BUILT_IN_MODULES.split_whitespace().any(|known| known == name);
    let mut inner =
        |cx: &mut Context, inner| cx.nested(&written.span, |cx| required(cx, inner, exprs));
    match (&written.datum, written.as_tagged()) {
        (Datum::String(path), _) | (_, Some(("file", [Syntax { datum: Datum::String(path), .. }]))) => {
            module(cx, path, &written.span, exprs).map(Imports::of)
        }
        (_, Some(("only-in" | "only", [from, names @ ..]))) => {
            let pairs = names.iter().map(|name| renaming(name).unwrap_or((name, name)));
            inner(cx, from)?.select(pairs)
        }
        (_, Some(("except-in" | "all-except", [from, names @ ..]))) => inner(cx, from)?.except(names),
        (_, Some(("prefix-in" | "prefix", [prefix, from]))) => inner(cx, from)?.prefix(cx, prefix),
        (_, Some(("rename-in", [from, pairs @ ..]))) => inner(cx, from)?.rename(pairs),
        (_, Some(("rename", [from, to, name]))) => inner(cx, from)?.select([(name, to)]),
        (_, Some(("combine-in", parts))) => {
            let mut all = Imports::default();
            for part in parts {
                all.names.extend(inner(cx, part)?.names);
            }
            Ok(all)
        }
        (_, Some(("for-syntax", _))) => Ok(Imports::default()),
        (_, Some(("quote", [name]) | ("submod", [_, name]))) if let Some(found) = module_in_file(cx, name, exprs)? => {
            Ok(Imports::of(found))
        }
        _ if !preludes.is_empty() || module_path(written).is_some_and(|name| is_built_in(&name)) => Ok(everything),
        _ if let Some(why) = module_path(written).and_then(|name| unsupported_library(&name)) => {
            let message = format!("the library `{}` is not available", excerpt(written));
            Err(SyntaxError::new(message, &written.span).with_help(why).into())
        }
        _ => Err(SyntaxError::new(format!("the library `{}` is not available", excerpt(written)), &written.span)
            .with_help("files can be required, as can racket/list, racket/match, racket/set, rackunit and others that the manual lists")
            .into()),
    }
}

fn unsupported_library(name: &str) -> Option<&'static str> {
    let is_drawing = ["2htdp/", "htdp/", "teachpack/"].iter().any(|start| name.starts_with(start));
    is_drawing.then_some("teachpacks for images, animations and windows are not supported")
}

/// The exports of a file, whose body is added to `exprs` the first time.
pub fn module(
    cx: &mut Context,
    path: &str,
    span: &Span,
    exprs: &mut Vec<ExprId>,
) -> Expanded<Exports> {
    let source = cx.needed_file(path, span)?;
    let name = format!("\"{}\"", source.name);
    if !cx.expander.units.contains_key(&name) {
        let program = cx.read_file(&source, false, span)?;
        let dialect = match program.language {
            Some(Language::Scheme(dialect)) => dialect,
            Some(_) => {
                return Err(SyntaxError::new("only Scheme files can be required", span).into());
            }
            None => cx.dialect().for_other_files(),
        };
        let is_module = program.language.is_some();
        exprs.extend(expand_module(cx, &name, dialect, &program.forms, is_module, span)?);
    }
    Ok(exports_of(cx, &name))
}

fn exports_of(cx: &Context, name: &str) -> Exports {
    cx.expander.units.get(name).map(|exports| Exports::clone(exports)).unwrap_or_default()
}

/// `is_module` says whether the forms were written as one. If not, they may offer all they define.
fn expand_module(
    cx: &mut Context,
    name: &str,
    dialect: Dialect,
    forms: &[TopLevel],
    is_module: bool,
    span: &Span,
) -> Expanded<Vec<ExprId>> {
    cx.expand_unit(name.to_owned(), Space::open(dialect), span, |cx| {
        top_level::look_ahead(cx, forms);
        let body = top_level::forms(cx, forms.iter().map(|form| &form.syntax))?;
        let specifications = std::mem::take(&mut cx.unit.exports);
        if !is_module && specifications.is_empty() {
            return Ok((body, cx.export_all(&cx.unit.defined)));
        }
        let exports = provided(cx, &specifications)?;
        Ok(([body, std::mem::take(&mut cx.unit.epilogue)].concat(), exports))
    })
}

/// `(module name language …)` among other forms waits for a `require`, unless it is one that runs.
pub fn named_module(cx: &mut Context, usage: &Use) -> Expanded<Option<ExprId>> {
    let [name, language, ..] = usage.operands else { return Err(usage.malformed()) };
    dialect_of(language)?;
    let mut exprs = Vec::new();
    if is_run(cx, name) {
        module_in_file(cx, name, &mut exprs)?;
    }
    Ok(cx.effects(exprs, usage.span))
}

fn dialect_of(language: &Syntax) -> Expanded<Dialect> {
    let message = || format!("the language `{}` is not supported", excerpt(language));
    Ok(Dialect::of_module(language).ok_or_else(|| SyntaxError::new(message(), &language.span))?)
}

/// Whether the submodule of this name runs unasked.
fn is_run(cx: &Context, name: &Syntax) -> bool {
    let is_wanted = name.is_named("main") || (name.is_named("test") && cx.expander.run_tests);
    is_wanted && cx.loading.is_empty()
}

/// The exports of the `module` that has this name in the file that mentions it, if there is one.
fn module_in_file(
    cx: &mut Context,
    name: &Syntax,
    exprs: &mut Vec<ExprId>,
) -> Expanded<Option<Exports>> {
    let (span, spelling) = (&name.span, name_in(name)?);
    let unit = format!("\"{}\" {spelling}", span.source.name);
    if !cx.expander.units.contains_key(&unit) {
        cx.charge(span.source.text.len(), span)?;
        let Ok(file) = read_program(&span.source, cx.expander.fold_case) else { return Ok(None) };
        let found = file.forms.iter().find_map(|form| match form.syntax.as_tagged()? {
            ("module", [own, language, body @ ..]) if own.is_named(spelling) => {
                Some((language, body, form.fold_case))
            }
            _ => None,
        });
        let Some((language, body, fold_case)) = found else { return Ok(None) };
        body.iter().for_each(|form| cx.admit(form));
        let body = body.iter().map(|form| TopLevel { syntax: form.clone(), fold_case });
        let body: Vec<TopLevel> = body.collect();
        exprs.extend(expand_module(cx, &unit, dialect_of(language)?, &body, true, span)?);
    }
    Ok(Some(exports_of(cx, &unit)))
}

pub fn provide(cx: &mut Context, usage: &Use) -> Expanded<Option<ExprId>> {
    cx.unit.exports.extend_from_slice(usage.operands);
    Ok(None)
}

fn provided(cx: &mut Context, specifications: &[Syntax]) -> Expanded<Exports> {
    let mut exports = Exports::new();
    for written in specifications {
        exports.extend(cx.nested(&written.span, |cx| provided_by(cx, written))?);
    }
    Ok(exports)
}

fn provided_by(cx: &mut Context, written: &Syntax) -> Expanded<Exports> {
    let entry = |(from, to)| Ok((name_in(to)?.clone(), cx.exported(from)?));
    let unsupported = || -> ExpandError {
        SyntaxError::new(format!("`{}` cannot be provided", excerpt(written)), &written.span).into()
    };
    match written.as_tagged() {
        None => [(written, written)].into_iter().map(entry).collect(),
        Some(("all-defined-out" | "all-defined", [])) => Ok(cx.export_all(&cx.unit.defined)),
        Some(("rename", [from, to])) => [(from, to)].into_iter().map(entry).collect(),
        Some(("rename-out", pairs)) => pairs.iter().map(|pair| entry(renaming(pair)?)).collect(),
        Some(("struct-out", [name]) | ("struct", [name, _])) => {
            Ok(cx.export_all(cx.unit.structures.get(name_in(name)?).ok_or_else(unsupported)?))
        }
        Some(("all-defined-except", names)) => {
            Ok(Imports::of(cx.export_all(&cx.unit.defined)).except(names)?.names)
        }
        Some(("all-from-except", [module, names @ ..])) => {
            Ok(required(cx, module, &mut Vec::new())?.except(names)?.names)
        }
        Some(("all-from-out" | "all-from", modules)) => {
            let (mut exports, mut bodies) = (Exports::new(), Vec::new());
            for module in modules {
                exports.extend(required(cx, module, &mut bodies)?.names);
            }
            // A body means that the module had not been required.
            if bodies.is_empty() { Ok(exports) } else { Err(unsupported()) }
        }
        Some(("contract-out", clauses)) => contracts::guarded_exports(cx, clauses),
        Some(("combine-out" | "protect-out", parts)) => provided(cx, parts),
        Some(("prefix-out", [prefix, part])) => {
            Ok(Imports::of(provided(cx, std::slice::from_ref(part))?).prefix(cx, prefix)?.names)
        }
        Some(("except-out", parts @ [_, ..])) => {
            let (mut exports, removed) = (provided(cx, &parts[..1])?, provided(cx, &parts[1..])?);
            exports.retain(|name, _| !removed.contains_key(name));
            Ok(exports)
        }
        Some(_) => Err(unsupported()),
    }
}

/// `module+` and `module*`. One that runs does so in place, among the file's own definitions.
pub fn submodule(cx: &mut Context, usage: &Use) -> Expanded<Option<ExprId>> {
    let (name, body) = match (usage.keyword.name, usage.operands) {
        ("module+", [name, body @ ..]) | ("module*", [name, _, body @ ..]) => (name, body),
        _ => return Err(usage.malformed()),
    };
    if !is_run(cx, name) {
        return Ok(None);
    }
    let style = cx.dialect().printing.top_level;
    let outer = std::mem::replace(&mut cx.unit.print_style, style);
    let exprs = top_level::forms(cx, body)?;
    cx.unit.print_style = outer;
    Ok(cx.effects(exprs, usage.span))
}
