//! Strong branching: both children of several variables are tried at once, one in each lane.

use itertools::Itertools;

use super::ascent::{Estimate, Iterate, ascend};
use super::relaxation::{Bound, Relaxation};
use crate::problem::{Cost, Problem, Var};
use crate::search::worker::Ticks;

const LANES: usize = 16;
const SWEEPS: usize = 45;
/// A huge relaxation gets fewer sweeps, so that the search can still be stopped in time.
const LONGEST_TRIAL: Ticks = 20_000_000;

pub(super) enum Choice {
    /// Branch on this variable; the bounds are for its values false and true.
    Branch(Var, [Bound; 2]),
    /// One value of some variables was ruled out, and they have been fixed to the other.
    Fixed,
    /// Both values of a variable were ruled out.
    Pruned,
    /// No variable is free; these are their values.
    Leaf(Vec<bool>),
}

pub(super) struct Brancher {
    trial: Iterate<LANES>,
    /// For each variable and value: the recent gain in the bound for each unit that it was moved.
    gains: Vec<[Option<f32>; 2]>,
    mean_gain: [f32; 2],
}

impl Brancher {
    pub fn new(problem: &Problem) -> Self {
        Self { trial: Iterate::default(), gains: vec![[None; 2]; problem.vars()], mean_gain: [1.0; 2] }
    }

    pub fn choose(
        &mut self,
        relaxation: &mut Relaxation,
        estimate: f32,
        cutoff: Cost,
        batches: usize,
    ) -> Choice {
        if let Some(chosen) = relaxation.leaf() {
            return Choice::Leaf(chosen);
        }
        let point = relaxation.point();
        // A variable that has never been tried is given the benefit of the doubt.
        let promise = |var: Var| {
            let gain = |value: usize| self.gains[var][value].unwrap_or(1.5 * self.mean_gain[value]);
            (point[var] * gain(0)) * ((1.0 - point[var]) * gain(1))
        };
        let free = (0..point.len()).filter(|&var| relaxation.is_free(var)).map(|var| (promise(var), var));
        let candidates = free
            .k_largest_by(batches * LANES / 2, |x, y| x.0.total_cmp(&y.0))
            .map(|(_, var)| var)
            .collect_vec();
        let (mut best, mut has_fixed) = ((0.0, Choice::Branch(candidates[0], Default::default())), false);
        for batch in candidates.chunks(LANES / 2) {
            let estimates = self.try_batch(relaxation, batch);
            for (index, &var) in batch.iter().enumerate() {
                let gains = [0, 1].map(|value| (estimates[2 * index + value].value - estimate).max(0.01));
                self.learn(var, point[var], gains);
                let score = gains[0] * gains[1];
                let may_prune =
                    estimates[2 * index..][..2].iter().any(|child| child.bound > cutoff as f32 - 1.0);
                if score <= best.0 && !may_prune {
                    continue;
                }
                let bounds = [false, true].map(|value| {
                    let lane = 2 * index + usize::from(value);
                    let multipliers = self.trial.multipliers.iter().map(|lanes| lanes[lane]).collect_vec();
                    relaxation.prove(&multipliers, Some((var, value)))
                });
                match bounds.map(|bound| bound.whole() >= cutoff) {
                    [true, true] => return Choice::Pruned,
                    [false, false] if score > best.0 => best = (score, Choice::Branch(var, bounds)),
                    [false, false] => {}
                    [false_is_out, _] => {
                        relaxation.fix(var, false_is_out);
                        has_fixed = true;
                    }
                }
            }
            if has_fixed {
                return Choice::Fixed;
            }
        }
        best.1
    }

    fn try_batch(&mut self, relaxation: &mut Relaxation, batch: &[Var]) -> [Estimate; LANES] {
        relaxation.iterate.spread(&mut self.trial);
        for (index, &var) in batch.iter().enumerate() {
            self.trial.columns[var].high[2 * index] = 0.0;
            self.trial.columns[var].low[2 * index + 1] = 1.0;
        }
        let sweeps = SWEEPS.min(1 + (LONGEST_TRIAL / relaxation.sweep_ticks()) as usize);
        relaxation.ticks += 2 * sweeps as Ticks * relaxation.sweep_ticks();
        ascend(&relaxation.matrix, &mut self.trial, sweeps).map(|estimate| relaxation.completed(estimate))
    }

    fn learn(&mut self, var: Var, value: f32, gains: [f32; 2]) {
        for (side, distance) in [value, 1.0 - value].into_iter().enumerate() {
            let gain = gains[side] / distance.max(0.05);
            self.gains[var][side] = Some(self.gains[var][side].map_or(gain, |old| old + 0.3 * (gain - old)));
            self.mean_gain[side] += 0.02 * (gain - self.mean_gain[side]);
        }
    }
}
