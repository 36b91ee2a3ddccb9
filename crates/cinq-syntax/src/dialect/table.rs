//! The table of dialects, and the table of the preludes that they and `require` draw on.
//!
//! Snapshots hold the names in both, so no row is ever renamed or removed.

use super::folder::Folder;
use super::prelude::Files;
use super::{Escapes, FloatStyle, Notation, Printing, Reading, Row};

/// Some preludes, and then all of Racket's.
macro_rules! over_racket {
    ($($own:literal),*) => {
        before_racket::<{ [$($own),*].len() + ALL_OF_RACKET.len() }>(&[$($own),*])
    };
}

const fn before_racket<const N: usize>(own: &[&'static str]) -> [&'static str; N] {
    let mut all = [""; N];
    let (first, rest) = all.split_at_mut(own.len());
    first.copy_from_slice(own);
    rest.copy_from_slice(ALL_OF_RACKET);
    all
}

pub(super) static DIALECTS: &[Row] = &[
    PLAIN,
    Row {
        name: "sicp",
        langs: &["sicp", "neil/sicp"],
        is_module: true,
        preludes: &[],
        runtime_in_microseconds: true,
        forces_thunks: false,
        printing: Printing {
            top_level: Some(Notation::Write),
            print: Notation::Write,
            ..RACKET.printing
        },
        ..PLAIN
    },
    Row {
        name: "plt",
        langs: &["scheme", "scheme/base"],
        printing: Printing {
            top_level: Some(Notation::Write),
            print: Notation::Write,
            ..RACKET.printing
        },
        ..RACKET
    },
    RACKET,
    MZSCHEME,
    Row {
        name: "eopl",
        langs: &["eopl"],
        printing: Printing { print: Notation::Write, ..EOPL_MODULE.printing },
        ..EOPL_MODULE
    },
    EOPL_MODULE,
    Row { name: "plai", langs: &["plai"], preludes: &over_racket!("plai"), ..RACKET },
    Row {
        name: "simply-scheme",
        langs: &["simply-scheme", "dyoo/simply-scheme"],
        preludes: &over_racket!("simply-scheme"),
        ..RACKET
    },
    Row {
        name: "htdp/bsl",
        langs: &["htdp/bsl", "lang/htdp-beginner"],
        printing: Printing {
            top_level: Some(Notation::Conses),
            print: Notation::Conses,
            ..HTDP.printing
        },
        ..HTDP
    },
    Row { name: "htdp/bsl+", langs: &["htdp/bsl+", "lang/htdp-beginner-abbr"], ..HTDP },
    Row { name: "htdp/isl", langs: &["htdp/isl", "lang/htdp-intermediate"], ..HTDP },
    Row { name: "htdp/isl+", langs: &["htdp/isl+", "lang/htdp-intermediate-lambda"], ..HTDP },
    Row {
        name: "htdp/asl",
        langs: &["htdp/asl", "lang/htdp-advanced"],
        preludes: &over_racket!("htdp/advanced", "htdp/forms", "htdp"),
        ..HTDP
    },
    Row {
        name: "mit",
        langs: &["mit"],
        preludes: &["mit", "extras"],
        right_to_left: true,
        ends_with_input: true,
        reading: Reading { fold_case: true, ..PLAIN.reading },
        printing: Printing {
            unspecified: "#!unspecific",
            floats: FloatStyle::Mit,
            ..PLAIN.printing
        },
        ..PLAIN
    },
    Row {
        name: "guile",
        langs: &["guile"],
        preludes: &["guile", "extras"],
        signs: &["define*", "define-module", "use-modules"],
        idioms: &["assoc-ref", "assq-ref", "hashq-ref", "hash-map->list", "get-internal-real-time"],
        settable_parameters: true,
        printing: Printing {
            streams_in_braces: false,
            field_names: true,
            floats: FloatStyle::Guile,
            ..PLAIN.printing
        },
        ..PLAIN
    },
    Row {
        name: "chez",
        langs: &["chez"],
        preludes: &["chez", "extras"],
        signs: &["import chezscheme", "import rnrs"],
        idioms: &[
            "make-hashtable",
            "make-eq-hashtable",
            "make-eqv-hashtable",
            "cpu-time",
            "call/1cc",
            "div-and-mod",
            "errorf",
        ],
        settable_parameters: true,
        printing: Printing {
            unspecified: "#<void>",
            streams_in_braces: false,
            floats: FloatStyle::Chez,
            ..PLAIN.printing
        },
        ..PLAIN
    },
];

/// R7RS-small with MIT Scheme's habits.
const PLAIN: Row = Row {
    name: "scheme",
    langs: &["r7rs", "r5rs"],
    preludes: &["extras"],
    is_module: false,
    case_by_contents: false,
    runtime_in_microseconds: false,
    letrec_in_order: false,
    keyword_arguments: false,
    settable_parameters: false,
    right_to_left: false,
    ends_with_input: false,
    forces_thunks: true,
    signs: &[],
    idioms: &[],
    checks: &[],
    reading: Reading { fold_case: false, exact_decimals: false, racket_marks: false },
    printing: Printing {
        top_level: None,
        print: Notation::Print,
        unspecified: "#<unspecified>",
        booleans: ["#f", "#t"],
        before_procedure_name: "#<procedure ",
        streams_in_braces: true,
        field_names: false,
        table_entries: false,
        cycles_show_sharing: false,
        floats: FloatStyle::Standard,
        escapes: Escapes::Standard,
    },
};

const RACKET: Row = Row {
    name: "racket",
    langs: &["racket", "racket/base"],
    preludes: ALL_OF_RACKET,
    is_module: true,
    case_by_contents: true,
    runtime_in_microseconds: true,
    letrec_in_order: true,
    keyword_arguments: true,
    forces_thunks: false,
    settable_parameters: true,
    reading: Reading { racket_marks: true, ..PLAIN.reading },
    printing: Printing {
        top_level: Some(Notation::Print),
        print: Notation::Print,
        unspecified: "#<void>",
        before_procedure_name: "#<procedure:",
        streams_in_braces: false,
        table_entries: true,
        cycles_show_sharing: true,
        floats: FloatStyle::Racket,
        escapes: Escapes::Racket,
        ..PLAIN.printing
    },
    ..PLAIN
};

/// The language of PLT Scheme before Racket, whose modules print no values.
const MZSCHEME: Row = Row {
    name: "mzscheme",
    langs: &["mzscheme"],
    preludes: &over_racket!("mzscheme"),
    case_by_contents: false,
    printing: Printing { top_level: None, ..RACKET.printing },
    ..RACKET
};

/// EOPL's language in a `(module …)`, where `print` quotes as Racket's does.
const EOPL_MODULE: Row =
    Row { name: "eopl/eopl", langs: &["eopl/eopl"], preludes: &over_racket!("eopl"), ..MZSCHEME };

/// What the five teaching languages of How to Design Programs share.
const HTDP: Row = Row {
    preludes: &over_racket!("htdp/forms", "htdp"),
    checks: &[
        "check-error",
        "check-expect",
        "check-member-of",
        "check-random",
        "check-range",
        "check-satisfied",
        "check-within",
    ],
    reading: Reading { exact_decimals: true, ..RACKET.reading },
    printing: Printing {
        top_level: Some(Notation::Constructors),
        print: Notation::Constructors,
        booleans: ["#false", "#true"],
        ..RACKET.printing
    },
    ..RACKET
};

const ALL_OF_RACKET: &[&str] = &[
    "racket",
    "racket/contract",
    "racket/dict",
    "racket/format",
    "racket/function",
    "racket/list",
    "racket/match",
    "racket/math",
    "racket/port",
    "racket/pretty",
    "racket/sequence",
    "racket/set",
    "racket/stream",
    "racket/string",
    "racket/vector",
];

/// The text of the files in one folder of `dialects`.
macro_rules! folder {
    ($folder:literal: $($file:literal)*) => {
        Folder {
            path: $folder,
            texts: &[$(include_str!(concat!("../../dialects/", $folder, "/", $file, ".scm"))),*],
        }
    };
}

/// One of the libraries that `#lang racket` includes, and that other dialects can require.
macro_rules! racket_library {
    ($name:literal: $($file:literal)*) => {
        Files { name: $name, required_as: &[$name], sees: ALL_OF_RACKET, folder: folder!($name: $($file)*) }
    };
}

pub(super) static PRELUDES: &[Files] = &[
    // Racket
    Files {
        name: "racket",
        required_as: &[],
        sees: ALL_OF_RACKET,
        folder: folder!("racket/base": "bytes" "control" "errors" "for" "lists" "loops" "numbers" "procedures"
            "regexps" "sequences" "structures" "tables" "text"),
    },
    Files {
        name: "racket/exceptions",
        required_as: &[],
        sees: &[],
        folder: folder!("racket/exceptions": "types"),
    },
    // In other dialects, `(require racket/stream)` keeps the common library's streams.
    Files { required_as: &[], ..racket_library!("racket/stream": "streams") },
    Files {
        required_as: &["racket/contract", "racket/contract/base", "racket/contract/region"],
        ..racket_library!("racket/contract": "combinators" "core" "functions")
    },
    racket_library!("racket/dict": "dictionaries"),
    racket_library!("racket/format": "fields" "numbers"),
    racket_library!("racket/function": "functions"),
    racket_library!("racket/generator": "generators"),
    racket_library!("racket/list": "lists"),
    racket_library!("racket/match": "match"),
    racket_library!("racket/math": "math"),
    racket_library!("racket/port": "ports"),
    racket_library!("racket/random": "choices"),
    racket_library!("racket/sequence": "sequences"),
    racket_library!("racket/set": "sets"),
    racket_library!("racket/string": "strings"),
    racket_library!("racket/vector": "vectors"),
    Files {
        name: "data/queue",
        required_as: &["data/queue"],
        sees: ALL_OF_RACKET,
        folder: folder!("racket/queue": "queues"),
    },
    Files {
        name: "math/number-theory",
        required_as: &["math", "math/base", "math/number-theory"],
        sees: ALL_OF_RACKET,
        folder: folder!("racket/number-theory": "integers"),
    },
    Files {
        name: "srfi/1",
        required_as: &["srfi/1"],
        sees: &[],
        folder: folder!("racket/srfi-1": "lists"),
    },
    Files {
        name: "rackunit",
        required_as: &["rackunit", "rackunit/text-ui"],
        sees: ALL_OF_RACKET,
        folder: folder!("racket/rackunit": "checks" "running"),
    },
    racket_library!("racket/pretty": "pretty"),
    // The languages of courses
    Files {
        name: "eopl",
        required_as: &["eopl", "eopl/eopl", "eopl/datatype"],
        sees: ALL_OF_RACKET,
        folder: folder!("eopl": "base" "scanner" "parser"),
    },
    Files {
        name: "mzscheme",
        required_as: &[],
        sees: ALL_OF_RACKET,
        folder: folder!("mzscheme": "base"),
    },
    Files {
        name: "mzlib/pretty",
        required_as: &["mzlib/pretty", "scheme/pretty"],
        sees: ALL_OF_RACKET,
        folder: folder!("mzlib/pretty": "pretty"),
    },
    Files {
        name: "plai",
        required_as: &["plai", "plai/datatype", "plai/test-harness"],
        sees: ALL_OF_RACKET,
        folder: folder!("plai": "types" "tests"),
    },
    Files {
        name: "simply-scheme",
        required_as: &["simply-scheme", "dyoo/simply-scheme"],
        sees: ALL_OF_RACKET,
        folder: folder!("simply-scheme": "words" "sentences"),
    },
    Files {
        name: "htdp",
        required_as: &[],
        sees: ALL_OF_RACKET,
        folder: folder!("htdp": "checks" "data" "text"),
    },
    Files {
        name: "htdp/forms",
        required_as: &[],
        sees: &[],
        folder: folder!("htdp/forms": "forms"),
    },
    Files {
        name: "htdp/advanced",
        required_as: &[],
        sees: ALL_OF_RACKET,
        folder: folder!("htdp/advanced": "advanced"),
    },
    Files {
        name: "htdp/posn",
        required_as: &["lang/posn"],
        sees: &[],
        folder: folder!("htdp/posn": "posn"),
    },
    Files {
        name: "htdp/test-engine",
        required_as: &["test-engine/racket-tests"],
        sees: &["htdp"],
        folder: folder!("htdp/test-engine": "checks"),
    },
    // Other Schemes. Guile names a module in parentheses.
    Files {
        name: "extras",
        required_as: &[],
        sees: &[],
        folder: folder!("extras": "mit-tables" "pathnames" "chez" "fixnums" "guile"),
    },
    Files {
        name: "mit",
        required_as: &[],
        sees: &["extras"],
        folder: folder!("mit": "base" "library"),
    },
    Files {
        name: "chez",
        required_as: &[],
        sees: &["extras"],
        folder: folder!("chez": "base" "forms"),
    },
    Files {
        name: "guile",
        required_as: &[],
        sees: &["extras"],
        folder: folder!("guile": "base" "format" "procedures"),
    },
    Files {
        name: "ice-9/match",
        required_as: &["(ice-9/match)"],
        sees: &[],
        folder: folder!("ice-9/match": "match"),
    },
    Files {
        name: "ice-9/q",
        required_as: &["(ice-9/q)"],
        sees: &[],
        folder: folder!("ice-9/q": "queues"),
    },
    Files {
        name: "srfi/srfi-26",
        required_as: &["(srfi/srfi-26)"],
        sees: &[],
        folder: folder!("srfi/srfi-26": "cut"),
    },
    Files {
        name: "srfi/srfi-41",
        required_as: &["(srfi/srfi-41)"],
        sees: &[],
        folder: folder!("srfi/srfi-41": "streams"),
    },
    Files {
        name: "srfi/srfi-69",
        required_as: &["(srfi/srfi-69)"],
        sees: &[],
        folder: folder!("srfi/srfi-69": "tables"),
    },
];
