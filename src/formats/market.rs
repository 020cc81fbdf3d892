//! The front door for markets: which format a file has, and the reader for it.

use std::path::Path;

use super::{EmployerSheet, Input, MarketFormat, MarketOptions, Reading, Table, glasgow, long_csv, scores};
use crate::text::counted;
use crate::{Error, Market, Result};

impl Market {
    /// Reads a market in JSON, CSV or a Glasgow format, whichever the file has. `-` is standard input.
    ///
    /// [`read_market`] takes options and tells its warnings too.
    ///
    /// ```
    /// let market = matchcert::Market::read("instances/figure-4.json")?;
    /// assert_eq!(market.possible_interviews(), 9);
    /// # Ok::<(), matchcert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the file cannot be read, is no valid market, or does not settle which format it has.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Ok(read_market(&Input::path(path.as_ref()), &MarketOptions::default())?.value)
    }
}

/// Reads a market in any format.
///
/// ```
/// use matchcert::formats::{Input, MarketOptions, read_market};
///
/// let rows = "side,agent,candidate,tier,notes\nemployer,Lab,Ann,1,\napplicant,Ann,Lab,1,keen\n";
/// let reading = read_market(&Input::bytes("m.csv", rows), &MarketOptions::default())?;
/// assert_eq!(reading.description, "long CSV: 1 employer, 1 applicant, 1 possible interview");
/// assert_eq!(reading.warnings, ["m.csv: the column \"notes\" is ignored"]);
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If a file cannot be read, is no valid market, or does not settle which format it has.
pub fn read_market(input: &Input, options: &MarketOptions) -> Result<Reading<Market>> {
    Reading::of(input, |warnings| {
        let table = Table::read(input)?;
        let (mut market, format) = match &options.employers {
            Some(EmployerSheet::Scores(employers)) => {
                (scores::read(&table, employers, options, warnings)?, "score matrices, higher is better")
            }
            Some(_) => return Err(Error::input("ranks and choices are not read", "give scores")),
            None => read_whole(&table, input, options, warnings)?,
        };
        if let Some(seed) = options.truth_seed {
            market = market.with_random_truth(seed);
        }
        let description = format!("{format}: {}", counts(&market));
        Ok((market, description))
    })
}

/// The market that is all in one file, and the name of its format.
fn read_whole(
    table: &Table,
    input: &Input,
    options: &MarketOptions,
    warnings: &mut Vec<String>,
) -> Result<(Market, &'static str)> {
    let format = match options.format {
        Some(format) => Some(format),
        None => format_of(table, input)?,
    };
    Ok(match format {
        Some(MarketFormat::Json) => (Market::from_json(table.text())?, "JSON"),
        Some(MarketFormat::Csv) => (long_csv::read(table, warnings)?, "long CSV"),
        format => (glasgow::read(table.text(), format, options.ignore_lower_quotas, warnings)?, "Glasgow"),
    })
}

/// The format, unless it is one of the two Glasgow formats and the lists must settle which.
fn format_of(table: &Table, input: &Input) -> Result<Option<MarketFormat>> {
    let named = MarketFormat::of_extension(input.name());
    let start = table.text().trim_start();
    if start.is_empty() {
        Err(Error::input("the file is empty", "check it, or the command that made it"))
    } else if start.starts_with('{') {
        Ok(Some(MarketFormat::Json))
    } else if long_csv::is_recognised(table) {
        Ok(Some(MarketFormat::Csv))
    } else if named.is_some() {
        Ok(named)
    } else if glasgow::is_recognised(table.text()) {
        Ok(None)
    } else if start.starts_with('[') {
        Ok(Some(MarketFormat::Json))
    } else {
        Err(Error::input(
            "this is not a market in JSON, in CSV with a header, or in a Glasgow format",
            "pass --market-format to see what is wrong; for a matrix of scores, pass --employer-scores",
        ))
    }
}

fn counts(market: &Market) -> String {
    format!(
        "{}, {}, {}",
        counted(market.employers().len(), "employer"),
        counted(market.applicants().len(), "applicant"),
        counted(market.possible_interviews(), "possible interview")
    )
}
