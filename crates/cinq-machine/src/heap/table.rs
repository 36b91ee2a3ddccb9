//! Hash tables, whose order depends only on what was done to them.

use indexmap::IndexMap;
use indexmap::map::RawEntryApiV1;
use indexmap::map::raw_entry_v1::RawEntryMut;

use super::{Heap, Object, Ref, Store, Undo};
use crate::heap::equality::Equivalence;
use crate::value::Value;

/// A hash table. Hashes may come from heap keys, so entries are kept in an order of their own.
#[derive(Clone)]
pub struct Table {
    /// When two keys are the same.
    pub equivalence: Equivalence,
    /// Keys are hashed and compared through the heap, so the map has no hasher.
    entries: IndexMap<Value, Value, ()>,
}

impl Table {
    /// An empty table.
    pub fn new(equivalence: Equivalence) -> Table {
        Table { equivalence, entries: IndexMap::with_hasher(()) }
    }

    /// The keys and values, oldest first, except that the newest takes a removed one's place.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (Value, Value)> {
        self.entries.iter().map(|(&key, &value)| (key, value))
    }

    /// The entry at `position` in that order.
    pub fn entry(&self, position: usize) -> Option<(Value, Value)> {
        self.entries.get_index(position).map(|(&key, &value)| (key, value))
    }

    /// The value under `key`.
    pub fn get(&self, heap: &Heap, key: Value) -> Option<Value> {
        self.find(heap, key).1.map(|index| self.entries[index])
    }

    pub(super) fn bytes(&self) -> usize {
        Table::bytes_for(self.entries.len())
    }

    /// Roughly the size of a table of `count` entries.
    pub(crate) fn bytes_for(count: usize) -> usize {
        size_of::<Table>() + ENTRY_BYTES * count
    }

    fn find(&self, heap: &Heap, key: Value) -> (u64, Option<usize>) {
        let hash = self.equivalence.hash(heap, key);
        // Which other keys are tried depends on heap keys, so only the one that matches is work.
        let hashed = heap.tally();
        let same = |&other: &Value| {
            heap.set_tally(hashed);
            self.equivalence.holds(heap, key, other)
        };
        let found = self.entries.raw_entry_v1().index_from_hash(hash, same);
        if found.is_none() {
            heap.set_tally(hashed);
        }
        (hash, found)
    }

    fn append(&mut self, hash: u64, key: Value, value: Value) {
        let entry = self.entries.raw_entry_mut_v1().from_hash(hash, |_| false);
        if let RawEntryMut::Vacant(vacant) = entry {
            vacant.insert_hashed_nocheck(hash, key, value);
        }
    }
}

const ENTRY_BYTES: usize = 64;

/// One change to a table, with what it takes to revert it.
pub(super) enum TableChange {
    Appended,
    Replaced { index: u32, value: Value },
    Removed { index: u32, hash: u64, key: Value, value: Value },
}

impl Heap {
    /// Stores `value` under `key`, or removes the entry if `value` is `None`.
    pub fn update_table(&mut self, table: Ref<Object>, key: Value, value: Option<Value>) {
        let Object::Table(contents) = &self.objects[table] else { return };
        let (hash, found) = contents.find(self, key);
        self.note(Store::Entry(table, found.unwrap_or(contents.entries.len())));
        let growth = ENTRY_BYTES * usize::from(found.is_none());
        self.grow(table, growth);
        [key, value.unwrap_or_default()].into_iter().for_each(|part| self.adopt(table, part));
        let Object::Table(contents) = &mut self.objects[table] else { return };
        let change = match (found, value) {
            (Some(index), Some(value)) => {
                let value = std::mem::replace(&mut contents.entries[index], value);
                TableChange::Replaced { index: index as u32, value }
            }
            (Some(index), None) => {
                let Some((key, value)) = contents.entries.swap_remove_index(index) else { return };
                TableChange::Removed { index: index as u32, hash, key, value }
            }
            (None, Some(value)) => {
                contents.append(hash, key, value);
                TableChange::Appended
            }
            (None, None) => return,
        };
        self.log_part(table, || Undo::Table(table, change));
    }

    pub(super) fn revert_table(&mut self, table: Ref<Object>, change: TableChange) {
        let Object::Table(contents) = &mut self.objects[table] else { return };
        match change {
            TableChange::Appended => drop(contents.entries.pop()),
            TableChange::Replaced { index, value } => contents.entries[index as usize] = value,
            TableChange::Removed { index, hash, key, value } => {
                contents.append(hash, key, value);
                contents.entries.swap_indices(index as usize, contents.entries.len() - 1);
            }
        }
    }

    /// Adds an entry without looking for its key, which a mutation may have made equal to another.
    pub(crate) fn append_to_table(&mut self, table: Ref<Object>, key: Value, value: Value) {
        let Object::Table(contents) = &self.objects[table] else { return };
        let hash = contents.equivalence.hash(self, key);
        self.note(Store::Entry(table, contents.entries.len()));
        self.charge(ENTRY_BYTES);
        if let Object::Table(contents) = &mut self.objects[table] {
            contents.append(hash, key, value);
        }
    }
}
