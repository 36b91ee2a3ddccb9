//! The table of built-in keywords: each one's shape, and what expands it.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::context::Context;
use super::forms::{
    binding, conditional, define, lambda, matching, quotation, record, structure, syntax,
};
use super::forms::{datatype, ice9, sllgen, teaching};
use super::library::{self, features, files, guile, import, module};
use super::{ExpandError, Expanded, preludes};
use crate::core::ExprId;
use crate::datum::Syntax;
use crate::dialect::bare_name;
use crate::error::SyntaxError;
use crate::mini;
use crate::source::Span;
use Action::{Auxiliary, Begin, Declaration, Define, DefineSyntax, Expression, Prelude, Rewrite};

pub(super) struct Keyword {
    /// Its library name, which for one of a prelude's is `prelude::name`.
    pub name: &'static str,
    /// What follows the name in a right use, or where an auxiliary keyword belongs.
    pub shape: &'static str,
    pub action: Action,
    pub reach: Reach,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    Expression(fn(&mut Context, &Use) -> Expanded<ExprId>),
    /// Turns into other forms, which may be definitions.
    Rewrite(fn(&mut Context, &Use) -> Expanded<Syntax>),
    /// A macro in `prelude.scm`, or in a dialect's prelude.
    Prelude,
    Begin,
    Define,
    DefineSyntax,
    /// Allowed only at top level.
    Declaration(fn(&mut Context, &Use) -> Expanded<Option<ExprId>>),
    /// Has a meaning only inside other forms.
    Auxiliary,
}

/// Who sees a keyword without importing it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// Every namespace.
    Always,
    /// Files without imports.
    Standard,
    /// Files without imports that do not define the name anywhere.
    Extension,
    /// Nobody.
    Imported,
}

/// A proper list that starts with a keyword.
pub(super) struct Use<'a> {
    pub keyword: &'static Keyword,
    pub form: &'a Syntax,
    pub operands: &'a [Syntax],
    pub span: &'a Span,
}

type Row = (&'static str, &'static str, Action);

const ALWAYS: &[Row] = &[
    ("...", "a `syntax-rules` macro", Auxiliary),
    ("=>", "a clause of `cond` or `case`", Auxiliary),
    ("_", "a `syntax-rules` pattern", Auxiliary),
    ("define-library", "(name …) declaration …", Declaration(library::define_library)),
    ("else", "the last clause of `cond` or `case`", Auxiliary),
    ("import", "(library name …) …", Declaration(import::import)),
    ("unquote", "a quasiquotation, as in `(a ,b)", Auxiliary),
    ("unquote-splicing", "a list in a quasiquotation, as in `(a ,@b)", Auxiliary),
];

const BINDINGS: &str = "((name value) …) body …";
const VALUES: &str = "(((name …) value) …) body …";
const MACROS: &str = "((name (syntax-rules …)) …) body …";
const LAMBDA: &str = "(parameter …) body …";
const DEFINE: &str = "name value) or (define (name parameter …) body …";
const FOR: &str = "((name sequence) …) body …";
const FOLD: &str = "((accumulator value) …) ((name sequence) …) body …";

const STANDARD: &[Row] = &[
    ("and", "test …", Expression(conditional::and)),
    ("begin", "expression …", Begin),
    ("case", "key ((datum …) body …) … (else body …)", Expression(conditional::case)),
    ("case-lambda", "((parameter …) body …) …", Prelude),
    ("cond", "(test body …) … (else body …)", Expression(conditional::cond)),
    ("cond-expand", "(requirement body …) …", Rewrite(features::cond_expand)),
    ("define", DEFINE, Define),
    ("define-record-type", record::RECORD_SHAPE, Rewrite(record::define_record_type)),
    ("define-syntax", "name (syntax-rules (literal …) (pattern template) …)", DefineSyntax),
    ("define-values", "(name …) value", Rewrite(define::define_values)),
    ("delay", "expression", Prelude),
    ("delay-force", "expression", Prelude),
    ("do", "((name start step) …) (test result …) body …", Expression(binding::do_loop)),
    ("guard", "(name (test body …) …) body …", Prelude),
    ("if", "test consequent) or (if test consequent alternative", Expression(conditional::if_form)),
    ("include", "\"file\" …", Rewrite(files::include)),
    ("include-ci", "\"file\" …", Rewrite(files::include)),
    ("lambda", LAMBDA, Expression(lambda::lambda)),
    ("let", BINDINGS, Expression(binding::let_form)),
    ("let*", BINDINGS, Expression(binding::let_star)),
    ("let*-values", VALUES, Prelude),
    ("let-syntax", MACROS, Expression(syntax::let_syntax)),
    ("let-values", VALUES, Prelude),
    ("letrec", BINDINGS, Expression(binding::letrec)),
    ("letrec*", BINDINGS, Expression(binding::letrec)),
    ("letrec-syntax", MACROS, Expression(syntax::let_syntax)),
    ("or", "test …", Expression(conditional::or)),
    ("parameterize", "((parameter value) …) body …", Prelude),
    ("quasiquote", "template", Expression(quotation::quasiquote)),
    ("quote", "datum", Expression(quotation::quote)),
    ("set!", "name value", Expression(define::set)),
    ("syntax-error", "\"message\" datum …", Rewrite(syntax::syntax_error)),
    ("syntax-rules", "`define-syntax`, `let-syntax` or `letrec-syntax`", Auxiliary),
    ("unless", "test body …", Expression(conditional::when)),
    ("when", "test body …", Expression(conditional::when)),
];

const EXTENSIONS: &[Row] = &[
    ("#%provide", "name …", Declaration(module::provide)),
    ("#%require", "\"file\" …", Declaration(module::require)),
    ("amb", "choice …", Prelude),
    ("and-let*", "((name value) …) body …", Prelude),
    ("begin0", "result expression …", Prelude),
    ("cons-stream", "head tail", Prelude),
    ("declare", "(advice …) …", Prelude),
    ("default-object?", "parameter", Prelude),
    ("define-integrable", DEFINE, Define),
    ("define-struct", "name (field …) option …", Rewrite(structure::structure)),
    ("define-structure", "name field …", Rewrite(record::define_structure)),
    ("define-syntax-rule", "(name pattern …) template", Rewrite(syntax::define_syntax_rule)),
    ("fluid-let", BINDINGS, Prelude),
    ("for", FOR, Prelude),
    ("for*", FOR, Prelude),
    ("for*/fold", FOLD, Prelude),
    ("for*/list", FOR, Prelude),
    ("for*/sum", FOR, Prelude),
    ("for/and", FOR, Prelude),
    ("for/first", FOR, Prelude),
    ("for/fold", FOLD, Prelude),
    ("for/hash", FOR, Prelude),
    ("for/last", FOR, Prelude),
    ("for/list", FOR, Prelude),
    ("for/or", FOR, Prelude),
    ("for/product", FOR, Prelude),
    ("for/sum", FOR, Prelude),
    ("for/vector", FOR, Prelude),
    ("function", "(lambda (parameter …) body …)", Expression(lambda::function)),
    ("let/cc", "name body …", Prelude),
    ("let/ec", "name body …", Prelude),
    ("local", "(definition …) body …", Prelude),
    ("module", "name language body …", Declaration(module::named_module)),
    ("module*", "name language body …", Declaration(module::submodule)),
    ("module+", "name body …", Declaration(module::submodule)),
    ("named-lambda", "(name parameter …) body …", Expression(lambda::named_lambda)),
    ("provide", "name …", Declaration(module::provide)),
    ("receive", "(name …) value body …", Prelude),
    ("require", "\"file\" …", Declaration(module::require)),
    ("stream-cons", "head tail", Prelude),
    ("struct", "name (field …) option …", Rewrite(structure::structure)),
    ("test-begin", "body …", Prelude),
    ("test-case", "name body …", Prelude),
    ("the-environment", "", Prelude),
    ("define-namespace-anchor", "name", Prelude),
    ("thunk", "body …", Prelude),
    ("time", "expression", Prelude),
    ("trace", "name …", Prelude),
    ("untrace", "name …", Prelude),
    ("with-handlers", "((predicate handler) …) body …", Prelude),
    ("λ", LAMBDA, Expression(lambda::lambda)),
];

const IMPORTED: &[Row] = &[
    ("throw", "continuation value", Prelude),
    ("try", "body catch name handler", Prelude),
    // These serve the prelude. No library exports them.
    ("%fluid-let", BINDINGS, Prelude),
    ("%fold", FOLD, Prelude),
    ("%for", FOR, Prelude),
    ("%lambda", LAMBDA, Expression(lambda::lambda)),
    ("%let-values", VALUES, Prelude),
    ("%optional", LAMBDA, Prelude),
    ("%spread", BINDINGS, Prelude),
    // These belong to the dialects' preludes.
    ("racket/match::%match", matching::SHAPE, Rewrite(matching::clauses)),
    ("racket/match::match", "value (pattern body …) …", Rewrite(matching::match_one)),
    ("racket/match::match-define", "pattern value", Rewrite(matching::define)),
    ("%place", "", Rewrite(teaching::place)),
    ("htdp::%as-test", "check", Rewrite(teaching::as_test)),
    ("eopl::cases", datatype::CASES_SHAPE, Rewrite(datatype::cases)),
    ("eopl::define-datatype", datatype::EOPL_SHAPE, Rewrite(datatype::define_datatype)),
    ("eopl::sllgen:list-define-datatypes", sllgen::SHAPE, Rewrite(sllgen::generate)),
    ("eopl::sllgen:make-define-datatypes", sllgen::SHAPE, Rewrite(sllgen::generate)),
    ("eopl::sllgen:make-stream-parser", sllgen::SHAPE, Rewrite(sllgen::generate)),
    ("eopl::sllgen:make-stream-scanner", sllgen::SHAPE, Rewrite(sllgen::generate)),
    ("eopl::sllgen:make-string-parser", sllgen::SHAPE, Rewrite(sllgen::generate)),
    ("eopl::sllgen:make-string-scanner", sllgen::SHAPE, Rewrite(sllgen::generate)),
    ("eopl::sllgen:show-define-datatypes", sllgen::SHAPE, Rewrite(sllgen::generate)),
    ("guile::define-module", "(name …) option …", Declaration(guile::define_module)),
    ("guile::export", "name …", Declaration(guile::export)),
    ("guile::use-modules", "(name …) …", Declaration(guile::use_modules)),
    ("ice-9/match::match", "value (pattern body …) …", Rewrite(ice9::match_form)),
    ("plai::define-type", datatype::PLAI_SHAPE, Rewrite(datatype::define_type)),
    ("plai::type-case", datatype::CASES_SHAPE, Rewrite(datatype::cases)),
];

static KEYWORDS: LazyLock<FxHashMap<&str, Keyword>> = LazyLock::new(|| {
    let groups = [
        (ALWAYS, Reach::Always),
        (STANDARD, Reach::Standard),
        (EXTENSIONS, Reach::Extension),
        (IMPORTED, Reach::Imported),
    ];
    let rows =
        groups.into_iter().flat_map(|(rows, reach)| rows.iter().map(move |row| (row, reach)));
    rows.map(|(&(name, shape, action), reach)| (name, Keyword { name, shape, action, reach }))
        .collect()
});

pub(super) fn named(name: &str) -> Option<&'static Keyword> {
    KEYWORDS.get(name).or_else(|| preludes::keyword(name))
}

pub(super) fn all() -> impl Iterator<Item = &'static Keyword> {
    KEYWORDS.values()
}

impl Keyword {
    pub fn used_in<'a>(&'static self, form: &'a Syntax) -> Expanded<Use<'a>> {
        match form.as_list() {
            Some([_, operands @ ..]) => Ok(Use { keyword: self, form, operands, span: &form.span }),
            _ => Err(self.malformed(form, &form.span)),
        }
    }

    /// Its name as programs spell it.
    pub fn spelling(&self) -> &'static str {
        bare_name(self.name)
    }

    /// Whether its uses expand to a `Lambda`.
    pub fn makes_procedure(&self) -> bool {
        matches!(self.name, "lambda" | "λ" | "%lambda" | "named-lambda" | "function")
    }

    pub fn is_declaration(&self) -> bool {
        matches!(self.action, Declaration(_))
    }

    /// The error for a wrong use, underlining `place`.
    pub fn malformed(&self, form: &Syntax, place: &Span) -> ExpandError {
        let (mut name, shape) = (self.spelling(), self.shape);
        if name.starts_with('%') {
            // The prelude's helpers speak for the form that the user wrote.
            let written = form.span.text().get(1..).and_then(|text| text.split_whitespace().next());
            name = match written.filter(|written| named(written).is_some() || name != self.name) {
                Some(written) => written,
                None => &name[1..],
            };
        }
        let expected = format!("{name} {shape}");
        let message = match shape {
            "…" => format!("malformed `{name}`"),
            _ => format!("malformed `{name}`: expected ({})", expected.trim_end()),
        };
        let error = SyntaxError::new(message, place);
        match (name, form.as_list()) {
            _ if mini::looks_nameless(form) => error.with_help(mini::TRY_NAMELESS).into(),
            ("let" | "letrec", Some([_, first, _, _])) if first.name().is_some() => {
                error.with_help("if this is mini, pass `--lang mini`").into()
            }
            _ => error.into(),
        }
    }

    /// The error for a use where an expression belongs.
    pub fn misplaced(&self, form: &Syntax) -> ExpandError {
        let help = match self.action {
            Auxiliary => format!("it belongs in {}", self.shape),
            Declaration(_) => "it belongs at top level".to_owned(),
            _ => "a definition belongs at top level or directly in a body".to_owned(),
        };
        let message = format!("`{}` cannot be used as an expression", self.spelling());
        SyntaxError::new(message, &form.span).with_help(help).into()
    }
}

impl Use<'_> {
    pub fn malformed(&self) -> ExpandError {
        self.keyword.malformed(self.form, self.span)
    }

    /// The same error, underlining the part that is wrong.
    pub fn malformed_at(&self, part: &Syntax) -> ExpandError {
        self.keyword.malformed(self.form, &part.span)
    }

    /// The items of a part that must be a proper list.
    pub fn list<'a>(&self, part: &'a Syntax) -> Expanded<&'a [Syntax]> {
        part.as_list().ok_or_else(|| self.malformed_at(part))
    }
}
