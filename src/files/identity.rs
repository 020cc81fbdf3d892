//! Whether two names are one file, through links, hard links and the standard streams.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

/// More links in a row than this are a loop; Linux has the same limit.
const MOST_LINKS: usize = 40;

/// Whether two paths lead to one file, which need not exist yet.
pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    if let (Ok(one), Ok(other)) = (one.metadata(), other.metadata()) {
        return inode(&one) == inode(&other);
    }
    match (link_chain(one), link_chain(other)) {
        (Ok(one), Ok(other)) => one.last() == other.last(),
        _ => false,
    }
}

/// The name that a write to `path` would replace, past any links.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    link_chain(path).ok().and_then(|mut chain| chain.pop()).unwrap_or_else(|| path.to_owned())
}

/// The path and each one that its links lead to, all with their folders resolved. The last need not exist.
pub(super) fn link_chain(path: &Path) -> io::Result<Vec<PathBuf>> {
    let mut chain = Vec::new();
    let mut next = std::path::absolute(path)?;
    while chain.len() <= MOST_LINKS {
        let (Some(folder), Some(name)) = (next.parent(), next.file_name()) else {
            return Err(io::ErrorKind::IsADirectory.into());
        };
        let folder = folder.canonicalize()?;
        chain.push(folder.join(name));
        match next.read_link() {
            Ok(target) => next = folder.join(target),
            Err(_) => return Ok(chain),
        }
    }
    Err(io::Error::other("its links go round in a loop"))
}

/// Whether standard input is redirected from this file.
pub(crate) fn is_standard_input_from(path: &Path) -> bool {
    stream_on(io::stdin(), path).is_some()
}

/// A second handle on `stream`, if that is open on the file at `path`.
#[cfg(unix)]
pub(super) fn stream_on(stream: impl std::os::fd::AsFd, path: &Path) -> Option<File> {
    let handle = File::from(stream.as_fd().try_clone_to_owned().ok()?);
    (inode(&handle.metadata().ok()?) == inode(&path.metadata().ok()?)).then_some(handle)
}

#[cfg(not(unix))]
pub(super) fn stream_on<T>(_stream: T, _path: &Path) -> Option<File> {
    None
}

/// Whether `path` still names this open file. Only Unix can tell.
pub(super) fn is_named(file: &File, path: &Path) -> bool {
    !cfg!(unix) || stream_on(file, path).is_some()
}

#[cfg(unix)]
fn inode(file: &std::fs::Metadata) -> (u64, u64) {
    use std::os::unix::fs::MetadataExt;
    (file.dev(), file.ino())
}
