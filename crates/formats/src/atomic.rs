use std::fs::{self, OpenOptions, Permissions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_SYMLINK_HOPS: usize = 40;

/// Writes a file so that a reader, or a crash, sees either the old content or all of the new.
///
/// An existing file keeps its permissions, and a symbolic link keeps pointing at the file, which is replaced.
/// What cannot be replaced, such as a pipe or `/dev/stdout`, is written to directly.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = follow_links(path)?;
    if ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| target == Path::new(name)) {
        // Opening it again would give a second file offset, and overwrite what is printed there.
        let mut stdout = io::stdout().lock();
        return stdout.write_all(bytes).and_then(|()| stdout.flush());
    }
    match fs::metadata(&target) {
        Ok(metadata) => {
            // A rename ignores the file's own permissions; opening it makes a read-only file refuse.
            let mut file = OpenOptions::new().append(true).open(&target)?;
            if !metadata.is_file() || is_descriptor(&target) {
                return file.write_all(bytes);
            }
            drop(file);
            replace(&target, bytes, Some(metadata.permissions()))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => replace(&target, bytes, None),
        Err(error) => Err(error),
    }
}

/// A name for an open file descriptor. It may look like a link to a file, but that file must stay in place.
fn is_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|prefix| path.starts_with(prefix))
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_SYMLINK_HOPS {
        if is_descriptor(&path) || !path.is_symlink() {
            return Ok(path);
        }
        path = folder_of(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn replace(target: &Path, bytes: &[u8], permissions: Option<Permissions>) -> io::Result<()> {
    // Created as any new file is, so the umask applies; a temporary file would otherwise be private.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let mut temporary = tempfile::Builder::new().prefix(".gantline-").make_in(folder_of(target), create)?;
    if let Some(permissions) = permissions {
        temporary.as_file().set_permissions(permissions)?;
    }
    temporary.as_file_mut().write_all(bytes)?;
    temporary.as_file().sync_all()?;
    temporary.persist(target).map(drop).map_err(|failure| failure.error)
}
