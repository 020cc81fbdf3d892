//! The policy for one market and goal, ready to be run on whatever has been learnt.

use super::algorithm::{self, Interviews, State};
use super::common_list::Claims;
use super::guarantee::departures;
use super::priors::Priors;
use super::reports::Reports;
use super::round::round;
use super::trace::TraceEvent;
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
    pub fn round(&self, mut reports: &Reports) -> Vec<PairId> {
        round(self.priors, &self.turns, &self.run(&mut reports))
    }

    /// Every interview that the policy holds, as far as the reports take it.
    pub fn interviews(&self, mut reports: &Reports) -> impl Iterator<Item = PairId> + use<> {
        let events = self.run(&mut reports).events.into_iter();
        events.filter(|&(event, _)| event == TraceEvent::Interview).map(|(_, pair)| pair)
    }

    /// Whether the market is in the setting of Theorem 5.2.
    pub fn is_guaranteed(&self, market: &Market) -> bool {
        departures(market, self.priors, self.goal).is_empty()
    }
}
