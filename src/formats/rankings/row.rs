//! The columns of a sheet of rankings, and what one row says.

use crate::formats::numbers::Numbers;
use crate::formats::sides::side_named;
use crate::formats::source::at_line;
use crate::formats::table::{Row, Table};
use crate::market::Side;
use crate::text::{folded, nearest};
use crate::{Error, Result};

/// The columns of the form of a round. A sheet needs only the first four.
pub(crate) const FORM_COLUMNS: [&str; 6] = ["side", "agent", "candidate", "rank", "previous_rank", "status"];
const NEEDED_COLUMNS: usize = 4;

/// In the column `rank` or `status`, each of these withdraws the pair, or the agent if it stands alone.
const WITHDRAWALS: [&str; 6] = ["withdrawn", "withdrew", "withdraw", "no-show", "no show", "noshow"];

/// What the form says of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowStatus {
    /// The two are to meet in this round.
    New,
    /// They have met, and only the other has reported.
    Awaited,
    Met,
    Withdrawn,
}

impl RowStatus {
    pub fn word(self) -> &'static str {
        match self {
            Self::New => "new",
            Self::Awaited => "awaited",
            Self::Met => "met",
            Self::Withdrawn => WITHDRAWALS[0],
        }
    }
}

pub(super) struct Entry {
    pub line: usize,
    pub side: Side,
    pub agent: String,
    /// Empty in the row of an agent who withdraws.
    pub candidate: String,
    pub rank: Option<f64>,
    pub previous_rank: Option<f64>,
    pub is_withdrawn: bool,
}

pub(super) struct Header {
    pub row: Row,
    columns: [Option<usize>; FORM_COLUMNS.len()],
}

impl Header {
    pub fn find(table: &Table, warnings: &mut Vec<String>) -> Result<Self> {
        let fix = "name the columns side, agent, candidate and rank; next -o round.csv writes such a form";
        let is_known = |name: &str| FORM_COLUMNS.contains(&folded(name).replace(' ', "_").as_str());
        let is_header = |row: &Row| row.filled().filter(|&(_, name)| is_known(name)).count() >= 2;
        let Some(row) = table.head().find(is_header) else {
            return Err(Error::input("this is neither JSON nor a sheet with a header for rankings", fix));
        };
        let mut columns = [None; FORM_COLUMNS.len()];
        for (column, wanted) in columns.iter_mut().zip(FORM_COLUMNS) {
            *column = row.column(|name| name.replace(' ', "_") == wanted)?;
        }
        if let Some(missing) = columns[..NEEDED_COLUMNS].iter().position(Option::is_none) {
            let cause = format!("the column \"{}\" is missing", FORM_COLUMNS[missing]);
            return Err(at_line(row.line)(Error::input(cause, fix)));
        }
        for (_, name) in row.filled().filter(|&(_, name)| !is_known(name)) {
            if WITHDRAWALS.contains(&folded(name).as_str()) {
                let fix = "write \"withdrawn\" in the column rank of those rows, and remove this column";
                return Err(at_line(row.line)(Error::input(
                    format!("the column \"{name}\" is unknown"),
                    fix,
                )));
            }
            warnings.push(format!("the column \"{name:.40}\" is ignored"));
        }
        Ok(Self { row, columns })
    }

    /// Whether a row repeats the header, as where forms were pasted below each other.
    pub fn is_repeated_by(&self, row: &Row) -> bool {
        self.row.filled().eq(row.filled())
    }

    pub fn entry(&self, row: &Row, numbers: &mut Numbers) -> Result<Entry> {
        row.check_width(self.row.width())?;
        let [side, agent, candidate, ..] = self.columns.map(|column| column.map_or("", |at| row.cell(at)));
        let [.., rank, previous_rank, status] = self.columns.map(|column| row.value(column?));
        let side = side_named(side).ok_or_else(|| {
            Error::input(format!("\"{side:.40}\" is not a side"), "write employer or applicant")
        })?;
        let is_withdrawn = says_withdrawn(status)? || rank.is_some_and(is_withdrawal);
        if agent.is_empty() {
            return Err(Error::input("the row has no agent", "fill in the column agent on every row"));
        }
        if candidate.is_empty() && rank.is_some() && !is_withdrawn {
            let fix = "name the candidate, or write \"withdrawn\" as the rank if the agent has left";
            return Err(Error::input("the row has a rank, but no candidate", fix));
        }
        let mut number = |cell: Option<&str>| {
            cell.filter(|_| !is_withdrawn).map(|text| rank_in(text, numbers)).transpose()
        };
        Ok(Entry {
            line: row.line,
            side,
            agent: agent.to_owned(),
            candidate: candidate.to_owned(),
            rank: number(rank)?,
            previous_rank: number(previous_rank)?,
            is_withdrawn,
        })
    }
}

fn is_withdrawal(word: &str) -> bool {
    WITHDRAWALS.contains(&folded(word).as_str())
}

/// A status that is not understood may well mean a withdrawal, so it is refused.
fn says_withdrawn(status: Option<&str>) -> Result<bool> {
    let Some(status) = status else { return Ok(false) };
    let words =
        [RowStatus::New, RowStatus::Awaited, RowStatus::Met, RowStatus::Withdrawn].map(RowStatus::word);
    if is_withdrawal(status) || words.contains(&folded(status).as_str()) {
        return Ok(is_withdrawal(status));
    }
    let fix = match nearest(status, words) {
        Some(near) => format!("did you mean \"{near}\"?"),
        None => "write new, awaited, met or withdrawn, or leave it empty".to_owned(),
    };
    Err(Error::input(format!("the status \"{status:.40}\" is unknown"), fix))
}

fn rank_in(text: &str, numbers: &mut Numbers) -> Result<f64> {
    if !crate::formats::numbers::is_number(text) {
        let fix = "write 1 for the best, nothing if there is no report yet, or \"withdrawn\" for a no-show";
        return Err(Error::input(format!("the rank \"{text:.40}\" is not a number"), fix));
    }
    numbers.read(text, "rank")
}
