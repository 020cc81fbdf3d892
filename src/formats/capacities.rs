//! The list of capacities: a row for each employer with its name and its seats, or a JSON dictionary.

use itertools::Itertools;

use super::headings::{Heading, seats_column};
use super::numbers::{capacity, check_lower_quota, is_number};
use super::roster::Roster;
use super::source::at_line;
use super::table::{Row, Table};
use super::{Input, MarketOptions, json};
use crate::market::{Draft, Side, described};
use crate::{Error, Result};

/// Gives every employer of the draft its seats. An error names the file.
pub(super) fn read(input: &Input, draft: &mut Draft, options: &MarketOptions) -> Result<()> {
    let (table, roster) = (Table::read(input)?, Roster::of(draft)?);
    let read = if table.is_json() {
        json::read_capacities(table.text()).and_then(|seats| assign(seats, draft))
    } else {
        read_rows(&table, &roster, draft, options).and_then(|()| check_complete(draft))
    };
    read.map_err(|error| error.in_file(input.label()))
}

/// Gives the employers these seats, by name. None may be left out.
pub(super) fn assign(seats: Vec<(String, usize)>, draft: &mut Draft) -> Result<()> {
    let roster = Roster::of(draft)?;
    for (name, seats) in seats {
        set(&name, seats, &roster, draft)?;
    }
    check_complete(draft)
}

fn set(name: &str, seats: usize, roster: &Roster, draft: &mut Draft) -> Result<()> {
    let employer = &mut draft.agents[Side::Employer][roster.find(Side::Employer, name)?];
    match employer.capacity.replace(seats) {
        Some(_) => Err(Error::input(
            format!("{} is given twice", described(Side::Employer, &employer.name)),
            "state its seats in one place",
        )),
        None => Ok(()),
    }
}

fn check_complete(draft: &Draft) -> Result<()> {
    match draft.agents[Side::Employer].iter().find(|employer| employer.capacity.is_none()) {
        Some(employer) => Err(Error::input(
            format!("{} has no capacity", described(Side::Employer, &employer.name)),
            "give the name and the seats of every employer",
        )),
        None => Ok(()),
    }
}

/// The columns that a header names.
struct Columns {
    name: usize,
    seats: usize,
    lower_quota: Option<usize>,
}

fn read_rows(table: &Table, roster: &Roster, draft: &mut Draft, options: &MarketOptions) -> Result<()> {
    let (mut columns, mut has_begun) = (None, false);
    for row in table.rows() {
        let row = row?;
        has_begun = has_begun || is_entry(&row, columns.is_some(), roster);
        if !has_begun {
            columns = Columns::of(&row, table, roster).map_err(at_line(row.line))?;
            continue;
        }
        let read =
            entry(&row, columns.as_ref(), options).and_then(|(name, seats)| set(name, seats, roster, draft));
        read.map_err(at_line(row.line))?;
    }
    Ok(())
}

/// Whether a row is past the title and the header.
fn is_entry(row: &Row, below_header: bool, roster: &Roster) -> bool {
    row.filled().count() > 1
        && row.filled().any(|(_, cell)| roster.has(Side::Employer, cell) || below_header && is_number(cell))
}

impl Columns {
    fn of(header: &Row, table: &Table, roster: &Roster) -> Result<Option<Self>> {
        if header.filled().count() < 2 {
            return Ok(None);
        }
        let Some(seats) = seats_column(header)? else { return Ok(None) };
        let is_lower = |&(_, cell): &(usize, &str)| Heading::of(cell) == Heading::LowerQuota;
        let lower_quota = header.filled().find(is_lower).map(|(column, _)| column);
        let mut others: Vec<_> = header.filled().filter(|cell| cell.0 != seats && !is_lower(cell)).collect();
        // Row numbers may pass for ids, so they come last.
        others.sort_by_key(|(_, cell)| Heading::of(cell) == Heading::RowNames);
        let first = table.rows_below(header).flatten().next();
        let names_one =
            |column| first.as_ref().is_some_and(|row| roster.has(Side::Employer, row.cell(column)));
        let name = others.iter().find(|&&(column, _)| names_one(column)).or(others.first());
        Ok(name.map(|&(name, _)| Self { name, seats, lower_quota }))
    }
}

fn entry<'a>(row: &'a Row, columns: Option<&Columns>, options: &MarketOptions) -> Result<(&'a str, usize)> {
    let Some(columns) = columns else {
        let (name, seats) = row.filled().map(|(_, cell)| cell).collect_tuple().ok_or_else(|| {
            let fix = "write the employer and its seats, or head the column of seats \"capacity\"";
            Error::input("the row does not have two cells", fix)
        })?;
        return Ok((name, capacity(seats)?));
    };
    if let Some(lower) = columns.lower_quota.and_then(|column| row.value(column))
        && !options.ignore_lower_quotas
    {
        check_lower_quota(lower)?;
    }
    Ok((row.cell(columns.name), capacity(row.cell(columns.seats))?))
}
