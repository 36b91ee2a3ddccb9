//! What Racket's procedures on regular expressions are built from.

use std::sync::Arc;

use cinq_syntax::regexp::{Groups, Regexp};

use crate::Machine;
use crate::heap::Object;
use crate::primitives::{Definition, args};
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::pure("racket::regexp", 1, 1, |m, args| compile(m, args[0], false)),
    Definition::pure("racket::pregexp", 1, 1, |m, args| compile(m, args[0], true)),
    Definition::pure("racket::regexp?", 1, 1, |m, args| Ok(regexp(m, args[0]).is_ok().into())),
    Definition::pure("racket::pregexp?", 1, 1, |m, args| {
        Ok(regexp(m, args[0]).is_ok_and(|regexp| regexp.is_perl).into())
    }),
    Definition::pure("%regexp-source", 1, 1, |m, args| {
        let source = regexp(m, args[0])?.source.clone();
        Ok(m.heap.string(&source))
    }),
    Definition::pure("%regexp-positions", 5, 5, positions),
];

fn regexp(m: &Machine, value: Value) -> Outcome<&Regexp> {
    match m.heap.object(value) {
        Some(Object::Regexp(regexp)) => Ok(regexp),
        _ => args::expected("a regular expression", value),
    }
}

fn compile(m: &mut Machine, source: Value, is_perl: bool) -> Outcome<Value> {
    let regexp = Regexp::new(args::string(m, source)?, is_perl);
    let regexp = regexp.map_err(|why| Fault::new(FaultKind::Type, why, &[]))?;
    Ok(m.heap.allocate(Object::Regexp(Arc::new(regexp))))
}

/// Takes a regular expression, a string, a start, an end, and whether to go on after one match.
/// Gives a list of the matches. Each lists `(start . end)` for itself, and that or `#f` for each group.
fn positions(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let (regexp, chars) = (regexp(m, args[0])?, args::chars(m, args[1])?);
    let range = args::range(m, &args[2..4], chars.len())?;
    m.heap.add_work(range.len());
    let text: String = chars[range.clone()].iter().collect();
    let (mut matches, mut from) = (Vec::<Groups>::new(), 0);
    while from <= text.len()
        && let Some(groups) =
            regexp.find(&text, from).map_err(|why| Fault::new(FaultKind::Range, why, &[]))?
    {
        let whole = groups[0].clone().unwrap_or_default();
        let next_width = text[whole.end..].chars().next().map_or(1, char::len_utf8);
        from = whole.end + if whole.is_empty() { next_width } else { 0 };
        m.reserve_pairs(2 * groups.len() * (matches.len() + 1))?;
        matches.push(groups);
        if !args[4].is_true() {
            break;
        }
    }
    let starts: Vec<usize> = text.char_indices().map(|(start, _)| start).collect();
    let index = |byte| args::count(range.start + starts.partition_point(|&start| start < byte));
    let mut lists = Vec::new();
    for groups in matches {
        let pair = |group: Option<std::ops::Range<usize>>| {
            group.map_or(Value::False, |group| m.heap.cons(index(group.start), index(group.end)))
        };
        let pairs: Vec<Value> = groups.into_iter().map(pair).collect();
        lists.push(m.heap.list(&pairs));
    }
    Ok(m.heap.list(&lists))
}
