//! The rows of a graph that is a table: a CSV file, or a sheet of a workbook.

use std::borrow::Cow;

use super::{Row, header};
use crate::formats::source::at_line;
use crate::formats::table::{self, Table, is_formula_error};
use crate::{Error, Result};

fn owned(row: &table::Row) -> Row<'static> {
    Row::new(row.line, (0..row.width()).map(|column| Cow::Owned(row.cell(column).to_owned())).collect())
}

fn is_comment(row: &table::Row, table: &Table) -> bool {
    let is_marked = row.is_comment() || row.cell(0).starts_with('%') || row.cell(0).starts_with("//");
    is_marked && (table.sheet.is_none() || row.width() == 1)
}

/// Whether one of the first rows names a column of tails and one of heads.
pub(in crate::formats::graph) fn has_known_header(table: &Table) -> bool {
    table.head().any(|row| !is_comment(&row, table) && header::ends(&owned(&row)).is_some())
}

/// Whether the delimiter alone parts the cells, so that names may hold anything and cells may be empty.
pub(super) fn is_table(table: &Table, extension: &str) -> bool {
    if table.sheet.is_some() {
        return true;
    }
    let is_data = |row: &table::Row| !is_comment(row, table);
    let head: Vec<_> = table.head().filter(is_data).skip_while(|row| row.len() < 2).collect();
    let Some(first) = head.first() else { return false };
    let cells = || head.iter().flat_map(|row| row.filled()).map(|(_, cell)| cell);
    // In `(0,1),(1,1)` and `{'a': 1, 'b': 2}` the brackets hold the cells together.
    let cuts_brackets =
        cells().any(|cell| cell.starts_with(['(', '[', '{']) && !cell.contains([')', ']', '}']));
    let is_lined_up_by_tabs = table.delimiter == b'\t' && head.iter().any(|row| row.len() != first.len());
    if cuts_brackets || is_lined_up_by_tabs {
        return false;
    } else if has_known_header(table) {
        return true;
    }
    let has_empty_corner = first.cell(0).is_empty() && table.delimiter != b' ';
    let is_claimed = matches!(extension, "csv" | "tsv") || table.delimiter == b'|' || has_empty_corner;
    let is_typed = cells().any(|cell| cell.contains("->") || cell.contains(" # "));
    let is_cut_otherwise = |row: table::Row| {
        row.line > first.line && row.len() == 1 && row.cell(0).contains([' ', ',', ';', '\t'])
    };
    is_claimed && !is_typed && !table.rows().flatten().filter(is_data).any(is_cut_otherwise)
}

/// The rows that are no comments, and the line of a comment that looks like one of them.
pub(super) fn rows(table: &Table) -> Result<(Vec<Row<'static>>, Option<usize>)> {
    let (mut rows, mut doubted): (Vec<Row>, _) = (Vec::new(), None);
    for row in table.rows() {
        let row = row?;
        if let Some((_, cell)) = row.filled().find(|(_, cell)| is_formula_error(cell) && *cell != "#N/A") {
            return Err(at_line(row.line)(Error::input(
                format!("a formula gives {cell}"),
                "mend the formula",
            )));
        } else if !is_comment(&row, table) {
            rows.push(Row { room: row.len(), ..owned(&row) });
        } else if rows.last().is_some_and(|last| last.fields.len() == row.width()) {
            doubted = doubted.or(Some(row.line));
        }
    }
    if table.sheet.is_some() {
        // A sheet ends each row at its last filled cell.
        let widest = rows.iter().map(|row| row.room).max().unwrap_or(0);
        for row in &mut rows {
            row.room = widest;
        }
    }
    Ok((rows, doubted))
}
