//! The table of dialects, and the table of the preludes that they and `require` draw on.
//!
//! Snapshots hold the names in both, so no row is ever renamed or removed.

use super::folder::Folder;
use super::prelude::Files;
use super::{Notation, Printing, Reading, Row};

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
            streams_in_braces: false,
            ..PLAIN.printing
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
    reading: Reading { fold_case: false, exact_decimals: false },
    printing: Printing {
        top_level: None,
        print: Notation::Print,
        unspecified: "#<unspecified>",
        before_procedure_name: "#<procedure ",
        streams_in_braces: true,
        table_entries: false,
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
    reading: PLAIN.reading,
    printing: Printing {
        top_level: Some(Notation::Print),
        print: Notation::Print,
        unspecified: "#<void>",
        before_procedure_name: "#<procedure:",
        streams_in_braces: false,
        table_entries: true,
    },
};

const ALL_OF_RACKET: &[&str] = &["racket"];

/// The text of the files in one folder of `dialects`.
macro_rules! folder {
    ($folder:literal: $($file:literal)*) => {
        Folder {
            path: $folder,
            texts: &[$(include_str!(concat!("../../dialects/", $folder, "/", $file, ".scm"))),*],
        }
    };
}

pub(super) static PRELUDES: &[Files] = &[
    // Racket
    Files { name: "racket", required_as: &[], sees: &[], folder: folder!("racket": "base") },
];
