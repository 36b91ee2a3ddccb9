//! The values of n that a study tries: one near each power of two.

/// A family of values. A procedure on numbers often has its worst case in one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ladder {
    /// 2^k, which halves evenly all the way down.
    Powers,
    /// 2^k − 1, which is odd at every halving, and is the size of a full tree.
    AllOnes,
    /// The last prime up to 2^k, which no search for a divisor can leave early.
    Primes,
    /// The last Fibonacci number up to 2^k, on which Euclid's algorithm is slowest.
    Fibonacci,
}

impl Ladder {
    pub const ALL: [Ladder; 4] =
        [Ladder::Powers, Ladder::AllOnes, Ladder::Primes, Ladder::Fibonacci];

    /// The exponents k to climb by. Only a count that grows slowly gets far, so they thin out.
    pub fn exponents() -> impl Iterator<Item = u32> {
        (1..=11).chain((13..=47).step_by(2))
    }

    /// Its value near 2^`exponent`.
    pub fn rung(self, exponent: u32) -> i64 {
        let power = 1 << exponent;
        match self {
            Ladder::Powers => power,
            Ladder::AllOnes => power - 1,
            Ladder::Primes => (2..=power).rev().find(|&n| is_prime(n)).unwrap_or(2),
            Ladder::Fibonacci => {
                let pairs = std::iter::successors(Some((1, 2)), |&(a, b)| Some((b, a + b)));
                pairs.map(|pair| pair.0).take_while(|&n| n <= power).last().unwrap_or(1)
            }
        }
    }
}

/// Fermat's test to two bases, which none of the values near the rungs deceives.
fn is_prime(n: i64) -> bool {
    let n = n as u128;
    let passes = |base: u128| {
        let bits = (0..=n.ilog2()).rev().map(|bit| (n - 1) >> bit & 1);
        bits.fold(1, |power, bit| power * power % n * if bit == 1 { base } else { 1 } % n) == 1
    };
    n <= 3 || (passes(2) && passes(3))
}

#[cfg(test)]
mod tests {
    use super::Ladder;

    #[test]
    fn the_prime_rungs_are_prime() {
        for n in Ladder::exponents().map(|exponent| Ladder::Primes.rung(exponent)) {
            let mut divisors = [2].into_iter().chain((3..=n.isqrt()).step_by(2));
            assert!(n == 2 || divisors.all(|divisor| n % divisor != 0), "{n}");
        }
    }
}
