//! What instructions do. In their comments `a`, `b` and `c` are the registers in `from`.
//!
//! One that meets a value of the wrong type abandons the path, so that `step()` reports the fault.
//! Wherever one succeeds, it must agree with the primitive or the rule that it stands for.

pub(super) mod data;
pub(super) mod endings;
pub(super) mod functions;
pub(super) mod numbers;
pub(super) mod questions;
pub(super) mod stores;
pub(super) mod variables;

/// The instances of an instruction that is generic over a count, to be indexed by it.
macro_rules! counted {
    ($name:ident: $($count:literal)*) => {
        &[$($name::<$count>),*]
    };
}

use counted;
