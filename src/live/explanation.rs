//! Why an agent was not asked to an interview, or not matched higher, in words that can be passed on to it.
//!
//! The sentences name the agent, its match and the candidate, and never whom that candidate prefers.

use std::fmt::{self, Display};

use itertools::Itertools;
use serde::Serialize;

use super::allowance::Allowance;
use super::belief::Belief;
use super::forecast::samples;
use super::plan::Plan;
use super::sampler::Purpose;
use super::situation::Situation;
use crate::market::{AgentId, Knowledge, Market, Matching, PairId, PairSet, Side, Slot};
use crate::text::{counted, printable};
use crate::{Error, Result};

/// How an agent fares with each candidate on its list. Displays as a line for each.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The agent's side: `"employer"` or `"applicant"`.
    pub side: &'static str,
    /// The agent's name.
    pub agent: String,
    /// Its partners in the certain or closing matching, or else in the provisional one.
    pub matched: Vec<String>,
    /// Whether that matching may yet change.
    pub provisional: bool,
    /// Those it has ranked, best first, and then the rest of its list.
    pub candidates: Vec<CandidateOutcome>,
}

/// What has come of one candidate on an agent's list.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CandidateOutcome {
    /// The candidate's name.
    pub candidate: String,
    /// Whether the two have met.
    pub met: bool,
    /// The reason, for programs.
    pub kind: OutcomeKind,
    /// The reason, for people.
    pub sentence: String,
}

/// Why two are matched or not, and asked to meet or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum OutcomeKind {
    /// They have met, and are matched.
    Matched,
    /// They are to meet in this round.
    Asked,
    /// A report on their interview is missing.
    Awaited,
    /// The candidate does not list the agent.
    NotListed,
    /// The pair, or one of the two, has withdrawn.
    Withdrawn,
    /// They have met, and one will not match with the other.
    Unacceptable,
    /// The agent is known to prefer its own match, or all its matches.
    PrefersMatch,
    /// The candidate is known to prefer its own.
    Outranked,
    /// They have met, and the outcome depends on other interviews.
    Undecided,
    /// Their interview is expected in a later round.
    Later,
    /// One of the two has no room under its cap.
    Capped,
    /// The budget has gone to other interviews.
    OverBudget,
    /// Their interview is too unlikely to matter, so far.
    Unlikely,
}

impl Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (agent, how) = (printable(&self.agent), if self.provisional { "provisionally " } else { "" });
        match &self.matched[..] {
            [] => write!(f, "The {} {agent} is {how}unmatched.", self.side)?,
            partners => write!(
                f,
                "The {} {agent} is {how}matched with {}.",
                self.side,
                printable(&partners.join(", "))
            )?,
        }
        self.candidates
            .iter()
            .try_for_each(|it| write!(f, "\n  {}: {}", printable(&it.candidate), printable(&it.sentence)))
    }
}

/// The agents of a name, which may follow `employer=` or `applicant=`.
pub(super) fn agents_named(market: &Market, text: &str) -> Result<Vec<(Side, AgentId)>> {
    let found = Side::BOTH
        .into_iter()
        .filter_map(|side| Some((side, market.directories()[side].get(text)?)))
        .collect_vec();
    let sided = |side: Side| {
        let (word, name) = text.split_once('=')?;
        (word.trim_end_matches('s') == side.noun()).then(|| Ok(vec![(side, market.find(side, name)?)]))
    };
    match Side::BOTH.into_iter().find_map(sided) {
        _ if !found.is_empty() => Ok(found),
        Some(found) => found,
        None => Err(market.unknown_agent(text)),
    }
    .map_err(|error: Error| error.at("--why"))
}

pub(super) struct Explainer<'a> {
    situation: &'a Situation<'a>,
    belief: &'a Belief<'a>,
    matching: &'a Matching,
    provisional: bool,
    /// The interviews that are held or asked for now; and those with all that are planned.
    booked: PairSet,
    planned: PairSet,
    /// What the plan leaves.
    left: Allowance<'a>,
    /// For each pair, in how many truths its two are matched at the close or block it.
    matters: Vec<usize>,
    truths: usize,
}

impl<'a> Explainer<'a> {
    pub fn new(
        situation: &'a Situation,
        belief: &'a Belief,
        plan: &Plan,
        allowance: &Allowance<'a>,
        matching: &'a Matching,
        provisional: bool,
    ) -> Result<Self> {
        let (to_come, truths) = (plan.rationed.as_ref().unwrap_or(&plan.interviews), samples(belief));
        let (booked, planned) =
            (belief.held_with(plan.interviews.iter().copied()), belief.held_with(to_come.iter().copied()));
        // On the way to a certificate, any interview may yet be held.
        let met = if plan.rationed.is_some() { planned.clone() } else { belief.held_with(belief.unmet()) };
        let mut matters = vec![0; belief.possible_interviews()];
        let at_stake =
            belief.examine(Purpose::Explanation, 0..truths, |truth| Ok(belief.at_stake(&truth, &met)))?;
        at_stake.iter().flatten().for_each(|pair| matters[pair.index()] += 1);
        let left = allowance.after(to_come).unwrap_or_else(|| allowance.clone());
        Ok(Self { situation, belief, matching, provisional, booked, planned, left, matters, truths })
    }

    pub fn explain(&self, side: Side, id: AgentId) -> Explanation {
        let Situation { given, market, met, .. } = self.situation;
        let (agent, list) = (given.agent(side, id), &market.agent(side, id).list);
        let ranked = met[(side, id)].iter().map(|&slot| list[slot].agent).collect_vec();
        let place = |other| ranked.iter().position(|&it| it == other).unwrap_or(ranked.len());
        let candidates = agent.list.iter().sorted_by_cached_key(|it| place(it.agent)).map(|candidate| {
            let pair = candidate.pair;
            let (kind, sentence) = self.outcome(pair, side);
            let is_held = self.situation.remaining(pair).is_some_and(|pair| self.belief.held.contains(pair));
            let met = is_held || self.situation.withdrawn.spent.contains(pair);
            CandidateOutcome { candidate: given.name_at(pair, side.other()).to_owned(), met, kind, sentence }
        });
        let partner = |&slot: &Slot| market.name_at(list[slot].pair, side.other()).to_owned();
        let matched = self.matching.partners(side, id).iter().map(partner).collect();
        let (agent, provisional) = (agent.name.clone(), self.provisional);
        Explanation { side: side.noun(), agent, matched, provisional, candidates: candidates.collect() }
    }

    fn outcome(&self, given: PairId, side: Side) -> (OutcomeKind, String) {
        use OutcomeKind::*;
        let Situation { market, withdrawn, .. } = self.situation;
        let name = |side| self.situation.given.name_at(given, side);
        let Some(pair) = self.situation.remaining(given) else {
            let gone =
                self.situation.given.agents_of(given).into_iter().find(|&agent| withdrawn.agents[agent]);
            return match (withdrawn.turned_down_by(given), gone) {
                (Some(by), _) => (
                    Unacceptable,
                    format!("They met, and {} will not match with {}.", name(by), name(by.other())),
                ),
                (_, Some((gone, _))) => (Withdrawn, format!("{} has withdrawn.", name(gone))),
                _ => (Withdrawn, "The pair was withdrawn, as after a no-show.".to_owned()),
            };
        };
        let (reports, has_met) = (&self.belief.reports, self.belief.held.contains(pair));
        let owing = reports.partial.iter().filter(|it| it.0 == pair).map(|it| name(it.1)).join(" and ");
        let content = [side, side.other()].into_iter().find(|&side| self.prefers_matches(pair, side));
        if !has_met && self.booked.contains(pair) {
            (Asked, "They are to meet in this round.".to_owned())
        } else if market.ends(pair).mutual().is_none() {
            (
                NotListed,
                format!("{} does not list {}, so they cannot be matched.", name(side.other()), name(side)),
            )
        } else if !owing.is_empty() {
            (Awaited, format!("Their interview does not count without a report from {owing}."))
        } else if has_met && self.matching.pairs().contains(pair) {
            (Matched, "They met, and are matched.".to_owned())
        } else if let Some(content) = content {
            let (one, other) = (name(content), name(content.other()));
            let reason = match (content, market.agent(content, market.ends(pair).agent(content)).capacity) {
                (_, 0) => format!("{one} has no seats"),
                (Side::Employer, _) => {
                    format!("{one} has filled every seat with an applicant whom it ranks above {other}")
                }
                (Side::Applicant, _) => format!("{one} has a match that ranks above {other}"),
            };
            let sentence = if has_met {
                format!("They met, but {reason}.")
            } else {
                format!("No interview is needed, since even without one {reason}.")
            };
            (if content == side { PrefersMatch } else { Outranked }, sentence)
        } else if has_met {
            (Undecided, "They met, and whether they match depends on interviews with others.".to_owned())
        } else {
            self.passed_over(pair)
        }
    }

    /// Why two who might block have not been asked to meet.
    fn passed_over(&self, pair: PairId) -> (OutcomeKind, String) {
        let market = &*self.situation.market;
        let full = market.agents_of(pair).into_iter().find(|&agent| self.left.room[agent] == 0);
        let is_likely = 2 * self.matters[pair.index()] >= self.truths;
        let (kind, reason) = if self.planned.contains(pair) {
            (OutcomeKind::Later, "They are expected to meet in a later round".to_owned())
        } else if let Some((side, _)) = full {
            let name = market.name_at(pair, side);
            (
                OutcomeKind::Capped,
                format!("They were not asked to meet, since other interviews take up the cap of {name}"),
            )
        } else if self.left.budget == 0 {
            (
                OutcomeKind::OverBudget,
                "They were not asked to meet, since the budget goes to other interviews".to_owned(),
            )
        } else if !self.provisional {
            (OutcomeKind::Unlikely, "They were not asked to meet before the season closed".to_owned())
        } else if is_likely {
            (
                OutcomeKind::Later,
                "Their interview waits for the outcome of others, or for room in a round".to_owned(),
            )
        } else {
            (
                OutcomeKind::Unlikely,
                "They have not been asked to meet, since other interviews are likelier to matter".to_owned(),
            )
        };
        let (matters, truths) = (self.matters[pair.index()], counted(self.truths, "sampled truth"));
        (kind, format!("{reason}. Meeting would change the outcome in {matters} of {truths}."))
    }

    /// Whether the agent on this side is full, and knows each of its partners to be better than the other.
    fn prefers_matches(&self, pair: PairId, side: Side) -> bool {
        let Situation { market, met, .. } = self.situation;
        let (id, Some(slot)) = (market.ends(pair).agent(side), market.ends(pair).slot(side)) else {
            return false;
        };
        let knowledge = Knowledge::new(&market.agent(side, id).prior, &met[(side, id)]);
        self.matching.is_full(market, side, id)
            && self.matching.partners(side, id).iter().all(|&partner| knowledge.knows(partner, slot))
    }
}
