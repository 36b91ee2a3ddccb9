//! Data as a program's text spells it, with the place of every part.

use std::sync::Arc;

use crate::source::Span;

/// The spelling of a symbol.
pub type Name = Arc<str>;

/// A datum and where it was written. Cloning is shallow.
#[derive(Clone)]
pub struct Syntax {
    /// What was written.
    pub datum: Datum,
    /// Where.
    pub span: Span,
}

/// One piece of written data.
#[derive(Clone)]
pub enum Datum {
    /// `#t` or `#f`.
    Boolean(bool),
    /// A character.
    Char(char),
    /// A string literal, with its escapes decoded.
    String(Arc<str>),
    /// A symbol.
    Symbol(Name),
}
