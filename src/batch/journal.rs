//! The results file while a batch runs: locked, and only ever appended to.

use std::fs::{File, TryLockError};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::results::{Results, Saved};
use crate::stop::Stop;
use crate::{Error, OutputFormat, Result};

const LOCK_RETRY: Duration = Duration::from_millis(50);

pub(super) struct Journal {
    file: File,
    path: PathBuf,
    results: Results,
}

impl Journal {
    /// Opens or creates the file, waiting for any other batch to finish with it.
    pub fn open(path: &Path, stop: &Stop, mut warn: impl FnMut(&str)) -> Result<Self> {
        OutputFormat::JsonLines.check_new(path)?;
        let file = open_to_append(path).map_err(|error| cannot_save(path, &error))?;
        if !lock(&file, stop, |message| warn(&format!("{}: {message}", path.display()))) {
            return Err(
                Error::stopped("run it again when no other batch has this file").in_file(path.display())
            );
        }
        let mut results = Results::default();
        let end = results.read(BufReader::new(&file)).map_err(|error| error.in_file(path.display()))?;
        mend(&file, path, end).map_err(|error| cannot_save(path, &error))?;
        // A new file survives a power cut only if its folder is synced, which not every system allows.
        if let Some(folder) = path.canonicalize().ok().as_deref().and_then(Path::parent) {
            let _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
        Ok(Self { file, path: path.to_owned(), results })
    }

    pub fn results(&self) -> &Results {
        &self.results
    }

    /// Returns once the record is on disk. For the rest of this run it is the record of its instance.
    pub fn append(&mut self, saved: Saved) -> Result<()> {
        let written = self.file.write_all(&[&saved.line[..], b"\n"].concat());
        written.and_then(|()| self.file.sync_data()).map_err(|error| cannot_save(&self.path, &error))?;
        self.results.replace(saved);
        Ok(())
    }
}

/// Each write goes to the file's end as it is then, so it overwrites no line that `cat` or a batch
/// without the lock has added.
fn open_to_append(path: &Path) -> io::Result<File> {
    let existing = path.metadata().ok();
    if path == Path::new("-") || existing.as_ref().is_some_and(|found| !found.is_file()) {
        return Err(io::Error::other("this is not an ordinary file"));
    }
    if existing.is_some_and(|found| found.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    File::options().read(true).append(true).create(true).open(path)
}

/// Whether to go on. The system releases the lock however the process ends.
fn lock(file: &File, stop: &Stop, mut warn: impl FnMut(&str)) -> bool {
    let mut has_waited = false;
    loop {
        match file.try_lock() {
            Ok(()) => return true,
            Err(TryLockError::WouldBlock) if stop.is_due() => return false,
            Err(TryLockError::WouldBlock) => {
                if !std::mem::replace(&mut has_waited, true) {
                    warn("waiting for another batch to finish with this file");
                }
                std::thread::sleep(LOCK_RETRY);
            }
            // Some clusters mount their file systems without locks.
            Err(TryLockError::Error(error)) => {
                warn(&format!("cannot lock ({error}), so let no other batch use this file"));
                return true;
            }
        }
    }
}

/// Drops a torn record after `end`, and leaves the file ready for a new line.
fn mend(mut file: &File, path: &Path, end: u64) -> io::Result<()> {
    let line_end: &[u8] = if end == 0 { b"" } else { b"\n" };
    let mut tail = Vec::new();
    file.seek(SeekFrom::Start(end))?;
    file.read_to_end(&mut tail)?;
    if tail != line_end {
        // On Windows, a handle that appends may not shorten its file.
        File::options().write(true).open(path)?.set_len(end)?;
        file.write_all(line_end)?;
    }
    Ok(())
}

fn cannot_save(path: &Path, error: &io::Error) -> Error {
    let fix = "give --results a file that is writable, in a folder that exists and has room";
    Error::input(format!("cannot save results: {error}"), fix).in_file(path.display())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_another_writer_added_is_not_overwritten() {
        let lines: Vec<&str> = include_str!("../../tests/saved/batch-v1.jsonl").lines().collect();
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut journal = Journal::open(file.path(), &Stop::default(), |_| {}).unwrap();
        std::fs::write(file.path(), format!("{}\n", lines[0])).unwrap();
        let mut other = Results::default();
        other.read(lines[3].as_bytes()).unwrap();
        journal.append(other.iter().next().unwrap().clone()).unwrap();
        assert_eq!(std::fs::read_to_string(file.path()).unwrap(), format!("{}\n{}\n", lines[0], lines[3]));
    }
}
