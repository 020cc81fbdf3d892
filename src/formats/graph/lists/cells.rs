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
    let head: Vec<_> =
        table.head().filter(|row| !is_comment(row, table)).skip_while(|row| row.len() < 2).collect();
    let Some(first) = head.first() else { return false };
    // In `(0,1),(1,1)` and `{'a': 1, 'b': 2}` the brackets hold the cells together.
    let cuts_brackets = |cell: &str| cell.starts_with(['(', '[', '{']) && !cell.contains([')', ']', '}']);
    let is_cut_wrongly = |cell: &str| cuts_brackets(cell) || cell.contains("->") || cell.contains(" # ");
    let is_regular =
        head.iter().all(|row| row.len() > 1 && !row.filled().any(|(_, cell)| is_cut_wrongly(cell)));
    let has_no_gaps = || table.delimiter != b'\t' || head.iter().all(|row| row.len() == first.len());
    let is_named = matches!(extension, "csv" | "tsv")
        || table.delimiter == b'|'
        || first.cell(0).is_empty() && table.delimiter != b' ';
    if has_known_header(table) {
        has_no_gaps() && !head.iter().any(|row| row.filled().any(|(_, cell)| cuts_brackets(cell)))
    } else {
        is_named
            && is_regular
            && has_no_gaps()
            && table.rows().flatten().all(|row| {
                row.len() > 1
                    || !row.cell(0).contains(' ')
                    || row.line < first.line
                    || is_comment(&row, table)
            })
    }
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
            // A sheet ends each row at its last filled cell.
            let room = if table.sheet.is_some() { usize::MAX } else { row.len() };
            rows.push(Row { room, ..owned(&row) });
        } else if rows.last().is_some_and(|last| last.fields.len() == row.width()) {
            doubted = doubted.or(Some(row.line));
        }
    }
    Ok((rows, doubted))
}
