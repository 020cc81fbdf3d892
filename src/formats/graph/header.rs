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
/// Any word can name a vertex, so a row counts as a header only if no row below uses its words.
pub(super) fn find(rows: &[Row]) -> Option<(usize, Columns)> {
    let recurs = |field: &str, from: usize| {
        rows[from..].iter().flat_map(|row| &row.fields).any(|other| other == field)
    };
    for (index, row) in rows.iter().enumerate().take(MOST_TITLE_ROWS + 1) {
        let Some(columns) = columns(row) else { continue };
        let is_data = |row: &Row| {
            row.fields.len() > 1 && row.fields.iter().all(|field| is_number(field) || recurs(field, index))
        };
        let is_header = !row.fields.iter().any(|field| !field.is_empty() && recurs(field, index + 1));
        if is_header && !rows[..index].iter().any(is_data) && (index == 0 || index + 1 < rows.len()) {
            return Some((index + 1, columns));
        }
    }
    // Words above nothing but numbers are a header in any language.
    let in_numbers = |row: &Row| row.fields.iter().all(|field| is_number(field));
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
