//! Names from other Schemes that are left out on purpose.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

const GROUPS: [(&str, &str); 13] = [
    (
        "class class* new send send* object% interface instantiate make-object define/public",
        "Racket's classes are not supported",
    ),
    (
        "circle rectangle ellipse triangle overlay beside/align place-image empty-scene big-bang animate plot",
        "Racket's images, plots and animations are not supported",
    ),
    (
        "match match* match-let match-lambda match-define define/match",
        "pattern matching with `match` is not supported: use `cond`, or write it with `syntax-rules`",
    ),
    ("define/contract contract-out provide/contract ->i", "Racket's contracts are not supported"),
    (
        "syntax-case syntax quasisyntax with-syntax datum->syntax syntax->datum syntax-parse begin-for-syntax \
         define-macro defmacro er-macro-transformer sc-macro-transformer rsc-macro-transformer",
        "procedural macros are not supported: use `define-syntax` with `syntax-rules`",
    ),
    (
        "paint einstein mark-of-zorro segments->painter vects->painter number->painter load-painter draw-line \
         make-graphics-device",
        "SICP's picture language is not supported, since nothing can be drawn",
    ),
    (
        "parallel-execute thread thread-wait make-semaphore create-thread without-interrupts",
        "threads, and so SICP's `parallel-execute`, are not supported",
    ),
    (
        "regexp pregexp regexp-match regexp-match? regexp-replace regexp-split",
        "regular expressions are not supported",
    ),
    (
        "module define-module use-modules library",
        "this kind of module is not supported: use `define-library`, or `require` a file",
    ),
    (
        "list->set set->list set-add set-member? set-union mutable-set set-add!",
        "Racket's sets are not supported: use a hash table, or a list with `lset-adjoin` and its kin",
    ),
    (
        "check-expect check-error",
        "the teaching languages' checks are not supported: use `check-equal?`",
    ),
    (
        "test-suite define-test-suite run-tests",
        "rackunit's suites are not supported: use `test-case`",
    ),
    (
        "try catch throw",
        "`try` and `throw` need (import (cinq control)), or `--lang mini` if this is mini",
    ),
];

/// Why the unbound `name` is missing, if it is a known feature of another Scheme.
pub fn unsupported(name: &str) -> Option<&'static str> {
    static REASONS: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
        let entries =
            |(names, why): (&'static str, _)| names.split_whitespace().map(move |name| (name, why));
        GROUPS.into_iter().flat_map(entries).collect()
    });
    REASONS.get(name).copied()
}
