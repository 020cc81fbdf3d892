//! Square matrices of comparisons or of adjacency: bare, with labels, or below their size as in LOLIB.

use std::borrow::Cow;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Row;
use super::header::{self, MOST_TITLE_ROWS};
use crate::formats::graph::collector::Collector;
use crate::formats::numbers::{is_number, number};
use crate::formats::source::at_line;
use crate::formats::table::is_blank;
use crate::text::composed;
use crate::{Error, Result};

/// Up to this size, the rows of a matrix are as wide as arcs with weights.
const ARC_WIDTH: usize = 3;

pub(super) struct Matrix<'a> {
    size: usize,
    /// Row by row, each with its line.
    entries: Vec<(&'a str, usize)>,
    labels: Option<Vec<&'a str>>,
    /// The same words label its rows and its columns.
    is_labelled_alike: bool,
    /// The rows above it.
    pub titles: usize,
}

/// The value of an entry. People cross out the diagonal.
fn value(entry: &str) -> Option<f64> {
    match entry {
        "TRUE" | "True" | "true" => Some(1.0),
        "FALSE" | "False" | "false" | "." => Some(0.0),
        _ => number(entry).or_else(|| is_blank(entry).then_some(0.0)),
    }
}

fn texts<'a>(fields: &'a [Cow<str>]) -> impl Iterator<Item = &'a str> + Clone {
    fields.iter().map(AsRef::as_ref)
}

impl<'a> Matrix<'a> {
    /// The matrix that the rows show. If it `is_expected`, its shape is evidence enough.
    pub fn find(rows: &'a [Row], is_expected: bool) -> Option<Self> {
        for titles in 0..rows.len().min(MOST_TITLE_ROWS + 1) {
            let (first, below) = (&rows[titles], &rows[titles + 1..]);
            if first.has_arrow || first.lists_heads || header::ends(first).is_some() && !is_expected {
                return None;
            }
            let shapes = [
                Self::below_size(first, below),
                Self::below_labels(first, below),
                Self::bare(&rows[titles..]),
            ];
            if let Some(matrix) =
                shapes.into_iter().flatten().find(|matrix| is_expected || matrix.is_evident())
            {
                return Some(Self { titles, ..matrix });
            }
            // A row that could be data is no title.
            if is_number(&first.fields[0])
                || first.fields.len() > 1
                    && below.first().is_some_and(|row| row.fields.len() == first.fields.len())
            {
                return None;
            }
        }
        None
    }

    /// The size on a line of its own, and then the entries, with line breaks anywhere.
    fn below_size(first: &Row, below: &'a [Row]) -> Option<Self> {
        let size: usize = first.fields.iter().exactly_one().ok()?.parse().ok()?;
        let entries = below.iter().flat_map(|row| texts(&row.fields).map(|entry| (entry, row.line)));
        let is_list = below.iter().all(|row| row.fields.len() == 2) && size != 2;
        (!is_list && size.checked_mul(size) == Some(entries.clone().count())).then(|| Self {
            size,
            entries: entries.collect(),
            labels: None,
            is_labelled_alike: false,
            titles: 0,
        })
    }

    /// Rows of entries, each perhaps after its label.
    fn bare(rows: &'a [Row]) -> Option<Self> {
        let has_labels = rows.iter().all(|row| !row.fields[0].is_empty() && value(&row.fields[0]).is_none());
        Self::of_rows(rows, has_labels)
    }

    fn of_rows(rows: &'a [Row], has_labels: bool) -> Option<Self> {
        let (size, margin) = (rows.len(), usize::from(has_labels));
        let fits = |row: &Row| row.fields.len() <= margin + size && margin + size <= row.room;
        if size == 0 || size > MOST_ROWS || !rows.iter().all(fits) {
            return None;
        }
        let mut entries = Vec::with_capacity(size * size);
        for row in rows {
            entries
                .extend(texts(&row.fields[margin..]).pad_using(size, |_| "").map(|entry| (entry, row.line)));
        }
        let labels = has_labels.then(|| rows.iter().map(|row| row.fields[0].as_ref()).collect());
        Some(Self { size, entries, labels, is_labelled_alike: false, titles: 0 })
    }

    /// A row of labels, and below it rows that may have labels too, in any order.
    fn below_labels(first: &'a Row, below: &'a [Row]) -> Option<Self> {
        let size = below.len();
        let corner = first.fields.len().checked_sub(size).filter(|&corner| corner < 2)?;
        let labels = texts(&first.fields[corner..]).collect_vec();
        let in_words = !labels.iter().any(|label| value(label).is_some());
        let counts_from =
            |start: usize| labels.iter().zip(start..).all(|(label, id)| label.parse() == Ok(id));
        if corner == 1 && is_number(&first.fields[0])
            || !(in_words || corner == 1 || size > 2 && (counts_from(0) || counts_from(1)))
        {
            return None;
        }
        if corner == 0 && below.iter().all(|row| row.fields.len() <= size) {
            let is_wide_enough =
                size > 2 && (in_words || size > ARC_WIDTH) && header::weight_column(first) != Some(2);
            return Self::of_rows(below, false)
                .filter(|_| is_wide_enough)
                .map(|matrix| Self { labels: Some(labels), ..matrix });
        }
        let matrix = Self::of_rows(below, true)?;
        let columns: FxHashMap<_, _> = labels.iter().map(|label| composed(label)).zip(0..).collect();
        let order: Option<Vec<usize>> =
            below.iter().map(|row| columns.get(&composed(&row.fields[0])).copied()).collect();
        let Some(order) = order.filter(|order| order.iter().all_unique()) else { return Some(matrix) };
        let entries =
            matrix.entries.chunks(size).flat_map(|row| order.iter().map(|&column| row[column])).collect();
        Some(Self { entries, is_labelled_alike: in_words, ..matrix })
    }

    fn diagonal(&self) -> impl Iterator<Item = f64> {
        self.entries.iter().step_by(self.size + 1).map(|(entry, _)| value(entry).unwrap_or(0.0))
    }

    fn is_binary(&self) -> bool {
        self.entries.iter().all(|(entry, _)| value(entry).is_none_or(|value| value == 0.0 || value == 1.0))
    }

    /// Whether it is more than a list that happens to be as long as it is wide.
    fn is_evident(&self) -> bool {
        let off_diagonal = self.entries.iter().enumerate().filter(|(place, _)| place % (self.size + 1) != 0);
        let words = off_diagonal.filter(|(_, (entry, _))| value(entry).is_none()).count();
        if self.is_labelled_alike {
            // A stray word is then an error with its line.
            return 2 * words < self.size * (self.size - 1);
        }
        let is_plain = self.diagonal().all(|value| value == 0.0);
        let is_wide = self.size > ARC_WIDTH && (self.diagonal().all_equal() || self.is_binary());
        words == 0 && self.size > 2 && (is_plain || is_wide)
    }

    pub fn read(&self, graph: &mut Collector) -> Result<String> {
        graph.numbered_vertices(self.size as u128)?;
        if let Some(labels) = &self.labels {
            graph.relabel(labels);
        }
        // A full diagonal says that each is as good as itself. In an adjacency matrix, some ones are loops.
        let is_binary = self.is_binary();
        let has_loops = is_binary && self.diagonal().any(|value| value == 0.0);
        for (place, &(entry, line)) in self.entries.iter().enumerate() {
            let (row, column) = (place / self.size, place % self.size);
            let weight =
                (!is_binary || graph.wants_weights()).then_some(if is_number(entry) { entry } else { "1" });
            let added = match value(entry) {
                Some(0.0) => Ok(()),
                found if row == column && (found.is_none() || !has_loops) => Ok(()),
                Some(0.0..) => graph.arc_between(row, column, weight),
                Some(_) => Err(Error::input(
                    format!("the entry {entry:.40} is negative"),
                    "add the same amount to it and to its mirror entry, which keeps the best order",
                )),
                None => Err(Error::input(
                    format!("the entry \"{entry:.40}\" is not a number"),
                    "write 0 for no arc",
                )),
            };
            added.map_err(at_line(line))?;
        }
        if !has_loops && self.diagonal().any(|value| value != 0.0) {
            graph.warn("the diagonal is ignored, since no order changes it");
        }
        let mirror = |place: usize| place % self.size * self.size + place / self.size;
        if (0..self.entries.len())
            .all(|place| value(self.entries[place].0) == value(self.entries[mirror(place)].0))
        {
            graph.warn("the matrix is symmetric, so every order is as good as any other");
        }
        Ok("a square matrix, in which a higher entry puts its row before its column".to_owned())
    }
}

/// A sheet leaves out its empty cells, so a small file can claim a matrix of any size.
const MOST_ROWS: usize = 5000;
