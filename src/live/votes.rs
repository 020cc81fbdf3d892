//! Which interviews hindsight would want, by asking the solver about sampled truths.
//!
//! Each sample gets a cheap diligent certificate in which the interviews already held are free, and
//! votes for the others in it. A truth has many certificates of about the same size, and votes that fell
//! on any of them at random would split. So samples are solved in waves, and each wave pays more for the
//! interviews that the earlier ones seldom wanted.

use itertools::Itertools;

use super::belief::{Belief, WAVE};
use super::sampler::Purpose;
use crate::Result;
use crate::market::{Matching, PairId, PairSet};

/// A set of samples, with a bit for each. Twice as many save no interviews that can be measured.
type Samples = u64;

/// The solver takes whole prices. This is the price of the cheapest interview if every sample wants it.
const UNIT_PRICE: f64 = 16.0;
/// How much more an interview costs if no sample has wanted it, as a share of its cost.
const PREMIUM: f64 = 0.5;
/// Costs further than this factor from the median are priced as if they were not.
const WIDEST_COST_FACTOR: u64 = 256;

pub(super) struct Votes {
    samples: usize,
    /// For each pair that has not met, the samples whose certificate has it.
    wanted: Vec<Samples>,
    /// For each pair, the samples whose matching has it.
    matched: Vec<Samples>,
    /// How many samples need nothing beyond the interviews held.
    satisfied: usize,
    /// The fewest new interviews that a sample needs, and its matching.
    nearest: Option<(usize, Matching)>,
    /// The cost that counts as 1, and the greatest that is told apart.
    unit_cost: u64,
    greatest_cost: u64,
}

impl Votes {
    pub fn gather(belief: &Belief) -> Result<Self> {
        let mut votes = Self::none(belief);
        for first in (0..Samples::BITS as usize).step_by(WAVE) {
            let solve = |truth| belief.certificate(&truth, &belief.held, &|pair| votes.price(belief, pair));
            for (matching, interviews) in belief.examine(Purpose::Votes, first..first + WAVE, solve)? {
                votes.count(belief, matching, &interviews);
            }
        }
        Ok(votes)
    }

    fn none(belief: &Belief) -> Self {
        let costs = belief.pair_ids().map(|pair| belief.cost(pair)).filter(|&cost| cost > 0);
        let costs = costs.sorted_unstable().collect_vec();
        let (least, median) = costs.first().map_or((1, 1), |&least| (least, costs[costs.len() / 2]));
        Self {
            samples: 0,
            wanted: vec![0; belief.possible_interviews()],
            matched: vec![0; belief.possible_interviews()],
            satisfied: 0,
            nearest: None,
            unit_cost: least.max(median / WIDEST_COST_FACTOR),
            greatest_cost: median.saturating_mul(WIDEST_COST_FACTOR),
        }
    }

    fn count(&mut self, belief: &Belief, matching: Matching, interviews: &PairSet) {
        let sample: Samples = 1 << self.samples;
        self.samples += 1;
        for pair in matching.pairs().iter() {
            self.matched[pair.index()] |= sample;
        }
        let new = interviews.iter().filter(|&pair| !belief.held.contains(pair)).collect_vec();
        for pair in &new {
            self.wanted[pair.index()] |= sample;
        }
        self.satisfied += usize::from(new.is_empty());
        if self.nearest.as_ref().is_none_or(|&(fewest, _)| new.len() < fewest) {
            self.nearest = Some((new.len(), matching));
        }
    }

    /// The matching of the sample that is nearest to being proved.
    pub fn nearest_matching(&self) -> Option<Matching> {
        self.nearest.as_ref().map(|(_, matching)| matching.clone())
    }

    /// An interview's cost, on a scale where the cheapest cost about 1.
    pub fn cost(&self, belief: &Belief, pair: PairId) -> f64 {
        belief.cost(pair).min(self.greatest_cost) as f64 / self.unit_cost as f64
    }

    /// What the solver pays for an interview. None is quite free, so that none is taken without need.
    pub fn price(&self, belief: &Belief, pair: PairId) -> u64 {
        let markup = 1.0 + PREMIUM * (1.0 - self.chance_wanted(pair));
        ((UNIT_PRICE * self.cost(belief, pair) * markup).round() as u64).max(1)
    }

    pub fn chance_wanted(&self, pair: PairId) -> f64 {
        self.share(self.wanted[pair.index()])
    }

    /// Whether the pair is matched in some samples, but not in all.
    pub fn is_match_in_doubt(&self, pair: PairId) -> bool {
        (1..self.samples).contains(&(self.matched[pair.index()].count_ones() as usize))
    }

    /// From 0 to 1, how far the need for `pair` goes with whether `other` ends up matched: the size of
    /// their correlation over the samples.
    pub fn dependence(&self, pair: PairId, other: PairId) -> f64 {
        let (wanted, matched) = (self.wanted[pair.index()], self.matched[other.index()]);
        let covariance = |x, y| self.share(x & y) - self.share(x) * self.share(y);
        let variances = covariance(wanted, wanted) * covariance(matched, matched);
        if variances > 0.0 { covariance(wanted, matched).abs() / variances.sqrt() } else { 0.0 }
    }

    /// The chance that the interviews held are enough, once all are reported.
    pub fn chance_satisfied(&self) -> f64 {
        self.satisfied as f64 / self.samples as f64
    }

    /// The mean number of interviews that hindsight still needs.
    pub fn mean_wanted(&self) -> f64 {
        self.wanted.iter().map(|&samples| self.share(samples)).sum()
    }

    fn share(&self, samples: Samples) -> f64 {
        f64::from(samples.count_ones()) / self.samples.max(1) as f64
    }
}
