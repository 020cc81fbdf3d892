//! What one row of a sheet of rankings says.

use crate::formats::layout::{Layout, Role};
use crate::formats::numbers::{Numbers, is_number};
use crate::formats::sides::side_named;
use crate::formats::table::Row;
use crate::market::Side;
use crate::text::{folded, nearest};
use crate::{Error, Pair, Result};

/// The columns of the form of a round. A sheet needs only the first four.
pub(crate) const FORM_COLUMNS: [&str; 7] =
    ["side", "agent", "candidate", "rank", "previous_rank", "status", "season_rules"];

/// In the column `rank` or `status`, each of these withdraws the pair, or the agent if it stands alone.
const WITHDRAWALS: [&str; 6] = ["withdrawn", "withdrew", "withdraw", "no-show", "no show", "noshow"];

/// What the form says of a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum RowStatus {
    /// The two are to meet in this round.
    New,
    /// They were to meet earlier, and this agent has not reported.
    Awaited,
    #[default]
    Met,
    Withdrawn,
    /// They have met, and this agent will not match with the other.
    Unacceptable,
    /// They met before a withdrawal, which still counts against caps and the budget.
    Lapsed,
}

impl RowStatus {
    const ALL: [Self; 6] =
        [Self::New, Self::Awaited, Self::Met, Self::Withdrawn, Self::Unacceptable, Self::Lapsed];

    pub fn word(self) -> &'static str {
        match self {
            Self::New => "new",
            Self::Awaited => "awaited",
            Self::Met => "met",
            Self::Withdrawn => WITHDRAWALS[0],
            Self::Unacceptable => "unacceptable",
            Self::Lapsed => "lapsed",
        }
    }

    pub fn named(word: &str) -> Option<Self> {
        let word = folded(word);
        let withdrawal = WITHDRAWALS.contains(&word.as_str()).then_some(Self::Withdrawn);
        withdrawal.or_else(|| Self::ALL.into_iter().find(|status| status.word() == word))
    }

    /// Whether the two will not be matched, whatever their ranks.
    pub fn parts_them(self) -> bool {
        matches!(self, Self::Withdrawn | Self::Unacceptable | Self::Lapsed)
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
    pub status: RowStatus,
    /// One for each of the sheet's added columns.
    pub added: Vec<String>,
}

impl Entry {
    pub fn new(side: Side, agent: &str, candidate: &str, status: RowStatus) -> Self {
        let (agent, candidate) = (agent.to_owned(), candidate.to_owned());
        Self { line: 0, side, agent, candidate, rank: None, previous_rank: None, status, added: Vec::new() }
    }

    pub fn of(layout: &Layout, row: &Row, numbers: &mut Numbers) -> Result<Self> {
        let [side, agent, candidate] =
            [Role::Side, Role::Agent, Role::Candidate].map(|role| layout.cell(row, role));
        let [rank, previous_rank, status] =
            [Role::Rank, Role::PreviousRank, Role::Status].map(|role| layout.value(row, role));
        let side = side_in(side)?;
        let written = status.map(status_in).transpose()?.unwrap_or_default();
        let status = rank.and_then(RowStatus::named).filter(|status| status.parts_them()).unwrap_or(written);
        if agent.is_empty() {
            return Err(Error::input("the row has no agent", "fill in the column agent on every row"));
        }
        if candidate.is_empty() && (rank.is_some() || status.parts_them()) && status != RowStatus::Withdrawn {
            let fix = "name the candidate, or write \"withdrawn\" as the rank if the agent has left";
            return Err(Error::input("the row has a rank, but no candidate", fix));
        }
        let mut number = |cell: Option<&str>| match status.parts_them() {
            // Here a number shows only that the two have met.
            true => Ok(cell.filter(|text| is_number(text)).map(|_| 0.0)),
            false => cell.map(|text| rank_in(text, numbers)).transpose(),
        };
        let (rank, previous_rank) = (number(rank)?, number(previous_rank)?);
        Ok(Self { line: row.line, rank, previous_rank, ..Self::new(side, agent, candidate, status) })
    }

    pub fn pair(&self) -> Pair {
        Pair::of(self.side, &self.agent, &self.candidate)
    }

    pub fn is_ranked(&self) -> bool {
        self.rank.is_some() || self.previous_rank.is_some()
    }

    /// Whether it places the candidate anew.
    pub fn is_answer(&self) -> bool {
        self.rank.is_some() && !self.status.parts_them()
    }
}

pub(in crate::formats) fn side_in(cell: &str) -> Result<Side> {
    side_named(cell)
        .ok_or_else(|| Error::input(format!("\"{cell:.40}\" is not a side"), "write employer or applicant"))
}

/// A status that is not understood may well mean a withdrawal, so it is refused.
fn status_in(cell: &str) -> Result<RowStatus> {
    RowStatus::named(cell).ok_or_else(|| {
        let fix = match nearest(cell, RowStatus::ALL.map(RowStatus::word)) {
            Some(near) => format!("did you mean \"{near}\"?"),
            None => "write new, awaited, met, withdrawn or unacceptable, or leave it empty".to_owned(),
        };
        Error::input(format!("the status \"{cell:.40}\" is unknown"), fix)
    })
}

fn rank_in(text: &str, numbers: &mut Numbers) -> Result<f64> {
    if !is_number(text) {
        let fix = "write 1 for the best, nothing if there is no report yet, \"unacceptable\" for one who will not do, \
                   or \"withdrawn\" for a no-show";
        return Err(Error::input(format!("the rank \"{text:.40}\" is not a number"), fix));
    }
    numbers.read(text, "rank")
}
