//! Searching, splitting and trimming strings, in linear time.

use crate::Machine;
use crate::primitives::delegate;
use crate::primitives::lists::new_list;
use crate::primitives::sequences::{buffer, new};
use crate::primitives::{Definition, args};
use crate::stop::Outcome;
use crate::value::Value;

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::pure("string-search-forward", 2, 3, |m, args| {
        search(m, args[1], args[0], &args[2..])
    }),
    Definition::pure("string-search-backward", 3, 3, search_backward),
    Definition::pure("string-search-all", 2, 2, |m, args| {
        let (pattern, text) = (args::chars(m, args[0])?, args::chars(m, args[1])?);
        let found: Vec<_> = matches(m, pattern, text.iter().copied()).map(args::count).collect();
        new_list(m, &found)
    }),
    Definition::pure("string-contains", 2, 3, |m, args| search(m, args[0], args[1], &args[2..])),
    Definition::pure("string-contains?", 2, 2, |m, args| {
        Ok(search(m, args[0], args[1], &[])?.is_true().into())
    }),
    Definition::pure("substring?", 2, 2, |m, args| {
        Ok(search(m, args[1], args[0], &[])?.is_true().into())
    }),
    Definition::calling("string-index", 2, 4, |m, args| {
        if m.heap.is_procedure(args[1]) {
            delegate(m, args, "%string-index");
        } else {
            let found = index(m, args)?;
            m.give(found);
        }
        Ok(())
    }),
    Definition::pure("string-prefix?", 2, 2, |m, args| has(m, args[1], args[0], End::Front)),
    Definition::pure("string-suffix?", 2, 2, |m, args| has(m, args[1], args[0], End::Back)),
    Definition::pure("racket:string-prefix?", 2, 2, |m, args| has(m, args[0], args[1], End::Front)),
    Definition::pure("racket:string-suffix?", 2, 2, |m, args| has(m, args[0], args[1], End::Back)),
    Definition::pure("string-split", 1, 2, split),
    Definition::pure("string-replace", 3, 3, replace),
    Definition::pure("string-trim", 1, 2, |m, args| match args.get(1) {
        Some(&affix) => rewrite(m, args[0], &args::string(m, affix)?, strip),
        None => rewrite(m, args[0], "", |text, _| text.trim()),
    }),
    Definition::pure("string-trim-left", 1, 1, |m, args| {
        rewrite(m, args[0], "", |text, _| text.trim_start())
    }),
    Definition::pure("string-trim-right", 1, 1, |m, args| {
        rewrite(m, args[0], "", |text, _| text.trim_end())
    }),
];

/// Where `pattern` starts in `text`, overlaps included, by the method of Knuth, Morris and Pratt.
///
/// It reads no more of the text than it must, so a loop of searches stays linear as a whole.
fn matches(
    m: &Machine,
    pattern: &[char],
    text: impl Iterator<Item = char>,
) -> impl Iterator<Item = usize> {
    m.heap.add_work(pattern.len());
    // For each length of a partial match, the longest shorter one that it ends in.
    let mut borders = vec![0; pattern.len() + 1];
    let extend = |borders: &[usize], mut matched: usize, c: char| {
        while matched > 0 && pattern.get(matched) != Some(&c) {
            matched = borders[matched];
        }
        matched + usize::from(pattern.get(matched) == Some(&c))
    };
    for (length, &c) in pattern.iter().enumerate().skip(1) {
        borders[length + 1] = extend(&borders, borders[length], c);
    }
    let mut matched = 0;
    let later = text.enumerate().filter_map(move |(index, c)| {
        m.heap.add_work(1);
        matched = extend(&borders, matched, c);
        (matched == pattern.len()).then(|| index + 1 - matched)
    });
    pattern.is_empty().then_some(0).into_iter().chain(later)
}

fn first_match(m: &Machine, text: &[char], pattern: &[char], bounds: &[Value]) -> Outcome<Value> {
    let range = args::range(m, bounds, text.len())?;
    let found = matches(m, pattern, text[range.clone()].iter().copied()).next();
    Ok(found.map_or(Value::False, |offset| args::count(range.start + offset)))
}

fn search(m: &Machine, text: Value, pattern: Value, bounds: &[Value]) -> Outcome<Value> {
    first_match(m, args::chars(m, text)?, args::chars(m, pattern)?, bounds)
}

fn index(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    first_match(m, args::chars(m, args[0])?, &[args::char(args[1])?], &args[2..])
}

/// The index just after the last match.
fn search_backward(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let pattern: Vec<char> = args::chars(m, args[0])?.iter().rev().copied().collect();
    let text = args::chars(m, args[1])?;
    let end = args::within(m, args[2], 0..text.len() + 1, "an end")?;
    let found = matches(m, &pattern, text[..end].iter().rev().copied()).next();
    Ok(found.map_or(Value::False, |offset| args::count(end - offset)))
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    Front,
    Back,
}

/// Whether `part` is at that end of `text`.
fn has(m: &Machine, text: Value, part: Value, end: End) -> Outcome<Value> {
    let (text, part) = (args::chars(m, text)?, args::chars(m, part)?);
    let Some(spare) = text.len().checked_sub(part.len()) else { return Ok(Value::False) };
    let start = if end == End::Front { 0 } else { spare };
    Ok(m.heap.compare_items(&text[start..][..part.len()], part).is_eq().into())
}

/// `text` without one `affix` at each end.
fn strip<'a>(text: &'a str, affix: &str) -> &'a str {
    let text = text.strip_prefix(affix).unwrap_or(text);
    text.strip_suffix(affix).unwrap_or(text)
}

fn rewrite(
    m: &mut Machine,
    string: Value,
    affix: &str,
    trim: for<'a> fn(&'a str, &str) -> &'a str,
) -> Outcome<Value> {
    new(m, trim(&args::string(m, string)?, affix).chars().collect())
}

/// Splits at white space, at every use of a character, or as Racket does at a string.
fn split(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let text = args::string(m, args[0])?;
    match args.get(1) {
        None => list_of_strings(m, text.split_whitespace()),
        Some(Value::Char(c)) => list_of_strings(m, text.split(c.get())),
        Some(&separator) => {
            let separator = args::string(m, separator)?;
            match strip(&text, &separator) {
                "" => Ok(Value::Nil),
                inner => list_of_strings(m, inner.split(&separator)),
            }
        }
    }
}

fn list_of_strings<'a>(m: &mut Machine, pieces: impl Iterator<Item = &'a str>) -> Outcome<Value> {
    let strings = pieces.map(|piece| new(m, piece.chars().collect()));
    let strings = strings.collect::<Outcome<Vec<_>>>()?;
    new_list(m, &strings)
}

fn replace(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (text, old) = (args::string(m, args[0])?, args::string(m, args[1])?);
    let replacement = args::chars(m, args[2])?;
    let added = text.matches(&old).count().saturating_mul(replacement.len());
    let mut chars = buffer(m, added.saturating_add(text.chars().count()))?;
    for (index, piece) in text.split(&old).enumerate() {
        chars.extend(if index > 0 { replacement } else { &[] });
        chars.extend(piece.chars());
    }
    chars.shrink_to_fit();
    new::<char>(m, chars)
}
