//! One row of a table, and what its cells say.

use csv::StringRecord;

use crate::formats::cells::name_in;
use crate::formats::source::at_line;
use crate::text::folded;
use crate::{Error, Result};

/// What spreadsheets and statistics packages write for an empty cell.
const NO_VALUE: [&str; 10] = ["-", "–", "—", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"];

#[derive(Clone)]
pub(crate) struct Row {
    pub line: usize,
    pub(super) cells: StringRecord,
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
    /// The header of a table that has none.
    pub(in crate::formats) fn absent() -> Self {
        Self { line: 0, cells: StringRecord::new() }
    }

    pub(in crate::formats) fn is_absent(&self) -> bool {
        self.line == 0
    }

    pub fn is_comment(&self) -> bool {
        self.cell(0).starts_with('#') && !is_formula_error(self.cell(0))
    }

    /// Whether every row `below` has one cell more, as when R writes row names and no heading for them.
    pub(in crate::formats) fn is_one_short_of(&self, below: &[Row]) -> bool {
        below.iter().all(|row| row.len() == self.len() + 1)
            && below.iter().any(|row| row.width() > self.len())
    }

    /// The same cells, one column to the right.
    pub(in crate::formats) fn shifted(&self) -> Self {
        Self { line: self.line, cells: [""].into_iter().chain(&self.cells).collect() }
    }

    /// The text of a cell; empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        let cell = self.cells.get(column).unwrap_or_default();
        // A large matrix is mostly empty cells or short numbers, which need no cleaning.
        if cell.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
            return cell;
        }
        // The parser sees no quotes in `a, "b"`.
        let quoted = cell.strip_prefix(' ').and_then(|cell| cell.trim().strip_prefix('"')?.strip_suffix('"'));
        name_in(quoted.unwrap_or(cell))
    }

    /// The text of a cell that should hold a number, unless it [`is_blank`].
    pub fn value(&self, column: usize) -> Option<&str> {
        Some(self.cell(column)).filter(|cell| !is_blank(cell))
    }

    /// In a header, the one column whose folded name is wanted. Two such columns are an error.
    pub fn column(&self, is_wanted: impl Fn(&str) -> bool) -> Result<Option<usize>> {
        let mut found = self.filled().filter(|(_, name)| is_wanted(&folded(name)));
        match (found.next(), found.next()) {
            (Some((_, first)), Some((_, second))) => Err(at_line(self.line)(Error::input(
                format!("the columns \"{first:.40}\" and \"{second:.40}\" mean the same"),
                "keep one of the two",
            ))),
            (first, _) => Ok(first.map(|(column, _)| column)),
        }
    }

    /// The number of cells, empty ones included.
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// The cells that are not empty, and their columns.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = (usize, &str)> {
        (0..self.len()).map(|column| (column, self.cell(column))).filter(|(_, cell)| !cell.is_empty())
    }

    /// The number of cells up to the last that is not empty.
    pub fn width(&self) -> usize {
        self.filled().next_back().map_or(0, |(column, _)| column + 1)
    }

    /// Fails if the row has text to the right of the header.
    pub fn check_width(&self, header: usize) -> Result<()> {
        if self.len() <= header || self.width() <= header {
            return Ok(());
        }
        Err(Error::input(
            format!("the row has {} cells, but the header has {header}", self.width()),
            "put double quotes around a name or a number that holds the delimiter",
        ))
    }
}
