//! The files that the program was read from, which no result may replace.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use cinq::InputDecoder;
use same_file::Handle;

use super::lock;
use crate::failure::{Failure, Outcome};
use crate::setup::Origin;

/// How the names of source files end.
const EXTENSIONS: [&str; 7] = ["scm", "rkt", "ss", "sld", "sls", "sps", "mini"];

/// Every file that this process has read a program or a program's input from.
static SOURCES: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Keeps the file at `path` from being replaced.
pub fn note_source(path: &Path) {
    lock(&SOURCES).extend(fs::canonicalize(path).ok());
}

/// Refuses `path` if it is a source, or the snapshot that was read, under whatever name.
pub fn protect(path: &Path, origin: &Origin) -> Outcome {
    let own =
        if origin.is_stdin() { Handle::stdin().ok() } else { origin.path().and_then(identify) };
    if own.is_some() && own == identify(path) {
        let what =
            if origin.is_snapshot() { "the snapshot being read" } else { "the program's source" };
        return Err(refusal(path, &format!("it is {what}")));
    }
    protect_noted(path, origin)
}

/// As [`protect`], but a snapshot that was read may be replaced.
pub fn protect_noted(path: &Path, origin: &Origin) -> Outcome {
    let Some(target) = identify(path) else { return Ok(()) };
    let is_target = |source: &PathBuf| identify(source).as_ref() == Some(&target);
    let sources = lock(&SOURCES).clone();
    if sources.iter().any(is_target) {
        return Err(refusal(path, "it is the program's source, or a file that the program read"));
    }
    let is_code = fs::canonicalize(path).is_ok_and(|real| has_source_extension(&real));
    if is_code && named_by(origin.text(), sources).iter().any(is_target) {
        return Err(refusal(path, "the program names it, and may load it"));
    }
    Ok(())
}

/// `sources`, and the source files that the strings in them and in `text` name, directly or not.
/// A run that stops early has not loaded all of its files.
fn named_by(text: &[u8], mut sources: BTreeSet<PathBuf>) -> BTreeSet<PathBuf> {
    sources.extend(named_in(text, Path::new("")));
    let mut unread = Vec::from_iter(sources.iter().cloned());
    while let Some(source) = unread.pop() {
        if source.is_file()
            && let Ok(bytes) = fs::read(&source)
        {
            let named = named_in(&bytes, source.parent().unwrap_or(Path::new("")));
            unread.extend(named.into_iter().filter(|file| sources.insert(file.clone())));
        }
    }
    sources
}

/// The source files that `load` would find for the strings in the text of a file in `folder`.
fn named_in(bytes: &[u8], folder: &Path) -> Vec<PathBuf> {
    let text = InputDecoder::default().decode(bytes, true);
    // What lies between two strings is tried too, which spares us telling the two apart.
    let names: BTreeSet<_> = text.split('"').filter(|name| !name.contains('\n')).collect();
    let spellings = names.into_iter().flat_map(|name| {
        EXTENSIONS.map(|extension| format!("{name}.{extension}")).into_iter().chain([name.into()])
    });
    let paths = spellings.flat_map(|name| [folder.join(&name), name.into()]);
    let files = paths.filter(|path| has_source_extension(path) && path.is_file());
    files.filter_map(|path| fs::canonicalize(path).ok()).collect()
}

fn has_source_extension(path: &Path) -> bool {
    path.extension().is_some_and(|end| EXTENSIONS.iter().any(|own| end.eq_ignore_ascii_case(own)))
}

/// Only a regular file can be lost, and opening a pipe to identify it could block.
fn identify(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

fn refusal(path: &Path, why: &str) -> Failure {
    Failure::usage(format!("will not overwrite {}: {why}. Name another file", path.display()))
}
