//! A host that needs no operating system, for browsers, graders and tests.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Host, files, no_such_file};

const DEFAULT_CAPACITY: usize = 64 << 20;

/// What a file takes besides its name and contents, so that empty files cannot fill the memory.
const BYTES_PER_FILE: usize = 128;

/// A host whose files are in memory, and whose clock and seed are what you make them.
///
/// Its clones share the files, so keep one to read what the program wrote.
///
/// ```
/// use cinq::{Capability, Machine, MemoryHost, Options, Program};
///
/// let host = MemoryHost::new();
/// host.set_file("square.scm", "(define (square x) (* x x))");
/// host.set_file("main.scm", "(load \"square.scm\") (square 12)");
/// let mut machine = Machine::new(&Program::from_file("main.scm", &Options::new().host(host))?)?;
/// machine.grant(Capability::ReadFiles);
/// machine.run(1_000);
/// assert_eq!(machine.val().unwrap().as_integer(), Some(144));
/// # Ok::<(), cinq::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct MemoryHost {
    store: Arc<Mutex<Store>>,
    clock: Arc<dyn Fn() -> Duration + Send + Sync + RefUnwindSafe>,
    seed: u64,
    capacity: usize,
}

#[derive(Default)]
struct Store {
    files: BTreeMap<PathBuf, Vec<u8>>,
    bytes: usize,
}

impl MemoryHost {
    /// A host with no files, a clock that stands at zero, and the seed 0.
    pub fn new() -> MemoryHost {
        let clock = Arc::new(|| Duration::ZERO);
        MemoryHost { store: Arc::default(), clock, seed: 0, capacity: DEFAULT_CAPACITY }
    }

    /// Asks `clock` for the time since the start of 1970.
    pub fn with_clock(
        self,
        clock: impl Fn() -> Duration + Send + Sync + RefUnwindSafe + 'static,
    ) -> MemoryHost {
        MemoryHost { clock: Arc::new(clock), ..self }
    }

    /// Gives `seed` to each machine that asks for one.
    pub fn with_seed(self, seed: u64) -> MemoryHost {
        MemoryHost { seed, ..self }
    }

    /// Refuses a program's writes once the files would pass `bytes` in all. The default is 64 MiB.
    pub fn with_capacity(self, bytes: usize) -> MemoryHost {
        MemoryHost { capacity: bytes, ..self }
    }

    /// Adds a file or replaces it, whatever the capacity.
    pub fn set_file(&self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) {
        self.store().insert(self.name(path.as_ref()), contents.into());
    }

    /// The contents of a file, if there is one at `path`.
    pub fn file(&self, path: impl AsRef<Path>) -> Option<Vec<u8>> {
        self.read_file(path.as_ref(), usize::MAX).ok()
    }

    /// The paths of all the files, in order.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.store().files.keys().cloned().collect()
    }

    fn store(&self) -> MutexGuard<'_, Store> {
        self.store.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn has_folder(&self, folder: &Path) -> bool {
        let store = self.store();
        let next = store.files.range(folder.to_owned()..).next();
        next.is_some_and(|(file, _)| file.starts_with(folder))
    }

    /// The one name that a file has, however its path is spelt.
    fn name(&self, path: &Path) -> PathBuf {
        files::tidy(self, path)
    }

    /// Makes a file hold `contents`, if there is room for them.
    fn write(&self, path: &Path, contents: Vec<u8>) -> io::Result<()> {
        let (name, mut store) = (self.name(path), self.store());
        if name.ancestors().skip(1).any(|folder| store.files.contains_key(folder)) {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        let freed = store.files.get(&name).map_or(0, |earlier| size(&name, earlier));
        self.check_room(store.bytes - freed + size(&name, &contents))?;
        store.insert(name, contents);
        Ok(())
    }

    fn check_room(&self, bytes: usize) -> io::Result<()> {
        if bytes <= self.capacity {
            return Ok(());
        }
        let why =
            format!("the files would pass their limit of {}", crate::error::size(self.capacity));
        Err(io::Error::new(io::ErrorKind::StorageFull, why))
    }
}

impl Store {
    fn insert(&mut self, name: PathBuf, contents: Vec<u8>) {
        self.remove(&name);
        self.bytes += size(&name, &contents);
        self.files.insert(name, contents);
    }

    fn remove(&mut self, name: &Path) -> Option<()> {
        self.bytes -= size(name, &self.files.remove(name)?);
        Some(())
    }
}

fn size(name: &Path, contents: &[u8]) -> usize {
    BYTES_PER_FILE + name.as_os_str().len() + contents.len()
}

impl Host for MemoryHost {
    fn now(&self) -> Duration {
        (self.clock)()
    }

    fn seed(&self) -> u64 {
        self.seed
    }

    fn read_file(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        let store = self.store();
        let contents = store.files.get(&self.name(path)).ok_or_else(no_such_file)?;
        Ok(contents[..most.min(contents.len())].to_vec())
    }

    fn create_file(&self, path: &Path) -> io::Result<()> {
        // A program cannot make a folder, so the only ones are those that hold a file.
        let name = self.name(path);
        let folder = name.parent().filter(|folder| folder.file_name().is_some());
        if folder.is_some_and(|folder| !self.has_folder(folder)) {
            return Err(no_such_file());
        }
        self.write(path, Vec::new())
    }

    fn append_to_file(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut store = self.store();
        self.check_room(store.bytes + bytes.len())?;
        store.files.get_mut(&self.name(path)).ok_or_else(no_such_file)?.extend_from_slice(bytes);
        store.bytes += bytes.len();
        Ok(())
    }

    fn delete_file(&self, path: &Path) -> io::Result<()> {
        self.store().remove(&self.name(path)).ok_or_else(no_such_file)
    }

    fn replace_file(
        &self,
        path: &Path,
        write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut contents = Vec::new();
        write(&mut contents)?;
        self.write(path, contents)
    }
}

impl Default for MemoryHost {
    fn default() -> MemoryHost {
        MemoryHost::new()
    }
}

impl std::fmt::Debug for MemoryHost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("MemoryHost").field("paths", &self.paths()).finish_non_exhaustive()
    }
}
