//! The languages and Scheme dialects that a program can be written in.

/// What a program is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    /// The small language of the course texts.
    Mini,
    /// Mini with de Bruijn indices in place of names.
    Nameless,
    /// R7RS-small, with the names that learners' files use.
    Scheme(Dialect),
}

/// The habits that a `#lang` line selects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// No `#lang` line, or `r5rs` or `r7rs`: MIT's meanings, and top-level values are not printed.
    Plain,
    /// `sicp` and `planet neil/sicp`: top-level values are written.
    Sicp,
    /// `scheme`: Racket's meanings, and top-level values are written.
    Plt,
    /// `racket` and `racket/base`: Racket's meanings, and top-level values are printed as it does.
    Racket,
}
