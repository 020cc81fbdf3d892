//! The front door for markets: which format a file has, and the reader for it.

use std::path::Path;

use itertools::Itertools;
use serde_json::Value;

use super::kind::{FileKind, evident_kind};
use super::layout::{Column, Role, Sheet, fields, sides};
use super::reading::Notes;
use super::{
    Cell, EmployerSheet, Input, MarketFormat, MarketOptions, Reading, Table, capacities, doubts, glasgow,
    graph, halves, json, long_csv,
};
use crate::market::{BySide, Draft, Side};
use crate::text::{counted, printable};
use crate::{Error, Market, Result};

const FORMATS: &str = "give JSON, a long CSV with side, agent, candidate and tier, or Glasgow smti or hrt; for \
                       a sheet for each side, pass --employer-choices, --employer-scores or --employer-ranks";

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
    let options =
        &MarketOptions { columns: Column::among(&options.columns, options.sheets())?, ..options.clone() };
    let (mut notes, mut of_seats) = (BySide::<Notes>::default(), Notes::default());
    let mut reading = Reading::noted(input, |_| {
        let (mut market, mut format) = read_any(input, options, &mut notes, &mut of_seats)?;
        if let Some(size) = options.coarsen {
            market = market.coarsened(size);
            format += &format!(", cut into tiers of {size}");
            doubts::warn_of_uncut(&market, &mut notes);
        }
        let description = format!("{format}: {}", counts(&market));
        Ok((options.truth_seed.into_iter().fold(market, Market::with_random_truth), description))
    })?;
    let BySide([of_employers, of_applicants]) = notes;
    reading = reading.with(input, of_applicants);
    reading = reading.with(options.employers.as_ref().map_or(input, EmployerSheet::input), of_employers);
    Ok(reading.with(options.capacities.as_ref().unwrap_or(input), of_seats))
}

/// The market and the name of its format. A note on the main file goes with the applicants.
fn read_any(
    input: &Input,
    options: &MarketOptions,
    notes: &mut BySide<Notes>,
    of_seats: &mut Notes,
) -> Result<(Market, String)> {
    let table = Table::read_likeliest(input, |sheet| {
        options.employers.is_none() && fields::is_headed(sheet, Sheet::Market)
    })?;
    table.check_filled()?;
    let Some(employers) = &options.employers else {
        let (market, format) = read_whole(&table, input, options, &mut notes[Side::Applicant])?;
        let is_typed = notes[Side::Applicant].layout.is_some();
        doubts::warn_of_market(&market, is_typed, notes);
        let sheet = table.sheet.map(|sheet| format!(" in the sheet \"{}\"", printable(&sheet)));
        return Ok((market, format!("{format}{}", sheet.unwrap_or_default())));
    };
    let mut tables = [Table::read(employers.input())?, table];
    if let Ok(only) = tables.iter_mut().filter(|table| table.is_json()).exactly_one() {
        *only = as_sheet(only).map_err(|error| error.in_file(&only.file))?;
    }
    let tables = BySide(tables.each_ref());
    let (mut draft, forms) = halves::read(tables, employers.role(), options, notes)?;
    if let Some(input) = &options.capacities {
        capacities::read(&Table::read(input)?, &mut draft, options, of_seats)
            .map_err(|error| error.in_file(input.label()))?;
    }
    let market = draft.finish()?;
    doubts::warn_of_market(&market, employers.role() == Role::Choices && !options.mutual_only, notes);
    Ok((market, forms))
}

/// One side's JSON dictionary as a sheet of choices, to go with a sheet for the other side.
fn as_sheet(dictionary: &Table) -> Result<Table> {
    fn cell(value: &Value) -> Cell {
        match value {
            Value::Array(items) => Cell::List(items.iter().map(cell).collect()),
            name => Cell::Text(name.as_str().map_or_else(|| name.to_string(), str::to_owned)),
        }
    }
    let mut draft = Draft::default();
    json::read_side(dictionary.text(), Side::Applicant, &mut draft)?;
    let lists: Value =
        serde_json::from_str(dictionary.text()).map_err(|fault| Error::input(fault, "mend the JSON"))?;
    let rows = draft.agents[Side::Applicant]
        .iter()
        .map(|agent| [Cell::Text(agent.name.clone()), cell(&lists[&agent.name])]);
    let header = ["name", "choices"].map(|heading| Cell::Text(heading.to_owned()));
    Table::read(&Input::table(&dictionary.file, 1, [header].into_iter().chain(rows)))
}

/// The market that is all in one file, and the name of its format.
fn read_whole(
    table: &Table,
    input: &Input,
    options: &MarketOptions,
    notes: &mut Notes,
) -> Result<(Market, &'static str)> {
    let format = match options.format {
        None if options.columns.is_empty() || table.is_json() => format_of(table, input)?,
        format => format.or(Some(MarketFormat::Csv)),
    };
    if format != Some(MarketFormat::Csv) {
        Column::check_none(&options.columns)?;
    }
    match format {
        Some(MarketFormat::Json) => {
            Ok((Market::from_json(table.text()).map_err(|error| other_kind(table).unwrap_or(error))?, "JSON"))
        }
        Some(MarketFormat::Csv) => Ok((long_csv::read(table, &options.columns, notes)?, "long CSV")),
        format => {
            match glasgow::read(table.text(), format, options.ignore_lower_quotas, &mut notes.warnings) {
                Ok((market, true)) => Ok((market, "Glasgow hrt, with capacities")),
                Ok((market, false)) => Ok((market, "Glasgow smti")),
                // Two counts at the top are little evidence.
                Err(error) if format.is_none() && !glasgow::is_evident(table.text()) => Err(error.listing(
                    vec![format!("if this is no Glasgow file, it is in none of the formats: {FORMATS}")],
                )),
                Err(error) => Err(error),
            }
        }
    }
}

/// The format, unless it is one of the two Glasgow formats and the lists must settle which.
fn format_of(table: &Table, input: &Input) -> Result<Option<MarketFormat>> {
    let (named, extension) = (MarketFormat::of_extension(input.name()), input.extension());
    let has_pairs = || {
        table.head().any(|row| {
            fields::is_header(&row, Sheet::Held) && row.texts().all(|cell| !cell.contains(char::is_numeric))
        })
    };
    if table.is_json() {
        Ok(Some(MarketFormat::Json))
    } else if fields::is_headed(table, Sheet::Market) {
        Ok(Some(MarketFormat::Csv))
    } else if let Some(error) = other_kind(table) {
        Err(error)
    } else if named.is_some_and(|named| named != MarketFormat::Csv) {
        Ok(named)
    } else if let Some(name) = graph::unread_name(table.text(), &extension) {
        Err(Error::input(format!("this is in {name}, which is none of the formats of a market"), FORMATS))
    } else if named.is_none() && glasgow::is_recognised(table.text()) && !graph::claims_extension(&extension)
    {
        Ok(None)
    } else if has_pairs() {
        let fix =
            "write it as a long CSV, with a row for each side of a pair: side, agent, candidate and rank";
        Err(Error::input(
            "this has a row for each pair, and no column \"side\" that says whose list it is in",
            fix,
        ))
    } else if sides::shows_choices(table) {
        Err(needs_choices())
    } else if graph::is_evident(table, &extension) {
        Err(FileKind::Graph.refused(FileKind::Market))
    } else if sides::shows_matrix(table) {
        Err(Error::input(
            "this seems to be one side's matrix of scores or ranks",
            "give the applicants' matrix as the market, and the employers' with --employer-scores \
             if higher is better, or with --employer-ranks if lower is",
        ))
    } else if table.text().trim_start().starts_with('[') {
        Ok(Some(MarketFormat::Json))
    } else {
        Err(unknown())
    }
}

fn unknown() -> Error {
    Error::input("this is in none of the formats of a market", FORMATS)
}

fn needs_choices() -> Error {
    let fix = "give the applicants' sheet as the market, and the employers' with --employer-choices";
    Error::input("this seems to be one side's sheet of choices", fix)
}

/// The error for a file that plainly holds something else.
fn other_kind(table: &Table) -> Option<Error> {
    if let Some(kind) = evident_kind(table) {
        return (kind != FileKind::Market).then(|| kind.refused(FileKind::Market));
    }
    let mut draft = Draft::default();
    json::read_side(table.text(), Side::Applicant, &mut draft).ok()?;
    let mut are_lists =
        draft.agents[Side::Applicant].iter().map(|agent| agent.tiers.iter().flatten().flatten().all_unique());
    (are_lists.all_equal_value() == Ok(true)).then(needs_choices)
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
