//! A whole profile that agrees with the interviews, and in which the matching fails.

use rustc_hash::FxHashSet;

use super::checker::{Checker, Failure, Move};
use crate::market::{AgentId, ByAgent, Side, Slot};

impl Checker<'_> {
    /// Each agent's slots, best first; `None` if the failure is no lack of knowledge.
    pub(super) fn counterexample(&self, failure: &Failure) -> Option<ByAgent<Vec<Slot>>> {
        let mut orders = self.market.by_agent(|side, id| self.profile.order(side, id).to_vec());
        match failure {
            Failure::NotMet(_) => return None,
            Failure::MayBlock(pair) => {
                let ends = self.market.ends(*pair);
                for side in Side::BOTH {
                    let id = ends.agent(side);
                    self.promote(side, id, &[ends.slot(side)?], &mut orders);
                }
            }
            Failure::MayImprove(moves) => {
                self.expose_rotation(self.terms.goal.favoured()?, moves, &mut orders)?
            }
        }
        Some(orders)
    }

    fn expose_rotation(&self, favoured: Side, moves: &[Move], orders: &mut ByAgent<Vec<Slot>>) -> Option<()> {
        // The favoured want as few others as possible, so that nobody outbids the cycle.
        for p in self.market.ids(favoured) {
            self.promote(favoured, p, self.matching.partners(favoured, p), orders);
        }
        let other = favoured.other();
        for step in moves {
            let (takes, lets_go) = (self.market.ends(step.takes), self.market.ends(step.lets_go));
            let (p, dropped) = (takes.agent(favoured), lets_go.slot(favoured)?);
            let mut kept = self.matching.partners(favoured, p).to_vec();
            kept.push(takes.slot(favoured)?);
            self.promote(favoured, p, &kept, orders);
            kept.retain(|&slot| slot != dropped);
            self.promote(favoured, p, &kept, orders);
            self.promote(other, takes.agent(other), &[takes.slot(other)?], orders);
        }
        Some(())
    }

    /// Moves `favourites` to the front, with only those known to be above one of them. Both parts
    /// keep their order, so the result still agrees with all that the agent knows.
    fn promote(&self, side: Side, id: AgentId, favourites: &[Slot], orders: &mut ByAgent<Vec<Slot>>) {
        let (group, named) = (self.knowledge[(side, id)].group(favourites), FxHashSet::from_iter(favourites));
        orders[(side, id)].sort_by_cached_key(|slot| !(named.contains(slot) || group.has_one_below(*slot)));
    }
}
