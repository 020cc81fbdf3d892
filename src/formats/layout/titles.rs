//! The titles and the header above the rows of a graph.

use itertools::Itertools;

use super::contest::heads_contest;
use super::headless::has_path;
use crate::formats::headings::{ends, is_in};
use crate::formats::numbers::is_number;
use crate::formats::reading::Notes;
use crate::formats::table::{Notation, Row};
use crate::text::folded;

/// How far down a header is looked for.
pub(super) const MOST_TITLE_ROWS: usize = 5;

pub(in crate::formats) fn warn_of_titles<'a>(rows: impl IntoIterator<Item = &'a Row>, notes: &mut Notes) {
    for row in rows {
        notes.warn(format!(
            "line {} is read as a heading, not as vertices: {:.60}",
            row.line,
            row.texts().join(" ")
        ));
    }
}

pub(super) fn lists_neighbours(row: &Row) -> bool {
    is_in(&folded(row.cell(1)), "neighbours neighbors successors")
}

/// Whether a heading names the columns of the rows, as a title does not.
pub(super) fn is_over(heading: &Row, rows: &[Row]) -> bool {
    let width = heading.width();
    let fits = width > 1
        && rows.iter().all(|row| row.width() <= width + 1)
        && rows.iter().any(|row| row.width() >= width);
    rows.first().is_none_or(|row| row.notation != Notation::Arrow)
        && (fits || ends(heading.filled()).is_some() || lists_neighbours(heading))
}

/// The number of rows that are titles or the header.
///
/// Any word can name a vertex, so a row counts as a header only if no other row uses its words.
pub(super) fn headings(rows: &[Row], is_delimited: bool) -> usize {
    let head = || rows.iter().enumerate().take(MOST_TITLE_ROWS + 1);
    for (at, row) in head().take_while(|(_, row)| row.notation != Notation::Arrow) {
        let is_known = match ends(row.filled()) {
            Some(ends) => !ends.iter().any(|&end| recurs(row.cell(end), at, rows)),
            None => lists_neighbours(row) && is_unique(at, rows) || heads_contest(row, &rows[at + 1..]),
        };
        let names_vertex = || row.texts().take(2).any(|cell| !is_number(cell) && recurs(cell, at, rows));
        if is_known && (at == 0 || at + 1 < rows.len()) {
            return at + 1;
        } else if row.width() > 1 && (row.texts().all(is_number) || names_vertex()) {
            break;
        }
    }
    if let Some(above) = head().position(|(_, row)| row.notation == Notation::Arrow) {
        return if (0..above).all(|at| rows[at].width() > 1 && is_unique(at, rows)) { above } else { 0 };
    }
    // Words above nothing but numbers are a header in any language.
    let in_words =
        |row: &&Row| !row.texts().take(2).any(is_number) || row.width() > 3 && !row.texts().all(is_number);
    let (titles, data) = rows.split_at(rows.iter().take(MOST_TITLE_ROWS).take_while(in_words).count());
    if !titles.is_empty()
        && data.len() > titles.len()
        && data.iter().flat_map(Row::texts).all(is_number)
        && titles.iter().flat_map(Row::texts).all_unique()
    {
        return titles.len();
    }
    let first_wide = head().position(|(_, row)| row.width() > 1);
    first_wide.filter(|&at| stands_apart(&rows[at..], is_delimited)).map_or(0, |at| at + 1)
}

fn recurs(cell: &str, own: usize, rows: &[Row]) -> bool {
    rows[..own].iter().chain(&rows[own + 1..]).any(|row| row.texts().contains(&cell))
}

/// Whether no other row uses this row's words.
fn is_unique(at: usize, rows: &[Row]) -> bool {
    // A few words settle it, and each costs a pass over the file.
    !rows[at].texts().take(8).any(|cell| recurs(cell, at, rows))
}

/// Whether the first row is a header in unknown words.
fn stands_apart(rows: &[Row], is_delimited: bool) -> bool {
    let (first, below) = (&rows[0], &rows[1..]);
    if below.is_empty() || matches!(first.notation, Notation::Arrow | Notation::Colon) {
        return false;
    } else if first.indent() > 0 {
        // Both pandas and R leave the heading of their row names empty.
        return below.iter().all(|row| row.indent() == 0);
    } else if numbers_its_columns(first) {
        return is_delimited && !below.iter().any(|row| is_number(row.cell(0)));
    } else if first.texts().any(is_number) || !first.texts().all_unique() || !is_unique(0, rows) {
        return false;
    }
    let width = first.width();
    let is_r_default =
        first.texts().take(2).eq(["V1", "V2"]) && !below[0].texts().any(|cell| cell.starts_with('V'));
    let has_further_columns = width > 2 && below.iter().all(|row| row.width() == width);
    is_r_default
        || (2..width).any(|column| below.iter().all(|row| is_number(row.cell(column))))
        || is_delimited && (has_further_columns || has_path(below, [0, 1]))
}

/// Whether the row is `0,1` or `0,1,2`, as pandas heads columns that have no names.
fn numbers_its_columns(row: &Row) -> bool {
    row.width() > 1 && (0..row.width()).all(|column| row.cell(column).parse() == Ok(column))
}

/// Warns if the first row, which is read as vertices, may be a title or a header.
pub(super) fn doubt_first(rows: &[Row], is_delimited: bool, notes: &mut Notes) {
    let [first, second, ..] = rows else { return };
    let is_set_apart = || {
        second.line > first.line + 1
            || first.cell(0).contains(' ')
            || first.width() > 1 && has_path(&rows[1..], [0, 1])
    };
    let is_title = first.notation != Notation::Arrow
        && !is_number(first.cell(0))
        && is_unique(0, rows)
        && is_set_apart();
    if is_title || is_delimited && numbers_its_columns(first) {
        let (line, text) = (first.line, first.texts().join(" "));
        notes.warn(format!(
            "line {line} is read as vertices; start it with # if it is a title or a header: {text:.60}"
        ));
    }
}
