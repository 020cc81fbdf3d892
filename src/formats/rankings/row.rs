//! What one row of a sheet of rankings says.

use crate::formats::layout::{Layout, Role};
use crate::formats::numbers::{Numbers, is_number};
use crate::formats::sides::side_named;
use crate::formats::table::Row;
use crate::market::Side;
use crate::text::{folded, nearest};
use crate::{Error, Result};

/// The columns of the form of a round. A sheet needs only the first four.
pub(crate) const FORM_COLUMNS: [&str; 6] = ["side", "agent", "candidate", "rank", "previous_rank", "status"];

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

impl Entry {
    pub fn of(layout: &Layout, row: &Row, numbers: &mut Numbers) -> Result<Self> {
        let [side, agent, candidate] =
            [Role::Side, Role::Agent, Role::Candidate].map(|role| layout.cell(row, role));
        let [rank, previous_rank, status] =
            [Role::Rank, Role::PreviousRank, Role::Status].map(|role| layout.value(row, role));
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
        Ok(Self {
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

pub(super) fn is_withdrawal(word: &str) -> bool {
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
    if !is_number(text) {
        let fix = "write 1 for the best, nothing if there is no report yet, or \"withdrawn\" for a no-show";
        return Err(Error::input(format!("the rank \"{text:.40}\" is not a number"), fix));
    }
    numbers.read(text, "rank")
}
