//! The machine that a launch configuration describes.

use std::env;
use std::path::{Path, PathBuf};
use std::time::Duration;

use cinq::Machine;
use cinq_session::quantities;
use cinq_session::settings::Settings;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Args;
use super::arguments::{Answer, Arguments, wrong};
use super::client::Client;
use crate::driver::interrupts;
use crate::failure::Failure;
use crate::setup::{HostArgs, LanguageArgs, Origin, Source};

/// A program that is loaded, and how it is to be run.
pub struct Launch {
    pub machine: Machine,
    pub origin: Origin,
    /// All of its standard input, or `None` if the user types that in the console.
    pub input: Option<String>,
    pub timeout: Option<Duration>,
    pub history: Option<usize>,
    pub stops: Stops,
}

/// Where a run stops unasked.
#[derive(Clone, Copy)]
pub struct Stops {
    /// Without this it stops nowhere, not even at a breakpoint.
    pub is_debugging: bool,
    pub on_entry: bool,
    pub on_exit: bool,
}

impl Launch {
    /// Loads it, and makes its `cwd` the process's. A relative `cwd` starts from `home`.
    pub fn load(
        given: &Value,
        defaults: &Args,
        home: &Path,
        client: &mut Client,
    ) -> Answer<Launch> {
        let fields = given.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
        let fields =
            Value::from_iter(fields.map(|(name, value)| (camel_case(name), value.clone())));
        let given = Arguments(&fields);
        let language = defaults.language.with(&settings(given)?, given.optional("encoding")?)?;
        let host = host(given, defaults.host.clone())?;
        let is_debugging = !given.or_default::<bool>("noDebug")?;
        let stops = Stops {
            is_debugging,
            on_entry: given.or_default("stopOnEntry")? && is_debugging,
            on_exit: given.or_default("stopOnExit")? && is_debugging,
        };
        let history = quantity(given, "history", quantities::size)?;

        let folder = home.join(given.or_default::<&str>("cwd")?);
        let input = match given.optional("input")? {
            Some(input) => Some(read_input(input, &folder, &language, client)?),
            None => (!given.or_default::<bool>("askForInput")?).then(String::new),
        };
        let program =
            PathBuf::from_iter(folder.join(given.required::<&str>("program")?).components());
        let former = env::current_dir();
        env::set_current_dir(&folder)
            .map_err(|why| Failure::file(&format!("cannot work in {}", folder.display()), &why))?;
        let loaded = Source::read(&program)
            .and_then(|source| Ok((source.machine(&language)?, source.origin().clone())));
        // After a restart that fails, the earlier run goes on in its own folder.
        let (mut machine, origin) =
            loaded.inspect_err(|_| drop(former.map(env::set_current_dir)))?;
        if let Some(values) = given.optional("values")? {
            machine.set_print_values(values);
        }
        host.apply(&mut machine, &origin);
        interrupts::listen(&mut machine);
        Ok(Launch { machine, origin, input, timeout: host.timeout, history, stops })
    }
}

fn settings(given: Arguments) -> Answer<Settings> {
    let mut fields = json!(Settings::default());
    for (name, field) in fields.as_object_mut().into_iter().flatten() {
        let spelling = camel_case(name);
        if let Some(value) = given.0.get(&spelling) {
            Settings::deserialize(json!({ name: value })).or_else(|why| wrong(&spelling, why))?;
            *field = value.clone();
        }
    }
    Settings::deserialize(fields).or_else(|why| wrong("the configuration", why))
}

/// A launch can close the sandbox, but it cannot open one that the command line has closed.
fn host(given: Arguments, mut host: HostArgs) -> Answer<HostArgs> {
    host.max_steps = quantity(given, "maxSteps", quantities::count)?.or(host.max_steps);
    host.max_depth = quantity(given, "maxDepth", quantities::count)?.or(host.max_depth);
    host.max_memory = quantity(given, "maxMemory", quantities::size)?.or(host.max_memory);
    host.timeout = quantity(given, "timeout", quantities::duration)?.or(host.timeout);
    host.seed = quantity(given, "seed", quantities::seed)?.or(host.seed);
    host.sandbox |= given.or_default::<bool>("sandbox")?;
    host.arguments = given.optional("args")?.unwrap_or(host.arguments);
    Ok(host)
}

/// A number, or text such as `64M` that the command line would take.
fn quantity<T>(
    given: Arguments,
    name: &str,
    parse: fn(&str) -> Result<T, &'static str>,
) -> Answer<Option<T>> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    given.0.get(name).map(|value| parse(&text(value)).or_else(|why| wrong(name, why))).transpose()
}

/// The text of the file that `input` names, or else `input` itself.
fn read_input(
    input: &str,
    folder: &Path,
    language: &LanguageArgs,
    client: &mut Client,
) -> Answer<String> {
    let path = folder.join(input);
    if !input.is_empty() && path.exists() {
        return Ok(Source::read(&path)?.text(language));
    }
    if !input.is_empty() && !input.contains('\n') {
        client.print("console", &format!("There is no file {input}, so that text is the input.\n"));
    }
    Ok(input.to_owned())
}

/// `call_by` and `call-by` as `callBy`.
pub fn camel_case(name: &str) -> String {
    let mut words = name.split(['_', '-']);
    let first = words.next().unwrap_or_default().to_owned();
    words.fold(first, |mut name, word| {
        let mut letters = word.chars();
        name.extend(letters.next().map(|initial| initial.to_ascii_uppercase()));
        name + letters.as_str()
    })
}
