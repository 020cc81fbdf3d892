//! A round as a form to fill in, and a matching as a sheet.

use std::io::{self, Write};

use super::Round;
use super::situation::Situation;
use crate::formats::{FORM_COLUMNS, RowStatus, write_csv_rows};
use crate::market::{PairId, Side, Slot};

/// One candidate whom one agent has to rank.
#[derive(Clone, Debug)]
pub(super) struct FormRow {
    side: Side,
    agent: String,
    candidate: String,
    previous_rank: Option<usize>,
    status: RowStatus,
}

/// For each agent, those it has ranked, best first, and then those it has yet to rank.
pub(super) fn form(situation: &Situation, awaited: &[(PairId, Side)], new: &[PairId]) -> Vec<FormRow> {
    let market = &situation.market;
    let mut unranked = market.by_agent(|_, _| Vec::<(Slot, RowStatus)>::new());
    let awaited = awaited.iter().map(|&(pair, side)| (pair, side, RowStatus::Awaited));
    let new = new.iter().flat_map(|&pair| Side::BOTH.map(|side| (pair, side, RowStatus::New)));
    for (pair, side, status) in awaited.chain(new) {
        let ends = market.ends(pair);
        unranked[(side, ends.agent(side))].extend(ends.slot(side).map(|slot| (slot, status)));
    }
    let mut rows = Vec::new();
    for side in Side::BOTH {
        for (id, agent) in market.ids(side).zip(market.side(side)) {
            let row = |slot: Slot, previous_rank, status| {
                let candidate = market.name_at(agent.list[slot].pair, side.other()).to_owned();
                FormRow { side, agent: agent.name.clone(), candidate, previous_rank, status }
            };
            let ranked = situation.met[(side, id)].iter().zip(1..);
            rows.extend(ranked.map(|(&slot, rank)| row(slot, Some(rank), RowStatus::Met)));
            rows.extend(unranked[(side, id)].iter().map(|&(slot, status)| row(slot, None, status)));
        }
    }
    rows
}

impl Round {
    /// Writes the round as CSV, with an empty `rank` for each agent's candidates so far. Filled in, it is
    /// what [`read_rankings`](crate::formats::read_rankings) takes for the next round. It carries the
    /// earlier rankings and the withdrawals along.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_form(&self, out: &mut dyn Write) -> io::Result<()> {
        let line = |side: Side, agent: &str, candidate: &str, previous: Option<usize>, status: RowStatus| {
            let previous = previous.map_or(String::new(), |rank| rank.to_string());
            [side.noun(), agent, candidate, "", &previous, status.word()].map(str::to_owned)
        };
        let mut lines = vec![FORM_COLUMNS.map(str::to_owned)];
        for row in &self.form {
            lines.push(line(row.side, &row.agent, &row.candidate, row.previous_rank, row.status));
        }
        for side in Side::BOTH {
            for agent in self.withdrawn.side(side) {
                lines.push(line(side, agent, "", None, RowStatus::Withdrawn));
            }
        }
        for pair in &self.withdrawn.pairs {
            lines.push(line(Side::Employer, &pair.employer, &pair.applicant, None, RowStatus::Withdrawn));
        }
        write_csv_rows(out, lines)
    }

    /// Writes the certain matching as CSV, or else the provisional one, with who is unmatched, which seats
    /// are empty and who has withdrawn.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_matching(&self, out: &mut dyn Write) -> io::Result<()> {
        let (pairs, doubt) = match (&self.matching, &self.forecast) {
            (Some(certain), _) => (&certain[..], ""),
            (None, Some(forecast)) => (&forecast.provisional_matching[..], "provisionally "),
            (None, None) => (&[][..], ""),
        };
        let mut lines = vec![["employer", "applicant", "status", "empty_seats"].map(str::to_owned)];
        let mut add = |cells: [&str; 4]| lines.push(cells.map(str::to_owned));
        for pair in pairs {
            add([&pair.employer, &pair.applicant, &format!("{doubt}matched"), ""]);
        }
        for applicant in &self.unmatched {
            add(["", applicant, &format!("{doubt}unmatched"), ""]);
        }
        for (employer, seats) in &self.empty_seats {
            add([employer, "", &format!("{doubt}empty"), &seats.to_string()]);
        }
        for employer in &self.withdrawn.employers {
            add([employer, "", "withdrawn", ""]);
        }
        for applicant in &self.withdrawn.applicants {
            add(["", applicant, "withdrawn", ""]);
        }
        write_csv_rows(out, lines)
    }
}
