//! Checking a lexical specification.

use crate::datum::{Datum, Name, Syntax};
use crate::error::SyntaxError;
use crate::expander::context::Context;
use crate::expander::{ExpandError, Expanded};
use crate::spelling::excerpt;

/// The classes of tokens, each with the predicate of its data unless it is skipped.
pub struct Lexicon(Vec<(Name, Option<&'static str>)>);

fn refuse(what: &str, part: &Syntax) -> ExpandError {
    SyntaxError::new(format!("scanner-generation: {what} {}", excerpt(part)), &part.span).into()
}

impl Lexicon {
    pub fn parse(cx: &mut Context, specification: &Syntax) -> Expanded<Lexicon> {
        cx.charge(specification.summary().size as usize, &specification.span)?;
        let class = |item: &Syntax| {
            let bad = || refuse("bad scanner item", item);
            let Some([name, regexps, action]) = item.as_list() else { return Err(bad()) };
            let action = action.name().ok_or_else(bad)?;
            let predicate = match action.strip_prefix("make-").unwrap_or(action) {
                "symbol" => Some("symbol?"),
                "number" => Some("number?"),
                "string" => Some("string?"),
                "skip" => None,
                _ => return Err(bad()),
            };
            check_regexps(regexps.as_list().ok_or_else(bad)?)?;
            Ok((name.name().ok_or_else(bad)?.clone(), predicate))
        };
        specification.items_and_tail().0.iter().map(class).collect::<Expanded<_>>().map(Lexicon)
    }

    /// The predicate that the data of a class of tokens satisfy, if a grammar can mention it.
    pub fn predicate(&self, class: &str) -> Option<&'static str> {
        self.0.iter().filter(|(name, _)| **name == *class).find_map(|(_, predicate)| *predicate)
    }
}

fn check_regexps(regexps: &[Syntax]) -> Expanded<()> {
    let mut pending: Vec<&Syntax> = regexps.iter().rev().collect();
    while let Some(regexp) = pending.pop() {
        match (&regexp.datum, regexp.as_tagged()) {
            (Datum::String(_) | Datum::Char(_), _) => {}
            (_, Some(("not", [Syntax { datum: Datum::Char(_), .. }]))) => {}
            (_, Some(("or" | "arbno" | "concat", parts))) => pending.extend(parts.iter().rev()),
            _ => match regexp.name().map(|name| &**name) {
                Some("letter" | "digit" | "whitespace" | "any") => {}
                Some(_) => return Err(refuse("unknown tester", regexp)),
                None => return Err(refuse("bad regexp", regexp)),
            },
        }
    }
    Ok(())
}
