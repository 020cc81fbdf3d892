//! The folder in which a batch keeps the searches of its unfinished instances.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::files::check_writable;

/// The folder goes when this is dropped, if it is empty. Only the batch that has the results file uses it.
pub(super) struct Checkpoints {
    folder: Option<PathBuf>,
}

impl Checkpoints {
    /// A batch can do without them, so a folder that cannot be written is only worth a warning.
    pub fn beside(results: &Path, warn: impl FnOnce(&str)) -> Self {
        let folder = results.with_added_extension("checkpoints");
        let failure = match fs::create_dir(&folder) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => Some(format!("cannot write: {error}")),
            _ => check_writable(&folder.join("probe")).err().map(|error| error.problem().to_owned()),
        };
        if let Some(cause) = &failure {
            warn(&format!("{}: {cause}, so no search is saved", folder.display()));
        }
        Self { folder: failure.is_none().then_some(folder) }
    }

    pub fn file(&self, name: &str) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(name).with_added_extension("checkpoint"))
    }

    pub fn discard(&self, name: &str) {
        if let Some(file) = self.file(name) {
            // Most instances never had one.
            let _ = fs::remove_file(file);
        }
    }
}

impl Drop for Checkpoints {
    fn drop(&mut self) {
        if let Some(folder) = &self.folder {
            let _ = fs::remove_dir(folder);
        }
    }
}
