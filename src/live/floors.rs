//! Interviews that bring every agent up to its floor and nobody over a cap.
//!
//! They are taken greedily, the most useful first. An agent who is left short gets one more along an
//! alternating path: it takes a full candidate from another agent, who takes another in turn, until one has
//! room. Nobody on the way ends with fewer, so this fails only if the floors and caps cannot all hold.
//!
//! The fewest such interviews come from first pairing as many agents as possible who are both short, since
//! each of those interviews serves two floors.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::allowance::Allowance;
use crate::market::{AgentId, ByAgent, PairId, PairSet, Side};

type Agent = (Side, AgentId);

pub(super) struct Floors {
    /// In the order of the offers.
    pub pairs: Vec<PairId>,
    /// The agents whose floors are out of reach.
    pub short: Vec<Agent>,
}

impl Floors {
    /// Each agent's first `offers`, unless those are over the budget.
    pub fn best(allowance: &Allowance, offers: &[PairId]) -> Self {
        let mut choice = Choice::new(allowance, offers);
        choice.take(offers, |short| short.contains(&true));
        Some(choice.finish(offers))
            .filter(|floors| floors.pairs.len() <= allowance.budget)
            .unwrap_or_else(|| Self::fewest(allowance, offers))
    }

    /// As few as there can be.
    pub fn fewest(allowance: &Allowance, offers: &[PairId]) -> Self {
        let mut choice = Choice::new(allowance, offers);
        choice.take(offers, |short| short == [true; 2]);
        choice.augment(Side::Employer, &allowance.need);
        choice.finish(offers)
    }
}

struct Choice<'a> {
    allowance: &'a Allowance<'a>,
    offers: ByAgent<Vec<PairId>>,
    chosen: PairSet,
    loads: ByAgent<usize>,
}

impl<'a> Choice<'a> {
    fn new(allowance: &'a Allowance, all: &[PairId]) -> Self {
        let market = allowance.market;
        let mut offers = market.by_agent(|_, _| Vec::new());
        for &pair in all {
            market.agents_of(pair).into_iter().for_each(|agent| offers[agent].push(pair));
        }
        Self { allowance, offers, chosen: PairSet::of(market, []), loads: market.by_agent(|_, _| 0) }
    }

    fn is_short(&self, agent: Agent) -> bool {
        self.loads[agent] < self.allowance.need[agent]
    }

    fn has_room(&self, agent: Agent) -> bool {
        self.loads[agent] < self.allowance.room[agent]
    }

    fn toggle(&mut self, pair: PairId) {
        let was_chosen = self.chosen.contains(pair);
        self.chosen.set(pair, !was_chosen);
        for agent in self.allowance.market.agents_of(pair) {
            self.loads[agent] = if was_chosen { self.loads[agent] - 1 } else { self.loads[agent] + 1 };
        }
    }

    /// Takes each offer that fits and `is_wanted`, given which of its two are short.
    fn take(&mut self, offers: &[PairId], is_wanted: impl Fn([bool; 2]) -> bool) {
        for &pair in offers {
            let agents = self.allowance.market.agents_of(pair);
            if agents.iter().all(|&agent| self.has_room(agent))
                && is_wanted(agents.map(|agent| self.is_short(agent)))
            {
                self.toggle(pair);
            }
        }
    }

    fn finish(mut self, offers: &[PairId]) -> Floors {
        let allowance = self.allowance;
        Side::BOTH.into_iter().for_each(|side| self.augment(side, &allowance.room));
        let short = allowance.market.all_ids().filter(|&agent| self.is_short(agent)).collect();
        Floors { pairs: offers.iter().copied().filter(|&pair| self.chosen.contains(pair)).collect(), short }
    }

    /// Serves the agents of one side, while those of the other stay within `limits`.
    fn augment(&mut self, side: Side, limits: &ByAgent<usize>) {
        // Whatever a failed search has reached is of no use to the next one either.
        let mut reached_by = FxHashMap::default();
        for start in self.allowance.market.ids(side).map(|id| (side, id)) {
            while self.is_short(start) && self.has_room(start) {
                let Some(mut agent) = self.search(start, limits, &mut reached_by) else { break };
                while let Some(pair) = reached_by[&agent] {
                    self.toggle(pair);
                    agent = self.across(pair, agent);
                }
                reached_by = FxHashMap::default();
            }
        }
    }

    /// The end of an alternating path: a candidate with room, or an agent who can spare an interview.
    fn search(
        &self,
        start: Agent,
        limits: &ByAgent<usize>,
        reached_by: &mut FxHashMap<Agent, Option<PairId>>,
    ) -> Option<Agent> {
        let mut queue = VecDeque::from_iter(reached_by.insert(start, None).is_none().then_some(start));
        while let Some(agent) = queue.pop_front() {
            let gives_up = agent.0 != start.0;
            for &pair in self.offers[agent].iter().filter(|&&pair| self.chosen.contains(pair) == gives_up) {
                let next = self.across(pair, agent);
                if reached_by.contains_key(&next) {
                    continue;
                }
                reached_by.insert(next, Some(pair));
                let is_end = if gives_up {
                    self.loads[next] > self.allowance.need[next]
                } else {
                    self.loads[next] < limits[next]
                };
                if is_end {
                    return Some(next);
                }
                queue.push_back(next);
            }
        }
        None
    }

    fn across(&self, pair: PairId, (side, _): Agent) -> Agent {
        (side.other(), self.allowance.market.ends(pair).agent(side.other()))
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rand::seq::SliceRandom;
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::Market;

    #[test]
    fn it_agrees_with_trying_every_set() {
        let market = Market::read("instances/figure-4.json").unwrap();
        let (mut rng, mut feasible) = (ChaCha8Rng::seed_from_u64(1), 0);
        for _ in 0..600 {
            let need = market.by_agent(|_, _| rng.random_range(0..3));
            let room = market.by_agent(|side, id| need[(side, id)] + rng.random_range(0..2));
            let allowance = Allowance { market: &market, budget: usize::MAX, room, need };
            let mut offers = market.pair_ids().collect_vec();
            offers.shuffle(&mut rng);
            offers.truncate(rng.random_range(6..10));
            let keeps =
                |pairs: &Vec<PairId>| allowance.after(pairs).is_some_and(|left| left.short().is_empty());
            let least = offers.iter().copied().powerset().find(keeps).map(|pairs| pairs.len());
            let (fewest, best) = (Floors::fewest(&allowance, &offers), Floors::best(&allowance, &offers));
            assert_eq!(fewest.short.is_empty().then_some(fewest.pairs.len()), least);
            assert_eq!(
                [keeps(&fewest.pairs), keeps(&best.pairs), best.short.is_empty()],
                [least.is_some(); 3]
            );
            feasible += usize::from(least.is_some());
        }
        assert!((100..500).contains(&feasible), "{feasible}");
    }
}
