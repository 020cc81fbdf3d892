//! Which files a batch solves, in an order that is the same on every machine.

use std::collections::HashSet;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use itertools::Itertools;
use sha2::{Digest, Sha256};

use crate::formats::{label, read_bytes, read_text};
use crate::{Error, Result};

/// One of several equal parts of the inputs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err("expected I/N with I from 1 to N, such as 1/4"),
        }
    }
}

impl Shard {
    /// Dealing in turn spreads a family of growing instances over all the shards.
    pub fn of(self, inputs: Vec<PathBuf>) -> Vec<PathBuf> {
        inputs.into_iter().skip(self.index - 1).step_by(self.count).collect()
    }
}

/// The paths in a list file, one on each line.
pub(crate) fn listed_in(list: &Path) -> Result<Vec<PathBuf>> {
    let is_path = |line: &&str| !line.is_empty() && !line.starts_with('#');
    Ok(read_text(list)?.lines().map(str::trim).filter(is_path).map(PathBuf::from).collect())
}

/// The named files and those below the named folders, sorted, each once, and without `own_files`.
pub(crate) fn find_inputs(named: &[PathBuf], own_files: &[&Path]) -> Result<Vec<PathBuf>> {
    let own: Vec<PathBuf> = own_files.iter().filter_map(|file| file.canonicalize().ok()).collect();
    let (mut files, mut visited) = (Vec::new(), HashSet::new());
    let mut waiting = named.iter().map(|path| tidied(path)).sorted().rev().collect_vec();
    while let Some(path) = waiting.pop() {
        if path.is_dir() {
            // A link may lead back to a folder above it.
            if visited.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                waiting.extend(entries(&path)?.into_iter().sorted().rev());
            }
        } else if path == Path::new("-") || is_special(&path) {
            let fix = "save it as a file, which can be read again on resuming";
            return Err(Error::input("a batch cannot solve a pipe or a device", fix).in_file(label(&path)));
        } else if !path.canonicalize().is_ok_and(|real| own.contains(&real)) {
            files.push(path);
        }
    }
    Ok(files.into_iter().sorted().dedup().collect())
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let is_wanted = |path: &PathBuf| {
        let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        // Other shards may be writing their results here.
        !is_hidden && !is_special(path) && path.extension().is_none_or(|end| end != "jsonl")
    };
    let found: io::Result<Vec<PathBuf>> = folder
        .read_dir()
        .and_then(|entries| entries.map_ok(|entry| tidied(&entry.path())).filter_ok(is_wanted).collect());
    found.map_err(|error| {
        Error::input(format!("cannot list: {error}"), "make the folder readable").in_file(label(folder))
    })
}

fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// `./a//b` and `a/b` are one input.
fn tidied(path: &Path) -> PathBuf {
    let tidy: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
    if tidy.as_os_str().is_empty() || tidy == Path::new("-") { path.to_owned() } else { tidy }
}

/// The path as text. Bytes that are not UTF-8 are escaped, so that two files never share a name.
pub(crate) fn name_of(path: &Path) -> String {
    let escaped = || path.as_os_str().as_encoded_bytes().escape_ascii().to_string();
    path.to_str().map_or_else(escaped, str::to_owned)
}

/// Whether two paths lead to one file, which need not exist yet.
pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    let real = |path: &Path| {
        let path = std::path::absolute(path).ok()?;
        path.canonicalize().ok().or_else(|| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
    };
    real(one).is_some_and(|one| Some(one) == real(other))
}

/// The SHA-256 of a file. With side files, that of all their hashes, one on each line.
pub(crate) fn fingerprint(path: &Path, side_files: &[&Path]) -> Result<String> {
    let hash = |bytes: &[u8]| Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).join("");
    let mut lines = hash(&read_bytes(path)?);
    if side_files.is_empty() {
        return Ok(lines);
    }
    for file in side_files {
        lines = format!("{lines}\n{}", hash(&read_bytes(file)?));
    }
    Ok(hash(format!("{lines}\n").as_bytes()))
}
