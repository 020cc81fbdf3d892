//! The results file while a batch runs: locked, and only ever appended to.

use std::fs::{File, TryLockError};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{Results, Saved};
use crate::stop::Stop;
use crate::{Error, Result};

pub(crate) struct Journal {
    file: File,
    path: PathBuf,
    results: Results,
}

impl Journal {
    /// Opens or creates the file, waiting for any other batch to finish with it. Nothing if stopped.
    pub fn open(path: &Path, stop: &Stop, warn: impl Fn(String)) -> Result<Option<Self>> {
        if path == Path::new("-") || path.metadata().is_ok_and(|found| !found.is_file()) {
            return Err(cannot_save(path, &io::Error::other("this is not an ordinary file")));
        }
        let opened = File::options().read(true).write(true).create(true).truncate(false).open(path);
        let file = opened.map_err(|error| cannot_save(path, &error))?;
        if !lock(&file, stop, |message| warn(format!("{}: {message}", path.display()))) {
            return Ok(None);
        }
        let mut results = Results::default();
        let end = results.read(BufReader::new(&file)).map_err(|error| error.in_file(path.display()))?;
        mend(&file, end).map_err(|error| cannot_save(path, &error))?;
        // A new file survives a power cut only if its folder is synced, which not every system allows.
        if let Some(folder) = path.canonicalize().ok().as_deref().and_then(Path::parent) {
            let _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
        Ok(Some(Self { file, path: path.to_owned(), results }))
    }

    pub fn results(&self) -> &Results {
        &self.results
    }

    /// Returns once the record is on disk.
    pub fn append(&mut self, saved: Saved) -> Result<()> {
        let written = self.file.write_all(&[&saved.line[..], b"\n"].concat());
        written.and_then(|()| self.file.sync_data()).map_err(|error| cannot_save(&self.path, &error))?;
        self.results.insert(saved);
        Ok(())
    }
}

/// Whether to go on. The system releases the lock however the process ends.
fn lock(file: &File, stop: &Stop, warn: impl Fn(&str)) -> bool {
    let mut has_waited = false;
    while !stop.is_due() {
        match file.try_lock() {
            Ok(()) => return true,
            Err(TryLockError::WouldBlock) => {
                if !std::mem::replace(&mut has_waited, true) {
                    warn("waiting for another batch to finish with this file");
                }
                std::thread::sleep(Duration::from_millis(50));
            }
            // Some clusters mount their file systems without locks.
            Err(TryLockError::Error(error)) => {
                warn(&format!("cannot lock ({error}), so let no other batch use this file"));
                return true;
            }
        }
    }
    false
}

/// Drops a torn record after `end`, and leaves the file ready for a new line.
fn mend(mut file: &File, end: u64) -> io::Result<()> {
    let line_end: &[u8] = if end == 0 { b"" } else { b"\n" };
    let mut tail = Vec::new();
    file.seek(SeekFrom::Start(end))?;
    file.read_to_end(&mut tail)?;
    if tail != line_end {
        file.set_len(end)?;
        file.seek(SeekFrom::Start(end))?;
        file.write_all(line_end)?;
    }
    Ok(())
}

fn cannot_save(path: &Path, error: &io::Error) -> Error {
    let fix = "give --results a file that is writable, in a folder that exists and has room";
    Error::input(format!("cannot save results: {error}"), fix).in_file(path.display())
}
