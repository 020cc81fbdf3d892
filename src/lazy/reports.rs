//! What the agents have reported of their interviews, checked against their priors.

use super::algorithm::Interviews;
use crate::market::{
    AgentId, ByAgent, BySide, Market, PairId, PairSet, Prior, Profile, Side, Slot, described,
};
use crate::{Error, Rankings, Result};

pub(crate) struct Reports<'a> {
    market: &'a Market,
    /// One of the profiles that agree with the reports.
    pub profile: Profile,
    /// The interviews that everyone who lists the other has reported.
    pub complete: PairSet,
    /// The interviews that one side has reported, with the side that has not.
    pub partial: Vec<(PairId, Side)>,
}

impl<'a> Reports<'a> {
    /// What these interviews reveal of a whole profile.
    pub fn of_profile(market: &'a Market, profile: Profile, complete: PairSet) -> Self {
        Self { market, profile, complete, partial: Vec::new() }
    }

    pub fn of_rankings(market: &'a Market, rankings: &Rankings) -> Result<Self> {
        let mut orders = market.by_agent(|_, _| Vec::new());
        for side in Side::BOTH {
            let mut spellings: Vec<Option<&str>> = vec![None; market.side(side).len()];
            for (name, ranking) in rankings.side(side) {
                let id = market.find(side, name)?;
                let order = match spellings[id.index()].replace(name) {
                    Some(other) => {
                        Err(Error::input(format!("it is also \"{other}\""), "merge the two rankings"))
                    }
                    None => ranking.iter().map(|candidate| slot_of(market, side, id, candidate)).collect(),
                };
                orders[(side, id)] = order.map_err(|error| error.at(described(side, name)))?;
            }
        }
        Self::of_orders(market, &orders)
    }

    /// From the slots that each agent has met, best first.
    pub fn of_orders(market: &'a Market, orders: &ByAgent<Vec<Slot>>) -> Result<Self> {
        let reported = BySide::try_from_fn(|side| reported_by(market, side, orders))?;
        let whole = market.by_agent(|side, id| completed(&market.agent(side, id).prior, &orders[(side, id)]));
        let mut reports = Self::of_profile(market, Profile::new(market, whole), PairSet::of(market, []));
        for pair in market.pair_ids() {
            if reported.0.iter().any(|pairs| pairs.contains(pair)) {
                let owes =
                    |&side: &Side| market.ends(pair).slot(side).is_some() && !reported[side].contains(pair);
                match Side::BOTH.into_iter().find(owes) {
                    Some(side) => reports.partial.push((pair, side)),
                    None => reports.complete.set(pair, true),
                }
            }
        }
        Ok(reports)
    }
}

impl Interviews for Reports<'_> {
    type Rank = usize;

    fn hold(&mut self, pair: PairId) -> Option<BySide<usize>> {
        let ends = self.market.ends(pair);
        let slots = ends.mutual().filter(|_| self.complete.contains(pair))?;
        Some(BySide::from_fn(|side| self.profile.ranks(side, ends.agent(side))[slots[side]]))
    }
}

fn slot_of(market: &Market, side: Side, id: AgentId, candidate: &str) -> Result<Slot> {
    let mut agents = BySide([id; 2]);
    agents[side.other()] = market.find(side.other(), candidate)?;
    let pair = market.pair_of(agents[Side::Employer], agents[Side::Applicant]);
    pair.and_then(|pair| market.ends(pair).slot(side)).ok_or_else(|| {
        Error::input(
            format!("the ranking has \"{candidate}\", who is not in this agent's list in the market"),
            "rank only listed candidates: remove the name here, or add it to the market",
        )
    })
}

fn reported_by(market: &Market, side: Side, orders: &ByAgent<Vec<Slot>>) -> Result<PairSet> {
    let mut reported = PairSet::of(market, []);
    for (id, agent) in market.ids(side).zip(market.side(side)) {
        let name = |slot: Slot| market.name_at(agent.list[slot].pair, side.other());
        let fault = |cause: String, fix: &str| Err(Error::input(cause, fix).at(described(side, &agent.name)));
        for &slot in &orders[(side, id)] {
            if reported.contains(agent.list[slot].pair) {
                return fault(format!("\"{}\" is ranked twice", name(slot)), "keep one of the two");
            }
            reported.set(agent.list[slot].pair, true);
        }
        if let Some((better, worse)) = agent.prior.contradiction(&orders[(side, id)]) {
            let (better, worse) = (name(better), name(worse));
            return fault(
                format!("the ranking contradicts the prior: it puts \"{worse}\" before \"{better}\""),
                &format!("move \"{better}\" before \"{worse}\", or change the prior in the market"),
            );
        }
    }
    Ok(reported)
}

/// An order of the whole list that extends both the prior and `met`: each slot goes just after the
/// worst of those met who are above it.
fn completed(prior: &Prior, met: &[Slot]) -> Vec<Slot> {
    let mut after = vec![0; prior.len()];
    for (&slot, place) in met.iter().zip(1_usize..) {
        after[slot] = place;
    }
    for &(better, worse) in prior.comparisons() {
        after[worse] = after[worse].max(after[better]);
    }
    let mut order: Vec<Slot> = (0..prior.len()).collect();
    order.sort_by_key(|&slot| (prior.tier(slot), after[slot]));
    order
}
