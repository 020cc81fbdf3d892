//! A round as a form to fill in, and a matching as a sheet.

use std::io::{self, Write};

use itertools::Itertools;

use super::situation::Situation;
use super::{LiveOptions, Round};
use crate::certificate::{Carried, Season};
use crate::formats::{FORM_COLUMNS, RowStatus, Worksheet};
use crate::market::{Market, PairId, Side, Slot};

/// For each agent: those it has ranked, best first, then those it has yet to rank, and then those who are gone.
pub(super) fn form(
    situation: &Situation,
    awaited: &[(PairId, Side)],
    new: &[PairId],
    carried: &Carried,
    options: &LiveOptions,
) -> Worksheet {
    let Situation { given, market, met, withdrawn, .. } = situation;
    let mut rows = market.by_agent(|side, id| {
        let row = |(&slot, rank): (&Slot, usize)| {
            (market.name_at(market.agent(side, id).list[slot].pair, side.other()), Some(rank), RowStatus::Met)
        };
        met[(side, id)].iter().zip(1..).map(row).collect_vec()
    });
    let awaited = awaited.iter().map(|&(pair, side)| (&**market, pair, side, RowStatus::Awaited));
    let new = new.iter().flat_map(|&pair| Side::BOTH.map(|side| (&**market, pair, side, RowStatus::New)));
    let lists_other =
        |&(market, pair, side, _): &(&Market, PairId, Side, _)| market.ends(pair).slot(side).is_some();
    let unacceptable =
        withdrawn.unacceptable.iter().map(|&(pair, side)| (*given, pair, side, RowStatus::Unacceptable));
    let no_shows = withdrawn
        .names
        .pairs
        .iter()
        .filter_map(|pair| Some((given.find_pair(pair).ok()??, RowStatus::Withdrawn)));
    let lapsed = withdrawn
        .spent
        .iter()
        .filter(|&pair| options.may_ration() && withdrawn.turned_down_by(pair).is_none());
    let gone = no_shows
        .chain(lapsed.map(|pair| (pair, RowStatus::Lapsed)))
        .map(|(pair, status)| (*given, pair, Side::Employer, status));
    for (market, pair, side, status) in awaited.chain(new).filter(lists_other).chain(unacceptable).chain(gone)
    {
        rows[(side, market.ends(pair).agent(side))].push((market.name_at(pair, side.other()), None, status));
    }
    for agent in market.all_ids().filter(|&agent| withdrawn.agents[agent]) {
        rows[agent].push(("", None, RowStatus::Withdrawn));
    }
    let round = 1 + carried.season.as_ref().map_or(0, |season| season.round);
    let forms = market.all_ids().filter(|&agent| !rows[agent].is_empty()).count();
    let season = Season { round, forms, rules: options.rules() }.to_string();
    let lines = market.all_ids().flat_map(|agent| rows[agent].iter().map(move |row| (agent, row)));
    let lines = lines.map(|((side, id), &(candidate, rank, status))| {
        let (agent, rank) =
            (&market.agent(side, id).name, rank.map_or(String::new(), |rank| rank.to_string()));
        let cells = carried.cells.get(&(side, agent.clone(), candidate.to_owned()));
        let added = (0..carried.headings.len())
            .map(|at| cells.and_then(|cells| cells.get(&at)).map_or("", String::as_str));
        let own = [side.noun(), agent, candidate, "", &rank, status.word(), &season];
        own.into_iter().chain(added).map(str::to_owned).collect()
    });
    let headings = FORM_COLUMNS.map(str::to_owned).into_iter().chain(carried.headings.clone()).collect();
    Worksheet { headings, rows: lines.collect() }
}

impl Round {
    /// The round as a form, with an empty `rank` for each agent's candidates so far. Filled in, it is what
    /// [`read_rankings`](crate::formats::read_rankings) takes for the next round. It carries along the earlier
    /// rankings, the withdrawals, the season's rules, and any columns that were added to the last form.
    pub fn form(&self) -> &Worksheet {
        &self.form
    }

    /// Writes the [`form`](Self::form) as CSV.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_form(&self, out: &mut dyn Write) -> io::Result<()> {
        self.form.write_csv(out)
    }

    /// Writes the [`matching_sheet`](Self::matching_sheet) as CSV.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_matching(&self, out: &mut dyn Write) -> io::Result<()> {
        self.matching_sheet().write_csv(out)
    }

    /// The certain matching, or else the provisional one, with who is unmatched, which seats are empty and who
    /// has withdrawn.
    pub fn matching_sheet(&self) -> Worksheet {
        let (pairs, doubt) = match (&self.matching, &self.forecast) {
            (Some(certain), _) => (&certain[..], ""),
            (None, Some(forecast)) => {
                (&forecast.provisional_matching[..], if self.closed { "" } else { "provisionally " })
            }
            (None, None) => (&[][..], ""),
        };
        let mut rows = Vec::new();
        let mut add = |cells: [&str; 4]| rows.push(cells.map(str::to_owned).into());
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
        Worksheet {
            headings: ["employer", "applicant", "status", "empty_seats"].map(str::to_owned).into(),
            rows,
        }
    }
}
