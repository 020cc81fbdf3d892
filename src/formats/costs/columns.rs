//! Which column of a sheet of pairs holds what.

use crate::formats::sides::side_named;
use crate::formats::source::at_line;
use crate::formats::table::{Row, Table};
use crate::market::Side;
use crate::text::folded;
use crate::{Error, Market, Result};

/// What a sheet of pairs is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Costs,
    Interviews,
}

impl Content {
    /// Whether a sheet has the header for this content rather than for the other.
    pub fn is_in(self, table: &Table) -> bool {
        let has_costs = |header: Row| header.filled().any(|(_, heading)| is_cost(heading));
        table.head().find(is_header).is_some_and(|header| has_costs(header) == (self == Self::Costs))
    }

    fn headings(self) -> &'static str {
        match self {
            Self::Costs => "employer, applicant and cost",
            Self::Interviews => "employer and applicant",
        }
    }
}

pub(super) struct Columns {
    pub header: Row,
    pub width: usize,
    pub employer: usize,
    pub applicant: usize,
    /// The cost, or for interviews whether the two are matched.
    pub value: Option<usize>,
    /// Says of each interview whether it took place.
    pub held: Option<usize>,
}

impl Columns {
    pub fn find(
        table: &Table,
        market: &Market,
        content: Content,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let Some(header) = table.head().find(is_header) else {
            return Self::by_position(table, market, content);
        };
        let header = if has_row_names(table, &header) { header.shifted() } else { header };
        let column_of =
            |side| Ok(header.column(|heading| side_of(heading) == Some(side))?.unwrap_or_default());
        let (employer, applicant) = (column_of(Side::Employer)?, column_of(Side::Applicant)?);
        let (value, held) = match content {
            Content::Costs => (header.column(is_cost)?, None),
            Content::Interviews => (header.column(|heading| heading == "matched")?, header.column(is_held)?),
        };
        if content == Content::Costs && value.is_none() {
            let fix = format!("name the columns {}", content.headings());
            return Err(at_line(header.line)(Error::input("the column \"cost\" is missing", fix)));
        }
        for (column, heading) in header.filled() {
            let is_read = [Some(employer), Some(applicant), value, held].contains(&Some(column));
            if !is_read && !matches!(heading, "role" | "matched") {
                warnings.push(format!("the column \"{heading:.40}\" is ignored"));
            }
        }
        Ok(Self { width: header.width(), header, employer, applicant, value, held })
    }

    /// Without a header, the names must show that the employers come first.
    fn by_position(table: &Table, market: &Market, content: Content) -> Result<Self> {
        let width = if content == Content::Costs { 3 } else { 2 };
        let names = |row: &Row, employer, applicant| {
            market.find(Side::Employer, row.cell(employer)).is_ok()
                && market.find(Side::Applicant, row.cell(applicant)).is_ok()
        };
        let first = table.head().find(|row| !row.is_comment());
        let fits = first.is_some_and(|row| row.width() == width && names(&row, 0, 1));
        let cause = if !fits {
            format!("no row names the columns {}", content.headings())
        } else if table.rows().flatten().all(|row| row.is_comment() || names(&row, 1, 0)) {
            "there is no header, and either of the first two columns could hold the employers".to_owned()
        } else {
            let value = (content == Content::Costs).then_some(2);
            return Ok(Self { header: Row::absent(), width, employer: 0, applicant: 1, value, held: None });
        };
        Err(Error::input(cause, format!("head the columns {}, with a row for each pair", content.headings())))
    }
}

fn is_header(row: &Row) -> bool {
    Side::BOTH.into_iter().all(|side| row.filled().any(|(_, heading)| side_of(heading) == Some(side)))
}

/// Whether R has put a name before each row, and no heading above them.
fn has_row_names(table: &Table, header: &Row) -> bool {
    let below: Vec<Row> = table.head().filter(|row| row.line > header.line).collect();
    // Decimal commas without quotes also make each row a cell longer; R quotes its headings.
    header.is_one_short_of(&below) && table.text().starts_with('"') && below[0].cell(0) == "1"
}

fn words(heading: &str) -> Vec<String> {
    heading.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(folded).collect()
}

/// The side that a heading such as `Student ID` names.
fn side_of(heading: &str) -> Option<Side> {
    let mut words = words(heading);
    words.retain(|word| !matches!(word.as_str(), "name" | "id" | "of"));
    match &words[..] {
        [word] if word == "candidate" => Some(Side::Applicant),
        [word] => side_named(word),
        _ => None,
    }
}

/// `cost`, `Travel costs` or `Price (EUR)`.
fn is_cost(heading: &str) -> bool {
    let words = words(heading.split(['(', '[']).next().unwrap_or(heading));
    let is_word = |word: &String| matches!(word.trim_end_matches('s'), "cost" | "price");
    match &words[..] {
        [.., last] if is_word(last) => true,
        // A unit may follow, but a "cost centre" is no cost.
        [first, next, ..] => is_word(first) && next.len() <= 3 && next != "id",
        _ => false,
    }
}

fn is_held(heading: &str) -> bool {
    matches!(heading.trim_end_matches('?'), "held" | "done" | "interviewed" | "completed")
}
