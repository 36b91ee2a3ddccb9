//! Data as a program's text spells it, with the place of every part.

use std::ops::Deref;
use std::sync::Arc;

use cinq_number::Number;

pub use crate::alias::Alias;
use crate::regexp::Regexp;
use crate::source::Span;

/// The spelling of a symbol.
pub type Name = Arc<str>;

/// A datum and where it was written. Cloning is shallow.
#[derive(Clone)]
pub struct Syntax {
    /// What was written.
    pub datum: Datum,
    /// Where.
    pub span: Span,
}

/// One piece of written data.
#[derive(Clone)]
pub enum Datum {
    /// `#t` or `#f`.
    Boolean(bool),
    /// A character.
    Char(char),
    /// A string literal, with its escapes decoded.
    String(Arc<str>),
    /// A symbol.
    Symbol(Name),
    /// A number.
    Number(Arc<Number>),
    /// A bytevector.
    Bytes(Arc<[u8]>),
    /// A proper list, perhaps empty.
    List(Items),
    /// An improper list. The last item is the tail, which is never itself a list.
    Dotted(Items),
    /// A vector.
    Vector(Items),
    /// A box, or a hash table's entries, each of which is a `Dotted` or a list.
    Prefixed(Prefix, Items),
    /// `#rx"…"` or `#px"…"`.
    Regexp(Arc<Regexp>),
    /// `#n=` and the one datum that it labels.
    Labelled(u32, Items),
    /// `#n#`.
    LabelRef(u32),
    /// A run-time value passed through `eval`, as an index into a table that the machine holds.
    Opaque(u32),
    /// An identifier that a macro inserted. None is left in a core expression.
    Alias(Arc<Alias>),
}

/// What Racket writes before the parts of a box or a table.
#[derive(Clone, Copy, PartialEq)]
#[allow(missing_docs)]
pub enum Prefix {
    Box,
    Hash,
    Hasheq,
    Hasheqv,
}

impl Prefix {
    /// The procedure that makes such a value.
    pub fn constructor(self) -> &'static str {
        ["box", "hash", "hasheq", "hasheqv"][self as usize]
    }
}

/// The shared parts of a compound datum.
#[derive(Clone)]
pub struct Items(Arc<Parts>);

struct Parts {
    items: Vec<Syntax>,
    summary: Summary,
}

/// What a datum holds at any depth, kept so that the expander need not walk it to know.
#[derive(Clone, Copy, Default)]
pub(crate) struct Summary {
    /// The number of data, counting shared ones each time that they appear and long atoms as many.
    pub size: u32,
    pub aliases: bool,
    pub labels: bool,
    pub opaques: bool,
}

impl Datum {
    /// Macros share a long atom for nothing, but each occurrence is copied to the heap in the end.
    fn atom_size(&self) -> u32 {
        const BYTES_PER_DATUM: usize = 32;
        let bytes = match self {
            Datum::String(text) | Datum::Symbol(text) => text.len(),
            Datum::Alias(alias) => alias.name.len(),
            Datum::Bytes(bytes) => bytes.len(),
            Datum::Number(number) => number.byte_size(),
            _ => 0,
        };
        u32::try_from(1 + bytes / BYTES_PER_DATUM).unwrap_or(u32::MAX)
    }
}

impl From<Vec<Syntax>> for Items {
    fn from(items: Vec<Syntax>) -> Items {
        let mut summary = Summary { size: 1, ..Summary::default() };
        for part in items.iter().map(Syntax::summary) {
            summary.size = summary.size.saturating_add(part.size);
            summary.aliases |= part.aliases;
            summary.labels |= part.labels;
            summary.opaques |= part.opaques;
        }
        Items(Arc::new(Parts { items, summary }))
    }
}

impl Deref for Items {
    type Target = [Syntax];

    fn deref(&self) -> &[Syntax] {
        &self.0.items
    }
}

impl Drop for Parts {
    /// Uses a work list, since data may be nested a million deep.
    fn drop(&mut self) {
        while let Some(item) = self.items.pop() {
            if let Datum::List(items)
            | Datum::Dotted(items)
            | Datum::Vector(items)
            | Datum::Prefixed(_, items)
            | Datum::Labelled(_, items) = item.datum
                && let Some(mut parts) = Arc::into_inner(items.0)
            {
                self.items.append(&mut parts.items);
            }
        }
    }
}

impl Syntax {
    /// A datum written at `span`.
    pub fn new(datum: Datum, span: &Span) -> Syntax {
        Syntax { datum, span: span.clone() }
    }

    /// The proper list of `items`.
    pub fn list(items: Vec<Syntax>, span: &Span) -> Syntax {
        Syntax::new(Datum::List(items.into()), span)
    }

    /// `items` consed onto `tail`, which may be a list.
    pub fn dotted(mut items: Vec<Syntax>, tail: Syntax, span: &Span) -> Syntax {
        if items.is_empty() {
            return tail;
        }
        match &tail.datum {
            Datum::List(rest) => {
                items.extend_from_slice(rest);
                return Syntax::list(items, span);
            }
            Datum::Dotted(rest) => items.extend_from_slice(rest),
            _ => items.push(tail),
        }
        Syntax::new(Datum::Dotted(items.into()), span)
    }

    /// The items, if this is a proper list.
    pub fn as_list(&self) -> Option<&[Syntax]> {
        match &self.datum {
            Datum::List(items) => Some(items),
            _ => None,
        }
    }

    /// The spelling, if this is an identifier.
    pub fn name(&self) -> Option<&Name> {
        match &self.datum {
            Datum::Symbol(name) => Some(name),
            Datum::Alias(alias) => Some(&alias.name),
            _ => None,
        }
    }

    /// Whether this is an identifier spelt `name`.
    pub fn is_named(&self, name: &str) -> bool {
        self.name().is_some_and(|own| &**own == name)
    }

    /// The spelling of a list's first item, and the other items.
    pub(crate) fn as_tagged(&self) -> Option<(&str, &[Syntax])> {
        let (head, rest) = self.as_list()?.split_first()?;
        Some((head.name()?, rest))
    }

    /// The items and the improper tail. An atom is the tail of no items.
    pub(crate) fn items_and_tail(&self) -> (&[Syntax], Option<&Syntax>) {
        match &self.datum {
            Datum::List(items) => (items, None),
            Datum::Dotted(items) if !items.is_empty() => (&items[..items.len() - 1], items.last()),
            _ => (&[], Some(self)),
        }
    }

    /// The parts of any compound datum.
    pub(crate) fn parts(&self) -> Option<&Items> {
        match &self.datum {
            Datum::List(items)
            | Datum::Dotted(items)
            | Datum::Vector(items)
            | Datum::Prefixed(_, items)
            | Datum::Labelled(_, items) => Some(items),
            _ => None,
        }
    }

    pub(crate) fn summary(&self) -> Summary {
        let mut summary = match self.parts() {
            Some(items) => items.0.summary,
            None => Summary { size: self.datum.atom_size(), ..Summary::default() },
        };
        match self.datum {
            Datum::Alias(_) => summary.aliases = true,
            Datum::Labelled(..) | Datum::LabelRef(_) => summary.labels = true,
            Datum::Opaque(_) => summary.opaques = true,
            _ => {}
        }
        summary
    }

    /// This datum and all that it holds, in the order in which they are written.
    pub fn walk(&self) -> impl Iterator<Item = &Syntax> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts().into_iter().flat_map(|items| items.iter().rev()));
            Some(next)
        })
    }

    /// A copy in which every atom is what `replace` makes of it. Compound data that `enter`
    /// refuses are shared instead.
    pub(crate) fn map_atoms(
        &self,
        enter: impl Fn(&Syntax) -> bool,
        replace: impl FnMut(&Syntax) -> Datum,
    ) -> Syntax {
        self.copy(enter, replace, None)
    }

    /// A copy in which every part is written at `span`.
    pub(crate) fn placed_at(&self, span: &Span) -> Syntax {
        self.copy(|_| true, |atom| atom.datum.clone(), Some(span))
    }

    fn copy(
        &self,
        enter: impl Fn(&Syntax) -> bool,
        mut replace: impl FnMut(&Syntax) -> Datum,
        span: Option<&Span>,
    ) -> Syntax {
        let mut open: Vec<(&Syntax, &Items, Vec<Syntax>)> = Vec::new();
        let mut next = self;
        loop {
            let mut done = match next.parts() {
                Some(items) if !items.is_empty() && enter(next) => {
                    open.push((next, items, Vec::with_capacity(items.len())));
                    next = &items[0];
                    continue;
                }
                Some(_) => Syntax::new(next.datum.clone(), span.unwrap_or(&next.span)),
                None => Syntax::new(replace(next), span.unwrap_or(&next.span)),
            };
            loop {
                let Some((whole, items, mut copies)) = open.pop() else { return done };
                copies.push(done);
                if let Some(sibling) = items.get(copies.len()) {
                    next = sibling;
                    open.push((whole, items, copies));
                    break;
                }
                let datum = match whole.datum {
                    Datum::Dotted(_) => Datum::Dotted(copies.into()),
                    Datum::Vector(_) => Datum::Vector(copies.into()),
                    Datum::Prefixed(prefix, _) => Datum::Prefixed(prefix, copies.into()),
                    Datum::Labelled(label, _) => Datum::Labelled(label, copies.into()),
                    _ => Datum::List(copies.into()),
                };
                done = Syntax::new(datum, span.unwrap_or(&whole.span));
            }
        }
    }
}
