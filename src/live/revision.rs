//! Believing a ranking that contradicts its prior.
//!
//! The ranking is extended to an order of the whole list, and the new prior is all that the old one and
//! this order agree on. Each candidate not yet met goes into the gap of the ranking where it loses the
//! fewest comparisons. A better candidate never takes a later gap, so none is lost between two such, and
//! no prior that fits the ranking keeps more. With tiers `{a, b}, {c, d}` and `c` found better than `a`,
//! only `a > c` is dropped.

use std::fmt::{self, Display};

use itertools::Itertools;
use serde::Serialize;

use super::amendment::{Amendment, comparisons_along};
use crate::Error;
use crate::market::{AgentId, Market, Prior, Side, Slot};
use crate::text::printable;

/// The comparisons among so many candidates can run to millions. A longer stretch becomes one plain tier.
const LONGEST_PARTIAL_ORDER: usize = 2000;

/// A prior that was weakened to fit a ranking. Displays as a sentence without its full stop.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Revision {
    /// The agent's side: `"employer"` or `"applicant"`.
    pub side: &'static str,
    /// The agent's name.
    pub agent: String,
    /// Each candidate whom the ranking puts too high, with the last that it overtakes against the prior.
    pub reversed: Vec<(String, String)>,
    /// Whether whole tiers were merged, because the goal or their length allows no partial order.
    pub merged_tiers: bool,
}

impl Revision {
    pub(super) fn new(market: &Market, side: Side, id: AgentId, ranking: &[Slot]) -> Self {
        let agent = market.agent(side, id);
        let name = |slot: Slot| market.name_at(agent.list[slot].pair, side.other()).to_owned();
        let overtaken = |(place, &high): (usize, &Slot)| {
            let &low = ranking[place..].iter().rfind(|&&low| agent.prior.is_above(low, high))?;
            Some((name(high), name(low)))
        };
        let reversed = ranking.iter().enumerate().filter_map(overtaken).collect();
        Self { side: side.noun(), agent: agent.name.clone(), reversed, merged_tiers: false }
    }

    fn reversals(&self) -> String {
        self.reversed.iter().map(|(high, low)| format!("\"{high}\" before \"{low}\"")).join(", ")
    }

    fn who(&self) -> String {
        format!("{} \"{}\"", self.side, self.agent)
    }
}

impl Display for Revision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remedy = match self.merged_tiers {
            true => "the tiers from the one to the other are merged",
            false => "the comparisons against that are dropped",
        };
        f.write_str(&printable(&format!("{} puts {}; {remedy}", self.who(), self.reversals())))
    }
}

/// The error that lists every contradiction.
pub(super) fn refusal(revisions: &[Revision]) -> Error {
    let fix = "correct the rankings or the market; or pass --revise to believe the rankings, or --reliability to doubt all priors";
    if let [only] = revisions {
        let cause = format!("the ranking contradicts the prior: it puts {}", only.reversals());
        return Error::input(cause, fix).at(only.who());
    }
    let items = revisions.iter().map(|revision| format!("{} puts {}", revision.who(), revision.reversals()));
    Error::input(format!("for {} agents the ranking contradicts the prior", revisions.len()), fix)
        .listing(items.collect())
}

/// The strongest prior of those who stay that the old one implies and `ranking` fits. If the agent
/// `needs_tiers`, the strongest that is tiers. Also tells whether tiers were merged.
pub(super) fn believe(
    prior: &Prior,
    ranking: &[Slot],
    stays: &impl Fn(Slot) -> bool,
    needs_tiers: bool,
) -> (Amendment, bool) {
    let mut order = extended(prior, ranking);
    order.retain(|&slot| stays(slot));
    let (mut amendment, mut merged_tiers) = (Amendment { tiers: Vec::new(), above: Vec::new() }, false);
    for stretch in stretches(prior, &order) {
        let is_one_tier = stretch.iter().map(|&slot| prior.tier(slot)).all_equal();
        if needs_tiers || (stretch.len() > LONGEST_PARTIAL_ORDER && !is_one_tier) {
            merged_tiers |= !is_one_tier;
        } else if !is_one_tier || !prior.is_tiers() {
            amendment.above.extend(comparisons_along(prior, stretch));
        }
        amendment.tiers.push(stretch.iter().copied().sorted_unstable().collect());
    }
    (amendment, merged_tiers)
}

/// The order of the whole list that has `ranking` in it and goes against the fewest comparisons.
fn extended(prior: &Prior, ranking: &[Slot]) -> Vec<Slot> {
    let best_gap = |slot: Slot| {
        // What it loses in each gap, beyond what it would lose at the very top.
        let (mut loss, mut least, mut best) = (0_isize, 0, 0);
        for (&met, gap) in ranking.iter().zip(1..) {
            loss += isize::from(prior.is_above(slot, met)) - isize::from(prior.is_above(met, slot));
            if loss < least {
                (least, best) = (loss, gap);
            }
        }
        best
    };
    // Gaps have the even places, and those met the odd ones between them.
    let mut places: Vec<usize> = (0..prior.len()).map(|slot| 2 * best_gap(slot)).collect();
    for (place, &slot) in ranking.iter().enumerate() {
        places[slot] = 2 * place + 1;
    }
    (0..prior.len()).sorted_by_key(|&slot| places[slot]).collect()
}

/// Cuts the order wherever all before the cut are in better tiers than all after it.
fn stretches<'a>(prior: &Prior, order: &'a [Slot]) -> Vec<&'a [Slot]> {
    let mut best_after = vec![usize::MAX; order.len() + 1];
    for (place, &slot) in order.iter().enumerate().rev() {
        best_after[place] = best_after[place + 1].min(prior.tier(slot));
    }
    let (mut stretches, mut start, mut worst) = (Vec::new(), 0, 0);
    for (place, &slot) in order.iter().enumerate() {
        worst = prior.tier(slot).max(worst);
        if worst < best_after[place + 1] {
            stretches.push(&order[start..=place]);
            start = place + 1;
        }
    }
    stretches
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand::seq::SliceRandom;
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::live::amendment::amended;

    const EMPLOYER: (Side, AgentId) = (Side::Employer, AgentId(0));

    fn market(prior: &str) -> Market {
        let applicants = ('a'..='f').map(|name| format!("\"{name}\": []")).join(", ");
        Market::from_json(&format!(r#"{{"employers": {{"x": {prior}}}, "applicants": {{{applicants}}}}}"#))
            .unwrap()
    }

    /// All that the employer knows beforehand, as `(better, worse)`.
    fn known(market: &Market) -> Vec<(AgentId, AgentId)> {
        let agent = &market.side(Side::Employer)[0];
        let pairs = (0..agent.list.len()).cartesian_product(0..agent.list.len());
        pairs
            .filter(|&(x, y)| agent.prior.is_above(x, y))
            .map(|(x, y)| (agent.list[x].agent, agent.list[y].agent))
            .collect()
    }

    fn revised(market: &Market, ranking: &[Slot], needs_tiers: bool) -> Market {
        let (amendment, _) =
            believe(&market.agent(EMPLOYER.0, EMPLOYER.1).prior, ranking, &|_| true, needs_tiers);
        amended(market, [(EMPLOYER, amendment)].into_iter().collect()).unwrap()
    }

    #[test]
    fn no_prior_that_fits_the_ranking_keeps_more() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for prior in [
            r#"["a", "b", "c", "d", "e", "f"]"#,
            r#"[["a", "b"], ["c"], ["d", "e", "f"]]"#,
            r#"{"tiers": [["a", "b", "c", "d", "e"], ["f"]], "above": [["a", "b"], ["b", "c"], ["d", "c"], ["d", "e"]]}"#,
        ] {
            let market = market(prior);
            let agent = &market.side(Side::Employer)[0];
            for length in [2, 3, 4, 6].repeat(6) {
                let mut ranking = (0..6).collect_vec();
                ranking.shuffle(&mut rng);
                ranking.truncate(length);
                let kept_by = |order: Vec<Slot>| {
                    order
                        .into_iter()
                        .array_combinations()
                        .filter(|&[x, y]| agent.prior.is_above(x, y))
                        .count()
                };
                let fits =
                    |order: &Vec<Slot>| order.iter().filter(|slot| ranking.contains(slot)).eq(&ranking);
                let most = (0..6).permutations(6).filter(fits).map(kept_by).max().unwrap();

                let kept = known(&revised(&market, &ranking, false));
                assert_eq!(kept.len(), most, "{prior} {ranking:?}");
                assert!(kept.iter().all(|pair| known(&market).contains(pair)));
                for [x, y] in ranking.iter().map(|&slot| agent.list[slot].agent).array_combinations() {
                    assert!(!kept.contains(&(y, x)), "{prior} {ranking:?}");
                }
            }
        }
    }

    #[test]
    fn where_tiers_are_needed_only_those_in_doubt_are_merged() {
        let market = market(r#"[["a"], ["b", "c"], ["d"], ["e"], ["f"]]"#);
        let revised = revised(&market, &[0, 4, 2, 5], true);
        let prior = &revised.side(Side::Employer)[0].prior;
        assert!(prior.is_tiers());
        assert_eq!(prior.tiers().collect_vec(), [0..1, 1..5, 5..6]);
    }
}
