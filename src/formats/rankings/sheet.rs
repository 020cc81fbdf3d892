//! From the rows of a sheet to each agent's order.
//!
//! A blank rank is a report that has not come. An agent who has filled in nothing keeps its order of the
//! column `previous_rank`. Ranks of two rounds cannot be merged, so one who ranks some must also rank all
//! that it ranked before.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::row::{Entry, is_withdrawal};
use crate::formats::layout::{Column, Sheet, fields};
use crate::formats::numbers::Numbers;
use crate::formats::reading::Notes;
use crate::formats::source::at_line;
use crate::formats::table::Table;
use crate::market::{Side, described};
use crate::{Error, Pair, Rankings, Result};

pub(super) fn read(table: &Table, stated: &[Column], notes: &mut Notes) -> Result<Rankings> {
    let mut layout = fields::find(table, Sheet::Rankings, stated, &|_, _| false)?;
    if let Some(name) = layout.header.texts().find(|name| is_withdrawal(name)) {
        let fix = "write \"withdrawn\" in the column rank of those rows, and remove this column";
        return Err(at_line(layout.header.line)(Error::input(
            format!("the column \"{name}\" is unknown"),
            fix,
        )));
    }
    let (mut entries, mut numbers) = (Vec::new(), Numbers::new(table.delimiter));
    layout.read_rows(table, |layout, row| {
        entries.push(Entry::of(layout, row, &mut numbers)?);
        notes.example = notes.example.take().or_else(|| layout.placing(row));
        Ok(true)
    })?;
    layout.tell(notes);
    numbers.finish()?;

    let mut rankings = Rankings::default();
    let (mut agents_gone, mut pairs_gone) = (BTreeSet::new(), BTreeSet::new());
    for entry in entries.iter().filter(|entry| entry.is_withdrawn) {
        if !entry.candidate.is_empty() {
            pairs_gone.insert(pair_of(entry));
        } else if agents_gone.insert((entry.side, &entry.agent)) {
            rankings.withdrawn.side_mut(entry.side).push(entry.agent.clone());
        }
    }
    // The other rows of those who have withdrawn need not be in order.
    let mut by_agent: BTreeMap<(Side, &str), Vec<&Entry>> = BTreeMap::new();
    for entry in entries.iter().filter(|entry| !entry.candidate.is_empty()) {
        let ends = [(entry.side, &entry.agent), (entry.side.other(), &entry.candidate)];
        if !ends.iter().any(|end| agents_gone.contains(end)) && !pairs_gone.contains(&pair_of(entry)) {
            by_agent.entry((entry.side, &entry.agent)).or_default().push(entry);
        }
    }
    rankings.withdrawn.pairs = pairs_gone.into_iter().collect();
    for ((side, agent), entries) in by_agent {
        rankings.side_mut(side).insert(agent.to_owned(), order(&entries)?);
    }
    if !entries.is_empty() && entries.iter().all(|entry| entry.rank.is_none() && !entry.is_withdrawn) {
        notes.warn("no rank is filled in");
    }
    Ok(rankings)
}

fn pair_of(entry: &Entry) -> Pair {
    match entry.side {
        Side::Employer => Pair::new(&entry.agent, &entry.candidate),
        Side::Applicant => Pair::new(&entry.candidate, &entry.agent),
    }
}

/// The candidates that one agent has ranked, best first.
fn order(entries: &[&Entry]) -> Result<Vec<String>> {
    let located =
        |error: Error, entry: &Entry| at_line(entry.line)(error.at(described(entry.side, &entry.agent)));
    let has_answered = entries.iter().any(|entry| entry.rank.is_some());
    let mut ranked: Vec<(f64, &Entry)> = Vec::new();
    for &entry in entries {
        match (entry.rank, entry.previous_rank) {
            (None, Some(_)) if has_answered => {
                let cause =
                    format!("\"{}\" was met before, but has no rank among the others", entry.candidate);
                return Err(located(
                    Error::input(cause, "rank everyone that this agent has met so far"),
                    entry,
                ));
            }
            (Some(rank), _) | (None, Some(rank)) => ranked.push((rank, entry)),
            (None, None) => {}
        }
    }
    ranked.sort_by(|x, y| x.0.total_cmp(&y.0));
    // A row that was pasted twice says nothing new.
    ranked.dedup_by(|x, y| x.0 == y.0 && x.1.candidate == y.1.candidate);
    if let Some(((rank, first), (_, second))) = ranked.iter().tuple_windows().find(|(x, y)| x.0 == y.0) {
        let cause = format!("\"{}\" and \"{}\" both have the rank {rank}", first.candidate, second.candidate);
        let fix = "the matching can depend on which is better, so break the tie; a rank such as 1.5 will do";
        return Err(located(Error::input(cause, fix), second));
    }
    Ok(ranked.into_iter().map(|(_, entry)| entry.candidate.clone()).collect())
}
