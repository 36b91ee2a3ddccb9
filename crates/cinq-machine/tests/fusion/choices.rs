//! A source of decisions: a seed for the tests, or a fuzzer's bytes.

pub struct Choices {
    bytes: std::vec::IntoIter<u8>,
    state: u64,
}

impl Choices {
    /// Decides by `bytes` while they last, and then by a generator started from `seed`.
    pub fn new(bytes: &[u8], seed: u64) -> Choices {
        Choices { bytes: Vec::from(bytes).into_iter(), state: seed }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        let byte = if bound <= 256 { self.bytes.next() } else { None };
        byte.map_or((self.state >> 33) as usize, usize::from) % bound
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }
}
