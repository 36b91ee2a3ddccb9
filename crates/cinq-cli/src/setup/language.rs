//! The options that say how a program is read and which variant of the machine runs it.

use cinq::{CallBy, Dialect, InputDecoder, Language, Machine, Options, Order, Scope};
use cinq_session::settings::{CALLS, Choices, LANGUAGES, ORDERS, SCOPES, Settings, dialects};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::failure::{Failure, Outcome};

/// `--lang`, the variants, `--fold-case`, `--encoding` and `--test`.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "Language")]
pub struct LanguageArgs {
    /// The language [default: the #lang line, else the extension, else scheme]
    #[arg(long, value_parser = one_of(LANGUAGES))]
    lang: Option<Language>,
    /// The dialect of a file without a #lang line: mit, or any name that #lang takes
    #[arg(long, value_name = "NAME", env = "CINQ_DIALECT", hide_env_values = true)]
    dialect: Option<DialectName>,
    /// Which environment a procedure's body extends [default: lexical]
    #[arg(long, value_parser = one_of(SCOPES))]
    scope: Option<Scope>,
    /// How operands are passed [default: value]
    #[arg(long, value_name = "WAY", value_parser = one_of(CALLS))]
    call_by: Option<CallBy>,
    /// The order in which operands are evaluated [default: left-to-right, but not in MIT Scheme]
    #[arg(long, value_parser = one_of(ORDERS))]
    order: Option<Order>,
    /// Push a frame for every call, as a machine without tail calls would
    #[arg(long)]
    no_tail_calls: bool,
    /// Read names without regard to case, so that (DEFINE ...) works
    #[arg(long)]
    fold_case: bool,
    /// The encoding of files and standard input, such as gbk [default: a guess]
    #[arg(long, value_name = "NAME", value_parser = known_encoding)]
    encoding: Option<String>,
    /// Also run (module+ test ...), and fail if any check does
    #[arg(long)]
    test: bool,
}

/// The value of `--dialect`. An empty one, as from a cleared variable, chooses nothing.
#[derive(Clone, Copy)]
struct DialectName(Option<Dialect>);

impl std::str::FromStr for DialectName {
    type Err = String;

    fn from_str(name: &str) -> Result<DialectName, String> {
        match Dialect::named(name) {
            None if !name.is_empty() => Err(format!("the dialects are {}", dialects().join(", "))),
            found => Ok(DialectName(found)),
        }
    }
}

impl LanguageArgs {
    /// The options for loading a program.
    pub fn options(&self) -> Options {
        let mut options = Options::new()
            .host(crate::files::host())
            .scope(self.scope.unwrap_or_default())
            .call_by(self.call_by.unwrap_or_default())
            .tail_calls(!self.no_tail_calls)
            .fold_case(self.fold_case)
            .test_modules(self.test);
        if let Some(order) = self.order {
            options = options.order(order);
        }
        if let Some(dialect) = self.dialect.and_then(|name| name.0) {
            options = options.dialect(dialect);
        }
        if let Some(language) = self.lang {
            options = options.language(language);
        }
        if let Some(encoding) = &self.encoding {
            options = options.encoding(encoding);
        }
        options
    }

    /// These options, with those of an editor's launch configuration in their place.
    pub fn with(&self, settings: &Settings, encoding: Option<&str>) -> Outcome<LanguageArgs> {
        fn named<T: Copy>(choices: &[(&str, T)], given: &Option<String>) -> Option<T> {
            choices.iter().find(|(name, _)| Some(*name) == given.as_deref()).map(|found| found.1)
        }
        // This refuses a name that is not among the choices.
        let _ = settings.options()?;
        Ok(LanguageArgs {
            lang: named(LANGUAGES, &settings.lang).or(self.lang),
            dialect: settings.dialect.as_ref().and_then(|name| name.parse().ok()).or(self.dialect),
            scope: named(SCOPES, &settings.scope).or(self.scope),
            call_by: named(CALLS, &settings.call_by).or(self.call_by),
            order: named(ORDERS, &settings.order).or(self.order),
            no_tail_calls: settings.no_tail_calls || self.no_tail_calls,
            fold_case: settings.fold_case || self.fold_case,
            encoding: encoding.map(known_encoding).transpose()?.or(self.encoding.clone()),
            test: settings.test || self.test,
        })
    }

    /// A decoder for standard input.
    pub fn decoder(&self) -> InputDecoder {
        let named = self.encoding.as_deref().and_then(|label| InputDecoder::of(label).ok());
        named.unwrap_or_default()
    }

    /// A snapshot has its language and variants already, so the options may only repeat them.
    pub(super) fn apply_to_snapshot(&self, machine: &mut Machine) -> Outcome {
        let lacking = |flag: &str, wrongly: bool| wrongly.then(|| format!("without {flag}"));
        let contradiction = differing("--lang", LANGUAGES, self.lang, machine.language())
            .or(differing("--scope", SCOPES, self.scope, machine.scope()))
            .or(differing("--call-by", CALLS, self.call_by, machine.call_by()))
            .or(differing("--order", ORDERS, self.order, machine.order()))
            .or(lacking("--no-tail-calls", self.no_tail_calls && machine.has_tail_calls()))
            .or(lacking("--fold-case", self.fold_case && !machine.folds_case()));
        if let Some(how) = contradiction {
            return Err(Failure::usage(format!(
                "the snapshot was made {how}, which cannot change in the middle of a run"
            )));
        }
        if let Some(encoding) = &self.encoding {
            machine.set_encoding(encoding);
        }
        Ok(())
    }
}

fn one_of<T: Copy + Send + Sync>(choices: Choices<T>) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| name)).try_map(move |given| {
        let found = choices.iter().find(|(name, _)| *name == given);
        found.map(|&(_, choice)| choice).ok_or("it is not among the choices")
    })
}

/// The option that made a snapshot, if another was asked for.
fn differing<T: PartialEq>(
    flag: &str,
    choices: Choices<T>,
    asked: Option<T>,
    saved: T,
) -> Option<String> {
    asked.filter(|asked| *asked != saved)?;
    let (name, _) = choices.iter().find(|(_, choice)| *choice == saved)?;
    Some(format!("with {flag} {name}"))
}

fn known_encoding(label: &str) -> Result<String, cinq::Error> {
    InputDecoder::of(label).map(|_| label.to_owned())
}
