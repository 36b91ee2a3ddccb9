//! The patterns for lists, vectors and tables, and quasipatterns.

use super::pattern::{Attempt, Matcher, complaint};
use super::{falsehood, procedure, quoted};
use crate::datum::{Datum, Prefix, Syntax};
use crate::expander::Expanded;
use crate::expander::context::{built_in, compose};
use crate::expander::forms::arguments::is_keyword;
use crate::expander::forms::define::integer;
use crate::limits::{check_nesting, with_stack};

/// The least number of items that `...`, `___` or `..2` asks for.
pub fn repetition(mark: &Syntax) -> Option<usize> {
    match &**mark.name()? {
        "..." | "___" => Some(0),
        name => name.strip_prefix("..").or(name.strip_prefix("__"))?.parse().ok(),
    }
}

impl Matcher<'_, '_> {
    /// A list that starts with `items`, and then ends or matches `tail`.
    pub fn items(
        &mut self,
        mut items: &[Syntax],
        tail: Option<&Syntax>,
        list: &Syntax,
    ) -> Expanded<()> {
        let mut list = list.clone();
        while let [item, rest @ ..] = items {
            if let Some(least) = rest.first().and_then(repetition) {
                return self
                    .nested(&item.span, |own| own.repeated(item, least, &rest[1..], tail, &list));
            }
            self.test("pair?", [&list]);
            self.pattern(item, &self.call("car", [&list]))?;
            (items, list) = (rest, self.call("cdr", [&list]));
        }
        match tail {
            Some(tail) => self.pattern(tail, &list)?,
            None => self.test("null?", [&list]),
        }
        Ok(())
    }

    fn repeated(
        &mut self,
        item: &Syntax,
        least: usize,
        rest: &[Syntax],
        tail: Option<&Syntax>,
        list: &Syntax,
    ) -> Expanded<()> {
        let is_variable = item.name().is_some() && !is_keyword(item);
        if is_variable && least == 0 && rest.is_empty() && tail.is_none() {
            self.test("list?", [list]);
            return self.pattern(item, list);
        }
        let each = self.matcher(|own, value| own.pattern(item, value))?;
        let after = self.matcher(|own, value| own.items(rest, tail, value))?;
        let counts = [least, each.variables.len()].map(|count| integer(count, self.span));
        let operands = [list, &counts[0], &counts[1], &each.expression, &after.expression];
        let expression = self.call("racket/match::%match-repeated", operands);
        self.adopt(Attempt { expression, variables: [each.variables, after.variables].concat() });
        Ok(())
    }

    /// An attempt, as a procedure of the value to match.
    fn matcher(
        &mut self,
        work: impl FnOnce(&mut Self, &Syntax) -> Expanded<()>,
    ) -> Expanded<Attempt> {
        let value = self.cx.fresh("item", self.span);
        let Attempt { expression, variables } = self.attempt(None, |own| work(own, &value))?;
        Ok(Attempt { expression: procedure(&[value], expression, self.span), variables })
    }

    pub fn vector(&mut self, items: &[Syntax], vector: &Syntax) -> Expanded<()> {
        self.test("vector?", [vector]);
        if items.iter().any(|item| repetition(item).is_some()) {
            let list = self.keep(&self.call("vector->list", [vector]));
            return self.items(items, None, &list);
        }
        self.test("=", [&self.call("vector-length", [vector]), &integer(items.len(), self.span)]);
        items.iter().enumerate().try_for_each(|(index, item)| {
            self.pattern(item, &self.call("vector-ref", [vector, &integer(index, self.span)]))
        })
    }

    /// Each pattern takes one item from anywhere. A last one that is repeated takes the others.
    pub fn unordered(&mut self, items: &[Syntax], list: &Syntax) -> Expanded<()> {
        let is_open = items.last().and_then(repetition).is_some();
        let (singles, others) =
            items.split_at(items.len().saturating_sub(2 * usize::from(is_open)));
        let mut attempts = Vec::new();
        for item in singles {
            attempts.push(self.matcher(|own, value| own.pattern(item, value))?);
        }
        attempts.push(self.matcher(|own, value| own.items(others, None, value))?);
        let variables = attempts.iter().flat_map(|attempt| attempt.variables.clone()).collect();
        let matchers = compose("list", attempts.into_iter().map(|each| each.expression), self.span);
        self.test("list?", [list]);
        let expression = self.call("racket/match::%match-unordered", [list, &matchers]);
        self.adopt(Attempt { expression, variables });
        Ok(())
    }

    /// If all keys are literals, the table may have other entries too.
    pub fn table(&mut self, whole: &Syntax, entries: &[Syntax], table: &Syntax) -> Expanded<()> {
        self.test("hash?", [table]);
        let is_literal = |key: &Syntax| match key.as_tagged() {
            Some((head, _)) => head == "quote",
            None => key.name().is_none(),
        };
        let literal =
            |entry| Syntax::as_list(entry).filter(|two| two.len() == 2 && is_literal(&two[0]));
        if let Some(known) =
            entries.iter().map(literal).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
        {
            return known.into_iter().try_for_each(|entry| {
                self.test("%table-has?", [table, &entry[0]]);
                self.pattern(
                    &entry[1],
                    &self.call("%table-ref", [table, &entry[0], &falsehood(self.span)]),
                )
            });
        }
        let pairs = entries.iter().map(|entry| match entry.as_list() {
            Some(two @ [_, _]) => Ok(compose("cons", two.to_vec(), &entry.span)),
            _ if entry.name().is_some() => Ok(entry.clone()),
            _ => Err(complaint(whole, "must have entries of the form (key value)")),
        });
        let pairs = pairs.collect::<Expanded<Vec<_>>>()?;
        let list = self.keep(&self.call("%table->alist", [table]));
        self.unordered(&pairs, &list)
    }
}

/// The ordinary pattern that means the same as a quasipattern.
pub fn from_quasipattern(template: &Syntax, depth: usize) -> Expanded<Syntax> {
    let span = &template.span;
    check_nesting(depth, span)?;
    let inner = |part: &Syntax| with_stack(|| from_quasipattern(part, depth + 1));
    let (items, tail) = match (&template.datum, template.as_tagged()) {
        (_, Some(("unquote", [pattern]))) => return Ok(pattern.clone()),
        (Datum::Prefixed(Prefix::Box, contents), _) => {
            return Ok(compose("box", [inner(&contents[0])?], span));
        }
        (Datum::Vector(items), _) => (&items[..], None),
        (Datum::List(items), _) => match &items[..] {
            // `(a . ,b)` reads as `(a unquote b)`.
            [items @ .., mark, tail] if mark.is_named("unquote") => (items, Some(tail.clone())),
            items => (items, None),
        },
        (Datum::Dotted(_), _) => {
            let (items, tail) = template.items_and_tail();
            (items, tail.map(inner).transpose()?)
        }
        _ => return Ok(quoted(template, span)),
    };
    let mut parts = Vec::new();
    for (index, item) in items.iter().enumerate() {
        match item.as_tagged() {
            Some(("unquote-splicing", [spliced])) => match spliced.as_tagged() {
                Some(("list", patterns)) => parts.extend_from_slice(patterns),
                None => parts.extend([spliced.clone(), built_in("...", span)]),
                _ if index + 1 == items.len() && template.as_list().is_some() && tail.is_none() => {
                    return Ok(compose("list-rest", [parts, vec![spliced.clone()]].concat(), span));
                }
                _ => return Err(complaint(spliced, "can be spliced only at the end of a list")),
            },
            _ if repetition(item).is_some() => parts.push(item.clone()),
            _ => parts.push(inner(item)?),
        }
    }
    let head = match template.datum {
        Datum::Vector(_) => "vector",
        _ if tail.is_some() => "list-rest",
        _ => "list",
    };
    Ok(compose(head, parts.into_iter().chain(tail), span))
}
