//! The languages that a program can be written in.

pub use crate::dialect::Dialect;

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

impl Language {
    /// Its dialect. Mini and nameless print as plain Scheme does.
    pub fn dialect(self) -> Dialect {
        if let Language::Scheme(dialect) = self { dialect } else { Dialect::PLAIN }
    }

    /// Whether the values of its top-level forms are printed unasked.
    pub fn prints_values(self) -> bool {
        !matches!(self, Language::Scheme(dialect) if dialect.printing.top_level.is_none())
    }

    /// The language that `#lang name` chooses.
    pub fn of_lang(name: &str) -> Option<Language> {
        match name {
            "mini" => Some(Language::Mini),
            "nameless" => Some(Language::Nameless),
            _ => Dialect::of_lang(name).map(Language::Scheme),
        }
    }

    /// Its usual name after `#lang`.
    pub fn lang(self) -> &'static str {
        match self {
            Language::Mini => "mini",
            Language::Nameless => "nameless",
            Language::Scheme(dialect) => dialect.langs[0],
        }
    }
}
