//! Names from other Schemes that are left out on purpose.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

const GROUPS: &[(&str, &str)] = &[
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
        "`match` and its family need `#lang racket` or (require racket/match)",
    ),
    (
        "define/contract contract-out provide/contract",
        "contracts need `#lang racket` or (require racket/contract)",
    ),
    (
        "->i ->d case-> parametric->/c",
        "of the contracts for procedures, only `->` and `->*` are supported",
    ),
    ("define-match-expander", "match expanders are not supported"),
    (
        "define-generics make-struct-type make-struct-type-property",
        "generic interfaces and structure properties are not supported",
    ),
    (
        "call-with-continuation-prompt call-with-composable-continuation abort-current-continuation shift reset with-continuation-mark",
        "prompts, delimited continuations and continuation marks are not supported",
    ),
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
        "regular expressions need `#lang racket`",
    ),
    ("library", "this kind of module is not supported: use `define-library`, or `require` a file"),
    (
        "list->set set->list set-add set-member? set-union mutable-set set-add!",
        "sets need `#lang racket` or (require racket/set)",
    ),
    (
        "check-expect check-error check-satisfied check-member-of check-range check-random",
        "it belongs to the teaching languages: start the file with a line such as `#lang htdp/isl+`",
    ),
    (
        "define-datatype cases eopl:error eopl:printf sllgen:make-define-datatypes",
        "it belongs to EOPL's language: start the file with `#lang eopl`, or pass `--dialect eopl`",
    ),
    ("define-module use-modules", "it belongs to Guile: pass `--dialect guile`"),
    (
        "define-type type-case test/exn",
        "it belongs to PLAI's language: start the file with `#lang plai`",
    ),
    (
        "check-property shared signature",
        "the teaching languages' properties, signatures and `shared` are not supported",
    ),
    (
        "with-simple-restart use-value make-condition-type ignore-errors condition/restarts",
        "MIT Scheme's restarts and new types of condition are not supported: use `guard`",
    ),
    ("test-suite define-test-suite run-tests", "suites need (require rackunit)"),
    (
        "try catch throw",
        "`try` and `throw` need (import (cinq control)), or `--lang mini` if this is mini, or `--dialect guile`",
    ),
];

/// Why the unbound `name` is missing, if it is a known feature of another Scheme.
pub fn unsupported(name: &str) -> Option<&'static str> {
    static REASONS: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
        let entries =
            |(names, why): (&'static str, _)| names.split_whitespace().map(move |name| (name, why));
        GROUPS.iter().copied().flat_map(entries).collect()
    });
    REASONS.get(name).copied()
}
