//! From the rows of any number of forms to the answers that stand.
//!
//! A blank rank is a report that has not come. Each agent's order is taken whole from one form, since ranks
//! of two rounds cannot be merged: its latest answer, or else the column `previous_rank`. An answer to a
//! later round is later, whenever it came; within a round the later file is. A withdrawal or an
//! `unacceptable` holds until the same agent ranks that candidate in a later answer.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::form::{Form, check_same_rules};
use super::row::{Entry, RowStatus};
use crate::certificate::{Carried, Season};
use crate::formats::source::at_line;
use crate::market::{Side, described};
use crate::text::{abridged, counted};
use crate::{Error, Pair, Rankings, Result, Unacceptable};

/// How many names a warning gives.
const MOST_NAMED: usize = 8;

/// One agent's rows on one form.
struct Answer<'a> {
    form: &'a Form,
    rows: Vec<&'a Entry>,
    round: usize,
}

impl Answer<'_> {
    fn is_filled(&self) -> bool {
        self.rows.iter().any(|row| row.is_answer())
    }

    /// A blank form repeats the answer to the round before, and gives way to a correction of that.
    fn time(&self) -> usize {
        2 * self.round + if self.is_filled() { 3 } else { 0 }
    }

    fn ranked(&self) -> impl Iterator<Item = &Entry> {
        self.rows.iter().copied().filter(|row| row.is_ranked() && !row.status.parts_them())
    }
}

/// The rankings, and the warnings.
pub(super) fn standing(forms: &[Form]) -> Result<(Rankings, Vec<String>)> {
    let (mut rankings, mut warnings) = (Rankings::default(), Vec::new());
    let (by_agent, season) = (answers(forms), latest_season(forms)?);
    let partings = by_agent.values().flat_map(|answers| partings(answers, &mut warnings)).collect_vec();
    let gone = part(&partings, &mut rankings);
    // The other rows of those who are gone need not be in order.
    let stays = |row: &&Entry| !row.candidate.is_empty() && !gone(row);
    for (&(side, agent), answers) in &by_agent {
        let latest = answers.iter().max_by_key(|answer| answer.ranked().next().map(|_| answer.time()));
        let Some(latest) = latest.filter(|answer| answer.rows.iter().any(stays)) else { continue };
        let order = order(&latest.rows.iter().copied().filter(stays).collect_vec());
        let order = order.map_err(|error| error.in_file(&latest.form.file))?;
        warnings.extend(superseded(answers, latest, &order, &stays));
        rankings.side_mut(side).insert(agent.to_owned(), order);
        rankings.carried.files.insert((side, agent.to_owned()), latest.form.file.clone());
    }
    let rows = forms.iter().flat_map(|form| &form.entries).filter(|row| !row.candidate.is_empty());
    let lapsed = rows.filter(|row| row.status == RowStatus::Lapsed || row.is_ranked() && gone(row));
    rankings.carried.lapsed = lapsed.map(Entry::pair).collect();
    if let Some(season) = season {
        let is_current = |answer: &&Answer| answer.form.season.is_some() && answer.round == season.round;
        let rows = by_agent.values().flatten().filter(is_current).flat_map(|answer| &answer.rows).copied();
        let asked =
            rows.filter(stays).filter(|row| matches!(row.status, RowStatus::New | RowStatus::Awaited));
        rankings.carried.asked = asked.map(Entry::pair).collect();
        let present = by_agent.values().filter(|answers| answers.iter().any(|it| is_current(&it))).count();
        if let missing @ 1.. = season.forms.saturating_sub(present) {
            warnings.push(format!(
                "round {} lacks the rows of {}; pass the forms as they were sent too, which keep the earlier answers",
                season.round,
                counted(missing, "agent")
            ));
        }
    }
    rankings.carried.season = season.cloned();
    carry_columns(forms, &by_agent, &mut rankings.carried);
    Ok((rankings, warnings))
}

type Answers<'a> = BTreeMap<(Side, &'a str), Vec<Answer<'a>>>;

/// Each agent's answers, from the earliest. A file that names no round belongs to the latest before it.
fn answers(forms: &[Form]) -> Answers<'_> {
    let (mut by_agent, mut latest) = (Answers::new(), 0);
    for form in forms {
        let round = form.season.as_ref().map_or(latest, |season| season.round);
        latest = latest.max(round);
        for (agent, rows) in form.entries.iter().into_group_map_by(|row| (row.side, row.agent.as_str())) {
            by_agent.entry(agent).or_default().push(Answer { form, rows, round });
        }
    }
    by_agent.values_mut().for_each(|answers| answers.sort_by_key(|answer| answer.round));
    by_agent
}

fn latest_season(forms: &[Form]) -> Result<Option<&Season>> {
    let mut latest: Option<&Season> = None;
    for (form, season) in forms.iter().filter_map(|form| Some((form, form.season.as_ref()?))) {
        check_same_rules(latest, season).map_err(|error| error.in_file(&form.file))?;
        latest = latest.filter(|latest| latest.round > season.round).or(Some(season));
    }
    Ok(latest)
}

/// One agent's rows that part it from a candidate or from the market, less those that it has taken back.
fn partings<'a>(answers: &[Answer<'a>], warnings: &mut Vec<String>) -> Vec<&'a Entry> {
    let mut partings: Vec<&Entry> = Vec::new();
    for answer in answers {
        let is_ranked = |parting: &mut &Entry| {
            answer.rows.iter().any(|row| row.is_answer() && row.candidate == parting.candidate)
        };
        for parting in partings.extract_if(.., is_ranked) {
            let (pair, word) = (parting.pair(), parting.status.word());
            warnings.push(format!(
                "{}: the pair {pair} is ranked here, so it is no longer {word}",
                answer.form.file
            ));
        }
        partings.extend(answer.rows.iter().filter(|row| row.status.parts_them()));
    }
    partings
}

/// Enters the withdrawals and the unacceptable pairs, and returns the test of a row that they void.
fn part<'a>(rows: &[&'a Entry], rankings: &mut Rankings) -> impl Fn(&Entry) -> bool + use<'a> {
    let (alone, paired): (Vec<&Entry>, Vec<&Entry>) = rows.iter().partition(|row| row.candidate.is_empty());
    let agents: BTreeSet<_> = alone.iter().map(|row| (row.side, row.agent.as_str())).collect();
    for &(side, agent) in &agents {
        rankings.withdrawn.side_mut(side).push(agent.to_owned());
    }
    let with = |status| paired.iter().filter(move |row| row.status == status);
    rankings.withdrawn.pairs = with(RowStatus::Withdrawn).map(|row| row.pair()).sorted().dedup().collect();
    let unacceptable = with(RowStatus::Unacceptable).map(|row| Unacceptable::new(row.pair(), row.side));
    rankings.unacceptable = unacceptable.sorted().dedup().collect();
    let pairs: BTreeSet<Pair> = paired.iter().map(|row| row.pair()).collect();
    move |row| {
        let ends = [(row.side, row.agent.as_str()), (row.side.other(), row.candidate.as_str())];
        ends.iter().any(|end| agents.contains(end)) || pairs.contains(&row.pair())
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

/// Tells of an answer that drops a candidate who was ranked before, or that changes one to the same round.
fn superseded(
    answers: &[Answer],
    latest: &Answer,
    kept: &[String],
    stays: &impl Fn(&&Entry) -> bool,
) -> Option<String> {
    let (file, who) = (&latest.form.file, described(latest.rows[0].side, &latest.rows[0].agent));
    let ranked = answers.iter().flat_map(Answer::ranked).filter(stays).map(|row| &row.candidate);
    let kept_names: BTreeSet<_> = kept.iter().collect();
    let dropped = ranked.filter(|name| !kept_names.contains(name)).unique().collect_vec();
    if !dropped.is_empty() {
        return Some(format!(
            "{file}: the latest answer of {who} leaves out {}",
            abridged(dropped, MOST_NAMED)
        ));
    }
    let differs = |answer: &&Answer| {
        let own = order(&answer.rows.iter().copied().filter(stays).collect_vec()).unwrap_or_default();
        !kept.iter().filter(|name| own.contains(name)).eq(&own)
    };
    let others = answers.iter().filter(|&answer| !std::ptr::eq(answer, latest));
    let earlier = others.filter(|answer| answer.time() == latest.time()).find(differs)?;
    Some(format!("{file}: {who} has answered twice, and this answer replaces that in {}", earlier.form.file))
}

/// A later cell replaces an earlier one, unless it is blank.
fn carry_columns(forms: &[Form], by_agent: &Answers, carried: &mut Carried) {
    // A heading that stands twice in a sheet is two columns.
    let numbered = |headings: &[String]| {
        let repeats = |at: usize| headings[..at].iter().filter(|&earlier| *earlier == headings[at]).count();
        (0..headings.len()).map(|at| (headings[at].clone(), repeats(at))).collect_vec()
    };
    let columns = forms.iter().flat_map(|form| numbered(&form.headings)).unique().collect_vec();
    for answer in by_agent.values().flatten() {
        let own = numbered(&answer.form.headings);
        let places =
            own.iter().filter_map(|own| columns.iter().position(|column| column == own)).collect_vec();
        for row in &answer.rows {
            for (&place, cell) in places.iter().zip(&row.added).filter(|(_, cell)| !cell.is_empty()) {
                let key = (row.side, row.agent.clone(), row.candidate.clone());
                carried.cells.entry(key).or_default().insert(place, cell.clone());
            }
        }
    }
    carried.headings = columns.into_iter().map(|(heading, _)| heading).collect();
}
