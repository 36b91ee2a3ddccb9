//! Pairs.

use crate::value::{Parts, Sort, Value};

/// The two fields of a pair.
#[derive(Clone, Copy)]
pub struct Pair {
    /// The first field.
    pub car: Value,
    /// The second field.
    pub cdr: Value,
}

/// A pair as the heap keeps it: without padding, so that its slot takes 24 bytes and not 40.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct PackedPair {
    words: [u64; 2],
    sorts: [Sort; 2],
}

impl PackedPair {
    #[inline(always)]
    pub(crate) fn new(car: Parts, cdr: Parts) -> PackedPair {
        PackedPair { words: [car.word, cdr.word], sorts: [car.sort, cdr.sort] }
    }

    /// The car for 0, and the cdr for 1.
    #[inline(always)]
    pub(crate) fn field(&self, index: usize) -> Parts {
        Parts { sort: self.sorts[index], word: self.words[index] }
    }

    #[inline(always)]
    pub(crate) fn set_field(&mut self, index: usize, value: Parts) {
        (self.sorts[index], self.words[index]) = (value.sort, value.word);
    }

    /// Both fields.
    #[inline(always)]
    pub fn get(&self) -> Pair {
        Pair { car: self.car(), cdr: self.cdr() }
    }

    /// The first field.
    #[inline(always)]
    pub fn car(&self) -> Value {
        self.field(0).value()
    }

    /// The second field.
    #[inline(always)]
    pub fn cdr(&self) -> Value {
        self.field(1).value()
    }

    #[inline(always)]
    pub(crate) fn set_car(&mut self, value: Value) {
        self.set_field(0, value.parts());
    }

    #[inline(always)]
    pub(crate) fn set_cdr(&mut self, value: Value) {
        self.set_field(1, value.parts());
    }
}

const _: () = assert!(super::Arena::<PackedPair>::SLOT_BYTES == 24);
