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
        Some(("planet", [name])) => Some(package(name.name()?).to_owned()),
        Some(("planet", [_, package])) => {
            let [owner, file, ..] = package.as_list()? else { return None };
            stem(format!("{}/{}", text(owner)?, text(file)?))
        }
        _ => None,
    }
}

/// The owner and the name of a PLaneT package, without the version or the file that may follow.
pub(crate) fn package(written: &str) -> &str {
    let end = written.match_indices(['/', ':']).nth(1).map_or(written.len(), |(at, _)| at);
    &written[..end]
}
