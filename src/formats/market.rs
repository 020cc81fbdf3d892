//! The front door for markets: which format a file has, and the reader for it.

use std::path::Path;

use super::detect::{FileKind, evident_kind, is_graph, names_graph};
use super::scores::{self, Direction};
use super::{
    EmployerSheet, Input, MarketFormat, MarketOptions, Reading, Table, choices, doubts, glasgow, json,
    long_csv,
};
use crate::market::{BySide, Draft, Side};
use crate::text::{counted, printable};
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
    options.check()?;
    let mut warnings = BySide::<Vec<String>>::default();
    let (mut market, mut format) =
        read_any(input, options, &mut warnings).map_err(|error| error.in_file(input.label()))?;
    if let Some(size) = options.coarsen {
        market = market.coarsened(size);
        format += &format!(", cut into tiers of {size}");
        doubts::warn_of_uncut(&market, &mut warnings);
    }
    if let Some(seed) = options.truth_seed {
        market = market.with_random_truth(seed);
    }
    let files = BySide([options.employers.as_ref().map_or(input, EmployerSheet::input), input]);
    let labelled =
        |side: Side| warnings[side].iter().map(move |warning| format!("{}: {warning}", files[side].label()));
    Ok(Reading {
        description: format!("{format}: {}", counts(&market)),
        warnings: labelled(Side::Applicant).chain(labelled(Side::Employer)).collect(),
        value: market,
        layouts: Vec::new(),
        examples: Vec::new(),
    })
}

/// The market and the name of its format. A warning about the main file goes with the applicants.
fn read_any(
    input: &Input,
    options: &MarketOptions,
    warnings: &mut BySide<Vec<String>>,
) -> Result<(Market, String)> {
    let table =
        Table::read_likeliest(input, |sheet| options.employers.is_none() && long_csv::is_recognised(sheet))?;
    if table.text().trim().is_empty() {
        return Err(Error::input("the file is empty", "check it, or the command that made it"));
    }
    let mut matrices = |employers, direction| scores::read(&table, employers, direction, options, warnings);
    let (market, format) = match &options.employers {
        Some(EmployerSheet::Scores(employers)) => {
            (matrices(employers, Direction::Scores)?, "score matrices, higher is better".to_owned())
        }
        Some(EmployerSheet::Ranks(employers)) => {
            (matrices(employers, Direction::Ranks)?, "rank matrices, lower is better".to_owned())
        }
        Some(EmployerSheet::Choices(employers)) => choices::read(&table, employers, options, warnings)?,
        None => read_whole(&table, input, options, &mut warnings[Side::Applicant])?,
    };
    let is_typed = match &options.employers {
        Some(employers) => matches!(employers, EmployerSheet::Choices(_)) && !options.mutual_only,
        None => !table.is_json() && long_csv::is_recognised(&table),
    };
    doubts::warn_of(&market, is_typed, warnings);
    Ok((market, format))
}

/// The market that is all in one file, and the name of its format.
fn read_whole(
    table: &Table,
    input: &Input,
    options: &MarketOptions,
    warnings: &mut Vec<String>,
) -> Result<(Market, String)> {
    let format = match options.format {
        Some(format) => Some(format),
        None => format_of(table, input)?,
    };
    let (market, format) = match format {
        Some(MarketFormat::Json) => {
            (Market::from_json(table.text()).map_err(|error| other_kind(table).unwrap_or(error))?, "JSON")
        }
        Some(MarketFormat::Csv) => (long_csv::read(table, warnings)?, "long CSV"),
        format => match glasgow::read(table.text(), format, options.ignore_lower_quotas, warnings)? {
            (market, true) => (market, "Glasgow hrt, with capacities"),
            (market, false) => (market, "Glasgow smti"),
        },
    };
    Ok(match &table.sheet {
        Some(sheet) => (market, format!("{format} in the sheet \"{}\"", printable(sheet))),
        None => (market, format.to_owned()),
    })
}

/// The format, unless it is one of the two Glasgow formats and the lists must settle which.
fn format_of(table: &Table, input: &Input) -> Result<Option<MarketFormat>> {
    let named = MarketFormat::of_extension(input.name());
    if table.is_json() {
        Ok(Some(MarketFormat::Json))
    } else if long_csv::is_recognised(table) {
        Ok(Some(MarketFormat::Csv))
    } else if let Some(error) = other_kind(table) {
        Err(error)
    } else if named.is_some_and(|named| named != MarketFormat::Csv) {
        Ok(named)
    } else if named.is_none() && glasgow::is_recognised(table.text()) && !names_graph(input) {
        Ok(None)
    } else if choices::is_recognised(table) {
        Err(choices::needs_flag())
    } else if scores::is_recognised(table) {
        Err(scores::needs_flag())
    } else if table.text().trim_start().starts_with('[') {
        Ok(Some(MarketFormat::Json))
    } else if named.is_none() && is_graph(table, input) {
        Err(FileKind::Graph.refused(FileKind::Market))
    } else if named.is_some() {
        Ok(named)
    } else {
        Err(Error::input(
            "this is not a market in JSON, in CSV with a header, or in a Glasgow format",
            "pass --market-format to see what is wrong; for one side's sheet, pass --employer-choices, \
             --employer-scores or --employer-ranks",
        ))
    }
}

/// The error for a file that plainly holds something else.
fn other_kind(table: &Table) -> Option<Error> {
    let is_one_side = || {
        let mut draft = Draft::default();
        json::read_side(table.text(), Side::Applicant, &mut draft).is_ok()
            && !draft.agents[Side::Applicant].is_empty()
    };
    match evident_kind(table) {
        Some(FileKind::Market) => None,
        Some(kind) => Some(kind.refused(FileKind::Market)),
        None => is_one_side().then(choices::needs_flag),
    }
}

fn counts(market: &Market) -> String {
    let employers = market.side(Side::Employer);
    let mut counts = counted(employers.len(), "employer");
    if employers.iter().any(|employer| employer.capacity != 1) {
        let seats =
            employers.iter().fold(0, |seats: usize, employer| seats.saturating_add(employer.capacity));
        counts += &format!(" with {}", counted(seats, "seat"));
    }
    let applicants = counted(market.applicants().len(), "applicant");
    format!("{counts}, {applicants}, {}", counted(market.possible_interviews(), "possible interview"))
}
