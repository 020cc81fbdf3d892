//! The rows of a CSV file, whichever delimiter it was saved with, or of a sheet of a workbook.

mod row;

use csv::{ReaderBuilder, StringRecord};

use super::Input;
use super::source::{at_line, decode, file_and_sheet, label};
use super::workbook::{self, Workbook};
use crate::{Error, Result};
pub(super) use row::is_formula_error;
pub(crate) use row::{Row, is_blank};

/// How far down a header is looked for, and how many lines show the delimiter.
const HEAD_ROWS: usize = 50;

/// How much text shows the delimiter, where lines are long or have none.
const HEAD_BYTES: usize = 1 << 20;

/// Where two are equally common the later wins, since a comma may be a decimal mark.
const DELIMITERS: [u8; 4] = *b"|,;\t";

/// The clean text of a file, and its rows if it is a table.
pub(crate) struct Table {
    text: String,
    pub delimiter: u8,
    /// The sheet, if this is from a workbook. Its rows end at their last filled cell.
    pub sheet: Option<String>,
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
