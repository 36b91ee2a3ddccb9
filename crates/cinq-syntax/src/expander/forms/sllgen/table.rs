//! The LL(1) table: for each nonterminal, which tokens choose which of its rules.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Names;
use super::grammar::{Grammar, Item, field_count};
use crate::datum::{Datum, Name, Syntax};
use crate::error::SyntaxError;
use crate::expander::Expanded;
use crate::expander::context::Context;
use crate::expander::forms::define::integer;
use crate::expander::forms::record::symbol;
use crate::source::Span;

#[derive(Clone, PartialEq)]
enum Token {
    Literal(Arc<str>),
    Class(Name),
}

/// One thing that the parser does.
#[derive(Clone)]
enum Action {
    Take(Token),
    /// Parses a nonterminal.
    Parse(Name),
    /// Parses a repetition, and deals its values out into this many lists.
    Repeat(Name, usize),
    /// Goes on with a rule of another nonterminal, in the same repetition.
    Goto(Name),
    /// Ends a repetition.
    EmitList,
    /// Calls a constructor.
    Reduce(Syntax),
}

struct Rule {
    left: Name,
    actions: Vec<Action>,
    /// The tokens that choose it.
    lookahead: Vec<Token>,
}

pub struct Table {
    rules: Vec<Rule>,
    span: Span,
}

/// What is known of a nonterminal's sentences.
#[derive(Default)]
struct Sets {
    may_be_empty: bool,
    first: Vec<Token>,
    follow: Vec<Token>,
}

impl Action {
    fn nonterminal(&self) -> Option<&Name> {
        match self {
            Action::Parse(name) | Action::Repeat(name, _) | Action::Goto(name) => Some(name),
            _ => None,
        }
    }
}

/// Adds the tokens that are new, and says whether any was.
fn include(set: &mut Vec<Token>, more: &[Token]) -> bool {
    let before = set.len();
    for token in more {
        if !set.contains(token) {
            set.push(token.clone());
        }
    }
    set.len() > before
}

/// The tokens that can start `actions`, and whether they can also take none.
fn first(sets: &FxHashMap<Name, Sets>, actions: &[Action]) -> (Vec<Token>, bool) {
    let mut tokens = Vec::new();
    for action in actions {
        if let Action::Take(token) = action {
            include(&mut tokens, std::slice::from_ref(token));
            return (tokens, false);
        } else if let Some(own) = action.nonterminal().map(|name| &sets[name]) {
            include(&mut tokens, &own.first);
            if !own.may_be_empty {
                return (tokens, false);
            }
        }
    }
    (tokens, true)
}

/// The tokens that can come next where `actions` are all that is left of a rule for `left`.
fn next(sets: &FxHashMap<Name, Sets>, actions: &[Action], left: &Name) -> Vec<Token> {
    let (mut tokens, may_be_empty) = first(sets, actions);
    if may_be_empty {
        include(&mut tokens, &sets[left].follow);
    }
    tokens
}

impl Table {
    pub fn of(cx: &mut Context, grammar: &Grammar, names: &mut Names) -> Expanded<Table> {
        let mut table = Table { rules: Vec::new(), span: grammar.span.clone() };
        for production in &grammar.productions {
            let end = Action::Reduce(production.constructor.clone());
            table.add(&production.left, &production.items, end, names);
        }
        if table.rules.is_empty() {
            let message = "parser-generation: the grammar has no production";
            return Err(SyntaxError::new(message, &table.span).into());
        }
        table.find_lookaheads(cx)?;
        table.refuse_conflicts()?;
        Ok(table)
    }

    /// Adds a rule, and after it the rules of the repetitions in it.
    fn add(&mut self, left: &Name, items: &[Item], end: Action, names: &mut Names) -> usize {
        let at = self.rules.len();
        self.rules.push(Rule { left: left.clone(), actions: Vec::new(), lookahead: Vec::new() });
        let action = |item: &Item| match item {
            Item::Literal(text) => Action::Take(Token::Literal(text.clone())),
            Item::Class(name) => Action::Take(Token::Class(name.clone())),
            Item::Nonterminal(name) => Action::Parse(name.clone()),
            Item::Repeat(inner, separator) => Action::Repeat(
                self.repetition(inner, separator.as_ref(), names),
                field_count(inner),
            ),
        };
        self.rules[at].actions = items.iter().map(action).chain([end]).collect();
        at
    }

    /// Adds the rules of an `arbno` or a `separated-list`, and gives the nonterminal that starts it.
    fn repetition(
        &mut self,
        items: &[Item],
        separator: Option<&Arc<str>>,
        names: &mut Names,
    ) -> Name {
        let mut fresh = |stem: &str| -> Name { names.next(stem).to_string().into() };
        let Some(separator) = separator else {
            let start = match items.first() {
                Some(Item::Class(name) | Item::Nonterminal(name)) => fresh(name),
                _ => fresh("arbno"),
            };
            self.add(&start, &[], Action::EmitList, names);
            self.add(&start, items, Action::Goto(start.clone()), names);
            return start;
        };
        let [start, again, after] = ["seplist"; 3].map(fresh);
        self.add(&start, &[], Action::EmitList, names);
        let once = self.add(&start, items, Action::Goto(after.clone()), names);
        let actions = self.rules[once].actions.clone();
        self.rules.push(Rule { left: again.clone(), actions, lookahead: Vec::new() });
        self.add(&after, &[], Action::EmitList, names);
        self.add(&after, &[Item::Literal(separator.clone())], Action::Goto(again), names);
        start
    }

    /// Grows the first and follow sets until nothing changes.
    fn find_lookaheads(&mut self, cx: &mut Context) -> Expanded<()> {
        let lefts = self.rules.iter().map(|rule| (rule.left.clone(), Sets::default()));
        let mut sets: FxHashMap<Name, Sets> = lefts.collect();
        let end = Token::Class("end-marker".into());
        sets.entry(self.rules[0].left.clone()).or_default().follow.push(end);
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for Rule { left, actions, .. } in &self.rules {
                let (tokens, may_be_empty) = first(&sets, actions);
                cx.charge(actions.len() + tokens.len(), &self.span)?;
                let own = sets.entry(left.clone()).or_default();
                has_grown |= include(&mut own.first, &tokens) || may_be_empty && !own.may_be_empty;
                own.may_be_empty |= may_be_empty;
                for (index, action) in actions.iter().enumerate() {
                    let Some(name) = action.nonterminal() else { continue };
                    let tokens = next(&sets, &actions[index + 1..], left);
                    has_grown |=
                        include(&mut sets.entry(name.clone()).or_default().follow, &tokens);
                }
            }
        }
        for rule in &mut self.rules {
            rule.lookahead = next(&sets, &rule.actions, &rule.left);
        }
        Ok(())
    }

    fn refuse_conflicts(&self) -> Expanded<()> {
        for (index, later) in self.rules.iter().enumerate() {
            for earlier in self.rules[..index].iter().filter(|rule| rule.left == later.left) {
                let is_shared = |token: &&Token| earlier.lookahead.contains(token);
                let Some(token) = later.lookahead.iter().find(is_shared) else { continue };
                let message = format!(
                    "parser-generation: grammar not LL(1): shift conflict detected for class {} \
                     in nonterminal {}:\n{}\n{}",
                    self.token(token),
                    later.left,
                    self.rule(later),
                    self.rule(earlier)
                );
                let help = "the next token alone must tell which production applies, so no two \
                    may start alike, and none may start with its own nonterminal";
                return Err(SyntaxError::new(message, &self.span).with_help(help).into());
            }
        }
        Ok(())
    }

    /// `((nonterminal ((token …) action …) …) …)`, with the start symbol first.
    pub fn datum(&self) -> Syntax {
        let mut entries: Vec<Vec<Syntax>> = Vec::new();
        for rule in &self.rules {
            match entries.iter_mut().find(|entry| entry[0].is_named(&rule.left)) {
                Some(entry) => entry.push(self.rule(rule)),
                None => entries.push(vec![self.word(&rule.left), self.rule(rule)]),
            }
        }
        self.list(entries.into_iter().map(|entry| self.list(entry)))
    }

    fn rule(&self, rule: &Rule) -> Syntax {
        let action = |action: &Action| {
            let (kind, operands) = match action {
                Action::Take(token @ Token::Literal(_)) => ("string", vec![self.token(token)]),
                Action::Take(token) => ("term", vec![self.token(token)]),
                Action::Parse(name) => ("non-term", vec![self.word(name)]),
                Action::Repeat(name, count) => {
                    ("arbno", vec![self.word(name), integer(*count, &self.span)])
                }
                Action::Goto(name) => ("goto", vec![self.word(name)]),
                Action::EmitList => ("emit-list", Vec::new()),
                Action::Reduce(constructor) => ("reduce", vec![constructor.clone()]),
            };
            self.list(std::iter::once(self.word(kind)).chain(operands))
        };
        let lookahead = self.list(rule.lookahead.iter().map(|token| self.token(token)));
        self.list(std::iter::once(lookahead).chain(rule.actions.iter().map(action)))
    }

    fn token(&self, token: &Token) -> Syntax {
        match token {
            Token::Literal(text) => Syntax::new(Datum::String(text.clone()), &self.span),
            Token::Class(name) => self.word(name),
        }
    }

    fn word(&self, name: &str) -> Syntax {
        symbol(name.into(), &self.span)
    }

    fn list(&self, items: impl IntoIterator<Item = Syntax>) -> Syntax {
        Syntax::list(items.into_iter().collect(), &self.span)
    }
}
