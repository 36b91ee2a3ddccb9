//! Expanding what a dialect's prelude defines, when a program first mentions it.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::context::Context;
use super::forms::{define, syntax};
use super::keywords::{Action, Keyword, Reach};
use super::rules::Macro;
use super::{Expanded, Expander};
use crate::core::{ExprId, Form, Kind};
use crate::datum::Syntax;
use crate::dialect::{self, Definition, Dialect, Prelude, bare_name};
use crate::error::SyntaxError;
use crate::reader::read_program;
use crate::source::Source;

/// A prelude's macro, which is a keyword to the rest of the expander.
struct Defined {
    keyword: Keyword,
    rules: OnceLock<Result<Macro, SyntaxError>>,
}

type Macros = FxHashMap<&'static str, Defined>;

static MACROS: LazyLock<FxHashMap<&str, OnceLock<Macros>>> =
    LazyLock::new(|| Prelude::all().map(|prelude| (prelude.name(), OnceLock::new())).collect());

fn defined(definition: &Definition) -> Option<&'static Defined> {
    let macros = MACROS[definition.prelude.name()].get_or_init(|| {
        let entry = |definition: &'static Definition| {
            let (name, shape) = (&*definition.name, definition.macro_shape()?);
            let keyword = Keyword { name, shape, action: Action::Prelude, reach: Reach::Extension };
            Some((name, Defined { keyword, rules: OnceLock::new() }))
        };
        definition.prelude.definitions().filter_map(entry).collect()
    });
    macros.get(&*definition.name)
}

/// The keyword of the macro that has this library name.
pub(super) fn keyword(name: &str) -> Option<&'static Keyword> {
    defined(dialect::definition(name)?).map(|defined| &defined.keyword)
}

/// The rules of the macro that has this library name.
pub(super) fn rules(name: &str) -> Option<&'static Result<Macro, SyntaxError>> {
    let definition = dialect::definition(name)?;
    Some(defined(definition)?.rules.get_or_init(|| {
        let form = read(definition)?;
        let specification = match form.as_tagged() {
            Some(("define-syntax", [_, specification])) => specification.clone(),
            _ => syntax::only_rule(form.items_and_tail().0.get(1..).unwrap_or(&[]), &form.span),
        };
        Macro::compile(&specification, 0, definition.prelude.namespace(), &|_| false)
    }))
}

/// Compiles every macro of every prelude, so that a test finds a mistake before a program does.
///
/// # Errors
/// The first macro that is malformed.
pub fn check_macros() -> Result<(), SyntaxError> {
    let all = Prelude::all().flat_map(Prelude::definitions);
    all.filter_map(|definition| rules(&definition.name))
        .try_for_each(|rules| rules.as_ref().map(drop).map_err(Clone::clone))
}

fn read(definition: &Definition) -> Result<Syntax, SyntaxError> {
    let mut program = read_program(&Source::new("<library>", definition.text), false)?;
    Ok(program.forms.swap_remove(0).syntax)
}

/// Expands the value that a prelude defines. All its free names are the library's own. The root is
/// a `Lambda` that has the library name, or else an expression that makes a constant.
///
/// # Errors
/// If the definition is malformed.
pub fn expand_definition(definition: &Definition) -> Result<Form, SyntaxError> {
    let (form, namespace) = (read(definition)?, definition.prelude.namespace());
    Expander::new(Dialect::PLAIN, false).without_files(namespace, &form, |cx| {
        let root = value_in(cx, &form, bare_name(&definition.name))?;
        if let Kind::Lambda(lambda) = &mut cx.arena.exprs[root].kind {
            lambda.name = Some(definition.name.clone());
        }
        Ok(cx.finish(root))
    })
}

/// Expands the value that `form` gives to `name`. A `struct` becomes a `begin` of definitions.
fn value_in(cx: &mut Context, form: &Syntax, name: &str) -> Expanded<ExprId> {
    let mut pending = vec![form.clone()];
    while let Some(form) = pending.pop() {
        let (form, Some(keyword)) = cx.expand_head(&form)? else { continue };
        let usage = keyword.used_in(&form)?;
        match keyword.action {
            Action::Begin => pending.extend_from_slice(usage.operands),
            _ => match define::parse(&usage)? {
                definition if *definition.name == *name => return cx.value_of(&definition),
                _ => {}
            },
        }
    }
    Err(SyntaxError::new(format!("expected a definition of `{name}`"), &form.span).into())
}
