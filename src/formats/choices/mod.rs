//! A market from a sheet of choices for each side, as forms and organisers write them.
//!
//! A row is one agent's answer. Only rows define agents, so a slip in a choice is an error and never a
//! new agent.

mod answer;
mod cell;
mod layout;
mod mutual;
mod repeats;
mod sheet;

use itertools::Itertools;

use super::headings::Heading;
use super::source::at_line;
use super::table::Row;
use super::{Input, MarketOptions, Table, capacities, json};
use crate::market::{AgentDraft, AgentId, BySide, Directory, Draft, Side, Symbol, described};
use crate::text::{abridged, counted};
use crate::{Error, Market, Result};
use layout::Order;
pub(super) use layout::is_recognised;
use sheet::{Naming, Sheet};

/// How many agents or columns a warning names.
const MOST_NAMED: usize = 5;

/// One side's sheet, with one row for each agent.
struct Half<'a> {
    sheet: &'a Sheet,
    answers: Vec<(String, &'a Row)>,
    names: Directory,
}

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

impl<'a> Half<'a> {
    fn of(sheet: &'a Sheet, naming: &Naming, warnings: &mut Vec<String>) -> Result<Self> {
        let ignored = ignored_columns(sheet, naming);
        if !ignored.is_empty() {
            let (noun, verb) = if ignored.len() == 1 { ("column", "is") } else { ("columns", "are") };
            warnings.push(format!("the {noun} {} {verb} ignored", ignored.join(", ")));
        }
        let answers = repeats::latest_answers(sheet, naming, warnings)?;
        let mut names = Directory::default();
        for (name, _) in &answers {
            names.define(name);
        }
        Ok(Self { sheet, answers, names })
    }

    /// Adds this side's agents to the draft.
    fn fill(
        &self,
        other: &Half,
        draft: &mut Draft,
        options: &MarketOptions,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let side = self.sheet.side;
        let reader = answer::Reader {
            sheet: self.sheet,
            candidates: &other.names,
            ignore_lower_quotas: options.ignore_lower_quotas,
        };
        let candidates: Vec<Symbol> = other.answers.iter().map(|(name, _)| draft.symbol(name)).collect();
        let symbols =
            |ids: Vec<AgentId>| ids.into_iter().map(|id| candidates[id.index()]).collect::<Vec<_>>();
        let mut silent = Vec::new();
        for (name, row) in &self.answers {
            let answer = match reader.answer(row) {
                // Without a header, a first row that names no candidates is a header of an unknown kind.
                Err(_) if self.sheet.layout.header.is_absent() && draft.agents[side].is_empty() => {
                    return Err(sheet::no_header());
                }
                answer => answer.map_err(|error| at_line(row.line)(error.at(described(side, name))))?,
            };
            for id in answer.repeated.iter().unique() {
                let (agent, again) = (described(side, name), &other.answers[id.index()].0);
                warnings.push(format!(
                    "line {}: {agent} chose \"{again}\" twice; the better place is read",
                    row.line
                ));
            }
            if answer.tiers.is_empty() {
                silent.push(format!("\"{name:.40}\""));
            }
            draft.agents[side].push(AgentDraft {
                name: name.clone(),
                capacity: answer.seats,
                tiers: Some(answer.tiers.into_iter().map(symbols).collect()),
                truth: answer.truth.map(symbols),
                line: Some(row.line),
                ..AgentDraft::default()
            });
        }
        if !silent.is_empty() {
            warnings.push(format!(
                "these {}s chose nobody, and stay unmatched: {}",
                side.noun(),
                abridged(silent, MOST_NAMED)
            ));
        }
        Ok(())
    }
}

/// The columns with content that is not read, apart from what every form records.
fn ignored_columns(sheet: &Sheet, naming: &Naming) -> Vec<String> {
    let layout = &sheet.layout;
    let mut ignored = Vec::new();
    for (column, &heading) in layout.headings.iter().enumerate() {
        let is_expected = match heading {
            Heading::Time | Heading::Email | Heading::Id | Heading::FirstName | Heading::LastName => true,
            Heading::Name(whose) => whose != Some(sheet.side.other()),
            Heading::Seats | Heading::LowerQuota => sheet.side == Side::Employer,
            Heading::RowNames => column == 0,
            _ => layout.holds_choices(column),
        };
        if !is_expected
            && !naming.0.contains(&column)
            && sheet.rows.iter().any(|row| row.value(column).is_some())
        {
            ignored.push(match layout.header.cell(column) {
                "" => (column + 1).to_string(),
                written => format!("\"{written:.40}\""),
            });
        }
    }
    ignored
}
