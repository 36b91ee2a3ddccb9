//! From one pattern to the tests that it makes and the variables that it binds.

use rustc_hash::FxHashSet;

use super::sequence::{from_quasipattern, repetition};
use super::{bind, falsehood, quoted};
use crate::datum::{Datum, Syntax};
use crate::error::SyntaxError;
use crate::expander::context::{Context, compose};
use crate::expander::forms::arguments::is_keyword;
use crate::expander::forms::define::integer;
use crate::expander::scope::{Denotation, Key};
use crate::expander::{ExpandError, Expanded};
use crate::limits::{check_nesting, with_stack};
use crate::source::Span;
use crate::spelling::excerpt;

/// What the patterns of one clause have asked for so far.
///
/// A part of the subject is named by the selectors that reach it, such as `(car (cdr subject))`.
/// What is dearer to compute is stored in a temporary by one of the tests.
pub struct Matcher<'c, 'a> {
    pub cx: &'c mut Context<'a>,
    pub span: &'c Span,
    pub tests: Vec<Syntax>,
    /// Each variable, and the expression for its value.
    pub bound: Vec<(Syntax, Syntax)>,
    temporaries: Vec<Syntax>,
    depth: usize,
}

/// A match of its own inside a pattern.
pub struct Attempt {
    /// Gives the values of the variables in a list, or `#f`.
    pub expression: Syntax,
    pub variables: Vec<Syntax>,
}

pub fn complaint(pattern: &Syntax, what: &str) -> ExpandError {
    SyntaxError::new(format!("the pattern `{}` {what}", excerpt(pattern)), &pattern.span).into()
}

impl<'c, 'a> Matcher<'c, 'a> {
    pub fn new(cx: &'c mut Context<'a>, span: &'c Span) -> Self {
        Matcher {
            cx,
            span,
            tests: Vec::new(),
            bound: Vec::new(),
            temporaries: Vec::new(),
            depth: 0,
        }
    }

    /// The expression that makes the tests and goes on with one of two others.
    pub fn finish(&mut self, success: Syntax, failure: Syntax) -> Syntax {
        let span = self.span;
        let test = match &std::mem::take(&mut self.tests)[..] {
            [] => return success,
            [only] => only.clone(),
            all => compose("and", all.to_vec(), span),
        };
        let choice = compose("if", [test, success, failure], span);
        let temporaries = self.temporaries.drain(..).map(|name| (name, falsehood(span)));
        match &temporaries.collect::<Vec<_>>()[..] {
            [] => choice,
            all => bind(all, &[choice], span),
        }
    }

    /// The program's `expression`, where it sees the variables bound so far.
    pub fn with_variables(&self, expression: &Syntax) -> Syntax {
        let names: FxHashSet<_> = expression.walk().filter_map(Syntax::name).collect();
        let is_used = |(name, _): &&(Syntax, _)| name.name().is_some_and(|own| names.contains(own));
        match &self.bound.iter().filter(is_used).cloned().collect::<Vec<_>>()[..] {
            [] => expression.clone(),
            used => bind(used, std::slice::from_ref(expression), self.span),
        }
    }

    pub fn call<const N: usize>(&self, name: &str, operands: [&Syntax; N]) -> Syntax {
        compose(name, operands.map(Syntax::clone), self.span)
    }

    pub fn test<const N: usize>(&mut self, name: &str, operands: [&Syntax; N]) {
        self.tests.push(self.call(name, operands));
    }

    /// Computes `value` once, and gives the variable that then holds it.
    pub fn keep(&mut self, value: &Syntax) -> Syntax {
        let name = self.cx.fresh("part", self.span);
        self.temporaries.push(name.clone());
        // An assignment gives the unspecified value, which is true.
        self.test("set!", [&name, value]);
        name
    }

    /// What `work` asks for, as an expression apart. Its variables are given in `order`, if that
    /// is known.
    pub fn attempt(
        &mut self,
        order: Option<&[Syntax]>,
        work: impl FnOnce(&mut Self) -> Expanded<()>,
    ) -> Expanded<Attempt> {
        let outer = (std::mem::take(&mut self.tests), std::mem::take(&mut self.temporaries));
        let start = self.bound.len();
        work(self)?;
        let mut bound = self.bound.split_off(start);
        if let Some(order) = order {
            bound.sort_by_cached_key(|(own, _)| {
                order.iter().position(|name| Key::of(name) == Key::of(own))
            });
        }
        let (variables, values): (_, Vec<_>) = bound.into_iter().unzip();
        let expression = self.finish(compose("list", values, self.span), falsehood(self.span));
        (self.tests, self.temporaries) = outer;
        Ok(Attempt { expression, variables })
    }

    /// Requires an attempt to succeed, and binds its variables.
    pub fn adopt(&mut self, attempt: Attempt) {
        let values = self.keep(&attempt.expression);
        self.tests.push(values.clone());
        for (index, name) in attempt.variables.iter().enumerate() {
            self.variable(name, &self.call("list-ref", [&values, &integer(index, self.span)]));
        }
    }

    /// A variable that appears twice matches equal values.
    fn variable(&mut self, name: &Syntax, value: &Syntax) {
        match self.bound.iter().find(|(own, _)| Key::of(own) == Key::of(name)).cloned() {
            Some((_, earlier)) => self.test("equal?", [&earlier, value]),
            None => self.bound.push((name.clone(), value.clone())),
        }
    }

    fn literal(&mut self, datum: &Syntax, value: &Syntax) {
        match datum.as_list() {
            Some([]) => self.test("null?", [value]),
            _ if datum.name().is_some() => self.test("eq?", [value, &quoted(datum, self.span)]),
            _ => self.test("equal?", [value, &quoted(datum, self.span)]),
        }
    }

    pub fn nested(
        &mut self,
        place: &Span,
        level: impl FnOnce(&mut Self) -> Expanded<()>,
    ) -> Expanded<()> {
        self.depth += 1;
        check_nesting(self.depth, place)?;
        self.cx.charge(1 + self.bound.len(), place)?;
        with_stack(|| level(self))?;
        self.depth -= 1;
        Ok(())
    }

    /// Adds what it takes for the value of the expression `value` to match `pattern`.
    pub fn pattern(&mut self, pattern: &Syntax, value: &Syntax) -> Expanded<()> {
        match (&pattern.datum, pattern.as_tagged()) {
            (Datum::List(items), Some((head, parts))) => {
                return self.nested(&pattern.span, |own| {
                    own.compound(pattern, &items[0], head, parts, value)
                });
            }
            (Datum::List(_) | Datum::Dotted(_), _) => {
                return Err(complaint(pattern, "must start with a name such as `list` or `cons`"));
            }
            _ if repetition(pattern).is_some() => {
                return Err(complaint(pattern, "must follow an item of a list or vector pattern"));
            }
            _ if pattern.is_named("_") => {}
            _ if pattern.name().is_some() && !is_keyword(pattern) => self.variable(pattern, value),
            _ => self.literal(pattern, value),
        }
        Ok(())
    }

    fn compound(
        &mut self,
        whole: &Syntax,
        operator: &Syntax,
        head: &str,
        parts: &[Syntax],
        value: &Syntax,
    ) -> Expanded<()> {
        // A structure of the program's may take this one name over.
        let is_app = matches!(self.cx.resolve(operator), Some(Denotation::Keyword(_)));
        match (head, parts) {
            ("quote", [datum]) => self.literal(datum, value),
            ("quasiquote", [template]) => self.pattern(&from_quasipattern(template, 0)?, value)?,
            ("var", [name]) if name.name().is_some() => self.variable(name, value),
            ("and", _) => parts.iter().try_for_each(|part| self.pattern(part, value))?,
            ("or", _) => self.alternatives(whole, parts, value)?,
            ("not", _) => {
                for part in parts {
                    let attempt = self.attempt(None, |own| own.pattern(part, value))?;
                    self.test("not", [&attempt.expression]);
                }
            }
            ("?", [predicate, more @ ..]) => {
                self.tests.push(self.apply(predicate, value));
                more.iter().try_for_each(|part| self.pattern(part, value))?;
            }
            ("app", [function, result]) if is_app => {
                let kept = self.keep(&self.apply(function, value));
                self.pattern(result, &kept)?;
            }
            ("app", [function, results @ ..]) if is_app => {
                let kept = self.keep(&self.call("%values->list", [&self.apply(function, value)]));
                self.items(results, None, &kept)?;
            }
            ("==", [other]) => self.test("equal?", [&self.with_variables(other), value]),
            ("==", [other, same]) => {
                let call =
                    vec![self.with_variables(same), self.with_variables(other), value.clone()];
                self.tests.push(Syntax::list(call, self.span));
            }
            ("cons", [_, _]) => self.selected("pair?", &["car", "cdr"], parts, value)?,
            ("mcons", [_, _]) => self.selected("mpair?", &["mcar", "mcdr"], parts, value)?,
            ("box", [_]) => self.selected("box?", &["unbox"], parts, value)?,
            ("list", _) => self.items(parts, None, value)?,
            ("list-rest" | "list*", [items @ .., tail]) => self.items(items, Some(tail), value)?,
            ("list-no-order", _) => self.unordered(parts, value)?,
            ("vector", _) => self.vector(parts, value)?,
            ("hash-table", _) => self.table(whole, parts, value)?,
            ("regexp" | "pregexp", [regexp, groups @ ..]) if groups.len() <= 1 => {
                let regexp =
                    self.call(&format!("racket::%as-{head}"), [&self.with_variables(regexp)]);
                self.test("string?", [value]);
                let found = self.keep(&self.call("racket::regexp-match", [&regexp, value]));
                self.tests.push(found.clone());
                groups.iter().try_for_each(|groups| self.pattern(groups, &found))?;
            }
            ("struct", [name, any]) if any.is_named("_") => self.test("%record-of?", [value, name]),
            ("struct", [name, fields]) if let Some(fields) = fields.as_list() => {
                self.structure(name, fields, value)?;
            }
            ("struct*", [name, fields]) if let Some(fields) = fields.as_list() => {
                self.test("%record-of?", [value, name]);
                for field in fields {
                    let Some([field, part]) = field.as_list() else {
                        return Err(complaint(field, "must be (field pattern)"));
                    };
                    let index = self.call("%field-index", [name, &quoted(field, self.span)]);
                    self.pattern(part, &self.call("%record-ref", [value, &index]))?;
                }
            }
            ("quote" | "quasiquote" | "?" | "==" | "cons" | "mcons" | "list-rest" | "list*", _)
            | ("regexp" | "pregexp" | "struct" | "struct*" | "unquote" | "unquote-splicing", _) => {
                return Err(complaint(whole, "has the wrong parts"));
            }
            // The machine's own error objects are no records, and must match as well.
            (_, [message, marks]) if head.starts_with("exn") && self.is_library_name(operator) => {
                self.test(&format!("racket::{head}?"), [value]);
                self.pattern(message, &self.call("racket::exn-message", [value]))?;
                self.pattern(marks, &self.call("racket::exn-continuation-marks", [value]))?;
            }
            _ => self.structure(operator, parts, value)?,
        }
        Ok(())
    }

    fn is_library_name(&self, name: &Syntax) -> bool {
        let Some(Denotation::Global(global)) = self.cx.resolve(name) else { return false };
        global.default.is_some_and(|default| default.starts_with("racket/exceptions::"))
    }

    fn apply(&self, function: &Syntax, value: &Syntax) -> Syntax {
        Syntax::list(vec![self.with_variables(function), value.clone()], self.span)
    }

    fn selected(
        &mut self,
        test: &str,
        selectors: &[&str],
        parts: &[Syntax],
        value: &Syntax,
    ) -> Expanded<()> {
        self.test(test, [value]);
        let mut fields = selectors.iter().zip(parts);
        fields.try_for_each(|(selector, part)| self.pattern(part, &self.call(selector, [value])))
    }

    /// A structure's type is found from its constructor when the program runs.
    fn structure(
        &mut self,
        constructor: &Syntax,
        fields: &[Syntax],
        value: &Syntax,
    ) -> Expanded<()> {
        self.test("%record-of?", [value, constructor, &integer(fields.len(), self.span)]);
        fields.iter().enumerate().try_for_each(|(index, field)| {
            self.pattern(field, &self.call("%record-ref", [value, &integer(index, self.span)]))
        })
    }

    fn alternatives(&mut self, whole: &Syntax, parts: &[Syntax], value: &Syntax) -> Expanded<()> {
        let (mut variables, mut attempts) = (None::<Vec<Syntax>>, Vec::new());
        for part in parts {
            let attempt = self.attempt(variables.as_deref(), |own| own.pattern(part, value))?;
            let first = variables.get_or_insert_with(|| attempt.variables.clone());
            if !first.iter().map(Key::of).eq(attempt.variables.iter().map(Key::of)) {
                return Err(complaint(whole, "must bind the same variables in each alternative"));
            }
            attempts.push(attempt.expression);
        }
        let expression = compose("or", attempts, self.span);
        match variables.filter(|variables| !variables.is_empty()) {
            Some(variables) => self.adopt(Attempt { expression, variables }),
            None => self.tests.push(expression),
        }
        Ok(())
    }
}
