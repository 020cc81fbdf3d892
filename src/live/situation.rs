//! The market as it stands: rankings looked up, withdrawals taken out, and priors revised.

use std::borrow::Cow;

use itertools::Itertools;

use super::LiveOptions;
use super::amendment::{Amendment, amended};
use super::revision::{Revision, believe, refusal};
use super::withdrawn::Withdrawn;
use crate::market::{AgentId, ByAgent, BySide, Market, Side, Slot, described};
use crate::{Error, Rankings, Result};

pub(super) struct Situation<'a> {
    /// Agents have the same ids as in the market that was given, but slots and pairs may not.
    pub market: Cow<'a, Market>,
    /// The slots that each agent has ranked, best first. They fit its prior.
    pub met: ByAgent<Vec<Slot>>,
    pub withdrawn: Withdrawn,
    pub revisions: Vec<Revision>,
}

impl<'a> Situation<'a> {
    pub fn new(market: &'a Market, rankings: &Rankings, options: &LiveOptions) -> Result<Self> {
        let withdrawn = Withdrawn::look_up(market, &rankings.withdrawn)?;
        let mut met = look_up(market, rankings)?;
        let mut amendments = Vec::new();
        let mut revisions = Vec::new();
        for side in Side::BOTH {
            for (id, agent) in market.ids(side).zip(market.side(side)) {
                let stays = |slot: Slot| !withdrawn.pairs.contains(agent.list[slot].pair);
                let ranking = &mut met[(side, id)];
                ranking.retain(|&slot| stays(slot));
                if agent.prior.contradiction(ranking).is_some() {
                    let needs_tiers = agent.capacity > 1 && options.goal.favoured() == Some(side);
                    let (amendment, revision) = believe(market, side, id, ranking, &stays, needs_tiers);
                    amendments.push(((side, id), amendment));
                    revisions.push(revision);
                } else if !(0..agent.list.len()).all(stays) {
                    amendments.push(((side, id), Amendment::keeping(&agent.prior, &stays)));
                }
            }
        }
        if !revisions.is_empty() && !options.revise {
            return Err(refusal(&revisions));
        }
        if amendments.is_empty() {
            return Ok(Self { market: Cow::Borrowed(market), met, withdrawn, revisions });
        }
        let changed = amended(market, amendments.into_iter().collect())?;
        let met = market.by_agent(|side, id| {
            let moved = |&slot: &Slot| slot_of(&changed, side, id, market.agent(side, id).list[slot].agent);
            met[(side, id)].iter().filter_map(moved).collect()
        });
        Ok(Self { market: Cow::Owned(changed), met, withdrawn, revisions })
    }
}

/// The slots in each agent's ranking.
fn look_up(market: &Market, rankings: &Rankings) -> Result<ByAgent<Vec<Slot>>> {
    let mut orders = market.by_agent(|_, _| Vec::new());
    for side in Side::BOTH {
        let mut spellings: Vec<Option<&str>> = vec![None; market.side(side).len()];
        for (name, ranking) in rankings.side(side) {
            let id = market.find(side, name)?;
            let order = match spellings[id.index()].replace(name) {
                Some(other) => Err(Error::input(format!("it is also \"{other}\""), "merge the two rankings")),
                None => slots_named(market, side, id, ranking),
            };
            orders[(side, id)] = order.map_err(|error| error.at(described(side, name)))?;
        }
    }
    Ok(orders)
}

fn slots_named(market: &Market, side: Side, id: AgentId, ranking: &[String]) -> Result<Vec<Slot>> {
    let slots: Vec<Slot> = ranking.iter().map(|name| slot_named(market, side, id, name)).try_collect()?;
    if let Some(&slot) = slots.iter().duplicates().next() {
        let name = market.name_at(market.agent(side, id).list[slot].pair, side.other());
        return Err(Error::input(format!("\"{name}\" is ranked twice"), "keep one of the two"));
    }
    Ok(slots)
}

fn slot_named(market: &Market, side: Side, id: AgentId, candidate: &str) -> Result<Slot> {
    slot_of(market, side, id, market.find(side.other(), candidate)?).ok_or_else(|| {
        Error::input(
            format!("the ranking has \"{candidate}\", who is not in this agent's list in the market"),
            "rank only listed candidates: remove the name here, or add it to the market",
        )
    })
}

fn slot_of(market: &Market, side: Side, id: AgentId, candidate: AgentId) -> Option<Slot> {
    let mut agents = BySide([id; 2]);
    agents[side.other()] = candidate;
    let pair = market.pair_of(agents[Side::Employer], agents[Side::Applicant])?;
    market.ends(pair).slot(side)
}
