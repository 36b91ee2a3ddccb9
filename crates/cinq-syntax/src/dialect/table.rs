//! The table of dialects, and the table of the preludes that they and `require` draw on.
//!
//! Snapshots hold the names in both, so no row is ever renamed or removed.

use super::folder::Folder;
use super::prelude::Files;
use super::{Escapes, FloatStyle, Notation, Printing, Reading, Row};

pub(super) static DIALECTS: &[Row] = &[
    PLAIN,
    Row {
        name: "sicp",
        langs: &["sicp"],
        is_module: true,
        runtime_in_microseconds: true,
        printing: Printing {
            top_level: Some(Notation::Write),
            print: Notation::Write,
            ..RACKET.printing
        },
        ..PLAIN
    },
    Row {
        name: "plt",
        langs: &["scheme", "scheme/base", "mzscheme"],
        printing: Printing {
            top_level: Some(Notation::Write),
            print: Notation::Write,
            ..RACKET.printing
        },
        ..RACKET
    },
    RACKET,
];

/// R7RS-small with MIT Scheme's habits.
const PLAIN: Row = Row {
    name: "scheme",
    langs: &["r7rs", "r5rs"],
    preludes: &[],
    is_module: false,
    case_by_contents: false,
    runtime_in_microseconds: false,
    letrec_in_order: false,
    keyword_arguments: false,
    settable_parameters: false,
    reading: Reading { fold_case: false, exact_decimals: false, racket_marks: false },
    printing: Printing {
        top_level: None,
        print: Notation::Print,
        unspecified: "#<unspecified>",
        before_procedure_name: "#<procedure ",
        streams_in_braces: true,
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
    },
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
    racket_library!("racket/contract": "combinators" "core" "functions"),
    racket_library!("racket/dict": "dictionaries"),
    racket_library!("racket/format": "fields" "numbers"),
    racket_library!("racket/function": "functions"),
    racket_library!("racket/list": "lists"),
    racket_library!("racket/match": "match"),
    racket_library!("racket/math": "math"),
    racket_library!("racket/port": "ports"),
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
        name: "rackunit",
        required_as: &["rackunit", "rackunit/text-ui"],
        sees: ALL_OF_RACKET,
        folder: folder!("racket/rackunit": "checks" "running"),
    },
];
