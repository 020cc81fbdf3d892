//! What the name `FILE.N` says: that the file is a shard of `FILE`, if a split has claimed such names.

use std::path::{Path, PathBuf};

use super::Checkpoint;
use super::file::peek;
use crate::files::{is_same_file, resolved, visible_entries};
use crate::{Error, Result};

/// `FILE`, if this is `FILE.N`.
fn parent_of(shard: &Path) -> Option<PathBuf> {
    shard.extension()?.to_str()?.parse::<usize>().ok().map(|_| shard.with_extension(""))
}

/// How many shards were made under this name, going by the checkpoint itself or by any shard that is here.
fn shards_of(parent: &Path) -> Option<usize> {
    let made = |file: &Path, is_shard: bool| {
        let header = peek(file).filter(|header| header.shard.is_some() == is_shard)?;
        Some(header.split?.shards)
    };
    made(parent, false).or_else(|| {
        let beside = visible_entries(std::path::absolute(parent).ok()?.parent()?).ok()?;
        let is_sibling =
            |file: &&PathBuf| parent_of(file).is_some_and(|own| own.file_name() == parent.file_name());
        beside.iter().filter(is_sibling).find_map(|file| made(file, true))
    })
}

impl Checkpoint {
    /// For a file that is not there: refuses to search the whole question in the place of a shard. Where it
    /// cannot tell, it returns a warning.
    pub(super) fn check_new(&self) -> Result<Option<&'static str>> {
        let Some(parent) = parent_of(&self.file) else { return Ok(None) };
        let Some(shards) = shards_of(&parent) else {
            return Ok(Some("this is named as a shard is, but no split has made it, so a new search begins"));
        };
        let fix = format!(
            "the split of {} made the shards 1 to {shards}; copy this one here, or split again",
            parent.display()
        );
        Err(Error::input("this shard does not exist", fix))
    }

    /// Refuses an output that would overwrite a saved search, or take the name of a shard that is in use.
    pub(crate) fn check_spared_by(&self, output: &Path) -> Result<()> {
        let is_own_shard =
            |name: &Path| parent_of(name).is_some_and(|parent| is_same_file(&parent, &self.file));
        if peek(output).is_none()
            && !(self.sharding.is_some() && (is_own_shard(output) || is_own_shard(&resolved(output))))
        {
            return Ok(());
        }
        let error =
            Error::input("the output would overwrite a checkpoint or a shard", "write to another file");
        Err(error.in_file(output.display()))
    }
}
