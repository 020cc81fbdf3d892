//! A copy of a market in which some agents have a shorter list or a weaker prior.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::Result;
use crate::market::{AgentDraft, AgentId, BySide, Draft, Market, Prior, Side, Slot, Symbol};

/// An agent's new prior, by its old slots.
pub(super) struct Amendment {
    pub tiers: Vec<Vec<Slot>>,
    /// `(better, worse)` within one tier.
    pub above: Vec<(Slot, Slot)>,
}

impl Amendment {
    /// All that the prior says of those who stay. With `a > b > c`, `a > c` outlasts `b`.
    pub fn keeping(prior: &Prior, stays: &impl Fn(Slot) -> bool) -> Self {
        let tiers = prior.tiers().map(|tier| tier.filter(|&slot| stays(slot)).collect_vec()).collect_vec();
        let mut above = Vec::new();
        for inside in prior.comparisons().chunk_by(|x, y| prior.tier(x.0) == prior.tier(y.0)) {
            if inside.iter().all(|&(better, worse)| stays(better) && stays(worse)) {
                above.extend(inside);
            } else {
                above.extend(comparisons_along(prior, &tiers[prior.tier(inside[0].0)]));
            }
        }
        Self { tiers, above }
    }
}

/// The comparisons of the prior that `order` agrees with, less those that follow from others.
pub(super) fn comparisons_along(prior: &Prior, order: &[Slot]) -> Vec<(Slot, Slot)> {
    let mut comparisons = Vec::new();
    let mut below = vec![FixedBitSet::new(); order.len()];
    for better in (0..order.len()).rev() {
        let mut implied = FixedBitSet::with_capacity(order.len());
        for worse in better + 1..order.len() {
            if !implied.contains(worse) && prior.is_above(order[better], order[worse]) {
                comparisons.push((order[better], order[worse]));
                implied.insert(worse);
                implied.union_with(&below[worse]);
            }
        }
        below[better] = implied;
    }
    comparisons
}

/// The market with these priors, the same agents and costs, and no truth.
pub(super) fn amended(
    market: &Market,
    mut amendments: FxHashMap<(Side, AgentId), Amendment>,
) -> Result<Market> {
    let mut draft = Draft::default();
    let symbols: BySide<Vec<Symbol>> =
        BySide::from_fn(|side| market.side(side).iter().map(|agent| draft.symbol(&agent.name)).collect());
    for side in Side::BOTH {
        for (id, agent) in market.ids(side).zip(market.side(side)) {
            let Amendment { tiers, above } =
                amendments.remove(&(side, id)).unwrap_or_else(|| Amendment::keeping(&agent.prior, &|_| true));
            let symbol = |slot: Slot| symbols[side.other()][agent.list[slot].agent.index()];
            draft.agents[side].push(AgentDraft {
                name: agent.name.clone(),
                capacity: Some(agent.capacity),
                tiers: Some(tiers.into_iter().map(|tier| tier.into_iter().map(symbol).collect()).collect()),
                above: above.into_iter().map(|(better, worse)| (symbol(better), symbol(worse))).collect(),
                ..AgentDraft::default()
            });
        }
    }
    let changed = draft.finish()?;
    if !market.is_priced() {
        return Ok(changed);
    }
    let cost = |pair| {
        let [employer, applicant] = Side::BOTH.map(|side| changed.ends(pair).agent(side));
        Some((pair, market.scale().cost(market.price(market.pair_of(employer, applicant)?))))
    };
    let costs = changed.pair_ids().filter_map(cost).collect_vec();
    changed.with_costs_by_id(costs)
}
