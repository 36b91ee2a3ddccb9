//! Ids for expressions and sources.
//!
//! An expression is known by its place in a source, since the collector gives the ids of dead
//! code to new code at times that a trace must not show.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use cinq_machine::code::NodeId;
use cinq_syntax::source::{Source, Span};
use rustc_hash::FxHashMap;

use super::format::{self, Definitions, Exp, Id};
use super::shadow::Pruning;
use crate::Expr;

/// The most characters in an expression's `text`.
const WIDTH: usize = 80;

/// A line and column are remembered about this many bytes apart.
const STRIDE: usize = 512;

#[derive(Default)]
pub(super) struct Expressions {
    /// By address, which a weak reference keeps from being used again.
    sources: HashMap<usize, KnownSource>,
    library: HashMap<String, Id>,
    last_source: Id,
    last_expression: Id,
    pruning: Pruning,
    /// A short cut to the ids of nodes, which holds for one generation of the code.
    nodes: FxHashMap<NodeId, Id>,
    generation: u64,
}

struct KnownSource {
    id: Id,
    source: Weak<Source>,
    spans: HashMap<(u32, u32), Id>,
    /// Byte offsets with their lines and columns.
    landmarks: Vec<(usize, (u32, u32))>,
}

impl Expressions {
    /// The id of `expr`, which is added to `new` the first time.
    pub fn id(&mut self, expr: Expr<'_>, new: &mut Definitions) -> Id {
        let generation = expr.machine.core.code.generation();
        if std::mem::replace(&mut self.generation, generation) != generation {
            self.nodes.clear();
        }
        self.nodes.get(&expr.node).copied().unwrap_or_else(|| {
            let id = self.look_up(expr, new);
            self.nodes.insert(expr.node, id);
            id
        })
    }

    fn look_up(&mut self, expr: Expr<'_>, new: &mut Definitions) -> Id {
        let Some(name) = expr.library_procedure() else { return self.written(expr, new) };
        self.library.get(name).copied().unwrap_or_else(|| {
            self.last_expression += 1;
            self.library.insert(name.to_owned(), self.last_expression);
            new.exps.push(Exp::Library { id: self.last_expression, library: name.to_owned() });
            self.last_expression
        })
    }

    fn written(&mut self, expr: Expr<'_>, new: &mut Definitions) -> Id {
        if self.pruning.is_due(self.sources.len()) {
            self.sources.retain(|_, known| known.source.strong_count() > 0);
            self.pruning.done(self.sources.len());
        }
        let &Span { ref source, start, end } = expr.span();
        let known = self.sources.entry(Arc::as_ptr(source).addr()).or_insert_with(|| {
            self.last_source += 1;
            let (id, name, text) = (self.last_source, source.name.clone(), source.text.clone());
            new.sources.push(format::Source { id, name, text });
            let landmarks = landmarks(&source.text);
            KnownSource { id, source: Arc::downgrade(source), spans: HashMap::new(), landmarks }
        });
        *known.spans.entry((start, end)).or_insert_with(|| {
            self.last_expression += 1;
            let nearest = known.landmarks.partition_point(|&(at, _)| at <= start as usize);
            let (at, place) = known.landmarks[nearest - 1];
            let between = source.text.get(at..start as usize).unwrap_or("");
            let (line, column) = between.chars().fold(place, advance);
            let (id, text) = (self.last_expression, expr.abbreviated(WIDTH));
            new.exps.push(Exp::Written { id, text, source: known.id, start, end, line, column });
            id
        })
    }
}

fn landmarks(text: &str) -> Vec<(usize, (u32, u32))> {
    let (mut place, mut found) = ((1, 1), vec![(0, (1, 1))]);
    for (at, c) in text.char_indices() {
        if at >= found.len() * STRIDE {
            found.push((at, place));
        }
        place = advance(place, c);
    }
    found
}

fn advance((line, column): (u32, u32), c: char) -> (u32, u32) {
    if c == '\n' { (line + 1, 1) } else { (line, column + 1) }
}
