//! What the parser does not tell of an ods file: how large it will be, and which cells are merged.

use calamine::Dimensions;

use super::limits::{MAX_CELLS, too_large, too_many_cells};
use crate::Result;
use crate::formats::source::MAX_BYTES;

/// The merged cells of each sheet, unless the sheets are past the limits.
///
/// An ods file writes equal rows and cells once, with a count. The parser makes every copy, and fills
/// the rectangle around them.
pub(super) fn survey(xml: &str) -> Result<Vec<Vec<Dimensions>>> {
    let mut merged: Vec<Vec<Dimensions>> = Vec::new();
    let (mut earlier_sheets, mut bytes) = (0_u64, 0_u64);
    let (mut rows, mut columns, mut filled_rows, mut filled_columns) = (0_u64, 0_u64, 0_u64, 0_u64);
    let (mut row_copies, mut copies) = (1, 1);
    for tag in xml.split('<') {
        match tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next() {
            Some("table:table") => {
                earlier_sheets += filled_rows * filled_columns;
                (rows, filled_rows, filled_columns, copies) = (0, 0, 0, 1);
                merged.push(Vec::new());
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
        let [height, width] =
            ["table:number-rows-spanned", "table:number-columns-spanned"].map(|span| count(tag, span));
        let is_filled = rows == filled_rows && tag.contains("value");
        if let Some(sheet) = merged.last_mut().filter(|_| is_filled && height.max(width) > 1) {
            let last = |first: u64, span: u64| {
                u32::try_from(first.saturating_add(span.max(1) - 1)).unwrap_or(u32::MAX)
            };
            let left = columns.saturating_sub(1);
            let area =
                |top| Dimensions::new((top as u32, left as u32), (last(top, height), last(left, width)));
            sheet.extend((rows.saturating_sub(row_copies)..rows).map(area));
        }
    }
    Ok(merged)
}

/// The number in an attribute of a tag; 1 without it, and past every limit if it is not plain digits.
fn count(tag: &str, attribute: &str) -> u64 {
    let attributes = tag.split('>').next().unwrap_or(tag);
    let Some((_, rest)) = attributes.split_once(attribute) else { return 1 };
    rest.split(['"', '\'']).nth(1).and_then(|digits| digits.parse().ok()).unwrap_or(u64::MAX)
}
