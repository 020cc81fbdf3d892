//! A market from a sheet of choices for each side, as forms and organisers write them.
//!
//! A row is one agent's answer. Only rows define agents, so a slip in a choice is an error and never a
//! new agent.

mod answer;
mod cell;
mod half;
mod header;
mod layout;
mod mutual;
mod repeats;
mod sheet;

use super::headings::Heading;
use super::{Input, MarketOptions, Table, capacities, json};
use crate::market::{BySide, Draft, Side};
use crate::text::counted;
use crate::{Error, Market, Result};
use half::Half;
pub(super) use header::is_recognised;
use layout::Order;
use sheet::{Naming, Sheet};

/// Reads the market, and says in which form each side came.
pub(super) fn read(
    applicants: &Table,
    employers: &Input,
    options: &MarketOptions,
    warnings: &mut BySide<Vec<String>>,
) -> Result<(Market, String)> {
    let tables = BySide([&Table::read(employers)?, applicants]);
    let mut draft = Draft::default();
    draft.files[Side::Employer] = Some(employers.label());
    let forms = if applicants.is_json() {
        for side in Side::BOTH {
            json::read_side(tables[side].text(), side, &mut draft).map_err(in_file(side, employers))?;
        }
        "a JSON dictionary for each side".to_owned()
    } else {
        read_sheets(tables, employers, &mut draft, options, warnings)?
    };
    if let Some(input) = &options.capacities {
        capacities::read(input, &mut draft, options)?;
    }
    let market = draft.finish()?;
    Ok((if options.mutual_only { mutual::mutual_only(&market)? } else { market }, forms))
}

/// The error for one side's choices that came without their flag.
pub(super) fn needs_flag() -> Error {
    Error::input(
        "this seems to be one side's sheet of choices",
        "give the applicants' sheet as the market, and the employers' with --employer-choices",
    )
}

fn read_sheets(
    tables: BySide<&Table>,
    employers: &Input,
    draft: &mut Draft,
    options: &MarketOptions,
    warnings: &mut BySide<Vec<String>>,
) -> Result<String> {
    let in_file = |side| in_file(side, employers);
    let sheets = BySide::try_from_fn(|side| Sheet::read(tables[side], side).map_err(in_file(side)))?;
    let namings = BySide::try_from_fn(|side| {
        sheets[side].naming(&sheets[side.other()].mentions()).map_err(in_file(side))
    })?;
    check_sides(&sheets, &namings)?;
    let halves = BySide::try_from_fn(|side| {
        Half::of(&sheets[side], &namings[side], &mut warnings[side]).map_err(in_file(side))
    })?;
    for side in [Side::Applicant, Side::Employer] {
        halves[side]
            .fill(&halves[side.other()], draft, options, &mut warnings[side])
            .map_err(in_file(side))?;
    }
    let [employers, applicants] = sheets.0.each_ref().map(form);
    Ok(format!("sheets of choices, the applicants' in {applicants} and the employers' in {employers}"))
}

/// Names the employers' file in an error of their side. The caller names the applicants'.
fn in_file(side: Side, employers: &Input) -> impl Fn(Error) -> Error {
    move |error| if side == Side::Employer { error.in_file(employers.label()) } else { error }
}

/// Refuses two sheets whose headings say that they were given the wrong way round.
fn check_sides(sheets: &BySide<Sheet>, namings: &BySide<Naming>) -> Result<()> {
    let heading = |side: Side| sheets[side].layout.headings[namings[side].0[0]];
    let is_of = |side: Side, whose: Side| heading(side) == Heading::Name(Some(whose));
    if Side::BOTH.into_iter().all(|side| is_of(side, side.other())) {
        let written = sheets[Side::Applicant].layout.header.cell(namings[Side::Applicant].0[0]);
        return Err(Error::input(
            format!("the heading \"{written:.40}\" says that this is the employers' sheet"),
            "name the applicants' sheet first, and this one after --employer-choices",
        ));
    }
    Ok(())
}

/// How a sheet gives its choices, for the summary.
fn form(sheet: &Sheet) -> String {
    match &sheet.layout.order {
        Order::Unstated => "tiers".to_owned(),
        _ if !sheet.layout.tiers.is_empty() => "tiers and an order".to_owned(),
        Order::Columns(columns) => counted(columns.len(), "column"),
        Order::List(_) => "lists".to_owned(),
        Order::Grid(_) => "a grid (1 is best)".to_owned(),
    }
}
