//! The requests for files, and how the file that a program names is found.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use cinq_machine::request::{Answer, Request};
use cinq_syntax::decode::{decode, doubtful_guess};
use cinq_syntax::expander::{FileLookup, Files};
use cinq_syntax::reader::one_line;
use cinq_syntax::source::Source;

use super::Host;

/// The largest file that is read, whether it is a program or a program's input.
const MAX_FILE_BYTES: usize = 256 << 20;

/// What is added to a path that is loaded, in the order tried.
const EXTENSIONS: [&str; 5] = ["", ".scm", ".rkt", ".ss", ".sld"];

/// Answers a request for a file. A file is not opened for input if it is larger than `memory`.
pub(super) fn answer(
    host: &dyn Host,
    request: &Request,
    encoding: Option<&str>,
    memory: usize,
) -> Result<Answer, String> {
    let done = |outcome: io::Result<()>| outcome.map(|()| Answer::Done).map_err(reason);
    match request {
        Request::Source { from, path } => source(host, from, path, encoding).map(Answer::Source),
        Request::ReadFile(path) => read_at_most(host, path.as_ref(), MAX_FILE_BYTES.min(memory))
            .map(|bytes| Answer::Bytes(bytes.into())),
        Request::FileExists(path) => Ok(Answer::Integer(host.exists(path.as_ref()).into())),
        Request::CreateFile(path) => done(host.create_file(path.as_ref())),
        Request::DeleteFile(path) => done(host.delete_file(path.as_ref())),
        Request::AppendFile(path, bytes) => done(host.append_to_file(path.as_ref(), bytes)),
        _ => Err("it is not a request for a file".into()),
    }
}

/// The contents of a file, or why they cannot be had.
pub(crate) fn read_file(host: &dyn Host, path: &Path) -> Result<Vec<u8>, String> {
    read_at_most(host, path, MAX_FILE_BYTES)
}

fn read_at_most(host: &dyn Host, path: &Path, most: usize) -> Result<Vec<u8>, String> {
    let bytes = host.read_file(path, most + 1).map_err(reason)?;
    if bytes.len() > most {
        let which = if most < MAX_FILE_BYTES { "the memory limit of " } else { "" };
        return Err(format!("it is larger than {which}{}", crate::error::size(most)));
    }
    Ok(bytes)
}

/// Finds `path` beside the file `from`, or else in the working directory.
fn source(
    host: &dyn Host,
    from: &str,
    path: &str,
    encoding: Option<&str>,
) -> Result<Arc<Source>, String> {
    let folders = [Path::new(from).parent().unwrap_or(Path::new("")), Path::new("")];
    let spellings = [path.to_owned(), path.replace('\\', "/")];
    let candidates = folders.iter().flat_map(|folder| {
        let named =
            spellings.iter().flat_map(|path| EXTENSIONS.map(|extension| path.clone() + extension));
        named.map(|name| folder.join(name))
    });
    let found =
        candidates.into_iter().find(|candidate| host.is_file(candidate)).ok_or("no such file")?;
    let name = tidy(host, &found).to_string_lossy().into_owned();
    let text = source_text(host, &name, &read_file(host, &found)?, encoding)?;
    Ok(Source::new(name, text))
}

/// Decodes a program. It warns of a doubtful guess at the encoding, unless only comments depend on it.
pub(crate) fn source_text(
    host: &dyn Host,
    name: &str,
    bytes: &[u8],
    encoding: Option<&str>,
) -> Result<String, String> {
    let text = decode(bytes, encoding)?;
    if encoding.is_none()
        && let Some(guessed) = doubtful_guess(bytes)
        && changes_code(&text, guessed)
    {
        host.warn(&doubt(name, guessed));
    }
    Ok(text)
}

/// Whether `text` has a character outside its comments that rests on the guess.
fn changes_code(text: &str, guessed: &str) -> bool {
    // A wrong guess often gives control characters, which `one_line` would turn into spaces.
    let code = one_line(&text.replace(|c| matches!(c, '\u{80}'..='\u{9f}'), "\u{fffd}"));
    if guessed == "UTF-8" { code.contains('\u{fffd}') } else { !code.is_ascii() }
}

/// The warning that the text called `name` may not be in the encoding `guessed`.
pub(super) fn doubt(name: &str, guessed: &str) -> String {
    let what = match guessed {
        "UTF-8" => "was read as UTF-8, but some of its bytes are not".into(),
        _ => format!("is not UTF-8, and was assumed to be {guessed}"),
    };
    format!("{name} {what}; if its text looks wrong, name its encoding with --encoding")
}

/// `path` without its detours, so that a module has one name however it is reached.
pub(super) fn tidy(host: &dyn Host, path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() && !host.is_symlink(&tidied) => {
                tidied.pop();
            }
            _ => tidied.push(part),
        }
    }
    tidied
}

/// An I/O error's cause, without the operating system's number for it.
fn reason(error: io::Error) -> String {
    let text = error.to_string();
    match text.split_once(" (os error") {
        Some((cause, _)) => cause.to_lowercase(),
        None => text,
    }
}

/// The files that a program includes, imports or loads, for work that is done ahead of the run.
pub(crate) struct HostFiles<'a> {
    pub host: &'a dyn Host,
    pub is_readable: bool,
    pub encoding: Option<&'a str>,
}

impl HostFiles<'_> {
    pub fn find(&self, from: &str, path: &str) -> Result<Arc<Source>, String> {
        if !self.is_readable {
            return Err("the sandbox does not allow reading files".into());
        }
        source(self.host, from, path, self.encoding)
    }
}

impl Files for HostFiles<'_> {
    fn read(&mut self, from: &Source, path: &str) -> FileLookup {
        self.find(&from.name, path).map_or_else(FileLookup::Unavailable, FileLookup::Found)
    }
}
