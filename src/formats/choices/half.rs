//! One side's half of the market: its agents, and their answers as a draft.

use itertools::Itertools;

use super::sheet::{self, Naming, Sheet};
use super::{answer, repeats};
use crate::Result;
use crate::formats::MarketOptions;
use crate::formats::headings::Heading;
use crate::formats::source::at_line;
use crate::formats::table::Row;
use crate::market::{AgentDraft, AgentId, Directory, Draft, Side, Symbol, described};
use crate::text::abridged;

/// How many agents a warning names.
const MOST_NAMED: usize = 5;

/// One side's sheet, with one row for each agent.
pub(super) struct Half<'a> {
    sheet: &'a Sheet,
    answers: Vec<(String, &'a Row)>,
    names: Directory,
}

impl<'a> Half<'a> {
    pub fn of(sheet: &'a Sheet, naming: &Naming, warnings: &mut Vec<String>) -> Result<Self> {
        let ignored = ignored_columns(sheet, naming);
        if !ignored.is_empty() {
            let (noun, verb) = if ignored.len() == 1 { ("column", "is") } else { ("columns", "are") };
            let has_default_seats = sheet.side == Side::Employer && sheet.layout.seats.is_none();
            let hint = if has_default_seats { "; no column is read as the seats" } else { "" };
            warnings.push(format!("the {noun} {} {verb} ignored{hint}", ignored.join(", ")));
        }
        let answers = repeats::latest_answers(sheet, naming, warnings)?;
        let mut names = Directory::default();
        for (name, _) in &answers {
            names.define(name);
        }
        Ok(Self { sheet, answers, names })
    }

    /// Adds this side's agents to the draft.
    pub fn fill(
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
