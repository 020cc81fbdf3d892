//! The rows of a CSV file, whichever delimiter it was saved with.

use csv::{ReaderBuilder, StringRecord};

use super::cells::name_in;
use super::source::at_line;
use crate::{Error, Result};

/// How far down a header is looked for, and how many lines show the delimiter.
pub(super) const HEAD_ROWS: usize = 50;

/// Where two are equally common the later wins, since a comma may be a decimal mark.
const DELIMITERS: [u8; 4] = *b"|,;\t";

#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    text: &'a str,
    pub delimiter: u8,
}

pub(super) struct Row {
    pub line: usize,
    cells: StringRecord,
}

impl Row {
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

impl<'a> Table<'a> {
    pub fn new(text: &'a str) -> Self {
        // Quoted text, every second piece, says nothing about the delimiter.
        let unquoted = text.split('"').step_by(2).flat_map(str::bytes);
        let (mut lines_with, mut in_line, mut lines) = ([0; 4], [false; 4], 0);
        for byte in unquoted {
            if let Some(index) = DELIMITERS.iter().position(|&delimiter| delimiter == byte) {
                lines_with[index] += usize::from(!std::mem::replace(&mut in_line[index], true));
            } else if byte == b'\n' {
                lines += usize::from(std::mem::take(&mut in_line).contains(&true));
            }
            if lines == HEAD_ROWS {
                break;
            }
        }
        let commonest = DELIMITERS.into_iter().zip(lines_with).max_by_key(|&(_, lines)| lines);
        Self { text, delimiter: commonest.map_or(b',', |(delimiter, _)| delimiter) }
    }

    /// Every row that is not empty.
    pub fn rows(self) -> impl Iterator<Item = Result<Row>> {
        let bytes = self.text.as_bytes();
        let mut reader = ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(self.delimiter)
            .from_reader(bytes);
        let rows = std::iter::from_fn(move || {
            let start = reader.position().clone();
            let mut cells = StringRecord::new();
            let more = reader.read_record(&mut cells);
            let written = &bytes[start.byte() as usize..reader.position().byte() as usize];
            let line = start.line() as usize + written.iter().take_while(|&&byte| byte == b'\n').count();
            let row = match more {
                Ok(false) => return None,
                Ok(true) if !runs_on(&cells, written) => Ok(Row { line, cells }),
                _ => {
                    Err(Error::input("a quote is not closed", "close it; write a quote inside a name twice"))
                }
            };
            Some(row.map_err(at_line(line)))
        });
        let is_content = |row: &Row| row.width() > 0 && !row.cell(0).starts_with("sep=");
        rows.filter(move |row| row.as_ref().map_or(true, is_content))
    }
}

/// Whether a quote that was left open has swallowed the lines below it.
fn runs_on(cells: &StringRecord, written: &[u8]) -> bool {
    cells.as_slice().contains('\n') && written.iter().filter(|&&byte| byte == b'"').count() % 2 == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_counted_past_empty_rows_and_long_cells() {
        let rows = Table::new("\n\na;b\n;\n\n\"c\nd\";0,5\ne;f").rows().map(Result::unwrap);
        let seen: Vec<_> = rows.map(|row| format!("{} {}", row.line, row.cell(1))).collect();
        assert_eq!(seen, ["3 b", "6 0,5", "8 f"]);
    }
}
