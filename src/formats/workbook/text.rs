//! What a cell shows, and whether a formula's saved value was ever calculated.

use std::borrow::Cow;

use calamine::{CellErrorType, Data};

use super::cells::Position;
use crate::formats::source::letters;
use crate::{Error, Result};

/// The text of a cell, whatever number format it is shown in.
pub(super) fn shown(value: &Data, position: Position) -> Result<Cow<'_, str>> {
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

/// What it means that a formula was saved with the value 0.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Zeros {
    Results,
    /// The writer asks for a calculation, but may have done one too.
    Doubtful,
    /// XlsxWriter saves 0 for each formula whose result it was not told.
    StandIns,
}

impl Zeros {
    /// From the workbook's part of an xlsx file.
    pub fn by_settings(xml: &str) -> Self {
        let settings = xml.replace(['"', '\''], "");
        let asks = ["fullCalcOnLoad=1", "fullCalcOnLoad=true", "calcOnSave=0", "calcOnSave=false"];
        match asks.iter().any(|setting| settings.contains(setting)) {
            true if settings.contains("calcId=124519") => Self::StandIns,
            true => Self::Doubtful,
            false => Self::Results,
        }
    }
}

/// The formulas of a sheet. A program that writes one cannot calculate it, and saves nothing or a stand-in.
#[derive(Default)]
pub(super) struct Formulas {
    first_stand_in: Option<Position>,
    has_results: bool,
}

impl Formulas {
    /// Notes a formula, whose value `may_stand_in` for a result.
    pub fn note(&mut self, position: Position, may_stand_in: bool) {
        self.first_stand_in = self.first_stand_in.or(may_stand_in.then_some(position));
        self.has_results |= !may_stand_in;
    }

    /// Fails if no formula has anything but a stand-in.
    pub fn check(&self) -> Result<()> {
        self.first_stand_in.filter(|_| !self.has_results).map_or(Ok(()), |first| Err(not_calculated(first)))
    }
}

pub(super) fn not_calculated(position: Position) -> Error {
    let fix = "open the workbook in a spreadsheet, recalculate it and save it; or write values in place of formulas";
    Error::input("the formula has no saved value, since it was never calculated", fix).at(cell_name(position))
}

/// `cell B3`
fn cell_name((row, column): Position) -> String {
    format!("cell {}{}", letters(column as usize), u64::from(row) + 1)
}
