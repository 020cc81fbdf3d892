//! The rows of a CSV file, whichever delimiter it was saved with, or of a sheet of a workbook.

use csv::{ReaderBuilder, StringRecord};

use super::Input;
use super::cells::name_in;
use super::source::{at_line, decode, file_and_sheet, label};
use super::workbook::{self, Workbook};
use crate::text::folded;
use crate::{Error, Result};

/// How far down a header is looked for, and how many lines show the delimiter.
const HEAD_ROWS: usize = 50;

/// How much text shows the delimiter, where lines are long or have none.
const HEAD_BYTES: usize = 1 << 20;

/// Where two are equally common the later wins, since a comma may be a decimal mark.
const DELIMITERS: [u8; 4] = *b"|,;\t";

/// What spreadsheets and statistics packages write for an empty cell.
const NO_VALUE: [&str; 8] = ["-", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"];

/// The clean text of a file, and its rows if it is a table.
pub(crate) struct Table {
    text: String,
    pub delimiter: u8,
    /// The sheet, if this is from a workbook. Its rows end at their last filled cell.
    pub sheet: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Row {
    pub line: usize,
    cells: StringRecord,
}

/// Whether a cell is empty, or has a mark such as R's `NA` that says so.
pub(crate) fn is_blank(cell: &str) -> bool {
    cell.is_empty() || NO_VALUE.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}

/// Whether a cell holds what a failed formula leaves, such as `#REF!`.
pub(super) fn is_formula_error(cell: &str) -> bool {
    matches!(
        cell,
        "#N/A" | "#REF!" | "#VALUE!" | "#NAME?" | "#DIV/0!" | "#NUM!" | "#NULL!" | "#SPILL!" | "#ERROR!"
    )
}

impl Row {
    /// The header of a table that has none.
    pub(super) fn absent() -> Self {
        Self { line: 0, cells: StringRecord::new() }
    }

    pub(super) fn is_absent(&self) -> bool {
        self.line == 0
    }

    pub fn is_comment(&self) -> bool {
        self.cell(0).starts_with('#') && !is_formula_error(self.cell(0))
    }

    /// Whether every row `below` has one cell more, as when R writes row names and no heading for them.
    pub(super) fn is_one_short_of(&self, below: &[Row]) -> bool {
        below.iter().all(|row| row.len() == self.len() + 1)
            && below.iter().any(|row| row.width() > self.len())
    }

    /// The same cells, one column to the right.
    pub(super) fn shifted(&self) -> Self {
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

impl Table {
    /// Reads a text file in any encoding, or a sheet of a workbook. An error names the file.
    pub fn read(input: &Input) -> Result<Self> {
        Self::read_likeliest(input, |_| false)
    }

    /// As [`Self::read`]. Of several sheets, none of them named, it takes the only one that `is_wanted`.
    pub fn read_likeliest(input: &Input, is_wanted: impl Fn(&Self) -> bool) -> Result<Self> {
        let bytes = input.content()?;
        let (file, sheet) = file_and_sheet(input.name());
        let table = if workbook::is_workbook(&bytes) {
            Workbook::open(&bytes).and_then(|mut book| match sheet {
                Some(sheet) => book.table(book.sheet_named(sheet)?),
                None => book.only_table(&label(file), is_wanted),
            })
        } else if sheet.is_some() {
            Err(Error::input("this is no workbook, so it has no sheets", "name the file alone"))
        } else {
            decode(&bytes).map(Self::new)
        };
        table.map_err(|error| error.in_file(input.label()))
    }

    pub fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        Self { delimiter: commonest_delimiter(&text), text, sheet: None }
    }

    pub(super) fn of_sheet(name: String, csv: String) -> Self {
        Self { text: csv, delimiter: b',', sheet: Some(name) }
    }

    /// Whether the text opens as a JSON object does.
    pub fn is_json(&self) -> bool {
        self.text.trim_start().starts_with('{')
    }

    /// The whole text, with `\n` for every line end. A sheet of a workbook is given as CSV.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// The first rows, among which a header may stand below titles.
    pub fn head(&self) -> impl Iterator<Item = Row> {
        self.rows().take(HEAD_ROWS).flatten()
    }

    /// The rows below a header.
    pub fn rows_below(&self, header: &Row) -> impl Iterator<Item = Result<Row>> + use<'_> {
        let line = header.line;
        self.rows().skip_while(move |row| row.as_ref().is_ok_and(|row| row.line <= line))
    }

    /// Every row that is not empty.
    pub fn rows(&self) -> impl Iterator<Item = Result<Row>> {
        let bytes = self.text.as_bytes();
        let mut reader = ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(self.delimiter)
            .from_reader(bytes);
        let mut breaks_in_cells = 0;
        let rows = std::iter::from_fn(move || {
            let start = reader.position().clone();
            let mut cells = StringRecord::new();
            let more = reader.read_record(&mut cells);
            let written = &bytes[start.byte() as usize..reader.position().byte() as usize];
            let line = start.line() as usize + written.iter().take_while(|&&byte| byte == b'\n').count();
            // In a workbook, lines are the rows that the spreadsheet numbers.
            let line = line - breaks_in_cells;
            if self.sheet.is_some() {
                breaks_in_cells += cells.as_slice().matches('\n').count();
            }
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

/// The delimiter that the most lines have.
fn commonest_delimiter(text: &str) -> u8 {
    let mut lines_with = [0; DELIMITERS.len()];
    let mut in_line = [false; DELIMITERS.len()];
    let (mut lines, mut is_quoted) = (0, false);
    for byte in text.bytes().take(HEAD_BYTES) {
        is_quoted ^= byte == b'"';
        if is_quoted {
            continue;
        }
        if let Some(index) = DELIMITERS.iter().position(|&delimiter| delimiter == byte) {
            lines_with[index] += usize::from(!in_line[index]);
            in_line[index] = true;
        } else if byte == b'\n' {
            lines += usize::from(in_line.contains(&true));
            in_line.fill(false);
        }
        if lines == HEAD_ROWS {
            break;
        }
    }
    // R's write.table parts quoted names by spaces.
    if lines == 0 && text.starts_with('"') && text.lines().next().is_some_and(|line| line.contains("\" \"")) {
        return b' ';
    }
    let commonest = DELIMITERS.into_iter().zip(lines_with).max_by_key(|&(_, lines)| lines);
    commonest.map_or(b',', |(delimiter, _)| delimiter)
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
        let table = Table::new("\n\na;b\n;\n\n\"c\nd\";0,5\ne;f");
        let rows = table.rows().map(Result::unwrap);
        let seen: Vec<_> = rows.map(|row| format!("{} {}", row.line, row.cell(1))).collect();
        assert_eq!(seen, ["3 b", "6 0,5", "8 f"]);
    }
}
