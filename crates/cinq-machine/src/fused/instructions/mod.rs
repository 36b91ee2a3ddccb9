//! The functions that run instructions. The table in [`super::opcode`] says what each one does.
//!
//! One that meets a value of the wrong type rolls its path back, so that `step()` reports the fault.
//! Wherever one succeeds, it must agree with the primitive or the rule that it stands for.

pub(super) mod data;
pub(super) mod endings;
pub(super) mod flow;
pub(super) mod functions;
pub(super) mod guards;
pub(super) mod numbers;
pub(super) mod stores;
pub(super) mod variables;

/// The instances of an instruction that is generic over a count, to be indexed by it.
macro_rules! counted {
    ($name:ident: $($count:literal)*) => {
        &[$($name::<$count>),*]
    };
}

use counted;
