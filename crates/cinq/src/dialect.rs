//! The dialects of Scheme.

use cinq_syntax::language;

use crate::{Machine, Options};

/// A dialect of Scheme, for files that have no `#lang` line.
///
/// ```
/// use cinq::{Dialect, Machine, Options, Program};
///
/// let options = Options::new().dialect(Dialect::named("mit").unwrap());
/// let mut machine = Machine::new(&Program::new("half", "(/ 1. 2)", &options)?)?;
/// machine.run(100);
/// assert_eq!(machine.val().unwrap().to_string(), ".5");
/// # Ok::<(), cinq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect(pub(crate) language::Dialect);

impl Dialect {
    /// The dialect that `#lang name` chooses, such as `mit`, `racket` or `htdp/bsl`.
    pub fn named(name: &str) -> Option<Dialect> {
        language::Dialect::of_lang(name).map(Dialect)
    }

    /// Every dialect.
    pub fn all() -> impl Iterator<Item = Dialect> {
        language::Dialect::all().map(Dialect)
    }

    /// The usual one of the names that choose it.
    pub fn name(self) -> &'static str {
        self.0.langs[0]
    }
}

impl Machine {
    /// The dialect of its program, if that is in Scheme.
    pub fn dialect(&self) -> Option<Dialect> {
        self.core.is_scheme().then(|| Dialect(self.core.language().dialect()))
    }

    /// The options that read more text as its program was read.
    pub(crate) fn reading_options(&self) -> Options {
        let mut options = Options::new().fold_case(self.folds_case());
        options.dialect = self.dialect();
        options
    }
}
