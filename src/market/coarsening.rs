//! Priors made from the truth, for data that has only strict orders.

use super::prior::inverse;
use super::{Market, Prior, Side};

impl Market {
    /// Makes each agent's prior its truth cut into tiers of `size`. An agent with no truth keeps its prior.
    pub(crate) fn coarsened(mut self, size: usize) -> Self {
        for side in Side::BOTH {
            for agent in &mut self.agents.0[side] {
                let Some(truth) = &mut agent.truth else { continue };
                // The order within a tier must not betray the truth to a policy.
                let mut order = truth.clone();
                for tier in order.chunks_mut(size) {
                    tier.sort_by_key(|&slot| agent.list[slot].agent);
                }
                let new_slot = inverse(&order);
                *truth = truth.iter().map(|&slot| new_slot[slot]).collect();
                agent.list = order.iter().map(|&slot| agent.list[slot]).collect();
                agent.prior = Prior::of_tiers((0..order.len()).map(|slot| (slot / size) as u32).collect());
                for (candidate, slot) in agent.list.iter().zip(0..) {
                    self.pairs[candidate.pair.index()].slots[side] = slot;
                }
            }
        }
        self
    }
}
