//! What a name for output stands for, and so whether it may be replaced.

use std::fs::{File, Permissions};
use std::io;
use std::path::{Path, PathBuf};

use super::identity::{link_chain, stream_on};

pub(super) enum Destination {
    /// Standard output or error. Writing to the stream keeps what a redirected log already holds.
    Stream(File),
    /// A pipe, a device or another open descriptor, which is added to and never replaced.
    Device,
    /// An ordinary file, past any links so that they stay links. It has permissions if it exists.
    File { target: PathBuf, permissions: Option<Permissions> },
}

impl Destination {
    /// Opens no pipe, since its reader would take the closing for the end.
    pub fn of(path: &Path) -> io::Result<Self> {
        if let Some(stream) = stream_on(io::stdout(), path).or_else(|| stream_on(io::stderr(), path)) {
            return Ok(Self::Stream(stream));
        }
        let existing = path.metadata().ok();
        let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        if names_folder || existing.as_ref().is_some_and(|found| found.is_dir()) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            return Ok(Self::Device);
        }
        let mut chain = link_chain(path)?;
        let permissions = existing.map(|found| found.permissions());
        if let Some(permissions) = &permissions {
            // A rename needs no right to the file itself, and root has every right.
            if permissions.readonly() {
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
            }
            if chain.iter().any(|link| is_descriptor(link)) {
                return Ok(Self::Device);
            }
            File::options().append(true).open(path)?;
        }
        Ok(Self::File { target: chain.pop().unwrap_or_else(|| path.to_owned()), permissions })
    }
}

/// Whether this is `/dev/fd/N`, or what Linux resolves that to.
fn is_descriptor(path: &Path) -> bool {
    path.parent().is_some_and(|folder| {
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
    })
}
