//! The default host: the one place beneath the front ends that uses the operating system.
#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "this is the host")]

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use super::Host;

/// The computer's own files, clock, environment and randomness.
///
/// It is the default host, except on `wasm32-unknown-unknown`. That target has no operating system
/// to ask, so the default there is an empty [`crate::MemoryHost`].
#[derive(Debug, Default)]
pub struct SystemHost {
    /// The file last appended to, kept open because the next write is likely to be to it too.
    appending: Mutex<Option<(PathBuf, File)>>,
    observer: Option<fn(HostEvent<'_>)>,
    skips_sync: bool,
}

/// What a [`SystemHost`] tells its observer. For cinq's own front ends, and not part of the API.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum HostEvent<'a> {
    /// This file has been opened for reading.
    Read(&'a Path),
    /// This temporary file is being written, to take the place of another.
    Draft(&'a Path),
    /// See [`Host::warn`].
    Warning(&'a str),
}

impl SystemHost {
    /// Making one asks nothing of the system.
    pub fn new() -> SystemHost {
        SystemHost::default()
    }

    /// One that tells `observer` what it does. For cinq's own front ends, and not part of the API.
    #[doc(hidden)]
    pub fn observed(observer: fn(HostEvent<'_>)) -> SystemHost {
        SystemHost { observer: Some(observer), ..SystemHost::default() }
    }

    /// One that does not wait for the files that it replaces to reach the disk. For cinq's own front
    /// ends, and not part of the API.
    #[doc(hidden)]
    pub fn without_sync(self) -> SystemHost {
        SystemHost { skips_sync: true, ..self }
    }

    fn tell(&self, event: HostEvent<'_>) {
        self.observer.inspect(|observer| observer(event));
    }

    /// Closes the file that was kept open, unless the caller keeps it.
    fn take_open_file(&self) -> Option<(PathBuf, File)> {
        self.appending.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

impl Host for SystemHost {
    fn now(&self) -> Duration {
        SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default()
    }

    fn stopwatch(&self) -> Duration {
        static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);
        STARTED.elapsed()
    }

    fn seed(&self) -> u64 {
        RandomState::new().hash_one(0)
    }

    fn environment(&self) -> Vec<(String, String)> {
        let text = |text: std::ffi::OsString| text.to_string_lossy().into_owned();
        std::env::vars_os().map(|(name, value)| (text(name), text(value))).collect()
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn exists(&self, path: &Path) -> bool {
        self.take_open_file();
        path.exists()
    }

    fn is_symlink(&self, path: &Path) -> bool {
        path.is_symlink()
    }

    fn read_file(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        self.take_open_file();
        let (file, mut bytes) = (File::open(path)?, Vec::new());
        self.tell(HostEvent::Read(path));
        file.take(most as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn create_file(&self, path: &Path) -> io::Result<()> {
        self.take_open_file();
        File::create(path).map(drop)
    }

    fn append_to_file(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let (path, mut file) = match self.take_open_file() {
            Some(open) if open.0 == path => open,
            _ => (path.to_owned(), File::options().append(true).open(path)?),
        };
        let written = file.write_all(bytes);
        *self.appending.lock().unwrap_or_else(PoisonError::into_inner) = Some((path, file));
        written
    }

    fn delete_file(&self, path: &Path) -> io::Result<()> {
        self.take_open_file();
        fs::remove_file(path)
    }

    /// It writes a temporary file and renames it, so the earlier file stays whole even if the
    /// process is killed. A symbolic link is followed, and a pipe or a device is written directly.
    fn replace_file(
        &self,
        path: &Path,
        write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let on_draft = |draft: &Path| self.tell(HostEvent::Draft(draft));
        super::replace::replace(path, !self.skips_sync, on_draft, write)
    }

    fn warn(&self, message: &str) {
        self.tell(HostEvent::Warning(message));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_midway_leaves_the_earlier_file_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("state.json");
        fs::write(&path, "earlier").unwrap();
        let failed = SystemHost::new().replace_file(&path, &mut |file| {
            file.write_all(b"half of it")?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert_eq!(failed.unwrap_err().kind(), io::ErrorKind::StorageFull);
        assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
