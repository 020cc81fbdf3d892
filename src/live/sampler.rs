//! Truths that agree with the priors and with the rankings so far, each as likely as any other.
//!
//! Agents are independent, and so are the tiers of one agent. A plain tier is shuffled, and those who
//! have been met are put back in their known order, which is exactly uniform. A tier with comparisons
//! inside is left to a [`Polytope`].

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::polytope::Polytope;
use crate::market::{Prior, Slot};

/// What samples are for. Each purpose has truths of its own, so that none is judged on its own evidence.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Votes,
    LastRound,
    LazyRounds,
    Provisional,
    Confidence,
    Opinions,
    Rationing,
    Explanation,
}

/// The count of interviews that are `held` gives each round truths of its own.
pub(super) fn seeded(seed: u64, held: usize, purpose: Purpose, number: usize) -> ChaCha8Rng {
    let mut key = [0; 32];
    key.copy_from_slice(
        [seed, held as u64, purpose as u64, number as u64].map(u64::to_le_bytes).as_flattened(),
    );
    ChaCha8Rng::from_seed(key)
}

/// Draws the order of one agent's list.
pub(super) struct Sampler<'a> {
    prior: &'a Prior,
    /// The slots that the agent has met, best first.
    met: &'a [Slot],
    /// One for each tier that has comparisons inside, best first.
    polytopes: Vec<Polytope>,
}

impl<'a> Sampler<'a> {
    /// `met` must not contradict the prior.
    pub fn new(prior: &'a Prior, met: &'a [Slot]) -> Self {
        let mut polytopes = Vec::new();
        for inside in prior.comparisons().chunk_by(|x, y| prior.tier(x.0) == prior.tier(y.0)) {
            let tier = prior.tier(inside[0].0);
            let is_inside = |slot: &Slot| *slot < prior.len() && prior.tier(*slot) == tier;
            let start = (0..=inside[0].0).rev().take_while(is_inside).last().unwrap_or(inside[0].0);
            let slots = start..start + (start..).take_while(is_inside).count();
            let found = met_in_tier(prior, met, tier).windows(2).map(|step| (step[0], step[1]));
            polytopes.push(Polytope::new(slots, inside.iter().copied().chain(found)));
        }
        Self { prior, met, polytopes }
    }

    /// The steps that a draw spends on partial orders, if it makes at most this many sweeps.
    pub fn steps(&self, most_sweeps: usize) -> usize {
        self.polytopes.iter().map(|polytope| polytope.steps(most_sweeps)).sum()
    }

    /// The whole list, best first.
    pub fn draw(&self, most_sweeps: usize, rng: &mut impl Rng) -> Vec<Slot> {
        let mut order: Vec<Slot> = (0..self.prior.len()).collect();
        let mut is_met = vec![false; if self.met.is_empty() { 0 } else { order.len() }];
        for &slot in self.met {
            is_met[slot] = true;
        }
        let mut polytopes = self.polytopes.iter().peekable();
        for tier in self.prior.tiers().filter(|tier| tier.len() > 1) {
            let met = met_in_tier(self.prior, self.met, self.prior.tier(tier.start));
            if let Some(polytope) = polytopes.next_if(|polytope| polytope.slots == tier) {
                polytope.draw(&mut order[tier], most_sweeps, rng);
                continue;
            }
            order[tier.clone()].shuffle(rng);
            put_in_order(&mut order[tier], met, &is_met);
        }
        order
    }
}

/// Hands the places of those who have been met out again, in their known order.
pub(super) fn put_in_order(order: &mut [Slot], met: &[Slot], is_met: &[bool]) {
    let places = order.iter_mut().filter(|slot| is_met[**slot]);
    met.iter().zip(places).for_each(|(&slot, place)| *place = slot);
}

fn met_in_tier<'m>(prior: &Prior, met: &'m [Slot], tier: usize) -> &'m [Slot] {
    let first_from = |tier| met.partition_point(|&slot| prior.tier(slot) < tier);
    &met[first_from(tier)..first_from(tier + 1)]
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::market::{Market, Side};

    /// Holds the draws against all the orders that fit, by Pearson's test.
    fn assert_uniform(prior: &str, met: &[&str], orders: usize) {
        const DRAWS_FOR_EACH: usize = 200;
        let applicants = ('a'..='f').map(|name| format!("\"{name}\": []")).join(", ");
        let text = format!(r#"{{"employers": {{"x": {prior}}}, "applicants": {{{applicants}}}}}"#);
        let market = Market::from_json(&text).unwrap();
        let agent = &market.side(Side::Employer)[0];
        let is_named = |slot: Slot, name| market.name_at(agent.list[slot].pair, Side::Applicant) == name;
        let met = met.iter().map(|&name| (0..).find(|&slot| is_named(slot, name)).unwrap()).collect_vec();

        let fits = |order: &Vec<Slot>| {
            agent.prior.contradiction(order).is_none()
                && order.iter().filter(|slot| met.contains(slot)).eq(&met)
        };
        let fitting = (0..agent.list.len()).permutations(agent.list.len()).filter(fits).collect_vec();
        assert_eq!(fitting.len(), orders);

        let (sampler, mut rng) = (Sampler::new(&agent.prior, &met), ChaCha8Rng::seed_from_u64(1));
        let counts = (0..DRAWS_FOR_EACH * orders).map(|_| sampler.draw(usize::MAX, &mut rng)).counts();
        assert_eq!(counts.keys().sorted().collect_vec(), fitting.iter().collect_vec());
        let squares: usize = counts.values().map(|count| count.abs_diff(DRAWS_FOR_EACH).pow(2)).sum();
        let (statistic, freedom) = (squares as f64 / DRAWS_FOR_EACH as f64, (orders - 1) as f64);
        assert!(statistic <= freedom + 4.0 * (2.0 * freedom).sqrt(), "{statistic} for {prior}");
    }

    #[test]
    fn tiers_are_uniform() {
        let tiers = r#"[["a", "b", "c", "d"], ["e", "f"]]"#;
        assert_uniform(tiers, &[], 48);
        assert_uniform(tiers, &["d", "a", "f"], 24);
        assert_uniform(tiers, &["c", "b", "d", "f", "e"], 4);
    }

    #[test]
    fn partial_orders_are_uniform() {
        let prior = |above: &str| {
            let pairs = above.split(' ').map(|pair| format!(r#"["{}", "{}"]"#, &pair[..1], &pair[1..]));
            format!(r#"{{"tiers": [["a", "b", "c", "d", "e", "f"]], "above": [{}]}}"#, pairs.format(", "))
        };
        assert_uniform(&prior("ab bc de ef"), &[], 20);
        assert_uniform(&prior("ab bc cd de"), &[], 6);
        assert_uniform(&prior("ab cb cd ed ef"), &[], 61);
        assert_uniform(&prior("ab bc de ef"), &["e", "b"], 10);
        assert_uniform(&prior("ab"), &["f", "b", "c", "d"], 12);
    }

    #[test]
    fn plain_and_ordered_tiers_share_a_list() {
        let prior = r#"{"tiers": [["a", "b"], ["c", "d", "e"], ["f"]], "above": [["d", "e"]]}"#;
        assert_uniform(prior, &["a", "d", "c"], 4);
    }
}
