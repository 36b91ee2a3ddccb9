//! A grammar's productions, and the datatypes of its syntax trees.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Names;
use super::lexical::Lexicon;
use crate::datum::{Datum, Name, Syntax};
use crate::error::SyntaxError;
use crate::expander::Expanded;
use crate::expander::context::{Context, built_in};
use crate::expander::forms::record::symbol;
use crate::source::Span;
use crate::spelling::excerpt;

/// How deeply `arbno` and `separated-list` may nest, which bounds all recursion over items.
const MOST_NESTING: usize = 32;

pub struct Grammar {
    /// The first one's left side is the start symbol.
    pub productions: Vec<Production>,
    pub span: Span,
}

pub struct Production {
    pub left: Name,
    pub items: Vec<Item>,
    pub constructor: Syntax,
}

pub enum Item {
    Literal(Arc<str>),
    /// A class of tokens.
    Class(Name),
    Nonterminal(Name),
    /// An `arbno`, or a `separated-list` with its separator.
    Repeat(Vec<Item>, Option<Arc<str>>),
}

struct Reader<'a> {
    who: &'a str,
    lexicon: &'a Lexicon,
    nonterminals: FxHashSet<&'a str>,
}

impl Reader<'_> {
    fn items(&self, written: &[Syntax], production: &Syntax, depth: usize) -> Expanded<Vec<Item>> {
        written.iter().map(|item| self.item(item, production, depth)).collect()
    }

    fn item(&self, item: &Syntax, production: &Syntax, depth: usize) -> Expanded<Item> {
        let refuse = |what: String| {
            Err(SyntaxError::new(format!("{}: {what}", self.who), &item.span).into())
        };
        match (&item.datum, item.name(), item.as_tagged()) {
            (Datum::String(text), ..) if !text.is_empty() => Ok(Item::Literal(text.clone())),
            (_, Some(name), _) if self.nonterminals.contains(&**name) => {
                Ok(Item::Nonterminal(name.clone()))
            }
            (_, Some(name), _) if self.lexicon.predicate(name).is_some() => {
                Ok(Item::Class(name.clone()))
            }
            (_, Some(name), _) => {
                let right = excerpt(&production.items_and_tail().0[1]);
                refuse(format!("illegal item {} (unknown symbol) in rhs {right}", excerpt(name)))
            }
            _ if depth == MOST_NESTING => {
                refuse(format!("lists are nested more than {MOST_NESTING} deep"))
            }
            (.., Some(("arbno", inner @ [_, ..]))) => {
                Ok(Item::Repeat(self.items(inner, production, depth + 1)?, None))
            }
            (.., Some(("separated-list", [inner @ .., last])))
                if let (Datum::String(separator), [_, ..]) = (&last.datum, inner) =>
            {
                Ok(Item::Repeat(self.items(inner, production, depth + 1)?, Some(separator.clone())))
            }
            _ => {
                let (item, production) = (excerpt(item), excerpt(production));
                refuse(format!("illegal rhs item {item} in production {production}"))
            }
        }
    }
}

impl Grammar {
    /// `who` starts the messages.
    pub fn parse(
        cx: &mut Context,
        specification: &Syntax,
        lexicon: &Lexicon,
        who: &str,
    ) -> Expanded<Grammar> {
        let (written, span) = (specification.items_and_tail().0, &specification.span);
        cx.charge(specification.summary().size as usize, span)?;
        let nonterminals = written.iter().filter_map(|each| Some(each.as_tagged()?.0)).collect();
        let reader = Reader { who, lexicon, nonterminals };
        let production = |whole: &Syntax| match whole.as_tagged() {
            Some((left, [right, constructor]))
                if let (Some(right), Some(name)) = (right.as_list(), constructor.name()) =>
            {
                let (items, constructor) = (reader.items(right, whole, 0)?, name.to_string());
                Ok(Production { left: left.into(), items, constructor: symbol(constructor, span) })
            }
            _ => {
                let message = format!("{who}: bad production {}", excerpt(whole));
                let help = "a production is (nonterminal (item …) constructor)";
                Err(SyntaxError::new(message, span).with_help(help).into())
            }
        };
        let productions = written.iter().map(production).collect::<Expanded<_>>()?;
        Ok(Grammar { productions, span: span.clone() })
    }

    /// Its literal strings, each once.
    pub fn literals(&self) -> Vec<Syntax> {
        let mut pending: Vec<&Item> = self.productions.iter().flat_map(|p| &p.items).collect();
        let mut found = std::collections::BTreeSet::new();
        while let Some(item) = pending.pop() {
            match item {
                Item::Literal(text) => found.extend([text]),
                Item::Repeat(inner, separator) => {
                    pending.extend(inner);
                    found.extend(separator);
                }
                _ => {}
            }
        }
        found.into_iter().map(|text| Syntax::new(Datum::String(text.clone()), &self.span)).collect()
    }

    /// The operands of a `define-datatype` for each nonterminal.
    pub fn datatypes(&self, lexicon: &Lexicon, names: &mut Names) -> Vec<Vec<Syntax>> {
        let span = &self.span;
        let mut datatypes: Vec<Vec<Syntax>> = Vec::new();
        for Production { left, .. } in &self.productions {
            if datatypes.iter().any(|datatype| datatype[0].is_named(left)) {
                continue;
            }
            let mut datatype =
                vec![symbol(left.to_string(), span), symbol(format!("{left}?"), span)];
            for own in self.productions.iter().filter(|other| other.left == *left) {
                let stem = own.constructor.to_string();
                let tests = self.tests(&own.items, lexicon).into_iter();
                let fields = tests.map(|test| Syntax::list(vec![names.next(&stem), test], span));
                let variant = std::iter::once(own.constructor.clone()).chain(fields);
                datatype.push(Syntax::list(variant.collect(), span));
            }
            datatypes.push(datatype);
        }
        datatypes
    }

    /// The predicate of each field that `items` give to a tree.
    fn tests(&self, items: &[Item], lexicon: &Lexicon) -> Vec<Syntax> {
        let named = |name: &str| symbol(name.into(), &self.span);
        let list_of = |test| Syntax::list(vec![named("list-of"), test], &self.span);
        let tests = |item: &Item| match item {
            Item::Literal(_) => Vec::new(),
            Item::Class(name) => lexicon.predicate(name).map(named).into_iter().collect(),
            Item::Nonterminal(name) => vec![named(&format!("{name}?"))],
            Item::Repeat(inner, _) => self.tests(inner, lexicon).into_iter().map(list_of).collect(),
        };
        items.iter().flat_map(tests).collect()
    }
}

/// The number of fields that `items` give to a tree.
pub fn field_count(items: &[Item]) -> usize {
    let count = |item: &Item| match item {
        Item::Literal(_) => 0,
        Item::Repeat(inner, _) => field_count(inner),
        _ => 1,
    };
    items.iter().map(count).sum()
}

/// A part of a datatype in which `list-of` is the library's, whatever the program has defined.
pub fn hygienic(part: &Syntax) -> Syntax {
    part.map_atoms(
        |_| true,
        |atom| match atom.is_named("list-of") {
            true => built_in("eopl::list-of", &atom.span).datum,
            false => atom.datum.clone(),
        },
    )
}
