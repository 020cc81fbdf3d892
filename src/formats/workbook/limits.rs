//! How large a packed workbook really is, found before the parser spends memory on it.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::damaged;
use crate::formats::source::MAX_BYTES;
use crate::{Error, Result};

/// The most cells, with the empty ones between them. The parser takes 32 bytes for each.
pub(super) const MAX_CELLS: u64 = 20_000_000;

/// Unpacks every part to see its size, since the sizes that an archive states may be false.
pub(super) fn check_archive(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<()> {
    let mut room = MAX_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

pub(super) fn too_large() -> Error {
    Error::input(
        format!("unpacked, the workbook is larger than {} MiB", MAX_BYTES >> 20),
        "that is the limit; save the sheet alone, or split the input",
    )
}

pub(super) fn too_many_cells() -> Error {
    Error::input(
        format!("the workbook spans more than {MAX_CELLS} cells"),
        "that is the limit; clear any cell far from the table, or save the sheet as CSV",
    )
}
