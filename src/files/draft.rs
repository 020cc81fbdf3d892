//! A file that takes the place of the old one in one step, so that a failure or a kill loses nothing.

use std::fmt::Display;
use std::fs::{File, Permissions};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use super::destination::Destination;
use crate::{Error, Result};

/// Output on its way to a file. Dropped without a commit, it leaves the old file as it was.
///
/// A pipe, a device or a standard stream cannot be replaced, and gets the bytes as they come.
pub(crate) struct DraftFile {
    out: BufWriter<File>,
    name: PathBuf,
    replacement: Option<Replacement>,
}

impl DraftFile {
    pub fn create(path: &Path) -> Result<Self> {
        let opened = Destination::of(path).and_then(|destination| match destination {
            Destination::Stream(stream) => Ok((stream, None)),
            Destination::Device => Ok((File::options().append(true).open(path)?, None)),
            Destination::File { target, permissions } => {
                Replacement::begin(target, permissions).map(|(file, replacement)| (file, Some(replacement)))
            }
        });
        let (file, replacement) = opened.map_err(|error| cannot_write(path.display(), &error))?;
        Ok(Self { out: BufWriter::new(file), name: path.to_owned(), replacement })
    }

    /// The error to report for a write that failed.
    pub fn failure(&self, error: &io::Error) -> Error {
        cannot_write(self.name.display(), error)
    }

    /// Replaces bytes that were written earlier, which a pipe does not allow.
    pub fn overwrite(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.out.seek(SeekFrom::Start(offset))?;
        self.out.write_all(bytes)?;
        self.out.seek(SeekFrom::End(0)).map(drop)
    }

    /// Puts the drafts in place. All are on disk before the first is, so a full disk replaces none.
    pub fn commit<const N: usize>(mut drafts: [Self; N]) -> Result<()> {
        for draft in &mut drafts {
            draft.sync().map_err(|error| draft.failure(&error))?;
        }
        for Self { out, name, replacement } in drafts {
            drop(out);
            if let Some(Replacement { temporary, target, .. }) = replacement {
                temporary.persist(target).map_err(|failed| cannot_write(name.display(), &failed.error))?;
            }
        }
        Ok(())
    }

    fn sync(&mut self) -> io::Result<()> {
        self.out.flush()?;
        if self.replacement.is_some() { self.out.get_ref().sync_all() } else { Ok(()) }
    }
}

impl Write for DraftFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.out.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// A hidden file beside its target, since a rename cannot cross file systems.
struct Replacement {
    temporary: TempPath,
    target: PathBuf,
    _listing: Listing,
}

impl Replacement {
    fn begin(target: PathBuf, permissions: Option<Permissions>) -> io::Result<(File, Self)> {
        let folder = target.parent().unwrap_or(Path::new("."));
        let made =
            tempfile::Builder::new().prefix(".matchcert-").make_in(folder, |name| File::create_new(name));
        let (file, temporary) = made?.into_parts();
        if let Some(permissions) = permissions {
            file.set_permissions(permissions)?;
        }
        open_drafts().push(temporary.to_path_buf());
        Ok((file, Self { _listing: Listing(temporary.to_path_buf()), temporary, target }))
    }
}

/// Keeps a temporary file among the [`open_drafts`] until it is dropped.
struct Listing(PathBuf);

impl Drop for Listing {
    fn drop(&mut self) {
        open_drafts().retain(|path| *path != self.0);
    }
}

fn open_drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    static OPEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    OPEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every draft, for a process that is about to end without unwinding. A proof can be gigabytes.
pub(crate) fn discard_drafts() {
    for path in open_drafts().drain(..) {
        let _ = std::fs::remove_file(path);
    }
}

/// Makes a write past the limit on file sizes fail, as on a full disk. By default SIGXFSZ ends the process.
///
/// Only for a process that is this crate's own; a program that calls the library sets its own signals.
pub(crate) fn survive_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
}

/// Replaces the file by whatever `content` produces, or leaves it as it was.
pub(crate) fn write_whole(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut draft = DraftFile::create(path)?;
    content(&mut draft).map_err(|error| draft.failure(&error))?;
    DraftFile::commit([draft])
}

/// Fails now if the file cannot be written, so that a long search is not lost at its end.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    let tried = Destination::of(path).and_then(|destination| match destination {
        Destination::File { target, permissions } => Replacement::begin(target, permissions).map(drop),
        Destination::Stream(_) | Destination::Device => Ok(()),
    });
    tried.map_err(|error| cannot_write(path.display(), &error))
}

pub(crate) fn cannot_write(file: impl Display, error: &io::Error) -> Error {
    let fix = "name a file that is new or writable, in a folder that exists, is writable and has room";
    Error::input(format!("cannot write: {error}"), fix).in_file(file)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn only_a_commit_replaces_the_files() {
        let folder = tempfile::tempdir().unwrap();
        let paths = ["old", "new"].map(|name| folder.path().join(name));
        fs::write(&paths[0], "before").unwrap();
        let drafts = || {
            paths.each_ref().map(|path| {
                let mut draft = DraftFile::create(path).unwrap();
                draft.write_all(b"after").and_then(|()| draft.flush()).unwrap();
                draft
            })
        };
        drop(drafts());
        assert_eq!(fs::read_to_string(&paths[0]).unwrap(), "before");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);

        DraftFile::commit(drafts()).unwrap();
        assert_eq!(paths.each_ref().map(|path| fs::read_to_string(path).unwrap()), ["after", "after"]);
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }

    #[cfg(unix)]
    #[test]
    fn a_link_stays_a_link_even_if_its_file_is_new() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("link");
        std::os::unix::fs::symlink("file", &link).unwrap();
        for text in ["first", "second"] {
            write_whole(&link, |out| out.write_all(text.as_bytes())).unwrap();
            assert!(link.is_symlink());
            assert_eq!(fs::read_to_string(folder.path().join("file")).unwrap(), text);
        }
    }
}
