//! Lists. A chain of cdrs is one thing, which ends where it meets a pair that is already drawn.

use std::collections::VecDeque;

use cinq::Value;
use cinq::inspect::{self, ObjectKey};

use super::frames::Sketch;
use super::model::{Cell, Form, Pointer};
use super::things::{LAST_ITEMS, SAID, Unfilled};
use crate::text::{counted, grouped};

/// A list is counted this far even when the allowance has been spent.
const ALWAYS_COUNTED: usize = 1000;

/// A list with more pairs than this has its length written above it.
const COUNTED_AT_A_GLANCE: usize = 6;

pub struct Chain<'a> {
    first: Value<'a>,
    /// The pairs that are drawn without a gap from the first.
    unbroken: usize,
    length: Length,
}

/// The pairs in a list, with those of a tail that it shares.
#[derive(Clone, Copy)]
enum Length {
    Exactly(usize),
    Over(usize),
    Circular,
}

/// What stopped a walk along the cdrs.
enum End<'a> {
    Value(Value<'a>),
    Drawn(Pointer),
    Uncounted,
}

fn cdrs(first: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    std::iter::successors(Some(first), |&pair| Some(inspect::pair(pair)?.1))
}

/// The first pair that two lists have in common, if they come to it after as many pairs.
fn meeting<'a>(
    one: impl Iterator<Item = Value<'a>>,
    other: impl Iterator<Item = Value<'a>>,
) -> Option<ObjectKey> {
    let mut keys = one.map(ObjectKey::of).zip(other.map(ObjectKey::of));
    keys.find(|(one, other)| one == other)?.0
}

impl<'a> Sketch<'a> {
    /// Draws the list that starts at `first` as the thing `index`, and describes it.
    pub fn list(&mut self, first: Value<'a>, index: usize) -> (Form, String) {
        let unbroken = self.first_items();
        self.chains.insert(index, Chain { first, unbroken, length: Length::Circular });
        let (cars, length, end) = self.walk(first, index, unbroken);
        let items = self.items(index, cars);
        let (tail, whole, shares) = match end {
            End::Value(value) => {
                let tail = self.part(Unfilled { thing: index, item: None, value }, true);
                (tail, Length::Exactly(length), String::new())
            }
            End::Uncounted => (Cell::Text("…".into()), Length::Over(length), String::new()),
            End::Drawn(pointer) => {
                let (pair, other) = (grouped(length), self.refer_to(pointer));
                let shares = format!(", and the cdr of its pair {pair} points to {other}");
                (Cell::Pointer(pointer), self.join(first, length, pointer), shares)
            }
        };
        self.chains.insert(index, Chain { first, unbroken, length: whole });
        let size = match whole {
            Length::Exactly(pairs) => counted(pairs, "pair"),
            Length::Over(pairs) => format!("more than {}", counted(pairs, "pair")),
            Length::Circular => "pairs that end in a cycle".into(),
        };
        let is_short = matches!(whole, Length::Exactly(..=COUNTED_AT_A_GLANCE) | Length::Circular);
        let says = format!("a list of {size}, {}{shares}", first.abbreviated(SAID));
        (
            Form::List {
                length,
                items,
                tail,
                caption: if is_short { String::new() } else { size },
            },
            says,
        )
    }

    /// Gives the cars to draw with their positions, the number of pairs, and what follows those.
    fn walk(
        &mut self,
        first: Value<'a>,
        index: usize,
        unbroken: usize,
    ) -> (Vec<(usize, Value<'a>)>, usize, End<'a>) {
        let most = self.found.allowance.max(ALWAYS_COUNTED);
        let (mut cars, mut last) = (Vec::new(), VecDeque::new());
        // Brent's method finds a cycle among pairs that are not drawn.
        let mut landmark = (0, ObjectKey::of(first));
        let (mut at, mut length) = (first, 0);
        let end = loop {
            let (Some(key), Some((car, cdr))) = (ObjectKey::of(at), inspect::pair(at)) else {
                break End::Value(at);
            };
            if let Some(&drawn) = self.found.places.get(&key).filter(|_| length > 0) {
                break End::Drawn(drawn);
            }
            if length > 0 && landmark.1 == Some(key) {
                self.found
                    .joins
                    .extend(meeting(cdrs(first), cdrs(first).skip(length - landmark.0)));
                break End::Uncounted;
            }
            if length == most {
                last.clear();
                break End::Uncounted;
            }
            if length.is_power_of_two() {
                landmark = (length, Some(key));
            }
            if length < unbroken || self.joins.contains(&key) {
                self.found.places.insert(key, Pointer(index, length));
                cars.push((length, car));
            } else {
                last.drain(..last.len().saturating_sub(LAST_ITEMS - 1));
                last.push_back((length, key, car));
            }
            (at, length) = (cdr, length + 1);
        };
        for (position, key, car) in last {
            self.found.places.insert(key, Pointer(index, position));
            cars.push((position, car));
        }
        cars.sort_by_key(|&(position, _)| position);
        self.found.allowance = self.found.allowance.saturating_sub(length);
        (cars, length, end)
    }

    /// The length of a list whose own `length` pairs lead to a pair that is drawn. If it really
    /// joins that list sooner, among pairs that were left out, that is noted.
    fn join(
        &mut self,
        first: Value<'a>,
        length: usize,
        Pointer(thing, position): Pointer,
    ) -> Length {
        let Some(other) = self.chains.get(&thing) else { return Length::Over(length) };
        if position > other.unbroken && ObjectKey::of(other.first) != ObjectKey::of(first) {
            let span = length.min(position);
            let own = cdrs(first).skip(length - span).take(span);
            self.found.joins.extend(meeting(own, cdrs(other.first).skip(position - span)));
        }
        match other.length {
            Length::Exactly(pairs) => Length::Exactly(length + pairs - position),
            Length::Over(pairs) => Length::Over(length + pairs - position),
            Length::Circular => Length::Circular,
        }
    }
}
