//! The cells of a sheet, written as CSV.

use std::borrow::Cow;
use std::iter::repeat_n;

use calamine::{CellErrorType, Data};

use super::damaged;
use super::limits::{MAX_CELLS, too_large, too_many_cells};
use crate::formats::source::MAX_BYTES;
use crate::{Error, Result};

/// A row and a column, counted from 0.
type Position = (u32, u32);

#[derive(Default)]
pub(super) struct SheetText {
    csv: String,
    last: Option<Position>,
    /// The cells and empty rows so far.
    spanned: u64,
}

impl SheetText {
    /// Adds a cell. They must come row by row, from left to right.
    pub fn push(&mut self, position: Position, value: &Data) -> Result<()> {
        let text = shown(value, position)?;
        if text.is_empty() {
            return Ok(());
        }
        if self.last.is_some_and(|last| position <= last) {
            return Err(damaged("its cells are out of order"));
        }
        let ((row, column), (last_row, last_column)) = (position, self.last.unwrap_or_default());
        let (line_ends, commas) =
            (row - last_row, if row == last_row { column - last_column } else { column });
        self.spanned += u64::from(line_ends) + u64::from(commas);
        if self.spanned > MAX_CELLS {
            return Err(too_many_cells());
        }
        if (self.csv.len() + text.len()) as u64 > MAX_BYTES {
            return Err(too_large());
        }
        self.last = Some(position);
        self.csv.extend(repeat_n('\n', line_ends as usize).chain(repeat_n(',', commas as usize)));
        // Other readers cut at spaces and semicolons too, so anything but a plain word is quoted.
        if text.chars().all(|c| c.is_alphanumeric() || matches!(c, '.' | '-' | '_')) {
            self.csv.push_str(&text);
        } else {
            let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('"', "\"\"");
            self.csv.extend(["\"", &text, "\""]);
        }
        Ok(())
    }

    pub fn finish(self) -> String {
        self.csv + "\n"
    }
}

/// The text of a cell, whatever number format it is shown in.
fn shown(value: &Data, position: Position) -> Result<Cow<'_, str>> {
    Ok(match value {
        Data::Empty => "".into(),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => text.into(),
        Data::Int(number) => number.to_string().into(),
        // A spreadsheet shows and compares 15 digits, so there 0.1 + 0.2 ties with 0.3.
        Data::Float(number) if number.fract() != 0.0 => {
            format!("{number:.14e}").parse().unwrap_or(*number).to_string().into()
        }
        Data::Float(number) => number.to_string().into(),
        Data::Bool(truth) => if *truth { "TRUE" } else { "FALSE" }.into(),
        // Never the count of days behind it, which would pass for a score where "1/2" became a date.
        Data::DateTime(moment) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let date = format!("{year:04}-{month:02}-{day:02}");
            if (hour, minute, second) == (0, 0, 0) {
                date
            } else {
                format!("{date} {hour:02}:{minute:02}:{second:02}")
            }
            .into()
        }
        // It stands for a missing value, but in the first column it would start a comment.
        Data::Error(CellErrorType::NA) if position.1 > 0 => "#N/A".into(),
        Data::Error(fault) => {
            let error =
                Error::input(format!("the formula gives the error {fault}"), "mend it, or clear the cell");
            return Err(error.at(cell_name(position)));
        }
    })
}

/// The error for a formula that a program wrote and no spreadsheet has worked out.
pub(super) fn not_calculated(position: Position) -> Error {
    let fix = "open the workbook in a spreadsheet and save it again";
    Error::input("the formula has no saved value", fix).at(cell_name(position))
}

/// `cell B3`
fn cell_name((row, column): Position) -> String {
    let (mut letters, mut rest) = (String::new(), u64::from(column) + 1);
    while rest > 0 {
        letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    format!("cell {letters}{}", u64::from(row) + 1)
}
