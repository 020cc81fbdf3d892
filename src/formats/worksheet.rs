//! A sheet for an office: as CSV, as a workbook, or as a workbook for each agent.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};
use unicode_width::UnicodeWidthStr;

use super::cells::{csv_text, name_in};
use super::numbers::number;
use super::{FORM_COLUMNS, Input, RowStatus, Table, write_csv_rows};
use crate::files::{cannot_write, visible_entries, write_whole};
use crate::text::unaccented;
use crate::{Error, Result};

/// The headings of the columns that hold names.
const NAMES: [&str; 4] = ["agent", "candidate", "employer", "applicant"];
/// A column is as wide as its longest cell, within these counts of characters.
const WIDTHS: (usize, usize) = (12, 40);
/// How much of a name goes into that of its file.
const LONGEST_STEM: usize = 60;

const INSTRUCTIONS: [&str; 5] = [
    "Each row with the status new is an interview to hold in this round.",
    "Afterwards, fill in the column rank for everyone you have met so far, with 1 for the best and no ties.",
    "The column previous_rank shows your last answer. It stands if you leave every rank blank.",
    "Write unacceptable in place of a rank if you have met and will not match, and no-show if you will not meet.",
    "Leave the other columns as they are. You may add columns of your own.",
];

/// A form or a matching, from [`Round::form`](crate::Round::form) or [`Round::matching_sheet`](crate::Round::matching_sheet).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Worksheet {
    pub(crate) headings: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
}

impl Worksheet {
    /// Reads back what [`Self::write_csv`] or [`Self::write_workbook`] wrote.
    ///
    /// # Errors
    /// If the file is no table.
    pub fn read(input: &Input) -> Result<Self> {
        let mut table = Table::open(input, |sheet| sheet.sheet.as_deref() != Some("Instructions"))?;
        table.delimiter = b',';
        let rows: Vec<_> = table.rows().try_collect()?;
        let width = rows.iter().map(super::table::Row::len).max().unwrap_or(0);
        let mut rows = rows.iter().map(|row| (0..width).map(|column| row.cell(column).to_owned()).collect());
        Ok(Self { headings: rows.next().unwrap_or_default(), rows: rows.collect() })
    }

    /// The first row.
    pub fn headings(&self) -> &[String] {
        &self.headings
    }

    /// The rows below it, each with a cell for every heading.
    pub fn rows(&self) -> &[Vec<String>] {
        &self.rows
    }

    /// Writes CSV. A cell that looks like a formula gets a leading `'`.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        write_csv_rows(out, std::iter::once(&self.headings).chain(&self.rows))
    }

    /// Tells of a name that a spreadsheet may change when it opens CSV, as it turns `007` into 7.
    pub fn csv_warning(&self) -> Option<String> {
        let columns = self.headings.iter().positions(|heading| NAMES.contains(&heading.as_str()));
        let is_at_risk =
            |name: &&String| !name.is_ascii() || number(name).is_some() && plain_number(name).is_none();
        let name =
            columns.flat_map(|column| self.rows.iter().map(move |row| &row[column])).find(is_at_risk)?;
        Some(format!(
            "a spreadsheet may change the name \"{name}\" when it opens CSV; an .xlsx file keeps it"
        ))
    }

    /// Writes an xlsx file, in which names are text. The same sheet gives the same bytes.
    ///
    /// # Errors
    /// If `out` fails, or the sheet is past the limits of a spreadsheet.
    pub fn write_workbook(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.workbook().map_err(io::Error::other)?)
    }

    /// Saves a workbook for each agent of a form, with that agent's rows alone, and returns their paths.
    ///
    /// # Errors
    /// If this is no form, a file cannot be written, or the folder has anything but these very forms, since
    /// that may be somebody's answer.
    pub fn save_for_each_agent(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
        let (folder, mut taken) = (folder.as_ref(), HashSet::new());
        if !self.is_form() {
            return Err(Error::input("only a form has rows for each agent", "save this sheet as one file"));
        }
        let mut forms = Vec::new();
        for rows in self.rows.chunk_by(|x, y| x[..2] == y[..2]) {
            let path = folder.join(file_name(&rows[0][0], &rows[0][1], &mut taken));
            let own = Self { headings: self.headings.clone(), rows: rows.to_vec() }.workbook();
            forms.push((own.map_err(|error| cannot_write(path.display(), &io::Error::other(error)))?, path));
        }
        std::fs::create_dir_all(folder).map_err(|error| cannot_write(folder.display(), &error))?;
        let is_ours = |found: &PathBuf| {
            let form = forms.iter().find(|(_, path)| path == found);
            form.is_some_and(|(bytes, _)| std::fs::read(found).is_ok_and(|found| found == *bytes))
        };
        if let Some(other) = visible_entries(folder)?.iter().find(|found| !is_ours(found)) {
            let cause =
                format!("the folder already has {}, which is not one of these blank forms", other.display());
            return Err(Error::input(cause, "give each round a new folder").in_file(folder.display()));
        }
        forms
            .into_iter()
            .map(|(bytes, path)| write_whole(&path, |out| out.write_all(&bytes)).map(|()| path))
            .collect()
    }

    fn is_form(&self) -> bool {
        self.headings.iter().take(FORM_COLUMNS.len() - 1).eq(&FORM_COLUMNS[..FORM_COLUMNS.len() - 1])
    }

    fn workbook(&self) -> std::result::Result<Vec<u8>, XlsxError> {
        let mut book = Workbook::new();
        book.set_properties(
            &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
        );
        let is_form = self.is_form();
        let sheet = book.add_worksheet().set_name(if is_form { "Form" } else { "Matching" })?;
        sheet.set_freeze_panes(1, 0)?;
        let (text, date) = (Format::new().set_num_format("@"), Format::new().set_num_format("yyyy-mm-dd"));
        let (bold, to_fill) = (text.clone().set_bold(), Format::new().set_background_color("#FFF2CC"));
        for (at, heading) in self.headings.iter().enumerate() {
            let column = u16::try_from(at).map_err(|_| XlsxError::RowColumnLimitError)?;
            let cells = || self.rows.iter().map(|row| &row[at]);
            let width = cells().chain([heading]).map(|cell| cell.width() + 2).max().unwrap_or(0);
            sheet.set_column_width(column, width.clamp(WIDTHS.0, WIDTHS.1) as f64)?;
            sheet.write_with_format(0, column, heading, &bold)?;
            let has_names = NAMES.contains(&heading.as_str());
            for ((cell, cells), row) in cells().zip(&self.rows).zip(1..) {
                if cell.is_empty() {
                    let is_open = || RowStatus::named(&cells[5]).is_some_and(|status| !status.parts_them());
                    if is_form && heading == "rank" && is_open() {
                        sheet.write_blank(row, column, &to_fill)?;
                    }
                } else if let Some(number) = plain_number(cell).filter(|_| !has_names) {
                    sheet.write(row, column, number)?;
                } else if let Some(day) = plain_date(cell).filter(|_| !has_names) {
                    sheet.write_with_format(row, column, &day, &date)?;
                } else {
                    // Only what reading would trim needs its guard here.
                    let cell = if name_in(cell) == cell { cell.into() } else { csv_text(cell) };
                    sheet.write_with_format(row, column, &*cell, &text)?;
                }
            }
        }
        if is_form {
            book.add_worksheet().set_name("Instructions")?.write_column(0, 0, INSTRUCTIONS)?;
        }
        book.save_to_buffer()
    }
}

/// A number that a spreadsheet shows just as it is written.
fn plain_number(cell: &str) -> Option<f64> {
    cell.parse()
        .ok()
        .filter(|number: &f64| number.is_finite() && cell.len() <= 11 && number.to_string() == cell)
}

fn plain_date(cell: &str) -> Option<ExcelDateTime> {
    let (year, month, day) = cell.split('-').collect_tuple()?;
    let (year, month, day) = (year.parse().ok()?, month.parse().ok()?, day.parse().ok()?);
    let is_plain = year > 1900 && format!("{year:04}-{month:02}-{day:02}") == cell;
    ExcelDateTime::from_ymd(year, month, day).ok().filter(|_| is_plain)
}

/// A name that every file system and mail program takes, and that differs from those `taken` in more than case.
fn file_name(side: &str, agent: &str, taken: &mut HashSet<String>) -> String {
    let name = unaccented(&format!("{side} {agent}")).into_owned();
    let stem = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).join("-");
    let stem: String = stem.chars().take(LONGEST_STEM).collect();
    let numbered = (2..).map(|number| format!("{stem}_{number}.xlsx"));
    let mut names = std::iter::once(format!("{stem}.xlsx")).chain(numbered);
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}
