//! `syntax-rules`. Patterns and templates are compiled once, into arenas.

mod pattern;
mod template;

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::keywords::Keyword;
use super::namespace::BUILT_IN;
use super::scope::Key;
use super::{ExpandError, Expanded, MacroUse, preludes};
use crate::core::Namespace;
use crate::datum::{Name, Syntax};
use crate::error::SyntaxError;
use crate::reader::read_program;
use crate::source::{Source, Span};
use crate::spelling::excerpt;
use pattern::Pattern;
use template::Template;

/// The work that one use of a macro counts as, beside the data that it matches and builds.
const USE_COST: usize = 40;

/// How many of a macro's patterns an error lists.
const PATTERNS_SHOWN: usize = 4;

pub(super) struct Macro {
    /// The `syntax-rules` form, which is what a snapshot saves.
    pub specification: Syntax,
    /// Where it was defined: the number of open scopes, and the namespace around them.
    level: usize,
    pub namespace: Namespace,
    /// Each with its pattern as it was written, and the place of its template.
    rules: Vec<(Syntax, Pattern, Template, Span)>,
}

/// The identifiers that are special in one macro.
struct Vocabulary<'a> {
    literals: FxHashSet<Key>,
    custom_ellipsis: Option<Key>,
    is_local: &'a dyn Fn(&Syntax) -> bool,
}

impl Vocabulary<'_> {
    fn is_literal(&self, syntax: &Syntax) -> bool {
        Key::of(syntax).is_some_and(|key| self.literals.contains(&key))
    }

    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        let spelt = match &self.custom_ellipsis {
            Some(ellipsis) => Key::of(syntax).as_ref() == Some(ellipsis),
            None => syntax.is_named("...") && !(self.is_local)(syntax),
        };
        spelt && !self.is_literal(syntax)
    }
}

impl Macro {
    /// Whether nothing but the number of operands decides which rule a use gets.
    pub fn only_counts_operands(&self) -> bool {
        self.rules.len() == 1 || self.rules.iter().all(|(_, pattern, ..)| pattern.is_flat())
    }

    /// `is_local` tells whether an identifier is a local variable, which hides the ellipsis.
    pub fn compile(
        specification: &Syntax,
        level: usize,
        namespace: Namespace,
        is_local: &dyn Fn(&Syntax) -> bool,
    ) -> Result<Macro, SyntaxError> {
        let malformed = |part: &Syntax| {
            let shape = "(syntax-rules (literal …) ((_ pattern …) template) …)";
            SyntaxError::new(format!("malformed `syntax-rules`: expected {shape}"), &part.span)
        };
        let (custom_ellipsis, literals, written) = match specification.as_list() {
            Some([_, ellipsis, literals, rules @ ..]) if ellipsis.name().is_some() => {
                (Key::of(ellipsis), literals, rules)
            }
            Some([_, literals, rules @ ..]) => (None, literals, rules),
            _ => return Err(malformed(specification)),
        };
        let keys = literals.as_list().and_then(|list| list.iter().map(Key::of).collect());
        let literals = keys.ok_or_else(|| malformed(literals))?;
        let vocabulary = Vocabulary { literals, custom_ellipsis, is_local };
        let mut rules = Vec::new();
        for rule in written {
            let Some([left, right]) = rule.as_list() else { return Err(malformed(rule)) };
            if left.items_and_tail().0.is_empty() {
                return Err(malformed(left));
            }
            let pattern = Pattern::compile(left, &vocabulary)?;
            let template = Template::compile(right, &pattern, &vocabulary)?;
            rules.push((left.clone(), pattern, template, right.span.clone()));
        }
        Ok(Macro { specification: specification.clone(), level, namespace, rules })
    }

    /// Rewrites a use by the first rule that matches, if any does.
    pub fn expand(&self, cx: &mut Context, form: &Syntax) -> Expanded<Option<Syntax>> {
        cx.charge(USE_COST, &form.span)?;
        for (_, pattern, template, written) in &self.rules {
            if let Some(matches) = pattern.matches(cx, self, form)? {
                let result = template.instantiate(cx, self, &matches, &form.span)?;
                cx.check_size(result.summary().size as usize, &form.span)?;
                if let Some(uses) =
                    cx.expander.macro_uses.as_mut().filter(|_| self.namespace != BUILT_IN)
                {
                    uses.push(MacroUse { form: form.span.clone(), template: written.clone() });
                }
                return Ok(Some(result));
            }
        }
        Ok(None)
    }

    /// The error for a use that no rule matches.
    pub fn mismatch(&self, form: &Syntax) -> ExpandError {
        let name = form.items_and_tail().0.first().map(excerpt).unwrap_or_default();
        let message = format!("no rule of the macro `{name}` matches `{}`", excerpt(form));
        let shown = self.rules.iter().take(PATTERNS_SHOWN).map(|rule| excerpt(&rule.0));
        let more = if self.rules.len() > PATTERNS_SHOWN { ", …" } else { "" };
        let help = format!("its patterns are: {}{more}", shown.collect::<Vec<_>>().join(", "));
        SyntaxError::new(message, &form.span).with_help(help).into()
    }
}

/// Read when a program first uses one of its macros.
static PRELUDE: LazyLock<Result<FxHashMap<Name, Macro>, SyntaxError>> = LazyLock::new(|| {
    let source = Source::new("<prelude>", include_str!("../prelude.scm"));
    let mut macros = FxHashMap::default();
    for form in read_program(&source, false)?.forms {
        if let Some([_, name, rules]) = form.syntax.as_list()
            && let Some(name) = name.name()
        {
            macros.insert(name.clone(), Macro::compile(rules, 0, BUILT_IN, &|_| false)?);
        }
    }
    Ok(macros)
});

pub(super) fn expand_prelude(
    cx: &mut Context,
    keyword: &Keyword,
    form: &Syntax,
) -> Expanded<Syntax> {
    let rules = match preludes::rules(keyword.name) {
        Some(rules) => Some(rules.as_ref().map_err(Clone::clone)?),
        None => PRELUDE.as_ref().map_err(Clone::clone)?.get(keyword.name),
    };
    let expansion = rules.map(|rules| rules.expand(cx, form)).transpose()?.flatten();
    expansion.ok_or_else(|| keyword.malformed(form, &form.span))
}
