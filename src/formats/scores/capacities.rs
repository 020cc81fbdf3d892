//! The list of capacities: a row for each employer, with its name and its seats.

use itertools::Itertools;

use crate::formats::numbers::{capacity, is_number};
use crate::formats::roster::Roster;
use crate::formats::source::at_line;
use crate::formats::table::{Row, Table};
use crate::market::{AgentDraft, Side, described};
use crate::text::folded;
use crate::{Error, Result};

pub(super) fn read(table: &Table, roster: &Roster, employers: &mut [AgentDraft]) -> Result<()> {
    let mut columns = None;
    let rows = table.rows().skip_while(|row| {
        let heading = row.as_ref().ok().filter(|row| !is_entry(row, columns.is_some(), roster));
        heading.inspect(|row| columns = columns_named(row)).is_some()
    });
    for row in rows.collect::<Result<Vec<_>>>()? {
        add(&row, columns, roster, employers).map_err(at_line(row.line))?;
    }
    match employers.iter().find(|employer| employer.capacity.is_none()) {
        Some(employer) => Err(Error::input(
            format!("{} has no capacity", described(Side::Employer, &employer.name)),
            "give every employer a row with its name and its seats",
        )),
        None => Ok(()),
    }
}

/// Whether a row is past the title and the header.
fn is_entry(row: &Row, below_header: bool, roster: &Roster) -> bool {
    let names_employer = |cell| roster.find(Side::Employer, cell).is_ok();
    row.filled().count() > 1
        && row.filled().any(|(_, cell)| names_employer(cell) || below_header && is_number(cell))
}

/// The columns of the name and the seats, if a header says which has the seats.
fn columns_named(header: &Row) -> Option<(usize, usize)> {
    let means_seats =
        |cell: &str| ["capacit", "seats", "quota"].iter().any(|word| folded(cell).contains(word));
    let (seats, _) = header.filled().filter(|(_, cell)| means_seats(cell)).exactly_one().ok()?;
    header.filled().find(|&(column, _)| column != seats).map(|(name, _)| (name, seats))
}

fn add(
    row: &Row,
    columns: Option<(usize, usize)>,
    roster: &Roster,
    employers: &mut [AgentDraft],
) -> Result<()> {
    let (name, seats) =
        columns.or_else(|| row.filled().map(|(column, _)| column).collect_tuple()).ok_or_else(|| {
            let fix = "write the employer and its seats, or head the column of seats \"capacity\"";
            Error::input("the row does not have two cells", fix)
        })?;
    let employer = &mut employers[roster.find(Side::Employer, row.cell(name))?];
    match employer.capacity.replace(capacity(row.cell(seats))?) {
        Some(_) => Err(Error::input(
            format!("{} is given twice", described(Side::Employer, &employer.name)),
            "keep one of the two",
        )),
        None => Ok(()),
    }
}
