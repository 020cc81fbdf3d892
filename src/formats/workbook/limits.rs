//! How large a packed workbook really is, found before the parser spends memory on it.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::damaged;
use crate::formats::source::MAX_BYTES;
use crate::{Error, Result};

/// The most cells, with the empty ones between them. The parser takes 32 bytes for each.
pub(super) const MAX_CELLS: u64 = 20_000_000;

pub(super) enum Packed {
    Xlsx,
    Ods,
}

/// Unpacks every part to see its size, since the sizes that an archive states may be false.
pub(super) fn check_archive(bytes: &[u8]) -> Result<Packed> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = MAX_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    if let Ok(mut content) = archive.by_name("content.xml") {
        let mut xml = String::new();
        content.read_to_string(&mut xml).map_err(damaged)?;
        check_repeats(&xml)?;
        return Ok(Packed::Ods);
    }
    if archive.index_for_name("[Content_Types].xml").is_none() {
        return Err(Error::input(
            "this is an archive, but no workbook",
            "unpack it, or save the sheet as CSV",
        ));
    }
    Ok(Packed::Xlsx)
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

/// An ods file writes equal rows and cells once, with a count. The parser makes every copy, and fills
/// the rectangle around them.
fn check_repeats(xml: &str) -> Result<()> {
    let (mut earlier_sheets, mut bytes) = (0_u64, 0_u64);
    let (mut rows, mut columns, mut filled_rows, mut filled_columns) = (0_u64, 0_u64, 0_u64, 0_u64);
    let (mut row_copies, mut copies) = (1, 1);
    for tag in xml.split('<') {
        match tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next() {
            Some("table:table") => {
                earlier_sheets += filled_rows * filled_columns;
                (rows, filled_rows, filled_columns, copies) = (0, 0, 0, 1);
            }
            Some("table:table-row") => {
                row_copies = count(tag, "table:number-rows-repeated");
                (rows, columns, copies) = (rows.saturating_add(row_copies), 0, 1);
            }
            Some("table:table-cell" | "table:covered-table-cell") => {
                let cell_copies = count(tag, "table:number-columns-repeated");
                columns = columns.saturating_add(cell_copies);
                copies = 1;
                if tag.contains("value") || tag.contains("formula") {
                    (filled_rows, filled_columns) = (rows, filled_columns.max(columns));
                    copies = row_copies.saturating_mul(cell_copies);
                }
            }
            // A run of spaces has a count too.
            Some("text:s") => bytes = bytes.saturating_add(copies.saturating_mul(count(tag, "text:c"))),
            _ => {}
        }
        if filled_rows.saturating_mul(filled_columns) > MAX_CELLS - earlier_sheets {
            return Err(too_many_cells());
        }
        bytes = bytes.saturating_add(copies.saturating_mul(tag.len() as u64));
        if bytes > MAX_BYTES {
            return Err(too_large());
        }
    }
    Ok(())
}

/// The number in an attribute of a tag; 1 without it, and past every limit if it is not plain digits.
fn count(tag: &str, attribute: &str) -> u64 {
    let attributes = tag.split('>').next().unwrap_or(tag);
    let Some((_, rest)) = attributes.split_once(attribute) else { return 1 };
    rest.split(['"', '\'']).nth(1).and_then(|digits| digits.parse().ok()).unwrap_or(u64::MAX)
}
