//! The rows that head a table, joined into one label for each column.

use itertools::Itertools;

use super::Sheet;
use crate::formats::headings::{Heading, asks_for_order, is_cost, question_and_item, spelled_place};
use crate::formats::numbers::is_number;
use crate::formats::table::{HEAD_ROWS, Notation, Row};
use crate::market::Side;

/// What stands above one column.
#[derive(Clone)]
pub(in crate::formats) struct Label {
    pub text: String,
    /// What several columns ask in common, or nothing.
    pub question: String,
    /// What this column asks it about; with no question, the whole text.
    pub item: String,
    pub heading: Heading,
}

impl Label {
    pub fn is_naming(&self) -> bool {
        self.heading.naming_rank(Side::Applicant).is_some()
    }

    /// Whether it is an item of a grid, which may be a candidate.
    pub fn is_item(&self) -> bool {
        !self.question.is_empty() && self.heading.is_vague()
    }

    pub fn asks_for_order(&self) -> bool {
        self.is_item() && asks_for_order(&self.question)
    }
}

/// The labels under the header that ends in `rows[at]`. With `is_continued`, the row above is a part of it.
pub(super) fn labels(rows: &[Row], at: usize, is_continued: bool, sheet: Sheet) -> Vec<Label> {
    let (mut header, empty) = (rows[at].clone(), Row::default());
    if !is_continued && lacks_row_names(&header, &rows[at + 1..], sheet) {
        header.shift(1);
    }
    let upper = rows[..at].last().filter(|upper| is_continued || spans(upper, &header)).unwrap_or(&empty);
    // A last column may be full and have an empty heading.
    let is_full = sheet == Sheet::Graph
        && rows.len() > at + 1
        && rows[at + 1..].iter().all(|row| row.width() == header.len());
    let (width, mut span) = (if is_full { header.len() } else { header.width() }, "");
    let parts = (0..width.max(upper.width())).map(|column| {
        let (above, below) = (upper.cell(column), header.cell(column));
        span = if above.is_empty() { span } else { above };
        let text = if below.is_empty() { above } else { below };
        let joined = (!span.is_empty() && !below.is_empty()).then_some((span, below));
        (
            text,
            joined.or_else(|| question_and_item(text)).map(|(question, item)| (question.trim(), item.trim())),
        )
    });
    let parts = parts.collect_vec();
    let items = parts.iter().filter_map(|(_, parts)| *parts).counts_by(|(question, _)| question);
    let label = |(text, parts): (&str, Option<(&str, &str)>)| {
        let (question, item) = parts.filter(|(question, _)| items[question] > 1).unwrap_or(("", text));
        let heading = match (Heading::of(item), parts) {
            (heading, _) if !question.is_empty() => of_item(item, heading, item == text),
            // "Your name" stands above "Open-Ended Response".
            (Heading::Other, Some((upper, _))) if is_continued => Heading::of(upper),
            (heading, _) => heading,
        };
        Label { text: text.to_owned(), question: question.to_owned(), item: item.to_owned(), heading }
    };
    parts.iter().copied().map(label).collect()
}

/// The item of a question may be a place, as in `Projects [1st]`, or an agent who is called "School".
fn of_item(item: &str, heading: Heading, is_joined: bool) -> Heading {
    match (heading, spelled_place(item)) {
        (Heading::Numbered(_), Some(place)) => Heading::Choice(place),
        (Heading::Numbered(_) | Heading::Choice(_) | Heading::Tier(_), _) => heading,
        // "Student - Name" and "Student - E-mail" are no grid.
        (Heading::Name(None) | Heading::Email | Heading::FirstName | Heading::LastName, _) => heading,
        _ if is_joined => heading,
        _ => Heading::Other,
    }
}

/// Whether a row has headings that each cover several of the header's, and is no title.
fn spans(upper: &Row, header: &Row) -> bool {
    let is_merged = upper.texts().tuple_windows().any(|(left, right)| left == right);
    header.texts().filter_map(question_and_item).map(|(question, _)| question).all_unique()
        && upper.width() <= header.width()
        && (upper.indent() > header.indent() || is_merged && !upper.texts().all_equal())
}

/// Whether the row below `rows[at]` gives the items of its headings.
pub(super) fn is_continued(rows: &[Row], at: usize) -> bool {
    let [upper, lower, below @ ..] = &rows[at..] else { return false };
    let corner = lower.cell(upper.indent());
    let is_item = |(column, _): (usize, &str)| {
        let is_spanned = upper.cell(column).is_empty() || upper.cell(column) == upper.cell(column - 1);
        is_spanned && !lower.cell(column - 1).is_empty()
    };
    (corner.is_empty() || corner == upper.cell(upper.indent()))
        && lower.filled().filter(|&(column, _)| column > upper.indent() + 1).any(is_item)
        && !below.is_empty()
        && !recurs(lower, below)
}

/// Whether one of a row's words stands in the first rows `below`, apart from copies of it.
pub(super) fn recurs(row: &Row, below: &[Row]) -> bool {
    let others =
        || below.iter().take(HEAD_ROWS).filter(|other| other.filled().ne(row.filled())).flat_map(Row::texts);
    row.texts().filter(|cell| !is_number(cell)).take(HEAD_ROWS).any(|cell| others().contains(&cell))
}

/// Whether a row has the ids that Qualtrics writes below its header.
pub(super) fn is_import_ids(row: &Row) -> bool {
    row.cell(0).starts_with("{\"ImportId\"")
}

/// The first row that is no title. A title is short, or is merged across the table.
pub(super) fn below_titles(rows: &[Row]) -> Option<usize> {
    let head = &rows[..rows.len().min(HEAD_ROWS)];
    let widest = head.iter().map(Row::width).max()?;
    (0..head.len()).find(|&at| {
        let (row, below) = (&head[at], &head[at + 1..]);
        let is_short = row.width() < widest && (row.texts().len() <= 2 || row.is_comment());
        let is_merged = row.texts().all_equal() && row.indent() == 0 && !is_number(row.cell(0)) && widest > 1;
        !is_merged
            && (!is_short
                || lacks_row_names(row, below, Sheet::Applicants)
                || row.texts().len() > 1 && recurs(row, below))
    })
}

/// Whether the rows start with 1, 2, 3 or 0, 1, 2.
pub(super) fn is_counted(rows: &[Row]) -> bool {
    let counts_from = |start: usize| rows.iter().zip(start..).all(|(row, id)| row.cell(0).parse() == Ok(id));
    !rows.is_empty() && (counts_from(0) || counts_from(1))
}

/// Whether each row starts with a name that has no heading, as R's `write.table` leaves it.
pub(super) fn lacks_row_names(header: &Row, rows: &[Row], sheet: Sheet) -> bool {
    let is_one_short = rows.iter().all(|row| row.len() == header.len() + 1)
        && rows.iter().any(|row| row.width() > header.len());
    if header.texts().len() < 2 || header.is_comment() || !is_one_short {
        return false;
    }
    let (last, names) = (header.cell(header.len() - 1), rows.iter().map(|row| row.cell(0)));
    let is_quoted = header.notation == Notation::Quoted;
    let is_numbered = names
        .clone()
        .map(|name| name.parse::<u64>().ok())
        .collect::<Option<Vec<_>>>()
        .is_some_and(|ids| ids.is_sorted());
    let holds_numbers = |column| rows.iter().filter_map(|row| row.value(column)).all(is_number);
    let is_corner = |cell| Heading::of(cell).naming_rank(Side::Applicant).is_some();
    let is_matrix =
        sheet.side().is_some() && !is_corner(header.cell(0)) && (1..=header.len()).all(holds_numbers);
    // The further cell may also be a weight, the decimals of a cost, or the rest of a list.
    let is_told = match (header.len() == 2 || is_cost(last)) && holds_numbers(header.len()) {
        true => is_quoted && is_numbered,
        false => is_quoted || is_numbered && (sheet == Sheet::Graph || !holds_numbers(1)),
    };
    (is_told || is_matrix)
        && Heading::of(last) != Heading::List
        && names.clone().all_unique()
        && !is_corner(rows[0].cell(0))
}
