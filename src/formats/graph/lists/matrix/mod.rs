//! Square matrices of comparisons or of adjacency.

mod shapes;

use itertools::Itertools;

use super::Row;
use super::header::{self, MOST_TITLE_ROWS};
use crate::formats::graph::collector::Collector;
use crate::formats::numbers::{is_number, number};
use crate::formats::source::at_line;
use crate::formats::table::is_blank;
use crate::{Error, Result};

/// Up to this size, the rows of a matrix are as wide as arcs with weights.
const ARC_WIDTH: usize = 3;

pub(super) struct Matrix<'a> {
    size: usize,
    /// Row by row, each with its line.
    entries: Vec<(&'a str, usize)>,
    labels: Option<Vec<&'a str>>,
    frame: Frame,
}

/// What stands around the entries, and is a sign of a matrix by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Frame {
    None,
    Size,
    /// The same words label the rows and the columns.
    Names,
}

/// The value of an entry. People cross out the diagonal.
fn value(entry: &str) -> Option<f64> {
    match entry {
        "TRUE" | "True" | "true" => Some(1.0),
        "FALSE" | "False" | "false" | "." => Some(0.0),
        _ => number(entry).or_else(|| is_blank(entry).then_some(0.0)),
    }
}

impl<'a> Matrix<'a> {
    /// The matrix that the rows show, and the number of titles above it. If it `is_expected`, its shape
    /// is evidence enough.
    pub fn find(rows: &'a [Row], is_expected: bool) -> Option<(Self, usize)> {
        for titles in 0..rows.len().min(MOST_TITLE_ROWS + 1) {
            let (first, below) = (&rows[titles], &rows[titles + 1..]);
            if first.has_arrow || first.lists_heads || header::ends(first).is_some() && !is_expected {
                return None;
            }
            let shapes = [
                shapes::below_size(first, below),
                shapes::below_labels(first, below),
                shapes::bare(&rows[titles..]),
            ];
            let mut matrices = shapes.into_iter().flatten();
            if let Some(matrix) = matrices.find(|matrix| is_expected || matrix.is_evident()) {
                return Some((matrix, titles));
            }
            // A row that could be data is no title.
            let is_as_wide = below.first().is_some_and(|row| row.fields.len() == first.fields.len());
            if is_number(&first.fields[0]) || first.fields.len() > 1 && is_as_wide {
                return None;
            }
        }
        None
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
        let is_plain = self.diagonal().all(|value| value == 0.0);
        let is_wide = self.size > ARC_WIDTH;
        match self.frame {
            _ if self.size < 2 => false,
            // A stray word is then an error with its line.
            Frame::Names => {
                words
                    < self
                        .entries
                        .iter()
                        .filter(|(entry, _)| !entry.is_empty() && value(entry).is_some())
                        .count()
            }
            _ if words > 0 => false,
            Frame::Size => {
                is_plain
                    || is_wide
                    || self.leading().any(|value| value > self.size as f64 || value.fract() != 0.0)
            }
            Frame::None if is_wide => self.diagonal().all_equal() || self.is_binary(),
            Frame::None => {
                is_plain && self.size > 2
                    || self.diagonal().all_equal() && self.leading().any(|value| value.fract() != 0.0)
            }
        }
    }

    /// The first two entries of each row, which in a list of arcs would number vertices.
    fn leading(&self) -> impl Iterator<Item = f64> {
        self.entries.chunks(self.size).flat_map(|row| &row[..2]).filter_map(|(entry, _)| value(entry))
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
