//! The language options by name, as a command line, a link or an editor's settings give them.

use cinq::{CallBy, Dialect, Error, Language, Options, Order, Scope};
use serde::{Deserialize, Serialize};

use crate::usage;

/// An option's values, by name.
pub type Choices<T> = &'static [(&'static str, T)];

/// The values of `--lang`.
pub const LANGUAGES: Choices<Language> =
    &[("scheme", Language::Scheme), ("mini", Language::Mini), ("nameless", Language::Nameless)];

/// The values of `--scope`.
pub const SCOPES: Choices<Scope> = &[("lexical", Scope::Lexical), ("dynamic", Scope::Dynamic)];

/// The values of `--call-by`.
pub const CALLS: Choices<CallBy> = &[
    ("value", CallBy::Value),
    ("reference", CallBy::Reference),
    ("name", CallBy::Name),
    ("need", CallBy::Need),
];

/// The values of `--order`.
pub const ORDERS: Choices<Order> =
    &[("left-to-right", Order::LeftToRight), ("right-to-left", Order::RightToLeft)];

/// How a program is read, and which variant of the machine runs it. Each field is the command
/// line's option of that name. Playground links hold this JSON, so its names are a released format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[allow(missing_docs, reason = "the fields are the options of the command line")]
pub struct Settings {
    pub lang: Option<String>,
    pub dialect: Option<String>,
    pub scope: Option<String>,
    pub call_by: Option<String>,
    pub order: Option<String>,
    pub no_tail_calls: bool,
    pub fold_case: bool,
    pub test: bool,
}

impl Settings {
    /// The options for loading a program, or an error that names a value which does not exist.
    pub fn options(&self) -> Result<Options, Error> {
        let mut options = Options::new()
            .scope(chosen("scope", SCOPES, &self.scope)?.unwrap_or_default())
            .call_by(chosen("call-by", CALLS, &self.call_by)?.unwrap_or_default())
            .tail_calls(!self.no_tail_calls)
            .fold_case(self.fold_case)
            .test_modules(self.test);
        if let Some(language) = chosen("lang", LANGUAGES, &self.lang)? {
            options = options.language(language);
        }
        if let Some(order) = chosen("order", ORDERS, &self.order)? {
            options = options.order(order);
        }
        if let Some(name) = &self.dialect {
            let dialect = Dialect::named(name).ok_or_else(|| unknown("dialect", name, &dialects()));
            options = options.dialect(dialect?);
        }
        Ok(options)
    }
}

/// The usual names of the values of `--dialect`.
pub fn dialects() -> Vec<&'static str> {
    Dialect::all().map(Dialect::name).collect()
}

/// The names among `choices`.
pub fn names<T>(choices: Choices<T>) -> Vec<&'static str> {
    choices.iter().map(|(name, _)| *name).collect()
}

fn chosen<T: Copy>(
    option: &str,
    choices: Choices<T>,
    given: &Option<String>,
) -> Result<Option<T>, Error> {
    let Some(given) = given else { return Ok(None) };
    match choices.iter().find(|(name, _)| name == given) {
        Some(&(_, choice)) => Ok(Some(choice)),
        None => Err(unknown(option, given, &names(choices))),
    }
}

fn unknown(option: &str, given: &str, names: &[&str]) -> Error {
    usage(format!("`{given}` is not a value of {option}: choose from {}", names.join(", ")))
}
