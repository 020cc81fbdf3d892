//! A form that was answered twice: the later answer stands, unless only the earlier was finished.

use rustc_hash::FxHashMap;

use crate::formats::headings::{Heading, is_plainly_seats};
use crate::formats::layout::{Half, Role};
use crate::formats::numbers::{is_yes, number};
use crate::formats::reading::Notes;
use crate::formats::roster::check_name;
use crate::formats::source::at_line;
use crate::formats::table::Row;
use crate::market::described;
use crate::text::{folded, loosened};
use crate::{Error, Result};

/// Each agent's name and its row, in the order in which the agents first appear.
pub(super) fn latest<'a>(half: &'a Half, notes: &mut Notes) -> Result<Vec<(String, &'a Row)>> {
    let (layout, has_times) = (&half.layout, half.layout.has(Role::Time));
    let says_no = |cell: &str| {
        is_yes(cell).map_or_else(|_| number(cell).is_some_and(|percent| percent < 100.0), |yes| !yes)
    };
    let is_abandoned = |row: &Row| layout.value(row, Role::Finished).is_some_and(says_no);
    let (mut answers, mut places) = (Vec::<(String, &Row)>::new(), FxHashMap::default());
    for row in &half.rows {
        let name = half.name(row);
        if is_abandoned(row) {
            notes.warn(format!("line {} is a response that was not finished", row.line));
        }
        if half.is_matrix && is_plainly_seats(&name) || is_abandoned(row) && name.is_empty() {
            continue;
        }
        check_name(&name).map_err(at_line(row.line))?;
        // A matrix is no form, unless it has times.
        let place = if half.is_matrix && !has_times {
            answers.len()
        } else {
            *places.entry(loosened(&name)).or_insert(answers.len())
        };
        let Some((name, kept)) = answers.get_mut(place) else {
            answers.push((name, row));
            continue;
        };
        let twice = format!(
            "{} answered twice, on lines {} and {}",
            described(half.row_side, name),
            kept.line,
            row.line
        );
        if let Some(column) = column_that_parts(half, kept, row) {
            let cause = format!("{twice}, but the {} differs", half.layout.name(column));
            return Err(Error::input(cause, "remove one row, or tell the two apart by name in both sheets"));
        }
        let is_later = !is_earlier(layout.cell(row, Role::Time), layout.cell(kept, Role::Time));
        if (!is_abandoned(row), is_later) > (!is_abandoned(kept), false) {
            *kept = row;
        }
        notes.warn(format!("{twice}; line {} is read", kept.line));
    }
    if half.has_lists()
        && !has_times
        && !layout.has(Role::Finished)
        && 2 * half.rows.len() > 3 * answers.len() + 1
    {
        return Err(Half::has_row_for_each_choice());
    }
    Ok(answers)
}

/// A column with an address or another name, in which two rows show that they may be two people.
fn column_that_parts(half: &Half, first: &Row, second: &Row) -> Option<usize> {
    let parts = |&(column, cell): &(usize, &str)| {
        let heading = half.layout.heading(column);
        let is_personal = heading != Heading::Id && heading.naming_rank(half.row_side).is_some();
        let differs = first
            .value(column)
            .and(second.value(column))
            .is_some_and(|other| loosened(cell) != loosened(other));
        is_personal && heading.whose() != Some(half.row_side.other()) && differs
    };
    first.filled().find(parts).map(|(column, _)| column)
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
