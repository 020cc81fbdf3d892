//! Strong branching: both children of several variables are tried at once, one in each lane. The
//! candidates are picked by pseudocosts, and scored by the product rule (Achterberg, 2007).

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::ascent::{Estimate, Iterate, ascend};
use super::lanes::{LANES, Wide};
use super::relaxation::{Proved, Relaxation};
use crate::problem::{Cost, Problem, Var};
use crate::search::tuning::branching::*;
use crate::search::tuning::relaxation::STEP;
use crate::search::worker::Ticks;

pub(super) enum Choice {
    /// Branch on this variable; the bounds are for its values false and true.
    Branch(Var, [Proved; 2]),
    /// One value of some variables was ruled out, and they have been fixed to the other.
    Fixed,
    /// Both values of a variable were ruled out.
    Pruned,
}

/// The recent gain in the bound for each unit that a variable was moved, towards false and towards true.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Pseudocosts {
    pub by_var: Vec<[Option<f32>; 2]>,
    mean: [f32; 2],
}

pub(super) struct Brancher {
    trial: Iterate<Wide>,
    pub pseudocosts: Pseudocosts,
    least_gain: f32,
}

impl Brancher {
    pub fn new(problem: &Problem, learnt: Option<Pseudocosts>) -> Self {
        let typical = problem.typical_cost();
        Self {
            trial: Iterate::default(),
            pseudocosts: learnt.unwrap_or_else(|| Pseudocosts {
                by_var: vec![[None; 2]; problem.vars()],
                mean: [typical; 2],
            }),
            least_gain: LEAST_GAIN * typical,
        }
    }

    /// Some variable must be free.
    pub fn choose(&mut self, relaxation: &mut Relaxation, estimate: f32, cutoff: Cost) -> Choice {
        let point = relaxation.point();
        let candidates = self.candidates(relaxation, &point, LANES / 2);
        let (mut best_score, mut best) = (0.0, Choice::Branch(candidates[0], Default::default()));
        let (estimates, mut has_fixed) = (self.try_batch(relaxation, &candidates), false);
        for (index, (&var, children)) in candidates.iter().zip(estimates.as_chunks::<2>().0).enumerate() {
            let gains = children.map(|child| (child.value - estimate).max(self.least_gain));
            self.learn(var, point[var], gains);
            let score = gains[0] * gains[1];
            let may_prune = children.iter().any(|child| child.bound > cutoff as f32 - 1.0);
            if score <= best_score && !may_prune {
                continue;
            }
            let [if_false, if_true] = [false, true].map(|value| self.prove(relaxation, index, (var, value)));
            match [&if_false, &if_true].map(|proved| proved.bound.whole() >= cutoff) {
                [true, true] => {
                    relaxation.fix_because(&[(var, true)], &if_false);
                    relaxation.record(if_true);
                    return Choice::Pruned;
                }
                [true, false] => relaxation.fix_because(&[(var, true)], &if_false),
                [false, true] => relaxation.fix_because(&[(var, false)], &if_true),
                [false, false] if score > best_score => {
                    (best_score, best) = (score, Choice::Branch(var, [if_false, if_true]))
                }
                [false, false] => {}
            }
            has_fixed |= !relaxation.is_free(var);
        }
        if has_fixed { Choice::Fixed } else { best }
    }

    fn candidates(&self, relaxation: &Relaxation, point: &[f32], count: usize) -> Vec<Var> {
        let Pseudocosts { by_var, mean } = &self.pseudocosts;
        let promise = |var: Var| {
            let gain = |value: usize| by_var[var][value].unwrap_or(mean[value]);
            (point[var] * gain(0)) * ((1.0 - point[var]) * gain(1))
        };
        let free = (0..point.len()).filter(|&var| relaxation.is_free(var)).map(|var| (promise(var), var));
        free.k_largest_by(count, |x, y| x.0.total_cmp(&y.0)).map(|(_, var)| var).collect()
    }

    fn try_batch(&mut self, relaxation: &mut Relaxation, batch: &[Var]) -> [Estimate; LANES] {
        relaxation.iterate.spread(&mut self.trial);
        // What the change in cost takes off the estimates of each lane.
        let mut rebates = [0.0; LANES];
        for (index, &var) in batch.iter().enumerate() {
            let ([_, high], Wide(unclamped)) =
                (relaxation.matrix.ranges[var], &mut self.trial.unclamped[var]);
            unclamped[2 * index] -= PIN * high;
            unclamped[2 * index + 1] += PIN * high;
            rebates[2 * index + 1] = PIN * high * high / STEP;
        }
        let sweeps = SWEEPS.min(1 + (LONGEST_TRIAL / relaxation.sweep_ticks()) as usize);
        relaxation.ticks += 2 * sweeps as Ticks * relaxation.sweep_ticks();
        let Estimate { bound, value } = ascend(&relaxation.matrix, &mut self.trial, sweeps);
        std::array::from_fn(|lane| {
            let [bound, value] = [bound, value].map(|Wide(lanes)| lanes[lane] + rebates[lane]);
            relaxation.completed(Estimate { bound, value })
        })
    }

    /// The bound of one child of the candidate at this `index` in the batch.
    fn prove(&self, relaxation: &mut Relaxation, index: usize, decision: (Var, bool)) -> Proved {
        let lane = 2 * index + usize::from(decision.1);
        let multipliers = self.trial.multipliers.iter().map(|lanes| lanes.0[lane]).collect_vec();
        relaxation.prove(&multipliers, Some(decision))
    }

    fn learn(&mut self, var: Var, value: f32, gains: [f32; 2]) {
        let Pseudocosts { by_var, mean } = &mut self.pseudocosts;
        for (side, distance) in [value, 1.0 - value].into_iter().enumerate() {
            let (own, gain) = (&mut by_var[var][side], gains[side] / distance.max(LEAST_MOVE));
            *own = Some(own.map_or(gain, |old| old + OWN_RECENCY * (gain - old)));
            mean[side] += MEAN_RECENCY * (gain - mean[side]);
        }
    }
}
