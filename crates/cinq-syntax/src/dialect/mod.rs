//! Scheme's dialects. Each is one row of `table`, and all other code reads that row's fields and
//! never asks which dialect it is.

mod folder;
mod path;
mod prelude;
mod printing;
mod table;

use std::ops::Deref;

use crate::datum::Syntax;
pub(crate) use path::{module_path, package};
pub(crate) use prelude::procedure_for;
pub use prelude::{Definition, Prelude, bare_name, definition};
pub use printing::{Escapes, FloatStyle, Notation, Printing};

/// A handle on one [`Row`] of the table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Dialect(u8);

/// All that sets a dialect apart.
pub struct Row {
    /// Its name in snapshots, which never changes.
    pub name: &'static str,
    /// The names that choose it after `#lang`. The first is the usual one.
    pub langs: &'static [&'static str],
    /// The preludes whose names hide those of the common library. An earlier one wins.
    pub preludes: &'static [&'static str],
    /// Whether a file is a module: its definitions and macros hold for the forms before them.
    pub is_module: bool,
    /// Whether `case` compares with `equal?` and not `eqv?`.
    pub case_by_contents: bool,
    /// Whether `runtime` gives exact microseconds and not inexact seconds.
    pub runtime_in_microseconds: bool,
    /// Whether `letrec` stores each value before it computes the next, as `letrec*` does.
    pub letrec_in_order: bool,
    /// Whether `#:name value` in a call is a keyword argument, and not two values.
    pub keyword_arguments: bool,
    /// Whether calling a parameter with a value sets it.
    pub settable_parameters: bool,
    /// Whether operands are evaluated from right to left, unless the user says otherwise.
    pub right_to_left: bool,
    /// Whether `read` at the end of the console's input ends the program.
    pub ends_with_input: bool,
    /// Whether `force` calls a procedure of no parameters, which Chez Scheme takes for a promise.
    pub forces_thunks: bool,
    /// The top-level forms that show a file without a `#lang` line to be in this dialect: each a
    /// keyword, or `import` and a library that the dialect has whole.
    pub signs: &'static [&'static str],
    /// Procedures that only this dialect has. A call of one shows it too, unless the file could
    /// have a definition of its own.
    pub idioms: &'static [&'static str],
    /// The keywords of the checks that wait until the rest of their file has run.
    pub checks: &'static [&'static str],
    /// How its text is read.
    pub reading: Reading,
    /// How its values look.
    pub printing: Printing,
}

/// How a dialect's text is read.
#[derive(Clone, Copy)]
pub struct Reading {
    /// Whether a file starts with `#!fold-case` in force.
    pub fold_case: bool,
    /// Whether `0.1` is the exact 1/10.
    pub exact_decimals: bool,
    /// Whether it takes `(a . < . b)`, and string escapes such as `\101` and `\x41`.
    pub racket_marks: bool,
}

impl Dialect {
    /// The dialect of a file without a `#lang` line.
    pub const PLAIN: Dialect = Dialect(0);

    /// Every dialect.
    pub fn all() -> impl Iterator<Item = Dialect> {
        (0..table::DIALECTS.len() as u8).map(Dialect)
    }

    /// The dialect that a snapshot calls `name`.
    pub fn named(name: &str) -> Option<Dialect> {
        Dialect::all().find(|dialect| dialect.name == name)
    }

    /// The dialect that `#lang name` chooses.
    pub fn of_lang(name: &str) -> Option<Dialect> {
        Dialect::all().find(|dialect| dialect.langs.contains(&name))
    }

    /// The dialect whose names `require` brings from the libraries that have no prelude.
    pub(crate) fn of_required_libraries() -> Dialect {
        Dialect::of_lang("racket").expect("the table has this row")
    }

    /// The dialect of a file without a `#lang` line that one of this dialect's files requires.
    pub(crate) fn for_other_files(self) -> Dialect {
        if self.is_module { Dialect::PLAIN } else { self }
    }

    /// Whether `form` is a check that waits until the rest of its file has run.
    pub fn is_check(self, form: &Syntax) -> bool {
        form.as_tagged().is_some_and(|(head, _)| self.checks.contains(&head))
    }

    /// Whether importing `set` adds nothing to what its files see.
    pub(crate) fn has_whole(self, set: &Syntax) -> bool {
        let library = set.as_tagged().map(|(first, _)| first);
        library.is_some() && self.signs.iter().any(|sign| sign.strip_prefix("import ") == library)
    }

    /// Its row.
    pub fn row(self) -> &'static Row {
        &table::DIALECTS[usize::from(self.0)]
    }

    /// The preludes that its files see.
    pub fn preludes(self) -> impl Iterator<Item = Prelude> {
        self.row().preludes.iter().filter_map(|name| Prelude::named(name))
    }
}

impl Deref for Dialect {
    type Target = Row;

    fn deref(&self) -> &'static Row {
        self.row()
    }
}

impl std::fmt::Debug for Dialect {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name)
    }
}
