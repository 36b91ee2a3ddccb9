//! A program's text, read and ready to load.

use std::collections::BTreeSet;
use std::path::Path;

use cinq_machine::program::Pending;
use cinq_machine::variants::Variants;
use cinq_syntax::language::{self, Dialect};
use cinq_syntax::reader::{self, TopLevel};
use cinq_syntax::source::Source;

use crate::{Error, ErrorKind, Language, Machine, Options, Order, host};

/// A program that reads without error. Any number of machines can be made from it.
#[derive(Clone)]
pub struct Program {
    pub(crate) forms: Vec<TopLevel>,
    pub(crate) language: language::Language,
    pub(crate) has_lang_line: bool,
    pub(crate) options: Options,
}

impl Program {
    /// Reads `text`. `name` appears in errors, and `load` and `require` look beside it.
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] if the text is not a sequence of data.
    pub fn new(name: &str, text: &str, options: &Options) -> Result<Program, Error> {
        Program::from_bytes(name, text.as_bytes(), &options.clone().encoding("utf-8"))
            .map(|program| Program { options: options.clone(), ..program })
    }

    /// Reads the contents of a file, in whatever encoding an editor saved it.
    ///
    /// # Errors
    /// [`ErrorKind::Unreadable`] if they are not text, and as for [`Program::new`].
    pub fn from_bytes(name: &str, bytes: &[u8], options: &Options) -> Result<Program, Error> {
        let (host, encoding) = (options.host_or_default(), options.encoding.as_deref());
        let text = host::source_text(&*host, name, bytes, encoding).map_err(|why| {
            Error::new(ErrorKind::Unreadable, format!("cannot read {name}: {why}"))
        })?;
        let is_mini = Path::new(name).extension().is_some_and(|e| e.eq_ignore_ascii_case("mini"));
        let is_scheme = options.language.map_or(!is_mini, |chosen| chosen == Language::Scheme);
        let dialect =
            options.dialect.filter(|_| is_scheme).map_or(Dialect::PLAIN, |chosen| chosen.0);
        let read = reader::read_program_as(&Source::new(name, text), options.fold_case, dialect)?;
        let language = match (options.language, read.language) {
            (Some(Language::Mini), _) => language::Language::Mini,
            (Some(Language::Nameless), _) => language::Language::Nameless,
            (None, Some(declared)) | (_, Some(declared @ language::Language::Scheme(_))) => {
                declared
            }
            (None, None) if is_mini => language::Language::Mini,
            _ => language::Language::Scheme(dialect),
        };
        let has_lang_line = read.language.is_some();
        Ok(Program { forms: read.forms, language, has_lang_line, options: options.clone() })
    }

    /// Reads the file at `path`, from the [host](Options::host) if `options` name one.
    ///
    /// # Errors
    /// [`ErrorKind::Unreadable`] if it cannot be opened, and as for [`Program::from_bytes`].
    pub fn from_file(path: impl AsRef<Path>, options: &Options) -> Result<Program, Error> {
        let name = path.as_ref().to_string_lossy();
        let bytes = host::read_file(&*options.host_or_default(), path.as_ref()).map_err(|why| {
            Error::new(ErrorKind::Unreadable, format!("cannot read {name}: {why}"))
        })?;
        Program::from_bytes(&name, &bytes, options)
    }

    /// Whether a REPL should stop waiting for more lines: `text` is whole, or beyond mending.
    ///
    /// ```
    /// assert!(!cinq::Program::is_complete("(define (f x)"));
    /// assert!(cinq::Program::is_complete("(display \"(\")"));
    /// ```
    pub fn is_complete(text: &str) -> bool {
        reader::is_complete(text)
    }

    /// The variants that were chosen, with its dialect's order of evaluation if none was.
    pub(crate) fn variants(&self) -> Variants {
        let chosen = self.options.order.map(|order| order == Order::RightToLeft);
        let right_to_left = chosen.unwrap_or(self.language.dialect().right_to_left);
        Variants { right_to_left, ..self.options.variants }
    }

    /// The language that it is read as.
    pub fn language(&self) -> Language {
        Language::of(self.language)
    }

    /// Whether its language or dialect prints top-level values, as mini and Racket do.
    pub fn prints_values(&self) -> bool {
        self.language.prints_values()
    }
}

impl Machine {
    /// The names of the sources that it holds code from, sorted: files, and such as `<eval>`.
    pub fn source_names(&self) -> Vec<String> {
        let code = &self.core.code;
        let nodes = code.roots().flat_map(|root| code.nodes_of(root));
        let waiting = self.core.program.pending.iter().filter_map(|form| match form {
            Pending::Read(form) => Some(&form.syntax.span),
            Pending::Linked(_) => None,
        });
        let spans = nodes.map(|&node| &code.detail(node).span).chain(waiting);
        let names: BTreeSet<&String> = spans.map(|span| &span.source.name).collect();
        names.into_iter().cloned().collect()
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Program").field("language", &self.language()).finish_non_exhaustive()
    }
}
