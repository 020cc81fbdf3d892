//! One row of a table, and what its cells say.

use crate::{Error, Result};

/// What spreadsheets and statistics packages write for an empty cell.
const NO_VALUE: [&str; 10] = ["-", "–", "—", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"];

/// Only the filled cells are kept, so that a ragged or sparse sheet costs no more than its content.
#[derive(Clone, Default)]
pub(crate) struct Row {
    pub line: usize,
    pub notation: Notation,
    text: String,
    /// The column of each filled cell, and where it ends in `text`.
    ends: Vec<(u32, u32)>,
    len: usize,
}

/// How a row was written.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Notation {
    #[default]
    Plain,
    /// With its first cell in quotes, as R does.
    Quoted,
    /// `u -> v`
    Arrow,
    /// `u: v1 v2`
    Colon,
}

/// Whether a cell is empty, or has a mark such as R's `NA` that says so.
pub(crate) fn is_blank(cell: &str) -> bool {
    cell.is_empty() || NO_VALUE.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}

/// Whether a cell holds what a failed formula leaves, such as `#REF!`.
pub(in crate::formats) fn is_formula_error(cell: &str) -> bool {
    matches!(
        cell,
        "#N/A" | "#REF!" | "#VALUE!" | "#NAME?" | "#DIV/0!" | "#NUM!" | "#NULL!" | "#SPILL!" | "#ERROR!"
    )
}

impl Row {
    pub fn new(line: usize, notation: Notation, cells: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let mut row = Self { line, notation, ..Self::default() };
        for cell in cells {
            if !cell.as_ref().is_empty() {
                row.text.push_str(cell.as_ref());
                row.ends.push((row.len as u32, row.text.len() as u32));
            }
            row.len += 1;
        }
        row
    }

    pub fn is_comment(&self) -> bool {
        self.cell(0).starts_with('#') && !is_formula_error(self.cell(0))
    }

    /// Moves the cells to the right, or over empty columns to the left.
    pub fn shift(&mut self, by: i32) {
        self.len = self.len.saturating_add_signed(by as isize);
        for (column, _) in &mut self.ends {
            *column = column.saturating_add_signed(by);
        }
    }

    /// The text of a cell; empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        let found = self.ends.binary_search_by_key(&column, |&(column, _)| column as usize);
        found.map_or("", |index| self.nth_filled(index).1)
    }

    /// The text of a cell, unless it [`is_blank`].
    pub fn value(&self, column: usize) -> Option<&str> {
        Some(self.cell(column)).filter(|cell| !is_blank(cell))
    }

    /// The cells that are not empty, and their columns.
    pub fn filled(&self) -> impl ExactSizeIterator<Item = (usize, &str)> + Clone {
        (0..self.ends.len()).map(|index| self.nth_filled(index))
    }

    /// The cells that are not empty.
    pub fn texts(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.filled().map(|(_, cell)| cell)
    }

    fn nth_filled(&self, index: usize) -> (usize, &str) {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before].1);
        let (column, end) = self.ends[index];
        (column as usize, &self.text[start as usize..end as usize])
    }

    /// The number of cells, empty ones included.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The number of empty cells on the left.
    pub fn indent(&self) -> usize {
        self.ends.first().map_or(0, |&(column, _)| column as usize)
    }

    /// The number of cells up to the last that is not empty.
    pub fn width(&self) -> usize {
        self.ends.last().map_or(0, |&(column, _)| column as usize + 1)
    }

    /// Fails if the row has text to the right of the header.
    pub fn check_width(&self, header: usize) -> Result<()> {
        if self.width() <= header {
            return Ok(());
        }
        Err(Error::input(
            format!("the row has {} cells, but the header has {header}", self.width()),
            "put double quotes around a name or a number that holds the delimiter",
        ))
    }
}
