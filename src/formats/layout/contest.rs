//! Tables of contests: two columns of contestants, and one that says who won.

use itertools::Itertools;

use super::{Layout, Role};
use crate::formats::headings::{DRAWS, WINNERS, has, is_in, words};
use crate::formats::numbers::{is_number, is_yes};
use crate::formats::reading::Notes;
use crate::formats::table::{HEAD_ROWS, Notation, Row};
use crate::text::folded;
use crate::{Error, Result};

const LOSERS: &str = "loser lost";
/// In a wider table, only a column that is headed as the winner's is tried.
const MOST_TRIED: usize = 10;

impl Layout {
    /// Whether some column says who won.
    pub fn has_outcome(&self) -> bool {
        [Role::Winner, Role::Loser, Role::Scores].into_iter().any(|role| self.has(role))
    }

    /// Finds a column that marks draws: with yes and no under such a heading, or with the word among results.
    pub(super) fn find_draws(&mut self, rows: &[Row]) {
        let marks_draws = |&column: &usize| {
            let (heading, mut cells) =
                (words(&self.labels[column].text), rows.iter().filter_map(|row| row.value(column)));
            match has(&heading, DRAWS) {
                true => cells.all(|cell| is_yes(cell).is_ok()),
                false => has(&heading, WINNERS) && cells.any(is_draw),
            }
        };
        self.offer(Role::Draw, self.free(|_| true).into_iter().find(marks_draws));
    }

    pub(super) fn set_contest(&mut self, [one, other, outcome]: [usize; 3], notes: &mut Notes) {
        let heading = self.labels.get(outcome).map(|label| words(&label.text)).unwrap_or_default();
        let role = if has(&heading, LOSERS) { Role::Loser } else { Role::Winner };
        if role == Role::Winner && !has(&heading, WINNERS) {
            let (name, flag) = (self.name(outcome), self.flag(Role::Loser, &[outcome]));
            notes.warn(format!("the {name} is read as the winner; if it is the loser, pass {flag}"));
        }
        self.offer(role, [outcome]);
        self.set_ends([one, other]);
    }
}

pub(in crate::formats) fn is_draw(cell: &str) -> bool {
    has(&words(cell), DRAWS)
}

/// Which of two a cell says has won, by name or by the heading of its column: 0, 1, or `None` for a draw.
pub(in crate::formats) fn outcome(
    cell: &str,
    names: [&str; 2],
    headings: [&str; 2],
) -> Result<Option<usize>> {
    let is_part = |heading: &str| folded(heading) == folded(cell) || words(heading).contains(&folded(cell));
    let by_heading = || headings.into_iter().positions(is_part).exactly_one().ok();
    match names.iter().position(|&name| name == cell).or_else(by_heading) {
        None if !is_draw(cell) => Err(Error::input(
            format!("the winner \"{cell:.40}\" is neither \"{:.40}\" nor \"{:.40}\"", names[0], names[1]),
            "name one of the two or its column, or write draw",
        )),
        found => Ok(found),
    }
}

/// The columns of the contestants, which may be the known `ends`, and one whose cells repeat one of the two or
/// their headings.
pub(super) fn contest(headings: &[&str], rows: &[Row], ends: Option<[usize; 2]>) -> Option<[usize; 3]> {
    let rows = &rows[..rows.len().min(HEAD_ROWS)];
    let heading = |column: usize| headings.get(column).copied().unwrap_or_default();
    let is_headed = |column| [WINNERS, LOSERS].iter().any(|known| has(&words(heading(column)), known));
    let decides = |&[one, other, column]: &[usize; 3]| {
        let verdict = |row: &Row| {
            outcome(row.cell(column), [row.cell(one), row.cell(other)], [one, other].map(heading))
        };
        let verdicts = rows.iter().filter_map(|row| verdict(row).ok()).collect_vec();
        let winners = verdicts.iter().flatten().unique().count();
        let mut cells = rows.iter().map(|row| row.cell(column));
        if is_headed(column) {
            // A slip here and there is an error in its row. The smallest numbers may stand for left and right.
            winners > 0 && 4 * verdicts.len() > 3 * rows.len() && !cells.all(|cell| is_in(cell, "0 1 2"))
        } else {
            let is_full = rows.iter().all(|row| row.value(one).and(row.value(other)).is_some());
            let is_sure = winners == 2 && verdicts.len() == rows.len() && !cells.any(is_number);
            ends.is_none() && column > other && is_full && is_sure
        }
    };
    let columns = 0..rows.iter().map(Row::width).max()?.min(HEAD_ROWS);
    let pairs = ends.map_or_else(|| columns.clone().array_combinations().collect(), |ends| vec![ends]);
    let outcomes = columns.clone().rev().filter(|&column| columns.len() <= MOST_TRIED || is_headed(column));
    let triples = outcomes.sorted_by_key(|&column| !is_headed(column)).cartesian_product(pairs);
    triples
        .filter(|(column, pair)| !pair.contains(column))
        .map(|(column, [one, other])| [one, other, column])
        .find(decides)
}

/// Whether a row heads such a table. Its words may recur in the column of winners, but not as contestants.
pub(super) fn heads_contest(row: &Row, below: &[Row]) -> bool {
    let headings = (0..row.width()).map(|column| row.cell(column)).collect_vec();
    let is_header = |[one, other, _]: [usize; 3]| {
        let mut contestants = below.iter().flat_map(|row| [row.cell(one), row.cell(other)]);
        !contestants.any(|name| headings.contains(&name))
    };
    // Lists of neighbours may repeat a name by chance.
    let is_table =
        row.notation != Notation::Colon && below.iter().all(|below| below.width() <= row.width() + 1);
    is_table
        && row.width() > 2
        && !row.texts().any(is_number)
        && contest(&headings, below, None).is_some_and(is_header)
}
