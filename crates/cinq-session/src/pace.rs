//! How much fuel to give to the next slice of work. A step may take a nanosecond or a second, so
//! the fuel follows how long the last slice took. The front end reads the clock.

use std::time::Duration;

/// The fuel of the first slice, and the least of any.
const LEAST: u64 = 1 << 6;

/// How long a slice should take, so that keys and output do not wait.
const SLICE: Duration = Duration::from_millis(15);

/// The fuel for one slice after another.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    fuel: u64,
    most: u64,
}

impl Pace {
    /// One that starts slowly, and never gives more than `most`.
    pub fn up_to(most: u64) -> Pace {
        Pace { fuel: LEAST.min(most), most }
    }

    /// The fuel for the next slice.
    pub fn fuel(self) -> u64 {
        self.fuel
    }

    /// Learns how long the last slice took.
    pub fn took(&mut self, time: Duration) {
        let fuel = if time < SLICE { self.fuel.saturating_mul(2) } else { self.fuel / 4 };
        self.fuel = fuel.max(LEAST).min(self.most);
    }
}
