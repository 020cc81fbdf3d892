//! Workbooks (xlsx, xls and ods). A sheet becomes CSV text, so that every reader of tables reads it.

mod limits;
mod text;

use std::fmt::Display;
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, DataRef, Ods, Reader, Sheet, SheetType, SheetVisible, Sheets, Xls, XlsOptions, Xlsx};

use super::Table;
use crate::text::{abridged, folded};
use crate::{Error, Result};
use limits::{MAX_CELLS, Packed};
use text::SheetText;

/// How many sheets an error names.
const MOST_NAMED: usize = 10;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(super) struct Workbook<'a>(Sheets<Cursor<&'a [u8]>>);

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let file = Cursor::new(bytes);
        let sheets = surviving(|| {
            if bytes.starts_with(COMPOUND_FILE) {
                let mut options = XlsOptions::default();
                options.max_cells = MAX_CELLS as usize;
                return Xls::new_with_options(file, options).map(Sheets::Xls).map_err(damaged);
            }
            match limits::check_archive(bytes)? {
                Packed::Xlsx => Xlsx::new(file).map(Sheets::Xlsx).map_err(damaged),
                Packed::Ods => Ods::new(file).map(Sheets::Ods).map_err(damaged),
            }
        });
        sheets.map(Self)
    }

    /// The only visible sheet that has content, or else the only one that `is_wanted`.
    pub fn only_table(&mut self, file: &str, is_wanted: impl Fn(&Table) -> bool) -> Result<Table> {
        let is_shown =
            |sheet: &&Sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible;
        let shown: Vec<String> =
            self.0.sheets_metadata().iter().filter(is_shown).map(|sheet| sheet.name.clone()).collect();
        let (mut filled, mut wanted) = (Vec::new(), Vec::new());
        // One table at a time is kept, since each may be as large as the limit.
        let mut likeliest = Ok(Table::new(""));
        for name in shown {
            let table = self.table(name.clone());
            if table.as_ref().is_ok_and(|table| table.text().trim().is_empty()) {
                continue;
            }
            filled.push(name.clone());
            if table.as_ref().is_ok_and(&is_wanted) {
                wanted.push(name);
                likeliest = table;
            } else if filled.len() == 1 {
                likeliest = table;
            }
        }
        if filled.len() <= 1 || wanted.len() == 1 {
            return likeliest;
        }
        Err(Error::input(
            format!("the workbook has several sheets: {}", abridged(&filled, MOST_NAMED)),
            format!("name one, as in \"{file}#{}\"", wanted.first().unwrap_or(&filled[0])),
        ))
    }

    /// The sheet of this name, in any letter case.
    pub fn sheet_named(&self, wanted: &str) -> Result<String> {
        let names = self.0.sheet_names();
        let exact = names.iter().find(|name| *name == wanted);
        exact.or_else(|| names.iter().find(|name| folded(name) == folded(wanted))).cloned().ok_or_else(|| {
            let fix = format!("name one of its sheets: {}", abridged(&names, MOST_NAMED));
            Error::input(format!("the workbook has no sheet \"{wanted:.40}\""), fix)
        })
    }

    /// The sheet of exactly this name.
    pub fn table(&mut self, sheet: String) -> Result<Table> {
        let mut text = SheetText::default();
        surviving(|| {
            // Cell by cell, so that one far from the rest costs nothing.
            if let Sheets::Xlsx(book) = &mut self.0 {
                let mut cells = book.worksheet_cells_reader(&sheet).map_err(damaged)?;
                while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
                    if cell.formula.is_some() && cell.value == DataRef::Empty {
                        return Err(text::not_calculated(cell.pos));
                    }
                    text.push(cell.pos, &Data::from(cell.value))?;
                }
                return Ok(());
            }
            let range = self.0.worksheet_range(&sheet).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                text.push((top + row as u32, left + column as u32), value)?;
            }
            Ok(())
        })?;
        Ok(Table::of_sheet(sheet, text.finish()))
    }
}

/// Runs the parser, for which a damaged file may be a reason to panic.
fn surviving<T>(parse: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(parse)).unwrap_or_else(|_| Err(damaged("it is damaged")))
}

fn damaged(fault: impl Display) -> Error {
    Error::input(
        format!("cannot read this as a workbook: {:.200}", fault.to_string()),
        "save it again as xlsx, without a password, or save the sheet as CSV",
    )
}
