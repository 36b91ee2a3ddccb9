//! The requests that touch the file system.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use cinq_machine::request::{Answer, Request};
use cinq_syntax::decode::decode;
use cinq_syntax::source::Source;

/// The largest file that is read, whether it is a program or a program's input.
const MAX_FILE_BYTES: usize = 256 << 20;

/// What is added to a path that is loaded, in the order tried.
const EXTENSIONS: [&str; 5] = ["", ".scm", ".rkt", ".ss", ".sld"];

#[derive(Clone, Default)]
pub(super) struct Files {
    /// The file last appended to, kept open because the next write is likely to be to it too.
    appending: Option<(String, Arc<File>)>,
}

impl Files {
    /// A file is not opened for input if it is larger than `memory`.
    pub fn answer(
        &mut self,
        request: &Request,
        encoding: Option<&str>,
        memory: usize,
    ) -> Result<Answer, String> {
        let done = |outcome: io::Result<()>| outcome.map(|()| Answer::Done).map_err(reason);
        let appending = self.appending.take();
        match request {
            Request::Source { from, path } => source(from, path, encoding).map(Answer::Source),
            Request::ReadFile(path) => read_at_most(path.as_ref(), MAX_FILE_BYTES.min(memory))
                .map(|bytes| Answer::Bytes(bytes.into())),
            Request::FileExists(path) => Ok(Answer::Integer(Path::new(path).exists().into())),
            Request::CreateFile(path) => done(File::create(path).map(drop)),
            Request::DeleteFile(path) => done(fs::remove_file(path)),
            Request::AppendFile(path, bytes) => {
                let file = match appending {
                    Some((open, file)) if open == *path => file,
                    _ => Arc::new(OpenOptions::new().append(true).open(path).map_err(reason)?),
                };
                self.appending = Some((path.clone(), file.clone()));
                done((&*file).write_all(bytes))
            }
            _ => Err("it is not a request for a file".into()),
        }
    }
}

/// The contents of a file, or why they cannot be had.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, String> {
    read_at_most(path, MAX_FILE_BYTES)
}

fn read_at_most(path: &Path, most: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let file = File::open(path).map_err(reason)?;
    file.take(most as u64 + 1).read_to_end(&mut bytes).map_err(reason)?;
    if bytes.len() > most {
        let which = if most < MAX_FILE_BYTES { "the memory limit of " } else { "" };
        return Err(format!("it is larger than {which}{}", crate::error::size(most)));
    }
    Ok(bytes)
}

/// Finds `path` beside the file `from`, or else in the working directory.
pub(crate) fn source(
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
        candidates.into_iter().find(|candidate| candidate.is_file()).ok_or("no such file")?;
    let text = decode(&read_file(&found)?, encoding)?;
    Ok(Source::new(tidy(&found).to_string_lossy(), text))
}

/// `path` without its detours, so that a module has one name however it is reached.
fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() && !tidied.is_symlink() => {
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
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}
