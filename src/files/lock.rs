//! The right to write a file that is replaced at each save.
//!
//! A lock on the file itself would go with the old version, so it is held on a hidden file beside it.

use std::ffi::OsString;
use std::fs::{File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::identity::{is_named, resolved};

/// Long enough for a process that was just killed to let go.
const PATIENCE: Duration = Duration::from_secs(1);
const RETRY: Duration = Duration::from_millis(20);

/// The system releases it however the process ends. A kill leaves the hidden file, which the next writer takes over.
pub(crate) struct WriterLock {
    name: PathBuf,
    _file: File,
}

impl WriterLock {
    /// `None` if another writer has it. It fails on a file system that has no locks.
    pub fn take(path: &Path) -> io::Result<Option<Self>> {
        let target = resolved(path);
        let name =
            OsString::from_iter([".".as_ref(), target.file_name().unwrap_or_default(), ".lock".as_ref()]);
        let (name, began) = (target.with_file_name(name), Instant::now());
        loop {
            let file = File::options().append(true).create(true).open(&name)?;
            match file.try_lock() {
                Ok(()) if is_named(&file, &name) => return Ok(Some(Self { name, _file: file })),
                Ok(()) | Err(TryLockError::WouldBlock) if began.elapsed() > PATIENCE => return Ok(None),
                // The writer before may have removed the file since it was opened here.
                Ok(()) | Err(TryLockError::WouldBlock) => std::thread::sleep(RETRY),
                Err(TryLockError::Error(error)) => {
                    let _ = std::fs::remove_file(&name);
                    return Err(error);
                }
            }
        }
    }
}

impl Drop for WriterLock {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.name);
    }
}
