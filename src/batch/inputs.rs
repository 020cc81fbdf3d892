//! Which files a batch solves, in an order that is the same on every machine.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::files::{files_below, is_special};
use crate::formats::{label, read_text};
use crate::{Error, Result};

/// What a batch writes itself. Other shards may be writing these into a folder of inputs.
const OWN_EXTENSIONS: [&str; 4] = ["jsonl", "opb", "pbp", "checkpoint"];

/// One of several equal parts of the inputs. It is parsed from `I/N`, with I counted from 1.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err(Error::input("this is no shard", "write I/N with I from 1 to N, such as 1/4")),
        }
    }
}

impl Shard {
    /// Dealing in turn spreads a family of growing instances over all the shards.
    pub(super) fn of(self, inputs: Vec<PathBuf>) -> Vec<PathBuf> {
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
    let is_wanted =
        |path: &Path| path.extension().is_none_or(|end| !OWN_EXTENSIONS.iter().any(|own| end == *own));
    let mut files = files_below(named, is_wanted)?;
    if let Some(path) = files.iter().find(|path| *path == Path::new("-") || is_special(path)) {
        let fix = "save it as a file, which can be read again on resuming";
        return Err(Error::input("a batch cannot solve a pipe or a device", fix).in_file(label(path)));
    }
    // `BOOK.xlsx#SHEET` is no path on disk, so one sheet stays an input when another is a side file.
    files.retain(|path| !path.canonicalize().is_ok_and(|real| own.contains(&real)));
    Ok(files)
}
