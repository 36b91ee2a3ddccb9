//! The one way in which a command writes a file for the user.
//!
//! The contents go to a draft, which takes the file's place only when it is whole, and only if the
//! program has not been read from that file by then. A pipe or a device is written directly.

mod sources;

use std::collections::BTreeSet;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use cinq::{Host, HostEvent, Machine, SystemHost};
use flate2::Compression;
use flate2::write::GzEncoder;

pub use sources::note_source;

use crate::failure::{Failure, Outcome};
use crate::setup::Origin;
use crate::terminal;

/// The file that is being written in place of another, if any.
static DRAFT: Mutex<Option<PathBuf>> = Mutex::new(None);

/// What has been said already. A sweep loads the same file for each of its runs.
static WARNINGS: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

/// The host of every machine, which tells this module what is read and written.
pub fn host() -> SystemHost {
    SystemHost::observed(|event| match event {
        HostEvent::Read(path) => note_source(path),
        HostEvent::Draft(path) => *lock(&DRAFT) = Some(path.to_owned()),
        HostEvent::Warning(message) => warn(message),
    })
}

/// Gives a warning about a file, once.
pub fn warn(message: &str) {
    if lock(&WARNINGS).insert(message.to_owned()) {
        terminal::note(&format!("warning: {message}"));
    }
}

/// Removes the draft, for a process that is about to end without finishing it.
pub fn drop_draft() {
    if let Some(path) = lock(&DRAFT).take() {
        let _ = std::fs::remove_file(path);
    }
}

/// The name of the file at `path`, without a `.gz` that asks for compression.
pub fn plain_name(path: &Path) -> &Path {
    let name = if is_compressed(path) { path.file_stem() } else { path.file_name() };
    Path::new(name.unwrap_or_default())
}

fn is_compressed(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// Finds out before a run, and not after it, that its results have nowhere to go.
pub fn check(path: &Path, origin: &Origin) -> Outcome {
    check_place("write", path)?;
    sources::protect(path, origin)
}

/// As [`check`], for a snapshot, which may replace the snapshot that was read.
pub fn check_snapshot(path: &Path, origin: &Origin) -> Outcome {
    if path == Path::new("-") {
        return Err(Failure::usage("cannot save -: a snapshot needs the name of a file"));
    }
    check_place("save", path)?;
    if origin.is_snapshot() {
        sources::protect_noted(path, origin)
    } else {
        sources::protect(path, origin)
    }
}

fn check_place(verb: &str, path: &Path) -> Outcome {
    let why = match path.parent().filter(|folder| *folder != Path::new("")) {
        _ if path.is_dir() => "it is a directory".into(),
        Some(folder) if !folder.is_dir() => format!("there is no directory {}", folder.display()),
        _ => return Ok(()),
    };
    Err(Failure::usage(format!("cannot {verb} {}: {why}", path.display())))
}

/// Writes a snapshot of `machine`, whose program came from `origin`.
pub fn save(machine: &Machine, path: &Path, origin: &Origin) -> Outcome {
    check_snapshot(path, origin)?;
    Ok(machine.save(path)?)
}

/// Makes `path` hold what `contents` writes, compressed if its name ends in `.gz`. The program may
/// run meanwhile. If this fails, an earlier file is left as it was.
pub fn write<T>(
    path: &Path,
    origin: &Origin,
    contents: impl FnOnce(&mut dyn Write) -> Outcome<T>,
) -> Outcome<T> {
    check(path, origin)?;
    let (mut contents, mut outcome) = (Some(contents), None);
    // These files can be made again, so they are not worth a wait for the disk.
    let written = host().without_sync().replace_file(path, &mut |file| {
        let mut file = Watched { file, error: None };
        let contents = contents.take().expect("a file is written once");
        let made = encode(&mut file, is_compressed(path), contents)
            .and_then(|value| sources::protect(path, origin).map(|()| value));
        if let Some(error) = file.error {
            return Err(error);
        }
        outcome.insert(made).as_ref().map(drop).map_err(|_| io::ErrorKind::Other.into())
    });
    match (written, outcome) {
        (_, Some(Err(failure))) => Err(failure),
        (Err(why), _) if why.kind() == io::ErrorKind::BrokenPipe => Err(Failure::ClosedPipe),
        (Err(why), _) => Err(Failure::file(&format!("cannot write {}", path.display()), &why)),
        (Ok(()), outcome) => outcome.expect("a file that was replaced was written"),
    }
}

fn encode<T>(
    file: &mut dyn Write,
    is_compressed: bool,
    contents: impl FnOnce(&mut dyn Write) -> Outcome<T>,
) -> Outcome<T> {
    let buffered = |sink: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(1 << 17, sink);
        let value = contents(&mut out)?;
        out.flush()?;
        Ok(value)
    };
    if !is_compressed {
        return buffered(file);
    }
    let mut encoder = GzEncoder::new(file, Compression::default());
    let value = buffered(&mut encoder)?;
    encoder.finish()?;
    Ok(value)
}

/// A file that keeps its first error, so that the report can name the file.
struct Watched<'a> {
    file: &'a mut dyn Write,
    error: Option<io::Error>,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write_all(bytes).map(|()| bytes.len()).map_err(|error| {
            let kind = error.kind();
            self.error.get_or_insert(error);
            kind.into()
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
