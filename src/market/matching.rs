//! Matchings, and deferred acceptance.

use std::collections::BinaryHeap;

use super::{AgentId, BySide, Candidate, Market, PairId, PairSet, Profile, Side, Slot};
use crate::groups::Groups;

/// A set of pairs who list each other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Matching {
    pairs: PairSet,
    partners: BySide<Groups<Slot>>,
}

impl Matching {
    pub fn new(market: &Market, pairs: PairSet) -> Self {
        let ends: Vec<_> = pairs.iter().map(|pair| market.ends(pair)).collect();
        let partners = BySide::from_fn(|side| {
            let slots = ends.iter().filter_map(|ends| Some((ends.agent(side).index(), ends.slot(side)?)));
            Groups::by_key(market.side(side).len(), slots)
        });
        Self { pairs, partners }
    }

    /// The stable matching that the `favoured` side likes best, by deferred acceptance.
    pub fn optimal(market: &Market, profile: &Profile, favoured: Side) -> Self {
        Self::optimal_among(market, profile, favoured, |_| true)
    }

    /// The same in the market in which only some pairs list each other.
    pub fn optimal_among(
        market: &Market,
        profile: &Profile,
        favoured: Side,
        may_match: impl Fn(PairId) -> bool,
    ) -> Self {
        let other = favoured.other();
        let mut held: Vec<BinaryHeap<(usize, PairId)>> = vec![BinaryHeap::new(); market.side(other).len()];
        let mut untried: Vec<_> = market.ids(favoured).map(|id| profile.order(favoured, id).iter()).collect();
        let mut vacancies: Vec<AgentId> = Vec::new();
        for (id, agent) in market.ids(favoured).zip(market.side(favoured)) {
            vacancies.extend(std::iter::repeat_n(id, agent.capacity.min(agent.list.len())));
        }
        while let Some(proposer) = vacancies.pop() {
            let Some(&slot) = untried[proposer.index()].next() else { continue };
            let candidate = market.agent(favoured, proposer).list[slot];
            let offer = may_match(candidate.pair).then(|| market.ends(candidate.pair).slot(other));
            let Some(back) = offer.flatten() else {
                vacancies.push(proposer);
                continue;
            };
            let offers = &mut held[candidate.agent.index()];
            offers.push((profile.ranks(other, candidate.agent)[back], candidate.pair));
            if offers.len() > market.agent(other, candidate.agent).capacity {
                vacancies.extend(offers.pop().map(|(_, worst)| market.ends(worst).agent(favoured)));
            }
        }
        Self::new(market, PairSet::of(market, held.into_iter().flatten().map(|(_, pair)| pair)))
    }

    /// The pairs who like each other better than what this matching gives them.
    pub fn blocking_pairs(&self, market: &Market, profile: &Profile) -> Vec<PairId> {
        // Each agent would take anyone whom it ranks before this.
        let bars = market.by_agent(|side, id| match self.is_full(market, side, id) {
            true => self.partners(side, id).iter().map(|&slot| profile.ranks(side, id)[slot]).max(),
            false => Some(market.agent(side, id).list.len()),
        });
        let mut pairs = Vec::new();
        for (id, employer) in market.ids(Side::Employer).zip(market.side(Side::Employer)) {
            let wanted = &profile.order(Side::Employer, id)[..bars[(Side::Employer, id)].unwrap_or(0)];
            for Candidate { agent, pair } in wanted.iter().map(|&slot| employer.list[slot]) {
                let slot = market.ends(pair).slot(Side::Applicant);
                let rank = slot.map(|slot| profile.ranks(Side::Applicant, agent)[slot]);
                pairs.extend(
                    rank.is_some_and(|rank| Some(rank) < bars[(Side::Applicant, agent)]).then_some(pair),
                );
            }
        }
        pairs.retain(|&pair| !self.pairs.contains(pair));
        pairs.sort_unstable();
        pairs
    }

    pub fn pairs(&self) -> &PairSet {
        &self.pairs
    }

    /// The slots of an agent's partners in its own list.
    pub fn partners(&self, side: Side, id: AgentId) -> &[Slot] {
        &self.partners[side][id.index()]
    }

    pub fn is_full(&self, market: &Market, side: Side, id: AgentId) -> bool {
        self.partners(side, id).len() >= market.agent(side, id).capacity
    }
}
