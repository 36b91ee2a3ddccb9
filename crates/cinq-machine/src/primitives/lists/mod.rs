//! Pairs and lists, and the ways to walk one that end even if it is circular.

pub(super) mod building;
pub(super) mod pairs;
pub(super) mod parts;
pub(super) mod searching;

use super::args;
use crate::Machine;
use crate::heap::{Heap, PackedPair, Pair, Ref};
use crate::stop::Outcome;
use crate::value::{Parts, Value};

/// Notices that a walk has come round, by Brent's method: within a few laps, in constant space.
struct Laps {
    steps: usize,
    /// The pair that was met when `steps` was last a power of two.
    landmark: Ref<PackedPair>,
}

impl Laps {
    const START: Laps = Laps { steps: 0, landmark: Ref::NONE };

    /// Takes a step onto `pair`. If that closes a lap, returns the lap's length.
    #[inline(always)]
    fn step(&mut self, pair: Ref<PackedPair>) -> Option<usize> {
        self.steps += 1;
        if pair == self.landmark {
            return Some(self.steps - (1 << (self.steps - 1).ilog2()));
        }
        if self.steps & (self.steps - 1) == 0 {
            self.landmark = pair;
        }
        None
    }
}

/// The chain of cdrs of a list that is not circular.
struct Spine {
    length: usize,
    last: Option<Ref<PackedPair>>,
    /// What follows the last pair.
    end: Value,
}

impl Spine {
    /// The spine of `list`, unless it is circular.
    #[inline]
    fn of(heap: &Heap, list: Value) -> Option<Spine> {
        let (mut laps, mut last, mut end) = (Laps::START, None, list);
        while let Value::Pair(pair) = end {
            if laps.step(pair).is_some() {
                heap.add_work(laps.steps);
                return None;
            }
            (last, end) = (Some(pair), heap.pairs[pair].cdr());
        }
        heap.add_work(laps.steps);
        Some(Spine { length: laps.steps, last, end })
    }

    /// The spine of a proper or dotted list.
    fn finite(m: &Machine, list: Value) -> Outcome<Spine> {
        Spine::of(&m.heap, list).map_or_else(|| args::expected("a list that ends", list), Ok)
    }

    fn is_proper(&self) -> bool {
        self.end == Value::Nil
    }
}

/// The first tail of `list` whose car passes `test`, or `#f`.
#[inline(always)]
fn find_tail(
    m: &Machine,
    list: Value,
    mut test: impl FnMut(Value) -> Outcome<bool>,
) -> Outcome<Value> {
    let mut rest = list;
    // Only a circular list has more items than the heap has pairs.
    for passed in 0..m.heap.pairs.slot_limit() {
        let Value::Pair(pair) = rest else {
            m.heap.add_work(passed);
            break;
        };
        let Pair { car, cdr } = m.heap.pairs[pair].get();
        if test(car)? {
            m.heap.add_work(passed + 1);
            return Ok(rest);
        }
        rest = cdr;
    }
    if rest == Value::Nil { Ok(Value::False) } else { args::expected("a list", list) }
}

/// What follows the first `count` pairs of `list`, if it has that many.
#[inline]
fn skip(heap: &Heap, mut list: Value, mut count: u64) -> Option<Value> {
    // So few pairs are quicker to walk than to watch for a lap.
    const FEW: u64 = 1000;
    let (mut laps, mut walked) = (Laps::START, 0);
    while count > 0 {
        let Value::Pair(pair) = list else { return None };
        (count, walked) = (count - 1, walked + 1);
        if count > FEW
            && let Some(lap) = laps.step(pair)
        {
            // A count beyond 63 bits is known only roughly, so its place in the lap is unknown.
            count = i64::try_from(count).ok().map(|_| count % lap as u64)?;
        }
        list = heap.pairs[pair].cdr();
    }
    heap.add_work(walked);
    Some(list)
}

/// Fresh pairs for the first `count` items of `list`, followed by `tail`.
#[inline]
fn copy_onto(m: &mut Machine, list: Value, count: usize, tail: Value) -> Outcome<Value> {
    gather(m, tail, |m, items| {
        m.reserve_pairs(count)?;
        m.heap.walk(list, count, |item| items.push(item));
        Ok(())
    })
}

/// Fresh pairs for the items that `fill` gives, followed by `tail`, if memory allows.
#[inline(always)]
pub(super) fn gather(
    m: &mut Machine,
    tail: Value,
    fill: impl FnOnce(&Machine, &mut Vec<Parts>) -> Outcome<()>,
) -> Outcome<Value> {
    let mut items = std::mem::take(&mut m.spare_items);
    let before = m.heap.tally();
    fill(m, &mut items)?;
    m.reserve_pairs(items.len())?;
    // A pair that is walked and copied counts once.
    m.heap.set_tally(m.heap.tally().max(before + items.len() as u64));
    let list = m.heap.cons_each(items.iter().rev().copied(), tail);
    if items.capacity() <= 1 << 16 {
        items.clear();
        m.spare_items = items;
    }
    Ok(list)
}

/// Adds the items of a proper list to `items`.
#[inline(always)]
fn push_items(m: &Machine, list: Value, items: &mut Vec<Parts>) -> Outcome<()> {
    if m.heap.each_item(list, |item| items.push(item)) {
        Ok(())
    } else {
        args::expected("a list", list)
    }
}

/// A fresh list of `items`, if memory allows.
pub(super) fn new_list(m: &mut Machine, items: &[Value]) -> Outcome<Value> {
    m.reserve_pairs(items.len())?;
    Ok(m.heap.list(items))
}
