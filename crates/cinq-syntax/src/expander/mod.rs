//! From Scheme's data to core expressions: hygienic macros, derived forms, libraries and modules.
//!
//! An [`Expander`] holds only what outlives a form: what top-level names mean, and what libraries
//! export. All else lives in a `Context` that is dropped when the form has been expanded.

mod body;
mod context;
mod expression;
mod forms;
mod head;
mod image;
mod keywords;
mod library;
mod namespace;
mod notes;
mod preludes;
mod rules;
mod scope;
mod top_level;
mod unsupported;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::core::{Binder, Form, Kind, Namespace};
use crate::datum::{Name, Syntax};
use crate::error::SyntaxError;
use crate::language::Dialect;
use crate::reader::TopLevel;
use crate::source::{Source, Span};
use context::Context;
pub use head::Head;
pub use image::ExpanderImage;
pub use library::features::features;
pub use library::standard::{library_of, standard_libraries};
use namespace::{BUILT_IN, Exports, Meaning, Space};
pub use preludes::{check_macros, expand_definition};
pub use unsupported::unsupported;

/// Why a form was not expanded. The expander is then as it was before the attempt.
#[derive(Clone, Debug)]
pub enum ExpandError {
    /// The form is wrong.
    Syntax(SyntaxError),
    /// A file is needed that the host has yet to supply.
    Waiting,
}

impl From<SyntaxError> for ExpandError {
    fn from(error: SyntaxError) -> ExpandError {
        ExpandError::Syntax(error)
    }
}

type Expanded<T> = Result<T, ExpandError>;

/// Where `include`, `import` and `require` get their text.
pub trait Files {
    /// The file that `path` names in `from`. One file must always get the same source name.
    fn read(&mut self, from: &Source, path: &str) -> FileLookup;
}

/// The answer to [`Files::read`].
#[derive(Clone, Debug)]
pub enum FileLookup {
    /// The file's text.
    Found(Arc<Source>),
    /// Why there is none.
    Unavailable(String),
    /// The host must be asked first.
    Waiting,
}

/// The [`Files`] of a place that has none, with the reason.
pub struct NoFiles(pub &'static str);

impl Default for NoFiles {
    fn default() -> NoFiles {
        NoFiles("files cannot be read here")
    }
}

impl Files for NoFiles {
    fn read(&mut self, _: &Source, _: &str) -> FileLookup {
        FileLookup::Unavailable(self.0.to_owned())
    }
}

/// A use of one of the program's own macros.
#[derive(Clone)]
pub struct MacroUse {
    /// The use.
    pub form: Span,
    /// The template of the rule that matched it.
    pub template: Span,
}

/// The macros, imports and libraries of one running program.
#[derive(Clone)]
pub struct Expander {
    fold_case: bool,
    run_tests: bool,
    /// Whether the entry file has been seen.
    begun: bool,
    /// Whether some structure prints itself. Top-level values are then printed by a call, since
    /// only a call can pass on to that structure's procedure.
    has_writers: bool,
    spaces: Vec<Space>,
    /// Libraries by their written names, and modules by their quoted source names.
    units: BTreeMap<String, Arc<Exports>>,
    /// The namespaces that `environment` has made, by their import sets.
    environments: BTreeMap<String, Namespace>,
    /// Roughly the memory that definitions have taken since it was made or restored.
    bytes: usize,
    /// The uses that have been expanded, while a debugger wants to know them.
    pub macro_uses: Option<Vec<MacroUse>>,
}

impl Expander {
    /// An expander whose one namespace is [`Namespace::PROGRAM`]. `fold_case` applies to the
    /// files that it reads.
    pub fn new(dialect: Dialect, fold_case: bool) -> Expander {
        Expander {
            fold_case,
            run_tests: false,
            begun: false,
            has_writers: false,
            spaces: vec![Space::open(dialect)],
            units: BTreeMap::new(),
            environments: BTreeMap::new(),
            bytes: 0,
            macro_uses: None,
        }
    }

    /// Roughly the memory of the macros, imports and libraries, which `eval` can add without end.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Chooses whether the entry file's `test` submodules run.
    pub fn run_tests(&mut self, run: bool) {
        self.run_tests = run;
    }

    /// Whether the entry file's tests are to run.
    pub fn runs_tests(&self) -> bool {
        self.run_tests
    }

    /// Looks ahead through a program, a loaded file or a REPL's input, before its first form is
    /// expanded. Only the first file can hide the names that it does not import, so a REPL starts
    /// with an empty one.
    pub fn begin_file(&mut self, forms: &[TopLevel], namespace: Namespace) {
        if !std::mem::replace(&mut self.begun, true)
            && library::import::is_strict(forms)
            && self.spaces[0].dialect.signs.is_empty()
        {
            self.spaces[0].view.everything = false;
        }
        if self.has_namespace(namespace) {
            top_level::look_ahead(
                &mut Context::new(self, namespace, &mut NoFiles::default()),
                forms,
            );
        }
    }

    /// Expands a top-level form. `None` is a form that takes no steps.
    ///
    /// # Errors
    /// See [`ExpandError`].
    pub fn expand(
        &mut self,
        form: &Syntax,
        namespace: Namespace,
        files: &mut dyn Files,
    ) -> Result<Option<Form>, ExpandError> {
        self.check(namespace, form)?;
        Context::new(self, namespace, files).attempt(|cx| {
            cx.admit(form);
            let root = top_level::form(cx, form)?;
            Ok(root.map(|root| cx.finish(root)))
        })
    }

    /// Expands an expression as if it stood inside `scopes`, outermost first.
    ///
    /// # Errors
    /// If it is not a well-formed expression.
    pub fn expand_in_scopes(
        &mut self,
        form: &Syntax,
        namespace: Namespace,
        scopes: &[Vec<Binder>],
    ) -> Result<Form, SyntaxError> {
        self.check(namespace, form)?;
        self.without_files(namespace, form, |cx| {
            scopes.iter().for_each(|binders| cx.scopes.reenter(binders));
            let root = cx.expression(form)?;
            Ok(cx.finish(root))
        })
    }

    /// The namespace that holds these imports. The same sets give the same namespace.
    ///
    /// # Errors
    /// If a set is malformed, or its library is neither built in nor defined yet.
    pub fn environment(&mut self, import_sets: &[Syntax]) -> Result<Namespace, SyntaxError> {
        let Some(first) = import_sets.first() else {
            return Ok(self.remember("()", Space::closed));
        };
        let sets = Syntax::list(import_sets.to_vec(), &first.span);
        let key = sets.to_string();
        if let Some(namespace) = self.environments.get(&key) {
            return Ok(*namespace);
        }
        let namespace = self.without_files(Namespace::PROGRAM, &sets, |cx| {
            cx.namespace = cx.expander.add_space(Space::closed());
            library::import::import_all(cx, import_sets)?;
            Ok(cx.namespace)
        })?;
        self.bytes += key.len();
        self.environments.insert(key, namespace);
        Ok(namespace)
    }

    /// The namespace of `scheme-report-environment`, or of `null-environment` if `syntax_only`.
    pub fn report_environment(&mut self, syntax_only: bool) -> Namespace {
        let key = if syntax_only { "null" } else { "report" };
        self.remember(key, || Space::report(syntax_only))
    }

    /// Whether this expander made `namespace`.
    pub fn has_namespace(&self, namespace: Namespace) -> bool {
        self.space(namespace).is_some()
    }

    /// The names that are special forms or macros in `namespace`, sorted.
    pub fn keywords(&self, namespace: Namespace) -> Vec<Name> {
        let Some(space) = self.space(namespace) else { return Vec::new() };
        let built_in = keywords::all().map(|keyword| Name::from(keyword.name));
        let own = space.bindings.keys().cloned().chain(space.prelude_names());
        let names: BTreeSet<Name> = built_in.chain(own).collect();
        let is_syntax = |name: &Name| space.meaning(name).is_some_and(|found| found.is_syntax());
        names.into_iter().filter(is_syntax).collect()
    }

    /// The names that `namespace` has from its dialect's preludes and from required ones, sorted.
    pub fn prelude_names(&self, namespace: Namespace) -> BTreeSet<Name> {
        self.space(namespace).into_iter().flat_map(Space::prelude_names).collect()
    }

    /// Whether the program has defined a macro of this name at the top level of any file.
    pub fn has_macro(&self, name: &str) -> bool {
        self.spaces.iter().any(|space| matches!(space.bindings.get(name), Some(Meaning::Macro(_))))
    }

    /// The variables that `namespace` imports, sorted, or `None` if it sees the whole library.
    pub fn imported_names(&self, namespace: Namespace) -> Option<Vec<Name>> {
        let space = self.space(namespace).filter(|space| !space.view.everything)?;
        let whole = space.view.libraries.iter().flat_map(|library| library.names().map(Name::from));
        let names: BTreeSet<Name> = whole.chain(space.bindings.keys().cloned()).collect();
        let is_variable = |name: &Name| {
            matches!(space.meaning(name), Some(Meaning::BuiltIn(_) | Meaning::Variable(..)))
        };
        Some(names.into_iter().filter(is_variable).collect())
    }

    fn remember(&mut self, key: &str, make: impl FnOnce() -> Space) -> Namespace {
        if let Some(namespace) = self.environments.get(key) {
            return *namespace;
        }
        let namespace = self.add_space(make());
        self.environments.insert(key.to_owned(), namespace);
        namespace
    }

    fn check(&self, namespace: Namespace, form: &Syntax) -> Result<(), SyntaxError> {
        let unknown = || SyntaxError::new("this form's environment does not exist", &form.span);
        self.space(namespace).map(|_| ()).ok_or_else(unknown)
    }

    fn without_files<T>(
        &mut self,
        namespace: Namespace,
        form: &Syntax,
        work: impl FnOnce(&mut Context) -> Expanded<T>,
    ) -> Result<T, SyntaxError> {
        let result = Context::new(self, namespace, &mut NoFiles::default()).attempt(|cx| {
            cx.admit(form);
            work(cx)
        });
        result.map_err(|error| match error {
            ExpandError::Syntax(error) => error,
            ExpandError::Waiting => SyntaxError::new("files cannot be read here", &form.span),
        })
    }
}

/// Whether a library name is that of a special form or a macro.
pub fn is_keyword(library_name: &str) -> bool {
    keywords::named(library_name).is_some()
}

/// The library name whose value the variable `spelling` starts with, in a file without imports.
pub fn default_name(dialect: Dialect, spelling: &str) -> Option<Name> {
    match Meaning::by_default(&spelling.into(), dialect)? {
        Meaning::BuiltIn(name) => Some(name),
        _ => None,
    }
}

/// Expands the definition of a built-in procedure that is written in Scheme. The root is the
/// named `Lambda`, and all free names are the library's own.
///
/// # Errors
/// If `form` does not define a procedure.
pub fn expand_library_procedure(form: &Syntax) -> Result<Form, SyntaxError> {
    Expander::new(Dialect::PLAIN, false).without_files(BUILT_IN, form, |cx| {
        let refusal = || SyntaxError::new("expected the definition of a procedure", &form.span);
        let keyword = cx.head_keyword(form).filter(|keyword| keyword.name == "define");
        let definition = forms::define::parse(&keyword.ok_or_else(refusal)?.used_in(form)?)?;
        let root = cx.value_of(&definition)?;
        match cx.arena.exprs[root].kind {
            Kind::Lambda(_) => Ok(cx.finish(root)),
            _ => Err(refusal().into()),
        }
    })
}
