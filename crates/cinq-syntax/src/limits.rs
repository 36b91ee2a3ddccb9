//! Bounds on programs, set well above real use, and the stack that deep code needs.

use crate::error::SyntaxError;
use crate::source::Span;

/// How many data one file, or one call of `read`, may hold. Each takes about 100 bytes of memory.
pub const MAX_DATA: usize = 20_000_000;

/// How deep expressions, patterns and templates may nest. Quoted data has no bound. A browser's
/// stack is small and cannot be grown, so the bound is lower there.
pub const MAX_NESTING: usize = if cfg!(target_family = "wasm") { 2_000 } else { 20_000 };

/// How many data macros may match and build while one top-level form is expanded.
pub const MAX_EXPANSION_WORK: usize = 20_000_000;

/// How many data macros may add to one top-level form.
pub const MAX_EXPANSION_SIZE: usize = 1_000_000;

/// How deep ellipses may nest in a macro, and local macros be defined by each other's expansions.
pub const MAX_MACRO_NESTING: usize = 500;

/// How deep files and libraries may include, import or require each other.
pub const MAX_FILE_NESTING: usize = 200;

/// Runs one level of a recursion that [`MAX_NESTING`] bounds, on a new stack if need be.
pub(crate) fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    #[cfg(target_family = "wasm")]
    return level();
    #[cfg(not(target_family = "wasm"))]
    stacker::maybe_grow(96 * 1024, 1024 * 1024, level)
}

/// Fails if `depth` has passed [`MAX_NESTING`].
pub(crate) fn check_nesting(depth: usize, span: &Span) -> Result<(), SyntaxError> {
    if depth <= MAX_NESTING {
        return Ok(());
    }
    Err(SyntaxError::new(format!("the code is nested more than {MAX_NESTING} deep"), span))
}
