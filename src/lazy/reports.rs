//! What the agents have reported of their interviews, checked against their priors.

use super::algorithm::Interviews;
use crate::market::{ByAgent, BySide, Market, PairId, PairSet, Prior, Profile, Side, Slot, described};
use crate::{Error, Result};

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

impl Interviews for &Reports<'_> {
    type Rank = usize;

    fn hold(&mut self, pair: PairId) -> Option<BySide<usize>> {
        let ends = self.market.ends(pair);
        let slots = ends.mutual().filter(|_| self.complete.contains(pair))?;
        Some(BySide::from_fn(|side| self.profile.ranks(side, ends.agent(side))[slots[side]]))
    }
}

fn reported_by(market: &Market, side: Side, orders: &ByAgent<Vec<Slot>>) -> Result<PairSet> {
    let mut reported = PairSet::of(market, []);
    for (id, agent) in market.ids(side).zip(market.side(side)) {
        let name = |slot: Slot| market.name_at(agent.list[slot].pair, side.other());
        if let Some((better, worse)) = agent.prior.contradiction(&orders[(side, id)]) {
            let (better, worse) = (name(better), name(worse));
            let error = Error::input(
                format!("the ranking contradicts the prior: it puts \"{worse}\" before \"{better}\""),
                format!("move \"{better}\" before \"{worse}\", or change the prior in the market"),
            );
            return Err(error.at(described(side, &agent.name)));
        }
        for &slot in &orders[(side, id)] {
            reported.set(agent.list[slot].pair, true);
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
