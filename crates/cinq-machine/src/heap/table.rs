//! Hash tables, whose order depends only on what was done to them.

use indexmap::IndexMap;
use indexmap::map::RawEntryApiV1;
use indexmap::map::raw_entry_v1::RawEntryMut;

use super::persistent::Persistent;
use super::{Heap, Object, Ref, Store, Undo};
use crate::heap::equality::Equivalence;
use crate::value::Value;

/// A hash table. Hashes may come from heap keys, so entries are kept in an order of their own.
#[derive(Clone)]
pub struct Table {
    /// When two keys are the same.
    pub equivalence: Equivalence,
    /// Whether it can be changed, and how it compares.
    pub kind: TableKind,
    /// Keys are hashed and compared through the heap, so the map has no hasher.
    entries: IndexMap<Value, Value, ()>,
    /// An immutable table has its entries here instead.
    shared: Option<Box<Persistent>>,
}

/// The kinds of table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TableKind {
    /// MIT Scheme's and SRFI 69's, which is `equal?` only to itself.
    #[default]
    Plain,
    /// Racket's mutable table, which `equal?` compares by its entries.
    Mutable,
    /// Racket's immutable table, which compares likewise.
    Immutable,
}

impl Table {
    /// An empty table.
    pub fn new(equivalence: Equivalence, kind: TableKind) -> Table {
        let shared = (kind == TableKind::Immutable).then(|| Box::new(Persistent::new()));
        Table { equivalence, kind, entries: IndexMap::with_hasher(()), shared }
    }

    /// The keys and values, oldest first. In a table that can be changed, the newest takes a
    /// removed one's place.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (Value, Value)> {
        let mut shared = self.shared.as_ref().map(|shared| shared.entries.values());
        let count = self.shared.as_ref().map_or(self.entries.len(), |shared| shared.entries.size());
        (0..count).map(move |position| match &mut shared {
            Some(shared) => shared.next().copied().unwrap_or_default(),
            None => self.entry(position).unwrap_or_default(),
        })
    }

    /// The entry at `position` in that order.
    pub fn entry(&self, position: usize) -> Option<(Value, Value)> {
        match &self.shared {
            Some(shared) => shared.entry(position),
            None => self.entries.get_index(position).map(|(&key, &value)| (key, value)),
        }
    }

    /// The value under `key`.
    pub fn get(&self, heap: &Heap, key: Value) -> Option<Value> {
        let Some(shared) = &self.shared else {
            return self.find(heap, key).1.map(|index| self.entries[index]);
        };
        self.search(heap, key, |hash, same| shared.find(hash, same))
            .1
            .map(|rank| shared.entries[&rank].1)
    }

    /// Changes an immutable table that no program has seen yet, as [`Heap::update_table`] would.
    pub(crate) fn update_copy(&mut self, heap: &mut Heap, key: Value, value: Option<Value>) {
        let (hash, found) =
            self.search(heap, key, |hash, same| self.shared.as_ref()?.find(hash, same));
        if let Some(shared) = &mut self.shared {
            shared.update(heap, hash, found, key, value);
        }
    }

    pub(super) fn each_value(&self, mut visit: impl FnMut(Value)) {
        self.entries
            .iter()
            .for_each(|(&key, &value)| [key, value].into_iter().for_each(&mut visit));
        self.shared.iter().for_each(|shared| visit(shared.roots));
    }

    pub(super) fn bytes(&self) -> usize {
        Table::bytes_for(self.entries.len()) + self.shared.as_ref().map_or(0, |_| Persistent::BYTES)
    }

    /// Roughly the size of a table of `count` entries.
    pub(crate) fn bytes_for(count: usize) -> usize {
        size_of::<Table>() + ENTRY_BYTES * count
    }

    fn find(&self, heap: &Heap, key: Value) -> (u64, Option<usize>) {
        self.search(heap, key, |hash, same| self.entries.raw_entry_v1().index_from_hash(hash, same))
    }

    /// Hashes `key`, and has `look` find it with a test for the same key.
    #[inline(always)]
    fn search<T>(
        &self,
        heap: &Heap,
        key: Value,
        look: impl FnOnce(u64, &dyn Fn(&Value) -> bool) -> Option<T>,
    ) -> (u64, Option<T>) {
        let hash = self.equivalence.hash(heap, key);
        // Which other keys are tried depends on heap keys, so only the one that matches is work.
        let hashed = heap.tally();
        let found = look(hash, &|&other| {
            heap.set_tally(hashed);
            self.equivalence.holds(heap, key, other)
        });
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
    /// Stores `value` under `key`, or removes the entry if `value` is `None`. The table must not
    /// be immutable.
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

    /// A table that no program has seen yet, with these entries. Of two with one key, the later wins.
    pub(crate) fn filled(&mut self, mut table: Table, entries: &[(Value, Value)]) -> Table {
        self.add_work(entries.len());
        for &(key, value) in entries {
            match table.shared.is_none().then(|| table.find(self, key)) {
                None => table.update_copy(self, key, Some(value)),
                Some((_, Some(index))) => table.entries[index] = value,
                Some((hash, None)) => table.append(hash, key, value),
            }
        }
        table
    }

    /// Replaces the entries of a table that is being loaded. No key is looked for, since a mutation
    /// may have made it equal to another.
    pub(crate) fn restore_table(&mut self, object: Ref<Object>, entries: &[(Value, Value)]) {
        let Object::Table(old) = &self.objects[object] else { return };
        let (mut table, old_bytes) = (Table::new(old.equivalence, old.kind), old.bytes());
        for &(key, value) in entries {
            let hash = table.equivalence.hash(self, key);
            match &mut table.shared {
                Some(shared) => shared.update(self, hash, None, key, Some(value)),
                None => table.append(hash, key, value),
            }
        }
        self.charge(table.bytes().saturating_sub(old_bytes));
        self.objects[object] = Object::Table(Box::new(table));
    }
}
