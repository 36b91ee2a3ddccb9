//! The generator behind `random`: SplitMix64, whose whole state is one word of a snapshot.

use cinq_number::Number;

use crate::Machine;
use crate::request::Request;
use crate::stop::{Fault, Outcome, Stop};
use crate::value::Value;

/// The state of the generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Random(pub u64);

impl Random {
    /// A generator that starts from `seed`.
    pub fn new(seed: u64) -> Random {
        Random(seed)
    }

    fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }
}

impl Machine {
    /// Starts the generator behind `random` from `seed`.
    pub fn seed(&mut self, seed: u64) {
        self.random = Some(Random::new(seed));
    }

    /// Whether the generator has a seed yet.
    pub fn is_seeded(&self) -> bool {
        self.random.is_some()
    }

    /// A number from zero up to but not including `bound`, exact if that is.
    pub(crate) fn random_below(&mut self, bound: Value) -> Outcome<Value> {
        let Some(mut random) = self.random else { return Stop::Request(Request::Seed).into() };
        let drawn = match self.heap.as_number(bound).as_deref() {
            Some(&Number::Float(x)) if x > 0.0 && x.is_finite() => {
                Some(Number::Float(x * ((random.word() >> 11) as f64 / (1u64 << 53) as f64)))
            }
            Some(integer @ (Number::Int(1..) | Number::Big(_))) => {
                integer.random_below(&mut || random.word()).ok()
            }
            _ => None,
        };
        let drawn = drawn.ok_or_else(|| Fault::expected("a positive number", bound))?;
        self.random = Some(random);
        Ok(self.heap.number(drawn))
    }
}
