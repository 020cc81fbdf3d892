//! The rows of a sheet of pairs.

use super::columns::{Columns, Content};
use crate::formats::numbers::without_zero_fraction;
use crate::formats::source::at_line;
use crate::formats::table::{Row, Table};
use crate::market::{PairId, Side};
use crate::text::folded;
use crate::{Certificate, Error, Market, Pair, Result};

pub(super) struct Entry {
    pub line: usize,
    pub pair: Pair,
    /// The cell of [`Columns::value`], or nothing.
    pub value: String,
}

/// Whether a table is headed as a list of interviews is.
pub(crate) fn is_interview_sheet(table: &Table) -> bool {
    Content::Interviews.is_in(table)
}

/// The interviews of a sheet, and as the matching those that it marks as `matched`.
pub(crate) fn read_interviews(
    table: &Table,
    market: &Market,
    warnings: &mut Vec<String>,
) -> Result<Certificate> {
    let mut certificate = Certificate::default();
    for Entry { line, pair, value } in entries(table, market, Content::Interviews, warnings)? {
        if is_yes(&value).map_err(at_line(line))? {
            certificate.matching.get_or_insert_default().push(pair.clone());
        }
        certificate.interviews.push(pair);
    }
    Ok(certificate)
}

pub(super) fn entries(
    table: &Table,
    market: &Market,
    content: Content,
    warnings: &mut Vec<String>,
) -> Result<Vec<Entry>> {
    if table.text().trim().is_empty() {
        return Err(Error::input("the file is empty", "check it, or the command that made it"));
    }
    let columns = Columns::find(table, market, content, warnings)?;
    let mut entries = Vec::new();
    for row in table.rows_below(&columns.header) {
        let row = row?;
        match entry(&row, &columns, market) {
            Ok(entry) => entries.extend(entry),
            Err(_) if is_remark(&row, &columns, market) => {}
            Err(error) => return Err(at_line(row.line)(error)),
        }
    }
    Ok(entries)
}

/// `None` for an interview that the sheet says was not held.
fn entry(row: &Row, columns: &Columns, market: &Market) -> Result<Option<Entry>> {
    row.check_width(columns.width)?;
    let pair = Pair::new(
        name(row.cell(columns.employer), Side::Employer, market)?,
        name(row.cell(columns.applicant), Side::Applicant, market)?,
    );
    if let Some(held) = columns.held
        && !is_yes(row.cell(held))?
    {
        return Ok(None);
    }
    let value = columns.value.map_or("", |column| row.cell(column)).to_owned();
    Ok(Some(Entry { line: row.line, pair, value }))
}

/// A name may begin with `#` too, so a row that names an agent first is no remark.
fn is_remark(row: &Row, columns: &Columns, market: &Market) -> bool {
    let is_name = |side| market.find(side, row.cell(0)).is_ok();
    let has_pair = !row.cell(columns.employer.max(columns.applicant)).is_empty();
    row.is_comment() && !Side::BOTH.into_iter().any(is_name) && (row.cell(0).starts_with("# ") || !has_pair)
}

fn name<'a>(cell: &'a str, side: Side, market: &Market) -> Result<&'a str> {
    match market.find(side, cell) {
        Ok(_) => Ok(cell),
        Err(_) if cell.is_empty() => {
            Err(Error::input(format!("the {} is missing", side.noun()), "name both in every row"))
        }
        Err(error) => {
            let id = without_zero_fraction(cell);
            market.find(side, id).map(|_| id).map_err(|_| error)
        }
    }
}

fn is_yes(cell: &str) -> Result<bool> {
    match folded(cell).as_str() {
        "yes" | "y" | "true" | "1" | "x" => Ok(true),
        "no" | "n" | "false" | "0" | "" => Ok(false),
        _ => Err(Error::input(format!("\"{cell:.40}\" is neither yes nor no"), "write one of the two")),
    }
}

/// The entries' interviews. One that is not possible or comes twice is an error.
pub(super) fn distinct(entries: &[Entry], market: &Market) -> Result<Vec<PairId>> {
    let pairs: Vec<Pair> = entries.iter().map(|entry| entry.pair.clone()).collect();
    market.distinct_interviews(&pairs, |index| format!("line {}", entries[index].line))
}
