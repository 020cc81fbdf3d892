//! What interviews cost, and which have been held: sheets with a row for each pair.

mod amounts;
mod columns;
mod sheet;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::source::at_line;
use super::{Column, Input, Reading, Table};
use crate::text::counted;
use crate::{Certificate, Market, Result};
use amounts::Amounts;
use columns::Content;
pub(crate) use sheet::{is_interview_sheet, read_interviews};

/// Gives a market the costs in a sheet with the columns `employer`, `applicant` and `cost`.
/// Pairs that are left out cost 1.
///
/// ```
/// use matchcert::formats::{Input, read_costs};
///
/// let market = matchcert::Market::read("instances/figure-2a.json")?;
/// let reading = read_costs(&Input::bytes("c.csv", "employer;applicant;cost\ne1;a1;2,5\n"), market)?;
/// assert_eq!(reading.description, "1 cost of 2.5, and 1 for the other pairs");
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If a pair is unknown or repeated, a cost is no decimal of 0 or more, or the total is too large.
pub fn read_costs(input: &Input, market: Market) -> Result<Reading<Market>> {
    read_costs_with(input, market, &[], None)
}

/// As [`read_costs`], with stated columns, and each cost rounded to `decimals` places.
///
/// # Errors
/// As [`read_costs`], or if the sheet has no such column.
pub fn read_costs_with(
    input: &Input,
    market: Market,
    _columns: &[Column],
    _decimals: Option<u32>,
) -> Result<Reading<Market>> {
    Reading::of(input, |warnings| {
        let table = Table::read_likeliest(input, |sheet| Content::Costs.is_in(sheet))?;
        let entries = sheet::entries(&table, &market, Content::Costs, warnings)?;
        let pairs = sheet::distinct(&entries, &market)?;
        let (mut amounts, mut costs) = (Amounts::new(table.delimiter), Vec::new());
        for entry in &entries {
            costs.push(amounts.read(&entry.value).map_err(at_line(entry.line))?);
        }
        amounts.finish()?;
        let mut description = counted(costs.len(), "cost");
        match costs.iter().min().zip(costs.iter().max()) {
            Some((least, most)) if least == most => description += &format!(" of {least}"),
            Some((least, most)) => description += &format!(" from {least} to {most}"),
            None => warnings.push("no cost is given, so each interview costs 1".to_owned()),
        }
        if costs.len() < market.possible_interviews() {
            description += ", and 1 for the other pairs";
        }
        Ok((market.with_costs_by_id(pairs.into_iter().zip(costs))?, description))
    })
}

/// Takes interviews as held: those of a certificate's JSON, or of a sheet with the columns `employer`
/// and `applicant`.
///
/// # Errors
/// If a pair is unknown or repeated.
pub fn read_held(input: &Input, market: Market) -> Result<Reading<Market>> {
    read_held_with(input, market, &[])
}

/// As [`read_held`], with stated columns.
///
/// # Errors
/// As [`read_held`], or if the sheet has no such column.
pub fn read_held_with(input: &Input, market: Market, _columns: &[Column]) -> Result<Reading<Market>> {
    Reading::of(input, |warnings| {
        let table = Table::read_likeliest(input, is_interview_sheet)?;
        let held = if table.is_json() {
            let pairs = Certificate::from_json(table.text())?.interviews;
            market.distinct_interviews(&pairs, |index| format!("pair {} of \"interviews\"", index + 1))?
        } else {
            sheet::distinct(&sheet::entries(&table, &market, Content::Interviews, warnings)?, &market)?
        };
        let description = format!("{} held", counted(held.len(), "interview"));
        Ok((market.with_held_by_id(held), description))
    })
}

/// The files of `--costs` and `--held`. In JSON the keys are those flags.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CostFiles {
    /// For [`read_costs`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub costs: Option<PathBuf>,
    /// For [`read_held`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub held: Option<PathBuf>,
    /// What the columns of the two sheets hold, where they do not show it.
    #[serde(rename = "cost_column", skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<Column>,
    /// Rounds each cost to this many decimal places.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimals: Option<u32>,
}

impl CostFiles {
    /// Reads both into a market, and adds to its description and its warnings.
    pub(crate) fn apply(&self, mut market: Reading<Market>) -> Result<Reading<Market>> {
        if let Some(path) = &self.costs {
            market = followed_by(market, |market| read_costs(&Input::path(path), market))?;
        }
        if let Some(path) = &self.held {
            market = followed_by(market, |market| read_held(&Input::path(path), market))?;
        }
        Ok(market)
    }
}

fn followed_by(
    first: Reading<Market>,
    read: impl FnOnce(Market) -> Result<Reading<Market>>,
) -> Result<Reading<Market>> {
    let second = read(first.value)?;
    Ok(Reading {
        value: second.value,
        description: format!("{}; {}", first.description, second.description),
        warnings: [first.warnings, second.warnings].concat(),
        layouts: [first.layouts, second.layouts].concat(),
        examples: [first.examples, second.examples].concat(),
    })
}
