//! A checkpoint's bytes. The first line has a checksum of the rest, and the second is JSON that every
//! later release reads. The saved parts follow, which every release with the same format for them reads.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::question::hex;
use crate::bounds::{RELEASE, Source};
use crate::files::{is_special, write_whole};
use crate::formats::Versioned;
use crate::formats::json::check_version;
use crate::problem::Cost;
use crate::search::SavedParts;
use crate::{Error, Result};

const OPENING: &str = "matchcert checkpoint ";

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Header {
    /// The release, and its format for the parts.
    pub written_by: (String, u32),
    /// The [`question`](super::question::question) that the file is about.
    pub question: String,
    /// In the market's units of cost. It holds of the whole question, also in a shard.
    pub lower_bound: Cost,
    /// What the bound and the saved parts rest on. The first releases did not say.
    #[serde(default)]
    pub bound_sources: Vec<Source>,
    /// The last split of this checkpoint, or the one that made this shard.
    pub split: Option<Split>,
    /// In a shard, its number.
    pub shard: Option<usize>,
    pub matching: Vec<(String, String)>,
    pub interviews: Vec<(String, String)>,
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Split {
    /// A hash of the nodes as they were dealt.
    pub id: String,
    pub shards: usize,
}

pub(super) fn this_release() -> (String, u32) {
    (RELEASE.to_owned(), SavedParts::FORMAT)
}

pub(super) fn write(path: &Path, header: &Header, parts: &[u8]) -> Result<()> {
    let mut json = serde_json::to_vec(&Versioned::new(header)).map_err(Error::internal)?;
    json.push(b'\n');
    let checksum = hex(&Sha256::new().chain_update(&json).chain_update(parts).finalize());
    write_whole(path, |out| {
        writeln!(out, "{OPENING}{checksum}")?;
        out.write_all(&json)?;
        out.write_all(parts)
    })
}

/// `None` if there is no file, or an empty one such as `mktemp` makes. Parts in another format are
/// left out.
pub(super) fn read(path: &Path) -> Result<Option<(Header, Option<SavedParts>)>> {
    check_ordinary(path)?;
    let unreadable =
        |error| Error::input(format!("cannot read: {error}"), "name a readable file or a new one");
    let mut file = match File::open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        opened => opened.map_err(unreadable)?,
    };
    let (mut opening, mut rest) = (Vec::new(), Vec::new());
    (&mut file).take(OPENING.len() as u64).read_to_end(&mut opening).map_err(unreadable)?;
    if opening.is_empty() {
        return Ok(None);
    }
    if opening != OPENING.as_bytes() {
        return Err(Error::input("this file is not a checkpoint", "give --checkpoint another name"));
    }
    file.read_to_end(&mut rest).map_err(unreadable)?;
    parse(&rest).map(Some)
}

pub(super) fn check_ordinary(path: &Path) -> Result<()> {
    if is_special(path) || path == Path::new("-") {
        return Err(Error::input("a checkpoint cannot be a pipe or a device", "name an ordinary file"));
    }
    Ok(())
}

/// The header of what looks like a checkpoint, unchecked and without a look at its parts.
pub(super) fn peek(path: &Path) -> Option<Header> {
    let mut file = BufReader::new(File::open(path.is_file().then_some(path)?).ok()?);
    if !file.fill_buf().ok()?.starts_with(OPENING.as_bytes()) {
        return None;
    }
    serde_json::from_slice(&file.split(b'\n').nth(1)?.ok()?).ok()
}

fn parse(bytes: &[u8]) -> Result<(Header, Option<SavedParts>)> {
    #[derive(Deserialize)]
    struct Stated {
        version: u64,
    }
    let (checksum, content) = first_line(bytes).ok_or_else(damaged)?;
    if checksum != hex(&Sha256::digest(content)).as_bytes() {
        return Err(damaged());
    }
    let (json, parts) = first_line(content).ok_or_else(damaged)?;
    check_version(serde_json::from_slice::<Stated>(json).map_err(|_| damaged())?.version)?;
    let header: Header = serde_json::from_slice(json).map_err(|_| damaged())?;
    let parts = (header.written_by.1 == SavedParts::FORMAT)
        .then(|| SavedParts::from_bytes(parts).ok_or_else(damaged));
    Ok((header, parts.transpose()?))
}

fn first_line(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let end = bytes.iter().position(|&byte| byte == b'\n')?;
    Some((&bytes[..end], &bytes[end + 1..]))
}

pub(super) fn damaged() -> Error {
    Error::input("the checkpoint is damaged, or was edited", "copy it again, or remove it to begin anew")
}
