//! What vectors, strings and bytevectors have in common, written once for all three.

use std::ops::Range;

use super::{args, lists};
use crate::Machine;
use crate::heap::Object;
use crate::stop::Outcome;
use crate::value::Value;

/// What one kind of sequence holds: [`Value`] for vectors, `char` and `u8` for the others.
pub(super) trait Element: Copy {
    /// What fills a new sequence when the program does not say.
    const BLANK: Self;

    /// The elements of `sequence`, which must be of this kind.
    fn all(m: &Machine, sequence: Value) -> Outcome<&[Self]>;
    /// The elements of a sequence that is known to be of this kind.
    fn all_mut(sequence: &mut Object) -> &mut [Self];
    fn object(elements: Vec<Self>) -> Object;
    fn from_value(value: Value) -> Outcome<Self>;
    fn value(self) -> Value;
}

macro_rules! element {
    ($type:ty, $variant:ident, $blank:expr, $all:expr, $from_value:expr, $value:expr) => {
        impl Element for $type {
            const BLANK: Self = $blank;

            #[inline]
            fn all(m: &Machine, sequence: Value) -> Outcome<&[Self]> {
                $all(m, sequence)
            }

            #[inline]
            fn all_mut(sequence: &mut Object) -> &mut [Self] {
                if let Object::$variant(elements) = sequence { elements } else { &mut [] }
            }

            #[inline]
            fn object(elements: Vec<Self>) -> Object {
                Object::$variant(elements)
            }

            #[inline]
            fn from_value(value: Value) -> Outcome<Self> {
                $from_value(value)
            }

            #[inline]
            fn value(self) -> Value {
                $value(self)
            }
        }
    };
}

element!(Value, Vector, Value::Int(0), args::vector, Ok, std::convert::identity);
element!(char, String, ' ', args::chars, args::char, Value::char);
element!(u8, Bytevector, 0, args::bytevector, args::byte, |byte| Value::Int(i64::from(byte)));

/// Room for `length` elements, if memory allows.
#[inline]
pub(super) fn buffer<E>(m: &Machine, length: usize) -> Outcome<Vec<E>> {
    m.reserve(length.saturating_mul(size_of::<E>()))?;
    let mut elements = Vec::new();
    match elements.try_reserve_exact(length) {
        Ok(()) => Ok(elements),
        Err(_) => crate::stop::Stop::Limit(crate::stop::Limit::Memory).into(),
    }
}

/// Allocates a sequence.
#[inline]
pub(super) fn new<E: Element>(m: &mut Machine, elements: Vec<E>) -> Outcome<Value> {
    m.reserve(size_of_val(&elements[..]))?;
    Ok(Value::Object(m.heap.insert_in_line(E::object(elements))))
}

/// The part of the sequence in `args[0]` that the optional start and end after it choose.
#[inline]
pub(super) fn part<'m, E: Element>(m: &'m Machine, args: &[Value]) -> Outcome<&'m [E]> {
    let elements = E::all(m, args[0])?;
    Ok(&elements[args::range(m, &args[1..], elements.len())?])
}

fn writable<E: Element>(
    m: &mut Machine,
    sequence: Value,
    range: Range<usize>,
) -> Outcome<&mut [E]> {
    Ok(&mut E::all_mut(m.heap.sequence_mut(args::reference(sequence)?, &range))[range])
}

pub(super) fn make<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let length = args::natural(m, args[0])?;
    let fill = args.get(1).map_or(Ok(E::BLANK), |&fill| E::from_value(fill))?;
    let mut elements = buffer(m, length)?;
    elements.resize(length, fill);
    new(m, elements)
}

/// A sequence of `length` values, each of which must be fit to be an element.
#[inline]
fn gather<E: Element>(
    m: &Machine,
    length: usize,
    values: impl Iterator<Item = Value>,
) -> Outcome<Vec<E>> {
    let mut elements = buffer(m, length)?;
    for value in values {
        elements.push(E::from_value(value)?);
    }
    Ok(elements)
}

pub(super) fn of_arguments<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    m.without_work(|m| new(m, gather::<E>(m, args.len(), args.iter().copied())?))
}

pub(super) fn from_list<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let length = args::length(m, args[0])?;
    let (mut elements, mut misfit) = (buffer(m, length)?, None);
    m.heap.walk(args[0], length, |item| match E::from_value(item.value()) {
        Ok(element) => elements.push(element),
        Err(fault) => _ = misfit.get_or_insert(fault),
    });
    misfit.map_or_else(|| new(m, elements), Err)
}

pub(super) fn convert<A: Element, B: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let source = part::<A>(m, args)?;
    new(m, gather::<B>(m, source.len(), source.iter().map(|element| element.value()))?)
}

pub(super) fn to_list<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    lists::gather(m, Value::Nil, |m, items| {
        let source = part::<E>(m, args)?;
        m.reserve_pairs(source.len())?;
        items.extend(source.iter().map(|element| element.value().parts()));
        Ok(())
    })
}

#[inline]
pub(super) fn length<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    Ok(args::count(E::all(m, args[0])?.len()))
}

#[inline]
pub(super) fn get<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let elements = E::all(m, args[0])?;
    Ok(elements[args::index(m, args[1], elements.len())?].value())
}

pub(super) fn set<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let index = args::index(m, args[1], E::all(m, args[0])?.len())?;
    let element = E::from_value(args[2])?;
    writable(m, args[0], index..index + 1)?[0] = element;
    Ok(Value::Unspecified)
}

pub(super) fn fill<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let range = args::range(m, &args[2..], E::all(m, args[0])?.len())?;
    let element = E::from_value(args[1])?;
    writable(m, args[0], range)?.fill(element);
    Ok(Value::Unspecified)
}

pub(super) fn copy<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let source = part::<E>(m, args)?;
    let mut elements = buffer(m, source.len())?;
    elements.extend_from_slice(source);
    new(m, elements)
}

/// A copy of the elements before an index.
pub(super) fn head<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    copy::<E>(m, &[args[0], Value::Int(0), args[1]])
}

pub(super) fn copy_into<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let room = E::all(m, args[0])?.len();
    let at = args::within(m, args[1], 0..room + 1, "a position")?;
    // Going through a copy makes overlapping parts safe.
    let source = part::<E>(m, &args[2..])?.to_vec();
    if source.len() > room - at {
        let message =
            format!("cannot fit {} items into the {} from position", source.len(), room - at);
        return args::out_of_range(message, &args[1..2]);
    }
    writable(m, args[0], at..at + source.len())?.copy_from_slice(&source);
    Ok(Value::Unspecified)
}

pub(super) fn append<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    let mut length = 0usize;
    for &sequence in args {
        length = length.saturating_add(E::all(m, sequence)?.len());
    }
    let mut elements = buffer(m, length)?;
    for &sequence in args {
        elements.extend_from_slice(E::all(m, sequence)?);
    }
    new(m, elements)
}

pub(super) fn reverse<E: Element>(m: &mut Machine, args: &[Value]) -> Outcome<Value> {
    new(m, part::<E>(m, args)?.iter().rev().copied().collect())
}
