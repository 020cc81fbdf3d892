//! The list of capacities: a row for each employer with its name and its seats, or a JSON dictionary.

use super::headings::Heading;
use super::layout::{Role, Sheet, fields};
use super::numbers::{capacity, check_lower_quota};
use super::reading::Notes;
use super::roster::{Roster, assign_seats};
use super::table::Table;
use super::{MarketOptions, json};
use crate::Result;
use crate::market::Draft;

/// Gives every employer of the draft its seats.
pub(super) fn read(
    table: &Table,
    draft: &mut Draft,
    options: &MarketOptions,
    notes: &mut Notes,
) -> Result<()> {
    if table.is_json() {
        return assign_seats(&json::read_capacities(table.text())?, draft);
    }
    let (roster, mut seats) = (Roster::of(draft)?, Vec::new());
    let is_name = |side, name: &str| roster.get(side, name).is_some();
    let mut layout = fields::find(table, Sheet::Capacities, &options.columns, &is_name)?;
    let lower_quotas = layout.headed(Heading::LowerQuota);
    layout.read_rows(table, |layout, row| {
        if row.texts().len() == 1 && (seats.is_empty() || row.is_comment()) {
            return Ok(false);
        } else if !options.ignore_lower_quotas {
            lower_quotas.iter().filter_map(|&column| row.value(column)).try_for_each(check_lower_quota)?;
        }
        let count = capacity(layout.cell(row, Role::Seats))?;
        seats.push((layout.cell(row, Role::Name).to_owned(), count, Some(row.line)));
        Ok(true)
    })?;
    layout.tell(notes);
    notes.example =
        seats.first().map(|(name, seats, _)| format!("{name}: {}", crate::text::counted(*seats, "seat")));
    assign_seats(&seats, draft)
}
