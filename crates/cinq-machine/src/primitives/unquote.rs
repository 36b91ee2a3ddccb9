//! From a value back to syntax, for `eval`. The value's text becomes a source of its own, so that
//! steps and errors can show it.

use std::ops::Range;
use std::sync::Arc;

use cinq_syntax::datum::{Datum, Syntax};
use cinq_syntax::source::{Source, Span};
use cinq_syntax::spelling;

use crate::Machine;
use crate::heap::Object;
use crate::print::Style;
use crate::stop::{Fault, FaultKind, Outcome};
use crate::value::Value;

/// An expression, and the values that its [`Datum::Opaque`] parts stand for.
pub(super) struct Unquoted {
    pub syntax: Syntax,
    pub opaque: Vec<Value>,
}

/// Beyond this many parts, quoted data are passed as they are and not copied.
const MOST_PARTS_WITH_QUOTED: usize = 50_000;
const MOST_PARTS: usize = 2_000_000;
const MOST_TEXT_BYTES: usize = 32 << 20;
/// A longer string or bytevector is passed as it is.
const MOST_COPIED: usize = 1000;
/// How much of a value that is passed as it is appears in the text.
const OPAQUE_WIDTH: usize = 60;

pub(super) fn unquote(m: &Machine, value: Value) -> Outcome<Unquoted> {
    let outline = m
        .heap
        .without_work(|| Outline::of(m, value, true).or_else(|| Outline::of(m, value, false)));
    let complaint = "the expression is circular or too large:";
    let outline = outline.ok_or_else(|| Fault::new(FaultKind::Syntax, complaint, &[value]))?;
    m.heap.add_work(outline.parts.len());
    Ok(outline.into_syntax())
}

/// A value's text and its parts, children before parents. Spans must wait for the whole text.
#[derive(Default)]
struct Outline {
    text: String,
    parts: Vec<(Part, Range<usize>)>,
    opaque: Vec<Value>,
}

enum Part {
    Atom(Datum),
    /// Made of this many of the parts before it.
    Compound(Shape, usize),
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    List,
    Dotted,
    Vector,
}

/// A list or vector whose text has begun.
struct Open {
    shape: Shape,
    /// The rest of the list, or the whole vector.
    rest: Value,
    count: usize,
    start: usize,
    is_quotation: bool,
}

impl Outline {
    /// `None` if there is too much.
    fn of(m: &Machine, root: Value, copy_quoted: bool) -> Option<Outline> {
        let most_parts = if copy_quoted { MOST_PARTS_WITH_QUOTED } else { MOST_PARTS };
        let (mut outline, mut open) = (Outline::default(), Vec::new());
        let objects = m.heap.pairs.slot_limit() + m.heap.objects.slot_limit();
        open.extend(outline.begin(m, root));
        while let Some(mut compound) = open.pop() {
            // Only a cycle makes a list longer, or nesting deeper, than the heap has objects.
            let is_circular =
                open.len() > objects || (compound.shape == Shape::List && compound.count > objects);
            if is_circular
                || outline.parts.len() + open.len() > most_parts
                || outline.text.len() > MOST_TEXT_BYTES
            {
                return None;
            }
            let Some(item) = outline.next_item(m, &mut compound) else {
                outline.text.push(')');
                let part = Part::Compound(compound.shape, compound.count);
                outline.parts.push((part, compound.start..outline.text.len()));
                continue;
            };
            let is_quoted = compound.is_quotation && compound.count == 2;
            open.push(compound);
            if is_quoted && !copy_quoted && matches!(item, Value::Pair(_) | Value::Object(_)) {
                let datum = outline.hide(item);
                outline.atom(m, item, datum);
            } else {
                open.extend(outline.begin(m, item));
            }
        }
        Some(outline)
    }

    /// Writes an atom, or the opening of a compound.
    fn begin(&mut self, m: &Machine, value: Value) -> Option<Open> {
        let start = self.text.len();
        let (shape, opening) = match (value, m.heap.object(value)) {
            (Value::Pair(_) | Value::Nil, _) => (Shape::List, "("),
            (_, Some(Object::Vector(_))) => (Shape::Vector, "#("),
            _ => {
                let datum = datum(m, value).unwrap_or_else(|| self.hide(value));
                self.atom(m, value, datum);
                return None;
            }
        };
        self.text += opening;
        let head = m.heap.pair(value).map(|pair| pair.car);
        let is_quotation = matches!(head, Some(Value::Symbol(s)) if &**m.heap.name(s) == "quote");
        Some(Open { shape, rest: value, count: 0, start, is_quotation })
    }

    /// Takes a compound's next item, and writes what goes before it.
    fn next_item(&mut self, m: &Machine, compound: &mut Open) -> Option<Value> {
        let item = match (compound.rest, m.heap.object(compound.rest)) {
            (_, Some(Object::Vector(items))) if compound.shape == Shape::Vector => {
                *items.get(compound.count)?
            }
            (Value::Nil, _) => return None,
            (Value::Pair(pair), _) => {
                compound.rest = m.heap.pairs[pair].cdr();
                m.heap.pairs[pair].car()
            }
            _ => {
                self.text += " .";
                compound.shape = Shape::Dotted;
                std::mem::replace(&mut compound.rest, Value::Nil)
            }
        };
        self.text += if compound.count == 0 { "" } else { " " };
        compound.count += 1;
        Some(item)
    }

    fn hide(&mut self, value: Value) -> Datum {
        self.opaque.push(value);
        Datum::Opaque(self.opaque.len() as u32 - 1)
    }

    fn atom(&mut self, m: &Machine, value: Value, datum: Datum) {
        let start = self.text.len();
        match &datum {
            Datum::Symbol(name) => spelling::write_symbol(&mut self.text, name),
            Datum::Opaque(_) => self.text += &m.abbreviate(value, Style::Write, OPAQUE_WIDTH),
            _ => self.text += &m.abbreviate(value, Style::Write, 8 * MOST_COPIED),
        }
        self.parts.push((Part::Atom(datum), start..self.text.len()));
    }

    fn into_syntax(self) -> Unquoted {
        let source = Source::new("<eval>", self.text);
        let mut made: Vec<Syntax> = Vec::new();
        for (part, Range { start, end }) in self.parts {
            let datum = match part {
                Part::Atom(datum) => datum,
                Part::Compound(shape, count) => {
                    let items = made.split_off(made.len() - count).into();
                    match shape {
                        Shape::List => Datum::List(items),
                        Shape::Dotted => Datum::Dotted(items),
                        Shape::Vector => Datum::Vector(items),
                    }
                }
            };
            let span = Span { source: source.clone(), start: start as u32, end: end as u32 };
            made.push(Syntax { datum, span });
        }
        Unquoted { syntax: made.pop().expect("an outline has a root"), opaque: self.opaque }
    }
}

/// The atom that spells `value`, if there is one of modest size.
fn datum(m: &Machine, value: Value) -> Option<Datum> {
    Some(match (value, m.heap.object(value)) {
        (Value::True | Value::False, _) => Datum::Boolean(value.is_true()),
        (Value::Char(c), _) => Datum::Char(c.get()),
        (Value::Symbol(symbol), _) => Datum::Symbol(m.heap.name(symbol).clone()),
        (_, Some(Object::String(chars))) if chars.len() <= MOST_COPIED => {
            Datum::String(chars.iter().collect::<String>().into())
        }
        (_, Some(Object::Bytevector(bytes))) if bytes.len() <= MOST_COPIED => {
            Datum::Bytes(bytes[..].into())
        }
        _ => {
            let number = m.heap.as_number(value).filter(|n| n.byte_size() <= MOST_COPIED)?;
            Datum::Number(Arc::new(number.into_owned()))
        }
    })
}
