//! Templates, and filling them in with fresh aliases for their own identifiers.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::pattern::{Match, Pattern, check_ellipses, contents};
use super::{Macro, Vocabulary};
use crate::datum::{Alias, Datum, Name, Syntax};
use crate::error::SyntaxError;
use crate::expander::Expanded;
use crate::expander::context::Context;
use crate::expander::scope::Key;
use crate::limits::{MAX_MACRO_NESTING, check_nesting, with_stack};
use crate::source::Span;
use crate::spelling::excerpt;

#[derive(Default)]
pub(super) struct Template {
    /// The whole template is the last.
    nodes: Vec<Node>,
    /// The pattern variable of each occurrence. Each is stepped through on its own.
    occurrences: Vec<usize>,
    /// The identifiers that it inserts: each one's spelling, and itself if it is an alias.
    identifiers: Vec<(Name, Option<Arc<Alias>>)>,
}

enum Node {
    Occurrence(usize),
    Identifier(usize),
    Constant(Datum),
    Sequence { is_vector: bool, items: Vec<Item>, tail: Option<usize> },
}

struct Item {
    node: usize,
    /// For each ellipsis after it, innermost first, the occurrences that it steps through.
    ellipses: Vec<Vec<usize>>,
}

struct Compiler<'a> {
    template: Template,
    pattern: &'a Pattern,
    words: &'a Vocabulary<'a>,
    identifiers: FxHashMap<Key, usize>,
    /// How many more ellipses each occurrence needs.
    needs: Vec<usize>,
    /// Whether this is inside `(... template)`.
    escaped: bool,
    nesting: usize,
}

impl Template {
    pub fn compile(
        written: &Syntax,
        pattern: &Pattern,
        words: &Vocabulary,
    ) -> Result<Template, SyntaxError> {
        let mut compiler = Compiler {
            template: Template::default(),
            pattern,
            words,
            identifiers: FxHashMap::default(),
            needs: Vec::new(),
            escaped: false,
            nesting: 0,
        };
        compiler.add(written, 0)?;
        Ok(compiler.template)
    }

    pub fn instantiate(
        &self,
        cx: &mut Context,
        owner: &Macro,
        matches: &[Match],
        span: &Span,
    ) -> Expanded<Syntax> {
        cx.charge(self.identifiers.len() + self.occurrences.len(), span)?;
        let aliases = self.identifiers.iter().map(|(name, original)| {
            let namespace = original.as_ref().map_or(owner.namespace, |alias| alias.namespace);
            // No scope can bind the originals in a top-level macro, so their chain ends there.
            let original = original.clone().filter(|_| owner.level > 0);
            let generation = original.as_ref().map_or(0, |alias| alias.generation + 1);
            if generation > MAX_MACRO_NESTING {
                let message =
                    format!("macros define each other more than {MAX_MACRO_NESTING} deep");
                return Err(SyntaxError::new(message, span));
            }
            let (name, stamp, level) = (name.clone(), cx.new_stamp(), owner.level);
            Ok(Arc::new(Alias { name, stamp, original, generation, level, namespace }))
        });
        let aliases = aliases.collect::<Result<_, _>>()?;
        let current = self.occurrences.iter().map(|variable| &matches[*variable]).collect();
        Builder { nodes: &self.nodes, cx, aliases, current, span }.build(self.nodes.len() - 1)
    }
}

impl Compiler<'_> {
    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        !self.escaped && self.words.is_ellipsis(syntax)
    }

    /// `depth` counts the ellipses over `written`.
    fn add(&mut self, written: &Syntax, depth: usize) -> Result<usize, SyntaxError> {
        check_nesting(self.nesting, &written.span)?;
        let node = match (&written.datum, Key::of(written).zip(written.name())) {
            (Datum::List(items), _) if items.len() == 2 && self.is_ellipsis(&items[0]) => {
                self.escaped = true;
                let node = self.add(&items[1], depth)?;
                self.escaped = false;
                return Ok(node);
            }
            (Datum::List(_) | Datum::Dotted(_) | Datum::Vector(_), _) => {
                self.nesting += 1;
                let node = with_stack(|| self.sequence(written, depth))?;
                self.nesting -= 1;
                node
            }
            (_, Some((key, name))) => self.identifier(written, key, name, depth)?,
            (datum, None) => Node::Constant(datum.clone()),
        };
        self.template.nodes.push(node);
        Ok(self.template.nodes.len() - 1)
    }

    fn identifier(
        &mut self,
        written: &Syntax,
        key: Key,
        name: &Name,
        depth: usize,
    ) -> Result<Node, SyntaxError> {
        if self.is_ellipsis(written) {
            return Err(SyntaxError::new("an ellipsis must follow what it repeats", &written.span)
                .with_help("write (... ...) for an ellipsis that belongs to the result"));
        }
        let Some(&(variable, needed)) = self.pattern.variables.get(&key) else {
            let inserted = &mut self.template.identifiers;
            return Ok(Node::Identifier(*self.identifiers.entry(key).or_insert_with(|| {
                let alias =
                    if let Datum::Alias(alias) = &written.datum { Some(alias) } else { None };
                inserted.push((name.clone(), alias.cloned()));
                inserted.len() - 1
            })));
        };
        if needed > depth {
            let message =
                format!("`{}` needs as many ellipses here as in the pattern", excerpt(name));
            return Err(SyntaxError::new(message, &written.span));
        }
        self.template.occurrences.push(variable);
        self.needs.push(needed);
        Ok(Node::Occurrence(self.needs.len() - 1))
    }

    fn sequence(&mut self, written: &Syntax, depth: usize) -> Result<Node, SyntaxError> {
        let (mut rest, tail) = contents(written);
        let mut items = Vec::new();
        while let [item, following @ ..] = rest {
            let count = following.iter().take_while(|next| self.is_ellipsis(next)).count();
            check_ellipses(depth + count, &item.span)?;
            let first = self.needs.len();
            let node = self.add(item, depth + count)?;
            let ellipses = (0..count).map(|_| self.drivers(first, &item.span));
            items.push(Item { node, ellipses: ellipses.collect::<Result<_, _>>()? });
            rest = &following[count..];
        }
        let tail = tail.map(|tail| self.add(tail, depth)).transpose()?;
        Ok(Node::Sequence { is_vector: matches!(written.datum, Datum::Vector(_)), items, tail })
    }

    /// Chooses what an ellipsis steps through: of the occurrences from `first` on, those that need
    /// the most. The others are repeated, and left to the ellipses further out.
    fn drivers(&mut self, first: usize, span: &Span) -> Result<Vec<usize>, SyntaxError> {
        let most = self.needs[first..].iter().copied().max().filter(|most| *most > 0).ok_or_else(
            || SyntaxError::new("an ellipsis follows this, but no variable in it repeats", span),
        )?;
        let drivers: Vec<usize> =
            (first..self.needs.len()).filter(|at| self.needs[*at] == most).collect();
        drivers.iter().for_each(|at| self.needs[*at] -= 1);
        Ok(drivers)
    }
}

struct Builder<'a, 'cx> {
    nodes: &'a [Node],
    cx: &'a mut Context<'cx>,
    aliases: Vec<Arc<Alias>>,
    /// The part of its match that each occurrence has been stepped to.
    current: Vec<&'a Match>,
    span: &'a Span,
}

impl<'a> Builder<'a, '_> {
    fn build(&mut self, node: usize) -> Expanded<Syntax> {
        self.cx.charge(1, self.span)?;
        let datum = match &self.nodes[node] {
            Node::Occurrence(occurrence) => match self.current[*occurrence] {
                Match::One(form) => return Ok(form.clone()),
                Match::Many(_) => return Err(self.uneven().into()),
            },
            Node::Identifier(index) => Datum::Alias(self.aliases[*index].clone()),
            Node::Constant(datum) => datum.clone(),
            Node::Sequence { is_vector, items, tail } => {
                let mut built = Vec::with_capacity(items.len());
                for item in items {
                    with_stack(|| self.repeat(item.node, &item.ellipses, &mut built))?;
                }
                match tail {
                    Some(tail) => {
                        let tail = self.build(*tail)?;
                        self.cx.charge(tail.items_and_tail().0.len(), self.span)?;
                        return Ok(Syntax::dotted(built, tail, self.span));
                    }
                    None if *is_vector => Datum::Vector(built.into()),
                    None => Datum::List(built.into()),
                }
            }
        };
        Ok(Syntax::new(datum, self.span))
    }

    fn repeat(
        &mut self,
        node: usize,
        ellipses: &[Vec<usize>],
        out: &mut Vec<Syntax>,
    ) -> Expanded<()> {
        let Some((drivers, inner)) = ellipses.split_last() else {
            out.push(self.build(node)?);
            return self.cx.check_size(out.len(), self.span);
        };
        let wholes: Vec<&'a Match> = drivers.iter().map(|driver| self.current[*driver]).collect();
        let column = |whole: &&'a Match| match whole {
            Match::Many(column) => &column[..],
            Match::One(_) => &[],
        };
        let columns: Vec<&'a [Match]> = wholes.iter().map(column).collect();
        let length = columns.first().map_or(0, |column| column.len());
        if columns.iter().any(|column| column.len() != length) {
            return Err(self.uneven().into());
        }
        self.cx.charge(drivers.len(), self.span)?;
        for index in 0..length {
            for (driver, column) in drivers.iter().zip(&columns) {
                self.current[*driver] = &column[index];
            }
            with_stack(|| self.repeat(node, inner, out))?;
        }
        for (driver, whole) in drivers.iter().zip(wholes) {
            self.current[*driver] = whole;
        }
        Ok(())
    }

    fn uneven(&self) -> SyntaxError {
        let message =
            "variables that the macro repeats together matched different numbers of forms";
        SyntaxError::new(message, self.span)
    }
}
