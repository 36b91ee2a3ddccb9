//! Replacing a file so that it holds either all that is new or all that it held before.
#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "this is the host")]

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// The longest chain of symbolic links that is followed, which is as long as Linux allows.
const MOST_LINKS: usize = 40;

/// Has `write` write a draft, which then takes the place of `path`. It is told to `on_draft`, since
/// only the caller can remove it if the process must end meanwhile. A file that `is_durable` is on
/// the disk by the time that this returns.
pub(super) fn replace(
    path: &Path,
    is_durable: bool,
    on_draft: impl FnOnce(&Path),
    write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let target = match follow_links(path)? {
        Target::Path(target) => target,
        Target::Stream(mut stream) => return write(&mut stream),
    };
    // Opening it shows that the user may write it, which renaming would not ask.
    let earlier = match File::options().write(true).open(&target) {
        Ok(file) => Some((file.metadata()?, file)),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let Some((metadata, mut earlier)) = earlier else {
        let mut draft = draft_beside(&target)?;
        on_draft(draft.path());
        write(draft.as_file_mut())?;
        return rename(draft, &target, is_durable).map_err(|(error, _)| error);
    };
    if !metadata.is_file() {
        // A pipe or a device must be written to, and not replaced.
        return write(&mut earlier);
    }
    let mut whole = match draft_beside(&target) {
        Ok(mut draft) => {
            on_draft(draft.path());
            inherit(draft.as_file(), &metadata);
            write(draft.as_file_mut())?;
            match rename(draft, &target, is_durable) {
                Err((error, draft)) if is_fixed_in_place(&error) => draft.into_file(),
                renamed => return renamed.map_err(|(error, _)| error),
            }
        }
        Err(error) if is_fixed_in_place(&error) => {
            let mut draft = tempfile::tempfile()?;
            write(&mut draft)?;
            draft
        }
        Err(error) => return Err(error),
    };
    // The next best thing to renaming is to copy what is known to be whole.
    whole.rewind()?;
    let length = io::copy(&mut whole, &mut earlier)?;
    earlier.set_len(length)
}

/// Whether `error` says that a file's folder may not change, or that the file is a mount point.
fn is_fixed_in_place(error: &io::Error) -> bool {
    use ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy)
}

enum Target {
    /// It is no link, and need not exist.
    Path(PathBuf),
    /// Something that this process has open, such as `/dev/stdout`. Even if that is a file, it
    /// belongs to whoever opened it, and may hold earlier output.
    Stream(File),
}

fn follow_links(path: &Path) -> io::Result<Target> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(folder_of(&path))?;
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd") {
            return open_descriptor(&path).map(Target::Stream);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Target::Path(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// The standard streams are shared and not opened again, so that all writes to them stay in order.
fn open_descriptor(path: &Path) -> io::Result<File> {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        match path.file_name().and_then(|name| name.to_str()) {
            Some("1") => return io::stdout().as_fd().try_clone_to_owned().map(File::from),
            Some("2") => return io::stderr().as_fd().try_clone_to_owned().map(File::from),
            _ => {}
        }
    }
    File::options().append(true).open(path)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// It is made as any new file is, since a temporary one would be private to its owner.
fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new()
        .prefix(".cinq-")
        .make_in(folder_of(target), |name| File::create_new(name))
}

/// Gives `draft` the owner and permissions of the earlier file, as far as the system allows.
fn inherit(draft: &File, earlier: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let group = Some(earlier.gid());
        let _ = fchown(draft, Some(earlier.uid()), group).or_else(|_| fchown(draft, None, group));
    }
    let _ = draft.set_permissions(earlier.permissions());
}

fn rename(
    draft: NamedTempFile,
    target: &Path,
    is_durable: bool,
) -> Result<(), (io::Error, NamedTempFile)> {
    if is_durable && let Err(error) = draft.as_file().sync_all() {
        return Err((error, draft));
    }
    draft.persist(target).map_err(|failed| (failed.error, failed.file))?;
    if is_durable {
        // Not every system can sync a folder, and the file is whole either way.
        let _ = File::open(folder_of(target)).and_then(|folder| folder.sync_all());
    }
    Ok(())
}
