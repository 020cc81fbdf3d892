//! The header row of an arc list or an adjacency list, and any title above it.

use itertools::Itertools;

use super::rows::Row;
use crate::formats::numbers::is_number;

/// How far down a header is looked for.
const MOST_TITLE_ROWS: usize = 5;

const TAILS: &[&str] = &["source", "src", "from", "tail", "origin", "start", "parent", "fromnodeid"];
const HEADS: &[&str] = &["target", "dst", "dest", "destination", "to", "head", "end", "child", "tonodeid"];
const NEIGHBOURS: &[&str] = &["neighbours", "neighbors", "successors"];

/// What a header says of the rows below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Columns {
    Arcs { tail: usize, head: usize, width: usize },
    Adjacency,
    Unknown,
}

/// The number of rows up to and including the header, and its meaning.
///
/// Any word can name a vertex, so a row counts as a header only if no other row uses its words.
pub(super) fn find(rows: &[Row]) -> Option<(usize, Columns)> {
    let recurs = |field: &str, own: &Row| {
        let others = rows.iter().filter(|row| row.line != own.line);
        !field.is_empty() && others.flat_map(|row| &row.fields).any(|other| other == field)
    };
    let in_numbers = |row: &Row| row.fields.iter().all(|field| is_number(field));
    let is_data = |row: &Row| {
        let names_vertex = row.fields.iter().take(2).any(|field| !is_number(field) && recurs(field, row));
        row.fields.len() > 1 && (in_numbers(row) || names_vertex)
    };
    for (index, row) in rows.iter().enumerate().take(MOST_TITLE_ROWS + 1) {
        let Some(columns) = columns(row) else { continue };
        let is_header = !row.fields.iter().any(|field| recurs(field, row));
        if is_header && !rows[..index].iter().any(is_data) && (index == 0 || index + 1 < rows.len()) {
            return Some((index + 1, columns));
        }
    }
    // Words above nothing but numbers are a header in any language.
    let in_words = |row: &&Row| {
        !row.fields.iter().take(2).any(|field| is_number(field)) || row.fields.len() > 3 && !in_numbers(row)
    };
    let above = rows.iter().take(MOST_TITLE_ROWS).take_while(in_words).count();
    let (titles, data) = rows.split_at(above);
    let unrelated = || titles.iter().flat_map(|row| &row.fields).all_unique();
    (above > 0 && data.len() > above && data.iter().all(in_numbers) && unrelated())
        .then_some((above, Columns::Unknown))
}

fn columns(row: &Row) -> Option<Columns> {
    let column = |words: &[&str]| {
        row.fields.iter().position(|field| {
            let first_word = field.split([' ', '_', '-']).next().unwrap_or_default();
            words.iter().any(|word| word.eq_ignore_ascii_case(first_word))
        })
    };
    match (column(TAILS), column(HEADS)) {
        (Some(tail), Some(head)) => Some(Columns::Arcs { tail, head, width: row.fields.len() }),
        _ => (column(NEIGHBOURS) == Some(1)).then_some(Columns::Adjacency),
    }
}

/// Whether the first row stands apart as a title does, with words that no other row uses.
pub(super) fn may_be_title(rows: &[Row]) -> bool {
    let [first, second, ..] = rows else { return false };
    let is_set_apart =
        second.line > first.line + 1 || first.fields.len() == 1 && first.fields[0].contains(' ');
    let is_used = |word| rows[1..].iter().any(|row| row.fields.contains(word));
    is_set_apart && !is_number(&first.fields[0]) && !first.fields.iter().take(2).any(is_used)
}
