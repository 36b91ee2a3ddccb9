//! The many spellings of the name of one of Racket's libraries.

use crate::datum::{Datum, Syntax};

/// The short name of a library: `mzlib/trace` for `(lib "trace.ss")`, `eopl/eopl` for
/// `(lib "eopl.ss" "eopl")`, and `dyoo/simply-scheme` for `(planet dyoo/simply-scheme:2:2)`.
pub(crate) fn module_path(written: &Syntax) -> Option<String> {
    let text = |part: &Syntax| match &part.datum {
        Datum::String(text) => Some(text.to_string()),
        _ => None,
    };
    let stem = |file: String| file.split('.').next().map(str::to_owned);
    match written.as_tagged() {
        None => written.name().map(|name| name.to_string()),
        Some(("lib", [file])) => {
            let file = text(file)?;
            let is_old = file.contains('.') && !file.contains('/');
            stem(if is_old { format!("mzlib/{file}") } else { file })
        }
        Some(("lib", [file, folders @ ..])) => {
            let parts: Option<Vec<String>> = folders.iter().chain([file]).map(text).collect();
            stem(parts?.join("/"))
        }
        Some(("planet", [package])) => package.name()?.split(':').next().map(str::to_owned),
        Some(("planet", [_, package])) => {
            let [owner, file, ..] = package.as_list()? else { return None };
            stem(format!("{}/{}", text(owner)?, text(file)?))
        }
        _ => None,
    }
}
