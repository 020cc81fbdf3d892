//! The ways to lay out a square matrix: bare, with labels, or below its size as in LOLIB.

use std::borrow::Cow;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{ARC_WIDTH, Frame, Matrix, value};
use crate::formats::graph::lists::{Row, header};
use crate::formats::numbers::is_number;
use crate::text::composed;

/// A sheet leaves out its empty cells, so a small file can claim a matrix of any size.
const MOST_ROWS: usize = 5000;

fn texts<'a>(fields: &'a [Cow<str>]) -> impl Iterator<Item = &'a str> + Clone {
    fields.iter().map(AsRef::as_ref)
}

/// `N` or `N N` on a line of its own, and then the entries, with line breaks anywhere.
pub(super) fn below_size<'a>(first: &Row, below: &'a [Row]) -> Option<Matrix<'a>> {
    let size: usize = first.fields.iter().dedup().exactly_one().ok()?.parse().ok()?;
    let entries = below.iter().flat_map(|row| texts(&row.fields).map(|entry| (entry, row.line)));
    let all_have = |width| below.iter().all(|row| row.fields.len() == width);
    let is_list = (2..=ARC_WIDTH).any(|width| width != size && all_have(width));
    let is_size = first.fields.len() == 1 || first.fields.len() == 2 && size > ARC_WIDTH && all_have(size);
    let is_square = is_size && !is_list && size.checked_mul(size) == Some(entries.clone().count());
    is_square.then(|| Matrix { size, entries: entries.collect(), labels: None, frame: Frame::Size })
}

/// Rows of entries, each perhaps after its label.
pub(super) fn bare<'a>(rows: &'a [Row]) -> Option<Matrix<'a>> {
    of_rows(rows, rows.iter().all(|row| value(&row.fields[0]).is_none()))
}

fn of_rows<'a>(rows: &'a [Row], has_labels: bool) -> Option<Matrix<'a>> {
    let (size, margin) = (rows.len(), usize::from(has_labels));
    let fits = |row: &Row| (row.fields.len()..=row.room).contains(&(margin + size));
    if size == 0 || size > MOST_ROWS || !rows.iter().all(fits) {
        return None;
    }
    let mut entries = Vec::with_capacity(size * size);
    for row in rows {
        let padded = texts(&row.fields[margin..]).pad_using(size, |_| "");
        entries.extend(padded.map(|entry| (entry, row.line)));
    }
    let labels = has_labels.then(|| rows.iter().map(|row| row.fields[0].as_ref()).collect());
    Some(Matrix { size, entries, labels, frame: Frame::None })
}

/// A row of labels, and below it rows that may have labels too, in any order.
pub(super) fn below_labels<'a>(first: &'a Row, below: &'a [Row]) -> Option<Matrix<'a>> {
    let size = below.len();
    let has_corner = first.fields.len() == size + 1 && !is_number(&first.fields[0]);
    if first.fields.len() != size + usize::from(has_corner) {
        return None;
    }
    let labels = texts(&first.fields[usize::from(has_corner)..]).collect_vec();
    let in_words = labels.iter().all(|label| value(label).is_none());
    let counts_from = |start: usize| labels.iter().zip(start..).all(|(label, id)| label.parse() == Ok(id));
    let is_counted = size > 2 && (counts_from(0) || counts_from(1));
    if !(in_words || has_corner || is_counted) {
        return None;
    }
    if !has_corner && below.iter().all(|row| row.fields.len() <= size) {
        let may_be_arcs = size <= ARC_WIDTH && (!in_words || header::weight_column(first).is_some());
        return of_rows(below, false)
            .filter(|_| !may_be_arcs)
            .map(|matrix| Matrix { labels: Some(labels), ..matrix });
    }

    let matrix = of_rows(below, true)?;
    let columns: FxHashMap<_, _> = labels.iter().map(|label| composed(label)).zip(0..).collect();
    let order: Option<Vec<usize>> =
        below.iter().map(|row| columns.get(&composed(&row.fields[0])).copied()).collect();
    // R heads nameless columns V1, V2 and so on, and then only their places count.
    let Some(order) = order.filter(|order| order.iter().all_unique()) else { return Some(matrix) };
    let entries =
        matrix.entries.chunks(size).flat_map(|row| order.iter().map(|&column| row[column])).collect();
    let frame = if in_words { Frame::Names } else { Frame::None };
    Some(Matrix { entries, frame, ..matrix })
}
