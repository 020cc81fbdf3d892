//! The header row of a list, and any title above it.

use itertools::Itertools;

use super::Row;
use super::evidence::has_path;
use crate::formats::numbers::is_number;
use crate::text::folded;

/// How far down a header is looked for.
pub(super) const MOST_TITLE_ROWS: usize = 5;

/// Words for the two ends of an arc. Where a table has several, the earlier counts.
const TAILS: &[&str] = &[
    "source",
    "winner",
    "from",
    "src",
    "tail",
    "origin",
    "caller",
    "better",
    "predecessor",
    "parent",
    "start",
];
const HEADS: &[&str] = &[
    "target",
    "loser",
    "to",
    "dst",
    "dest",
    "destination",
    "head",
    "callee",
    "worse",
    "successor",
    "child",
    "end",
];

/// What may follow such a word in a heading, the likeliest first.
const NAMING: &[&str] = &["", "id", "name", "node", "nodeid", "vertex"];

/// After such a word, these show a column that holds no vertex.
const MEASURES: &[&str] =
    &["date", "time", "year", "score", "points", "pts", "goals", "rank", "seed", "age", "type"];

const WEIGHTS: &[&str] = &[
    "weight",
    "weights",
    "cost",
    "w",
    "wt",
    "count",
    "value",
    "votes",
    "wins",
    "margin",
    "freq",
    "frequency",
    "n",
];
const NEIGHBOURS: &[&str] = &["neighbours", "neighbors", "successors"];

/// The columns of the tails and of the heads, if the row names both.
pub(super) fn ends(row: &Row) -> Option<(usize, usize)> {
    let column = |words: &[&str]| {
        let fits =
            row.fields.iter().enumerate().filter_map(|(column, field)| Some((fit(field, words)?, column)));
        fits.min().map(|(_, column)| column)
    };
    column(TAILS).zip(column(HEADS))
}

/// How well a heading fits one of the words; lower is better.
fn fit(heading: &str, words: &[&str]) -> Option<(usize, usize)> {
    let heading = folded(heading);
    let fits = words.iter().enumerate().filter_map(|(rank, word)| {
        let rest = heading.trim_start_matches(':').strip_prefix(word)?;
        let bare = rest.replace([' ', '_', '-', '.'], "");
        let is_qualified = bare != rest && !MEASURES.contains(&bare.as_str());
        let closeness = NAMING.iter().position(|&naming| naming == bare);
        Some((closeness.or(is_qualified.then_some(NAMING.len()))?, rank))
    });
    fits.min()
}

/// The column whose heading is the likeliest word for a weight.
pub(super) fn weight_column(row: &Row) -> Option<usize> {
    let first_word = |field: &str| folded(field).split([' ', '(', ':']).next().unwrap_or_default().to_owned();
    WEIGHTS.iter().find_map(|&word| row.fields.iter().position(|field| first_word(field) == word))
}

pub(super) fn lists_neighbours(row: &Row) -> bool {
    row.fields.get(1).is_some_and(|field| NEIGHBOURS.contains(&folded(field).as_str()))
}

/// The number of rows up to and including the header.
///
/// Any word can name a vertex, so a row counts as a header only if no other row uses its words.
pub(super) fn find(rows: &[Row], is_table: bool) -> Option<usize> {
    let head = || rows.iter().enumerate().take(MOST_TITLE_ROWS + 1);
    for (index, row) in head().take_while(|(_, row)| !row.has_arrow) {
        let is_known = match ends(row) {
            Some((tail, head)) => ![tail, head].iter().any(|&end| recurs(&row.fields[end], index, rows)),
            None => lists_neighbours(row) && is_unique(index, rows),
        };
        if is_known && (index == 0 || index + 1 < rows.len()) {
            return Some(index + 1);
        } else if is_data(index, rows) {
            break;
        }
    }
    let before_arrows = rows.iter().take(MOST_TITLE_ROWS + 1).position(|row| row.has_arrow);
    if let Some(above) = before_arrows {
        let is_title = |index: usize| rows[index].fields.len() > 1 && is_unique(index, rows);
        return (above > 0 && (0..above).all(is_title)).then_some(above);
    }
    above_numbers(rows).or_else(|| {
        let first_wide = head().find(|(_, row)| row.fields.len() > 1)?.0;
        stands_apart(&rows[first_wide..], is_table).then_some(first_wide + 1)
    })
}

fn recurs(field: &str, own: usize, rows: &[Row]) -> bool {
    let mut others = rows[..own].iter().chain(&rows[own + 1..]);
    !field.is_empty() && others.any(|row| row.fields.iter().any(|other| other == field))
}

/// Whether no other row uses this row's words.
fn is_unique(index: usize, rows: &[Row]) -> bool {
    // A few words settle it, and each costs a pass over the file.
    !rows[index].fields.iter().take(8).any(|field| recurs(field, index, rows))
}

fn in_numbers(row: &Row) -> bool {
    row.fields.iter().all(|field| is_number(field))
}

fn is_data(index: usize, rows: &[Row]) -> bool {
    let row = &rows[index];
    let names_vertex =
        || row.fields.iter().take(2).any(|field| !is_number(field) && recurs(field, index, rows));
    row.fields.len() > 1 && (in_numbers(row) || names_vertex())
}

/// Words above nothing but numbers are a header in any language.
fn above_numbers(rows: &[Row]) -> Option<usize> {
    let in_words = |row: &&Row| {
        !row.fields.iter().take(2).any(|field| is_number(field)) || row.fields.len() > 3 && !in_numbers(row)
    };
    let above = rows.iter().take(MOST_TITLE_ROWS).take_while(in_words).count();
    let (titles, data) = rows.split_at(above);
    let unrelated = || titles.iter().flat_map(|row| &row.fields).all_unique();
    (above > 0 && data.len() > above && data.iter().all(in_numbers) && unrelated()).then_some(above)
}

/// Whether the first row is a header in unknown words.
fn stands_apart(rows: &[Row], is_table: bool) -> bool {
    let [first, below @ ..] = rows else { return false };
    if below.is_empty() || first.has_arrow || first.lists_heads {
        return false;
    }
    // Both pandas and R leave the heading of their row names empty.
    if first.fields[0].is_empty() {
        return below.iter().all(|row| !row.fields[0].is_empty());
    } else if numbers_its_columns(first) {
        return is_table && !below.iter().any(|row| is_number(&row.fields[0]));
    } else if first.fields.iter().any(|field| is_number(field))
        || !first.fields.iter().all_unique()
        || !is_unique(0, rows)
    {
        return false;
    }
    let width = first.fields.len();
    let holds_numbers = |column| below.iter().all(|row| row.field(column).is_some_and(is_number));
    let is_r_default = first.field(0) == Some("V1")
        && first.field(1) == Some("V2")
        && !below[0].fields.iter().any(|field| field.starts_with('V'));
    let has_further_columns = width > 2 && below.iter().all(|row| row.fields.len() == width);
    is_r_default
        || (2..width).any(holds_numbers)
        || is_table && (has_further_columns || has_path(below, 0, 1))
}

/// Whether the row is `0,1` or `0,1,2`, as pandas heads columns that have no names.
pub(super) fn numbers_its_columns(row: &Row) -> bool {
    row.fields.len() > 1 && row.fields.iter().enumerate().all(|(column, field)| field.parse() == Ok(column))
}

/// Whether the first row, which is read as vertices, shares none with the others, as a title or a header would.
pub(super) fn may_be_title(rows: &[Row]) -> bool {
    let [first, second, ..] = rows else { return false };
    let is_set_apart = || {
        second.line > first.line + 1
            || first.fields[0].contains(' ')
            || first.fields.len() > 1 && has_path(&rows[1..], 0, 1)
    };
    !first.has_arrow && !is_number(&first.fields[0]) && is_unique(0, rows) && is_set_apart()
}
