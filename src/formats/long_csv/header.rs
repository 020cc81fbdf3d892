//! Finding the header, and the column of each field.

use crate::formats::headings::{Heading, is_plainly_seats};
use crate::formats::sides::side_named;
use crate::formats::source::at_line;
use crate::formats::table::{Row, Table};
use crate::text::{folded, nearest};
use crate::{Error, Result};

pub(super) const NAMES: [&str; 6] = ["side", "agent", "candidate", "tier", "rank", "capacity"];

#[derive(Clone, Copy)]
pub(super) enum Field {
    Side,
    Agent,
    Candidate,
    Tier,
    Rank,
    Capacity,
}

pub(super) struct Header {
    columns: [Option<usize>; NAMES.len()],
    pub width: usize,
}

impl Header {
    /// The header, below any titles, and its row.
    pub fn find(table: &Table, warnings: &mut Vec<String>) -> Result<(Self, Row)> {
        if let Some(row) = table.head().find(is_header) {
            let below: Vec<Row> = table.head().filter(|other| other.line > row.line).collect();
            let row = if has_row_names(&row, &below) { row.shifted() } else { row };
            return Ok((Self::read(&row, warnings).map_err(at_line(row.line))?, row));
        }
        Err(Error::input(
            "no row names the columns side, agent, candidate and tier",
            "add that header; for one side's sheet, pass --employer-choices, --employer-scores or --employer-ranks",
        ))
    }

    fn read(row: &Row, warnings: &mut Vec<String>) -> Result<Self> {
        let mut columns = [None; NAMES.len()];
        let mut unknown = Vec::new();
        for (column, written) in row.filled() {
            match field_named(written) {
                Some(field) if columns[field].replace(column).is_some() => {
                    return Err(Error::input(
                        format!("there are two columns \"{written}\""),
                        "keep one of the two",
                    ));
                }
                Some(_) => {}
                None if Heading::of(written) == Heading::RowNames => {}
                None => unknown.push(written),
            }
        }
        if columns[Field::Capacity as usize].is_none()
            && let Some(column) = row.column(is_plainly_seats)?
        {
            columns[Field::Capacity as usize] = Some(column);
            unknown.retain(|&written| written != row.cell(column));
        }
        let absent =
            || NAMES.into_iter().zip(columns).filter(|(_, column)| column.is_none()).map(|(name, _)| name);
        for written in unknown {
            if let Some(near) = nearest(written, absent()) {
                let cause = format!("the column \"{written}\" is unknown");
                return Err(Error::input(cause, format!("did you mean \"{near}\"?")));
            }
            warnings.push(format!("the column \"{written:.40}\" is ignored"));
        }
        // As in JSON, a truth with no tiers is one tier.
        let is_needed = |name: &&str| match *name {
            "tier" => columns[Field::Rank as usize].is_none(),
            name => !matches!(name, "rank" | "capacity"),
        };
        match absent().find(is_needed) {
            Some(name) => Err(Error::input(
                format!("the column \"{name}\" is missing"),
                "the columns are side, agent, candidate and tier, and perhaps rank and capacity",
            )),
            None => Ok(Self { columns, width: row.width() }),
        }
    }

    /// The text of a field, unless it is empty or says `NA`.
    pub fn value<'a>(&self, row: &'a Row, field: Field) -> Option<&'a str> {
        row.value(self.columns[field as usize]?)
    }

    /// The text of a field; empty if the file has no such column.
    pub fn cell<'a>(&self, row: &'a Row, field: Field) -> &'a str {
        self.columns[field as usize].map_or("", |column| row.cell(column))
    }
}

/// Whether R has put a name before each row, and no heading above them.
fn has_row_names(header: &Row, below: &[Row]) -> bool {
    let Some((side, _)) = header.filled().find(|(_, cell)| folded(cell) == "side") else { return false };
    header.is_one_short_of(below)
        && side_named(below[0].cell(side + 1)).is_some()
        && side_named(below[0].cell(side)).is_none()
}

fn field_named(written: &str) -> Option<usize> {
    let written = folded(written);
    NAMES.iter().position(|&name| name == written)
}

pub(super) fn is_header(row: &Row) -> bool {
    row.filled().filter(|(_, cell)| field_named(cell).is_some()).count() >= 3
}

pub(in crate::formats) fn is_recognised(table: &Table) -> bool {
    table.head().any(|row| is_header(&row))
}
