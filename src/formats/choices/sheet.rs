//! One side's sheet: its rows, and the column that names its agents.

use itertools::Itertools;

use super::cell;
use super::layout::{Layout, Order};
use crate::formats::headings::Heading;
use crate::formats::numbers::{is_number, without_zero_fraction};
use crate::formats::roster::check_agents;
use crate::formats::source::at_line;
use crate::formats::table::{Row, Table};
use crate::formats::{long_csv, scores};
use crate::market::{Directory, MAX_LISTED, Side};
use crate::text::composed;
use crate::{Error, Result};

/// How many of the other side's cells are tried, to see which column they refer to.
const SAMPLE: usize = 200;
/// How many columns are tried as the names, the likeliest first.
const MOST_NAMINGS: usize = 20;

pub(super) struct Sheet {
    pub side: Side,
    pub layout: Layout,
    pub rows: Vec<Row>,
}

/// The columns that name an agent: one, or a first and a last name.
#[derive(Clone)]
pub(super) struct Naming(pub Vec<usize>);

impl Naming {
    pub fn name(&self, row: &Row) -> String {
        let parts = self.0.iter().map(|&column| without_zero_fraction(row.cell(column)));
        composed(parts.format(" ").to_string().trim()).into_owned()
    }
}

/// Whether a row is a comment, or the ids that Qualtrics writes below its header.
pub(super) fn is_remark(row: &Row) -> bool {
    row.is_comment() && row.filled().count() == 1 || row.cell(0).starts_with("{\"ImportId\"")
}

impl Sheet {
    pub fn read(table: &Table, side: Side) -> Result<Self> {
        if long_csv::is_recognised(table) {
            return Err(Error::input(
                "this holds a whole market",
                "give it alone, without --employer-choices",
            ));
        }
        let layout = match Layout::find(table)? {
            Some(layout) => layout,
            None if may_lack_header(table) => Layout::bare(),
            None if scores::is_recognised(table) => return Err(scores::needs_flag()),
            None => return Err(no_header()),
        };
        let (mut rows, mut cells) = (Vec::new(), 0);
        for row in table.rows_below(&layout.header) {
            let row = row?;
            // Sheets that were joined repeat their header.
            if is_remark(&row) || row.filled().eq(layout.header.filled()) {
                continue;
            }
            if !layout.runs_on() {
                row.check_width(layout.headings.len()).map_err(at_line(row.line))?;
            }
            cells += row.len();
            if cells > MAX_LISTED {
                let cause = format!("the sheet has more than {MAX_LISTED} cells");
                return Err(Error::input(cause, "that is the limit; remove columns or split the market"));
            }
            rows.push(row);
            check_agents(rows.len() as u128)?;
        }
        Ok(Self { side, layout, rows })
    }

    /// Some of the cells in which this sheet names the other side.
    pub fn mentions(&self) -> Vec<&str> {
        if let Order::Grid(grid) = &self.layout.order {
            return grid.items.iter().map(|(_, item)| item.as_str()).take(SAMPLE).collect();
        }
        let cells = self.rows.iter().flat_map(Row::filled);
        cells
            .filter(|&(column, _)| self.layout.holds_choices(column))
            .map(|(_, cell)| cell)
            .take(SAMPLE)
            .collect()
    }

    /// The columns by which the other side refers to these agents. A form often has a name, an id and an
    /// address, and only the `mentions` show which of them is in use.
    pub fn naming(&self, mentions: &[&str]) -> Result<Naming> {
        let understood = |naming: &Naming| {
            let mut names = Directory::default();
            for row in &self.rows {
                names.define(&naming.name(row));
            }
            mentions.iter().filter(|text| cell::list(text, &names).is_ok_and(|list| !list.is_empty())).count()
        };
        let scored: Vec<(usize, Naming)> =
            self.namings().map(|naming| (understood(&naming), naming)).collect();
        let most = scored.iter().map(|&(count, _)| count).max().unwrap_or(0);
        // A few slips must not hand the choice to a column of numbers that fits by chance.
        let found = scored.into_iter().find(|&(count, _)| 2 * count >= most);
        found.map(|(_, naming)| naming).ok_or_else(|| {
            let error =
                Error::input(format!("no column names the {}s", self.side.noun()), "add a column \"name\"");
            at_line(self.layout.header.line)(error)
        })
    }

    /// The columns that may hold the names, the likeliest first.
    fn namings(&self) -> impl Iterator<Item = Naming> {
        const UNKNOWN: u8 = u8::MAX - 1;
        let layout = &self.layout;
        let mut ranked = Vec::new();
        for (first, last) in layout.columns(Heading::FirstName).zip(layout.columns(Heading::LastName)) {
            let rank = Heading::FirstName.naming_rank(self.side);
            ranked.extend([vec![first, last], vec![last, first]].map(|columns| (rank, Naming(columns))));
        }
        for (column, &heading) in layout.headings.iter().enumerate() {
            let rank = match heading {
                Heading::Other | Heading::List | Heading::Numbered(_) => Some(UNKNOWN),
                Heading::RowNames => Some(UNKNOWN + 1),
                _ => heading.naming_rank(self.side),
            };
            if rank.is_some() && !layout.holds_choices(column) {
                ranked.push((rank, Naming(vec![column])));
            }
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        let is_used = |naming: &Naming| {
            self.rows.is_empty() || self.rows.iter().any(|row| !naming.name(row).is_empty())
        };
        ranked.into_iter().map(|(_, naming)| naming).filter(is_used).take(MOST_NAMINGS)
    }
}

/// Whether the rows may be a name and its choices from the top. A number might be the seats.
fn may_lack_header(table: &Table) -> bool {
    table.head().next().is_some_and(|first| first.filled().count() > 1 && !first.cell(0).contains(':'))
        && table.head().all(|row| row.filled().all(|(_, cell)| !is_number(cell)))
}

pub(super) fn no_header() -> Error {
    Error::input(
        "no row heads the columns of a sheet of choices",
        "give each agent one row, under \"name\" and then \"1st choice\", \"2nd choice\", \
         or \"Tier 1\", \"Tier 2\", or \"preferences\"",
    )
}
