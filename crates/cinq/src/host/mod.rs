//! The outside world, as a machine meets it.
//!
//! | module | job |
//! |---|---|
//! | [`system`], [`memory`] | two hosts: the operating system, and files held in memory |
//! | [`replace`] | how the first of them writes a file without risk to the earlier one |
//! | [`connection`], [`files`] | answering a machine's requests from its host |
//! | [`input`], [`output`], [`calls`] | what the caller of `run` supplies and takes |
//! | [`log`] | the answers that a replay repeats |

mod calls;
mod connection;
mod files;
mod input;
mod log;
mod memory;
mod output;
mod replace;
mod system;

use std::io::{self, Write};
use std::panic::RefUnwindSafe;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

pub use calls::HostCall;
pub use connection::Capability;
pub(crate) use connection::Connection;
pub(crate) use files::{HostFiles, read_file, source_text};
pub use input::InputDecoder;
pub(crate) use log::Log;
pub use memory::MemoryHost;
pub use output::{Output, Stream};
pub use system::{HostEvent, SystemHost};

/// Where a machine gets its files, the time, its environment variables and its seeds.
///
/// A program reaches the files and variables only if it has been granted a [`Capability`]. Forks of
/// a machine share its host. A host that defines only the required methods has no files.
///
/// ```
/// use std::time::Duration;
///
/// use cinq::{Host, Machine, Options, Program};
///
/// struct Noon;
///
/// impl Host for Noon {
///     fn now(&self) -> Duration {
///         Duration::from_secs(12 * 60 * 60)
///     }
///
///     fn seed(&self) -> u64 {
///         7
///     }
/// }
///
/// let program = Program::new("clock", "(current-seconds)", &Options::new().host(Noon))?;
/// let mut machine = Machine::new(&program)?;
/// machine.run(100);
/// assert_eq!(machine.val().unwrap().as_integer(), Some(43_200));
/// # Ok::<(), cinq::Error>(())
/// ```
#[allow(unused_variables, reason = "the defaults name their parameters for the documentation")]
pub trait Host: Send + Sync + RefUnwindSafe {
    /// The time since the start of 1970.
    fn now(&self) -> Duration;

    /// A seed for `random`, for a machine that was not given one.
    fn seed(&self) -> u64;

    /// The time since any fixed moment. Programs time themselves by it, so it should never go back.
    fn stopwatch(&self) -> Duration {
        self.now()
    }

    /// The environment variables, each with its value.
    fn environment(&self) -> Vec<(String, String)> {
        Vec::new()
    }

    /// Whether `path` is a file that could be loaded.
    fn is_file(&self, path: &Path) -> bool {
        self.read_file(path, 0).is_ok()
    }

    /// Whether there is anything at `path`, even a folder.
    fn exists(&self, path: &Path) -> bool {
        self.is_file(path)
    }

    /// Whether `path` is a symbolic link, so that `path/..` may not be the folder that holds it.
    fn is_symlink(&self, path: &Path) -> bool {
        false
    }

    /// The contents of a file. It need give only the first `most` bytes of a longer one.
    ///
    /// # Errors
    /// Why the file cannot be read. The program's error repeats the message.
    fn read_file(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        Err(no_such_file())
    }

    /// Makes an empty file, in place of any that is there.
    ///
    /// # Errors
    /// Why it cannot.
    fn create_file(&self, path: &Path) -> io::Result<()> {
        Err(io::ErrorKind::ReadOnlyFilesystem.into())
    }

    /// Adds `bytes` to the end of a file that exists.
    ///
    /// # Errors
    /// Why it cannot.
    fn append_to_file(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::ReadOnlyFilesystem.into())
    }

    /// Removes a file.
    ///
    /// # Errors
    /// Why it cannot.
    fn delete_file(&self, path: &Path) -> io::Result<()> {
        Err(io::ErrorKind::ReadOnlyFilesystem.into())
    }

    /// Makes a file hold all that `write` writes. If `write` fails, an earlier file stays whole.
    ///
    /// # Errors
    /// The error of `write`, or why the file cannot be written.
    fn replace_file(
        &self,
        path: &Path,
        write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut bytes = Vec::new();
        write(&mut bytes)?;
        self.create_file(path)?;
        self.append_to_file(path, &bytes)
    }

    /// Takes a sentence that the user should see although nothing has failed, such as that a file's
    /// encoding is a doubtful guess. The default drops it.
    fn warn(&self, message: &str) {}
}

/// It has the words of the operating system's error, so that programs fail alike under any host.
fn no_such_file() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "no such file or directory")
}

/// A host that options, machines and their forks hold together.
#[derive(Clone)]
pub(crate) struct SharedHost(Arc<dyn Host>);

impl SharedHost {
    pub fn new(host: impl Host + 'static) -> SharedHost {
        SharedHost(Arc::new(host))
    }
}

impl Default for SharedHost {
    fn default() -> SharedHost {
        // In a browser, asking the standard library for the time panics.
        if cfg!(all(target_family = "wasm", target_os = "unknown")) {
            SharedHost::new(MemoryHost::new())
        } else {
            SharedHost::new(SystemHost::new())
        }
    }
}

impl std::ops::Deref for SharedHost {
    type Target = dyn Host;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl std::fmt::Debug for SharedHost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Host").finish_non_exhaustive()
    }
}
