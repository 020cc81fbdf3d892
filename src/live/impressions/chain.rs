//! A Gibbs sampler for the impressions and opinions of one side.
//!
//! Given all the others, each value is normal, and is cut off at its neighbours in the prior or the ranking.
//! The opinions of those who have not been met bear on nothing, and are left out.

use itertools::Itertools;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Exp1, StandardNormal};

use super::weights::{Moments, Weights};
use crate::groups::Groups;
use crate::live::sampler::Sampler;
use crate::market::{Agent, ByAgent, Market, Side, Slot};

/// A first order of a partial prior need not be uniform, since the chain goes on from it.
const SWEEPS_FOR_A_START: usize = 2;

/// What a truth needs of a chain at one moment.
pub(super) struct State {
    /// By agent and slot: the opinion of one who has been met, and the expected opinion of any other.
    pub opinions: Groups<f32>,
    /// The deviation of those others.
    pub taste: f32,
    pub reliability: f64,
}

pub(super) struct Chain<'a> {
    agents: &'a [Agent],
    met: &'a [Vec<Slot>],
    guess: f64,
    weights: Weights,
    /// By agent and slot.
    impressions: Groups<f64>,
    /// By agent and place in its ranking.
    opinions: Groups<f64>,
    /// Each candidate's reputation and surprise.
    shared: Vec<[f64; 2]>,
    rng: ChaCha8Rng,
}

/// A normal distribution that is gathered from independent observations.
#[derive(Clone, Copy, Default)]
struct Normal {
    precision: f64,
    /// The mean times the precision.
    pull: f64,
}

impl Normal {
    fn new(mean: f64, variance: f64) -> Self {
        Self { precision: 1.0 / variance, pull: mean / variance }
    }

    /// Takes in that `slope` times the value, with noise of this variance, came to `seen`.
    fn observe(&mut self, slope: f64, seen: f64, variance: f64) {
        self.precision += slope * slope / variance;
        self.pull += slope * seen / variance;
    }

    fn draw(self, rng: &mut impl Rng) -> f64 {
        self.pull / self.precision + rng.sample::<f64, _>(StandardNormal) / self.precision.sqrt()
    }

    /// A step of slice sampling from `now`, between two bounds.
    fn step(self, now: f64, (floor, ceiling): (f64, f64), rng: &mut impl Rng) -> f64 {
        let mean = self.pull / self.precision;
        let reach = ((now - mean) * (now - mean) + 2.0 * rng.sample::<f64, _>(Exp1) / self.precision).sqrt();
        let (least, most) = (floor.max(mean - reach), ceiling.min(mean + reach));
        least + (most - least) * rng.random::<f64>()
    }
}

const UNBOUNDED: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

impl<'a> Chain<'a> {
    /// It starts from sorted normal values, which are handed out in the order of each prior and ranking.
    pub fn new(
        market: &'a Market,
        side: Side,
        met: &'a ByAgent<Vec<Slot>>,
        guess: f64,
        mut rng: ChaCha8Rng,
    ) -> Self {
        let (agents, met) = (market.side(side), &met.0[side][..]);
        let (mut impressions, mut opinions) = (Groups::default(), Groups::default());
        let from_the_best = |x: &f64, y: &f64| y.total_cmp(x);
        for (agent, met) in agents.iter().zip(met) {
            let order = Sampler::new(&agent.prior, &[]).draw(SWEEPS_FOR_A_START, &mut rng);
            let values = order.iter().map(|_| Normal::new(0.0, 1.0).draw(&mut rng)).sorted_by(from_the_best);
            let mut own = vec![0.0; order.len()];
            order.iter().zip(values).for_each(|(&slot, value)| own[slot] = value);
            let opinion = |&slot: &Slot| Normal::new(guess * own[slot], 1.0 - guess * guess).draw(&mut rng);
            opinions.push(met.iter().map(opinion).sorted_by(from_the_best));
            impressions.push(own);
        }
        let shared = vec![[0.0; 2]; market.side(side.other()).len()];
        Self { agents, met, guess, weights: Weights::guessed(guess), impressions, opinions, shared, rng }
    }

    pub fn sweep(&mut self) {
        self.redraw_shared(0);
        self.redraw_shared(1);
        let (mut listed, mut met) = (Moments::new(), Moments::new());
        for id in 0..self.agents.len() {
            self.redraw_impressions(id);
            self.redraw_opinions(id);
            for slot in 0..self.agents[id].list.len() {
                let [impression, reputation, _] = self.given(id, slot);
                listed.add([impression, reputation]);
            }
            for (&slot, &opinion) in self.met[id].iter().zip(&self.opinions[id]) {
                let [impression, reputation, surprise] = self.given(id, slot);
                met.add([impression, reputation, surprise, opinion]);
            }
        }
        self.weights.relearn(self.guess, &listed, &met, &mut self.rng);
    }

    pub fn state(&self) -> State {
        let regression = self.weights.regression();
        let own = |id: usize| {
            let slots = 0..self.agents[id].list.len();
            let mut own = slots.map(|slot| regression.mean(self.given(id, slot)) as f32).collect_vec();
            self.met[id]
                .iter()
                .zip(&self.opinions[id])
                .for_each(|(&slot, &opinion)| own[slot] = opinion as f32);
            own
        };
        let opinions = (0..self.agents.len()).map(own).collect();
        State { opinions, taste: regression.variance.sqrt() as f32, reliability: self.weights.reliability() }
    }

    /// The impression, the reputation and the surprise.
    fn given(&self, id: usize, slot: Slot) -> [f64; 3] {
        let [reputation, surprise] = self.shared[self.agents[id].list[slot].agent.index()];
        [self.impressions[id][slot], reputation, surprise]
    }

    /// Lets an agent's opinions bear on one of the three values behind each.
    fn observe_opinions(
        &self,
        id: usize,
        which: usize,
        normals: &mut [Normal],
        index: impl Fn(Slot) -> usize,
    ) {
        let regression = self.weights.regression();
        for (&slot, &opinion) in self.met[id].iter().zip(&self.opinions[id]) {
            let mut others = self.given(id, slot);
            others[which] = 0.0;
            normals[index(slot)].observe(
                regression.slopes[which],
                opinion - regression.mean(others),
                regression.variance,
            );
        }
    }

    /// The reputations for 0, and the surprises for 1.
    fn redraw_shared(&mut self, which: usize) {
        let consensus = self.weights.consensus();
        let mut normals = vec![Normal::new(0.0, 1.0); self.shared.len()];
        for (id, agent) in self.agents.iter().enumerate() {
            if which == 0 {
                for (candidate, &impression) in agent.list.iter().zip(&self.impressions[id]) {
                    normals[candidate.agent.index()].observe(
                        consensus,
                        impression,
                        1.0 - consensus * consensus,
                    );
                }
            }
            self.observe_opinions(id, 1 + which, &mut normals, |slot| agent.list[slot].agent.index());
        }
        self.shared
            .iter_mut()
            .zip(normals)
            .for_each(|(shared, normal)| shared[which] = normal.draw(&mut self.rng));
    }

    /// From the best slot down, so that a floor comes from old values and a ceiling from new ones.
    fn redraw_impressions(&mut self, id: usize) {
        let (prior, consensus) = (&self.agents[id].prior, self.weights.consensus());
        let expected = |slot| Normal::new(consensus * self.given(id, slot)[1], 1.0 - consensus * consensus);
        let mut normals = (0..prior.len()).map(expected).collect_vec();
        self.observe_opinions(id, 0, &mut normals, |slot| slot);
        let (values, mut bounds) = (&mut self.impressions[id], vec![UNBOUNDED; prior.len()]);
        for &(better, worse) in prior.comparisons() {
            bounds[better].0 = bounds[better].0.max(values[worse]);
        }
        let (mut tiers, mut comparisons) = (prior.tiers().peekable(), prior.comparisons().iter().peekable());
        let mut ceiling = f64::INFINITY;
        while let Some(tier) = tiers.next() {
            let below = tiers.peek().map_or(&[][..], |next| &values[next.clone()]);
            let floor = below.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            for slot in tier.clone() {
                let within = (bounds[slot].0.max(floor), bounds[slot].1.min(ceiling));
                values[slot] = normals[slot].step(values[slot], within, &mut self.rng);
                while let Some(&(_, worse)) = comparisons.next_if(|comparison| comparison.0 == slot) {
                    bounds[worse].1 = bounds[worse].1.min(values[slot]);
                }
            }
            ceiling = values[tier].iter().copied().fold(f64::INFINITY, f64::min);
        }
    }

    /// Each by itself, and then all by one shift, which single steps between close neighbours take long to make.
    fn redraw_opinions(&mut self, id: usize) {
        let regression = self.weights.regression();
        let means = self.met[id].iter().map(|&slot| regression.mean(self.given(id, slot))).collect_vec();
        let (values, mut shift) = (&mut self.opinions[id], Normal::default());
        for (place, &mean) in means.iter().enumerate() {
            let floor = values.get(place + 1).copied().unwrap_or(f64::NEG_INFINITY);
            let ceiling = place.checked_sub(1).map_or(f64::INFINITY, |above| values[above]);
            values[place] =
                Normal::new(mean, regression.variance).step(values[place], (floor, ceiling), &mut self.rng);
            shift.observe(1.0, mean - values[place], regression.variance);
        }
        if !means.is_empty() {
            let shift = shift.draw(&mut self.rng);
            values.iter_mut().for_each(|value| *value += shift);
        }
    }
}
