//! How a program is read, and which machine runs it.

use cinq_machine::variants::{self, Variants};
use cinq_syntax::language;

use crate::host::SharedHost;
use crate::{Dialect, Host, Machine};

/// The language of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// R7RS-small, with the names that learners' files use. A `#lang` line picks the dialect.
    Scheme,
    /// The small language of the course texts.
    Mini,
    /// Mini with de Bruijn indices in place of names.
    Nameless,
}

impl Language {
    pub(crate) fn of(language: language::Language) -> Language {
        match language {
            language::Language::Mini => Language::Mini,
            language::Language::Nameless => Language::Nameless,
            language::Language::Scheme(_) => Language::Scheme,
        }
    }
}

/// Which environment a closure's body extends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// The one in which its `lambda` was evaluated.
    #[default]
    Lexical,
    /// Its caller's.
    Dynamic,
}

/// How operands reach a closure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CallBy {
    /// Evaluated before the call.
    #[default]
    Value,
    /// An operand that is a variable passes its location.
    Reference,
    /// Evaluated at each use.
    Name,
    /// Evaluated at the first use.
    Need,
}

/// The order in which the parts of a call, and the values of a `let`, are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// The operator, and then the operands as they are written.
    #[default]
    LeftToRight,
    /// The last operand first and the operator last, as in MIT Scheme.
    RightToLeft,
}

/// The choices that are made once, when a program is loaded.
///
/// ```
/// use cinq::{Language, Machine, Options, Program, Scope};
///
/// let options = Options::new().language(Language::Mini).scope(Scope::Dynamic);
/// let text = "(let x 1 (let f (lambda () x) (let x 2 (f))))";
/// let mut machine = Machine::new(&Program::new("scope", text, &options)?)?;
/// machine.run(100);
/// assert_eq!(machine.val().unwrap().as_integer(), Some(2));
/// # Ok::<(), cinq::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) language: Option<Language>,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) order: Option<Order>,
    pub(crate) variants: Variants,
    pub(crate) fold_case: bool,
    pub(crate) encoding: Option<String>,
    pub(crate) test_modules: bool,
    host: Option<SharedHost>,
}

impl Options {
    /// The standard machine, and the language that the program's `#lang` line or name implies.
    pub fn new() -> Options {
        Options::default()
    }

    /// Overrides the `#lang` line and the extension.
    pub fn language(self, language: Language) -> Options {
        Options { language: Some(language), ..self }
    }

    /// Chooses the dialect of a Scheme program that has no `#lang` line. MIT's also sets the
    /// [order](Options::order), unless that is chosen too.
    pub fn dialect(self, dialect: Dialect) -> Options {
        Options { dialect: Some(dialect), ..self }
    }

    /// Chooses lexical or dynamic scope.
    pub fn scope(mut self, scope: Scope) -> Options {
        self.variants.dynamic_scope = scope == Scope::Dynamic;
        self
    }

    /// Chooses how operands are passed.
    pub fn call_by(mut self, call_by: CallBy) -> Options {
        self.variants.call_by = match call_by {
            CallBy::Value => variants::CallBy::Value,
            CallBy::Reference => variants::CallBy::Reference,
            CallBy::Name => variants::CallBy::Name,
            CallBy::Need => variants::CallBy::Need,
        };
        self
    }

    /// Chooses the order of evaluation.
    pub fn order(mut self, order: Order) -> Options {
        self.order = Some(order);
        self
    }

    /// With `false`, every call of a closure pushes a frame.
    pub fn tail_calls(mut self, proper: bool) -> Options {
        self.variants.no_tail_calls = !proper;
        self
    }

    /// Reads every file as if it began with `#!fold-case`.
    pub fn fold_case(self, fold_case: bool) -> Options {
        Options { fold_case, ..self }
    }

    /// Names the encoding of files, such as `gbk`, in place of a guess.
    pub fn encoding(self, label: impl Into<String>) -> Options {
        Options { encoding: Some(label.into()), ..self }
    }

    /// Also runs Racket's `(module+ test …)`.
    pub fn test_modules(self, test_modules: bool) -> Options {
        Options { test_modules, ..self }
    }

    /// Takes files, the time and seeds from `host`, in place of the [`crate::SystemHost`].
    pub fn host(self, host: impl Host + 'static) -> Options {
        Options { host: Some(SharedHost::new(host)), ..self }
    }

    pub(crate) fn host_or_default(&self) -> SharedHost {
        self.host.clone().unwrap_or_default()
    }
}

/// The options that a machine was loaded with, which a snapshot keeps.
impl Machine {
    /// Which environment a closure's body extends.
    pub fn scope(&self) -> Scope {
        if self.core.variants().dynamic_scope { Scope::Dynamic } else { Scope::Lexical }
    }

    /// How operands are passed.
    pub fn call_by(&self) -> CallBy {
        match self.core.variants().call_by {
            variants::CallBy::Value => CallBy::Value,
            variants::CallBy::Reference => CallBy::Reference,
            variants::CallBy::Name => CallBy::Name,
            variants::CallBy::Need => CallBy::Need,
        }
    }

    /// The order of evaluation.
    pub fn order(&self) -> Order {
        if self.core.variants().right_to_left { Order::RightToLeft } else { Order::LeftToRight }
    }

    /// Whether a tail call pushes nothing.
    pub fn has_tail_calls(&self) -> bool {
        !self.core.variants().no_tail_calls
    }

    /// Whether files are read as if they began with `#!fold-case`.
    pub fn folds_case(&self) -> bool {
        self.core.program.fold_case
    }

    /// Whether its language or dialect prints top-level values; see
    /// [`crate::Program::prints_values`].
    pub fn has_value_dialect(&self) -> bool {
        self.core.language().prints_values()
    }

    /// Whether `random` has its seed, from [`Machine::set_seed`] or from its first use.
    pub fn is_seeded(&self) -> bool {
        self.core.is_seeded()
    }

    /// As [`Options::encoding`], which a snapshot does not keep.
    pub fn set_encoding(&mut self, label: impl Into<String>) {
        self.host.encoding = Some(label.into());
    }
}
