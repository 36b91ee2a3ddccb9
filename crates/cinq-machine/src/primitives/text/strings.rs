//! Making, comparing and converting strings.

use std::cmp::Ordering;

use caseless::Caseless;

use super::comparisons;
use crate::Machine;
use crate::primitives::sequences::{
    append, buffer, convert, copy, copy_into, fill, from_list, get, head, length, make, new,
    reverse, set, to_list,
};
use crate::primitives::{Definition, Intrinsic, MANY, args};
use crate::print::Style;
use crate::stop::Outcome;
use crate::value::Value;

pub(in crate::primitives) const ORDER: &[Definition] =
    comparisons!("string", order, CompareStrings);
pub(in crate::primitives) const FOLDED_ORDER: &[Definition] =
    comparisons!("string-ci", folded_order);

pub(in crate::primitives) const DEFINITIONS: &[Definition] = &[
    Definition::pure("string?", 1, 1, |m, args| Ok(m.heap.as_string(args[0]).is_some().into()))
        .intrinsic(Intrinsic::IsString),
    Definition::pure("string-null?", 1, 1, |m, args| {
        Ok(args::chars(m, args[0])?.is_empty().into())
    }),
    Definition::pure("non-empty-string?", 1, 1, |m, args| {
        Ok(m.heap.as_string(args[0]).is_some_and(|chars| !chars.is_empty()).into())
    }),
    Definition::pure("string", 0, MANY, string),
    Definition::pure("char->string", 1, 1, |m, args| new(m, vec![args::char(args[0])?])),
    Definition::pure("make-string", 1, 2, make::<char>),
    Definition::pure("string-length", 1, 1, length::<char>).intrinsic(Intrinsic::StringLength),
    Definition::pure("string-ref", 2, 2, get::<char>).intrinsic(Intrinsic::StringRef),
    Definition::effect("string-set!", 3, 3, set::<char>).intrinsic(Intrinsic::StringSet),
    Definition::effect("string-fill!", 2, 4, fill::<char>),
    Definition::pure("substring", 2, 3, copy::<char>),
    Definition::pure("string-copy", 1, 3, copy::<char>),
    Definition::pure("string-head", 2, 2, head::<char>),
    Definition::pure("string-take", 2, 2, head::<char>),
    Definition::pure("string-tail", 2, 2, copy::<char>),
    Definition::pure("string-drop", 2, 2, copy::<char>),
    Definition::effect("string-copy!", 3, 5, copy_into::<char>),
    Definition::pure("string-append", 0, MANY, append::<char>),
    Definition::pure("string-join", 1, 2, join),
    Definition::pure("string-reverse", 1, 3, reverse::<char>),
    Definition::pure("string->list", 1, 3, to_list::<char>),
    Definition::pure("list->string", 1, 1, from_list::<char>),
    Definition::pure("string->vector", 1, 3, convert::<char, Value>),
    Definition::pure("vector->string", 1, 3, convert::<Value, char>),
    Definition::pure("string-upcase", 1, 1, |m, args| recase(m, args[0], str::to_uppercase)),
    Definition::pure("string-downcase", 1, 1, |m, args| recase(m, args[0], str::to_lowercase)),
    Definition::pure("string-foldcase", 1, 1, |m, args| {
        recase(m, args[0], caseless::default_case_fold_str)
    }),
    Definition::pure("string-pad-left", 2, 3, |m, args| pad(m, args, true)),
    Definition::pure("string-pad", 2, 3, |m, args| pad(m, args, true)),
    Definition::pure("string-pad-right", 2, 3, |m, args| pad(m, args, false)),
];

#[inline]
fn order(m: &Machine, a: Value, b: Value) -> Outcome<Ordering> {
    Ok(m.heap.compare_items(args::chars(m, a)?, args::chars(m, b)?))
}

fn folded_order(m: &Machine, a: Value, b: Value) -> Outcome<Ordering> {
    let folded = |string| args::chars(m, string).map(|s| s.iter().copied().default_case_fold());
    Ok(folded(a)?.inspect(|_| m.heap.add_work(1)).cmp(folded(b)?))
}

/// The standard asks only for characters. As in MIT Scheme, any other value is displayed.
fn string(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let mut chars = Vec::with_capacity(args.len());
    for &value in args {
        match value {
            Value::Char(c) => chars.push(c.get()),
            _ => {
                let text = m.print(value, Style::Display)?;
                m.reserve((chars.len() + text.len()) * size_of::<char>())?;
                chars.extend(text.chars());
            }
        }
    }
    new(m, chars)
}

fn join(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let separator = args.get(1).copied().unwrap_or_else(|| m.heap.string(" "));
    args::chars(m, separator)?;
    let strings = args::list(m, args[0])?.into_iter();
    append::<char>(m, &strings.flat_map(|string| [separator, string]).skip(1).collect::<Vec<_>>())
}

fn recase(m: &mut Machine, string: Value, mapping: fn(&str) -> String) -> Outcome<Value> {
    let text = mapping(&args::string(m, string)?);
    let mut chars = buffer(m, text.chars().count())?;
    chars.extend(text.chars());
    new(m, chars)
}

/// Pads a string to a width on one side, or cuts it there.
fn pad(m: &mut Machine, args: &[Value], on_left: bool) -> Outcome<Value> {
    let (text, width) = (args::chars(m, args[0])?, args::natural(m, args[1])?);
    let padding = args.get(2).map_or(Ok(' '), |&c| args::char(c))?;
    let kept = text.len().min(width);
    let mut chars = buffer(m, width)?;
    chars.resize(width, padding);
    if on_left {
        chars[width - kept..].copy_from_slice(&text[text.len() - kept..]);
    } else {
        chars[..kept].copy_from_slice(&text[..kept]);
    }
    new(m, chars)
}
