//! An arena holds the objects of one type in a slot map: a vector whose free slots are used again.
//! A reference is the key of a slot.

use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use slotmap::{DefaultKey, Key, KeyData, SlotMap};

/// A reference to a heap object: a slot map key as one word.
///
/// Keys depend on when the collector ran, so none may reach a trace, a snapshot or output.
pub struct Ref<T>(u64, PhantomData<fn() -> T>);

impl<T> Ref<T> {
    /// No object: the global environment, or the bottom of a continuation.
    pub const NONE: Ref<T> = Ref(0, PhantomData);

    /// The reference, unless it is [`Ref::NONE`].
    #[inline]
    pub fn get(self) -> Option<Ref<T>> {
        (self != Ref::NONE).then_some(self)
    }

    /// Its slot, and a version that tells it from the slot's other objects and is never 0. With
    /// these an observer can keep a table beside an arena.
    #[inline]
    pub fn to_slot(self) -> (u32, u32) {
        (self.0 as u32, (self.0 >> 32) as u32)
    }

    /// The inverse of [`Ref::to_slot`].
    #[inline]
    pub fn from_slot(slot: u32, version: u32) -> Ref<T> {
        Ref(u64::from(version) << 32 | u64::from(slot), PhantomData)
    }

    #[inline]
    pub(super) fn slot(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline(always)]
    pub(crate) fn word(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub(crate) fn from_word(word: u64) -> Ref<T> {
        Ref(word, PhantomData)
    }

    #[inline]
    fn key(self) -> DefaultKey {
        KeyData::from_ffi(self.0).into()
    }

    #[inline]
    fn from_key(key: DefaultKey) -> Ref<T> {
        Ref(key.data().as_ffi(), PhantomData)
    }
}

impl<T> Clone for Ref<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ref<T> {}

impl<T> PartialEq for Ref<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Ref<T> {}

impl<T> Hash for Ref<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> std::fmt::Debug for Ref<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "@{}", self.slot())
    }
}

/// All the objects of one type.
#[derive(Clone)]
pub struct Arena<T> {
    slots: SlotMap<DefaultKey, T>,
    /// The objects made since the last sweep.
    young: Vec<Ref<T>>,
    /// The most objects ever held at a sweep, which is what a sweep costs.
    high_water: usize,
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Arena { slots: SlotMap::new(), young: Vec::new(), high_water: 0 }
    }
}

impl<T> Arena<T> {
    /// The size of an object with its slot's version.
    pub const SLOT_BYTES: usize = size_of::<(T, u32)>();

    /// Whether the object has not been collected.
    pub fn contains(&self, reference: Ref<T>) -> bool {
        self.slots.contains_key(reference.key())
    }

    /// Like indexing, without the code for a panic.
    #[inline(always)]
    pub(crate) fn get(&self, reference: Ref<T>) -> Option<&T> {
        self.slots.get(reference.key())
    }

    /// Takes a closure so that the object is built in its slot, and not copied there.
    #[inline(always)]
    pub(super) fn insert(&mut self, make: impl FnOnce() -> T) -> Ref<T> {
        let object = Ref::from_key(self.slots.insert_with_key(|_| make()));
        self.young.push(object);
        object
    }

    /// Makes an object of each item and the object before it, and gives the last.
    #[inline(never)]
    pub(super) fn insert_chain<I>(
        &mut self,
        items: impl Iterator<Item = I>,
        make: impl Fn(I, Option<Ref<T>>) -> T,
    ) -> Option<Ref<T>> {
        let mut last = None;
        self.young.extend(items.map(|item| {
            let object = Ref::from_key(self.slots.insert_with_key(|_| make(item, last)));
            *last.insert(object)
        }));
        last
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = (Ref<T>, &mut T)> {
        self.slots.iter_mut().map(|(key, object)| (Ref::from_key(key), object))
    }

    pub(super) fn young(&self) -> &[Ref<T>] {
        &self.young
    }

    /// One more than the greatest slot number in use.
    pub(crate) fn slot_limit(&self) -> usize {
        self.high_water.max(self.slots.len()) + 1
    }

    /// Frees the objects that `keep` rejects: all of them, or only the young ones. Young ones
    /// go to `bury`.
    pub(super) fn sweep(
        &mut self,
        whole: bool,
        keep: impl Fn(Ref<T>) -> bool,
        bury: impl FnMut(T),
    ) {
        self.high_water = self.high_water.max(self.slots.len());
        if whole {
            self.slots.retain(|key, _| keep(Ref::from_key(key)));
        } else {
            // Backwards, so that the free list hands the slots out in the same order again.
            remove(
                &mut self.slots,
                self.young.iter().rev().copied().filter(|&object| !keep(object)),
                bury,
            );
        }
        self.young.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    /// Every object, reachable or not.
    pub(super) fn references(&self) -> impl Iterator<Item = Ref<T>> {
        self.slots.keys().map(Ref::from_key)
    }

    /// How many objects of `earlier`, a copy made of this arena, are still here and `marked`.
    pub(super) fn survivors(&self, earlier: &Arena<T>, marked: impl Fn(Ref<T>) -> bool) -> usize {
        earlier.references().filter(|&object| marked(object) && self.contains(object)).count()
    }

    /// The bytes of all slots, vacant ones included.
    pub(super) fn footprint(&self) -> usize {
        self.slot_limit() * Self::SLOT_BYTES
    }
}

/// Apart from its caller, so that the compiler keeps the head of the free list in a register.
#[inline(never)]
fn remove<T>(
    slots: &mut SlotMap<DefaultKey, T>,
    dead: impl Iterator<Item = Ref<T>>,
    bury: impl FnMut(T),
) {
    dead.filter_map(|object| slots.remove(object.key())).for_each(bury);
}

impl<T> Index<Ref<T>> for Arena<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, reference: Ref<T>) -> &T {
        self.slots.get(reference.key()).expect("reachable objects are never freed")
    }
}

impl<T> IndexMut<Ref<T>> for Arena<T> {
    #[inline(always)]
    fn index_mut(&mut self, reference: Ref<T>) -> &mut T {
        self.slots.get_mut(reference.key()).expect("reachable objects are never freed")
    }
}
