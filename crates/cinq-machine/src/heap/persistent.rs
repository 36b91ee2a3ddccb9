//! The entries of an immutable table. A changed copy shares nearly all of them with the original.

use std::sync::Mutex;

use rpds::RedBlackTreeMapSync as Map;

use super::Heap;
use crate::value::Value;

/// An entry's place in the order that programs see: integers rise, as small ones do in Racket, and
/// other keys follow, oldest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Integer(i64),
    Arrival(u64),
}

#[derive(Clone)]
pub(super) struct Persistent {
    pub entries: Map<Rank, (Value, Value)>,
    by_hash: Map<u64, Vec<Rank>>,
    arrivals: u64,
    /// A list on the heap of every key and value, and of some that have been replaced. Copies share
    /// its tail, so the collector marks this, where marking the maps would repeat for each copy.
    pub roots: Value,
    stale_roots: usize,
    last_visit: Visit,
}

/// The position and rank of the entry that was last asked for, so that asking for each in turn is
/// quick. A copy starts afresh.
#[derive(Default)]
struct Visit(Mutex<Option<(usize, Rank)>>);

impl Clone for Visit {
    fn clone(&self) -> Visit {
        Visit::default()
    }
}

impl Persistent {
    /// Roughly the memory that one copy does not share with the last.
    pub const BYTES: usize = 512;

    pub fn new() -> Persistent {
        let (entries, by_hash) = (Map::new_sync(), Map::new_sync());
        Persistent {
            entries,
            by_hash,
            arrivals: 0,
            roots: Value::Nil,
            stale_roots: 0,
            last_visit: Visit::default(),
        }
    }

    pub fn entry(&self, position: usize) -> Option<(Value, Value)> {
        let mut last = self.last_visit.0.lock().ok()?;
        let (start, rank) =
            last.filter(|last| last.0 <= position).unwrap_or((0, Rank::Integer(i64::MIN)));
        let (&rank, &entry) = self.entries.range(rank..).nth(position - start)?;
        *last = Some((position, rank));
        Some(entry)
    }

    /// The entry with this hash whose key `is_wanted`.
    pub fn find(&self, hash: u64, is_wanted: impl Fn(&Value) -> bool) -> Option<Rank> {
        self.by_hash.get(&hash)?.iter().copied().find(|rank| is_wanted(&self.entries[rank].0))
    }

    /// Adds, replaces or removes the entry for `key`, which was `found` or not.
    pub fn update(
        &mut self,
        heap: &mut Heap,
        hash: u64,
        found: Option<Rank>,
        key: Value,
        value: Option<Value>,
    ) {
        match (found, value) {
            (Some(rank), Some(value)) => self.entries.insert_mut(rank, (key, value)),
            (None, Some(value)) => {
                self.arrivals += 1;
                let rank = if let Value::Int(n) = key {
                    Rank::Integer(n)
                } else {
                    Rank::Arrival(self.arrivals)
                };
                self.entries.insert_mut(rank, (key, value));
                self.change_bucket(hash, |ranks| ranks.push(rank));
            }
            (Some(rank), None) => {
                self.entries.remove_mut(&rank);
                self.change_bucket(hash, |ranks| ranks.retain(|&other| other != rank));
            }
            (None, None) => {}
        }
        let keep = |heap: &mut Heap, roots, (key, value)| {
            let rest = heap.cons(value, roots);
            heap.cons(key, rest)
        };
        self.stale_roots += usize::from(found.is_some());
        if self.stale_roots > self.entries.size() + 8 {
            self.roots =
                self.entries.values().fold(Value::Nil, |roots, &entry| keep(heap, roots, entry));
            self.stale_roots = 0;
        } else if let Some(value) = value {
            self.roots = keep(heap, self.roots, (key, value));
        }
    }

    fn change_bucket(&mut self, hash: u64, change: impl FnOnce(&mut Vec<Rank>)) {
        let mut ranks = self.by_hash.get(&hash).cloned().unwrap_or_default();
        change(&mut ranks);
        if ranks.is_empty() {
            self.by_hash.remove_mut(&hash);
        } else {
            self.by_hash.insert_mut(hash, ranks);
        }
    }
}
