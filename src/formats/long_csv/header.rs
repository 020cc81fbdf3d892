//! Finding the header, and the column of each field.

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
            return Ok((Self::read(&row, warnings).map_err(at_line(row.line))?, row));
        }
        Err(Error::input(
            "no row names the columns side, agent, candidate and tier",
            "add that header; for a matrix of scores, pass the other matrix with --employer-scores",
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
                None => unknown.push(written),
            }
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

    /// The text of a field; empty if the file has no such column.
    pub fn cell<'a>(&self, row: &'a Row, field: Field) -> &'a str {
        self.columns[field as usize].map_or("", |column| row.cell(column))
    }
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
