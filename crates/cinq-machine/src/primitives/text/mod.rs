//! Characters, strings and symbols, over all of Unicode.

pub(super) mod characters;
pub(super) mod regexps;
pub(super) mod searching;
pub(super) mod strings;
pub(super) mod symbols;

/// Declares the five comparisons that `$order` decides, named from `$prefix`, and perhaps their
/// family of intrinsics.
macro_rules! comparisons {
    ($prefix:literal, $suffix:literal, $order:expr, $accepts:ident, $relation:ident $(, $family:ident)?) => {
        Definition::pure(concat!($prefix, $suffix), 1, MANY, |m, args| {
            args::chain(args, |a, b| $order(m, a, b).map(std::cmp::Ordering::$accepts))
        })
        $(.intrinsic($crate::primitives::Intrinsic::$family($crate::primitives::Relation::$relation)))?
    };
    ($prefix:literal, $order:expr $(, $family:ident)?) => {
        &[
            comparisons!($prefix, "=?", $order, is_eq, Equal $(, $family)?),
            comparisons!($prefix, "<?", $order, is_lt, Less $(, $family)?),
            comparisons!($prefix, ">?", $order, is_gt, Greater $(, $family)?),
            comparisons!($prefix, "<=?", $order, is_le, AtMost $(, $family)?),
            comparisons!($prefix, ">=?", $order, is_ge, AtLeast $(, $family)?),
        ]
    };
}

use comparisons;
