//! Patterns, and matching them against a macro's use.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Macro, Vocabulary};
use crate::datum::{Datum, Syntax};
use crate::error::SyntaxError;
use crate::expander::Expanded;
use crate::expander::context::Context;
use crate::expander::forms::define::rebuild;
use crate::expander::scope::Key;
use crate::limits::{MAX_MACRO_NESTING, check_nesting, with_stack};
use crate::source::Span;
use crate::spelling::excerpt;

/// What a pattern variable matched: one level of `Many` for each ellipsis over it.
#[derive(Clone)]
pub(super) enum Match {
    One(Syntax),
    Many(Vec<Match>),
}

#[derive(Default)]
pub(super) struct Pattern {
    /// The whole pattern is the last.
    nodes: Vec<Node>,
    /// Each variable's number, and how many ellipses are over it.
    pub variables: FxHashMap<Key, (usize, usize)>,
}

enum Node {
    Anything,
    Variable(usize),
    Literal(Syntax),
    Constant(Datum),
    Sequence(Sequence),
}

#[derive(Default)]
struct Sequence {
    is_vector: bool,
    before: Vec<usize>,
    /// The item before the ellipsis, and the variables in it.
    repeated: Option<(usize, Range<usize>)>,
    after: Vec<usize>,
    tail: Option<usize>,
}

/// Fails if more ellipses are nested than the recursion of [`Match`] can bear.
pub(super) fn check_ellipses(depth: usize, span: &Span) -> Result<(), SyntaxError> {
    if depth <= MAX_MACRO_NESTING {
        return Ok(());
    }
    Err(SyntaxError::new(format!("more than {MAX_MACRO_NESTING} ellipses are nested"), span))
}

impl Pattern {
    pub fn compile(written: &Syntax, words: &Vocabulary) -> Result<Pattern, SyntaxError> {
        let mut pattern = Pattern::default();
        pattern.add(written, words, 0, 0)?;
        Ok(pattern)
    }

    /// Whether it is a row of variables, with no literal, constant or inner list.
    pub fn is_flat(&self) -> bool {
        self.nodes
            .iter()
            .rev()
            .skip(1)
            .all(|node| matches!(node, Node::Anything | Node::Variable(_)))
    }

    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn add(
        &mut self,
        written: &Syntax,
        words: &Vocabulary,
        ellipses: usize,
        nesting: usize,
    ) -> Result<usize, SyntaxError> {
        check_nesting(nesting, &written.span)?;
        check_ellipses(ellipses, &written.span)?;
        let refuse = |message: String| Err(SyntaxError::new(message, &written.span));
        let node = match (&written.datum, Key::of(written)) {
            (Datum::List(_) | Datum::Dotted(_) | Datum::Vector(_), _) => {
                Node::Sequence(with_stack(|| self.sequence(written, words, ellipses, nesting))?)
            }
            (datum, None) => Node::Constant(datum.clone()),
            _ if words.is_literal(written) => Node::Literal(written.clone()),
            _ if words.is_ellipsis(written) => {
                return refuse("a list in a pattern may have one ellipsis, after an item".into());
            }
            _ if written.is_named("_") => Node::Anything,
            (_, Some(key)) => {
                let number = self.variables.len();
                if self.variables.insert(key, (number, ellipses)).is_some() {
                    return refuse(format!("`{}` appears twice in the pattern", excerpt(written)));
                }
                Node::Variable(number)
            }
        };
        Ok(self.push(node))
    }

    fn sequence(
        &mut self,
        written: &Syntax,
        words: &Vocabulary,
        ellipses: usize,
        nesting: usize,
    ) -> Result<Sequence, SyntaxError> {
        let is_vector = matches!(written.datum, Datum::Vector(_));
        let mut sequence = Sequence { is_vector, ..Sequence::default() };
        let (items, tail) = contents(written);
        let mut items = items.iter().peekable();
        // The first item of the whole pattern stands for the macro's name.
        if nesting == 0 && items.next().is_some() {
            sequence.before.push(self.push(Node::Anything));
        }
        while let Some(item) = items.next() {
            let first = self.variables.len();
            if sequence.repeated.is_some() {
                sequence.after.push(self.add(item, words, ellipses, nesting + 1)?);
            } else if items.next_if(|next| words.is_ellipsis(next)).is_some() {
                let node = self.add(item, words, ellipses + 1, nesting + 1)?;
                sequence.repeated = Some((node, first..self.variables.len()));
            } else {
                sequence.before.push(self.add(item, words, ellipses, nesting + 1)?);
            }
        }
        sequence.tail =
            tail.map(|tail| self.add(tail, words, ellipses, nesting + 1)).transpose()?;
        Ok(sequence)
    }

    /// What each variable matches, if `form` fits.
    pub fn matches(
        &self,
        cx: &mut Context,
        owner: &Macro,
        form: &Syntax,
    ) -> Expanded<Option<Vec<Match>>> {
        cx.charge(self.variables.len(), &form.span)?;
        let found = vec![Match::Many(Vec::new()); self.variables.len()];
        let mut matcher = Matcher { nodes: &self.nodes, cx, owner, found, span: &form.span };
        Ok(matcher.fits(self.nodes.len() - 1, form)?.then_some(matcher.found))
    }
}

/// The items and tail of a list or vector.
pub(super) fn contents(syntax: &Syntax) -> (&[Syntax], Option<&Syntax>) {
    match &syntax.datum {
        Datum::Vector(items) => (items, None),
        _ => syntax.items_and_tail(),
    }
}

struct Matcher<'a, 'cx> {
    nodes: &'a [Node],
    cx: &'a mut Context<'cx>,
    owner: &'a Macro,
    found: Vec<Match>,
    span: &'a Span,
}

impl Matcher<'_, '_> {
    fn fits(&mut self, node: usize, form: &Syntax) -> Expanded<bool> {
        self.cx.charge(1, self.span)?;
        Ok(match &self.nodes[node] {
            Node::Anything => true,
            Node::Variable(number) => {
                self.found[*number] = Match::One(form.clone());
                true
            }
            Node::Literal(literal) => {
                let meant = self.cx.resolve_at(literal, self.owner.level, self.owner.namespace);
                meant.zip(self.cx.resolve(form)).is_some_and(|(meant, used)| meant.same_as(&used))
            }
            Node::Constant(datum) => equal_atoms(datum, &form.datum),
            Node::Sequence(sequence) => with_stack(|| self.fits_sequence(sequence, form))?,
        })
    }

    fn all_fit(&mut self, nodes: &[usize], forms: &[Syntax]) -> Expanded<bool> {
        for (node, form) in nodes.iter().zip(forms) {
            if !self.fits(*node, form)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn fits_sequence(&mut self, sequence: &Sequence, form: &Syntax) -> Expanded<bool> {
        let (items, tail) = if sequence.is_vector { contents(form) } else { form.items_and_tail() };
        let fixed = sequence.before.len() + sequence.after.len();
        let open_ended = sequence.repeated.is_some() || sequence.tail.is_some();
        if (sequence.is_vector && !matches!(form.datum, Datum::Vector(_)))
            || items.len() < fixed
            || (items.len() > fixed && !open_ended)
            || (tail.is_some() && sequence.tail.is_none())
            || !self.all_fit(&sequence.before, items)?
        {
            return Ok(false);
        }
        let mut rest = &items[sequence.before.len()..];
        if let Some((node, variables)) = &sequence.repeated {
            let (repeats, after) = rest.split_at(rest.len() - sequence.after.len());
            if !self.all_fit(&sequence.after, after)?
                || !self.fits_each(*node, variables, repeats)?
            {
                return Ok(false);
            }
            rest = &[];
        }
        let Some(node) = sequence.tail else { return Ok(true) };
        self.cx.charge(rest.len(), self.span)?;
        self.fits(node, &rebuild(rest, tail, &form.span))
    }

    fn fits_each(
        &mut self,
        node: usize,
        variables: &Range<usize>,
        forms: &[Syntax],
    ) -> Expanded<bool> {
        self.cx.charge(variables.len(), self.span)?;
        let mut columns = vec![Vec::new(); variables.len()];
        for form in forms {
            if !self.fits(node, form)? {
                return Ok(false);
            }
            for (column, found) in columns.iter_mut().zip(&mut self.found[variables.clone()]) {
                column.push(std::mem::replace(found, Match::Many(Vec::new())));
            }
        }
        for (column, found) in columns.into_iter().zip(&mut self.found[variables.clone()]) {
            *found = Match::Many(column);
        }
        Ok(true)
    }
}

fn equal_atoms(a: &Datum, b: &Datum) -> bool {
    match (a, b) {
        (Datum::Boolean(a), Datum::Boolean(b)) => a == b,
        (Datum::Char(a), Datum::Char(b)) => a == b,
        (Datum::String(a), Datum::String(b)) => a == b,
        (Datum::Number(a), Datum::Number(b)) => a.eqv(b),
        (Datum::Bytes(a), Datum::Bytes(b)) => a == b,
        _ => false,
    }
}
