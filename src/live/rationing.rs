//! Spending an allowance where it removes the most blocking pairs.
//!
//! A season closes with the stable matching among those who met, so only a pair who have not met can block
//! it. Under one truth, a planned interview *matters* if its two end up matched, and one that is not planned
//! matters if its two block. The plan for the rest of the season is the interviews that matter most often
//! for their cost. Each changes what matters for the others: one whose first choice is capped needs a second.
//! So the plan is made anew in stages, each on fresh truths, starting from a plan in which everyone meets.

use itertools::Itertools;

use super::allowance::Allowance;
use super::belief::Belief;
use super::floors::Floors;
use super::sampler::Purpose;
use super::timetable::Timetable;
use crate::Result;
use crate::market::PairId;

const STAGES: usize = 8;
/// The weight of a stage against the next. Earlier stages steady the plan, which would otherwise swing.
const MEMORY: f64 = 0.8;
/// A stage draws as many truths as it can in these steps, which is a second or two.
const STEPS_FOR_A_STAGE: usize = 500_000_000;
const TRUTHS: (usize, usize) = (4, 300);
/// An interview that matters less often than this is not worth holding; and with a budget to spend, than this.
const LEAST_CHANCE: f64 = 0.02;
const LEAST_CHANCE_IN_BUDGET: f64 = 0.002;
/// The share of the plan that a round holds, unless it is the last. Half left a tenth more blocking pairs.
const SHARE_NOW: f64 = 0.65;
/// Without a deadline, a plan that is no more than this share of the whole season is held at once.
const SHARE_OF_LAST_ROUND: f64 = 0.05;

/// For each pair, how often its interview matters.
pub(super) struct Stakes<'a> {
    belief: &'a Belief<'a>,
    counts: Vec<f64>,
    truths: f64,
    stages: usize,
}

impl<'a> Stakes<'a> {
    /// Were everyone to meet.
    pub fn first(belief: &'a Belief) -> Result<Self> {
        let mut stakes =
            Self { belief, counts: vec![0.0; belief.possible_interviews()], truths: 0.0, stages: 0 };
        stakes.count(belief.unmet())?;
        Ok(stakes)
    }

    /// Were the allowance spent by these very stakes.
    pub fn settled(belief: &'a Belief, allowance: &Allowance) -> Result<Self> {
        let mut stakes = Self::first(belief)?;
        for _ in 1..STAGES {
            stakes.count(stakes.plan(allowance))?;
        }
        Ok(stakes)
    }

    fn count(&mut self, planned: impl IntoIterator<Item = PairId>) -> Result<()> {
        let (belief, interviews) = (self.belief, self.belief.held_with(planned));
        let truths = (STEPS_FOR_A_STAGE / belief.steps_in_a_draw().max(1)).clamp(TRUTHS.0, TRUTHS.1);
        let numbers = self.stages * truths..(self.stages + 1) * truths;
        let at_stake =
            belief.examine(Purpose::Rationing, numbers, |truth| Ok(belief.at_stake(&truth, &interviews)))?;
        self.counts.iter_mut().for_each(|count| *count *= MEMORY);
        at_stake.iter().flatten().for_each(|pair| self.counts[pair.index()] += 1.0);
        (self.truths, self.stages) = (MEMORY * self.truths + truths as f64, self.stages + 1);
        Ok(())
    }

    /// The most useful first.
    pub fn ranked(&self, pairs: impl Iterator<Item = PairId>) -> Vec<PairId> {
        let worth = |pair: PairId| self.counts[pair.index()] / self.belief.cost(pair).max(1) as f64;
        pairs.sorted_by(|&x, &y| worth(y).total_cmp(&worth(x))).collect()
    }

    /// What the floors take, and then whatever is worth holding and allowed; the most useful first.
    pub fn plan(&self, allowance: &Allowance) -> Vec<PairId> {
        let (belief, mut left) = (self.belief, allowance.clone());
        let mut plan = Vec::new();
        if !allowance.short().is_empty() {
            plan = Floors::best(allowance, &self.ranked(belief.unmet())).pairs;
            plan.retain(|&pair| left.spend(pair));
        }
        let least =
            self.truths * if belief.options.budget.is_some() { LEAST_CHANCE_IN_BUDGET } else { LEAST_CHANCE };
        let taken = belief.held_with(plan.iter().copied());
        let worthwhile =
            belief.unmet().filter(|&pair| self.counts[pair.index()] >= least && !taken.contains(pair));
        plan.extend(self.ranked(worthwhile).into_iter().filter(|&pair| left.spend(pair)));
        self.ranked(plan.into_iter())
    }
}

/// The part of a plan to hold now: its surest interviews, and those that later rounds would have no room for.
pub(super) fn first_round(belief: &Belief, plan: &[PairId]) -> Vec<PairId> {
    let options = belief.options;
    let is_last = match options.rounds {
        Some(rounds) => rounds.get() == 1,
        None => plan.len() as f64 <= SHARE_OF_LAST_ROUND * (belief.held.len() + plan.len()) as f64,
    };
    let wanted = if is_last { plan.len() } else { (SHARE_NOW * plan.len() as f64).ceil() as usize };
    let mut loads = belief.by_agent(|_, _| 0_usize);
    plan.iter().flat_map(|&pair| belief.agents(pair)).for_each(|agent| loads[agent] += 1);
    let room_later = |side| Some(options.most_in_time(side)? - options.most_in_a_round(side)?);
    let mut timetable = Timetable::new(belief);
    for &pair in plan {
        let agents = belief.agents(pair);
        let cannot_wait =
            agents.iter().any(|&agent| room_later(agent.0).is_some_and(|room| loads[agent] > room));
        if (timetable.len() < wanted || cannot_wait) && timetable.book(pair) {
            agents.into_iter().for_each(|agent| loads[agent] -= 1);
        }
    }
    timetable.into_round()
}
