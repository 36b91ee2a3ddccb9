//! The requests for files, and how the file that a program names is found.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use cinq_machine::request::{Answer, Request};
use cinq_syntax::decode::decode;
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
pub(crate) fn source(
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
    let text = decode(&read_file(host, &found)?, encoding)?;
    Ok(Source::new(tidy(host, &found).to_string_lossy(), text))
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
