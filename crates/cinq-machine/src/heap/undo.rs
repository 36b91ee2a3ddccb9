//! A log of what stores have overwritten, so that the heap can be rolled back to a savepoint.
//!
//! Taking a savepoint makes every object old, and only a major collection frees an old object. So
//! the values in the log stay alive without the collector looking at the log. To undo the changes
//! to an object, it is enough to know of the first store into it after a collection, and that store
//! is already reported to the collector. A major collection discards the log.

use std::collections::VecDeque;

use super::table::TableChange;
use super::{Env, Heap, Object, PackedPair, Ref, Slots};
use crate::value::Value;

/// After a savepoint, at most this many bytes of strings, ports and the like are copied whole.
/// Copying more would slow a run that keeps writing to a large one.
const MOST_COPIED: usize = 1 << 20;

/// A place in the undo log that the heap can be rolled back to.
#[derive(Clone, Copy, Debug)]
pub struct Savepoint(u64);

/// What an object held before a store.
pub(super) enum Undo {
    Pair(Ref<PackedPair>, PackedPair),
    Env(Ref<Env>, Slots),
    Object(Ref<Object>, Object),
    Element(Ref<Object>, usize, Value),
    Table(Ref<Object>, TableChange),
}

#[derive(Default)]
pub(super) struct UndoLog {
    entries: VecDeque<Undo>,
    /// How many entries have been dropped from the front.
    dropped: u64,
    bytes: usize,
    /// The log is discarded when it passes this size. It is 0 while nothing is being logged.
    most_bytes: usize,
    /// The bytes of the objects copied since the last savepoint.
    copied: usize,
    /// Whether the log must not be discarded.
    is_pinned: bool,
}

impl Clone for UndoLog {
    /// A copy of a heap has no savepoints.
    fn clone(&self) -> UndoLog {
        UndoLog { dropped: self.end() + 1, ..UndoLog::default() }
    }
}

impl Undo {
    fn bytes(&self) -> usize {
        size_of::<Undo>()
            + match self {
                Undo::Env(_, slots) => size_of_val(slots.far()),
                Undo::Object(_, object) => object.extra_bytes(),
                _ => 0,
            }
    }
}

impl UndoLog {
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.most_bytes > 0
    }

    pub fn push(&mut self, undo: Undo) {
        self.bytes += undo.bytes();
        self.entries.push_back(undo);
        if self.bytes > self.most_bytes && !self.is_pinned {
            self.discard();
        }
    }

    /// Makes every savepoint useless, and stops logging.
    pub fn discard(&mut self) {
        *self = self.clone();
    }

    fn end(&self) -> u64 {
        self.dropped + self.entries.len() as u64
    }
}

impl Heap {
    /// Whether the log still reaches back to `savepoint`.
    pub fn can_roll_back_to(&self, savepoint: Savepoint) -> bool {
        (self.undo.dropped..=self.undo.end()).contains(&savepoint.0)
    }

    /// Drops the part of the log that only earlier savepoints need, or all of it given `None`.
    pub fn forget_before(&mut self, savepoint: Option<Savepoint>) {
        let Some(Savepoint(position)) = savepoint else { return self.undo.discard() };
        while self.undo.dropped < position
            && let Some(undo) = self.undo.entries.pop_front()
        {
            self.undo.bytes -= undo.bytes();
            self.undo.dropped += 1;
        }
    }

    /// The memory that the log takes.
    pub fn undo_bytes(&self) -> usize {
        self.undo.bytes
    }

    /// Logs stores from here on, in up to `most_bytes`. Every object must be old.
    pub(crate) fn log_stores(&mut self, most_bytes: usize) -> Savepoint {
        (self.undo.most_bytes, self.undo.copied) = (most_bytes.max(1), 0);
        Savepoint(self.undo.end())
    }

    /// While the log is pinned it is never discarded, and so nothing may be collected.
    pub(crate) fn pin_log(&mut self, is_pinned: bool) {
        self.undo.is_pinned = is_pinned;
    }

    pub(crate) fn is_log_pinned(&self) -> bool {
        self.undo.is_pinned
    }

    /// Undoes the stores made since `savepoint`, latest first. No object may be young.
    pub(crate) fn undo_stores(&mut self, savepoint: Savepoint) {
        while self.undo.end() > savepoint.0
            && let Some(undo) = self.undo.entries.pop_back()
        {
            self.undo.bytes -= undo.bytes();
            match undo {
                Undo::Pair(pair, fields) => self.pairs[pair] = fields,
                Undo::Env(env, slots) => self.envs[env].slots = slots,
                Undo::Object(object, contents) => self.objects[object] = contents,
                Undo::Element(object, index, value) => {
                    self.objects[object].elements_mut()[index] = value;
                }
                Undo::Table(table, change) => self.revert_table(table, change),
            }
        }
        self.undo.copied = 0;
        // The code may be rolled back too, and its node numbers then used again.
        self.old.forms.clear();
    }

    #[cold]
    pub(super) fn log_pair(&mut self, pair: Ref<PackedPair>) {
        self.undo.push(Undo::Pair(pair, self.pairs[pair]));
    }

    #[cold]
    pub(super) fn log_env(&mut self, env: Ref<Env>) {
        self.undo.push(Undo::Env(env, self.envs[env].slots.clone()));
    }

    #[cold]
    pub(super) fn log_object(&mut self, object: Ref<Object>) {
        let bytes = self.objects[object].extra_bytes();
        self.undo.copied += if bytes > MOST_COPIED / 1024 { bytes } else { 0 };
        if self.undo.copied > MOST_COPIED && !self.undo.is_pinned {
            self.undo.discard();
        } else {
            self.undo.push(Undo::Object(object, self.objects[object].clone()));
        }
    }
}
