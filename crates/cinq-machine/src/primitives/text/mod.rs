//! Characters, strings and symbols, over all of Unicode.

pub(super) mod characters;
pub(super) mod searching;
pub(super) mod strings;
pub(super) mod symbols;

/// Declares the five comparisons that `$order` decides, named from `$prefix`.
macro_rules! comparisons {
    ($prefix:literal, $order:expr) => {{
        use std::cmp::Ordering;
        &[
            comparisons!($prefix, "=?", $order, Ordering::is_eq),
            comparisons!($prefix, "<?", $order, Ordering::is_lt),
            comparisons!($prefix, ">?", $order, Ordering::is_gt),
            comparisons!($prefix, "<=?", $order, Ordering::is_le),
            comparisons!($prefix, ">=?", $order, Ordering::is_ge),
        ]
    }};
    ($prefix:literal, $suffix:literal, $order:expr, $accepts:expr) => {
        Definition::pure(concat!($prefix, $suffix), 1, MANY, |m, args| {
            args::chain(args, |a, b| $order(m, a, b).map($accepts))
        })
    };
}

use comparisons;
