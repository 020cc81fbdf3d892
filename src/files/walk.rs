//! The files in folders, in an order that is the same on every machine.

use std::collections::{BTreeSet, HashSet};
use std::path::{Component, Path, PathBuf};

use itertools::Itertools;

use crate::{Error, Result};

/// What is directly in a folder, in order of name, without hidden files, pipes and devices.
pub(crate) fn visible_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |error| {
        Error::input(format!("cannot read the folder: {error}"), "make it readable").in_file(folder.display())
    };
    let mut paths = Vec::new();
    for entry in folder.read_dir().map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") && !is_special(&entry.path()) {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

/// The named files, and the `wanted` ones at any depth below the named folders: sorted, and each once.
pub(crate) fn files_below(named: &[PathBuf], wanted: impl Fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let (mut files, mut visited) = (BTreeSet::new(), HashSet::new());
    let mut waiting = named.iter().map(|path| tidied(path)).sorted().rev().collect_vec();
    while let Some(path) = waiting.pop() {
        if !path.is_dir() {
            files.insert(path);
        // A link may lead back to a folder above it.
        } else if visited.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
            let entries = visible_entries(&path)?;
            waiting.extend(entries.iter().rev().filter(|entry| wanted(entry)).map(|entry| tidied(entry)));
        }
    }
    Ok(files.into_iter().collect())
}

/// Whether this is a pipe or a device.
pub(crate) fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// `./a//b` and `a/b` are one path.
fn tidied(path: &Path) -> PathBuf {
    let tidy: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
    if tidy.as_os_str().is_empty() || tidy == Path::new("-") { path.to_owned() } else { tidy }
}
