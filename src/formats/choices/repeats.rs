//! A form that was answered twice: the later answer stands.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::layout::Order;
use super::sheet::{Naming, Sheet};
use crate::formats::headings::Heading;
use crate::formats::roster::check_name;
use crate::formats::source::at_line;
use crate::formats::table::Row;
use crate::market::described;
use crate::text::{folded, loosened};
use crate::{Error, Result};

/// Each agent's name and its row, in the order in which the agents first appear.
pub(super) fn latest_answers<'a>(
    sheet: &'a Sheet,
    naming: &Naming,
    warnings: &mut Vec<String>,
) -> Result<Vec<(String, &'a Row)>> {
    let time = sheet.layout.columns(Heading::Time).next_back();
    let mut answers: Vec<(String, &Row)> = Vec::new();
    let mut places = FxHashMap::default();
    for row in &sheet.rows {
        let name = naming.name(row);
        check_name(&name).map_err(at_line(row.line))?;
        let (name, kept) = match places.entry(loosened(&name)) {
            Entry::Vacant(entry) => {
                entry.insert(answers.len());
                answers.push((name, row));
                continue;
            }
            Entry::Occupied(entry) => &mut answers[*entry.get()],
        };
        let twice = format!(
            "{} answered twice, on lines {} and {}",
            described(sheet.side, name),
            kept.line,
            row.line
        );
        if let Some(column) = column_that_parts(sheet, kept, row) {
            let cause = format!("{twice}, but \"{:.40}\" differs", sheet.layout.header.cell(column));
            return Err(Error::input(cause, "remove one row, or tell the two apart by name in both sheets"));
        }
        if !time.is_some_and(|time| is_earlier(row.cell(time), kept.cell(time))) {
            *kept = row;
        }
        warnings.push(format!("{twice}; line {} is read", kept.line));
    }
    let is_list = matches!(sheet.layout.order, Order::List(_));
    if is_list && time.is_none() && 2 * sheet.rows.len() > 3 * answers.len() + 1 {
        let fix = "give each agent one row, or write a long CSV with side, agent, candidate and tier";
        return Err(Error::input("the sheet seems to have a row for each choice", fix));
    }
    Ok(answers)
}

/// A column with an address or another name, in which two rows show that they may be two people.
fn column_that_parts(sheet: &Sheet, first: &Row, second: &Row) -> Option<usize> {
    let is_personal = |heading: Heading| heading != Heading::Id && heading.naming_rank(sheet.side).is_some();
    let is_of_other_side = |heading: Heading| heading == Heading::Name(Some(sheet.side.other()));
    sheet.layout.headings.iter().enumerate().position(|(column, &heading)| {
        let differs =
            first.value(column).zip(second.value(column)).is_some_and(|(x, y)| loosened(x) != loosened(y));
        is_personal(heading) && !is_of_other_side(heading) && differs
    })
}

/// Whether one timestamp is before another, whichever of the day and the month comes first.
fn is_earlier(this: &str, that: &str) -> bool {
    let verdicts = [true, false].map(|day_first| Some(moment(this, day_first)? < moment(that, day_first)?));
    verdicts.contains(&Some(true)) && !verdicts.contains(&Some(false))
}

/// The year, the month, the day, the hour and so on.
fn moment(text: &str, day_first: bool) -> Option<Vec<u32>> {
    let mut parts: Vec<u32> =
        text.split(|c: char| !c.is_ascii_digit()).filter_map(|part| part.parse().ok()).collect();
    let date = match *parts.get(..3)? {
        [year @ 1000..=9999, month, day] => [year, month, day],
        [day, month, year] if day_first => [year, month, day],
        [month, day, year] => [year, month, day],
        _ => return None,
    };
    parts[..3].copy_from_slice(&date);
    let text = folded(text);
    match parts.get_mut(3) {
        Some(hour) if text.contains("pm") => *hour = *hour % 12 + 12,
        Some(hour) if text.contains("am") => *hour %= 12,
        _ => {}
    }
    (date[1] <= 12).then_some(parts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timestamps_are_compared_only_where_they_are_plain() {
        assert!(is_earlier("2026/01/05 11:00:00 AM GMT+1", "2026/01/05 1:00:00 PM GMT+1"));
        assert!(is_earlier("30/01/2026 9:00", "02/02/2026 8:00"));
        assert!(!is_earlier("01/02/2026", "02/01/2026") && !is_earlier("02/01/2026", "01/02/2026"));
        assert!(!is_earlier("Monday", "Tuesday"));
    }
}
