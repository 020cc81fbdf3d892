//! The policy for one market and goal, ready to be run on whatever has been learnt.

use super::algorithm::{self, Interviews, State};
use super::common_list::Claims;
use super::priors::Priors;
use super::reports::Reports;
use super::round::round;
use crate::market::{Market, PairId, Side};
use crate::{Goal, Result};

pub(crate) struct LazyPolicy<'a> {
    pub(super) goal: Goal,
    pub(super) priors: Priors<'a>,
    /// Each proposer's place in the queue for interviews.
    turns: Vec<usize>,
}

impl<'a> LazyPolicy<'a> {
    pub fn new(market: &'a Market, goal: Goal) -> Result<Self> {
        goal.check_supported(market)?;
        let priors = Priors::new(market, goal.favoured().unwrap_or(Side::Employer));
        Ok(Self { goal, priors, turns: Claims::of(priors, priors.ids(priors.receiving)).turns() })
    }

    pub(super) fn run(&self, interviews: &mut impl Interviews) -> State {
        algorithm::run(self.priors, &self.turns, interviews)
    }

    /// Replays the policy on the reports until it needs more, and returns what can be held at once.
    pub fn round(&self, reports: &mut Reports) -> Vec<PairId> {
        round(self.priors, &self.turns, &self.run(reports))
    }
}
