//! The heap, whose unreachable objects are freed by the garbage collector.
//!
//! The collector runs only between transitions, so a rule or a primitive may hold references in
//! Rust variables while it allocates.

mod arena;
mod assumptions;
mod collect;
mod data;
mod env;
pub mod equality;
mod lists;
mod mark;
mod mark_set;
mod object;
mod pair;
mod persistent;
mod port;
mod prune;
mod record;
mod rows;
mod table;
mod tally;
mod undo;
pub(crate) mod utf8;

use std::ops::Range;

use cinq_syntax::datum::Name;

pub use arena::{Arena, Ref};
pub(crate) use data::complex_number;
pub use env::{Env, Slots};
pub use mark::Marks;
pub use object::{Closure, ErrorObject, Object, Operand, Place, Promise};
pub use pair::{PackedPair, Pair};
pub use port::{Port, Stream, TextInput};
pub use record::{RecordProcedure, RecordRole, RecordStyle, RecordType};
pub use table::{Table, TableKind};
pub use undo::Savepoint;

use crate::code::NodeId;
use crate::ctx::{Frame, Frozen};
use crate::value::{Parts, Symbol, Symbols, Value};
use undo::Undo;

/// Every object of one machine. Read through the arenas; write through the methods, which keep
/// the journal and tell the collector.
#[derive(Clone, Default)]
pub struct Heap {
    /// Pairs.
    pub pairs: Arena<PackedPair>,
    /// Closures.
    pub closures: Arena<Closure>,
    /// Environment frames.
    pub envs: Arena<Env>,
    /// The frames of captured continuations.
    pub frozen: Arena<Frozen>,
    /// Everything else.
    pub objects: Arena<Object>,
    /// What has been overwritten since an observer last looked, while there is one.
    pub journal: Option<Vec<Store>>,
    /// Environments that an observer still shows, and that the collector therefore keeps.
    pub pinned: Vec<Ref<Env>>,
    symbols: Symbols,
    /// The objects that have survived a collection.
    old: Marks,
    undo: undo::UndoLog,
    /// Bytes allocated since the last collection.
    allocated: usize,
    tally: tally::Tally,
    spare_rows: rows::SpareRows,
}

/// Something that a transition overwrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Store {
    /// A variable.
    Variable(Place),
    /// Either field of a pair.
    Pair(Ref<PackedPair>),
    /// One field of a vector, record, box or mutable pair.
    Element(Ref<Object>, usize),
    /// The elements of a string, vector or bytevector, from one index to before another.
    Elements(Ref<Object>, usize, usize),
    /// The entry at this position of a hash table, which may have been added or removed.
    Entry(Ref<Object>, usize),
    /// Any part of an object.
    Object(Ref<Object>),
}

impl Heap {
    /// Allocates a pair.
    #[inline(always)]
    pub fn cons(&mut self, car: Value, cdr: Value) -> Value {
        Value::Pair(self.cons_parts(car.parts(), cdr.parts()))
    }

    #[inline(always)]
    pub(crate) fn cons_parts(&mut self, car: Parts, cdr: Parts) -> Ref<PackedPair> {
        self.charge(Arena::<PackedPair>::SLOT_BYTES);
        self.pairs.insert(|| PackedPair::new(car, cdr))
    }

    /// Allocates a closure.
    #[inline(always)]
    pub fn close(&mut self, lambda: NodeId, env: Ref<Env>) -> Value {
        self.charge(Arena::<Closure>::SLOT_BYTES);
        Value::Closure(self.closures.insert(|| Closure { lambda, env }))
    }

    /// Allocates a frame that binds the binders of `scope` to `slots`.
    #[inline(always)]
    pub fn extend(&mut self, parent: Ref<Env>, scope: NodeId, slots: Slots) -> Ref<Env> {
        self.charge(Arena::<Env>::SLOT_BYTES + size_of_val(slots.far()));
        self.envs.insert(|| Env { parent, scope, slots })
    }

    /// Like [`Heap::extend`], for a frame whose slots all fit in line.
    #[inline(always)]
    pub(crate) fn extend_near(
        &mut self,
        parent: Ref<Env>,
        scope: NodeId,
        slot: impl Fn(usize) -> Parts,
    ) -> Ref<Env> {
        self.charge(Arena::<Env>::SLOT_BYTES);
        self.envs.insert(|| Env { parent, scope, slots: Slots::in_line(slot) })
    }

    /// Allocates a frame of a continuation.
    #[inline(always)]
    pub fn freeze(&mut self, frozen: Frozen) -> Ref<Frozen> {
        self.charge(Arena::<Frozen>::SLOT_BYTES + size_of_val(frozen.held.far()));
        self.frozen.insert(|| frozen)
    }

    /// The frames of continuations that are among `marks`. No reference may be stored into them.
    pub(crate) fn frozen_frames_mut(&mut self, marks: &Marks) -> impl Iterator<Item = &mut Frame> {
        let marked = self.frozen.iter_mut().filter(|&(frozen, _)| marks.frozen.contains(frozen));
        marked.map(|(_, frozen)| &mut frozen.frame)
    }

    /// Allocates any other object.
    pub fn allocate(&mut self, object: Object) -> Value {
        Value::Object(self.insert(object))
    }

    /// Like [`Heap::allocate`], for a caller that needs the bare reference.
    pub fn insert(&mut self, object: Object) -> Ref<Object> {
        self.insert_in_line(object)
    }

    /// [`Heap::insert`] for a hot caller that knows the kind of object, and so most of its size.
    #[inline(always)]
    pub(crate) fn insert_in_line(&mut self, object: Object) -> Ref<Object> {
        self.charge(Arena::<Object>::SLOT_BYTES + object.extra_bytes());
        self.add_work(object.item_count());
        self.objects.insert(|| object)
    }

    /// Counts bytes towards the next collection. Whoever grows an object calls this.
    #[inline(always)]
    pub fn charge(&mut self, bytes: usize) {
        self.allocated += bytes;
    }

    /// Bytes allocated since the last collection.
    #[inline(always)]
    pub fn allocated(&self) -> usize {
        self.allocated
    }

    /// The symbol spelt `name`.
    pub fn symbol(&mut self, name: &str) -> Value {
        let before = self.symbols.bytes();
        let symbol = self.symbols.intern(name);
        self.charge(self.symbols.bytes() - before);
        Value::Symbol(symbol)
    }

    /// A symbol's spelling.
    pub fn name(&self, symbol: Symbol) -> &Name {
        self.symbols.name(symbol)
    }

    /// The object that `value` refers to, if it is one.
    #[inline]
    pub fn object(&self, value: Value) -> Option<&Object> {
        match value {
            Value::Object(object) => Some(&self.objects[object]),
            _ => None,
        }
    }

    /// The fields of `value`, if it is a pair.
    #[inline]
    pub fn pair(&self, value: Value) -> Option<Pair> {
        match value {
            Value::Pair(pair) => Some(self.pairs[pair].get()),
            _ => None,
        }
    }

    /// The frame `depth` frames out from `env`.
    #[inline(always)]
    pub fn ancestor(&self, mut env: Ref<Env>, depth: u32) -> Ref<Env> {
        for _ in 0..depth {
            env = self.envs[env].parent;
        }
        env
    }

    /// Overwrites a slot of an environment frame, and returns what it held.
    #[inline(always)]
    pub(crate) fn set_slot(&mut self, env: Ref<Env>, index: u32, value: Parts) -> Parts {
        self.note(Store::Variable(Place::Slot(env, index)));
        if self.old.revisit_env(env) && self.undo.is_open() {
            self.log_env(env);
        }
        self.envs[env].slots.replace(index as usize, value)
    }

    /// A pair, to overwrite.
    #[inline(always)]
    pub fn pair_mut(&mut self, pair: Ref<PackedPair>) -> &mut PackedPair {
        self.note(Store::Pair(pair));
        if self.old.revisit_pair(pair) && self.undo.is_open() {
            self.log_pair(pair);
        }
        &mut self.pairs[pair]
    }

    /// An object, to overwrite.
    pub fn object_mut(&mut self, object: Ref<Object>) -> &mut Object {
        self.note(Store::Object(object));
        self.revisit(object);
        &mut self.objects[object]
    }

    /// A string, vector or bytevector, to overwrite the elements in `range` and no others.
    pub fn sequence_mut(&mut self, object: Ref<Object>, range: &Range<usize>) -> &mut Object {
        self.note(Store::Elements(object, range.start, range.end));
        if range.len() > 1 {
            self.add_work(range.len());
        }
        self.revisit(object);
        &mut self.objects[object]
    }

    /// Overwrites a field that the vector, record, box or mutable pair is known to have, and
    /// returns what it held.
    #[inline]
    pub fn set_element(&mut self, object: Ref<Object>, index: usize, value: Value) -> Value {
        self.note(Store::Element(object, index));
        let elements = self.objects[object].elements_mut();
        let old = elements[index];
        if elements.len() <= 32 {
            self.revisit(object);
        } else {
            self.adopt(object, value);
            self.log_part(object, || Undo::Element(object, index, old));
        }
        self.objects[object].elements_mut()[index] = value;
        old
    }

    /// Tells the collector and the undo log that any part of `object` may be about to change.
    #[inline(always)]
    fn revisit(&mut self, object: Ref<Object>) {
        if self.old.revisit_object(object) && self.undo.is_open() {
            self.log_object(object);
        }
    }

    /// Tells the undo log of a store into an object that is too large to copy.
    #[inline(always)]
    fn log_part(&mut self, object: Ref<Object>, undo: impl FnOnce() -> Undo) {
        if self.undo.is_open() && self.old.objects.contains(object) {
            self.undo.push(undo());
        }
    }

    #[inline]
    pub(crate) fn note(&mut self, store: Store) {
        if let Some(journal) = &mut self.journal {
            journal.push(store);
        }
    }

    /// The bytes of all slots, vacant ones included, which is what a copy of the heap needs.
    pub fn footprint(&self) -> usize {
        self.pairs.footprint()
            + self.closures.footprint()
            + self.envs.footprint()
            + self.frozen.footprint()
            + self.objects.footprint()
    }

    /// An upper estimate of the size of a copy: the slots, their marks, and what objects hold
    /// outside their slots.
    pub(crate) fn copy_bytes(&self) -> usize {
        let marks = self.footprint() / Arena::<PackedPair>::SLOT_BYTES;
        self.footprint() + marks + self.old.extra_bytes + self.allocated + self.symbol_bytes()
    }

    /// How many objects it holds, reachable or not.
    pub fn object_count(&self) -> usize {
        self.pairs.len()
            + self.closures.len()
            + self.envs.len()
            + self.frozen.len()
            + self.objects.len()
    }

    /// How many objects of `earlier`, a copy made of this heap, are among `marks`.
    pub(crate) fn survivors(&self, earlier: &Heap, marks: &Marks) -> usize {
        self.pairs.survivors(&earlier.pairs, |pair| marks.pairs.contains(pair))
            + self.closures.survivors(&earlier.closures, |closure| marks.closures.contains(closure))
            + self.envs.survivors(&earlier.envs, |env| marks.envs.contains(env))
            + self.frozen.survivors(&earlier.frozen, |frozen| marks.frozen.contains(frozen))
            + self.objects.survivors(&earlier.objects, |object| marks.objects.contains(object))
    }

    /// The pairs, closures, captured frames and other objects among `marks` that `earlier` lacks,
    /// with their items. Numbers and environments are left out: a waiting call holds those.
    pub(crate) fn new_data(&self, earlier: &Heap, marks: &Marks) -> usize {
        let old = self.pairs.survivors(&earlier.pairs, |pair| marks.pairs.contains(pair))
            + self.closures.survivors(&earlier.closures, |it| marks.closures.contains(it))
            + self.frozen.survivors(&earlier.frozen, |frozen| marks.frozen.contains(frozen));
        let size = |object: Ref<Object>| match &self.objects[object] {
            Object::Number(_) => 0,
            new => {
                let before = earlier.objects.get(object).map_or(0, |old| 1 + old.item_count());
                (1 + new.item_count()).saturating_sub(before)
            }
        };
        let objects = self.objects.references().filter(|&object| marks.objects.contains(object));
        marks.pairs.count + marks.closures.count + marks.frozen.count - old
            + objects.map(size).sum::<usize>()
    }

    pub(crate) fn symbol_bytes(&self) -> usize {
        self.symbols.bytes()
    }
}
