//! Dropping the choices that are not returned.

use crate::market::{AgentDraft, Draft, Side, Slot, Symbol};
use crate::{Market, Result};

/// The market with only the pairs who list each other. Sheets of choices give tiers and no partial order.
pub(super) fn mutual_only(market: &Market) -> Result<Market> {
    let mut draft = Draft::default();
    for side in Side::BOTH {
        let candidates: Vec<Symbol> =
            market.side(side.other()).iter().map(|agent| draft.symbol(&agent.name)).collect();
        for agent in market.side(side) {
            let kept = |slot: Slot| {
                let candidate = agent.list[slot];
                market.ends(candidate.pair).mutual().map(|_| candidates[candidate.agent.index()])
            };
            draft.agents[side].push(AgentDraft {
                name: agent.name.clone(),
                capacity: Some(agent.capacity),
                tiers: Some(agent.prior.tiers().map(|tier| tier.filter_map(kept).collect()).collect()),
                truth: agent.truth.as_ref().map(|truth| truth.iter().copied().filter_map(kept).collect()),
                ..AgentDraft::default()
            });
        }
    }
    draft.finish()
}
